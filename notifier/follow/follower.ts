// Follows one network: a live stream of blocks, and on it a feed for each DAO and one for the watches.
import type { Logger } from "pino";
import { createPollingSource } from "../../chain/polling-source.ts";
import type { BlockHeader, BlockSource, Deadline } from "../../chain/types.ts";
import { pause, within } from "../../chain/waiting.ts";
import type { Problems } from "../../governance/problems.ts";
import type { Network } from "../../governance/watch.ts";
import { readCursors, watchFeedId } from "../../storage/feeds.ts";
import { startHistory } from "../../storage/histories.ts";
import type { Store } from "../../storage/store.ts";
import { createBackground, createTurns, withPacedWrites } from "./background.ts";
import { createCommitter } from "./committer.ts";
import { daoIdentity, type FollowedDao, findStartingPoint, isSameContract, type StartingPoint } from "./cursors.ts";
import type { FeedRunner } from "./feed-runner.ts";
import { type RunningDao, startDao } from "./followed-dao.ts";
import { followWatches } from "./followed-watches.ts";
import { createHeaders, type Headers } from "./headers.ts";
import { readBackwards } from "./past-events.ts";
import { createStreams, type Position } from "./streams.ts";

/** One DAO at a time is compared with its contract's list this often, so the cost does not grow with their number. */
const RECONCILE_EVERY_MS = 60_000;
const POLLS_BETWEEN_RECONCILING = 20;
/** How long the live stream waits at its start for the feeds to open, so that it need not be reopened for each. */
const MAX_OPEN_WAIT_MS = 3000;
const MAX_OPENING = 25;

export interface Progress {
  /** The last block that the live stream has read. */
  block: number;
  head: number;
}

export interface FollowerOptions {
  store: Store;
  network: Network;
  source: BlockSource;
  /** A source of old blocks that is quicker than the node, such as SQD. */
  archive?: BlockSource;
  daos: FollowedDao[];
  log: Logger;
  signal: AbortSignal;
  problems?: Problems;
  onProgress?(progress: Progress): void;
  /** Something may have entered the outbox. */
  onNews?(): void;
  /** A DAO has failed for some time, or with a `MismatchError` for good. */
  onDaoFailure?(dao: FollowedDao, error: unknown): void;
  /** The first wait after a failure. Later ones are longer. */
  retryMs?: number;
  /** The config's `poll_ms`. A network that is polled often is reconciled often too. */
  pollMs?: number;
  livePreviewMs?: number;
}

export interface Follower {
  /** Follows the network until the signal aborts. */
  run(): Promise<void>;
  /** Starts a DAO at the head, or where its cursor is. */
  add(dao: FollowedDao): void;
  /** Stops a DAO, and keeps all that is stored of it. */
  remove(id: string): Promise<void>;
  daos(): FollowedDao[];
  /** Searches a DAO's whole past again. Proposals that are stored stay as they are. */
  rereadHistory(id: string): Promise<void>;
  /** Whether every DAO has handled this block, and has its history and previews complete. */
  isComplete(block: number): boolean;
}

/** Shares one answer among its callers. A failure is not kept. */
function shared<T>(ask: () => Promise<T>): () => Promise<T> {
  let answer: Promise<T> | undefined;
  return () => {
    answer ??= ask().catch((error: unknown) => {
      answer = undefined;
      throw error;
    });
    return answer;
  };
}

/**
 * Follows one network's DAOs and watches. With `once`, as for a read command, it leaves the watches alone and ends when
 * the live stream fails.
 */
export function createFollower(options: FollowerOptions, once = false): Follower {
  const { store, network, archive, log, problems, retryMs = 1000 } = options;
  const { chain } = network;
  const ended = new AbortController();
  const signal = AbortSignal.any([options.signal, ended.signal]);
  const running = new Map<string, { dao: FollowedDao; parts: RunningDao }>();
  const firstStart = shared(() => findStartingPoint(network));
  const headers = new WeakMap<BlockHeader, Headers>();
  const addTask = createBackground();
  const historyStore = withPacedWrites(store);
  const inOpeningTurn = createTurns(MAX_OPENING);
  /** The live stream has reached the head, so a new watch can start where that is. */
  let caughtUp = false;

  function runners(): FeedRunner[] {
    const watching = watches.runner();
    return [...[...running.values()].map(({ parts }) => parts.runner), ...(watching ? [watching] : [])];
  }

  function deadlines(): Deadline[] {
    return runners().flatMap((one) => one.deadlines());
  }

  /** The block of the feed that is furthest ahead. The others catch up beside the live stream. */
  async function startingPosition(): Promise<Position> {
    if (!once) await watches.refresh(undefined);
    await within(MAX_OPEN_WAIT_MS, Promise.all(runners().map((one) => one.tried)));
    const chainId = await chain.chainId();
    const identities = new Map([...running].map(([id, { dao }]) => [id, daoIdentity(dao, chainId)]));
    if (watches.runner()) identities.set(watchFeedId(network.id), `chain ${chainId}`);
    const [furthest] = (await readCursors(store, [...identities.keys()]))
      .filter(({ id, identity }) => isSameContract(identity, identities.get(id) ?? ""))
      .sort((a, b) => b.block - a.block);
    if (furthest) return { number: furthest.block, hash: furthest.hash ?? undefined };
    return streams.reorgs() === 0 ? (await firstStart()).head : chain.head();
  }

  const streams = createStreams({
    store,
    network,
    log,
    retryMs,
    signal,
    source: options.source,
    catchUpSource: archive ?? createPollingSource({ chain, pollMs: retryMs, log }),
    start: startingPosition,
    deadlines,
    isIdle: () => !once && deadlines().length === 0,
    // A watch added a moment ago must see these very blocks.
    beforeBlocks: async (position) => (once ? undefined : watches.refresh(caughtUp ? position : undefined)),
    onProgress(block, head) {
      caughtUp ||= block >= head;
      options.onProgress?.({ block, head });
    },
    onFailure(error, failures) {
      if (once) throw error;
      if (failures > 1) for (const one of runners()) one.noteOutage();
    },
  });

  const runner = {
    chain,
    streams,
    retryMs,
    commit: createCommitter(store, network.id),
    onNews: () => options.onNews?.(),
    headersUpTo(last: BlockHeader): Headers {
      const known = headers.get(last) ?? createHeaders(chain, last);
      headers.set(last, known);
      return known;
    },
  };
  const watches = followWatches({ store, network, log, problems, runner });

  function add(dao: FollowedDao, start: () => Promise<StartingPoint>): void {
    if (running.has(dao.id) || signal.aborted) return;
    const parts = startDao(dao, {
      store,
      network,
      log,
      problems,
      runner,
      addTask,
      historyStore,
      inOpeningTurn,
      start,
      once,
      livePreviewMs: options.livePreviewMs,
      pastEvents: () => (archive ? readBackwards(archive, signal) : (...args) => chain.pastEvents(...args)),
      onFailure: (error) => options.onDaoFailure?.(dao, error),
    });
    running.set(dao.id, { dao, parts });
  }

  async function reconcileInTurn(): Promise<void> {
    const everyMs = Math.min(
      RECONCILE_EVERY_MS,
      Math.max(retryMs, POLLS_BETWEEN_RECONCILING * (options.pollMs ?? RECONCILE_EVERY_MS)),
    );
    await pause(everyMs, signal);
    while (!signal.aborted) {
      let asked = false;
      for (const { parts } of running.values()) {
        if (!parts.reconcile()) continue;
        asked = true;
        await pause(everyMs, signal);
        if (signal.aborted) return;
      }
      if (!asked) await pause(everyMs, signal);
    }
  }

  return {
    async run() {
      for (const dao of options.daos) add(dao, firstStart);
      const reconciling = once ? undefined : reconcileInTurn();
      try {
        await streams.run();
      } finally {
        ended.abort();
        await Promise.all([
          reconciling,
          watches.runner()?.stop(),
          ...[...running.values()].map(({ parts }) => parts.stop()),
        ]);
      }
    },
    add(dao) {
      const start = shared(() => findStartingPoint(network));
      // Its start is now, even if it has to wait for its turn. A failure is met again when it opens.
      start().catch(() => {});
      add(dao, start);
    },
    async remove(id) {
      const parts = running.get(id)?.parts;
      running.delete(id);
      await parts?.stop();
      streams.forgetLeavers();
    },
    daos: () => [...running.values()].map(({ dao }) => dao),
    async rereadHistory(id) {
      const [cursor] = await readCursors(store, [id]);
      if (cursor) await store.write((db) => startHistory(db, id, null, cursor.block));
      running.get(id)?.parts.wakeHistory();
    },
    isComplete: (block) =>
      [...running.values()].every(({ parts }) => parts.runner.hasReached(block) && parts.isComplete()),
  };
}

/**
 * Brings the DAOs up to the head once, with all the history that the nodes have. It queues their alerts as the bot
 * does, and may run beside it. Returns why each DAO that failed did so, and throws if all did.
 */
export async function syncOnce(options: FollowerOptions): Promise<Map<string, unknown>> {
  const done = new AbortController();
  const signal = AbortSignal.any([options.signal, done.signal]);
  const failures = new Map<string, unknown>();
  let target: number | undefined;
  const follower = createFollower(
    {
      ...options,
      signal,
      onProgress(progress) {
        if (progress.block >= progress.head) target ??= progress.block;
        options.onProgress?.(progress);
      },
      onDaoFailure(dao, error) {
        failures.set(dao.id, error);
        void follower.remove(dao.id);
      },
    },
    true,
  );
  const following = follower.run().finally(() => done.abort());
  following.catch(() => {});
  while (!signal.aborted && follower.daos().length > 0 && !(target !== undefined && follower.isComplete(target))) {
    await pause(5, signal);
  }
  done.abort();
  await following;
  if (failures.size > 0 && failures.size === options.daos.length) throw [...failures.values()][0];
  return failures;
}
