// Looks up the alerts behind a post, and the posts of a proposal.
import { sql } from "kysely";
import type { Alert } from "../governance/alerts.ts";
import { type ChatRef, findChat } from "./chats.ts";
import { fromDocument } from "./document.ts";
import type { Db } from "./store.ts";

/** An alert, as needed to word its post. */
export interface StoredAlert {
  alert: Alert;
  kind: string;
  feed: string | null;
  number: number | null;
  undone: boolean;
}

/** The alert itself, or those that a digest carries, in order. */
export async function alertsOfPost(db: Db, alertId: number, isDigest: boolean): Promise<StoredAlert[]> {
  const alerts = db.selectFrom("alerts").select(["document", "kind", "feed", "number", "alerts.state"]);
  const rows = await (isDigest
    ? alerts.innerJoin("deliveries", "alert_id", "alerts.id").where("digest_id", "=", alertId).orderBy("deliveries.id")
    : alerts.where("id", "=", alertId)
  ).execute();
  return rows.map(({ document, state, ...row }) => ({
    ...row,
    alert: fromDocument(document),
    undone: state === "undone",
  }));
}

/** The post that announced a proposal in each of these chats, by `${chatId} ${topic}`. */
export async function firstPosts(db: Db, dao: string, key: string, chatIds: number[]): Promise<Map<string, string>> {
  const first = await db
    .selectFrom("alerts")
    .select("id")
    .where((row) => row.and({ proposal_key: key, feed: dao, kind: "proposed" }))
    .executeTakeFirst();
  if (!first) return new Map();
  const rows = await db
    .selectFrom("deliveries")
    .select(["chat_id", "topic", "post"])
    .where("alert_id", "=", first.id)
    .where("chat_id", "in", chatIds)
    .execute();
  return new Map(rows.flatMap((row) => (row.post ? [[`${row.chat_id} ${row.topic}`, row.post] as const] : [])));
}

/** The proposal that one of the bot's posts is about, by the id of the message or of its thread. */
export async function proposalOfPost(
  db: Db,
  chat: ChatRef,
  id: string,
): Promise<{ dao: string; key: string; number: number | null } | undefined> {
  const chatId = await findChat(db, chat);
  if (chatId === undefined || !/^[\w-]+$/.test(id)) return undefined;
  // The cross join makes SQLite start from the alerts, which are far fewer than the deliveries.
  const { rows } = await sql<{ dao: string; key: string; number: number | null }>`
    select feed as dao, proposal_key as key, number from alerts cross join deliveries
    where proposal_key is not null and silent = 0 and alert_id = alerts.id and chat_id = ${chatId}
      and post like ${`%:"${id}"%`}
    order by alerts.id desc limit 1`.execute(db);
  return rows[0];
}
