// Voters on Snapshot have Ethereum addresses, or in some spaces Starknet ones.
import { getAddress } from "viem";
import { parseAddress as parseEvmAddress } from "../../chain/evm/address.ts";
import { chainWithoutNode, type EvmNodes } from "../../chain/evm/no-node.ts";
import type { Chain } from "../../chain/types.ts";

const ETHEREUM = 1;
const STARKNET_ADDRESS = /^(?:https?:\/\/\S+\/)?0x0*([1-7][0-9a-f]{62}|[1-9a-f][0-9a-f]{49,61})(?:[/?#]\S*)?$/i;

/** The canonical form of either kind of address. */
export function parseVoter(text: string): string | undefined {
  const starknet = STARKNET_ADDRESS.exec(text.trim())?.[1];
  return starknet ? `0x${starknet.toLowerCase()}` : parseEvmAddress(text);
}

/** As the hub stores it: an Ethereum address with its checksum, and a Starknet one with 64 digits. */
export function hubAddress(voter: string): string {
  return voter.length === 42 ? getAddress(voter) : `0x${voter.slice(2).padStart(64, "0")}`;
}

/** What a space has of a chain: addresses, and ENS names if a node for Ethereum is configured. */
export function voterDirectory(nodes: EvmNodes): Chain {
  return {
    ...chainWithoutNode(ETHEREUM),
    parseAddress: parseVoter,
    resolveName: async (name) => (await nodes(ETHEREUM))?.resolveName(name),
    nameOf: async (address) => (address.length === 42 ? (await nodes(ETHEREUM))?.nameOf(address) : undefined),
  };
}
