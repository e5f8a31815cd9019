import { sql } from "kysely";
import type { BlockRef } from "../chain/types.ts";
import { addAlerts, doubtAlerts, type NewAlert, reviseCards, settleAlerts, type Timing } from "./alerts.ts";
import { undoDelegations } from "./delegations.ts";
import { readHistory, startHistory } from "./histories.ts";
import { dropPendingFacts } from "./pending-facts.ts";
import {
  forgetUnfinished,
  type ProposalChanges,
  saveProposals,
  undoProposals,
  unsettleProposals,
} from "./proposals.ts";
import type { Schema } from "./schema.ts";
import type { Db, Store } from "./store.ts";
import { undoVotes } from "./votes.ts";
import { addChildren, undoChildren, type WatchChild } from "./watches.ts";

/** How far back a reorg can be undone. Starknet's deepest so far would be about 2,000 blocks today. */
export const REORG_HORIZON = 10_000;

/** A feed's row. Its id is a DAO's, or `watchFeedId`. */
export type Cursor = Omit<Schema["feeds"], "silent_through" | "silent_hash" | "updated_at"> & {
  silentThrough: number;
  /** When it last moved, by the wall clock. */
  updatedAt: number;
};

/** Another process has moved a cursor. Nothing was written; read the cursors again. */
export class CursorMoved extends Error {
  override name = "CursorMoved";
}

/** The id of the feed of a network's watches. It has a colon, which no DAO's id has. */
export function watchFeedId(network: string): string {
  return `watches:${network}`;
}

/** The chain's clock as it must be by now, in seconds. After downtime the cursor has yet to catch up with it. */
export function clockNow({ timestamp, updatedAt }: Cursor): number {
  return timestamp + (Date.now() - updatedAt) / 1000;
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

export interface NewFeed {
  id: string;
  identity: string;
  /** It announces what happens after this block. */
  after: { number: number; hash?: string; timestamp?: number };
  /** The blocks up to that one are its history, to be read in the background. */
  hasHistory?: boolean;
}

/** Starts a feed, unless another process just has. `landmarks` are recent blocks to measure a reorg by. */
export function createFeed(store: Store, network: string, feed: NewFeed, landmarks: BlockRef[] = []): Promise<void> {
  const { id, identity, after, hasHistory } = feed;
  const { number, hash = null, timestamp = 0 } = after;
  const position = {
    origin: number,
    block: number,
    hash,
    timestamp,
    head: number,
    silent_through: hasHistory ? number : -1,
    silent_hash: hasHistory ? hash : null,
  };
  return store.write(async (db) => {
    if (await readCursor(db, id)) return;
    await db
      .insertInto("feeds")
      .values({ id, network, identity, ...position, unsettled: 0, version: 0, updated_at: Date.now() })
      .execute();
    if (hasHistory) await startHistory(db, id, null, number);
    // Where hashes are known already, newer ones from another branch would hide a reorg that is yet to be seen.
    const known = await db.selectFrom("blocks").select("number").where("network", "=", network).limit(1).execute();
    if (known.length === 0 && landmarks.length > 0) await rememberBlocks(db, network, landmarks);
  });
}

/**
 * Counts the blocks up to `block` as history, which is never announced. With its `hash`, that outlasts a reorg which
 * came before the block, but is noticed only later.
 */
export async function silenceThrough(db: Db, id: string, block: number, hash: string | null = null): Promise<void> {
  await db.updateTable("feeds").set({ silent_through: block, silent_hash: hash }).where("id", "=", id).execute();
}

/** The blocks after `after` at which the silent past of a network's feeds ends, where their hashes are known. */
export function lastSilentBlocks(store: Store, network: string, after: number): Promise<BlockRef[]> {
  return store.db
    .selectFrom("feeds")
    .select(["silent_through as number", "silent_hash as hash"])
    .distinct()
    .where("network", "=", network)
    .where("silent_through", ">", after)
    .where("silent_hash", "is not", null)
    .$narrowType<{ hash: string }>()
    .execute();
}

/** Updates a feed whose network or kind of governor has a new name in the config. */
export function renameFeed(store: Store, id: string, names: Pick<Cursor, "network" | "identity">): Promise<void> {
  return store.write(async (db) => void (await db.updateTable("feeds").set(names).where("id", "=", id).execute()));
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
  /** The earliest block whose facts it took in, where that is before the range. A reorg must then go back as far. */
  since?: number;
  /** Whatever else must be stored with the cursor. */
  write?(db: Db): Promise<void>;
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
  const moved = cursors.some((cursor) => cursor.block !== values.block);
  for (const expected of new Set(cursors.map((cursor) => cursor.version))) {
    const ids = cursors.filter((cursor) => cursor.version === expected).map((cursor) => cursor.id);
    const { numUpdatedRows } = await db
      .updateTable("feeds")
      .set({ ...values, version, ...(moved && { updated_at: Date.now() }) })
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
    numbers = await saveProposals(db, changes.proposals, {
      from: Math.min(advance.from, changes.since ?? advance.from),
      to: advance.to.number,
    });
    const keys = changes.proposals.changed.map(({ proposal }) => proposal.key);
    await reviseCards(db, cursor.id, keys, timing);
  }
  await addChildren(db, changes.children ?? []);
  const numbered = changes.alerts.map((entry) =>
    "proposal" in entry.alert ? { ...entry, number: numbers.get(entry.alert.proposal.id) } : entry,
  );
  // A feed is behind its silent blocks only while it catches up on a time when nobody followed it.
  const isSilent = ({ block }: NewAlert): boolean =>
    cursor.block < cursor.silentThrough && block <= cursor.silentThrough;
  const [silent, news] = [numbered.filter(isSilent), numbered.filter((entry) => !isSilent(entry))];
  if (silent.length > 0) await addAlerts(db, silent, { ...timing, silent: true });
  await addAlerts(db, news, timing);
}

/** Stores cursors, facts and outbox rows in one transaction. Returns the new cursors. */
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
      const timing = { now, late, held: !atHead };
      if (changed) await applyChanges(db, advance, cursor, changes, timing);
      await changes.write?.(db);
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

/** Makes whoever follows a feed read it again, since its proposals have changed by another way. */
export async function invalidateCursor(db: Db, id: string): Promise<void> {
  await db.updateTable("feeds").set({ version: sql`version + 1` }).where("id", "=", id).execute();
}

/**
 * Moves a DAO's cursor to `block` without announcing anything, and has history read the blocks from `first` on. This is
 * for a cursor that stands inside the silent past, as version 0.1.0 leaves it during a first sync.
 */
export function skipToHistory(store: Store, cursor: Cursor, first: number, block: number): Promise<void> {
  return store.write(async (db) => {
    await claimCursors(db, [cursor], block === cursor.block ? {} : { block, hash: null });
    await silenceThrough(db, cursor.id, block);
    await forgetUnfinished(db, cursor.id);
    await startHistory(db, cursor.id, first, block);
  });
}

/** The block after which a chain's blocks are read again. */
export interface Fork {
  number: number;
  /** Absent if the node could not say. */
  timestamp?: number;
  /** The blocks are only read again to be sure, so those that a DAO counts as history stay as they are. */
  keepHistory: boolean;
  /** The hashes of those `lastSilentBlocks` that are still on the chain. */
  standing: string[];
}

/** Rolls one feed back after a reorg. */
async function rewindFeed(db: Db, cursor: Cursor, { number, timestamp, keepHistory, standing }: Fork): Promise<void> {
  const floor = keepHistory ? cursor.silentThrough : -1;
  const to = Math.max(number, floor);
  // A range is undone whole, so an earlier rewind can have left the cursor behind alerts that still stand.
  if (cursor.block <= to) return doubtAlerts(db, cursor.id, to, []);
  // Back to a block whose hash is known, so that a second reorg on the heels of this one is seen.
  const anchor = Math.max((await newestKnown(db, cursor.network, to))?.number ?? to, floor);
  const history = await readHistory(db, cursor.id);
  if (history && history.last_block > to && timestamp !== undefined)
    await unsettleProposals(db, cursor.id, timestamp, history.last_block);
  const undone = await undoProposals(db, cursor.id, anchor);
  const block = history ? undone.block : Math.max(undone.block, cursor.origin);
  await doubtAlerts(db, cursor.id, to, undone.gone);
  await reviseCards(db, cursor.id, undone.reverted, { now: Date.now(), held: true });
  await dropPendingFacts(db, cursor.id, { after: block });
  await undoVotes(db, cursor.id, block);
  await undoDelegations(db, cursor.id, block);
  if (history && (history.last_block > block || undone.goneFrom <= block)) {
    await startHistory(db, cursor.id, Math.min(undone.goneFrom, block + 1), block);
  }
  // What replaces silent history is news. The silent alerts that were kept stop the rest from being told.
  const newsAfter = history ? block : to;
  const { silent_hash } = await db
    .updateTable("feeds")
    .set({ block, hash: null, unsettled: 1 })
    .where("id", "=", cursor.id)
    .returning("silent_hash")
    .executeTakeFirstOrThrow();
  const staysSilent = silent_hash !== null && standing.includes(silent_hash);
  if (cursor.silentThrough > newsAfter && !staysSilent) await silenceThrough(db, cursor.id, newsAfter);
}

/** Takes back all that any of the network's feeds learnt from the blocks after the fork. */
export function rewindFeeds(store: Store, network: string, fork: Fork): Promise<void> {
  const to = fork.number;
  return store.write(async (db) => {
    await db.deleteFrom("blocks").where("network", "=", network).where("number", ">", to).execute();
    await undoChildren(db, network, to);
    await db.updateTable("feeds").set({ version: sql`version + 1` }).where("network", "=", network).execute();
    const affected = await selectCursors(db)
      .where("network", "=", network)
      .where((row) => row.or([row("block", ">", to), row("unsettled", "=", 1)]))
      .execute();
    for (const cursor of affected) await rewindFeed(db, cursor, fork);
  });
}
