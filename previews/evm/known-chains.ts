// What the bot knows of EVM chains without asking them: their names, bridges and best-known tokens.
// Addresses are written with their checksums, which a test verifies.

import type { Token } from "../../governance/model.ts";

export const ETHEREUM = 1;
const OPTIMISM = 10;
const UNICHAIN = 130;
const POLYGON = 137;
const MANTLE = 5000;
const BASE = 8453;
const ARBITRUM = 42161;
const NOVA = 42170;
const LINEA = 59144;
const SCROLL = 534352;
const SEPOLIA = 11155111;
/** Anvil's and Hardhat's own. Such a chain may be a fork of any other. */
const LOCAL_CHAINS = [1337, 31337];

const CHAIN_NAMES: Readonly<Record<number, string>> = {
  [ETHEREUM]: "Ethereum",
  [OPTIMISM]: "OP Mainnet",
  56: "BNB Chain",
  100: "Gnosis",
  [UNICHAIN]: "Unichain",
  [POLYGON]: "Polygon",
  [MANTLE]: "Mantle",
  [BASE]: "Base",
  [ARBITRUM]: "Arbitrum One",
  [NOVA]: "Arbitrum Nova",
  42220: "Celo",
  43114: "Avalanche",
  [LINEA]: "Linea",
  [SCROLL]: "Scroll",
  [SEPOLIA]: "Ethereum's Sepolia",
};

/** The chain that a bridge leads to. Without an id, nothing is read there. */
export interface Destination {
  id?: number;
  name: string;
  /** The symbol of its coin, where the id does not tell and it is not the coin that was sent. */
  coin?: string;
}

export function chainById(id: number): Destination {
  return { id, name: CHAIN_NAMES[id] ?? `chain ${id}` };
}

interface KnownContract {
  /** The chains that have it at this address. Without them, all do. */
  on?: number[];
  address: string;
  name: string;
  /** For a bridge, the chain at its other end. */
  leadsTo?: number;
  kind?: "executor" | "multisend" | "l1-timelock" | "wormhole";
  /** For a MultiSend, that a call to the zero address goes to the account that runs the batch. */
  zeroIsSelf?: boolean;
  /** For a Franchiser factory, the token whose votes it delegates. */
  franchises?: string;
}

const bridge = (address: string, name: string, leadsTo: number): KnownContract => ({
  on: [ETHEREUM],
  address,
  name: `${CHAIN_NAMES[leadsTo]}'s ${name}`,
  leadsTo,
});
const toEthereum = (on: number[], address: string, name: string): KnownContract => ({
  on,
  address,
  name,
  leadsTo: ETHEREUM,
});
const executor = (chain: number, address: string): KnownContract => ({
  on: [chain],
  address,
  name: "Arbitrum's upgrade executor",
  kind: "executor",
});
const multiSend = (address: string): KnownContract => ({ address, name: "Safe's MultiSend", kind: "multisend" });

const OP_STACK = [OPTIMISM, BASE, UNICHAIN];
const ARB_SYS = "0x0000000000000000000000000000000000000064";

export const KNOWN_CONTRACTS: readonly KnownContract[] = [
  bridge("0x4Dbd4fc535Ac27206064B68FfCf827b0A60BAB3f", "inbox", ARBITRUM),
  bridge("0x72Ce9c846789fdB6fC1f34aC4AD25Dd9ef7031ef", "token bridge", ARBITRUM),
  bridge("0xc4448b71118c9071Bcb9734A0EAc55D18A153949", "inbox", NOVA),
  bridge("0x25ace71c97B33Cc4729CF772ae268934F7ab5fA1", "messenger", OPTIMISM),
  bridge("0xbEb5Fc579115071764c7423A4f12eDde41f106Ed", "portal", OPTIMISM),
  bridge("0x99C9fc46f92E8a1c0deC1b1747d010903E884bE1", "token bridge", OPTIMISM),
  bridge("0x866E82a600A1414e583f7F13623F1aC5d58b0Afa", "messenger", BASE),
  bridge("0x49048044D57e1C92A77f79988d21Fa8fAF74E97e", "portal", BASE),
  bridge("0x3154Cf16ccdb4C6d922629664174b904d80F2C35", "token bridge", BASE),
  bridge("0x9A3D64E386C18Cb1d6d5179a9596A4B5736e98A6", "messenger", UNICHAIN),
  bridge("0x0bd48f6B86a26D3a217d0Fa6FfE2B491B956A7a2", "portal", UNICHAIN),
  bridge("0x81014F44b0a345033bB2b3B21C7a1A308B35fEeA", "token bridge", UNICHAIN),
  bridge("0x676A795fe6E43C17c668de16730c3F690FEB7120", "messenger", MANTLE),
  bridge("0xfe5e5D361b2ad62c541bAb87C45a0B9B018389a2", "messenger", POLYGON),
  bridge("0xA0c68C638235ee32657e8f720a23ceC1bFc77C77", "token bridge", POLYGON),
  bridge("0x6774Bcbd5ceCeF1336b5300fb5186a12DDD8b367", "messenger", SCROLL),
  bridge("0xd19d4B5d358258f05D7B411E21A1460D11B0876F", "messenger", LINEA),
  toEthereum([ARBITRUM, NOVA], ARB_SYS, "Arbitrum's bridge to Ethereum"),
  { on: [421614], address: ARB_SYS, name: "Arbitrum's bridge to Sepolia", leadsTo: SEPOLIA },
  toEthereum([ARBITRUM], "0x5288c571Fd7aD117beA99bF60FE0846C4E84F933", "the token bridge to Ethereum"),
  toEthereum(OP_STACK, "0x4200000000000000000000000000000000000007", "the messenger to Ethereum"),
  toEthereum(OP_STACK, "0x4200000000000000000000000000000000000016", "the message passer to Ethereum"),
  toEthereum(OP_STACK, "0x4200000000000000000000000000000000000010", "the token bridge to Ethereum"),

  {
    on: [ETHEREUM],
    address: "0xE6841D92B0C345144506576eC13ECf5103aC7f49",
    name: "Arbitrum's L1 timelock",
    kind: "l1-timelock",
  },
  {
    on: [ETHEREUM],
    address: "0xf5F4496219F31CDCBa6130B5402873624585615a",
    name: "Uniswap's Wormhole sender",
    kind: "wormhole",
  },
  executor(ETHEREUM, "0x3ffFbAdAF827559da092217e474760E2b2c3CeDd"),
  executor(ARBITRUM, "0xCF57572261c7c2BCF21ffD220ea7d1a27D40A827"),
  executor(NOVA, "0x86a02dD71363c440b21F4c0E5B2Ad01Ffe1A7482"),
  { on: [ARBITRUM, NOVA], address: "0x0000000000000000000000000000000000000070", name: "Arbitrum's chain settings" },
  { on: [ETHEREUM], address: "0x1e0ef4162e42c9bf820c307218c4e41ccca6e9cc", name: "Ekubo's proxy" },
  {
    on: [ETHEREUM],
    address: "0xf754A7E347F81cFdc70AF9FbCCe9Df3D826360FA",
    name: "Uniswap's Franchiser",
    franchises: "0x1f9840a85d5aF5bf1D1762F925BDADdC4201F984",
  },
  { address: "0x000000000022D473030F116dDEE9F6B43aC78BA3", name: "Permit2" },

  multiSend("0x8D29bE29923b68abfDD21e541b9374737B49cdAD"),
  multiSend("0xA238CBeb142c10Ef7Ad8442C6D1f9E89e07e7761"),
  multiSend("0x998739BFdAAdde7C933B942a68053933098f9EDa"),
  multiSend("0x40A2aCCbd92BCA938b02010E17A5b8929b49130D"),
  multiSend("0xA1dabEF33b3B82c7814B6D82A79e50F4AC44102B"),
  multiSend("0x38869bf66a61cF6bDB996A6aE40D5853Fd43B526"),
  multiSend("0x9641d764fc13c8B624c04430C7356C1C7C8102e2"),
  { ...multiSend("0x218543288004CD07832472D464648173c77D7eB7"), zeroIsSelf: true },
  { ...multiSend("0xA83c336B20401Af773B6219BA5027174338D1836"), zeroIsSelf: true },
];

export function knownContract(chainId: number | undefined, address: string): KnownContract | undefined {
  const isThere = ({ on }: KnownContract): boolean =>
    !on || (chainId !== undefined && (on.includes(chainId) || LOCAL_CHAINS.includes(chainId)));
  return KNOWN_CONTRACTS.find((contract) => contract.address.toLowerCase() === address && isThere(contract));
}

/** `/treasury` asks for the balances of those marked "treasury". */
type KnownToken = [symbol: string, decimals: number, address: string, use?: "treasury"];

export const KNOWN_TOKENS: Readonly<Record<number, KnownToken[]>> = {
  [ETHEREUM]: [
    ["USDC", 6, "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48", "treasury"],
    ["USDT", 6, "0xdAC17F958D2ee523a2206206994597C13D831ec7", "treasury"],
    ["DAI", 18, "0x6B175474E89094C44Da98b954EedeAC495271d0F", "treasury"],
    ["WETH", 18, "0xC02aaA39b223FE8D0A0e5C4F27eAD9083C756Cc2", "treasury"],
    ["WBTC", 8, "0x2260FAC5E5542a773Aa44fBCfeDf7C193bc2C599", "treasury"],
    ["stETH", 18, "0xae7ab96520DE3A18E5e111B5EaAb095312D7fE84"],
    ["wstETH", 18, "0x7f39C581F595B53c5cb19bD0b3f8dA6c935E2Ca0"],
    ["AAVE", 18, "0x7Fc66500c84A76Ad7e9c93437bFc5Ac33E2DDaE9"],
    ["ARB", 18, "0xB50721BCf8d664c30412Cfbc6cf7a15145234ad1"],
    ["COMP", 18, "0xc00e94Cb662C3520282E6f5717214004A7f26888"],
    ["EKUBO", 18, "0x04C46E830Bb56ce22735d5d8Fc9CB90309317d0f"],
    ["ENS", 18, "0xC18360217D8F7Ab5e7c516566761Ea12Ce7F9D72"],
    ["USDCx", 18, "0x1BA8603DA702602A8657980e825A6DAa03Dee93a"],
    ["UNI", 18, "0x1f9840a85d5aF5bf1D1762F925BDADdC4201F984"],
  ],
  [OPTIMISM]: [
    ["USDC", 6, "0x0b2C639c533813f4Aa9D7837CAf62653d097Ff85", "treasury"],
    ["WETH", 18, "0x4200000000000000000000000000000000000006", "treasury"],
    ["USDC.e", 6, "0x7F5c764cBc14f9669B88837ca1490cCa17c31607"],
    ["OP", 18, "0x4200000000000000000000000000000000000042"],
  ],
  [POLYGON]: [
    ["USDC", 6, "0x3c499c542cEF5E3811e1192ce70d8cC03d5c3359", "treasury"],
    ["USDC.e", 6, "0x2791Bca1f2de4661ED88A30C99A7a9449Aa84174"],
  ],
  [BASE]: [
    ["USDC", 6, "0x833589fCD6eDb6E08f4c7C32D4f71b54bdA02913", "treasury"],
    ["WETH", 18, "0x4200000000000000000000000000000000000006", "treasury"],
  ],
  [ARBITRUM]: [
    ["USDC", 6, "0xaf88d065e77c8cC2239327C5EDb3A432268e5831", "treasury"],
    ["WETH", 18, "0x82aF49447D8a07e3bd95BD0d56f35241523fBab1", "treasury"],
    ["USDC.e", 6, "0xFF970A61A04b1cA14834A43f5dE4533eBDDB5CC8"],
    ["ARB", 18, "0x912CE59144191C1204E64559FE8253a0e49E6548"],
  ],
};

export function wellKnownTokens(chainId: number | undefined, use?: "treasury"): Token[] {
  const tokens = (KNOWN_TOKENS[chainId ?? 0] ?? []).filter((token) => !use || token[3] === use);
  return tokens.map(([symbol, decimals, address]) => ({ address: address.toLowerCase(), symbol, decimals }));
}
