import { type AbiParameter, type Hex, toFunctionSelector } from "viem";
import { unlessRefused } from "../../chain/errors.ts";
import { decodeValues } from "../../chain/evm/abi.ts";
import type { EvmChain } from "../../chain/evm/types.ts";
import type { Token } from "../../governance/model.ts";
import type { Names } from "./names.ts";
import type { Action, EvmPreviewContext } from "./types.ts";

/** A call of a proposal, or one inside it. */
export interface Call extends Action {
  sender: string;
  /** It runs on another chain, of which we can read nothing. */
  foreign?: boolean;
}

/** Everything that the wording of one call can draw on. */
export interface Scene {
  chain: EvmChain;
  context: EvmPreviewContext;
  call: Call;
  names: Names;
  /** The target's name. */
  target: string;
  /** Today's balances and settings bear on this call. */
  live: boolean;
  /** Notes what the call spends; gives the share of the holding to put in its summary. No address means the coin. */
  spend(
    holder: string,
    amount: bigint,
    token: Pick<Token, "symbol" | "decimals"> & { address?: string },
  ): Promise<string>;
}

/** What a getter of the target, such as "votingDelay()", gives today. */
export async function currentValue(scene: Scene, getter: string, type: AbiParameter): Promise<unknown> {
  if (!scene.live) return undefined;
  const call = { to: scene.call.target, data: toFunctionSelector(getter) };
  const data: Hex | undefined = await unlessRefused(scene.chain.call(call, scene.context.at));
  return data && decodeValues([type], data)?.values[0];
}
