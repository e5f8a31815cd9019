import type { Hex } from "viem";
import type { At } from "../../chain/evm/types.ts";
import type { Token } from "../../governance/model.ts";
import type { CallPreview, DecodeInput } from "../../governance/preview.ts";

/** One call of a proposal. */
export interface Action {
  target: string;
  value: bigint;
  /** The whole input, selector included. */
  data: Hex;
  /** The signature that a Bravo proposal gives as text, and from which its selector is made. */
  signature?: string;
  /** A delegate call: the target's code runs as the sender. */
  delegated?: boolean;
}

/** What a governor knows of its DAO that makes a preview read better. Addresses are canonical. */
export interface EvmPreviewContext {
  at: At;
  governor: string;
  /** The contract that makes the calls: the timelock, or the governor. */
  executor: string;
  /** The contract whose coins the calls carry, if it is not the executor. */
  payer?: string;
  /** The OpenZeppelin AccessManager that delays some of the calls, and makes some of them for the governor. */
  accessManager?: string;
  votingToken: Token;
  /** What the governor's delays are counted in. */
  clock: "blocks" | "seconds";
  /** Names that the governor knows, such as "the timelock". The config's labels win. */
  labels: Record<string, string>;
  /** The calls have run, or never will, so today's balances, settings and a simulation say nothing about them. */
  settled?: boolean;
  /** There is no node for this chain, so only its id is asked for, and nothing is said of code or balances. */
  noNode?: boolean;
}

/** Only `NodeError` escapes a preview: whatever is wrong with a call itself becomes a warning. */
export interface EvmPreviewer {
  /**
   * One preview for each action, with a simulation of them all in order. None for a signal: empty calls with no coins,
   * each to an address with no code or to the DAO's own governor or timelock.
   */
  calls(actions: Action[], context: EvmPreviewContext): Promise<CallPreview[]>;
  /** Throws `InputError` at input that is no call at all. */
  decode(input: DecodeInput, context: EvmPreviewContext): Promise<CallPreview>;
  /** A call of one of `DRAFT_KINDS` from named arguments as people type them. Throws `InputError`. */
  encode(kind: string, args: Record<string, string>, context: EvmPreviewContext): Promise<Action>;
  /** A token's symbol and decimals, as it gives them. Only for tokens that the DAO or its config names. */
  token(address: string): Promise<Token>;
  /** An address as people know it: its label, its ENS name, or its short form. */
  name(address: string, context: EvmPreviewContext): Promise<string>;
  /** The tokens that a treasury is asked for: the well-known ones and those in the config. */
  knownTokens(): Promise<string[]>;
}

export const DRAFT_KINDS = [
  /** The function's own arguments follow by name; `eth`, `title` and `description` are optional. */
  { kind: "call", args: ["contract", "function", "title"] },
  { kind: "transfer", args: ["token", "to", "amount", "title"] },
];
