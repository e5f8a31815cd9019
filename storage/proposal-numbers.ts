// Gives short numbers to proposals whose ids are hashes. A number never changes, since people and links use it.
import { sql } from "kysely";
import type { Db } from "./store.ts";

/**
 * Where a number is needed before the DAO's past has been counted, the past is numbered down from here and new
 * proposals up from the next. The numbers then keep the order of creation, however much history turns up.
 */
const UNCOUNTED_PAST = 1000;

/** The lowest and the highest number given so far, if there are any. */
export async function numberRange(db: Db, dao: string): Promise<{ lowest: number; highest: number } | undefined> {
  const { lowest, highest } = await db
    .selectFrom("proposal_numbers")
    .select([sql<number | null>`min(number)`.as("lowest"), sql<number | null>`max(number)`.as("highest")])
    .where("dao", "=", dao)
    .executeTakeFirstOrThrow();
  return lowest === null || highest === null ? undefined : { lowest, highest };
}

async function nextNumber(db: Db, dao: string, place: "newest" | "oldest"): Promise<number> {
  const range = await numberRange(db, dao);
  if (range) return place === "oldest" && range.lowest > 1 ? range.lowest - 1 : range.highest + 1;
  if (place === "oldest") return UNCOUNTED_PAST;
  const history = await db.selectFrom("histories").select("state").where("dao", "=", dao).executeTakeFirst();
  return history && history.state !== "complete" ? UNCOUNTED_PAST + 1 : 1;
}

function knownNumber(db: Db, dao: string, id: string): Promise<{ number: number } | undefined> {
  return db
    .selectFrom("proposal_numbers")
    .select("number")
    .where((row) => row.and({ dao, id }))
    .executeTakeFirst();
}

/** A proposal's number. One that has none is placed after all the others, or before them. */
export async function numberOf(db: Db, dao: string, id: string, place: "newest" | "oldest"): Promise<number> {
  const known = await knownNumber(db, dao, id);
  if (known) return known.number;
  const number = await nextNumber(db, dao, place);
  await db.insertInto("proposal_numbers").values({ dao, id, number }).execute();
  return number;
}

/** Numbers a past that has been counted whole from 1, unless other numbers are in use. `ids` are oldest first. */
export async function numberFromOne(db: Db, dao: string, ids: string[]): Promise<void> {
  const range = await numberRange(db, dao);
  if (range && range.lowest > 1) return;
  let number = range?.highest ?? 0;
  for (const id of ids) {
    if (!(await knownNumber(db, dao, id)))
      await db.insertInto("proposal_numbers").values({ dao, id, number: ++number }).execute();
  }
}
