import {
  type Abi,
  type ContractFunctionArgs,
  type ContractFunctionName,
  type ContractFunctionReturnType,
  decodeFunctionResult,
  encodeFunctionData,
} from "viem";
import { ContractError, unlessRefused } from "../errors.ts";
import type { At, EvmChain } from "./types.ts";

type View = "pure" | "view";
type Getter<abi extends Abi> = ContractFunctionName<abi, View>;
type Args<abi extends Abi, name extends Getter<abi>> = ContractFunctionArgs<abi, View, name> & readonly unknown[];
type Result<abi extends Abi, name extends Getter<abi>> = ContractFunctionReturnType<abi, View, name>;

/** A contract's getters at one block. */
interface Contract<abi extends Abi> {
  get<name extends Getter<abi>>(name: name, ...args: Args<abi, name>): Promise<Result<abi, name>>;
  /**
   * Calls a getter that may be missing. Undefined if the contract lacks it or reverts; a node's failure is still
   * thrown.
   */
  find<name extends Getter<abi>>(name: name, ...args: Args<abi, name>): Promise<Result<abi, name> | undefined>;
}

export function contractAt<const abi extends Abi>(chain: EvmChain, address: string, abi: abi, at: At): Contract<abi> {
  async function get(functionName: string, ...args: readonly unknown[]): Promise<unknown> {
    const data = await chain.call({ to: address, data: encodeFunctionData<Abi>({ abi, functionName, args }) }, at);
    try {
      return decodeFunctionResult<Abi>({ abi, functionName, args, data });
    } catch {
      // An address with no code answers every call with nothing, and so may a fallback function.
      throw new ContractError("no-function", `${address} has no function ${functionName}`);
    }
  }
  const find = (name: string, ...args: readonly unknown[]): Promise<unknown> => unlessRefused(get(name, ...args));
  return { get, find } as Contract<abi>;
}
