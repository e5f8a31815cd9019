// Finds the DAO that a chat has named on the config's own networks. Nothing that a chat types becomes a URL to fetch.
import { ContractError, NodeError } from "../chain/errors.ts";
import { lookupsOf } from "../chain/lookups.ts";
import { within } from "../chain/waiting.ts";
import {
  CATALOGUE,
  type CatalogueEntry,
  CHAINS,
  chainWithId,
  entriesAt,
  entriesNamed,
  isSameChain,
  type KnownChain,
} from "../config/catalogue.ts";
import { canonicalAddress } from "../config/check.ts";
import { type DaoTarget, parseDaoTarget } from "../config/dao-target.ts";
import type { Config } from "../config/load.ts";
import { shortHex } from "../governance/format.ts";
import { InputError } from "../governance/model.ts";
import { oneLine } from "../governance/proposal-text.ts";
import type { DaoFinder, DaoLocation, FoundDao } from "../governance/registry.ts";
import { bareValue, quote } from "../governance/typed/text.ts";
import type { NetworkAdapter } from "./networks/adapter.ts";
import type { HubAdapter } from "./networks/snapshot.ts";

/** How long a network may take to tell its chain id, before the others go on without it. */
const MAX_CHAIN_ID_WAIT_MS = 2000;
const MAX_NAME_LENGTH = 40;

type Adapter = NetworkAdapter | HubAdapter;
type AddressTarget = Extract<DaoTarget, { kind: "address" }>;

interface IdentifiedNetwork {
  adapter: Adapter;
  /** Undefined while its node does not answer. */
  chain?: KnownChain;
}

const isHub = (adapter: Adapter): adapter is HubAdapter => "namesOf" in adapter;
const kindOf = (adapter: Adapter): KnownChain["kind"] => (isHub(adapter) ? "snapshot" : adapter.chain.kind);
const idsOf = (networks: IdentifiedNetwork[]): string => networks.map(({ adapter }) => adapter.id).join(", ");

function slug(text: string, length: number): string {
  const words = text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-");
  return (
    words
      .replace(/^[^a-z]+/, "")
      .slice(0, length)
      .replace(/-$/, "") || "dao"
  );
}

/**
 * The key and name of a DAO that the catalogue lacks. Both include its address, since anyone can deploy a governor
 * called "Uniswap".
 */
function uncatalogued(ownName: string | undefined, address: string, isSpace: boolean): { id: string; name: string } {
  // Brackets could fake an address, and a dot between spaces parts a post's DAO from what follows it.
  const name = oneLine((ownName ?? "").replace(/[()·]/g, " "), MAX_NAME_LENGTH) || "DAO";
  if (!isSpace) return { id: `${slug(name, 15)}-${address.slice(-4)}`, name: `${name} (${shortHex(address)})` };
  const id = slug(address, 20);
  return { id: id.includes("-") && entriesNamed(id).length === 0 ? id : `${id}-dao`, name: `${name} (${address})` };
}

/** The name that `uncatalogued` put an address after, unless it would stand for a DAO of the catalogue. */
export function shortNameOf(name: string): string | undefined {
  const short = /^(.+) \([^()]+\)$/.exec(name)?.[1];
  return short && entriesNamed(short).length === 0 ? short : undefined;
}

function locationOf(adapter: Adapter, address: string): DaoLocation {
  const canonical = isHub(adapter) ? address : canonicalAddress(adapter.chain.kind, address);
  if (canonical) return { network: adapter.id, address: canonical };
  throw new InputError(`${quote(address)} is not an address on ${adapter.id}. Copy it again.`);
}

/** Words that people put around an address or a link, and that name no network. */
const BESIDE_A_TARGET =
  /^(on|at|via|network|chain|address|contract|governor|governance|space|link|url|add|follow|track|this|that|one|our|its|it.s|is|)$/i;

/** A name of the catalogue with a network after it, as in "uniswap on ethereum". */
function splitName(text: string, networks: string[]): ReturnType<typeof splitNetwork> {
  const [, name = "", last = ""] = /^(.+?)\s+(?:on\s+)?(\S+)$/i.exec(text) ?? [];
  const network = bareValue(last).toLowerCase();
  const isSplit = entriesNamed(text).length === 0 && entriesNamed(name).length > 0 && networks.includes(network);
  return isSplit ? { target: name, network } : { target: text };
}

/** An address, a link or a name may have its network's name beside it, as in "0x… on arbitrum". */
function splitNetwork(text: string, networks: string[]): { target: string; network?: string } {
  const words = text.split(/\s+/);
  const [target, second] = words.filter((word) => /0x|[./]\w|[0-9a-f]{40}/i.test(word));
  if (second) throw new InputError("Give one address or link at a time.");
  if (!target) return splitName(text, networks);
  const others = words.filter((word) => word !== target).map(bareValue);
  return {
    target,
    network:
      others.filter((word) => networks.includes(word.toLowerCase()) || !BESIDE_A_TARGET.test(word)).join(" ") ||
      undefined,
  };
}

export function createDaoFinder(config: Config, adapters: Adapter[]): DaoFinder {
  const identified = new Map<Adapter, KnownChain>();
  const networkNames = [
    ...adapters.map(({ id }) => id.toLowerCase()),
    ...Object.values(CHAINS).map(({ name }) => name),
  ];

  async function identify(adapter: Adapter): Promise<KnownChain> {
    const isTestHub = /\/\/testnet\./.test(config.networks[adapter.id]?.hub ?? "");
    if (isHub(adapter)) return isTestHub ? CHAINS.snapshotTestnet : CHAINS.snapshot;
    return chainWithId(adapter.chain.kind, BigInt(await adapter.chain.chainId()));
  }

  async function chainOf(adapter: Adapter): Promise<KnownChain> {
    const chain = identified.get(adapter) ?? (await identify(adapter));
    identified.set(adapter, chain);
    return chain;
  }

  function allNetworks(): Promise<IdentifiedNetwork[]> {
    const ask = (adapter: Adapter): Promise<KnownChain | undefined> =>
      within(
        MAX_CHAIN_ID_WAIT_MS,
        chainOf(adapter).catch(() => undefined),
      );
    return Promise.all(
      adapters.map(async (adapter) => ({ adapter, chain: identified.get(adapter) ?? (await ask(adapter)) })),
    );
  }

  async function networksCalled(name: string | undefined): Promise<IdentifiedNetwork[]> {
    const all = await allNetworks();
    if (name === undefined) return all;
    const wanted = name.toLowerCase();
    const named =
      all.find(({ adapter }) => adapter.id.toLowerCase() === wanted) ?? all.find(({ chain }) => chain?.name === wanted);
    if (named) return [named];
    throw new InputError(
      `The bot has no network called ${quote(name)}. It has: ${idsOf(all)}. Give the DAO's address, link or name alone, or with one of those.`,
    );
  }

  /** The first network on a chain. `subject` begins the refusal. */
  function networkOn(networks: IdentifiedNetwork[], wanted: KnownChain, subject: string): Adapter {
    const found = networks.find(({ chain }) => chain && isSameChain(chain, wanted));
    if (found) return found.adapter;
    const silent = networks.filter(({ adapter, chain }) => !chain && kindOf(adapter) === wanted.kind);
    if (silent.length > 0) throw new NodeError(`The node of ${idsOf(silent)} has not told its chain id`);
    if (networks.length < adapters.length)
      throw new InputError(`${subject} is on ${wanted.name}, and not on ${idsOf(networks)}.`);
    throw new InputError(
      `${subject} is on ${wanted.name}, which this bot does not read. Its operator can add that network. It has: ${idsOf(networks)}.`,
    );
  }

  /** The networks on which a target may be. Where the chain is not known, the address's own form narrows it down. */
  function candidatesFor(networks: IdentifiedNetwork[], { address, chain, host }: AddressTarget): Adapter[] {
    const explored = networks.find(({ adapter }) => {
      const explorer = config.networks[adapter.id]?.explorer;
      return explorer !== undefined && new URL(explorer).host.replace(/^www\./, "") === host;
    });
    if (explored) return [explored.adapter];
    if (chain) return [networkOn(networks, chain, chain.kind === "snapshot" ? "That space" : "That address")];
    const chains = networks.map(({ adapter }) => adapter).filter((adapter) => !isHub(adapter));
    if (chains.length === 0)
      throw new InputError(
        `An address needs a chain, and ${idsOf(networks)} is Snapshot. Give the space's link, or its id such as name.eth.`,
      );
    const fitting = chains.filter((adapter) => kindOf(adapter) === (address.length === 42 ? "evm" : "starknet"));
    return fitting.length > 0 ? fitting : chains.slice(0, 1);
  }

  async function checkedLocation(adapter: Adapter, address: string): Promise<DaoLocation> {
    const fault = !isHub(adapter) && (await lookupsOf(adapter.chain)).addressFault(address);
    if (fault) throw new InputError(`${quote(address)} ${fault}`);
    return locationOf(adapter, address);
  }

  async function entryAt(adapter: Adapter, address: string): Promise<CatalogueEntry | undefined> {
    const chain = await chainOf(adapter);
    return entriesAt(address).find((entry) => isSameChain(entry.chain, chain));
  }

  async function readSpace(
    hub: HubAdapter,
    space: string,
  ): Promise<{ governor: string; label: string; ownName?: string }> {
    const ownName = (await hub.namesOf([space])).get(space);
    if (ownName === undefined)
      throw new InputError(`Snapshot has no space ${quote(space)}. Check its spelling, or paste its link.`);
    return { governor: "snapshot", label: "a Snapshot space", ownName };
  }

  async function readContract(adapter: NetworkAdapter, address: string): ReturnType<typeof readSpace> {
    const found = await adapter.detect(address);
    if (!found.supported)
      throw new InputError(`${shortHex(address)} on ${adapter.id} cannot be followed. ${found.reason}`);
    return {
      governor: found.family,
      label: found.label,
      ownName: await (await lookupsOf(adapter.chain)).daoName(address),
    };
  }

  async function examineOne({ network, address }: DaoLocation): Promise<FoundDao> {
    const adapter = adapters.find(({ id }) => id === network) as Adapter;
    const { governor, label, ownName } = await (isHub(adapter)
      ? readSpace(adapter, address)
      : readContract(adapter, address));
    const entry = await entryAt(adapter, address);
    const { id, name } = entry ? { id: entry.key, name: entry.name } : uncatalogued(ownName, address, isHub(adapter));
    const settings = { name, governor, fromBlock: entry?.fromBlock, treasury: entry?.treasury?.toLowerCase() };
    return { id, network, address, settings, label, inCatalogue: entry !== undefined };
  }

  return {
    async catalogue() {
      const networks = await allNetworks();
      return CATALOGUE.flatMap(({ key, name, chain, address }) => {
        const adapter = networks.find((network) => network.chain && isSameChain(network.chain, chain))?.adapter;
        return adapter ? [{ id: key, name, ...locationOf(adapter, address) }] : [];
      });
    },

    async locate(text, named) {
      const typed = splitNetwork(text, networkNames);
      const target = parseDaoTarget(typed.target);
      if (!target) return undefined;
      const networks = await networksCalled(named ?? typed.network);
      if (target.kind === "address") {
        const candidates = candidatesFor(networks, target);
        return { locations: await Promise.all(candidates.map((adapter) => checkedLocation(adapter, target.address))) };
      }
      const locations = target.entries.map(({ chain, name, address }) =>
        locationOf(networkOn(networks, chain, name), address),
      );
      return locations.length === 1
        ? { locations }
        : { choices: target.entries.map(({ key, name }) => ({ id: key, name })) };
    },

    async examine(locations) {
      const results = await Promise.allSettled(locations.map(examineOne));
      const found = results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
      const errors = results.flatMap((result): unknown[] => (result.status === "rejected" ? [result.reason] : []));
      const failure = errors.find((error) => !(error instanceof InputError || error instanceof ContractError));
      const [first, second] = found;
      // One address can hold different DAOs on different chains, so a silent node leaves the question open.
      if (first && (first.inCatalogue || (!second && !failure))) return first;
      const networks = (some: DaoLocation[]): string => some.map(({ network }) => network).join(", ");
      if (first) {
        const others = second ? "" : ", and another network does not answer";
        throw new InputError(
          `There is a governor at that address on ${networks(found)}${others}. Add the one that you mean, such as network=${first.network}`,
        );
      }
      const address = shortHex(locations[0]?.address ?? "");
      const missing = new InputError(
        `There is no contract at ${address} on ${networks(locations)}. Check the address, and which network it is on.`,
      );
      throw failure ?? errors.find((error) => error instanceof InputError) ?? missing;
    },
  };
}
