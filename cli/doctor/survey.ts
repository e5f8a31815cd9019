// Finds out what one node will do for the bot, by asking it the kinds of question that the bot will ask.
import { PrunedHistoryError } from "../../chain/errors.ts";
import type { BlockHeader, Chain, EventFilter, NodeLimits, Nodes } from "../../chain/types.ts";
import { within } from "../../chain/waiting.ts";

export interface Survey extends NodeLimits {
  head: BlockHeader;
  /** The block that a node which is still syncing has to reach. */
  syncingTo?: number;
  /** The average over recent blocks. Undefined on a chain too young to tell. */
  blockSeconds?: number;
  /** The oldest block with a header and events; undefined if it has them all. */
  oldestBlock?: number;
  /** About how many recent blocks it has the state of; undefined if it has all. */
  stateDepth?: number;
  /** How many blocks one search covered, and how long it took. */
  search: { blocks: number; ms: number };
  /** Undefined unless the URL is a WebSocket's. */
  subscribes?: boolean;
}

/** An event that no contract emits, so that a search measures the range and not what it holds. */
const NO_EVENTS: EventFilter[] = [{ address: `0x${"1".padStart(40, "0")}`, keys: [[`0x${"1".padStart(64, "0")}`]] }];
const MAX_SEARCHED_BLOCKS = 200_000;
const MAX_RETIMED_MS = 3_000;
const BLOCKS_TIMED = 1_000;
/** This many calls are sent at once, to meet the limits on batches and on the rate. */
export const BURST_CALLS = 50;
const MAX_BURST_MS = 3_000;
const MAX_SUBSCRIBE_MS = 6_000;

export async function survey(chain: Chain, nodes: Nodes, socket: boolean, signal: AbortSignal): Promise<Survey> {
  const [head, syncingTo] = await Promise.all([chain.head(), chain.syncingTo()]);
  const oldestBlock = await findOldestBlock(chain, head.number);
  // The oldest block moves on while we ask, on a node that keeps only recent ones.
  const first = oldestBlock === undefined ? 0 : Math.ceil(oldestBlock + (head.number - oldestBlock) / 4);
  const earlier = await chain.header(Math.max(first, head.number - BLOCKS_TIMED, Math.min(1, head.number)));
  const blockSeconds = (head.timestamp - earlier.timestamp) / (head.number - earlier.number) || undefined;
  const search = await timeSearch(chain, nodes, Math.max(first, head.number - MAX_SEARCHED_BLOCKS + 1), head.number);
  const stateDepth = await findStateDepth(nodes, head.number);
  const subscribes = socket ? await canSubscribe(nodes, signal) : undefined;
  // Last, since it may leave the node refusing calls for a while.
  await within(MAX_BURST_MS, Promise.allSettled(Array.from({ length: BURST_CALLS }, () => chain.header(head.number))));
  return { head, syncingTo, blockSeconds, oldestBlock, stateDepth, search, subscribes, ...nodes.limits() };
}

async function findOldestBlock(chain: Chain, head: number): Promise<number | undefined> {
  let oldest: number | undefined;
  // Block 0 is left out, since pruned nodes keep it. Headers and events may each have a cut-off of their own.
  const reads = [(block: number) => chain.header(block), (block: number) => chain.pastEvents(NO_EVENTS, block, block)];
  for (const read of reads) {
    await read(oldest ?? Math.min(1, head)).catch((error: unknown) => {
      if (!(error instanceof PrunedHistoryError)) throw error;
      oldest = error.availableFrom;
    });
  }
  return oldest;
}

/**
 * Measures how long a search for events takes. The first search learns the node's range. The fastest of the next few is
 * the one that no rate limit held up.
 */
async function timeSearch(chain: Chain, nodes: Nodes, from: number, to: number): Promise<Survey["search"]> {
  const learned = await learnRange(chain, nodes, from, to);
  const times: number[] = [];
  do {
    const startedAt = performance.now();
    await chain.pastEvents(NO_EVENTS, learned.from, to);
    times.push(performance.now() - startedAt);
  } while (times.length < 3 && Math.min(...times) < MAX_RETIMED_MS);
  return { blocks: to - learned.from + 1, ms: Math.min(...times) };
}

/** Searches again for as long as each failure shortens the node's range, as the bot does. */
async function learnRange(chain: Chain, nodes: Nodes, from: number, to: number): ReturnType<Chain["pastEvents"]> {
  const range = (): number => nodes.limits().blocksPerSearch ?? Number.POSITIVE_INFINITY;
  const before = range();
  return chain.pastEvents(NO_EVENTS, from, to).catch((error: unknown) => {
    if (range() >= before) throw error;
    return learnRange(chain, nodes, from, to);
  });
}

/** Finds how many recent blocks the node has the state of, to within a tenth. That takes about eight calls. */
async function findStateDepth(nodes: Nodes, head: number): Promise<number | undefined> {
  if (head < 2 || (await nodes.hasState(1))) return undefined;
  let [held, gone] = [0, head - 1];
  while (gone - held > Math.max(1, held / 10)) {
    const depth = Math.max(held + 1, Math.floor(Math.sqrt(held * gone)));
    if (await nodes.hasState(head - depth)) held = depth;
    else gone = depth;
  }
  return held + 1;
}

async function canSubscribe(nodes: Nodes, signal: AbortSignal): Promise<boolean> {
  const opened = new Promise<boolean>((resolve) =>
    nodes.subscribe(NO_EVENTS, { everyBlock: false, onNotice() {}, onOpen: () => resolve(true), signal }),
  );
  return (await within(MAX_SUBSCRIBE_MS, opened)) ?? false;
}
