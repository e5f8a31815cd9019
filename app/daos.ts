import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { ContractError, NodeError } from "../chain/errors.ts";
import { UsageError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import type { DaoConfig } from "../config/schema.ts";
import { InputError } from "../governance/model.ts";
import type { Problems } from "../governance/problems.ts";
import { type FollowedDao, MismatchError } from "../notifier/follow/cursors.ts";
import type { NetworkAdapter } from "./networks/adapter.ts";
import { createAdapter } from "./networks/create.ts";

const MAX_DETECTION_WAIT_MS = 3000;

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

/** Says what the contract is, as in "a Konoha governor". Throws `MismatchError` if it cannot be followed as configured. */
export async function checkContract(adapter: NetworkAdapter, id: string, dao: DaoConfig): Promise<string> {
  const found = await adapter.detect(dao.address).catch(async (error: unknown) => {
    if (!(error instanceof ContractError)) throw error;
    const { number } = await adapter.chain.head();
    if (number < (dao.from_block ?? 0))
      throw new NodeError(`The node is at block ${number}, before daos.${id}.from_block`);
    throw new MismatchError(
      `daos.${id}.address has no contract on network "${adapter.id}". Check the address and the rpc URL.`,
    );
  });
  if (!found.supported) throw new MismatchError(`daos.${id} cannot be followed. ${found.reason}`);
  // Governors number their choices differently, so the wrong reader would build reversed votes.
  if (!adapter.alwaysDetects && String(dao.governor) !== "auto" && dao.governor !== found.family) {
    throw new MismatchError(`daos.${id}.governor must be "${found.family}" or "auto": the contract is ${found.label}.`);
  }
  return found.label;
}

function followed(adapter: NetworkAdapter, id: string, dao: DaoConfig): FollowedDao {
  return {
    id,
    name: dao.name ?? id,
    network: adapter.id,
    address: dao.address,
    chain: adapter.chain,
    governor: adapter.governor(dao),
    labels: dao.labels,
    ownChats: dao.own_chats.map(({ platform, chat }) => `${platform}:${chat}`),
    voteUrl: dao.vote_url,
    kind: dao.governor,
    check: () => checkContract(adapter, id, dao),
    firstBlock: async () => dao.from_block ?? (await adapter.deploymentOf(dao.address)) ?? 0,
  };
}

/** Stops a DAO that the config gets wrong from building calls: the wrong reader could build reversed votes. */
export function disableDao(dao: FollowedDao): void {
  const refuse = (): never => {
    throw new InputError(`${dao.name} is switched off, because the bot's config does not match its contract.`);
  };
  const { choices, sequentialIds } = dao.governor;
  const readers = { filters: refuse, decode: refuse, read: refuse, isFinal: refuse };
  const services = { votingPower: refuse, preview: refuse, decodeCall: refuse, voteCall: refuse };
  dao.governor = { choices, sequentialIds, ...readers, ...services, nextStep: () => undefined };
}

/** Gives `governor = "auto"` a moment to find its kind, so that the first posts and pages can offer votes. */
async function detectKinds(daos: FollowedDao[]): Promise<void> {
  const detections = daos.filter(({ kind }) => kind === "auto").map(({ governor }) => governor.filters());
  // A failure comes back, and is reported, when the DAO is first followed.
  await Promise.race([Promise.allSettled(detections), sleep(MAX_DETECTION_WAIT_MS, undefined, { ref: false })]);
}

/** Builds the networks and their DAOs. It needs no answer from a node. */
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
    followed(adapters.get(dao.network) as NetworkAdapter, id, dao),
  );
  await detectKinds(daos);
  return { adapters: [...adapters.values()], daos };
}
