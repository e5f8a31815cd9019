import { mkdirSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import Database from "better-sqlite3";
import {
  CompiledQuery,
  type DatabaseConnection,
  Kysely,
  type SqliteDatabase,
  SqliteDialect,
  SqliteDriver,
} from "kysely";
import type { Schema } from "./schema.ts";
import type { Lock, Store } from "./store.ts";

const CACHED_STATEMENTS = 300;
const [QUIET_MS, CHECKPOINT_EVERY_MS] = [50, 1000];

/** A plain `begin` fails at once, rather than wait, when another process writes between its read and its write. */
class ImmediateDriver extends SqliteDriver {
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw("begin immediate"));
  }

  /** On a full disk SQLite has rolled back already, and complaining of that would hide the cause. */
  override async rollbackTransaction(connection: DatabaseConnection): Promise<void> {
    await super.rollbackTransaction(connection).catch(() => {});
  }
}

function withStatementCache(file: Database.Database): SqliteDatabase {
  const statements = new Map<string, Database.Statement>();
  return {
    close: () => file.close(),
    prepare(text) {
      const statement = statements.get(text) ?? file.prepare(text);
      if (statements.size >= CACHED_STATEMENTS) statements.clear();
      statements.set(text, statement);
      return statement;
    },
  };
}

/** An exclusive transaction on a file of its own: the system releases it however the process ends. */
function lockFile(path: string): Lock | undefined {
  const file = new Database(path, { timeout: 0 });
  try {
    file.pragma("journal_mode = memory");
    file.exec("begin exclusive");
  } catch (error) {
    file.close();
    if (error instanceof Database.SqliteError && error.code === "SQLITE_BUSY") return undefined;
    throw error;
  }
  return { lost: new AbortController().signal, release: async () => void file.close() };
}

/**
 * Moving the log into the database waits for the disk. SQLite would do that inside some unlucky commit, ahead of an
 * alert; this does it in the first lull after a write.
 */
function checkpointsInLulls(file: Database.Database): () => void {
  let timer: NodeJS.Timeout | undefined;
  let doneAt = 0;
  function checkpoint(): void {
    doneAt = Date.now();
    try {
      if (file.open && !file.inTransaction) file.pragma("wal_checkpoint(passive)");
    } catch {
      // The log keeps everything, and a disk that is full fails the next write, which is reported.
    }
  }
  return () => {
    clearTimeout(timer);
    if (!file.memory && Date.now() - doneAt >= CHECKPOINT_EVERY_MS) timer = setTimeout(checkpoint, QUIET_MS).unref();
  };
}

export function openSqlite(path: string): Store {
  if (path !== ":memory:") mkdirSync(dirname(path), { recursive: true });
  const file = new Database(path, { timeout: 10_000 });
  const config = { database: withStatementCache(file) };
  const dialect = new SqliteDialect(config);
  dialect.createDriver = () => new ImmediateDriver(config);
  const db = new Kysely<Schema>({ dialect });
  const afterWrite = checkpointsInLulls(file);
  const held = new Map<string, Lock>();

  return {
    dialect: "sqlite",
    db,
    write: (work) => db.transaction().execute(work).finally(afterWrite),
    snapshot: (work) =>
      db.connection().execute(async (connection) => {
        file.exec("begin");
        return work(connection).finally(() => file.exec("rollback"));
      }),
    async tryLock(name) {
      if (held.has(name)) return undefined;
      const lock = file.memory
        ? { lost: new AbortController().signal, release: async () => {} }
        : lockFile(`${realpathSync(path)}.${name}.lock`);
      if (!lock) return undefined;
      held.set(name, lock);
      return {
        lost: lock.lost,
        async release() {
          held.delete(name);
          await lock.release();
        },
      };
    },
    async close() {
      await db.destroy();
      for (const lock of held.values()) await lock.release();
    },
  };
}
