// The DAOs that `/subscribe` and `govcrier init` know by name. docs/catalogue.md gives the source of each entry.
// An entry is only a claim: its contract is checked on the operator's own node before it is followed.
import type { NetworkKind } from "./schema.ts";

/** A chain as its nodes identify it, or Snapshot's hub. */
export interface KnownChain {
  kind: NetworkKind;
  /** The chain id. Snapshot has none, so its main hub is 1 and its test hub 2. */
  id: bigint;
  /** Its usual key in a config. */
  name: string;
}

const evm = (id: number, name: string): KnownChain => ({ kind: "evm", id: BigInt(id), name });

export const CHAINS = {
  ethereum: evm(1, "ethereum"),
  optimism: evm(10, "optimism"),
  bsc: evm(56, "bsc"),
  gnosis: evm(100, "gnosis"),
  unichain: evm(130, "unichain"),
  polygon: evm(137, "polygon"),
  zksync: evm(324, "zksync"),
  derive: evm(957, "derive"),
  mantle: evm(5000, "mantle"),
  base: evm(8453, "base"),
  arbitrum: evm(42161, "arbitrum"),
  celo: evm(42220, "celo"),
  avalanche: evm(43114, "avalanche"),
  linea: evm(59144, "linea"),
  scroll: evm(534352, "scroll"),
  sepolia: evm(11155111, "sepolia"),
  starknet: { kind: "starknet", id: 0x534e5f4d41494en, name: "starknet" },
  starknetSepolia: { kind: "starknet", id: 0x534e5f5345504f4c4941n, name: "starknet-sepolia" },
  snapshot: { kind: "snapshot", id: 1n, name: "snapshot" },
  snapshotTestnet: { kind: "snapshot", id: 2n, name: "snapshot-testnet" },
} satisfies Record<string, KnownChain>;

export function chainWithId(kind: NetworkKind, id: bigint): KnownChain {
  const known = Object.values(CHAINS).find((chain) => chain.kind === kind && chain.id === id);
  return known ?? { kind, id, name: `chain ${id}` };
}

export function isSameChain(one: KnownChain, other: KnownChain): boolean {
  return one.kind === other.kind && one.id === other.id;
}

export interface CatalogueEntry {
  key: string;
  name: string;
  chain: KnownChain;
  /** Its governor, or the id of its Snapshot space. */
  address: string;
  /** Its family in a config. "auto" stands where the contract is a fork or has been upgraded. */
  governor: string;
  /** A block at or before its first proposal. Without one, the bot looks for the block that deployed it. */
  fromBlock?: number;
  /** Only where the funds are not held by the governor's own timelock, which the bot finds by itself. */
  treasury?: string;
  /** Other names for it, such as the one in its links on Tally. Several entries may share one. */
  aliases?: string[];
  /** The hosts of its own voting sites, whose links hold no address. */
  sites?: string[];
}

const ARBITRUM_TREASURY = "0xF3FC178157fb3c87548bAA86F9d24BA38E649B58";

/** An entry whose key is its name in lower case. */
function entry(
  name: string,
  chain: KnownChain,
  governor: string,
  address: string,
  rest: Partial<CatalogueEntry> = {},
): CatalogueEntry {
  return { key: name.toLowerCase().replaceAll(" ", "-"), name, chain, governor, address, ...rest };
}

const { ethereum, arbitrum, starknet, snapshot } = CHAINS;

export const CATALOGUE: CatalogueEntry[] = [
  entry("Carmine", starknet, "konoha", "0x001405ab78ab6ec90fba09e6116f373cda53b0ba557789a4578d8c1ec374ba0f"),
  entry("Ekubo", starknet, "ekubo", "0x053499f7aa2706395060fe72d00388803fb2dcc111429891ad7b2d9dcea29acd"),
  entry("Starknet", starknet, "snapshot-x", "0x009fedaf0d7a480d21a27683b0965c0f8ded35b3f1cac39827a25a06a8a682a4", {
    aliases: ["strk"],
    sites: ["governance.starknet.io"],
  }),
  entry("Nostra", starknet, "snapshot-x", "0x07c251045154318a2376a3bb65be47d3c90df1740d8e35c9b9d943aa3f240e50"),
  entry("Realms", starknet, "snapshot-x", "0x07bd3419669f9f0cc8f19e9e2457089cdd4804a4c41a5729ee9c7fd02ab8ab62"),

  entry("Uniswap", ethereum, "bravo", "0x408ED6354d4973f66138C91495F2f2FCbd8724C3", {
    fromBlock: 13059157,
    sites: ["vote.uniswapfoundation.org"],
  }),
  entry("ENS", ethereum, "openzeppelin", "0x323A76393544d5ecca80cd6ef2A560C6a395b7E3", {
    fromBlock: 13533772,
    sites: ["agora.ensdao.org", "vote.ensdao.org"],
  }),
  entry("Compound", ethereum, "auto", "0x309a862bbC1A00e45506cB8A802D1ff10004c8C0", { fromBlock: 21688680 }),
  entry("Gitcoin", ethereum, "openzeppelin", "0x9D4C63565D5618310271bF3F3c01b2954C1D1639", { fromBlock: 17813942 }),
  entry("Hop", ethereum, "openzeppelin", "0xed8Bdb5895B8B7f9Fdb3C087628FD8410E853D48", { fromBlock: 14923681 }),
  entry("Obol", ethereum, "openzeppelin", "0xcB1622185A0c62A80494bEde05Ba95ef29Fbf85c", { fromBlock: 21883431 }),
  entry("Fluid", ethereum, "auto", "0x0204Cd037B2ec03605CFdFe482D8e257C765fA1B", { fromBlock: 12183245 }),
  entry("Ampleforth", ethereum, "auto", "0x8a994C6F55Be1fD2B4d0dc3B8f8F7D4E3a2dA8F1"),
  entry("Protocol Guild", ethereum, "auto", "0x85d6bcc74877a1c6fc66a8cd14369f939663f68f"),
  entry("Nouns", ethereum, "nouns", "0x6f3e6272a167e8accb32072d08e0957f9c79223d", {
    fromBlock: 12985453,
    sites: ["nounsagora.com"],
  }),
  entry("Lil Nouns", ethereum, "nouns", "0x5d2C31ce16924C2a71D317e5BbFd5ce387854039", { fromBlock: 14736719 }),
  entry("Arbitrum Core", arbitrum, "openzeppelin", "0xf07DeD9dC292157749B6Fd268E37DF6EA38395B9", {
    fromBlock: 70398215,
    treasury: ARBITRUM_TREASURY,
    aliases: ["arbitrum"],
  }),
  entry("Arbitrum Treasury", arbitrum, "openzeppelin", "0x789fC99093B09aD01C34DC7251D0C89ce743e5a4", {
    fromBlock: 70398215,
    treasury: ARBITRUM_TREASURY,
    aliases: ["arbitrum"],
  }),
  entry("GMX", arbitrum, "openzeppelin", "0x03e8f708e9C85EDCEaa6AD7Cd06824CeB82A7E68", { fromBlock: 204249812 }),
  entry("Xai", arbitrum, "auto", "0x14BDED20143C563D3898C01A6e9E7a68De43Ce1F", { sites: ["gov.xai.games"] }),
  entry("Optimism", CHAINS.optimism, "auto", "0xcDF27F107725988f2261Ce2256bDfCdE8B382B10", {
    fromBlock: 71801427,
    sites: ["vote.optimism.io"],
  }),
  entry("Scroll", CHAINS.scroll, "auto", "0x2f3F2054776bd3C2fc30d750734A8F539Bb214f0", {
    fromBlock: 8963441,
    treasury: "0x4cb06982dD097633426cf32038D9f1182a9aDA0c",
    sites: ["gov.scroll.io"],
  }),
  entry("ZKsync", CHAINS.zksync, "openzeppelin", "0xb83FF6501214ddF40C91C9565d095400f3F45746", {
    fromBlock: 55519658,
    sites: ["vote.zknation.io"],
  }),
  entry("BNB Chain", CHAINS.bsc, "openzeppelin", "0x0000000000000000000000000000000000002004", {
    fromBlock: 37959559,
    aliases: ["bnb"],
  }),
  entry("B3", CHAINS.base, "auto", "0x4d56a1F3dAB23A0518536C3f42A78B21198Fb30c", { sites: ["gov.b3.fun"] }),
  entry("Derive", CHAINS.derive, "auto", "0x3CdCbB7dBfb4BC02009f2879dAd7620619046b1A", { sites: ["gov.derive.xyz"] }),

  entry("Starknet Polls", snapshot, "snapshot", "starknet.eth"),
  entry("Arbitrum Polls", snapshot, "snapshot", "arbitrumfoundation.eth"),
  entry("ENS Polls", snapshot, "snapshot", "ens.eth"),
];

/** A name as it is compared: "Nouns DAO", "nounsdao" and "nouns" are one. */
function comparableName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/(?<=.)dao$/, "");
}

/** The entries that go by a name. There are several where a DAO has several governors. */
export function entriesNamed(name: string): CatalogueEntry[] {
  const wanted = comparableName(name);
  return CATALOGUE.filter((one) =>
    [one.name, ...(one.aliases ?? [])].some((known) => comparableName(known) === wanted),
  );
}

/** The entries with an address or a space's id, on whichever chain. */
export function entriesAt(address: string): CatalogueEntry[] {
  const plain = (text: string): string => text.toLowerCase().replace(/^0x0*/, "0x");
  return CATALOGUE.filter((one) => plain(one.address) === plain(address));
}
