import type { Hex } from "viem";
import type { BlockHeader, Chain, DryRun } from "../types.ts";

/** A block's number, or the latest block. */
export type At = number | "latest";

export interface EvmCall {
  to: string;
  data: Hex;
  value?: bigint;
}

export interface Currency {
  symbol: string;
  decimals: number;
}

/** Calls made in the same tick travel as one batch. */
export interface EvmChain extends Chain {
  kind: "evm";
  /** What the call returns. A revert is a `ContractError` whose message is the decoded reason. */
  call(call: EvmCall, at: At): Promise<Hex>;
  code(address: string, at: At): Promise<Hex>;
  storage(address: string, slot: Hex, at: At): Promise<Hex>;
  balance(address: string, at: At): Promise<bigint>;
  /** Runs the calls from `from`. `ordered` is false where the node cannot let each see what those before it did. */
  simulate(calls: EvmCall[], from: string, at: At): Promise<{ ordered: boolean; results: DryRun[] }>;
  /** What `block.number` is in this block. On Arbitrum that is a block of Ethereum, not the block's own number. */
  numberSeenByContracts(block: BlockHeader): Promise<number>;
  /** The chain's own coin. */
  currency(): Promise<Currency>;
}
