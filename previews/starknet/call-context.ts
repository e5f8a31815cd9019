import type { Abi } from "../../chain/starknet/abi/types.ts";
import type { CallPreview } from "../../governance/preview.ts";
import type { EffectContext } from "../effects/run.ts";
import type { Lookups } from "./lookups.ts";
import type { StarknetCall } from "./types.ts";

/** Everything that the wording of one call can draw on. */
export interface CallContext extends EffectContext {
  lookups: Lookups;
  /** The contract whose state the call works on: its target or, for a library call, its caller. */
  contract: string;
  contractName: string;
  caller: string;
  libraryCall: boolean;
  abi?: Abi;
  /** Previews the calls that `contract` goes on to make, and shows them inside this one. */
  nested(calls: StarknetCall[]): Promise<CallPreview[]>;
  /** The same for a call on an EVM chain. */
  nestedOnEvm(chainId: number, call: EvmCall): Promise<CallPreview[]>;
}

export interface EvmCall {
  sender: string;
  target: string;
  value: bigint;
  data: `0x${string}`;
}
