import type { Kysely } from "kysely";
import type { Schema } from "./schema.ts";

export type Db = Kysely<Schema>;

export interface Lock {
  /** Aborts if the lock is lost with its connection. */
  lost: AbortSignal;
  release(): Promise<void>;
}

export interface Store {
  dialect: "sqlite" | "postgres";
  /** For reading. Never use it inside `write`: SQLite has one connection, and it would wait for ever. */
  db: Db;
  /**
   * One transaction, with no other writer in any process. `shared` ones may run beside each other on PostgreSQL,
   * and must lock the rows that they change.
   */
  write<T>(work: (db: Db) => Promise<T>, mode?: "shared"): Promise<T>;
  /** Reads one moment of the database, and holds up no writer in another process. */
  snapshot<T>(work: (db: Db) => Promise<T>): Promise<T>;
  /** A lock across processes that dies with its holder; undefined if another has it. */
  tryLock(name: string): Promise<Lock | undefined>;
  close(): Promise<void>;
}

/** The database cannot be used. The message never holds its password. */
export class StoreError extends Error {
  override name = "StoreError";
  /** Trying again will not help. */
  readonly lasting: boolean;

  constructor(message: string, lasting: boolean) {
    super(message);
    this.lasting = lasting;
  }
}

/** Splits values so that no statement passes the databases' limits on parameters. */
export function* inBatches<T>(values: readonly T[], size = 500): Generator<T[]> {
  for (let start = 0; start < values.length; start += size) yield values.slice(start, start + size);
}
