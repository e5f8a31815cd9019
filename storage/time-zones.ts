import { type ChatRef, ensureChat, findChat } from "./chats.ts";
import type { Store } from "./store.ts";

/** The zone in which a chat's admins type times: UTC unless they chose another. A group keeps it when it migrates. */
export async function timeZoneOf({ db }: Store, chat: ChatRef): Promise<string> {
  const id = await findChat(db, chat);
  if (id === undefined) return "UTC";
  const rows = await db
    .selectFrom("chats")
    .select(["id", "time_zone"])
    .where((row) => row.or([row("id", "=", id), row("moved_to", "=", id)]))
    .where("time_zone", "is not", null)
    .execute();
  return (rows.find((row) => row.id === id) ?? rows[0])?.time_zone ?? "UTC";
}

export function saveTimeZone(store: Store, chat: ChatRef, zone: string): Promise<void> {
  return store.write(async (db) => {
    const id = await ensureChat(db, chat);
    await db.updateTable("chats").set({ time_zone: zone }).where("id", "=", id).execute();
  });
}
