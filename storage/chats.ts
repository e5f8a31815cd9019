// The chats that the bot posts to, and whether it still can.
import { sql } from "kysely";
import type { Schema } from "./schema.ts";
import type { Db, Store } from "./store.ts";

export interface ChatRef {
  platform: string;
  chat: string;
}

/** A chat, or one topic of a forum. */
export interface Place extends ChatRef {
  topic?: string;
  isSupergroup?: boolean;
}

export type ChatStatus = Schema["chats"]["status"];

/** What pacing needs to know of a chat's latest requests. Times are wall-clock milliseconds. */
export interface RecentRequests {
  sends?: number[];
  edits?: number[];
  /** Answers to commands. They have a column of their own, since they are counted while a job is under way. */
  replies?: number[];
  /** When each topic that was found closed is to be tried again. */
  closedTopics?: Record<string, number>;
  /** When each rate-limited edit may be tried again, by its delivery's id. A reorg resets the delivery's own due time. */
  limitedEdits?: Record<string, number>;
}

export function recentOf({ recent, replies }: Pick<Schema["chats"], "recent" | "replies">): RecentRequests {
  return { ...JSON.parse(recent), ...(replies && { replies: JSON.parse(replies) }) };
}

/** The id of a chat's row. A group is still found by its old id after it migrates, since the config may still name that. */
export async function findChat(db: Db, ref: ChatRef): Promise<number | undefined> {
  const row = await db
    .selectFrom("chats")
    .select(["id", "moved_to"])
    .where("platform", "=", ref.platform)
    .where("chat", "=", ref.chat)
    .executeTakeFirst();
  return row && (row.moved_to ?? row.id);
}

export async function ensureChat(db: Db, ref: ChatRef): Promise<number> {
  const known = await findChat(db, ref);
  if (known !== undefined) return known;
  const { id } = await db
    .insertInto("chats")
    .values({ platform: ref.platform, chat: ref.chat, status: "active", busy_until: 0, failures: 0, recent: "{}" })
    .returning("id")
    .executeTakeFirstOrThrow();
  return id;
}

/** Whether two ids name one chat, before and after a migration. */
export async function isSameChat(store: Store, one: ChatRef, other: ChatRef): Promise<boolean> {
  if (one.platform === other.platform && one.chat === other.chat) return true;
  const id = await findChat(store.db, one);
  return id !== undefined && id === (await findChat(store.db, other));
}

/** When a chat's first pending delivery is due. */
export const nextDue = sql<number | null>`(
  select min(due_at) from deliveries where deliveries.chat_id = chats.id and deliveries.state = 'pending')`;

/** Stores the times of a chat's answers as `change` gives them, or leaves them if it gives none. */
export function updateReplyTimes(
  store: Store,
  ref: ChatRef,
  change: (recent: RecentRequests) => number[] | undefined,
): Promise<void> {
  return store.write(async (db) => {
    const id = await ensureChat(db, ref);
    const row = await db
      .selectFrom("chats")
      .select(["recent", "replies"])
      .where("id", "=", id)
      .executeTakeFirstOrThrow();
    const times = change(recentOf(row));
    if (times)
      await db
        .updateTable("chats")
        .set({ replies: JSON.stringify(times) })
        .where("id", "=", id)
        .execute();
  });
}

async function retryClosedTopics(db: Db, id: number): Promise<void> {
  const row = await db.selectFrom("chats").select("recent").where("id", "=", id).executeTakeFirst();
  const { closedTopics, ...recent }: RecentRequests = JSON.parse(row?.recent ?? "{}");
  if (!closedTopics) return;
  await db
    .updateTable("chats")
    .set({ recent: JSON.stringify(recent), due_at: nextDue })
    .where("id", "=", id)
    .execute();
}

/** Undoes a pause or a removal, of the chat or of its topics. What was held during a pause goes out. */
export async function reviveChat(db: Db, id: number): Promise<void> {
  await retryClosedTopics(db, id);
  await db
    .updateTable("chats")
    .set({ status: "active", failures: 0, busy_until: 0, due_at: nextDue })
    .where("id", "=", id)
    .where("status", "in", ["paused", "gone"])
    .execute();
}

/** Stops delivering to a chat. Its subscriptions and posts stay, in case the bot is added again. */
export async function retireChat(db: Db, id: number): Promise<void> {
  const pending = db.deleteFrom("deliveries").where("chat_id", "=", id).where("state", "=", sql.lit("pending"));
  await pending.where("post", "is", null).execute();
  await db.updateTable("chats").set({ status: "gone", due_at: null, busy_until: 0 }).where("id", "=", id).execute();
}

/** Moves what is stored for a group to its new id. It is safe to repeat, since Telegram tells of a migration in three ways. */
export async function moveChat(db: Db, ref: ChatRef, to: string): Promise<void> {
  const from = await findChat(db, ref);
  if (from === undefined) return;
  const target = await ensureChat(db, { platform: ref.platform, chat: to });
  if (from === target) return;
  // The new chat gets a board of its own.
  const boards = db.selectFrom("alerts").select("id").where("kind", "=", "board");
  await db.deleteFrom("deliveries").where("chat_id", "=", from).where("alert_id", "in", boards).execute();
  // The old posts' ids mean other messages in the new chat.
  await db
    .updateTable("deliveries")
    .set({ state: "done", post: null })
    .where("chat_id", "=", from)
    .where("post", "is not", null)
    .execute();
  const identities = {
    deliveries: ["alert_id", "topic"],
    subscriptions: ["dao", "topic"],
    annotations: ["dao", "proposal_key"],
    watches: ["id"],
  } as const;
  for (const [table, columns] of Object.entries(identities)) {
    const [name, identity] = [sql.table(table), sql.join(columns.map((column) => sql.ref(column)))];
    await sql`update ${name} set chat_id = ${target} where chat_id = ${from}
      and (${identity}) not in (select ${identity} from ${name} where chat_id = ${target})`.execute(db);
    await sql`delete from ${name} where chat_id = ${from}`.execute(db);
  }
  await db
    .updateTable("chats")
    .set({ status: "migrated", moved_to: target, due_at: null })
    .where("id", "=", from)
    .execute();
  await db.updateTable("chats").set({ status: "active", due_at: nextDue }).where("id", "=", target).execute();
}

export function chatAllowed(store: Store, ref: ChatRef): Promise<void> {
  return store.write(async (db) => {
    const id = await findChat(db, ref);
    if (id !== undefined) await reviveChat(db, id);
  });
}

export function chatRemoved(store: Store, ref: ChatRef): Promise<void> {
  return store.write(async (db) => {
    const row = await db
      .selectFrom("chats")
      .select("id")
      .where("platform", "=", ref.platform)
      .where("chat", "=", ref.chat)
      // Leaving a group under its old id says nothing of the supergroup that it became.
      .where("status", "<>", "migrated")
      .executeTakeFirst();
    if (row) await retireChat(db, row.id);
  });
}

export function chatMigrated(store: Store, ref: ChatRef, to: string): Promise<void> {
  return store.write((db) => moveChat(db, ref, to));
}

/** A chat's stored state; undefined for a chat that the bot knows nothing of. */
export async function chatState(
  store: Store,
  ref: ChatRef,
): Promise<{ status: ChatStatus; waiting: number } | undefined> {
  const id = await findChat(store.db, ref);
  if (id === undefined) return undefined;
  return store.db
    .selectFrom("chats")
    .select([
      "status",
      sql<number>`(select count(*) from deliveries where chat_id = ${id} and state = 'pending' and post is null)`.as(
        "waiting",
      ),
    ])
    .where("id", "=", id)
    .executeTakeFirst();
}
