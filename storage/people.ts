import { type ChatRef, ensureChat, reviveChat } from "./chats.ts";
import type { Schema } from "./schema.ts";
import { type Db, inBatches, type Store } from "./store.ts";

// A person is `platform:userId`.

export type Link = Omit<Schema["links"], "person">;

/** Links an address to a person. False if it was linked already. */
export function addLink(store: Store, person: string, link: Link): Promise<boolean> {
  return store.write(async (db) => {
    const { numInsertedOrUpdatedRows } = await db
      .insertInto("links")
      .values({ ...link, person })
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirst();
    return numInsertedOrUpdatedRows === 1n;
  });
}

export function removeLink(store: Store, person: string, link: Link): Promise<boolean> {
  return store.write(async (db) => {
    const { numDeletedRows } = await db
      .deleteFrom("links")
      .where((row) => row.and({ ...link, person }))
      .executeTakeFirst();
    return numDeletedRows > 0n;
  });
}

export function linksOf(store: Store, person: string): Promise<Link[]> {
  return store.db
    .selectFrom("links")
    .select(["network", "address", "relation"])
    .where("person", "=", person)
    .orderBy("address")
    .execute();
}

/** Turns private reminders on, to that chat, or off. */
export function setReminders(store: Store, person: string, chat: ChatRef | undefined): Promise<void> {
  return store.write(async (db) => {
    await db.deleteFrom("reminded").where("person", "=", person).execute();
    if (!chat) return void (await db.deleteFrom("proposal_reminders").where("person", "=", person).execute());
    const chatId = await ensureChat(db, chat);
    await reviveChat(db, chatId);
    await db.insertInto("reminded").values({ person, chat_id: chatId }).execute();
  });
}

export async function wantsReminders(db: Db, person: string): Promise<boolean> {
  return (await db.selectFrom("reminded").select("person").where("person", "=", person).execute()).length > 0;
}

/** Erases their links, their reminders, and every private alert, sent or not. */
export function forgetPerson(store: Store, person: string): Promise<void> {
  return store.write(async (db) => {
    const theirs = db.selectFrom("alerts").select("id").where("person", "=", person);
    await db.deleteFrom("deliveries").where("alert_id", "in", theirs).execute();
    await db.deleteFrom("alerts").where("person", "=", person).execute();
    await db.deleteFrom("links").where("person", "=", person).execute();
    await db.deleteFrom("proposal_reminders").where("person", "=", person).execute();
    const chat = await db.deleteFrom("reminded").where("person", "=", person).returning("chat_id").executeTakeFirst();
    if (!chat) return;
    // Their private chat's id names them too, so it goes unless something else of theirs needs it.
    let unused = db.deleteFrom("chats").where("id", "=", chat.chat_id);
    for (const table of ["subscriptions", "deliveries", "watches", "annotations"] as const) {
      unused = unused.where("id", "not in", db.selectFrom(table).select("chat_id").where("chat_id", "=", chat.chat_id));
    }
    await unused.execute();
  });
}

export interface Recipient {
  person: string;
  chatId: number;
  address: string;
}

/** The links of everyone who wants reminders: all of them, or those to some addresses. */
export async function recipients(
  db: Db,
  network: string,
  relation: Link["relation"],
  addresses?: string[],
): Promise<Recipient[]> {
  const query = db
    .selectFrom("links")
    .innerJoin("reminded", "reminded.person", "links.person")
    .select(["links.person", "chat_id as chatId", "address"])
    .where((row) => row.and({ network, relation }))
    .orderBy("address");
  if (!addresses) return query.execute();
  const found: Recipient[][] = [];
  for (const batch of inBatches(addresses)) found.push(await query.where("address", "in", batch).execute());
  return found.flat();
}
