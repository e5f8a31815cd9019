import { sql } from "kysely";
import { addAlerts, doubtAlerts, type NewAlert, reviseCards, settleAlerts, type Timing } from "./alerts.ts";
import { type ProposalChanges, saveProposals, undoProposals } from "./proposals.ts";
import type { Db, Store } from "./store.ts";
import { addChildren, undoChildren, type WatchChild } from "./watches.ts";

/** How far back a reorg can be undone. Starknet's deepest so far would be about 2,000 blocks today. */
export const REORG_HORIZON = 10_000;

export interface Cursor {
  /** A DAO's id, or `watchFeedId`. */
  id: string;
  network: string;
  identity: string;
  origin: number;
  block: number;
  hash: string | null;
  /** The chain's clock at `block`. */
  timestamp: number;
  head: number;
  silentThrough: number;
  unsettled: number;
  memory: string | null;
  version: number;
  /** When it last moved, by the wall clock. */
  updatedAt: number;
}

interface BlockRef {
  number: number;
  hash: string;
}

/** Another process has moved a cursor. Nothing was written; read the cursors again. */
export class CursorMoved extends Error {
  override name = "CursorMoved";
}

/** No DAO's id has a colon. */
export function watchFeedId(network: string): string {
  return `watches:${network}`;
}

function selectCursors(db: Db) {
  return db
    .selectFrom("feeds")
    .select([
      "id",
      "network",
      "identity",
      "origin",
      "block",
      "hash",
      "timestamp",
      "head",
      "unsettled",
      "memory",
      "version",
    ])
    .select(["silent_through as silentThrough", "updated_at as updatedAt"]);
}

export async function readCursors(store: Store, ids: string[]): Promise<Cursor[]> {
  return ids.length === 0 ? [] : selectCursors(store.db).where("id", "in", ids).execute();
}

export function readCursor(db: Db, id: string): Promise<Cursor | undefined> {
  return selectCursors(db).where("id", "=", id).executeTakeFirst();
}

function reread(db: Db, cursors: Cursor[]): Promise<Cursor[]> {
  const ids = cursors.map((cursor) => cursor.id);
  return selectCursors(db).where("id", "in", ids).execute();
}

async function rememberBlocks(db: Db, network: string, blocks: BlockRef[]): Promise<void> {
  await db
    .insertInto("blocks")
    .values(blocks.map(({ number, hash }) => ({ network, number, hash })))
    .onConflict((conflict) => conflict.columns(["network", "number"]).doNothing())
    .execute();
}

/**
 * Starts feeds. `landmarks` are blocks at and below `head` to measure a reorg by.
 * `moved` are feeds whose network has a new key in the config.
 */
export function createFeeds(
  store: Store,
  network: string,
  {
    feeds,
    moved,
  }: { feeds: { id: string; identity: string; after: number; silentThrough: number }[]; moved: string[] },
  head: number,
  landmarks: BlockRef[],
): Promise<void> {
  const start = { network, head, timestamp: 0, unsettled: 0, version: 0, updated_at: Date.now() };
  return store.write(async (db) => {
    for (const { id, identity, after, silentThrough } of feeds) {
      await db
        .insertInto("feeds")
        .values({ ...start, id, identity, origin: after, block: after, silent_through: silentThrough })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
    for (const id of moved) await db.updateTable("feeds").set({ network }).where("id", "=", id).execute();
    // Where hashes are known already, newer ones from another branch would hide a reorg that is yet to be seen.
    const known = await db.selectFrom("blocks").select("number").where("network", "=", network).limit(1).execute();
    if (known.length === 0 && landmarks.length > 0) await rememberBlocks(db, network, landmarks);
  });
}

export function deleteFeed(store: Store, id: string): Promise<void> {
  return store.write(async (db) => void (await db.deleteFrom("feeds").where("id", "=", id).execute()));
}

function blocksUpTo(db: Db, network: string, number: number) {
  return db
    .selectFrom("blocks")
    .select(["number", "hash"])
    .where("network", "=", network)
    .where("number", "<=", number)
    .orderBy("number", "desc");
}

export function knownBlocks(store: Store, network: string, upTo: number): Promise<BlockRef[]> {
  return blocksUpTo(store.db, network, upTo).execute();
}

export function newestKnown(db: Db, network: string, upTo: number): Promise<BlockRef | undefined> {
  return blocksUpTo(db, network, upTo).limit(1).executeTakeFirst();
}

/** What a range of blocks means for one feed. */
export interface FeedChanges {
  proposals?: ProposalChanges;
  children?: WatchChild[];
  memory?: string;
  alerts: NewAlert[];
}

export interface Advance {
  network: string;
  from: number;
  to: BlockRef & { timestamp: number };
  head: number;
  late: boolean;
  feeds: { cursor: Cursor; changes: FeedChanges }[];
}

async function claimCursors(
  db: Db,
  cursors: Cursor[],
  values: Partial<Pick<Cursor, "block" | "hash" | "timestamp" | "head">>,
): Promise<void> {
  // Feeds that move together come to share a version, so this is nearly always one statement.
  const version = Math.max(...cursors.map((cursor) => cursor.version)) + 1;
  for (const expected of new Set(cursors.map((cursor) => cursor.version))) {
    const ids = cursors.filter((cursor) => cursor.version === expected).map((cursor) => cursor.id);
    const { numUpdatedRows } = await db
      .updateTable("feeds")
      .set({ ...values, version, updated_at: Date.now() })
      .where("id", "in", ids)
      .where("version", "=", expected)
      .executeTakeFirst();
    if (Number(numUpdatedRows) !== ids.length) throw new CursorMoved();
  }
}

async function applyChanges(
  db: Db,
  advance: Advance,
  cursor: Cursor,
  changes: FeedChanges,
  timing: Timing,
): Promise<void> {
  let numbers = new Map<string, number>();
  if (changes.proposals) {
    numbers = await saveProposals(db, changes.proposals, { from: advance.from, to: advance.to.number });
    const keys = changes.proposals.changed.map(({ proposal }) => proposal.key);
    await reviseCards(db, cursor.id, keys, timing);
  }
  await addChildren(db, changes.children ?? []);
  const numbered = changes.alerts.map((entry) =>
    "proposal" in entry.alert ? { ...entry, number: numbers.get(entry.alert.proposal.id) } : entry,
  );
  await addAlerts(db, numbered, timing);
}

/** Cursors, facts and outbox in one transaction. Returns the new cursors. */
export function advanceFeeds(store: Store, advance: Advance): Promise<Cursor[]> {
  const { network, to, head, late, feeds } = advance;
  const cursors = feeds.map(({ cursor }) => cursor);
  return store.write(async (db) => {
    const now = Date.now();
    const atHead = to.number >= head;
    await claimCursors(db, cursors, { block: to.number, hash: to.hash, timestamp: to.timestamp, head });
    await rememberBlocks(db, network, [to]);
    for (const { cursor, changes } of feeds) {
      const changed = changes.alerts.length > 0 || changes.proposals !== undefined || changes.children !== undefined;
      const timing = { now, late, held: !atHead, silent: to.number <= cursor.silentThrough };
      if (changed) await applyChanges(db, advance, cursor, changes, timing);
      if (atHead && (changed || cursor.unsettled)) await settleAlerts(db, cursor.id, now);
      const unsettled = Number(!atHead && (changed || cursor.unsettled === 1));
      const memory = changes.memory ?? cursor.memory;
      if (unsettled !== cursor.unsettled || memory !== cursor.memory) {
        await db.updateTable("feeds").set({ unsettled, memory }).where("id", "=", cursor.id).execute();
      }
    }
    return reread(db, cursors);
  });
}

/** For feeds that turn out to be at the head with no new block to commit. */
export function settleFeeds(store: Store, cursors: Cursor[], head: number): Promise<Cursor[]> {
  return store.write(async (db) => {
    await claimCursors(db, cursors, { head });
    for (const { id } of cursors) {
      await settleAlerts(db, id, Date.now());
      await db.updateTable("feeds").set({ unsettled: 0 }).where("id", "=", id).execute();
    }
    return reread(db, cursors);
  });
}

/** Takes back all that any of the network's feeds learnt from the blocks after `to`. */
export function rewindFeeds(store: Store, network: string, seen: Cursor[], to: number): Promise<void> {
  return store.write(async (db) => {
    await claimCursors(db, seen, {});
    await db.deleteFrom("blocks").where("network", "=", network).where("number", ">", to).execute();
    await undoChildren(db, network, to);
    for (const cursor of await selectCursors(db).where("network", "=", network).execute()) {
      // What replaces silent history is news. The silent alerts that were kept stop the rest from being told.
      const silentThrough = Math.min(cursor.silentThrough, Math.max(to, cursor.silentThrough - REORG_HORIZON));
      const feed = db.updateTable("feeds").where("id", "=", cursor.id);
      await feed.set({ silent_through: silentThrough, version: sql`version + 1` }).execute();
      if (cursor.block <= to) continue;
      // Back to a block whose hash is known, so that a second reorg on the heels of this one is seen.
      const anchor = (await newestKnown(db, network, to))?.number ?? to;
      const undone = await undoProposals(db, cursor.id, anchor);
      await doubtAlerts(db, cursor.id, to, undone.gone);
      await reviseCards(db, cursor.id, undone.reverted, { now: Date.now(), held: true });
      await feed.set({ block: Math.max(undone.block, cursor.origin), hash: null, unsettled: 1 }).execute();
    }
  });
}
