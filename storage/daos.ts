// The DAOs that the bot has, who added each, and whether anybody follows it.
import { type Selectable, sql } from "kysely";
import type { BlockHeader } from "../chain/types.ts";
import { findChat, type Place } from "./chats.ts";
import { invalidateCursor, readCursor, silenceThrough } from "./feeds.ts";
import { startHistory } from "./histories.ts";
import { forgetUnfinished } from "./proposals.ts";
import type { Schema } from "./schema.ts";
import { type Db, inBatches, type Store } from "./store.ts";

/** After a longer pause, in the chain's seconds, a feed jumps to the head and leaves the gap to history. */
const MAX_CATCH_UP_SECONDS = 3600;

interface DaoSettings {
  name: string;
  /** Its family, as the config names it. */
  governor: string;
  fromBlock?: number;
  treasury?: string;
}

export interface DaoRecord {
  id: string;
  network: string;
  address: string;
  settings: DaoSettings;
}

type Row = Selectable<Schema["daos"]>;

export interface StoredDao extends DaoRecord, Pick<Row, "origin" | "state"> {}

/** A DAO is followed while a chat that has the bot is subscribed to it, or someone awaits a reminder of its vote. */
const isFollowed = sql<boolean>`(
  exists (select 1 from subscriptions join chats on chats.id = chat_id where dao = daos.id and status <> 'gone')
  or daos.id in (select dao from proposal_reminders))`;

function storedDao({ id, network, address, origin, state, settings }: Row): StoredDao {
  return { id, network, address, origin, state, settings: JSON.parse(settings) };
}

export async function readDaos(db: Db, ids: string[]): Promise<StoredDao[]> {
  const rows: Row[] = [];
  for (const batch of inBatches(ids))
    rows.push(...(await db.selectFrom("daos").selectAll().where("id", "in", batch).orderBy("added_at").execute()));
  return rows.map(storedDao);
}

export interface DaoState extends Pick<Row, "id" | "origin" | "state"> {
  followed: boolean;
}

/** What can change about the DAOs that were added from chats and not removed. It is cheap enough to poll. */
export async function addedDaoStates(db: Db): Promise<DaoState[]> {
  const rows = await db
    .selectFrom("daos")
    .select(["id", "origin", "state", isFollowed.as("followed")])
    .where("origin", "<>", "config")
    .where("state", "<>", "removed")
    .execute();
  return rows.map((row) => ({ ...row, followed: Boolean(row.followed) }));
}

/** The DAO that was added from a chat at this address, even if it has been removed. */
export async function addedDaoAt(db: Db, network: string, address: string): Promise<StoredDao | undefined> {
  const row = await db
    .selectFrom("daos")
    .selectAll()
    .where((one) => one.and({ network, address }))
    .where("origin", "<>", "config")
    .executeTakeFirst();
  return row && storedDao(row);
}

/** Writes the config's DAOs. If a DAO from a chat has the key of another, it writes nothing and returns that DAO. */
export function saveConfiguredDaos(store: Store, daos: DaoRecord[]): Promise<StoredDao | undefined> {
  return store.write(async (db) => {
    const addresses = new Map(daos.map(({ id, address }) => [id, address]));
    const stored = await readDaos(db, [...addresses.keys()]);
    const clash = stored.find(({ id, origin, address }) => origin !== "config" && address !== addresses.get(id));
    if (clash) return clash;
    for (const { id, network, address, settings } of daos) {
      const row = { network, address, origin: "config", state: "active", settings: JSON.stringify(settings) } as const;
      await db
        .insertInto("daos")
        .values({ id, ...row, added_at: Date.now() })
        .onConflict((conflict) => conflict.column("id").doUpdateSet(row))
        .execute();
    }
    return undefined;
  });
}

/** A database of version 0.1.0 can hold feeds and subscriptions under keys that have no row in `daos`. */
async function isKeyTaken(db: Db, key: string): Promise<boolean> {
  const { rows } = await sql`
    select 1 from daos where lower(id) = ${key}
    union all select 1 from feeds where lower(id) = ${key}
    union all select 1 from subscriptions where dao = ${key}
    limit 1`.execute(db);
  return rows.length > 0;
}

/** Adds a DAO under its key, with a number after that if it is taken. Returns the key. */
export async function insertDao(db: Db, dao: DaoRecord, origin: "operator" | "chat", chatId: number): Promise<string> {
  let id = dao.id;
  // A key has at most 24 characters.
  for (let number = 2; await isKeyTaken(db, id); number++) id = `${dao.id.slice(0, 23 - `${number}`.length)}-${number}`;
  await db
    .insertInto("daos")
    .values({
      id,
      network: dao.network,
      address: dao.address,
      origin,
      state: "active",
      settings: JSON.stringify(dao.settings),
      added_in: chatId,
      added_at: Date.now(),
    })
    .execute();
  return id;
}

/** Takes back a DAO that was removed, as the operator's. */
export async function restoreDao(db: Db, id: string): Promise<void> {
  await db.updateTable("daos").set({ state: "paused", origin: "operator" }).where("id", "=", id).execute();
}

export interface QuotaUse {
  /** The keys of the DAOs from chats that this chat follows. */
  followedHere: string[];
  addedHereToday: number;
  /** The keys of the DAOs from chats that anybody follows. */
  followedAnywhere: string[];
}

export async function quotaUse(db: Db, place: Place): Promise<QuotaUse> {
  const chatId = (await findChat(db, place)) ?? 0;
  const fromChats = db.selectFrom("daos").select("id").where("origin", "=", "chat");
  const keys = async (query: typeof fromChats): Promise<string[]> => (await query.execute()).map(({ id }) => id);
  const subscribed = db.selectFrom("subscriptions").select("dao").where("chat_id", "=", chatId);
  const today = fromChats.where("added_in", "=", chatId).where("added_at", ">", Date.now() - 86_400_000);
  return {
    followedHere: await keys(fromChats.where("id", "in", subscribed)),
    addedHereToday: (await keys(today)).length,
    followedAnywhere: await keys(fromChats.where(isFollowed)),
  };
}

/** How many chats that still have the bot are subscribed to each of these DAOs. */
export async function countSubscribers(db: Db, ids: string[]): Promise<Map<string, number>> {
  const counts = new Map<string, number>();
  for (const batch of inBatches(ids)) {
    const rows = await db
      .selectFrom("subscriptions")
      .innerJoin("chats", "chats.id", "chat_id")
      .select(["dao", sql<number>`count(distinct chat_id)`.as("chats")])
      .where("dao", "in", batch)
      .where("status", "<>", "gone")
      .groupBy("dao")
      .execute();
    for (const { dao, chats } of rows) counts.set(dao, Number(chats));
  }
  return counts;
}

/** Records that a DAO's feed has stopped. Its problems go, since nothing would notice their end. */
export function pauseDao(store: Store, id: string): Promise<void> {
  return store.write(async (db) => {
    // A chat may have subscribed meanwhile, and what happens from then on is news to it.
    const unfollowed = db.updateTable("daos").where("id", "=", id).where(sql<boolean>`not ${isFollowed}`);
    await unfollowed.set({ state: "paused" }).where("state", "=", "active").execute();
    await db.deleteFrom("problems").where("subject", "=", id).execute();
  });
}

/** Arranges that nothing up to `head` is announced, since it happened while nobody followed the DAO. */
async function silenceGap(db: Db, id: string, head: BlockHeader): Promise<void> {
  const cursor = await readCursor(db, id);
  if (!cursor || cursor.block >= head.number) return;
  await silenceThrough(db, id, head.number, head.hash);
  await invalidateCursor(db, id);
  if (head.timestamp - cursor.timestamp <= MAX_CATCH_UP_SECONDS) return;

  const unfinished = db.selectFrom("proposals").select("document").where("dao", "=", id).where("final", "=", 0);
  const created = (await unfinished.execute()).map(
    ({ document }): number => JSON.parse(document).proposal.created.block,
  );
  const { number, hash, timestamp } = head;
  await forgetUnfinished(db, id);
  await db.updateTable("feeds").set({ block: number, hash, timestamp, head: number }).where("id", "=", id).execute();
  await startHistory(db, id, Math.min(cursor.block + 1, ...created), number);
}

/** Readies a paused DAO to be followed from `head` on. A space has no head, and its past is imported again. */
export function resumeDao(store: Store, id: string, head: BlockHeader | undefined): Promise<void> {
  return store.write(async (db) => {
    const paused = db.updateTable("daos").where("id", "=", id).where("state", "=", "paused");
    if ((await paused.set({ state: "active" }).executeTakeFirst()).numUpdatedRows === 0n) return;
    if (head) await silenceGap(db, id, head);
    else await db.deleteFrom("feeds").where("id", "=", id).execute();
  });
}

/**
 * Ends an added DAO's subscriptions, reminders and posts, and returns the places that were subscribed. Its proposals
 * stay, so that they keep their numbers if it is added again. Undefined if there is no such DAO to remove.
 */
export async function markRemoved(db: Db, id: string): Promise<Place[] | undefined> {
  const added = db
    .updateTable("daos")
    .where("id", "=", id)
    .where("origin", "<>", "config")
    .where("state", "<>", "removed");
  if ((await added.set({ state: "removed" }).executeTakeFirst()).numUpdatedRows === 0n) return undefined;
  const subscribed = await db
    .selectFrom("subscriptions")
    .innerJoin("chats", "chats.id", "chat_id")
    .select(["platform", "chat", "topic"])
    .where("dao", "=", id)
    .where("status", "<>", "gone")
    .execute();
  await db
    .deleteFrom("deliveries")
    .where("alert_id", "in", db.selectFrom("alerts").select("id").where("feed", "=", id))
    .execute();
  for (const table of ["subscriptions", "fan_outs", "proposal_reminders"] as const)
    await db.deleteFrom(table).where("dao", "=", id).execute();
  await db.deleteFrom("problems").where("subject", "=", id).execute();
  return subscribed.map(({ topic, ...chat }) => ({ ...chat, topic: topic || undefined }));
}
