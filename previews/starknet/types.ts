import type { At } from "../../chain/starknet/types.ts";
import type { Token } from "../../governance/model.ts";
import type { CallPreview, DecodeInput } from "../../governance/preview.ts";

export interface StarknetCall {
  /** A contract, or the class of a library call. */
  target: string;
  selector: string;
  calldata: bigint[];
  libraryCall?: boolean;
}

/** What a governor knows of its DAO that makes a preview read better. */
export interface PreviewContext {
  at: At;
  /** The contract that makes the calls: the governor, or its timelock. */
  executor: string;
  votingToken: Token;
  /** Names that the governor knows, such as "the treasury". The config's labels win. */
  labels?: Record<string, string>;
  /** The DAO's other own tokens, whose symbols are trusted. */
  tokens?: string[];
  /** Settings as they stand, by the name of the argument that changes them, for "10% → 15%". */
  current?: Record<string, bigint>;
  /** The calls have run, or never will, so they are not simulated. */
  settled?: boolean;
}

/** Only `NodeError` escapes a preview: whatever is wrong with the call itself becomes a warning. */
export interface StarknetPreviewer {
  call(call: StarknetCall, context: PreviewContext): Promise<CallPreview>;
  /** Calls that run in order. Each is read after those before it: their upgrades apply, and their spending adds up. */
  calls(calls: StarknetCall[], context: PreviewContext): Promise<CallPreview[]>;
  /** Replacing the code of `contract` with a class. */
  upgrade(contract: string, classHash: string, context: PreviewContext): Promise<CallPreview>;
  /** Throws `InputError` at input that is no call at all. */
  decode(input: DecodeInput, context: PreviewContext): Promise<CallPreview>;
  /** A token's symbol and decimals, cached. The symbol of an untrusted token comes with its address. */
  token(address: string, context?: PreviewContext): Promise<Token>;
  /** An address as people know it: its label, its `.stark` name, or its short form. */
  name(address: string, context: PreviewContext): Promise<string>;
  /** The tokens that a treasury is asked for: the well-known ones and those in the config. */
  knownTokens(): Promise<string[]>;
  /** A function's name and the names of its arguments; undefined if the target has no such function. */
  signature(call: Omit<StarknetCall, "calldata">): Promise<{ name: string; args: string[] } | undefined>;
  /** Calldata from named arguments as people type them. Throws `InputError`. */
  encode(
    call: Omit<StarknetCall, "calldata">,
    args: Record<string, string>,
    context: PreviewContext,
  ): Promise<bigint[]>;
}
