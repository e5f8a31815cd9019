// Follows a chain by asking its node for new blocks. It reads each range's events, checks that the range continues the
// last one, and reports a reorg as a rewind.
import type { Logger } from "pino";
import { PrunedHistoryError } from "./errors.ts";
import { rewindToFork } from "./fork.ts";
import { createPollSchedule } from "./poll-schedule.ts";
import { createWaiters, type WaiterOptions } from "./poll-waiter.ts";
import type { BlockHeader, BlockRange, BlockSource, FollowRequest, Rewind, SourceMessage } from "./types.ts";
import { abortable } from "./waiting.ts";

interface PollingOptions extends Omit<WaiterOptions, "schedule"> {
  log: Logger;
}

type Cursor = FollowRequest["after"];

const FIRST_SPAN = 2_000;
const MAX_SPAN = 1_000_000;
/** A range is cut short at about this many events, which bounds memory. */
const MAX_EVENTS = 10_000;
/** Deeper than any reorg seen. A long range stops this far from the head, so that a reorg need not undo all of it. */
const REORG_DEPTH = 2_500;
const RETRY_SOON_MS = 1_500;

/** A source of blocks that polls a node, and notices reorgs by their hashes. */
export function createPollingSource({ log, ...options }: PollingOptions): BlockSource {
  const { chain } = options;
  const schedule = createPollSchedule();
  const waiterFor = createWaiters({ ...options, schedule });
  // These outlive a stream, since a failed call ends it.
  let span = FIRST_SPAN;
  /**
   * A height that the chain is known to reach, whatever a lagging node says. It is set after a rewind whose only cause
   * was a head that went down.
   */
  let confirmed = -1;
  let dip: { cursor: number; lowest: number } | undefined;

  async function* poll(request: FollowRequest, signal: AbortSignal): AsyncGenerator<SourceMessage> {
    const until = request.until ?? Number.POSITIVE_INFINITY;
    const wait = waiterFor(request, signal);
    let cursor = request.after;
    while (cursor.number < until && !signal.aborted) {
      const head = await chain.head();
      schedule.noteHead(head);
      const message =
        (await checkCursor(request, cursor, head)) ??
        (head.number > cursor.number
          ? await readRange(request, cursor, head, Math.min(head.number, until))
          : { type: "idle" as const, head: head.number });
      if (message?.type === "rewind") yield message;
      else if (message) yield { ...message, head: Math.max(message.head, confirmed) };
      if (message?.type === "range" && message.to.number >= confirmed) confirmed = -1;
      if (message?.type === "rewind") return;
      if (message?.type === "range") cursor = message.to;
      const moreToRead = message?.type === "range" && cursor.number < head.number;
      if (moreToRead || cursor.number >= until) continue;
      // The chain changed in mid-read, so there is something to read again soon.
      if (!message) chain.pace.hurry(RETRY_SOON_MS);
      yield* wait(cursor.number, message?.type === "range");
    }
  }

  /** Tells a reorg from a lagging node, as far as the head alone can. */
  async function checkCursor(request: FollowRequest, cursor: Cursor, head: BlockHeader): Promise<Rewind | undefined> {
    if (cursor.hash === undefined) return undefined;
    const lowest = dip?.cursor === cursor.number ? dip.lowest : cursor.number;

    if (head.number < cursor.number) {
      if (lowest === cursor.number) log.debug({ head: head.number, cursor: cursor.number }, "The node is behind");
      dip = { cursor: cursor.number, lowest: Math.min(lowest, head.number) };
      const known = await request.knownBlocks();
      const newest = known.find(({ number }) => number <= head.number);
      if (!newest) return undefined;
      const actual = newest.number === head.number ? head : await chain.header(newest.number);
      if (actual.hash === newest.hash) return undefined;
      const rewind = await rewindToFork(chain, known, newest.number - 1);
      dip = undefined;
      return rewind;
    }

    // On Starknet's devnet a replacement block can reuse a hash, so a dip may be a reorg's only sign. A deep dip is
    // a node that is syncing anew.
    if (chain.kind === "starknet" && lowest < cursor.number && cursor.number - lowest <= REORG_DEPTH) {
      const intact = (await chain.header(cursor.number)).hash === cursor.hash;
      const rewind = intact ? undefined : await rewindToFork(chain, await request.knownBlocks(), lowest);
      dip = undefined;
      confirmed = intact ? cursor.number : -1;
      return rewind ?? { type: "rewind", to: lowest, intact };
    }
    if (head.number > cursor.number || head.hash === cursor.hash) return undefined;
    return rewindToFork(chain, await request.knownBlocks(), cursor.number - 1);
  }

  /** Reads the next range of blocks. Undefined if the chain changed while it was being read. */
  async function readRange(
    request: FollowRequest,
    cursor: Cursor,
    head: BlockHeader,
    last: number,
  ): Promise<BlockRange | Rewind | undefined> {
    const from = cursor.number + 1;
    const settled = head.number - REORG_DEPTH;
    const step = Math.min(span, chain.nodes?.stepBlocks() ?? span);
    const end = Math.min(cursor.number + step, last, settled - from > REORG_DEPTH ? settled : last);
    const size = end - cursor.number;
    const target = end === head.number ? head : await chain.header(end);
    try {
      // Read after the last block and before the events, which are then proved to be on the last block's branch.
      const first = size > 1 && cursor.hash !== undefined ? await chain.header(from) : target;
      if (cursor.hash !== undefined && first.parentHash !== cursor.hash) {
        return await rewindToFork(chain, await request.knownBlocks(), cursor.number - 1);
      }
      const found = await chain.events(
        request.filters,
        first.number === from ? first : from,
        target,
        size > 1 ? MAX_EVENTS : undefined,
      );
      // A list over the limit is complete only before its last block.
      const cut = size > 1 && found.length > MAX_EVENTS ? found.at(-1)?.blockNumber : undefined;
      if (cut === from) return await readRange(request, cursor, head, from);
      const events = cut === undefined ? found : found.filter(({ blockNumber }) => blockNumber < cut);
      const to = cut === undefined ? target : await chain.header(cut - 1);
      if (cut !== undefined && (await isGone(target))) return undefined;
      if (size === span && cut === undefined) span = Math.min(MAX_SPAN, span * 4);
      return { type: "range", from, to, events, head: head.number };
    } catch (error) {
      if (error instanceof PrunedHistoryError) throw error;
      if (await isGone(target)) return undefined;
      // The range may have been more than the node can search in time.
      span = Math.min(span, Math.max(100, size >> 1));
      throw error;
    }
  }

  async function isGone(block: BlockHeader): Promise<boolean> {
    return (await chain.head()).number < block.number || (await chain.header(block.number)).hash !== block.hash;
  }

  return { name: "rpc", follow: (request) => abortable(request.signal, (signal) => poll(request, signal)) };
}
