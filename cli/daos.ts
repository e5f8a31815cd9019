// `govcrier daos`, and `--dao` for a DAO that was added from a chat. These need no node, and may run beside the bot.
import { existsSync } from "node:fs";
import { daoNamed, narrowTo } from "../app/daos.ts";
import { openDatabase } from "../app/database.ts";
import { configuredRecords, withAddedDaos } from "../app/registry.ts";
import { UsageError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import { plural } from "../governance/format.ts";
import { removeDao } from "../notifier/registry.ts";
import { addedDaoStates, countSubscribers, readDaos } from "../storage/daos.ts";
import { isPostgresUrl } from "../storage/open.ts";
import type { Store } from "../storage/store.ts";

async function withStore<T>(config: Config, work: (store: Store) => Promise<T>): Promise<T> {
  const store = await openDatabase(config.database, config.path);
  return work(store).finally(() => store.close());
}

/** The config with the DAOs that a read command or `doctor` is about. The database is asked if the config has none. */
export async function chooseDaos(config: Config, name: string | undefined): Promise<Config> {
  const isInConfig = name === undefined ? Object.keys(config.daos).length > 0 : daoNamed(config, name) !== undefined;
  const hasDatabase = isPostgresUrl(config.database) || existsSync(config.database);
  if (isInConfig || !hasDatabase) return narrowTo(config, name);
  return narrowTo(await withStore(config, (store) => withAddedDaos(config, store, name)), name);
}

function inColumns(rows: string[][]): string {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

export function listDaos(config: Config, json: boolean): Promise<string> {
  return withStore(config, async ({ db }) => {
    const states = new Map((await addedDaoStates(db)).map((state) => [state.id, state]));
    const added = (await readDaos(db, [...states.keys()])).filter(({ id }) => !Object.hasOwn(config.daos, id));
    const all = [...configuredRecords(config).map((dao) => ({ ...dao, origin: "config" })), ...added];
    const chats = await countSubscribers(
      db,
      all.map(({ id }) => id),
    );
    const daos = all.map(({ id, network, address, origin, settings: { name, governor } }) => {
      const followed = origin === "config" || states.get(id)?.followed === true;
      return { key: id, name, network, governor, address, addedBy: origin, chats: chats.get(id) ?? 0, followed };
    });
    if (json) return JSON.stringify(daos, null, 2);
    if (daos.length === 0) return "There is no DAO yet. Add one with /subscribe in a chat, or in the config.";
    const rows = daos.map((dao) => [
      dao.key,
      dao.name,
      dao.network,
      dao.addedBy,
      dao.followed ? `${dao.chats}` : "paused",
      dao.address,
    ]);
    return inColumns([["KEY", "NAME", "NETWORK", "ADDED BY", "CHATS", "ADDRESS"], ...rows]);
  });
}

export async function removeAddedDao(config: Config, typed: string): Promise<string> {
  const [configured] = daoNamed(config, typed) ?? [];
  const key = typed.toLowerCase();
  const chats =
    configured?.toLowerCase() === key ? undefined : await withStore(config, (store) => removeDao(store, key));
  if (chats !== undefined) return `Removed ${key}.${chats > 0 ? ` The bot will tell ${plural(chats, "chat")}.` : ""}`;
  if (configured) throw new UsageError(`Delete [daos.${configured}] from ${config.path}, and restart the bot.`);
  throw new UsageError(`There is no DAO with the key "${typed}". govcrier daos lists them.`);
}
