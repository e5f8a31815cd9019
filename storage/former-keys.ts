// Keeps a proposal's key while history reads it again. A key depends on whether the proposal was first read from its
// event or from the contract, so the second reading may give another, which its posts, links and flags would not know.
import type { Proposal } from "../governance/model.ts";
import type { Schema } from "./schema.ts";
import type { Db } from "./store.ts";

export type FormerKey = Schema["former_keys"];

/** A proposal whose creation was never seen is left out, since nothing could prove it to be the same later. */
export async function rememberKey(db: Db, dao: string, { id, key, partial, created }: Proposal): Promise<void> {
  if (partial) return;
  const row = { key, block: created.block, transaction_hash: created.transaction };
  await db
    .insertInto("former_keys")
    .values({ dao, id, ...row })
    .onConflict((conflict) => conflict.columns(["dao", "id"]).doUpdateSet(row))
    .execute();
}

export function formerKeys(db: Db, dao: string): Promise<FormerKey[]> {
  return db.selectFrom("former_keys").selectAll().where("dao", "=", dao).execute();
}

export async function forgetFormerKey(db: Db, { dao, id }: FormerKey): Promise<void> {
  await db.deleteFrom("former_keys").where("dao", "=", dao).where("id", "=", id).execute();
}
