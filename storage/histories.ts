// How far back each DAO's past has been read.
import type { Selectable } from "kysely";
import type { Schema } from "./schema.ts";
import { type Db, inBatches } from "./store.ts";

export type History = Selectable<Schema["histories"]>;

/** The history started again while it was being read, as after a reorg. Nothing was written. */
export class HistoryRestarted extends Error {
  override name = "HistoryRestarted";
}

export function readHistory(db: Db, dao: string): Promise<History | undefined> {
  return db.selectFrom("histories").selectAll().where("dao", "=", dao).executeTakeFirst();
}

export async function readHistories(db: Db, daos: string[]): Promise<History[]> {
  const rows: History[] = [];
  for (const batch of inBatches(daos))
    rows.push(...(await db.selectFrom("histories").selectAll().where("dao", "in", batch).execute()));
  return rows;
}

/**
 * Schedules the blocks from `first` to `last` to be read, newest first, with whatever was still unread. A `first` of
 * null is the contract's deployment. Proposals that are stored already stay as they are.
 */
export async function startHistory(db: Db, dao: string, first: number | null, last: number): Promise<void> {
  const before = await readHistory(db, dao);
  const unread = before && before.state !== "complete" ? before.first_block : first;
  const row = {
    first_block: first === null || unread === null ? null : Math.min(first, unread),
    last_block: last,
    reached: last + 1,
    reached_timestamp: null,
    state: "reading" as const,
    version: before ? before.version + 1 : 0,
  };
  await db
    .insertInto("histories")
    .values({ dao, ...row })
    .onConflict((conflict) => conflict.column("dao").doUpdateSet(row))
    .execute();
}

/** Records progress. Throws `HistoryRestarted` unless the stored history is still the one that was read. */
export async function updateHistory(db: Db, history: History, changes: Partial<History>): Promise<void> {
  const { dao, version, reached } = history;
  const { numUpdatedRows } = await db
    .updateTable("histories")
    .set(changes)
    .where((row) => row.and({ dao, version, reached }))
    .executeTakeFirst();
  if (numUpdatedRows === 0n) throw new HistoryRestarted();
}

/** Throws `HistoryRestarted` if the history has started again since it was read. */
export async function confirmHistory(db: Db, { dao, version }: History): Promise<void> {
  if ((await readHistory(db, dao))?.version !== version) throw new HistoryRestarted();
}
