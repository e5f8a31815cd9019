import { type Address, encodeFunctionData, type Hex, namehash, parseAbi, size, slice, toHex, zeroAddress } from "viem";
import { canonical } from "./address.ts";
import { contractAt } from "./contract.ts";
import type { EvmChain } from "./types.ts";

// ENS's Universal Resolver is called with plain eth_call. A name kept off chain reverts with OffchainLookup, asking us
// to fetch a URL that its owner chose; we never do, so such a name does not resolve.
const UNIVERSAL_RESOLVER = "0xeeeeeeee14d718c2b47d9923deab1335e144eeee";
const CHAINS_WITH_ENS = [1, 11155111];
const ETHER_COIN_TYPE = 60n;
const MAX_NAME_LENGTH = 255;

const ABI = parseAbi([
  "function resolveWithGateways(bytes name, bytes data, string[] gateways) view returns (bytes, address)",
  "function reverseWithGateways(bytes addr, uint256 coinType, string[] gateways) view returns (string, address, address)",
  "function addr(bytes32 node) view returns (address)",
]);

export async function resolveEnsName(chain: EvmChain, text: string): Promise<Address | undefined> {
  if (!text.includes(".") || !(await hasEns(chain))) return undefined;
  const name = await normalized(text.trim());
  if (!name) return undefined;
  const { packetToBytes } = await import("viem/ens");
  const query = encodeFunctionData({ abi: ABI, functionName: "addr", args: [namehash(name)] });
  const resolver = contractAt(chain, UNIVERSAL_RESOLVER, ABI, "latest");
  const word: Hex | undefined = (
    await resolver.find("resolveWithGateways", toHex(packetToBytes(name)), query, [])
  )?.[0];
  if (!word || size(word) !== 32) return undefined;
  const address = canonical(slice(word, 12));
  return address === zeroAddress ? undefined : address;
}

/** An address's primary ENS name. The resolver itself checks that the name points back at the address. */
export async function ensNameOf(chain: EvmChain, address: string): Promise<string | undefined> {
  if (!(await hasEns(chain))) return undefined;
  const resolver = contractAt(chain, UNIVERSAL_RESOLVER, ABI, "latest");
  const name = (await resolver.find("reverseWithGateways", canonical(address), ETHER_COIN_TYPE, []))?.[0];
  // A name that is not in normal form can be made to look like someone else's.
  return name && name === (await normalized(name)) ? name : undefined;
}

export async function hasEns(chain: EvmChain): Promise<boolean> {
  return CHAINS_WITH_ENS.includes(Number(await chain.chainId()));
}

async function normalized(name: string): Promise<string | undefined> {
  if (name.length > MAX_NAME_LENGTH) return undefined;
  // Unicode's tables are large, so they load at the first name.
  const { normalize } = await import("viem/ens");
  try {
    return normalize(name);
  } catch {
    return undefined;
  }
}
