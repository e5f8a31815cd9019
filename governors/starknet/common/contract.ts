import { codeAt } from "../../../chain/starknet/abi/code.ts";
import { selectorOf } from "../../../chain/starknet/felt.ts";
import type { At, ContractClass, StarknetChain } from "../../../chain/starknet/types.ts";
import { type FeltReader, readFelts } from "./felt-reader.ts";

export type View = (name: string, calldata: bigint[], at: At) => Promise<FeltReader>;

export function viewsOf(chain: StarknetChain, address: string): View {
  return async (name, calldata, at) =>
    readFelts(await chain.call(address, name, calldata, at), `The answer to ${name} on ${address}`);
}

/** Whether a class has a function. It goes by the entry points, since an ABI can say anything. */
export type HasFunction = (name: string) => boolean;

export function functionsOf(contractClass: ContractClass): HasFunction {
  const selectors = new Set(contractClass.selectors);
  return (name) => selectors.has(selectorOf(name));
}

/** The code that answers at an address: its class, or the implementation behind a Cairo 0 proxy. */
export async function classAt(
  chain: StarknetChain,
  address: string,
  at: At,
): Promise<{ hash: string; contractClass: ContractClass }> {
  const { own, implementation } = await codeAt(chain, address, at);
  const hash = (implementation ?? own).classHash;
  return { hash, contractClass: await chain.contractClass(hash) };
}
