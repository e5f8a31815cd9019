// Gives an alert one delivery for each subscriber, a part at a time, so that no transaction takes long.
// The first part is written with the alert. A row in `fan_outs` remembers the rest, so a crash loses none.
import { sql } from "kysely";
import type { Schema } from "./schema.ts";
import type { Db, Store } from "./store.ts";
import { isDefaultAlert } from "./subscriptions.ts";

/** About 5 ms of work, and as much as a platform accepts in 20 seconds. */
const MAX_SUBSCRIPTIONS = 1000;
const LAST_CHAT = Number.MAX_SAFE_INTEGER;

type FanOut = Schema["fan_outs"];

/** Addresses the next subscribers, up to chat `atMost`, and records where it stopped. */
async function addressPart(
  db: Db,
  fanOut: FanOut,
  due: { at: number; held: boolean },
  atMost = LAST_CHAT,
): Promise<void> {
  const { alert_id: alertId, dao, setting, after_chat: after } = fanOut;
  const boundary = await db
    .selectFrom("subscriptions")
    .select("chat_id")
    .where("dao", "=", dao)
    .where("chat_id", ">", after)
    .orderBy("chat_id")
    .limit(1)
    .offset(MAX_SUBSCRIPTIONS)
    .executeTakeFirst();
  const through = Math.min(boundary?.chat_id ?? LAST_CHAT, atMost);
  const inPart = sql`chat_id > ${after} and chat_id <= ${through}`;
  const listed = `%,${setting},%`;
  const wanted = isDefaultAlert(setting) ? sql`turned_off not like ${listed}` : sql`turned_on like ${listed}`;
  await sql`
    insert into deliveries (alert_id, chat_id, topic, state, due_at, held, unanswered, mention, start_thread)
    select ${alertId}, chat_id, topic, 'pending', ${due.at}, ${Number(due.held)}, 0,
      ${sql.raw(fanOut.ping ? "mention" : "null")}, ${sql.raw(fanOut.opens_thread ? "threads" : "0")}
    from subscriptions join chats on chats.id = chat_id
    where dao = ${dao} and ${inPart} and muted = 0 and status <> 'gone' and ${wanted}
    on conflict do nothing`.execute(db);
  // Early is harmless, and this is half the work of finding each chat's first due time.
  await sql`update chats set due_at = ${due.at} where (due_at is null or due_at > ${due.at})
    and id in (select chat_id from deliveries where alert_id = ${alertId} and ${inPart})`.execute(db);

  await db.deleteFrom("fan_outs").where("alert_id", "=", alertId).execute();
  if (through < LAST_CHAT)
    await db
      .insertInto("fan_outs")
      .values({ ...fanOut, after_chat: through })
      .execute();
}

export async function startFanOut(
  db: Db,
  fanOut: Omit<FanOut, "after_chat">,
  due: { at: number; held: boolean },
): Promise<void> {
  // No chat may get this alert before an earlier one that is still on its way to it.
  const { reached } = await db
    .selectFrom("fan_outs")
    .select(sql<number | null>`min(after_chat)`.as("reached"))
    .where("dao", "=", fanOut.dao)
    .executeTakeFirstOrThrow();
  await addressPart(db, { ...fanOut, after_chat: 0 }, due, reached ?? LAST_CHAT);
}

/** Addresses the next part of the oldest unfinished fan-out. False if there is none. */
export async function continueFanOut(store: Store): Promise<boolean> {
  const oldest = (db: Db): Promise<FanOut | undefined> =>
    db.selectFrom("fan_outs").selectAll().orderBy("alert_id").limit(1).executeTakeFirst();
  if (!(await oldest(store.db))) return false;
  await store.write(async (db) => {
    const fanOut = await oldest(db);
    if (fanOut) await addressPart(db, fanOut, { at: Date.now(), held: false });
  });
  return true;
}
