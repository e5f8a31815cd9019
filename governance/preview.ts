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
