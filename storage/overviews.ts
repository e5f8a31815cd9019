// Queues the two posts that sum up a DAO: the pinned board and the weekly briefing. Both are rows of `alerts`, so the
// outbox sends and edits them like any other post.
import { sql } from "kysely";
import { addressChat, revise } from "./alerts.ts";
import { findChat, type Place } from "./chats.ts";
import type { Db, Store } from "./store.ts";

/** The week that a briefing covers, on the chain's clock. */
export interface Period {
  from: number;
  to: number;
}

export interface DueBriefing extends Place {
  chatId: number;
  topic: string;
  /** When it fell due, on the chain's clock; 0 for a chat's first. */
  dueAt: number;
}

/** How often the alert of a board in use gets a new date, so that pruning, which goes by age, leaves it. */
const RENEW_BOARD_MS = 86_400_000;

const boardKey = (dao: string): string => `board ${dao}`;
// Written out, so that the partial index applies.
const hasBoard = sql<boolean>`board = 1`;

async function upsertAlert(db: Db, key: string, kind: string, dao: string, document: string): Promise<number> {
  const fresh = { document, created_at: Date.now() };
  const { id } = await db
    .insertInto("alerts")
    .values({
      key,
      kind,
      feed: dao,
      anchor: "none",
      block: 0,
      state: "standing",
      silent: 0,
      late: 0,
      revision: 0,
      ...fresh,
    })
    .onConflict((conflict) => conflict.column("key").doUpdateSet(fresh))
    .returning("id")
    .executeTakeFirstOrThrow();
  return id;
}

/** A DAO's subscriptions that may be posted to. */
function reachable(db: Db, dao: string) {
  return db
    .selectFrom("subscriptions")
    .innerJoin("chats", "chats.id", "subscriptions.chat_id")
    .select(["subscriptions.chat_id as chatId", "subscriptions.topic", "platform", "chat"])
    .where("dao", "=", dao)
    .where("muted", "=", 0)
    .where("status", "<>", "gone");
}

export async function daosWithBoards(db: Db): Promise<string[]> {
  const rows = await db.selectFrom("subscriptions").select("dao").distinct().where(hasBoard).execute();
  return rows.map(({ dao }) => dao);
}

/**
 * Posts a DAO's board where it is wanted and missing, and has the others edited if `state`, a hash of what it shows,
 * has changed. True if there is something new to deliver.
 */
export async function updateBoards(store: Store, dao: string, state: string): Promise<boolean> {
  const document = JSON.stringify(state);
  const board = await store.db.selectFrom("alerts").selectAll().where("key", "=", boardKey(dao)).executeTakeFirst();
  const missing = (db: Db) =>
    reachable(db, dao)
      .where(hasBoard)
      .where(sql<boolean>`not exists (select 1 from deliveries where alert_id = ${board?.id ?? 0}
        and deliveries.chat_id = chats.id and deliveries.topic = subscriptions.topic)`)
      .execute();
  const isCurrent = board?.document === document && board.created_at > Date.now() - RENEW_BOARD_MS;
  if (isCurrent && (await missing(store.db)).length === 0) return false;
  await store.write(async (db) => {
    const id = await upsertAlert(db, boardKey(dao), "board", dao, document);
    if (board?.document !== document) await reviseBoards(db, dao);
    for (const place of await missing(db)) await addressChat(db, id, place);
  });
  return true;
}

/** Marks a DAO's boards for an edit: in one chat, or in all. */
export function reviseBoards(db: Db, dao: string, chatId?: number): Promise<void> {
  return revise(db, sql`key = ${boardKey(dao)}`, { now: Date.now() }, chatId);
}

/** Stops keeping a place's board current, and gives its stored post if it has one. */
export function forgetBoard(store: Store, place: Place, dao: string): Promise<string | undefined> {
  return store.write(async (db) => {
    const row = await db
      .deleteFrom("deliveries")
      .where("alert_id", "in", db.selectFrom("alerts").select("id").where("key", "=", boardKey(dao)))
      .where("chat_id", "=", (await findChat(db, place)) ?? 0)
      .where("topic", "=", place.topic ?? "")
      .returning("post")
      .executeTakeFirst();
    return row?.post ?? undefined;
  });
}

export async function daosWithBriefings(db: Db): Promise<string[]> {
  const wanted = db.selectFrom("subscriptions").where("briefing_at", "is not", null);
  return (await wanted.select("dao").distinct().execute()).map(({ dao }) => dao);
}

export function dueBriefings(db: Db, dao: string, clock: number): Promise<DueBriefing[]> {
  return reachable(db, dao)
    .select(sql<number>`briefing_at`.as("dueAt"))
    .where("briefing_at", "is not", null)
    .where("briefing_at", "<=", clock)
    .limit(500)
    .execute();
}

/** Queues a briefing for each place, and notes when that place's next is due. */
export function queueBriefings(
  store: Store,
  dao: string,
  period: Period,
  places: (DueBriefing & { nextAt: number })[],
): Promise<void> {
  return store.write(async (db) => {
    const id = await upsertAlert(db, `briefing ${dao} ${period.to}`, "briefing", dao, JSON.stringify(period));
    for (const place of places) {
      const { numUpdatedRows } = await db
        .updateTable("subscriptions")
        .set({ briefing_at: place.nextAt })
        .where((row) => row.and({ chat_id: place.chatId, topic: place.topic, dao, briefing_at: place.dueAt }))
        .executeTakeFirst();
      // An admin may have turned it off since it was read.
      if (numUpdatedRows > 0n) await addressChat(db, id, place);
    }
  });
}

/** The DAO of a board or a briefing, and the period of a briefing. */
export async function overviewOf(db: Db, alertId: number): Promise<{ dao: string; period?: Period }> {
  const row = await db
    .selectFrom("alerts")
    .select(["feed", "kind", "document"])
    .where("id", "=", alertId)
    .executeTakeFirst();
  return { dao: row?.feed ?? "", period: row?.kind === "briefing" ? JSON.parse(row.document) : undefined };
}
