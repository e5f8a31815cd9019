import type { Db } from "../store.ts";

/** One step of the schema. `migrate.ts` lists them in order. */
export interface Migration {
  name: string;
  /** `serial` is the dialect's type for a generated primary key. */
  statements(serial: string): string[];
  /** Fills new columns from the rows that are there, after the statements. */
  fill?(db: Db): Promise<void>;
}
