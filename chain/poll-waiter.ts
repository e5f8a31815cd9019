// Waits between two reads of the chain, for as long as nothing suggests that there is news. Nothing here is trusted
// for more than that: the reads that follow prove what the blocks hold.
import { NodeError } from "./errors.ts";
import { FAST_POLL_MS, isReached, MAX_PEEKS, PEEK_MARGIN, type PollSchedule, SLOW_POLL_MS } from "./poll-schedule.ts";
import { RpcError } from "./rpc/json-rpc.ts";
import type { Chain, FollowRequest, Notice, SourceMessage } from "./types.ts";
import { pause } from "./waiting.ts";

export interface WaiterOptions {
  chain: Chain;
  schedule: PollSchedule;
  /** A fixed wait, in place of the schedule's. */
  pollMs?: number;
  /** The longest that blocks may go unread on an idle network. */
  maxUnreadMs?: number;
}

/** One stream's waits. `cursor` is the last block read, and `moved` tells whether the last read found any. */
type Waiter = (cursor: number, moved: boolean) => AsyncGenerator<SourceMessage>;

/** A node may answer calls a moment behind its own notices. It is asked this often, for this long. */
const CATCH_UP = { everyMs: 200, forMs: 5_000 };
/** Notices of every block are given up on a chain that sends more than this in a minute: providers charge for each. */
const MAX_HEADS_A_MINUTE = 20;
/** How long the answer holds to whether the node can search the blocks that peeks leave unread. */
const PEEK_CHECK_MS = 3_600_000;

/** Returns a function that makes the waiter of one stream. What is learned of the node outlives the stream. */
export function createWaiters(options: WaiterOptions): (request: FollowRequest, signal: AbortSignal) => Waiter {
  const { chain, schedule, pollMs, maxUnreadMs = Number.POSITIVE_INFINITY } = options;
  const peeks = Math.min(MAX_PEEKS, Math.floor(maxUnreadMs / SLOW_POLL_MS) - 1);
  let peekCheck = { passed: false, until: 0 };
  let headsTooCostly = false;

  /** Blocks that go unread must not fall out of the node's range or history, so it is tested with some to spare. */
  async function canPeek({ filters }: FollowRequest, cursor: number): Promise<boolean> {
    const blockMs = schedule.blockMs();
    if (!chain.nodes || blockMs === undefined || peeks < 1) return false;
    if (Date.now() < peekCheck.until) return peekCheck.passed;
    const back = Math.ceil((PEEK_MARGIN * (peeks + 1) * SLOW_POLL_MS) / blockMs);
    try {
      await chain.nodes.hasEventsAfter(filters, Math.max(0, cursor - back));
      peekCheck = { passed: true, until: Date.now() + PEEK_CHECK_MS };
    } catch (error) {
      if (!(error instanceof NodeError)) throw error;
      peekCheck = { passed: false, until: Date.now() + (error instanceof RpcError ? PEEK_CHECK_MS : 60_000) };
    }
    return peekCheck.passed;
  }

  return (request, signal) => {
    const deadlines = () => request.deadlines?.() ?? [];
    let notified = { block: -1, at: 0 };
    let woken = new AbortController();
    let subscription: { everyBlock: boolean; stop: AbortController } | undefined;
    let heads = { count: 0, since: 0 };
    let readAt = Date.now();
    signal.addEventListener("abort", () => {
      woken.abort();
      subscription?.stop.abort();
    });

    /** A head wakes the poller only if it reaches a deadline, or if heads are all that the node tells of. */
    function onNotice({ block, timestamp }: Notice, hasEvents: boolean): void {
      if (timestamp !== undefined && hasEvents) {
        if (Date.now() - heads.since > 60_000) heads = { count: 0, since: Date.now() };
        headsTooCostly ||= ++heads.count > MAX_HEADS_A_MINUTE;
        if (!deadlines().some((deadline) => isReached(deadline, block, timestamp))) return;
      }
      notified = { block, at: Date.now() };
      woken.abort();
    }

    function subscribe(): void {
      const everyBlock = !headsTooCostly && deadlines().length > 0;
      if (subscription?.everyBlock === everyBlock || signal.aborted) return;
      subscription?.stop.abort();
      subscription = { everyBlock, stop: new AbortController() };
      // Once it is open, the blocks that came meanwhile are read.
      const listener = { everyBlock, onNotice, onOpen: () => woken.abort(), signal: subscription.stop.signal };
      chain.nodes?.subscribe(request.filters, listener);
    }

    function nextWaitMs(cursor: number): number {
      const planned = pollMs ?? (chain.pace.isHurried() ? FAST_POLL_MS : schedule.waitMs(deadlines()));
      const isOwed = notified.block > cursor && Date.now() - notified.at < CATCH_UP.forMs;
      return isOwed ? Math.min(planned, CATCH_UP.everyMs) : planned;
    }

    /** True if the wait was a whole slow one, with nothing to suggest news. */
    async function sleep(cursor: number): Promise<boolean> {
      const ms = nextWaitMs(cursor);
      if (pollMs !== undefined) await pause(ms, woken.signal);
      else
        await chain.pace.wait(
          ms === SLOW_POLL_MS ? Math.max(FAST_POLL_MS, readAt + ms - Date.now()) : ms,
          woken.signal,
        );
      const isQuiet = pollMs === undefined && ms === SLOW_POLL_MS && !woken.signal.aborted && !chain.pace.isHurried();
      if (!signal.aborted) woken = new AbortController();
      readAt = Date.now();
      return isQuiet;
    }

    async function seesNoEvents(cursor: number): Promise<boolean> {
      if (!request.isIdle?.() || !(await canPeek(request, cursor))) return false;
      return !(await chain.nodes?.hasEventsAfter(request.filters, cursor).catch(() => true));
    }

    return async function* wait(cursor, moved) {
      if (request.until !== undefined) return pause(pollMs ?? FAST_POLL_MS, signal);
      subscribe();
      // While the head stands still, reading it is as cheap as a peek.
      for (let left = moved ? peeks : 0; await sleep(cursor); left--) {
        if (left < 1 || !(await seesNoEvents(cursor))) return;
        yield { type: "idle", head: cursor };
      }
    };
  };
}
