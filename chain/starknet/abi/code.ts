import { ContractError, unlessRefused } from "../../errors.ts";
import { toHex } from "../felt.ts";
import type { At, StarknetChain } from "../types.ts";
import { abiOf } from "./parse.ts";
import type { Abi } from "./types.ts";

/** Cairo 0's catch-all entry point, `__default__`, which is what makes a contract a proxy. */
const FALLBACK_SELECTOR = "0x0";
/** Where OpenZeppelin's, Argent's and Braavos's proxies keep their implementation, and the views that others offer. */
const PROXY_VARIABLES = ["Proxy_implementation_hash", "Proxy_implementation_address", "_implementation"];
const PROXY_VIEW = /^(get_?)?implementation(_?hash)?$/i;

/**
 * Addresses and class hashes are below this. A proposal can name a larger felt, which a node may reject as a bad
 * request, and that would look like the node's fault.
 */
const ID_BOUND = 2n ** 251n;

export interface ClassCode {
  classHash: string;
  abi: Abi;
  /** The entry points that really exist; the ABI is only what the class says of itself. */
  selectors: string[];
}

export interface ContractCode {
  own: ClassCode;
  /** It passes the calls that it does not know on to other code. */
  isProxy: boolean;
  /** That code, where it could be found. */
  implementation?: ClassCode;
}

/** The ABI and entry points of a class. Throws `ContractError` if the class is not declared. */
export async function classCode(chain: StarknetChain, classHash: string): Promise<ClassCode> {
  if (BigInt(classHash) >= ID_BOUND) throw new ContractError("no-class", `${classHash} is no class hash`);
  const contractClass = await chain.contractClass(classHash);
  return { classHash, abi: abiOf(contractClass), selectors: contractClass.selectors };
}

async function classAt(chain: StarknetChain, address: string, at: At): Promise<ClassCode> {
  if (BigInt(address) >= ID_BOUND) throw new ContractError("no-contract", `${address} is no address`);
  return classCode(chain, await chain.classHashAt(address, at));
}

/** The code behind an address, through a Cairo 0 proxy. Throws `ContractError` if there is no contract. */
export async function codeAt(chain: StarknetChain, address: string, at: At): Promise<ContractCode> {
  const own = await classAt(chain, address, at);
  if (!own.selectors.includes(FALLBACK_SELECTOR)) return { own, isProxy: false };

  const views = [...own.abi.functions.values()].filter(({ name, inputs }) => PROXY_VIEW.test(name) && !inputs.length);
  const answers = await Promise.all([
    ...PROXY_VARIABLES.map((variable) => chain.storage(address, variable, [], at)),
    ...views.slice(0, 2).map(async ({ name }) => (await unlessRefused(chain.call(address, name, [], at)))?.[0]),
  ]);
  const pointer = answers.find((answer) => answer !== undefined && answer !== 0n);
  if (pointer === undefined) return { own, isProxy: true };

  // The oldest proxies point at a contract, the later ones at a class.
  const hex = toHex(pointer);
  const implementation = (await unlessRefused(classCode(chain, hex))) ?? (await unlessRefused(classAt(chain, hex, at)));
  return { own, isProxy: true, implementation };
}
