import { sql } from "kysely";
import type { Schema } from "./schema.ts";
import { type Db, type Store, StoreError } from "./store.ts";

const PAGE = 500;

/** Each table's primary key. The type makes a new table fail to compile until it is listed. */
const KEYS: { [Table in Exclude<keyof Schema, "migrations">]: (keyof Schema[Table] & string)[] } = {
  daos: ["id"],
  operators: ["person"],
  operator_codes: ["digest"],
  feeds: ["id"],
  blocks: ["network", "number"],
  proposals: ["dao", "id"],
  proposal_numbers: ["dao", "id"],
  former_keys: ["dao", "id"],
  proposal_undo: ["dao", "to_block", "id"],
  histories: ["dao"],
  pending_facts: ["dao", "proposal_id", "block"],
  votes: ["dao", "proposal_id", "voter", "block", "nth"],
  vote_totals: ["dao", "proposal_id"],
  delegations: ["dao", "block", "position"],
  delegates: ["dao", "address"],
  delegation_spans: ["dao"],
  problems: ["subject", "topic"],
  alerts: ["id"],
  fan_outs: ["alert_id"],
  chats: ["id"],
  deliveries: ["id"],
  subscriptions: ["chat_id", "topic", "dao"],
  annotations: ["proposal_key", "dao", "chat_id"],
  links: ["person", "network", "address", "relation"],
  reminded: ["person"],
  proposal_reminders: ["person", "dao", "proposal_key"],
  drafts: ["id"],
  watches: ["id"],
  watch_children: ["watch_id", "address"],
  pacing: ["platform"],
};

const NUMBERED = ["alerts", "chats", "deliveries", "watches"];

type Row = Record<string, unknown>;

async function copyTable(from: Db, to: Db, table: string, keys: string[]): Promise<number> {
  const [name, key] = [sql.table(table), sql.join(keys.map((column) => sql.ref(column)))];
  if ((await sql`select 1 from ${name} limit 1`.execute(to)).rows.length > 0) {
    throw new StoreError("it already holds govcrier's data, and nothing was copied", true);
  }
  let copied = 0;
  for (let last: Row | undefined; ; ) {
    const after = last ? sql`where (${key}) > (${sql.join(keys.map((column) => last?.[column]))})` : sql``;
    const { rows } = await sql<Row>`select * from ${name} ${after} order by ${key} limit ${PAGE}`.execute(from);
    last = rows.at(-1);
    if (!last) return copied;
    const columns = sql.join(Object.keys(last).map((column) => sql.ref(column)));
    const values = sql.join(rows.map((row) => sql`(${sql.join(Object.values(row))})`));
    await sql`insert into ${name} (${columns}) values ${values}`.execute(to);
    copied += rows.length;
  }
}

/**
 * Copies a table's id counter. An id must never be given twice, even if its row is gone, since alerts' keys hold ids.
 */
async function copyCounter(source: Store, from: Db, target: Store, to: Db, table: string): Promise<void> {
  const sequence = sql`pg_get_serial_sequence(${table}, 'id')`;
  const read =
    source.dialect === "sqlite"
      ? sql<{ seq: number | null }>`select seq from sqlite_sequence where name = ${table}`
      : sql<{ seq: number | null }>`select pg_sequence_last_value(${sequence}::regclass) as seq`;
  const seq = (await read.execute(from)).rows[0]?.seq;
  if (!seq) return;
  if (target.dialect === "postgres") await sql`select setval(${sequence}, ${seq})`.execute(to);
  else {
    await sql`delete from sqlite_sequence where name = ${table}`.execute(to);
    await sql`insert into sqlite_sequence (name, seq) values (${table}, cast(${seq} as integer))`.execute(to);
  }
}

/** Copies one moment of `source`, which may be in use, into an empty `target`: whole or not at all. Returns the rows. */
export function copyStore(source: Store, target: Store): Promise<number> {
  return source.snapshot((from) =>
    target.write(async (to) => {
      let rows = 0;
      for (const [table, keys] of Object.entries(KEYS)) rows += await copyTable(from, to, table, keys);
      for (const table of NUMBERED) await copyCounter(source, from, target, to, table);
      return rows;
    }),
  );
}
