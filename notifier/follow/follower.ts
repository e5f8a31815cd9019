import type { Logger } from "pino";
import { NodeError, reasonOf } from "../../chain/errors.ts";
import type { BlockRange, BlockSource } from "../../chain/types.ts";
import { backoff, pause } from "../../chain/waiting.ts";
import type { Network } from "../../governance/watch.ts";
import {
  advanceFeeds,
  type Cursor,
  CursorMoved,
  knownBlocks,
  newestKnown,
  REORG_HORIZON,
  rewindFeeds,
  settleFeeds,
} from "../../storage/feeds.ts";
import type { Store } from "../../storage/store.ts";
import { type StoredWatch, watchesOn } from "../../storage/watches.ts";
import { dropWatchCursor, ensureCursors, type FollowedDao, MismatchError, nextLeg } from "./cursors.ts";
import { openDaoFeed } from "./dao-feed.ts";
import type { Examined, Feed } from "./feed.ts";
import { createHeaders } from "./headers.ts";
import { openWatchFeed } from "./watch-feed.ts";

/** Tries at one range before the stream is opened anew. A stream is often a moment ahead of the node. */
const RANGE_TRIES = 7;
/** This long with no block counts as an outage. */
const DOWNTIME_MS = 60_000;

export interface Progress {
  block: number;
  head: number;
  /** Something may have entered the outbox. */
  news: boolean;
}

export interface FollowerOptions {
  store: Store;
  network: Network;
  source: BlockSource;
  daos: FollowedDao[];
  log: Logger;
  signal: AbortSignal;
  onProgress?(progress: Progress): void;
  /** The first wait after a failure; it doubles up to fifteen times this. */
  retryMs?: number;
}

interface Mode {
  watches: boolean;
  stopAtHead: boolean;
  /** The last head that it reached, where a watch added since then starts. */
  reached?: number;
  /** It is catching up after a start or an outage, so what it finds was missed. Quick blocks alone do not count. */
  wasDown: boolean;
  movedAt: number;
}

function startMode(purpose: Pick<Mode, "watches" | "stopAtHead">): Mode {
  return { ...purpose, wasDown: true, movedAt: Date.now() };
}

/** Reads a range for every feed, from a node that is on the stream's branch. */
async function examine(options: FollowerOptions, feeds: Map<Cursor, Feed>, range: BlockRange): Promise<Examined[]> {
  const { chain } = options.network;
  for (let tries = 1; ; tries++) {
    try {
      const headers = createHeaders(chain, range.to);
      const [seen, ...examined] = await Promise.all([
        range.events.length > 0 ? chain.header(range.to.number) : range.to,
        ...[...feeds].map(([cursor, feed]) => feed.examine(range, cursor, headers)),
      ]);
      if (seen.hash !== range.to.hash)
        throw new NodeError(`The node has another block ${range.to.number} than the stream`);
      return examined;
    } catch (error) {
      if (!(error instanceof NodeError) || tries === RANGE_TRIES || options.signal.aborted) throw error;
      await pause(backoff(tries, (options.retryMs ?? 1000) / 50, 2000), options.signal);
    }
  }
}

async function loadWatches({ store, network }: FollowerOptions, mode: Mode): Promise<StoredWatch[]> {
  return mode.watches ? watchesOn(store.db, network.id) : [];
}

/** Follows until the feeds that move together, or their filters, change. True if it stopped at the head. */
async function followLeg(options: FollowerOptions, mode: Mode, onSuccess: () => void): Promise<boolean> {
  const { store, network, source, daos, log, signal } = options;
  const watches = await loadWatches(options, mode);
  const watchesChanged = async (): Promise<boolean> =>
    JSON.stringify(await loadWatches(options, mode)) !== JSON.stringify(watches);
  if (mode.watches && watches.length === 0) await dropWatchCursor(store, network);
  if (daos.length === 0 && watches.length === 0) {
    const { number } = await network.chain.head();
    mode.reached = number;
    options.onProgress?.({ block: number, head: number, news: false });
    await pause(options.retryMs ?? 1000, signal);
    return mode.stopAtHead;
  }

  const leg = nextLeg(
    await ensureCursors(store, network, daos, watches.length > 0 ? { after: mode.reached } : undefined),
  );
  let cursors = leg.group;
  const opened = await Promise.all(
    cursors.map((cursor) => {
      const dao = daos.find(({ id }) => id === cursor.id);
      return dao ? openDaoFeed(store, dao, cursor, log) : openWatchFeed(store, network, watches, log);
    }),
  );
  const feedOf = new Map(opened.map((feed) => [feed.id, feed]));
  let block = leg.after;
  // The table keeps the first hash seen for a block, so where feeds disagree it is the one that shows a reorg.
  const known = await newestKnown(store.db, network.id, block);
  const hash = known?.number === block ? known.hash : (cursors.find((cursor) => cursor.hash)?.hash ?? undefined);

  for await (const message of source.follow({
    after: { number: block, hash },
    until: leg.until,
    filters: opened.flatMap((feed) => feed.filters),
    knownBlocks: () => knownBlocks(store, network.id, block),
    signal,
  })) {
    if (message.type === "rewind") {
      const to = Math.max(message.to, block - REORG_HORIZON);
      log.warn({ network: network.id, from: block, to }, "Blocks were replaced; reading them again");
      await rewindFeeds(store, network.id, cursors, to);
      return false;
    }
    // A watch added a moment ago must see these very blocks.
    if (await watchesChanged()) return false;
    let [news, refilter] = [false, false];
    if (message.type === "range") {
      const pairs = new Map(cursors.map((cursor) => [cursor, feedOf.get(cursor.id) as Feed]));
      const examined = await examine(options, pairs, message);
      mode.wasDown ||= Date.now() - mode.movedAt > DOWNTIME_MS;
      const late = mode.wasDown;
      const feeds = cursors.map((cursor, index) => ({ cursor, changes: examined[index] as Examined }));
      news = feeds.some(({ cursor, changes }) => cursor.unsettled || changes.proposals || changes.alerts.length > 0);
      cursors = await advanceFeeds(store, { ...message, network: network.id, late, feeds });
      refilter = examined.map((result) => result.committed()).includes(true);
      block = message.to.number;
      mode.movedAt = Date.now();
    } else if (message.head === block && cursors.some((cursor) => cursor.unsettled)) {
      cursors = await settleFeeds(store, cursors, message.head);
      news = true;
    }
    onSuccess();
    if (block >= message.head) [mode.reached, mode.wasDown] = [block, false];
    options.onProgress?.({ block, head: message.head, news });
    if (mode.stopAtHead && block >= message.head && (leg.until === undefined || block >= leg.until)) return true;
    if (refilter) return false;
  }
  if (block !== leg.until && !signal.aborted) throw new NodeError(`The ${source.name} source ended unasked`);
  return false;
}

/** Follows a network until `signal` aborts, through any failure but a config that does not fit. */
export async function follow(options: FollowerOptions): Promise<void> {
  const { log, signal, network, retryMs = 1000 } = options;
  const mode = startMode({ watches: true, stopAtHead: false });
  let failures = 0;
  while (!signal.aborted) {
    try {
      await followLeg(options, mode, () => {
        failures = 0;
      });
    } catch (error) {
      if (error instanceof MismatchError) throw error;
      if (error instanceof CursorMoved || signal.aborted) continue;
      mode.wasDown ||= failures > 0;
      const waitMs = backoff(failures++, retryMs, 15 * retryMs);
      log.warn({ network: network.id, reason: reasonOf(error), waitMs }, "Cannot follow the chain; will try again");
      await pause(waitMs, signal);
    }
  }
}

/** Brings the DAOs up to the head once. It queues their alerts like `follow`, and may run beside it. */
export async function syncOnce(options: FollowerOptions): Promise<void> {
  const mode = startMode({ watches: false, stopAtHead: true });
  for (let atHead = false; !atHead && !options.signal.aborted; ) {
    try {
      atHead = await followLeg(options, mode, () => {});
    } catch (error) {
      if (!(error instanceof CursorMoved)) throw error;
    }
  }
}
