// The outbox: a dispatcher claims each chat's next delivery here, and records what became of it.
import { type RawBuilder, sql } from "kysely";
import { moveChat, nextDue, type RecentRequests, recentOf, retireChat } from "./chats.ts";
import { prepared, type QueryParts } from "./prepared.ts";
import type { Schema } from "./schema.ts";
import type { Db, Store } from "./store.ts";

export interface Delivery {
  id: number;
  chatId: number;
  topic: string;
  dueAt: number;
  unanswered: number;
  mention: string | null;
  startThread: number;
  /** Present for an edit. */
  post: string | null;
  shown: string | null;
  alertId: number;
  key: string;
  kind: string;
  state: Schema["alerts"]["state"];
  late: number;
  revision: number;
  person: string | null;
  /** When its alert was made. */
  createdAt: number;
}

/** Whether it is certain that the chat has not got the delivery. */
export function isUntried({ post, unanswered }: Delivery): boolean {
  return post === null && unanswered === 0;
}

/** One request to make. The chat is this dispatcher's alone until the job is settled or its lease runs out. */
export interface Job {
  chat: string;
  isSupergroup: boolean;
  status: "active" | "paused";
  failures: number;
  recent: RecentRequests;
  delivery: Delivery;
}

/** What to do with a chat's due deliveries: the first of `take` alone, or several as a digest; or nothing yet. */
export type Plan = { take: [Delivery, ...Delivery[]] } | { waitUntil: number };

export interface Claim {
  platform: string;
  limit: number;
  now: number;
  leaseUntil: number;
  plan(chat: string, recent: RecentRequests, due: Delivery[]): Plan;
}

const isPending = sql<boolean>`deliveries.state = 'pending'`;

const selectDueChats = prepared(({ db, dialect, arg }: QueryParts<Claim>) =>
  db
    .selectFrom("chats")
    .select(["id", "chat", "status", "failures", "recent", "replies", "supergroup"])
    .where("platform", "=", arg("platform"))
    .where("due_at", "<=", arg("now"))
    .where("busy_until", "<=", arg("now"))
    .orderBy("due_at")
    .limit(arg("limit"))
    .$if(dialect === "postgres", (query) => query.forUpdate().skipLocked()),
);

const selectDueDeliveries = prepared(({ db, arg, ids }: QueryParts<{ chatIds: number[]; now: number }>) =>
  db
    .selectFrom("deliveries")
    .innerJoin("alerts", "alerts.id", "alert_id")
    .select(["deliveries.id", "chat_id as chatId", "topic", "due_at as dueAt", "unanswered", "mention", "post"])
    .select(["shown", "start_thread as startThread", "alert_id as alertId", "key", "kind", "alerts.state", "late"])
    .select(["revision", "person", "created_at as createdAt"])
    .where("chat_id", "in", ids("chatIds"))
    .where(isPending)
    .where("due_at", "<=", arg("now")),
);

async function dueDeliveries(db: Db, chatIds: number[], now: number): Promise<Map<number, Delivery[]>> {
  const rows = await selectDueDeliveries(db, { chatIds, now });
  const byChat = new Map<number, Delivery[]>(chatIds.map((id) => [id, []]));
  for (const row of rows.sort((a, b) => a.id - b.id)) byChat.get(row.chatId)?.push(row);
  return byChat;
}

/**
 * Deletes what a reorg undid before it could be posted. Should the news come back, the chat is then addressed anew,
 * which a row left behind would prevent.
 */
async function dropUndone(db: Db, due: Map<number, Delivery[]>): Promise<void> {
  for (const [chatId, deliveries] of due) {
    const untried = deliveries.filter(isUntried);
    for (const { alertId } of untried.filter(({ kind }) => kind === "digest")) {
      await sql`delete from deliveries where digest_id = ${alertId}
        and (select state from alerts where alerts.id = alert_id) = 'undone'`.execute(db);
    }
    const undone = untried.filter(({ state }) => state === "undone").map(({ id }) => id);
    if (undone.length === 0) continue;
    await db.deleteFrom("deliveries").where("id", "in", undone).execute();
    due.set(
      chatId,
      deliveries.filter(({ id }) => !undone.includes(id)),
    );
  }
}

/** Replaces several deliveries with one digest. It takes over the first member's row, and with it that member's place in the queue. */
async function mergeIntoDigest(db: Db, members: [Delivery, ...Delivery[]], now: number): Promise<Delivery> {
  const [first, ...rest] = members;
  const alert = { key: `digest ${first.id}`, kind: "digest", state: "standing", late: 0, revision: 0 } as const;
  const { id: alertId } = await db
    .insertInto("alerts")
    .values({ ...alert, anchor: "none", block: 0, silent: 0, document: "null", created_at: now })
    .returning("id")
    .executeTakeFirstOrThrow();
  const mention = members.find((member) => member.mention)?.mention ?? null;
  await db
    .updateTable("deliveries")
    .set({ alert_id: alertId, mention, start_thread: 0, shown: null })
    .where("id", "=", first.id)
    .execute();
  const others = rest.map((member) => member.id);
  await db.deleteFrom("deliveries").where("id", "in", others).execute();
  const row = { chat_id: first.chatId, topic: first.topic, due_at: now, held: 0, unanswered: 0, start_thread: 0 };
  await db
    .insertInto("deliveries")
    .values(members.map((member) => ({ ...row, alert_id: member.alertId, state: "digested", digest_id: alertId })))
    .execute();
  return { ...first, ...alert, alertId, mention, startThread: 0, shown: null };
}

/** `waitUntil`, or sooner if one of the chat's other deliveries falls due before that. */
function earliest(waitUntil: number, now: number): RawBuilder<number> {
  return sql`coalesce((select min(due_at) from deliveries
    where chat_id = chats.id and ${isPending} and due_at > ${now} and due_at < ${waitUntil}), ${waitUntil})`;
}

/** Takes the next request of each of the chats that have waited longest. `more` says that others may be due. */
export function claimJobs(store: Store, claim: Claim): Promise<{ jobs: Job[]; more: boolean }> {
  const { limit, now } = claim;
  return store.write(async (db) => {
    const chats = await selectDueChats(db, claim);
    if (chats.length === 0) return { jobs: [], more: false };

    const chatIds = chats.map(({ id }) => id);
    const due = await dueDeliveries(db, chatIds, now);
    await dropUndone(db, due);
    const jobs: Job[] = [];
    for (const row of chats) {
      const { id, chat, failures } = row;
      const recent = recentOf(row);
      const deliveries = due.get(id) ?? [];
      const plan = deliveries.length > 0 ? claim.plan(chat, recent, deliveries) : undefined;
      if (plan && "take" in plan) {
        const delivery = plan.take.length > 1 ? await mergeIntoDigest(db, plan.take, now) : plan.take[0];
        const status = row.status === "paused" ? "paused" : "active";
        jobs.push({ chat, isSupergroup: row.supergroup === 1, status, failures, recent, delivery });
      } else {
        await db
          .updateTable("chats")
          .set({ due_at: plan ? earliest(plan.waitUntil, now) : nextDue })
          .where("id", "=", id)
          .execute();
      }
    }
    await lease(db, jobs, claim.leaseUntil);
    if (jobs.length > 0) await markUnderWay(db, { deliveryIds: jobs.map(({ delivery }) => delivery.id) });
    return { jobs, more: chats.length === limit };
  }, "shared");
}

/** Marks deliveries as tried before their requests are made, so that after a crash it is known that the post may exist. */
const markUnderWay = prepared(
  ({ ids }: QueryParts<{ deliveryIds: number[] }>) => sql`
    update deliveries set unanswered = case when post is null then unanswered + 1 else 0 end,
      shown = case when post is null then shown end
    where id in ${ids("deliveryIds")}`,
);

const markBusy = prepared(
  ({ arg, ids }: QueryParts<{ chatIds: number[]; until: number }>) =>
    sql`update chats set busy_until = ${arg("until")} where id in ${ids("chatIds")}`,
);

async function lease(db: Db, jobs: Job[], until: number): Promise<void> {
  if (jobs.length > 0) await markBusy(db, { chatIds: jobs.map(({ delivery }) => delivery.chatId), until });
}

export function renewLeases(store: Store, jobs: () => Job[], until: number): Promise<void> {
  return store.write((db) => lease(db, jobs(), until));
}

/** What became of a job. */
export interface Settlement {
  job: Job;
  delivery: Pick<Delivery, "post" | "shown" | "unanswered" | "dueAt"> & { state: "pending" | "done" | "failed" };
  chat: {
    status: "active" | "paused" | "gone";
    busyUntil: number;
    failures: number;
    recent: RecentRequests;
    movedTo?: string;
    isSupergroup?: boolean;
  };
}

const SETTLED_DELIVERY = [
  "id bigint",
  "chat bigint",
  "revision bigint",
  "state text",
  "post text",
  "shown text",
  "unanswered integer",
  "due bigint",
];
const SETTLED_CHAT = [
  "id bigint",
  "status text",
  "busy bigint",
  "failures integer",
  "recent text",
  "supergroup integer",
];

/** A post whose alert changed while it was on its way needs an edit at once. */
const settleDeliveries = prepared(
  ({ rows }: QueryParts<{ deliveries: unknown[][] }>) => sql`
    update deliveries set post = v.post, shown = v.shown, unanswered = v.unanswered, held = 0,
      due_at = case when v.due > due_at then v.due else due_at end,
      state = case when v.post is not null and v.revision <> (select revision from alerts where id = alert_id)
        then 'pending' else v.state end
    from ${rows("deliveries", SETTLED_DELIVERY)} where deliveries.id = v.id and chat_id = v.chat`,
);

const settleChats = prepared(
  ({ rows }: QueryParts<{ chats: unknown[][] }>) => sql`
    update chats set status = v.status, busy_until = v.busy, failures = v.failures, recent = v.recent,
      supergroup = coalesce(v.supergroup, chats.supergroup),
      due_at = (select case when min(due_at) < v.busy then v.busy else min(due_at) end
        from deliveries where chat_id = chats.id and ${isPending})
    from ${rows("chats", SETTLED_CHAT)} where chats.id = v.id and chats.status in ('active', 'paused')`,
);

export function settleJobs(store: Store, platform: string, settlements: Settlement[]): Promise<void> {
  return store.write(async (db) => {
    const deliveries = settlements.map(({ job, delivery: { state, post, shown, unanswered, dueAt } }) => {
      const { id, chatId, revision } = job.delivery;
      return [id, chatId, revision, state, post, shown, unanswered, dueAt];
    });
    await settleDeliveries(db, { deliveries });
    const chats = settlements.map(({ job, chat: { status, busyUntil, failures, recent, isSupergroup } }) => {
      const { replies: _keptApart, ...requests } = recent;
      return [job.delivery.chatId, status, busyUntil, failures, JSON.stringify(requests), isSupergroup ? 1 : null];
    });
    await settleChats(db, { chats });
    for (const { job, chat } of settlements) {
      if (chat.movedTo) await moveChat(db, { platform, chat: job.chat }, chat.movedTo);
      if (chat.status === "gone") await retireChat(db, job.delivery.chatId);
    }
  });
}

/** When the platform next has a chat to serve; undefined if it has none. */
export async function nextJobAt(store: Store, platform: string): Promise<number | undefined> {
  const { at } = await store.db
    .selectFrom("chats")
    .select(sql<number | null>`min(case when busy_until > due_at then busy_until else due_at end)`.as("at"))
    .where("platform", "=", platform)
    .where("due_at", "is not", null)
    .executeTakeFirstOrThrow();
  return at ?? undefined;
}

/** Whether the platform has a chat that is due, and no longer busy, by these times. */
export async function hasJobBefore(
  store: Store,
  platform: string,
  by: { due: number; free: number },
): Promise<boolean> {
  const chat = await store.db
    .selectFrom("chats")
    .select("id")
    .where("platform", "=", platform)
    .where("due_at", "<=", by.due)
    .where("busy_until", "<=", by.free)
    .limit(1)
    .executeTakeFirst();
  return chat !== undefined;
}

/**
 * Books `ms` of the platform's time, not before `from`, and returns when that starts. It books nothing if it gets the
 * database only after `giveUpAt`.
 */
export function reserveTime(
  store: Store,
  platform: string,
  from: number,
  ms: number,
  giveUpAt = Infinity,
): Promise<number> {
  return store.write(async (db) => {
    if (Date.now() > giveUpAt) return from;
    const { next_at } = await db
      .insertInto("pacing")
      .values({ platform, next_at: from + ms })
      .onConflict((conflict) =>
        conflict.column("platform").doUpdateSet({
          next_at: sql`case when pacing.next_at > ${from} then pacing.next_at else ${from} end + ${ms}`,
        }),
      )
      .returning("next_at")
      .executeTakeFirstOrThrow();
    return next_at - ms;
  }, "shared");
}

/** Posts still to be sent, by platform. */
export function countWaiting(store: Store): Promise<{ platform: string; waiting: number }[]> {
  return store.db
    .selectFrom("deliveries")
    .innerJoin("chats", "chats.id", "chat_id")
    .select(["platform", sql<number>`count(*)`.as("waiting")])
    .where(isPending)
    .where("post", "is", null)
    .groupBy("platform")
    .execute();
}
