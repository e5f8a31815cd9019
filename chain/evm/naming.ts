// What an EVM network and a DAO on it are called, for a config that is written from the chain.

import { parseAbi } from "viem";
import { contractAt } from "./contract.ts";
import type { EvmChain } from "./types.ts";

const ABI = parseAbi([
  "function name() view returns (string)",
  "function token() view returns (address)",
  "function comp() view returns (address)",
]);

const NETWORK_NAMES: Readonly<Record<number, string>> = {
  1: "ethereum",
  10: "optimism",
  56: "bsc",
  100: "gnosis",
  130: "unichain",
  137: "polygon",
  324: "zksync",
  5000: "mantle",
  8453: "base",
  31337: "local",
  42161: "arbitrum",
  42220: "celo",
  43114: "avalanche",
  59144: "linea",
  81457: "blast",
  84532: "base-sepolia",
  421614: "arbitrum-sepolia",
  534352: "scroll",
  11155111: "sepolia",
};

/** Such as "arbitrum", or "chain-1234" for one that is not well known. */
export async function networkName(chain: EvmChain): Promise<string> {
  const id = Number(await chain.chainId());
  return NETWORK_NAMES[id] ?? `chain-${id}`;
}

/** The governor's own name, or else its token's. */
export async function daoName(chain: EvmChain, address: string): Promise<string | undefined> {
  const governor = contractAt(chain, address, ABI, "latest");
  const name = await governor.find("name");
  if (name) return name;
  const token = (await governor.find("token")) ?? (await governor.find("comp"));
  return token && contractAt(chain, token, ABI, "latest").find("name");
}
