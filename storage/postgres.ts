import { Kysely, PostgresDialect, sql } from "kysely";
import pg from "pg";
import type { Schema } from "./schema.ts";
import type { Lock, Store } from "./store.ts";

const PING_MS = 2000;
/** How long the server waits for a silent replica before it frees that replica's locks. */
const SILENCE_MS = 7000;

// Our bigint columns hold block numbers and times, all far below 2^53.
const types: pg.CustomTypesConfig = {
  getTypeParser: (oid, format) => (oid === pg.types.builtins.INT8 ? Number : pg.types.getTypeParser(oid, format)),
};

/** A session-level advisory lock, on a connection of its own. */
async function advisoryLock(config: pg.ClientConfig, name: string): Promise<Lock | undefined> {
  const client = new pg.Client({ ...config, query_timeout: SILENCE_MS - PING_MS });
  const lost = new AbortController();
  client.on("error", () => lost.abort());
  await client.connect();
  let granted = false;
  try {
    await client.query(`set idle_session_timeout = ${SILENCE_MS}`);
    const { rows } = await client.query<{ granted: boolean }>(
      "select pg_try_advisory_lock(hashtextextended('govcrier ' || current_schema() || ' ' || $1, 0)) as granted",
      [name],
    );
    granted = rows[0]?.granted === true;
  } finally {
    if (!granted) await client.end();
  }
  if (!granted) return undefined;
  const ping = setInterval(() => client.query("select 1").catch(() => lost.abort()), PING_MS);
  return {
    lost: lost.signal,
    async release() {
      clearInterval(ping);
      await client.end();
    },
  };
}

export function openPostgres(url: string): Store {
  const config = { connectionString: url, types, connectionTimeoutMillis: 10_000, keepAlive: true };
  const pool = new pg.Pool({ ...config, max: 6, idle_in_transaction_session_timeout: SILENCE_MS });
  // Ignore connection errors, which would otherwise end the process. The query that was using it fails by itself.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));
  const db = new Kysely<Schema>({ dialect: new PostgresDialect({ pool }) });

  return {
    dialect: "postgres",
    db,
    // Run one write transaction at a time, as SQLite does, so that queries need no locking and cannot deadlock.
    write: (work, mode) =>
      db.transaction().execute(async (transaction) => {
        const lock = sql.raw(mode === "shared" ? "pg_advisory_xact_lock_shared" : "pg_advisory_xact_lock");
        await sql`select ${lock}(hashtextextended('govcrier ' || current_schema(), 0))`.execute(transaction);
        return work(transaction);
      }),
    snapshot: (work) => db.transaction().setIsolationLevel("repeatable read").execute(work),
    tryLock: (name) => advisoryLock(config, name),
    close: () => db.destroy(),
  };
}
