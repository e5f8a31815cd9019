// Runs one feed: takes ranges from its backlog, examines them and commits them. Its failures and delays stay its own.
import { NodeError, PrunedHistoryError } from "../../chain/errors.ts";
import { type Priority, withPriority } from "../../chain/rpc/priority.ts";
import type { BlockHeader, Chain, Deadline } from "../../chain/types.ts";
import { backoff, pause } from "../../chain/waiting.ts";
import { type Cursor, CursorMoved } from "../../storage/feeds.ts";
import { createWakeSignal } from "../wake-signal.ts";
import type { Backlog } from "./backlog.ts";
import type { Commit } from "./committer.ts";
import { MismatchError } from "./cursors.ts";
import type { Examined, Feed, FeedRange } from "./feed.ts";
import { type Headers, hasReached } from "./headers.ts";
import { FilterError, type Streams } from "./streams.ts";

/** Quick tries before a feed counts as failing. A stream is often a moment ahead of the node. */
const MAX_QUICK_TRIES = 7;
/** This long with no block counts as an outage. */
const DOWNTIME_MS = 120_000;
const IDLE_MS = 3_600_000;

export interface FeedRunnerOptions {
  chain: Chain;
  streams: Streams;
  commit: Commit;
  /** The headers of the range that ends at a block, shared by all feeds. */
  headersUpTo(last: BlockHeader): Headers;
  retryMs: number;
  /** Reads the cursor and what the feed remembers. `newFilters` says that its filters have changed. */
  open(newFilters: boolean): Promise<{ cursor: Cursor; feed: Feed }>;
  /** Something may have entered the outbox. */
  onNews(): void;
  /** It went on after blocks that the nodes have pruned. */
  onPruned(from: number, to: number, examined: Examined): void;
  /** It has failed for some time, or for good with a `MismatchError`. */
  onFailure(error: unknown): void;
  /** It is open, and has handled all that came. */
  onHealthy(): void;
}

export interface FeedRunner {
  /** Resolves once its first try to open has succeeded or failed. */
  tried: Promise<void>;
  /** Makes the feed read its cursor and proposals again, since they have changed. */
  reload(): void;
  /** Makes the feed look for work. */
  wake(): void;
  /** Records that the network is failing, so that the next alerts count as late. */
  noteOutage(): void;
  /** Whether it has handled the blocks up to this one, and has nothing else to do. */
  hasReached(block: number): boolean;
  /** The moments still to come at which it will have news with no event. */
  deadlines(): Deadline[];
  stop(): Promise<void>;
}

export function startFeedRunner(options: FeedRunnerOptions): FeedRunner {
  const { chain, streams, retryMs } = options;
  const stopped = new AbortController();
  const { wake, wait } = createWakeSignal();
  let state: { cursor: Cursor; feed: Feed; backlog: Backlog; reorgs: number } | undefined;
  let stale: "state" | "filters" | undefined;
  let lastHeader: BlockHeader | undefined;
  let failures = 0;
  let filtersFailed = false;
  let idle = false;
  /** Set after a start or an outage, so that late alerts may join a digest. Lagging on a fast chain does not set it. */
  let late = true;
  let movedAt = Date.now();
  let markTried = (): void => {};
  const tried = new Promise<void>((resolve) => {
    markTried = resolve;
  });

  function leaveStream(): void {
    state?.backlog.close();
    state = undefined;
  }

  async function open(): Promise<void> {
    const [reorgs, why] = [streams.reorgs(), stale];
    stale = undefined;
    try {
      const { cursor, feed } = await options.open(why === "filters");
      if (filtersFailed) await streams.probe(feed.filters, cursor.block);
      filtersFailed = false;
      const sameBlocks =
        state?.cursor.block === cursor.block && JSON.stringify(state.feed.filters) === JSON.stringify(feed.filters);
      if (!sameBlocks || reorgs !== streams.reorgs()) leaveStream();
      if (reorgs !== streams.reorgs()) return;
      const start = { number: cursor.block, hash: cursor.hash ?? undefined };
      state = { cursor, feed, reorgs, backlog: state?.backlog ?? streams.subscribe(feed.filters, start, wake) };
      markTried();
    } catch (error) {
      stale ??= why;
      throw error;
    }
  }

  /** The cursor's own block with no events, for work that must not wait for the next block. */
  async function currentBlock({ block, hash }: Cursor, head: number): Promise<FeedRange> {
    const to = lastHeader?.hash === hash ? lastHeader : await chain.header(block);
    if (hash !== null && to.hash !== hash) throw new NodeError(`The node has another block ${block} than the stream`);
    return { type: "range", from: block + 1, to, events: [], head };
  }

  async function handle(current: NonNullable<typeof state>, range: FeedRange): Promise<void> {
    const { cursor, feed, backlog } = current;
    const { from, to, pruned } = range;
    const headers = options.headersUpTo(to);
    // With no new block, or none of its own that the nodes still have, deadlines are looked for in the last one.
    const searched = pruned || from > to.number ? { ...range, from: to.number } : range;
    const [changes] = await Promise.all([
      feed.examine(searched, cursor, headers),
      range.events.length > 0 ? headers.confirm() : undefined,
    ]);
    if (stopped.signal.aborted) return;
    late ||= Date.now() - movedAt > DOWNTIME_MS;
    // A feed that is merely a block behind the stream announces at once.
    const head = late ? Math.max(range.head, backlog.head) : range.head;
    const since = from > to.number && changes.since === to.number ? undefined : changes.since;
    current.cursor = await options.commit({ from, to, head, late }, { cursor, changes: { ...changes, since } });
    if (changes.committed()) stale = "filters";
    if (cursor.unsettled || changes.proposals || changes.alerts.length > 0) options.onNews();
    if (pruned) options.onPruned(from, to.number, changes);
    [lastHeader, movedAt] = [to, Date.now()];
    if (to.number >= head) late = false;
  }

  /** Does the next piece of work. False if there is none. */
  async function step(): Promise<boolean> {
    if (state && state.reorgs !== streams.reorgs()) leaveStream();
    if (!state || stale) return open().then(() => true);
    const { cursor, feed, backlog } = state;
    const atHead = backlog.head === cursor.block;
    const range = backlog.next(cursor.block);
    if (range) await handle(state, range);
    else if (backlog.closed) {
      leaveStream();
      if (backlog.closed.error) throw backlog.closed.error;
      return true;
    } else if (backlog.head >= 0 && ((atHead && cursor.unsettled) || feed.hasWork?.(cursor))) {
      await handle(state, await currentBlock(cursor, backlog.head));
    } else {
      if (atHead) late = false;
      return false;
    }
    recovered();
    return true;
  }

  function recovered(): void {
    failures = 0;
    options.onHealthy();
  }

  async function recoverFrom(error: unknown): Promise<void> {
    if (error instanceof CursorMoved) {
      stale ??= "state";
      return;
    }
    // The blocks in its backlog have been pruned since they were read. A catch-up skips them.
    if (error instanceof PrunedHistoryError) leaveStream();
    filtersFailed ||= error instanceof FilterError;
    const slowTries = ++failures - MAX_QUICK_TRIES;
    if (slowTries >= 0) {
      late = true;
      markTried();
      options.onFailure(error);
    }
    const waitMs = slowTries < 0 ? backoff(failures, retryMs / 50, 2000) : backoff(slowTries, retryMs, 30 * retryMs);
    await pause(waitMs, stopped.signal);
  }

  /** The priority of the feed's node calls. It falls as the feed keeps failing, to leave calls for the healthy ones. */
  function priority(): Priority {
    return failures === 0 ? "live" : failures < MAX_QUICK_TRIES ? "people" : "history";
  }

  async function run(): Promise<void> {
    while (!stopped.signal.aborted) {
      try {
        if (await withPriority(priority(), step)) continue;
        if (state && state.backlog.head === state.cursor.block) recovered();
        idle = true;
        await wait(IDLE_MS);
        idle = false;
      } catch (error) {
        if (stopped.signal.aborted) break;
        if (error instanceof MismatchError) {
          options.onFailure(error);
          break;
        }
        await recoverFrom(error);
      }
    }
    leaveStream();
    markTried();
  }

  const done = run();
  return {
    tried,
    wake,
    reload() {
      stale ??= "state";
      wake();
    },
    noteOutage() {
      late = true;
    },
    hasReached: (block) =>
      idle && !stale && state !== undefined && state.cursor.block >= block && !state.cursor.unsettled,
    deadlines: () => (state?.feed.deadlines?.() ?? []).filter((moment) => state && !hasReached(moment, state.cursor)),
    stop() {
      stopped.abort();
      wake();
      return done;
    },
  };
}
