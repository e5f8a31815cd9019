// What a Starknet network and a DAO on it are called, for a config that is written from the chain.

import { unlessRefused } from "../errors.ts";
import { decodeByteArray, decodeShortString, toHex } from "./felt.ts";
import type { StarknetChain } from "./types.ts";

/** The getters that lead from a governor to a contract with a name, tried in order. The first is the governor itself. */
const PATHS_TO_A_NAME = [[], ["token"], ["get_governance_token_address"], ["get_staker", "get_token"]];

/** "starknet" for mainnet, and for another such as "starknet-sepolia". */
export async function networkName(chain: StarknetChain): Promise<string> {
  const id = decodeShortString(BigInt(await chain.chainId())) ?? "MAIN";
  const suffix = id
    .replace(/^SN_/, "")
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .slice(0, 15);
  return suffix === "main" ? "starknet" : `starknet-${suffix}`;
}

async function nameAt(chain: StarknetChain, start: string, getters: string[]): Promise<string | undefined> {
  let address = start;
  for (const getter of getters) address = toHex((await chain.call(address, getter, [], "latest"))[0] ?? 0n);
  const felts = await chain.call(address, "name", [], "latest");
  return felts.length === 1 ? decodeShortString(felts[0] ?? 0n) : decodeByteArray(felts)?.text;
}

/** The governor's own name, or else its token's. */
export async function daoName(chain: StarknetChain, address: string): Promise<string | undefined> {
  for (const getters of PATHS_TO_A_NAME) {
    const name = await unlessRefused(nameAt(chain, address, getters));
    if (name) return name;
  }
  return undefined;
}
