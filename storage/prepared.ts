// Queries that are built once and run often. Building one takes Kysely longer than SQLite takes to run it.
import { type CompiledQuery, type RawBuilder, SqliteAdapter, sql } from "kysely";
import type { Db, Store } from "./store.ts";

/** What a query is built from. An argument is named where its value will go. */
export interface QueryParts<Args> {
  db: Db;
  dialect: Store["dialect"];
  arg<Name extends keyof Args>(name: Name): RawBuilder<Args[Name]>;
  /** An array of integers, to stand after `in`. */
  ids(name: keyof Args): RawBuilder<number>;
  /** An array of strings, to stand after `in`. */
  texts(name: keyof Args): RawBuilder<string>;
  /** An array of arrays as a table `v`, whose columns are each given as "name type". */
  rows(name: keyof Args, columns: string[]): RawBuilder<unknown>;
}

class Placeholder<Args> {
  readonly valueIn: (args: Args) => unknown;

  constructor(valueIn: (args: Args) => unknown) {
    this.valueIn = valueIn;
  }
}

function partsFor<Args>(db: Db, dialect: Store["dialect"]): QueryParts<Args> {
  // An array is one parameter, so the statement is the same whatever its length.
  const value = (name: keyof Args) => new Placeholder<Args>((args) => args[name]);
  const json = (name: keyof Args) => new Placeholder<Args>((args) => JSON.stringify(args[name]));
  // PostgreSQL picks an index only if it can see that the list is short, which JSON would hide.
  const list = <T>(name: keyof Args, type: string): RawBuilder<T> =>
    dialect === "sqlite"
      ? sql`(select value from json_each(${json(name)}))`
      : sql`(select unnest(${value(name)}::${sql.raw(type)}[]))`;
  return {
    db,
    dialect,
    arg: (name) => sql`${value(name)}`,
    ids: (name) => list(name, "bigint"),
    texts: (name) => list(name, "text"),
    rows(name, columns) {
      const fields = columns.map((column, index) => {
        const [field, type] = column.split(" ");
        return `cast(value ->> ${index} as ${type}) as ${field}`;
      });
      const elements =
        dialect === "sqlite" ? sql`json_each(${json(name)})` : sql`json_array_elements(${json(name)}::json)`;
      return sql`(select ${sql.raw(fields.join(", "))} from ${elements}) as v`;
    },
  };
}

/**
 * Builds a query at its first use in each dialect. Its text must not depend on anything else.
 *
 * @example
 * const chatsById = prepared(({ db, ids }: QueryParts<{ wanted: number[] }>) =>
 *   db.selectFrom("chats").select("chat").where("id", "in", ids("wanted")),
 * );
 * const rows = await chatsById(store.db, { wanted: [1, 2] });
 */
export function prepared<Args, Row>(
  build: (parts: QueryParts<Args>) => { compile(db: Db): CompiledQuery<Row> },
): (db: Db, args: Args) => Promise<Row[]> {
  const built: Partial<Record<Store["dialect"], CompiledQuery<Row>>> = {};
  return async (db, args) => {
    const dialect = db.getExecutor().adapter instanceof SqliteAdapter ? "sqlite" : "postgres";
    built[dialect] ??= build(partsFor(db, dialect)).compile(db);
    const { sql: text, query, queryId, parameters: template } = built[dialect];
    const parameters = template.map((one) => (one instanceof Placeholder ? one.valueIn(args) : one));
    return (await db.executeQuery<Row>({ sql: text, query, queryId, parameters })).rows;
  };
}
