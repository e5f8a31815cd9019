import { type Hex, keccak256, parseAbi, stringToHex, toHex, zeroAddress } from "viem";
import { contractAt } from "../../chain/evm/contract.ts";
import type { At, EvmChain } from "../../chain/evm/types.ts";

const hashOf = (text: string): Hex => keccak256(stringToHex(text));
const erc1967Slot = (name: string): Hex => toHex(BigInt(hashOf(`eip1967.proxy.${name}`)) - 1n, { size: 32 });

const IMPLEMENTATION_SLOTS = [
  erc1967Slot("implementation"),
  hashOf("PROXIABLE"),
  hashOf("org.zeppelinos.proxy.implementation"),
];
const BEACON_SLOT = erc1967Slot("beacon");
/** An ERC-1167 clone, or an account that delegates by EIP-7702. */
const FORWARDER = /^0x(?:363d3d373d3d3d363d73|ef0100)([0-9a-f]{40})/;
const MAX_HOPS = 3;

const ABI = parseAbi([
  "function facetAddress(bytes4 selector) view returns (address)",
  "function implementation() view returns (address)",
  "function masterCopy() view returns (address)",
]);

interface Route {
  /** The contract, then each one whose code it runs in turn for this selector. */
  addresses: string[];
  /** The selector is in the last one's code. */
  found: boolean;
}

/** Follows proxies, beacons, clones, Safes and ERC-2535 diamonds to the code that would handle a call. */
export async function routeOf(chain: EvmChain, address: string, selector: Hex, at: At): Promise<Route> {
  const addresses = [address];
  // Compilers leave out a selector's leading zero bytes.
  const pushed = selector.slice(2).replace(/^(00)+/, "");
  let next: string | undefined = address;
  while (next) {
    const code: Hex = await chain.code(next, at);
    const forwarded: string | undefined = FORWARDER.exec(code)?.[1];
    if (!forwarded && code.includes(pushed)) return { addresses, found: true };
    if (code === "0x" || addresses.length > MAX_HOPS) break;
    const candidates: string[] = forwarded ? [`0x${forwarded}`] : await implementationsOf(chain, address, selector, at);
    next = candidates.find((candidate) => !addresses.includes(candidate));
    if (next) addresses.push(next);
  }
  return { addresses, found: false };
}

async function implementationsOf(chain: EvmChain, proxy: string, selector: Hex, at: At): Promise<string[]> {
  const stored = async (slot: Hex): Promise<string> => `0x${(await chain.storage(proxy, slot, at)).slice(-40)}`;
  const contract = contractAt(chain, proxy, ABI, at);
  const candidates = await Promise.all([
    contract.find("facetAddress", selector),
    ...IMPLEMENTATION_SLOTS.map(stored),
    stored(BEACON_SLOT).then((beacon) =>
      beacon === zeroAddress ? undefined : contractAt(chain, beacon, ABI, at).find("implementation"),
    ),
    contract.find("masterCopy"),
    contract.find("implementation"),
  ]);
  return candidates.flatMap((candidate) => (candidate && candidate !== zeroAddress ? candidate.toLowerCase() : []));
}
