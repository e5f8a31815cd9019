import type { Hex } from "viem";
import type { BlockHeader, Chain, ChainEvent, DryRun } from "../types.ts";

/** A block's number, or the latest block. */
export type At = number | "latest";

export interface EvmCall {
  to: string;
  data: Hex;
  value?: bigint;
}

export interface SimulatedLog {
  address: string;
  topics: Hex[];
  data: Hex;
}

export interface SimulateOptions {
  /** The sender's coins, in place of those that it has. */
  balance?: bigint;
  /** Getters to read before and after the calls, where that takes no more requests. */
  probes?: EvmCall[];
}

export interface Simulated {
  /** Each call saw what those before it did. */
  ordered: boolean;
  results: DryRun[];
  /** Those of the calls that succeeded. Absent if the node cannot tell. */
  logs?: SimulatedLog[];
  probes?: { before?: Hex; after?: Hex }[];
}

export interface Currency {
  symbol: string;
  decimals: number;
}

/** An EVM network, read through its nodes. Calls made in the same tick travel as one batch. */
export interface EvmChain extends Chain {
  kind: "evm";
  /** What the call returns. A revert is a `ContractError` whose message is the decoded reason. */
  call(call: EvmCall, at: At): Promise<Hex>;
  code(address: string, at: At): Promise<Hex>;
  storage(address: string, slot: Hex, at: At): Promise<Hex>;
  balance(address: string, at: At): Promise<bigint>;
  /** How many transactions an address has sent. */
  nonce(address: string, at: At): Promise<bigint>;
  /** Runs the calls in order from an address, without sending them. */
  simulate(calls: EvmCall[], from: string, at: At, options?: SimulateOptions): Promise<Simulated>;
  /** What `block.number` is in this block. On Arbitrum that is a block of Ethereum, not the block's own number. */
  numberSeenByContracts(block: BlockHeader): Promise<number>;
  /** The events that a mined transaction emitted, from every contract and in order. */
  transactionEvents(hash: string): Promise<ChainEvent[]>;
  /** The chain's own coin. */
  currency(): Promise<Currency>;
}
