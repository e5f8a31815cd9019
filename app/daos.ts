import type { Logger } from "pino";
import { ContractError, NodeError } from "../chain/errors.ts";
import { UsageError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import type { DaoConfig } from "../config/schema.ts";
import type { Problems } from "../governance/problems.ts";
import { type FollowedDao, MismatchError } from "../notifier/follow/cursors.ts";
import type { NetworkAdapter } from "./networks/adapter.ts";
import { createAdapter } from "./networks/create.ts";

export interface Chains {
  adapters: NetworkAdapter[];
  daos: FollowedDao[];
}

/** The config with only the DAO that `--dao` names. */
export function narrowTo(config: Config, name: string | undefined): Config {
  if (name === undefined) return config;
  const matches = ([id, dao]: [string, DaoConfig]): boolean =>
    [id, dao.name].some((known) => known?.toLowerCase() === name.toLowerCase());
  const found = Object.entries(config.daos).find(matches);
  if (!found)
    throw new UsageError(
      `There is no DAO "${name}" in ${config.path}. It has: ${Object.keys(config.daos).join(", ")}.`,
    );
  return { ...config, daos: Object.fromEntries([found]) };
}

/** Whether the contract is of the configured kind. It throws only at a sure mistake: a fork may look like no other. */
export async function checkContract(
  adapter: NetworkAdapter,
  id: string,
  dao: DaoConfig,
): Promise<"recognized" | "unrecognized"> {
  const looksLike = await adapter.detect(dao.address).catch(async (error: unknown) => {
    if (!(error instanceof ContractError)) throw error;
    const { number } = await adapter.chain.head();
    if (number < (dao.from_block ?? 0))
      throw new NodeError(`The node is at block ${number}, before daos.${id}.from_block`);
    throw new MismatchError(
      `daos.${id}.address has no contract on network "${adapter.id}". Check the address and the rpc URL.`,
    );
  });
  if (looksLike.includes(dao.governor)) return "recognized";
  // One governor's "no" is another's "yes", so this must never run.
  if (looksLike[0])
    throw new MismatchError(`daos.${id}.governor must be "${looksLike[0]}": that is what the contract is.`);
  return "unrecognized";
}

function followed(adapter: NetworkAdapter, id: string, dao: DaoConfig, log: Logger): FollowedDao {
  return {
    id,
    name: dao.name ?? id,
    network: adapter.id,
    address: dao.address,
    chain: adapter.chain,
    governor: adapter.governor(dao),
    labels: dao.labels,
    ownChats: dao.own_chats.map(({ platform, chat }) => `${platform}:${chat}`),
    kind: dao.governor,
    async firstBlock() {
      if ((await checkContract(adapter, id, dao)) === "unrecognized") {
        log.warn({ dao: id }, `The contract does not look like "${dao.governor}"; following it anyway`);
      }
      return dao.from_block ?? (await adapter.deploymentOf(dao.address)) ?? 0;
    },
  };
}

/** Builds the networks and their DAOs. It makes no node call. */
export async function connectChains(
  config: Config,
  options: {
    log: Logger;
    signal?: AbortSignal;
    problems?: Problems;
    onRequest?(network: string, method: string): void;
  },
): Promise<Chains> {
  const adapters = new Map<string, NetworkAdapter>();
  for (const [id, network] of Object.entries(config.networks)) {
    const daos = Object.values(config.daos).filter((dao) => dao.network === id);
    const onRequest = (method: string): void => options.onRequest?.(id, method);
    const log = options.log.child({ network: id });
    adapters.set(
      id,
      await createAdapter({
        id,
        network,
        daos,
        secrets: config.secrets,
        log,
        signal: options.signal,
        problems: options.problems,
        onRequest,
      }),
    );
  }
  const daos = Object.entries(config.daos).map(([id, dao]) =>
    followed(adapters.get(dao.network) as NetworkAdapter, id, dao, options.log),
  );
  return { adapters: [...adapters.values()], daos };
}
