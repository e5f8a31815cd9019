// Joins the DAOs of the config with those that chats have added.
import type { Logger } from "pino";
import { ConfigError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import type { DaoConfig } from "../config/schema.ts";
import type { Problems } from "../governance/problems.ts";
import { createRegistry, type Registry } from "../notifier/registry.ts";
import { addedDaoStates, type DaoRecord, readDaos, saveConfiguredDaos } from "../storage/daos.ts";
import type { Store } from "../storage/store.ts";
import { shortNameOf } from "./dao-finder.ts";
import { buildDao, type Chains } from "./daos.ts";

/** A stored DAO as the config would give it. */
function asConfigured({ network, address, settings }: DaoRecord): DaoConfig {
  const { name, fromBlock: from_block, treasury } = settings;
  const governor = settings.governor as DaoConfig["governor"];
  return { name, network, address, governor, from_block, treasury, chats: [], own_chats: [], tokens: [], labels: {} };
}

export function configuredRecords({ daos }: Config): DaoRecord[] {
  return Object.entries(daos).map(([id, { network, address, name = id, governor, from_block, treasury }]) => ({
    id,
    network,
    address,
    settings: { name, governor, fromBlock: from_block, treasury },
  }));
}

/** Writes the config's DAOs to the table, and loads the others from it. */
export async function openRegistry(
  config: Config,
  chains: Chains,
  options: { store: Store; log: Logger; problems: Problems },
): Promise<Registry> {
  const clash = await saveConfiguredDaos(options.store, configuredRecords(config));
  if (clash) {
    throw new ConfigError(
      `${config.path}: daos.${clash.id} needs another key. This one belongs to ${clash.settings.name} at ${clash.address}, which was added from a chat.`,
    );
  }
  const registry = createRegistry({
    ...options,
    configured: chains.all,
    build(stored) {
      const dao = buildDao(chains, stored.id, asConfigured(stored));
      return dao && Object.assign(dao, { shortName: shortNameOf(dao.name) });
    },
  });
  await registry.refresh();
  return registry;
}

/**
 * The config with the added DAOs that a read command is about: the one that is named, or else those that are followed.
 * Callers ask only where the config has no answer, so that no chat can change what the operator's scripts read.
 */
export async function withAddedDaos(config: Config, store: Store, name: string | undefined): Promise<Config> {
  const states = (await addedDaoStates(store.db)).filter(({ followed }) => followed || name !== undefined);
  const stored = await readDaos(
    store.db,
    states.map(({ id }) => id),
  );
  const added = stored.filter(({ network }) => Object.hasOwn(config.networks, network));
  return {
    ...config,
    daos: { ...config.daos, ...Object.fromEntries(added.map((dao) => [dao.id, asConfigured(dao)])) },
  };
}
