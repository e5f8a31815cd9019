import type { Alert } from "../governance/alerts.ts";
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
