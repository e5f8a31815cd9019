import { ConfigError, TemporaryError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import { isPostgresUrl, openStore } from "../storage/open.ts";
import { type Store, StoreError } from "../storage/store.ts";
import { applyConfiguredChats } from "../storage/subscriptions.ts";
import { keepDatabasePassword } from "./log.ts";

/** A database's location without its password. */
export function describeDatabase(location: string): string {
  if (!isPostgresUrl(location)) return location;
  return URL.canParse(location) ? `postgres://${new URL(location).host}${new URL(location).pathname}` : "(PostgreSQL)";
}

export async function openDatabase(location: string, origin: string): Promise<Store> {
  keepDatabasePassword(location);
  try {
    return await openStore(location);
  } catch (error) {
    if (!(error instanceof StoreError)) throw error;
    const advice = error.lasting && !error.message.includes("Upgrade") ? " Check its location and who may use it." : "";
    const message = `${origin}: database ${describeDatabase(location)} cannot be opened: ${error.message}.${advice}`;
    throw error.lasting ? new ConfigError(message) : new TemporaryError(message);
  }
}

/** Subscribes the config's `chats`. It runs before any sync, so that they get the alerts that a read command finds. */
export async function subscribeConfiguredChats(store: Store, config: Config, exactly: boolean): Promise<void> {
  for (const [id, dao] of Object.entries(config.daos)) {
    if (exactly || dao.chats.length > 0) await applyConfiguredChats(store, id, dao.chats, exactly);
  }
}
