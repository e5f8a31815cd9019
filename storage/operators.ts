// The people who run the bot, and the one-time codes by which they make themselves known to it.
import { createHash, randomBytes } from "node:crypto";
import { type ChatRef, ensureChat, reviveChat } from "./chats.ts";
import type { Db, Store } from "./store.ts";

export const OPERATOR_CODE_HOURS = 24;
/** A code has only characters that Telegram allows in a link's payload. */
export const OPERATOR_CODE = /^op[0-9a-f]{32}$/;

function digestOf(code: string): string {
  return createHash("sha256").update(code.toLowerCase()).digest("hex");
}

export async function createOperatorCode(store: Store): Promise<string> {
  const code = `op${randomBytes(16).toString("hex")}`;
  const row = { digest: digestOf(code), expires_at: Date.now() + OPERATOR_CODE_HOURS * 3_600_000 };
  await store.write(async (db) => {
    await db.deleteFrom("operator_codes").where("expires_at", "<=", Date.now()).execute();
    await db.insertInto("operator_codes").values(row).execute();
  });
  return code;
}

/** Makes a person an operator if the code is good. All codes are then void, since earlier starts' may be in a log. */
export function redeemOperatorCode(store: Store, code: string, person: string, chat: ChatRef): Promise<boolean> {
  return store.write(async (db) => {
    const good = db
      .selectFrom("operator_codes")
      .where("digest", "=", digestOf(code))
      .where("expires_at", ">", Date.now());
    if (!(await good.select("digest").executeTakeFirst())) return false;
    await db.deleteFrom("operator_codes").execute();
    const row = { chat_id: await ensureChat(db, chat), added_at: Date.now() };
    await reviveChat(db, row.chat_id);
    await db
      .insertInto("operators")
      .values({ person, ...row })
      .onConflict((conflict) => conflict.column("person").doUpdateSet(row))
      .execute();
    return true;
  });
}

/** The operators, each as `platform:userId`. */
export async function listOperators(db: Db): Promise<string[]> {
  const rows = await db.selectFrom("operators").select("person").orderBy("added_at").execute();
  return rows.map(({ person }) => person);
}

export function operatorsChats(db: Db): Promise<ChatRef[]> {
  return db.selectFrom("operators").innerJoin("chats", "chats.id", "chat_id").select(["platform", "chat"]).execute();
}

/** Forgets every operator, and voids every code. */
export function forgetOperators(store: Store): Promise<void> {
  return store.write(async (db) => {
    await db.deleteFrom("operators").execute();
    await db.deleteFrom("operator_codes").execute();
  });
}
