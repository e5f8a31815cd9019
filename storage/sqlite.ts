import { mkdirSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import Database from "better-sqlite3";
import {
  type DatabaseConnection,
  Kysely,
  type SqliteDatabase,
  SqliteDialect,
  type SqliteDialectConfig,
  SqliteDriver,
} from "kysely";
import { LRUCache } from "lru-cache";
import { currentPriority } from "../chain/rpc/priority.ts";
import { pause } from "../chain/waiting.ts";
import type { Schema } from "./schema.ts";
import type { Db, Lock, Store } from "./store.ts";

const MAX_STATEMENTS = 300;
/** How long a write waits for another program to release the file, and how often it tries meanwhile. */
const [MAX_LOCK_WAIT_MS, LOCK_RETRY_MS] = [10_000, 20];
const [QUIET_MS, CHECKPOINT_EVERY_MS] = [50, 1000];

function isBusy(error: unknown): boolean {
  return error instanceof Database.SqliteError && error.code.startsWith("SQLITE_BUSY");
}

/**
 * Takes the write lock at the start of a transaction, and fails at once if another program has it. SQLite's own wait
 * would stop the whole process, so `write` does the waiting. Readers never wait for a writer in WAL mode.
 */
class ImmediateDriver extends SqliteDriver {
  readonly #file: Database.Database;

  constructor(file: Database.Database, config: SqliteDialectConfig) {
    super(config);
    this.#file = file;
  }

  /** SQLite answers without yielding, so a run of background queries would otherwise hold up alerts and commands. */
  override async acquireConnection(): Promise<DatabaseConnection> {
    if (currentPriority() === "history") await new Promise(setImmediate);
    return super.acquireConnection();
  }

  override async beginTransaction(): Promise<void> {
    this.#file.exec("pragma busy_timeout = 0");
    try {
      this.#file.exec("begin immediate");
    } finally {
      this.#file.exec(`pragma busy_timeout = ${MAX_LOCK_WAIT_MS}`);
    }
  }

  /** On a full disk SQLite has rolled back already, and complaining of that would hide the cause. */
  override async rollbackTransaction(connection: DatabaseConnection): Promise<void> {
    await super.rollbackTransaction(connection).catch(() => {});
  }
}

function withStatementCache(file: Database.Database): SqliteDatabase {
  const statements = new LRUCache<string, Database.Statement>({
    max: MAX_STATEMENTS,
    memoMethod: (text) => file.prepare(text),
  });
  return { close: () => file.close(), prepare: (text) => statements.memo(text) };
}

/** An exclusive transaction on a file of its own: the system releases it however the process ends. */
function lockFile(path: string): Lock | undefined {
  const file = new Database(path, { timeout: 0 });
  try {
    file.pragma("journal_mode = memory");
    file.exec("begin exclusive");
  } catch (error) {
    file.close();
    if (isBusy(error)) return undefined;
    throw error;
  }
  return { lost: new AbortController().signal, release: async () => void file.close() };
}

/**
 * Checkpoints the write-ahead log in the first quiet moment after a write. A checkpoint waits for the disk, and SQLite
 * would otherwise run it inside a commit, ahead of an alert.
 */
function checkpointWhenIdle(file: Database.Database): () => void {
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
  const file = new Database(path, { timeout: MAX_LOCK_WAIT_MS });
  const config = { database: withStatementCache(file) };
  const dialect = new SqliteDialect(config);
  dialect.createDriver = () => new ImmediateDriver(file, config);
  const db = new Kysely<Schema>({ dialect });
  const afterWrite = checkpointWhenIdle(file);
  const held = new Map<string, Lock>();

  /** Waits for the lock outside the connection, so that reads go on meanwhile. */
  async function write<T>(work: (db: Db) => Promise<T>): Promise<T> {
    for (const giveUpAt = Date.now() + MAX_LOCK_WAIT_MS; ; await pause(LOCK_RETRY_MS)) {
      let began = false;
      try {
        return await db.transaction().execute((transaction) => {
          began = true;
          return work(transaction);
        });
      } catch (error) {
        if (began || !isBusy(error) || Date.now() >= giveUpAt) throw error;
      } finally {
        if (began) afterWrite();
      }
    }
  }

  return {
    dialect: "sqlite",
    db,
    write,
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
