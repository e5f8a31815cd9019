import type { Chain } from "../types.ts";

/** A block's number, or the latest accepted block. */
export type At = number | "latest";

export interface SimulatedCall {
  target: string;
  selector: string;
  calldata: bigint[];
}

export interface SimulatedEvent {
  address: string;
  keys: bigint[];
  data: bigint[];
}

export type Simulated =
  | { outcome: "succeeds"; events: SimulatedEvent[]; replacedClasses: { address: string; classHash: string }[] }
  | { outcome: "reverts"; reason: string };

export interface ContractClass {
  /** The parsed ABI: Cairo 1 or Cairo 0 entries, as the node gave them. Untrusted. */
  abi: unknown[];
  /** The selectors of its external entry points. */
  selectors: string[];
}

/** A Starknet network, read through its nodes. Calls made in the same tick travel as one batch. */
export interface StarknetChain extends Chain {
  kind: "starknet";
  /** Calls a view. `entrypoint` is a function's name. */
  call(address: string, entrypoint: string, calldata: bigint[], at: At): Promise<bigint[]>;
  /** A storage variable by name, with its map keys. */
  storage(address: string, variable: string, keys: bigint[], at: At): Promise<bigint>;
  /** Runs the calls in order as a contract that has `__execute__`, without sending them. */
  simulate(calls: SimulatedCall[], from: string, at: At): Promise<Simulated>;
  classHashAt(address: string, at: At): Promise<string>;
  /** A declared class, cached by its hash. */
  contractClass(classHash: string): Promise<ContractClass>;
  /** The account that sent a transaction, where it has one. */
  senderOf(transactionHash: string): Promise<string | undefined>;
}
