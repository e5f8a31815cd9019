import { sql } from "kysely";
import { migrate, missingMigrations } from "./migrations/migrate.ts";
import { type Store, StoreError } from "./store.ts";

export function isPostgresUrl(location: string): boolean {
  return /^postgres(ql)?:\/\//.test(location);
}

/** Errors that name a wrong path, file, password or database, rather than a passing fault. */
const LASTING =
  /^(SQLITE_(CANTOPEN|NOTADB|CORRUPT|READONLY)|E(ACCES|EXIST|NOTDIR|ROFS)|ERR_INVALID_URL|28|3D000|42501)/;

/** Opens a SQLite file or a PostgreSQL URL, and brings its schema up to date. */
export async function openStore(location: string): Promise<Store> {
  let store: Store | undefined;
  try {
    store = isPostgresUrl(location)
      ? (await import("./postgres.ts")).openPostgres(location)
      : (await import("./sqlite.ts")).openSqlite(location);
    const missing = await missingMigrations(store.db, store.dialect);
    if (store.dialect === "sqlite") {
      await sql`pragma journal_mode = wal`.execute(store.db);
      // A power cut can undo the last commits, but a cursor and its alerts go together, so none is lost.
      await sql`pragma synchronous = normal`.execute(store.db);
      // What /unlink deletes is overwritten, not left in free pages.
      await sql`pragma secure_delete = on`.execute(store.db);
    }
    if (missing.length > 0) await migrate(store);
    return store;
  } catch (error) {
    await store?.close();
    if (error instanceof StoreError || !(error instanceof Error)) throw error;
    const code = "code" in error ? String(error.code) : "";
    throw new StoreError(error.message || code, LASTING.test(code));
  }
}
