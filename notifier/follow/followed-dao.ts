// All that runs for one DAO: its live feed, its history and its late previews. Each fails and recovers by itself.
import type { Logger } from "pino";
import { NodeError, reasonOf } from "../../chain/errors.ts";
import type { EventFilter } from "../../chain/types.ts";
import { pause } from "../../chain/waiting.ts";
import { withPreviewDeadline } from "../../governance/preview-deadline.ts";
import type { Problems } from "../../governance/problems.ts";
import type { Network } from "../../governance/watch.ts";
import type { Cursor } from "../../storage/feeds.ts";
import { HistoryRestarted, readHistory } from "../../storage/histories.ts";
import { numberRange } from "../../storage/proposal-numbers.ts";
import type { Store } from "../../storage/store.ts";
import type { createBackground, createTurns } from "./background.ts";
import { daoCursor, type FollowedDao, MismatchError, type StartingPoint } from "./cursors.ts";
import { openDaoFeed } from "./dao-feed.ts";
import { type FeedRunner, type FeedRunnerOptions, startFeedRunner } from "./feed-runner.ts";
import { createHistoryReader } from "./history.ts";
import { finishPreviews } from "./late-previews.ts";
import type { PastEventReader } from "./past-events.ts";
import { describeHistory, historyStatus } from "./status.ts";

/** How long a preview may hold back an alert, and how long it may take where nobody waits. */
const [LIVE_PREVIEW_MS, BACKGROUND_PREVIEW_MS] = [5000, 60_000];
/** How long after the start a new proposal waits for the past to be counted, so that it can be numbered from 1. */
const MAX_NEW_NUMBER_WAIT_MS = 6000;
/** How long the past's own proposals wait for that. */
const MAX_PAST_NUMBER_WAIT_MS = 20_000;
/** How long the replay after a reorg waits for history to read again the proposals that the reorg reached. */
const MAX_REREAD_WAIT_MS = 20_000;
/** History's failures in a row before the operator is told. */
const MAX_QUIET_FAILURES = 4;
const LOG_PROGRESS_EVERY_MS = 5000;

export interface DaoOptions {
  store: Store;
  network: Network;
  log: Logger;
  problems?: Problems;
  runner: Pick<FeedRunnerOptions, "chain" | "streams" | "commit" | "headersUpTo" | "retryMs" | "onNews">;
  addTask: ReturnType<typeof createBackground>;
  /** The store as history uses it, which leaves time for alerts between its transactions. */
  historyStore: Store;
  /** Limits how many DAOs are being opened at once, which takes several calls each. */
  inOpeningTurn: ReturnType<typeof createTurns>;
  pastEvents(): PastEventReader;
  start(): Promise<StartingPoint>;
  /** It syncs once for a read command, which wants a whole answer rather than a quick one. */
  once: boolean;
  /** Its live feed or its history has failed for some time, or for good with a `MismatchError`. */
  onFailure(error: unknown): void;
  livePreviewMs?: number;
}

export interface RunningDao {
  runner: FeedRunner;
  /** Asks for the stored proposals to be compared with the contract's own list. False if the contract has none. */
  reconcile(): boolean;
  wakeHistory(): void;
  /** Whether its history and its previews have nothing left to do. */
  isComplete(): boolean;
  stop(): Promise<void>;
}

export function startDao(dao: FollowedDao, options: DaoOptions): RunningDao {
  const { store, network, log, problems, once } = options;
  const { retryMs, onNews, streams } = options.runner;
  const subject = { dao: dao.id };
  const stopped = new AbortController();
  const startedAt = Date.now();
  const turn = { reconcile: false };
  let filters: EventFilter[] | undefined;
  let awaitedByNews = false;
  let logged = { at: startedAt, state: "" };

  function announce(text: string): void {
    if (problems) void problems.announce(subject, text);
    else log.warn(subject, text);
  }

  async function currentFilters(): Promise<EventFilter[]> {
    filters ??= await dao.governor.filters();
    return filters;
  }

  /** Waits until history is no longer being read, `done` holds or the wall clock reaches `until`. */
  async function waitForHistory(until: number, done: () => Promise<boolean>): Promise<void> {
    while ((once || Date.now() < until) && !stopped.signal.aborted) {
      if ((await readHistory(store.db, dao.id))?.state !== "reading" || (await done())) return;
      await pause(20, stopped.signal);
    }
  }

  /**
   * Waits until history has read again the proposals that a reorg deleted, so that their posts are not marked as undone
   * meanwhile.
   */
  async function waitForReread(cursor: Cursor): Promise<void> {
    if (!cursor.unsettled || cursor.hash !== null) return;
    const isUnaffected = async (): Promise<boolean> =>
      (await readHistory(store.db, dao.id))?.last_block !== cursor.block;
    await waitForHistory(Date.now() + MAX_REREAD_WAIT_MS, isUnaffected);
  }

  const open: FeedRunnerOptions["open"] = async (newFilters) => {
    const prepare = async (): Promise<Cursor> => {
      stopped.signal.throwIfAborted();
      const stored = await daoCursor(store, network, dao, options.start);
      if (newFilters) filters = undefined;
      await currentFilters();
      return stored;
    };
    const cursor = await (filters ? prepare() : options.inOpeningTurn(prepare));
    const feedOptions = {
      store,
      dao,
      log,
      problems,
      turn,
      filters: await currentFilters(),
      beforeNumbering: () =>
        waitForHistory(
          startedAt + MAX_NEW_NUMBER_WAIT_MS,
          async () => (await numberRange(store.db, dao.id)) !== undefined,
        ),
      onHistoryWork() {
        awaitedByNews = true;
        history.wake();
      },
      onIncompletePreview: previews.wake,
    };
    history.wake();
    previews.wake();
    void problems?.resolve(subject, "disabled");
    await waitForReread(cursor);
    const feed = await openDaoFeed(feedOptions, cursor);
    const previewMs = once ? BACKGROUND_PREVIEW_MS : (options.livePreviewMs ?? LIVE_PREVIEW_MS);
    return { cursor, feed: { ...feed, examine: (...args) => withDeadline(previewMs, () => feed.examine(...args)) } };
  };

  function withDeadline<T>(ms: number, work: () => T): T {
    return withPreviewDeadline(ms, work, (error) =>
      log.warn({ ...subject, reason: reasonOf(error) }, "A preview failed"),
    );
  }

  async function logProgress(): Promise<void> {
    const status = historyStatus(await readHistory(store.db, dao.id));
    const isDue =
      status.state === "reading" ? Date.now() - logged.at >= LOG_PROGRESS_EVERY_MS : logged.state !== status.state;
    if (isDue && (status.state === "reading" || (!once && (logged.state !== "" || status.state === "pruned")))) {
      log.info({ ...subject, ...status }, `${dao.name}: ${describeHistory(status) ?? "Its history is complete."}`);
    }
    logged = { at: isDue ? Date.now() : logged.at, state: status.state };
  }

  const readHistoryStep = createHistoryReader({
    store: once ? store : options.historyStore,
    dao,
    log,
    filters: currentFilters,
    pastEvents: options.pastEvents(),
    openFirst: !once,
    announce,
    cannotWaitForCount: () =>
      !once && Date.now() - startedAt > (awaitedByNews ? MAX_NEW_NUMBER_WAIT_MS : MAX_PAST_NUMBER_WAIT_MS),
    onHandOver() {
      runner.reload();
      onNews();
    },
    onIncompletePreview: () => previews.wake(),
  });

  const history = options.addTask({
    async step() {
      // The head comes first, and while that cannot be read, neither can the past.
      if (!streams.isWorking()) return pause(retryMs / 20, stopped.signal).then(() => true);
      const more = await withDeadline(BACKGROUND_PREVIEW_MS, readHistoryStep).catch((error: unknown) => {
        if (error instanceof HistoryRestarted) return true;
        throw error;
      });
      await logProgress();
      void problems?.resolve(subject, "history");
      return more;
    },
    retryMs: [retryMs / 4, 60 * retryMs],
    onFailure(error, failures) {
      log.debug({ ...subject, reason: reasonOf(error) }, "Cannot read the history; will try again");
      if (failures < MAX_QUIET_FAILURES) return;
      const text = `${dao.name}'s history cannot be read: ${reasonOf(error)}. New proposals are still announced, and the bot keeps trying.`;
      if (streams.isWorking()) void problems?.report(subject, "history", text);
      options.onFailure(error);
    },
  });

  const previews = options.addTask({
    async step() {
      const onEdit = (): void => {
        runner.reload();
        onNews();
      };
      const remaining = await withDeadline(BACKGROUND_PREVIEW_MS, () => finishPreviews(store, dao, onEdit));
      if (remaining > 0 && !once) throw new NodeError(`${remaining} still cannot be read`);
      return false;
    },
    retryMs: [retryMs, 3600 * retryMs],
    onFailure(error) {
      log.warn({ ...subject, reason: reasonOf(error) }, "Cannot finish a preview; will try again");
      if (once) options.onFailure(error);
    },
  });

  const runner = startFeedRunner({
    ...options.runner,
    open,
    onHealthy: () => void problems?.resolve(subject, "failing"),
    onFailure(error) {
      if (error instanceof MismatchError) {
        void problems?.resolve(subject, "failing");
        void problems?.report(subject, "disabled", `${dao.name} is not followed. ${error.message}`);
      } else if (streams.isWorking()) {
        const text = `${dao.name} cannot be read: ${reasonOf(error)}. The bot keeps trying, and missed alerts will follow.`;
        void problems?.report(subject, "failing", text);
      }
      options.onFailure(error);
    },
    onPruned(from, to, { isListed }) {
      const blocks = `blocks ${from.toLocaleString("en-US")} to ${to.toLocaleString("en-US")}`;
      const text =
        `The node no longer has ${blocks}, which passed while ${dao.name} was not followed. Its known proposals were read from the contract. ` +
        `Votes and treasury or timelock alerts in those blocks may have been missed${isListed ? "" : ", and so may new proposals"}. An archive node would fill in the list.`;
      announce(text);
    },
  });

  return {
    runner,
    reconcile() {
      if (!dao.governor.proposalIds) return false;
      turn.reconcile = true;
      runner.wake();
      return true;
    },
    wakeHistory: history.wake,
    isComplete: () => history.isIdle() && previews.isIdle(),
    async stop() {
      stopped.abort();
      await Promise.all([runner.stop(), history.stop(), previews.stop()]);
    },
  };
}
