import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { ContractError, NodeError } from "../chain/errors.ts";
import type { EvmNodes } from "../chain/evm/no-node.ts";
import type { EvmChain } from "../chain/evm/types.ts";
import { createIpfs } from "../chain/ipfs.ts";
import { UsageError } from "../config/errors.ts";
import type { Config } from "../config/load.ts";
import { type DaoConfig, GOVERNORS } from "../config/schema.ts";
import type { Dao } from "../governance/governor.ts";
import { InputError } from "../governance/model.ts";
import type { Problems } from "../governance/problems.ts";
import { type FollowedDao, MismatchError } from "../notifier/follow/cursors.ts";
import type { NetworkAdapter } from "./networks/adapter.ts";
import { createAdapter } from "./networks/create.ts";
import type { HubAdapter } from "./networks/snapshot.ts";

const MAX_DETECTION_WAIT_MS = 3000;

export interface Chains {
  adapters: NetworkAdapter[];
  /** The DAOs on a chain. */
  daos: FollowedDao[];
  /** The networks of kind "snapshot", and the DAOs on them. */
  hubs: HubAdapter[];
  spaces: Dao[];
  /** Both kinds of DAO, in the config's order. */
  all: Dao[];
}

/** The key and the settings of the config's DAO with this key or name. */
export function daoNamed(config: Config, name: string): [string, DaoConfig] | undefined {
  return Object.entries(config.daos).find(([id, dao]) =>
    [id, dao.name].some((known) => known?.toLowerCase() === name.toLowerCase()),
  );
}

/** The config with only the DAO that `--dao` names. */
export function narrowTo(config: Config, name: string | undefined): Config {
  if (name === undefined) return config;
  const found = daoNamed(config, name);
  if (!found)
    throw new UsageError(
      `There is no DAO "${name}" in ${config.path}. It has: ${Object.keys(config.daos).join(", ") || "none"}.`,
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
  if (!["auto", found.family].includes(dao.governor) && !adapter.readsBoth?.(dao.governor, found.family)) {
    throw new MismatchError(`daos.${id}.governor must be "${found.family}" or "auto": the contract is ${found.label}.`);
  }
  return found.label;
}

function described(
  { id: network, chain }: NetworkAdapter | HubAdapter,
  id: string,
  dao: DaoConfig,
): Omit<Dao, "governor"> {
  return {
    id,
    name: dao.name ?? id,
    network,
    address: dao.address,
    chain,
    labels: dao.labels,
    ownChats: dao.own_chats.map(({ platform, chat }) => `${platform}:${chat}`),
    voteUrl: dao.vote_url,
  };
}

function polled(hub: HubAdapter, id: string, dao: DaoConfig): Dao {
  return { ...described(hub, id, dao), governor: hub.governor(dao) };
}

function followed(adapter: NetworkAdapter, id: string, dao: DaoConfig): FollowedDao {
  return {
    ...described(adapter, id, dao),
    governor: adapter.governor(dao),
    kind: dao.governor,
    check: () => checkContract(adapter, id, dao),
    firstBlock: async () => dao.from_block ?? (await adapter.deploymentOf(dao.address)) ?? 0,
    deploymentOf: (address) => adapter.deploymentOf(address),
  };
}

/** A DAO that joins those of the config. Undefined if its network is not among them, or is now of another kind. */
export function buildDao({ adapters, hubs, spaces }: Chains, id: string, dao: DaoConfig): Dao | undefined {
  const hub = hubs.find((one) => one.id === dao.network);
  if (dao.governor === "snapshot") return hub && polled(hub, id, dao);
  const adapter = adapters.find((one) => one.id === dao.network);
  const isReadable = adapter && GOVERNORS[adapter.chain.kind].some((family) => family === dao.governor);
  return isReadable ? { ...followed(adapter, id, dao), marksBinding: spaces.length > 0 } : undefined;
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

/** Asks each EVM network for its chain id. One whose node is down is passed over. */
function evmNodesAmong(adapters: NetworkAdapter[]): EvmNodes {
  return (chainId) => {
    const matches = adapters.map(async ({ chain }) => {
      if (chain.kind === "evm" && Number(await chain.chainId()) === chainId) return chain as EvmChain;
      throw new NodeError("It is another chain");
    });
    return Promise.any(matches).catch(() => undefined);
  };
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
  const { log, signal, problems } = options;
  const adapters: NetworkAdapter[] = [];
  const hubs: HubAdapter[] = [];
  const shared = {
    secrets: config.secrets,
    signal,
    problems,
    ipfs: createIpfs({ gateways: config.ipfs, log, signal }),
    evmNodes: evmNodesAmong(adapters),
  };
  const daosOn = (network: string): [string, DaoConfig][] =>
    Object.entries(config.daos).filter(([, dao]) => dao.network === network);
  for (const [id, network] of Object.entries(config.networks)) {
    const own = {
      ...shared,
      id,
      network,
      daos: daosOn(id).map(([, dao]) => dao),
      log: log.child({ network: id }),
      onRequest: (method: string): void => options.onRequest?.(id, method),
    };
    if (network.kind === "snapshot") hubs.push((await import("./networks/snapshot.ts")).createHubAdapter(own));
    else adapters.push(await createAdapter(own));
  }
  const spaces = hubs.flatMap((hub) => daosOn(hub.id).map(([id, dao]) => polled(hub, id, dao)));
  const daos = adapters.flatMap((adapter) => daosOn(adapter.id).map(([id, dao]) => followed(adapter, id, dao)));
  if (spaces.length > 0) for (const dao of daos) dao.marksBinding = true;
  await detectKinds(daos);
  const order = Object.keys(config.daos);
  const all = [...daos, ...spaces].sort((a, b) => order.indexOf(a.id) - order.indexOf(b.id));
  return { adapters, daos, hubs, spaces, all };
}
