export type Json = string | number | boolean | null | Json[] | { [name: string]: Json };

/** One call in words. Every string may hold chain text, and is shown as text. */
export interface CallPreview {
  /** An address, or the class hash of a library call. Null where nothing is called, as for a signal. */
  target: string | null;
  /** The target's label, or its address shortened. */
  targetName?: string;
  function: string | null;
  /** By name. Integers are decimal strings; addresses and hashes are canonical hex. Empty when not decoded. */
  args: Record<string, Json>;
  /** The arguments as a person would read them, such as "amount: 12,500 STRK". */
  details: string[];
  /** One line, such as "Send 12,500 USDC from the treasury to alice.stark". */
  summary: string;
  warnings: string[];
  libraryCall?: boolean;
  /** Present only when the call could not be decoded. */
  raw?: { selector: string; calldata: string[] };
  /** The function was found in a list of common signatures, not in the contract's ABI. */
  guessed?: boolean;
  /** Calls inside this one: a batch, a multicall. */
  nested?: CallPreview[];
  /** The chain that the call runs on, such as "Arbitrum One", if a bridge carries it there. */
  chain?: string;
  /** What all the calls of the proposal do when run in order. Only the first call has it. */
  simulation?: Simulation;
  /** The node failed or was too slow, so previewing again later may give more. */
  incomplete?: boolean;
}

/** What an account gains or loses in a simulation. */
export interface BalanceChange {
  account: string;
  /** Null for the chain's own coin. */
  token: string | null;
  /** Base units in decimal, negative for a loss. */
  amount: string;
}

/** The result of running a proposal's calls as its executor, without sending anything. */
export type Simulation =
  | {
      outcome: "succeeds";
      /** One line for each gain, loss and change of control, such as "alice.eth gains 5 USDC". */
      changes: string[];
      balances: BalanceChange[];
      /** Whole sentences on what the simulation could not cover. */
      notes: string[];
    }
  /** `reason` has no capital letter or full stop of its own. */
  | { outcome: "reverts" | "unavailable"; reason: string };

/** The warnings of these calls and of all the calls inside them, each once. */
export function allWarnings(calls: CallPreview[]): string[] {
  return [...new Set(calls.flatMap((call) => [...call.warnings, ...allWarnings(call.nested ?? [])]))];
}

/** Whether previewing these calls again may give more than they hold. */
export function isIncomplete(calls: CallPreview[]): boolean {
  return calls.some((call) => call.incomplete);
}

/** What a person gave `/decode`. */
export interface DecodeInput {
  to: string;
  /** Hex. On an EVM chain it may be the start of the calldata instead. */
  selector?: string;
  /** A function's name on Starknet, its signature on an EVM chain. */
  signature?: string;
  calldata: string[];
}

/** What the config tells previews about a DAO. Addresses are canonical. */
export interface PreviewSettings {
  labels: Record<string, string>;
  /** Tokens whose symbols are trusted, besides the well-known ones and the DAO's own. `/treasury` lists them. */
  tokens: string[];
  treasury?: string;
}
