import type { Watch } from "../governance/watch.ts";
import { ensureChat, findChat, type Place, reviveChat } from "./chats.ts";
import { type Db, inBatches, type Store } from "./store.ts";

export interface StoredWatch {
  id: number;
  network: string;
  chatId: number;
  topic: string;
  /** It comes from the config. */
  standing: boolean;
  watch: Watch;
}

export interface WatchChild {
  watchId: number;
  address: string;
  block: number;
}

async function load(
  db: Db,
  where: { network: string } | { chat_id: number } | { standing: 1 },
): Promise<StoredWatch[]> {
  const rows = await db
    .selectFrom("watches")
    .selectAll()
    .where((row) => row.and(where))
    .orderBy("id")
    .execute();
  return rows.map(({ id, network, chat_id, topic, standing, document }) => ({
    id,
    network,
    chatId: chat_id,
    topic,
    standing: standing === 1,
    watch: JSON.parse(document),
  }));
}

export function watchesOn(db: Db, network: string): Promise<StoredWatch[]> {
  return load(db, { network });
}

/** A chat's watches, in all of its topics. */
export async function watchesOf(store: Store, place: Place): Promise<StoredWatch[]> {
  return load(store.db, { chat_id: (await findChat(store.db, place)) ?? 0 });
}

/** Stores a watch and returns its id. If the chat has the same watch already, it returns that one's id. */
async function ensureWatch(db: Db, place: Place, network: string, watch: Watch, standing: number): Promise<number> {
  const row = {
    network,
    chat_id: await ensureChat(db, place),
    topic: place.topic ?? "",
    document: JSON.stringify(watch),
  };
  await reviveChat(db, row.chat_id);
  const known = await db
    .selectFrom("watches")
    .select("id")
    .where((stored) => stored.and(row))
    .executeTakeFirst();
  const insert = db.insertInto("watches").values({ ...row, standing });
  return (known ?? (await insert.returning("id").executeTakeFirstOrThrow())).id;
}

async function deleteWatch(db: Db, id: number): Promise<void> {
  await db.deleteFrom("watch_children").where("watch_id", "=", id).execute();
  await db.deleteFrom("watches").where("id", "=", id).execute();
}

export function addWatch(store: Store, place: Place, network: string, watch: Watch): Promise<number> {
  return store.write((db) => ensureWatch(db, place, network, watch, 0));
}

/** Removes a chat's watch. Returns false if the chat has no watch with that id. */
export async function removeWatch(store: Store, place: Place, id: number): Promise<boolean> {
  const owned = (await watchesOf(store, place)).some((watch) => watch.id === id);
  if (owned) await store.write((db) => deleteWatch(db, id));
  return owned;
}

/** Applies the config's `[[watches]]`. An unchanged one keeps the contracts that its factory has named. */
export function applyConfiguredWatches(
  store: Store,
  watches: { place: Place; network: string; watch: Watch }[],
): Promise<void> {
  return store.write(async (db) => {
    const listed = new Set<number>();
    for (const { place, network, watch } of watches) listed.add(await ensureWatch(db, place, network, watch, 1));
    for (const { id } of await load(db, { standing: 1 })) if (!listed.has(id)) await deleteWatch(db, id);
  });
}

/** The contracts that watched factories have named on a network. */
export function childrenOn(db: Db, network: string): Promise<WatchChild[]> {
  return db
    .selectFrom("watch_children")
    .innerJoin("watches", "watches.id", "watch_id")
    .select(["watch_id as watchId", "address", "block"])
    .where("network", "=", network)
    .execute();
}

export async function addChildren(db: Db, children: WatchChild[]): Promise<void> {
  for (const batch of inBatches(children)) {
    await db
      .insertInto("watch_children")
      .values(batch.map(({ watchId, address, block }) => ({ watch_id: watchId, address, block })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

export async function undoChildren(db: Db, network: string, to: number): Promise<void> {
  await db
    .deleteFrom("watch_children")
    .where("block", ">", to)
    .where("watch_id", "in", db.selectFrom("watches").select("id").where("network", "=", network))
    .execute();
}
