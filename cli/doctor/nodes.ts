// Checks each of a network's node URLs alone, since failover would hide a dead one, and says what its limits mean.
import type { Logger } from "pino";
import { isOtherKind } from "../../app/networks/adapter.ts";
import { createAdapter } from "../../app/networks/create.ts";
import { NodeError } from "../../chain/errors.ts";
import { SLOW_POLL_MS } from "../../chain/poll-schedule.ts";
import { RpcError } from "../../chain/rpc/json-rpc.ts";
import type { Chain } from "../../chain/types.ts";
import type { NetworkConfig } from "../../config/schema.ts";
import { formatDateTime, formatDuration } from "../../governance/format.ts";
import { MismatchError } from "../../notifier/follow/cursors.ts";
import { check, type Finding, MAX_PROBE_SECONDS } from "./check.ts";
import { dailyCalls, roughly } from "./estimates.ts";
import { BURST_CALLS, type Survey, survey } from "./survey.ts";

export interface NodeReport {
  finding: Finding;
  /** Absent if the node failed. */
  survey?: Survey;
}

/** A node this far behind the block that it knows of is still syncing. */
const MAX_BLOCKS_BEHIND = 100;
/** More calls a day than this outlast few free plans. */
const MAX_FREE_CALLS = 30_000;

const exactly = (count: number): string => count.toLocaleString("en-US");

export function checkNodes(
  id: string,
  network: NetworkConfig,
  log: Logger,
  after: Promise<unknown>,
): Promise<NodeReport>[] {
  const chainIds: string[] = [];

  async function identify(chain: Chain, host: string): Promise<string> {
    const chainId = await chain.chainId().then(chainName, (error: unknown) => {
      if (!isOtherKind(error)) throw error;
      throw new MismatchError(`${host} is not a node of kind "${network.kind}". Check the URL and the kind`);
    });
    chainIds.push(chainId);
    if (chainId !== chainIds[0]) {
      throw new MismatchError(`${host} is on chain ${chainId}, but another of these nodes is on ${chainIds[0]}`);
    }
    const head = await chain.head();
    return `${host} is on chain ${chainId}, at block ${head.number} of ${formatDateTime(head.timestamp)}`;
  }

  return network.rpc.map(async (url, index) => {
    const subject = `networks.${id}.rpc[${index}]`;
    const { host, protocol } = new URL(url);
    const done = new AbortController();
    const { signal } = done;
    const { chain } = await createAdapter({
      id,
      network: { ...network, rpc: [url] },
      daos: [],
      secrets: {},
      log,
      signal,
    });
    const report: NodeReport = { finding: await check(subject, () => identify(chain, host)) };
    const { nodes } = chain;
    if (report.finding.verdict === "ok" && nodes) {
      // The survey runs into the node's rate limit on purpose, so it waits for the other checks.
      await after;
      const { text } = report.finding;
      const probe = async (): Promise<Omit<Finding, "subject">> => {
        const found = await survey(chain, nodes, protocol.startsWith("ws"), signal).catch(explainRefusal);
        const judgement = judge(chain, network, host, found, index === 0);
        report.survey = found;
        return { text, ...judgement };
      };
      report.finding = await check(subject, probe, MAX_PROBE_SECONDS);
    }
    done.abort();
    return report;
  });
}

/** Starknet's chain ids are short strings, and an EVM chain's are known by their decimals. */
function chainName(id: string): string {
  const text = Buffer.from(id.slice(2), "hex").toString("latin1");
  return /^\w{6,}$/.test(text) ? text : BigInt(id).toString();
}

function explainRefusal(error: unknown): never {
  if (!(error instanceof RpcError)) throw error;
  throw new MismatchError(`${error.message}. The bot cannot work without that call. Use another node or plan`);
}

/** Throws if the bot could not follow the chain on this node. Only the first node is polled while it works. */
function judge(
  chain: Chain,
  network: NetworkConfig,
  host: string,
  found: Survey,
  first: boolean,
): Pick<Finding, "verdict" | "details"> {
  const { head, syncingTo = 0, oldestBlock, blockSeconds, callsPerSecond } = found;
  if (syncingTo > head.number + MAX_BLOCKS_BEHIND) {
    throw new NodeError(`${host} is still syncing: it is at block ${head.number} of ${syncingTo}`);
  }
  const historyDepth = oldestBlock === undefined ? undefined : head.number - oldestBlock + 1;
  const keptSeconds = historyDepth && blockSeconds && historyDepth * blockSeconds;
  if (keptSeconds && keptSeconds * 1000 < (network.poll_ms ?? SLOW_POLL_MS)) {
    throw new MismatchError(
      `${host} keeps its blocks for only ${roughly(keptSeconds)} s, so events would be gone before the next poll. ` +
        `Set poll_ms to ${Math.floor(keptSeconds * 250)}, or use another node`,
    );
  }

  const calls = dailyCalls(chain.kind, { ...found, historyDepth }, network.poll_ms);
  const slowest = dailyCalls(chain.kind, found, Math.max(network.poll_ms ?? 0, SLOW_POLL_MS)).live / 86_400;
  if (callsPerSecond && slowest > callsPerSecond) {
    throw new MismatchError(
      `${host} takes ${callsPerSecond} calls a second, too few to keep up with this chain. Use another node or plan`,
    );
  }
  const costly = first && !network.apibara && calls.live > MAX_FREE_CALLS;
  const limited = oldestBlock !== undefined || found.stateDepth !== undefined || found.subscribes === false;
  return {
    verdict: limited || costly ? "note" : "ok",
    details: [
      describeHistory(found, keptSeconds),
      describeState(found),
      describeLimits(found),
      ...describeSubscription(found),
      ...(first ? describeCalls(network, calls, costly) : []),
    ],
  };
}

function describeHistory({ oldestBlock }: Survey, keptSeconds: number | undefined): string {
  if (oldestBlock === undefined) return "It has the chain's whole history.";
  const length = keptSeconds ? `, which is the last ${formatDuration(keptSeconds, 1)}` : "";
  return `It has history only from block ${exactly(oldestBlock)}${length}. Alerts will work, but older events are pruned.`;
}

function describeState({ stateDepth }: Survey): string {
  if (stateDepth === undefined) return "It can read contracts as they were at any block.";
  return `It keeps the state of about the last ${roughly(stateDepth)} blocks, so old proposals are read as they stand today.`;
}

function describeLimits({ search, blocksPerSearch, callsPerBatch, callsPerSecond }: Survey): string {
  const range = blocksPerSearch
    ? `It searches a range of at most ${exactly(blocksPerSearch)} blocks in one call`
    : `It searched a range of ${exactly(search.blocks)} blocks in one call`;
  if (!callsPerBatch && !callsPerSecond)
    return `${range}, and took a batch of ${BURST_CALLS} calls with no rate limit.`;
  const limits = [
    callsPerBatch && (callsPerBatch === 1 ? "no batches" : `batches of ${callsPerBatch} calls`),
    callsPerSecond && `about ${roughly(callsPerSecond)} calls a second`,
  ];
  return `${range}, and takes ${limits.filter(Boolean).join(" and ")}.`;
}

function describeSubscription({ subscribes }: Survey): string[] {
  if (subscribes === undefined) return [];
  return [
    subscribes
      ? "It takes subscriptions, so alerts follow their block within a second."
      : "It refused a subscription, so the bot will poll it.",
  ];
}

function describeCalls(
  network: NetworkConfig,
  { idle, live }: { idle: number; live: number },
  costly: boolean,
): string[] {
  const during = roughly(live) === roughly(idle) ? "" : `, and ${roughly(live)} while a proposal is live`;
  const cost = `about ${roughly(idle)} calls a day${during}`;
  if (network.apibara) return [`It is not polled while Apibara streams. Otherwise polling takes ${cost}.`];
  const remedy =
    network.poll_ms === undefined
      ? "A node with a longer range would need fewer."
      : "Without poll_ms, the bot makes fewer.";
  return [
    `Following the chain will take ${cost}.`,
    ...(costly ? [`That may spend a free plan's quota. ${remedy}`] : []),
  ];
}
