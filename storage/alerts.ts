import { type Expression, type SqlBool, sql } from "kysely";
import type { Alert, AlertSetting } from "../governance/alerts.ts";
import { nextDue } from "./chats.ts";
import { toDocument } from "./document.ts";
import { startFanOut } from "./fan-outs.ts";
import type { Schema } from "./schema.ts";
import { type Db, inBatches } from "./store.ts";

/** How long alerts wait for their feed to catch up, so that they can leave as one digest. */
const HOLD_MS = 30_000;

type OneChat = { chatId: number; topic?: string; person?: string; at?: number; mention?: string };
type Audience = { subscribersOf: string; setting: AlertSetting; ping: boolean } | OneChat;

export interface NewAlert {
  /** The same whenever the same news is found again, which is what keeps it from being told twice. */
  key: string;
  alert: Alert;
  feed?: string;
  anchor: Schema["alerts"]["anchor"];
  /** A reorg goes by this only where `anchor` is "block" or "result". */
  block: number;
  number?: number;
  audience: Audience;
}

export interface Timing {
  now: number;
  silent?: boolean;
  late?: boolean;
  held?: boolean;
}

/** The kinds of post that show a proposal as it stands, rather than as it stood. */
const CARD_KINDS = ["proposed", "card"];

/** Tells the dispatcher of the chats that have these deliveries. */
async function wakeChats(db: Db, deliveries: { id: number }[]): Promise<void> {
  for (const ids of inBatches(deliveries.map(({ id }) => id))) {
    await db
      .updateTable("chats")
      .set({ due_at: nextDue })
      .where("id", "in", db.selectFrom("deliveries").select("chat_id").where("id", "in", ids))
      .where("status", "<>", "gone")
      .execute();
  }
}

/** Gives an alert its deliveries: one, or the first of those for a DAO's subscribers. */
async function address(db: Db, alertId: number, { audience, alert }: NewAlert, timing: Timing): Promise<void> {
  const due = { at: timing.held ? timing.now + HOLD_MS : timing.now, held: timing.held === true };
  if ("subscribersOf" in audience) {
    const opensThread = alert.type === "proposal" && alert.kind === "proposed";
    const { subscribersOf: dao, setting, ping } = audience;
    return startFanOut(
      db,
      { alert_id: alertId, dao, setting, ping: Number(ping), opens_thread: Number(opensThread) },
      due,
    );
  }
  await addressChat(db, alertId, audience, due);
}

/** Gives an alert a delivery to one chat, unless it has one there or the chat is gone. */
export async function addressChat(
  db: Db,
  alertId: number,
  to: OneChat,
  due = { at: Date.now(), held: false },
): Promise<void> {
  const { chatId, topic = "", at = due.at, mention = null } = to;
  await sql`
    insert into deliveries (alert_id, chat_id, topic, state, due_at, held, unanswered, mention, start_thread)
    select ${alertId}, id, ${topic}, 'pending', ${at}, ${Number(due.held)}, 0, ${mention}, 0
    from chats where id = ${chatId} and status <> 'gone'
    on conflict do nothing`.execute(db);
  await sql`update chats set due_at = ${at}
    where id = ${chatId} and status <> 'gone' and (due_at is null or due_at > ${at})`.execute(db);
}

/** The row of an alert that is new. */
export function alertRow(
  { key, alert, feed, anchor, block, number, audience }: NewAlert,
  { now, silent = false, late = false }: Timing,
) {
  return {
    key,
    feed,
    proposal_key: "proposal" in alert ? alert.proposal.key : null,
    number,
    kind: "kind" in alert ? alert.kind : alert.type,
    anchor,
    block,
    state: "standing" as const,
    silent: Number(silent),
    late: Number(late),
    revision: 0,
    person: "person" in audience ? audience.person : null,
    document: silent ? "null" : toDocument(alert),
    created_at: now,
  };
}

/** Puts alerts in the outbox, in order. One that is known is skipped; one that a reorg had taken is restored. */
export async function addAlerts(db: Db, alerts: NewAlert[], timing: Timing): Promise<void> {
  if (timing.silent) {
    // PostgreSQL refuses a statement that meets one key twice.
    for (const batch of inBatches([...new Map(alerts.map((alert) => [alert.key, alert])).values()])) {
      const stored = await db
        .insertInto("alerts")
        .values(batch.map((alert) => alertRow(alert, timing)))
        .onConflict((conflict) =>
          conflict.column("key").doUpdateSet({ state: "standing" }).where("alerts.state", "<>", "standing"),
        )
        .returning(["id", "silent"])
        .execute();
      // These were announced before a reorg, and their posts may say that it undid them.
      const restored = stored.filter(({ silent }) => !silent).map(({ id }) => id);
      if (restored.length > 0) await revise(db, sql`alerts.id in (${sql.join(restored)})`, timing);
    }
    return;
  }
  for (const alert of alerts) {
    const row = alertRow(alert, timing);
    const stored = await db
      .insertInto("alerts")
      .values(row)
      .onConflict((conflict) =>
        conflict
          .column("key")
          .doUpdateSet({
            state: "standing",
            block: row.block,
            document: row.document,
            revision: nextRevision,
            // History that a replay finds again stays silent. If it was undone and happens anew, that is news.
            silent: sql`case when alerts.state = 'undone' then 0 else alerts.silent end`,
            number: row.number,
          })
          .where("alerts.state", "<>", "standing"),
      )
      .returning(["id", "silent", "revision"])
      .executeTakeFirst();
    if (!stored || stored.silent) continue;
    if (stored.revision > 0) await revise(db, sql`alerts.id = ${stored.id}`, timing);
    await address(db, stored.id, alert, timing);
  }
}

const nextRevision = sql<number>`alerts.revision + 1`;

/** Marks for an edit the posts of these alerts, and the digests that carry them: in one chat, or in all. */
export async function revise(db: Db, which: Expression<SqlBool>, timing: Timing, chatId?: number): Promise<void> {
  const direct = await db.updateTable("alerts").set({ revision: nextRevision }).where(which).returning("id").execute();
  for (const batch of inBatches(direct.map((row) => row.id))) {
    const ids = sql.join(batch);
    const digests = sql`select digest_id from deliveries where alert_id in (${ids}) and digest_id is not null`;
    await sql`update alerts set revision = revision + 1 where id in (${digests})`.execute(db);
    const here = chatId === undefined ? sql`` : sql`and chat_id = ${chatId}`;
    const theirs = sql<SqlBool>`(alert_id in (${ids}) or alert_id in (${digests})) ${here}`;
    const toEdit = await db
      .updateTable("deliveries")
      .set({ state: "pending", due_at: timing.now + (timing.held ? HOLD_MS : 0), held: Number(timing.held === true) })
      .where(theirs)
      .where((row) =>
        row.or([
          row.and([row("state", "=", "done"), row("post", "is not", null)]),
          // One that was set aside while its alert was in doubt.
          row.and([row("state", "=", "pending"), row("due_at", "=", NEVER)]),
        ]),
      )
      .returning("id")
      .execute();
    await wakeChats(db, toEdit);
  }
}

/** Keeps the cards of these proposals up to date. */
export async function reviseCards(db: Db, dao: string, keys: string[], timing: Timing): Promise<void> {
  for (const batch of inBatches(keys)) {
    const cards = sql<SqlBool>`proposal_key in (${sql.join(batch)}) and feed = ${dao}
      and kind in (${sql.join(CARD_KINDS)}) and state = 'standing' and silent = 0`;
    await revise(db, cards, timing);
  }
}

/** The due time of a delivery whose alert is in doubt. */
const NEVER = Number.MAX_SAFE_INTEGER;

/**
 * Holds back the alerts that a reorg may have undone: those about blocks past `to`, or about the proposals that are
 * `gone`. They wait until the replay shows what became of them.
 */
export async function doubtAlerts(db: Db, feed: string, to: number, gone: string[]): Promise<void> {
  const doubt = db
    .updateTable("alerts")
    .set({ state: "doubted", revision: nextRevision })
    .where((row) => row.and({ feed, state: "standing" }));
  await doubt.where("anchor", "=", "block").where("block", ">", to).execute();
  // Not by block, since an earlier reorg may have moved the proposal to another.
  for (const keys of inBatches(gone))
    await doubt.where("anchor", "in", ["proposal", "result"]).where("proposal_key", "in", keys).execute();
  await doubt.where("anchor", "=", "result").where(followsDoubtedResult).execute();
  const doubted = db.selectFrom("alerts").select("id").where(unsettled(feed)).where("state", "=", "doubted");
  await db.deleteFrom("fan_outs").where("alert_id", "in", doubted).execute();
  // The replay addresses them anew, and so in the new order. It cannot bring back a card or a personal reminder.
  await db
    .deleteFrom("deliveries")
    .where("alert_id", "in", doubted.where("kind", "not in", ["card", "vote-reminder"]))
    .where(untried)
    .execute();
  await db
    .updateTable("deliveries")
    .set({ due_at: NEVER, held: 0 })
    .where("alert_id", "in", doubted)
    .where("state", "=", "pending")
    .where(sql<SqlBool>`not (${untried})`)
    .execute();
}

const followsDoubtedResult = sql<SqlBool>`exists (
  select 1 from alerts as result where result.proposal_key = alerts.proposal_key and result.feed = alerts.feed
    and result.kind in ('result', 'queued') and result.state = 'doubted' and result.block <= alerts.block)`;

const untried = sql<SqlBool>`state = 'pending' and post is null and unanswered = 0`;

// Written out, so that the partial index applies.
const unsettled = (feed: string): Expression<SqlBool> => sql`feed = ${feed} and state <> 'standing'`;

/**
 * Ends a replay or a catch-up at the head. Alerts that the replay did not bring back are undone, and those that were
 * held go out.
 */
export async function settleAlerts(db: Db, feed: string, now: number): Promise<void> {
  const returned = sql<SqlBool>`anchor = 'proposal' and exists (
    select 1 from proposals where proposals.key = alerts.proposal_key and dao = ${feed})`;
  const open = db.updateTable("alerts").where(unsettled(feed)).returning("id");
  const restored = await open.set({ state: "standing" }).where(returned).execute();
  const undone = await open.set({ state: "undone" }).where("state", "=", "doubted").execute();
  for (const batch of inBatches([...restored, ...undone].map((row) => row.id))) {
    await revise(db, sql`id in (${sql.join(batch)})`, { now });
  }

  const released = await db
    .updateTable("deliveries")
    .set({ due_at: now, held: 0 })
    .where(sql<SqlBool>`held = 1`)
    .where(sql<SqlBool>`(select coalesce(feed, ${feed}) from alerts where alerts.id = alert_id) = ${feed}`)
    .returning("id")
    .execute();
  await wakeChats(db, released);
}

export async function knownAlertKeys(db: Db, keys: string[]): Promise<Set<string>> {
  const known = new Set<string>();
  for (const batch of inBatches(keys)) {
    for (const row of await db.selectFrom("alerts").select("key").where("key", "in", batch).execute())
      known.add(row.key);
  }
  return known;
}
