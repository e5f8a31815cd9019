import { existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { describeDatabase, openDatabase } from "../app/database.ts";
import { databaseProblem } from "../config/check.ts";
import { TemporaryError, UsageError } from "../config/errors.ts";
import { plural } from "../governance/format.ts";
import { copyStore } from "../storage/copy.ts";
import { isPostgresUrl } from "../storage/open.ts";
import { type Store, StoreError } from "../storage/store.ts";

function checkLocation(what: string, location: string): void {
  const problem =
    location.trim() === "" || location === ":memory:" ? "must name a database" : databaseProblem(location);
  if (problem) throw new UsageError(`${what} ${problem}.`);
  // A folder that is missing may be a disk that is not mounted.
  if (!isPostgresUrl(location) && !existsSync(dirname(location))) {
    throw new UsageError(`There is no folder ${dirname(location)}.`);
  }
}

async function withSource(location: string, origin: string, work: (source: Store) => Promise<string>): Promise<string> {
  checkLocation("The source", location);
  if (!isPostgresUrl(location) && !existsSync(location)) throw new UsageError(`There is no database at ${location}.`);
  const source = await openDatabase(location, origin);
  return work(source).finally(() => source.close());
}

async function copyInto(source: Store, location: string): Promise<string> {
  const target = await openDatabase(location, "The target");
  try {
    return plural(await copyStore(source, target), "row");
  } catch (error) {
    if (!(error instanceof StoreError)) throw error;
    throw new UsageError(`${describeDatabase(location)}: ${error.message}. Name an empty database.`);
  } finally {
    await target.close();
  }
}

/** Copies the database to a new home. The bot must be stopped, or what it wrote after the copy would be lost. */
export function copyDatabase(from: string, to: string, origin: string): Promise<string> {
  checkLocation("The target", to);
  return withSource(from, origin, async (source) => {
    if (source.dialect === "sqlite" && !(await source.tryLock("start"))) {
      throw new TemporaryError(
        `govcrier is running on ${from}. Stop it first, or alerts sent meanwhile would be sent again.`,
      );
    }
    return `Copied ${await copyInto(source, to)} to ${describeDatabase(to)}. Now set \`database\` in the config to it.`;
  });
}

/** Writes a backup as a SQLite file. The file gets its name only when complete, so a failed backup leaves none. */
export function backUpDatabase(from: string, file: string, origin: string): Promise<string> {
  if (isPostgresUrl(file))
    throw new UsageError("A backup is a file. To fill a PostgreSQL database, use `govcrier db copy`.");
  checkLocation("The backup", file);
  if (existsSync(file)) throw new UsageError(`${file} exists already. Name a new file.`);
  return withSource(from, origin, async (source) => {
    const partial = `${file}.partial-${process.pid}`;
    try {
      const rows = await copyInto(source, partial);
      await rename(partial, file);
      return `Backed up ${rows} to ${file}.`;
    } finally {
      await rm(partial, { force: true });
    }
  });
}
