// Works out from a node's survey what following a chain and reading its history will cost.
import { MAX_PEEKS, PEEK_MARGIN, SLOW_POLL_MS } from "../../chain/poll-schedule.ts";
import { HISTORY_ALLOWANCE } from "../../chain/rpc/range-limit.ts";
import { RATE_SHARES } from "../../chain/rpc/rate-limit.ts";
import type { Chain } from "../../chain/types.ts";
import type { Survey } from "./survey.ts";

type NodeProfile = Pick<Survey, "blockSeconds" | "blocksPerSearch"> & { historyDepth?: number };

const DAY_SECONDS = 86_400;
/** Reading one old proposal takes about this many calls. */
const CALLS_A_PROPOSAL = 8;

/** The calls of one poll that finds `blocks` new ones on average: the head, the link to the last poll, and searches. */
function callsOfPoll(
  kind: Chain["kind"],
  blocks: number,
  { blocksPerSearch = Number.POSITIVE_INFINITY }: NodeProfile,
): number {
  function callsFor(count: number): number {
    if (count < 2) return 1 + count;
    const searches = Math.max(1, Math.ceil(count / blocksPerSearch));
    // Each search needs a header as proof on an EVM chain, and on Starknet the hashes of both its ends.
    return 2 + (kind === "evm" ? 2 * searches : 3 * searches - 2);
  }
  const [whole, part] = [Math.floor(blocks), blocks % 1];
  return callsFor(whole) * (1 - part) + callsFor(whole + 1) * part;
}

/** The calls a day that polling takes, with no live proposal and with one. */
export function dailyCalls(kind: Chain["kind"], limits: NodeProfile, pollMs?: number): { idle: number; live: number } {
  const seconds = (pollMs ?? SLOW_POLL_MS) / 1000;
  const blocks = limits.blockSeconds ? seconds / limits.blockSeconds : 0;
  const live = (DAY_SECONDS / seconds) * callsOfPoll(kind, blocks, limits);
  const unread = blocks * (MAX_PEEKS + 1);
  const reach = Math.min(
    limits.blocksPerSearch ?? Number.POSITIVE_INFINITY,
    limits.historyDepth ?? Number.POSITIVE_INFINITY,
  );
  if (pollMs !== undefined || unread < 1 || unread * PEEK_MARGIN >= reach) return { idle: live, live };
  return { idle: (DAY_SECONDS / seconds / (MAX_PEEKS + 1)) * (MAX_PEEKS + callsOfPoll(kind, unread, limits)), live };
}

export interface HistoryCost {
  calls: number;
  seconds: number;
  /** The searches will be spread over days, to spare the plan's quota. */
  rationed: boolean;
}

export function historyCost(kind: Chain["kind"], node: Survey, blocks: number, proposals: number): HistoryCost {
  const searches = Math.ceil(blocks / node.search.blocks);
  const calls = searches * (kind === "evm" ? 2 : 3) + proposals * CALLS_A_PROPOSAL;
  const rate = (node.callsPerSecond ?? Number.POSITIVE_INFINITY) * RATE_SHARES.history;
  const unhindered = Math.max((searches * node.search.ms) / 1000, calls / rate);
  const { belowBlocks, atOnce, perDay } = HISTORY_ALLOWANCE;
  const rationed = (node.blocksPerSearch ?? belowBlocks) < belowBlocks && searches > atOnce;
  return {
    calls,
    rationed,
    seconds: Math.max(unhindered, rationed ? ((searches - atOnce) / perDay) * DAY_SECONDS : 0),
  };
}

/** An estimate to two digits, as in "12,000". */
export function roughly(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 2 });
}
