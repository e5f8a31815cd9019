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
const REPLAN_MS = 1_000;
/** Notices of every block are given up on a chain that sends more than this in a minute: providers charge for each. */
const MAX_HEADS_A_MINUTE = 20;
/** The most polls a second, as a share of the calls that the node allows. A poll takes up to three calls. */
const MAX_POLL_SHARE = 0.2;
/** After this long, peeks and notices of every block are tried again on a node where they did not work out. */
const RECHECK_MS = 3_600_000;

/** Returns a function that makes the waiter of one stream. What is learned of the node outlives the stream. */
export function createWaiters(options: WaiterOptions): (request: FollowRequest, signal: AbortSignal) => Waiter {
  const { chain, schedule, pollMs, maxUnreadMs = Number.POSITIVE_INFINITY } = options;
  const peeks = Math.min(MAX_PEEKS, Math.floor(maxUnreadMs / SLOW_POLL_MS) - 1);
  let peekCheck = { passed: false, until: 0 };
  let noHeadsUntil = 0;

  /**
   * Whether peeks are safe on this node. The blocks that they leave unread must stay within its search range and its
   * history, so both are tested with a margin.
   */
  async function canPeek({ filters }: FollowRequest, cursor: number): Promise<boolean> {
    const blockMs = schedule.blockMs();
    if (!chain.nodes || blockMs === undefined || peeks < 1) return false;
    if (Date.now() < peekCheck.until) return peekCheck.passed;
    const back = Math.ceil((PEEK_MARGIN * (peeks + 1) * SLOW_POLL_MS) / blockMs);
    try {
      await chain.nodes.hasEventsAfter(filters, Math.max(0, cursor - back));
      peekCheck = { passed: true, until: Date.now() + RECHECK_MS };
    } catch (error) {
      if (!(error instanceof NodeError)) throw error;
      peekCheck = { passed: false, until: Date.now() + (error instanceof RpcError ? RECHECK_MS : 60_000) };
    }
    return peekCheck.passed;
  }

  /** The fixed wait, made longer if such frequent polls would leave a rate-limited node no calls for other work. */
  function affordableMs(wantedMs: number): number {
    const rate = chain.nodes?.limits().callsPerSecond ?? Number.POSITIVE_INFINITY;
    return Math.max(wantedMs, Math.min(FAST_POLL_MS, 1000 / (rate * MAX_POLL_SHARE)));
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

    /**
     * Handles a subscription's notice. A head wakes the poller only if it reaches a deadline, or if heads are all that
     * the node tells of.
     */
    function onNotice({ block, timestamp }: Notice, hasEvents: boolean): void {
      if (timestamp !== undefined && hasEvents) {
        if (Date.now() - heads.since > 60_000) heads = { count: 0, since: Date.now() };
        if (++heads.count > MAX_HEADS_A_MINUTE) noHeadsUntil = Date.now() + RECHECK_MS;
        if (!deadlines().some((deadline) => isReached(deadline, block, timestamp))) return;
      }
      notified = { block, at: Date.now() };
      woken.abort();
    }

    function subscribe(): void {
      const everyBlock = Date.now() >= noHeadsUntil && deadlines().length > 0;
      if (subscription?.everyBlock === everyBlock || signal.aborted) return;
      subscription?.stop.abort();
      subscription = { everyBlock, stop: new AbortController() };
      // Once it is open, the blocks that came meanwhile are read.
      const listener = { everyBlock, onNotice, onOpen: () => woken.abort(), signal: subscription.stop.signal };
      chain.nodes?.subscribe(request.filters, listener);
    }

    function nextWaitMs(cursor: number): number {
      const scheduled = (): number => (chain.pace.isHurried() ? FAST_POLL_MS : schedule.waitMs(deadlines()));
      const planned = pollMs === undefined ? scheduled() : affordableMs(pollMs);
      const isOwed = notified.block > cursor && Date.now() - notified.at < CATCH_UP.forMs;
      return isOwed ? Math.min(planned, CATCH_UP.everyMs) : planned;
    }

    /**
     * Waits until the next poll is due. True if the wait was a whole slow one, with nothing to suggest news. It plans
     * again every second, since the reader finds the deadlines in a range only after this wait has begun.
     */
    async function sleep(cursor: number): Promise<boolean> {
      const startedAt = Date.now();
      let planned = Number.POSITIVE_INFINITY;
      for (let dueAt = planned; !woken.signal.aborted; ) {
        subscribe();
        const ms = nextWaitMs(cursor);
        planned = Math.min(planned, ms);
        // A slow wait counts from the start of the last read, so that a slow node adds nothing to it.
        const from =
          ms !== SLOW_POLL_MS || pollMs !== undefined ? Date.now() : Math.max(readAt, startedAt - ms + FAST_POLL_MS);
        dueAt = Math.min(dueAt, from + ms);
        const left = dueAt - Date.now();
        await pause(Math.min(left, REPLAN_MS), woken.signal);
        if (left <= REPLAN_MS || (pollMs === undefined && chain.pace.isHurried())) break;
      }
      const isQuiet =
        pollMs === undefined && planned === SLOW_POLL_MS && !woken.signal.aborted && !chain.pace.isHurried();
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
      // While the head stands still, reading it is as cheap as a peek.
      for (let left = moved ? peeks : 0; await sleep(cursor); left--) {
        if (left < 1 || !(await seesNoEvents(cursor))) return;
        yield { type: "idle", head: cursor };
      }
    };
  };
}
