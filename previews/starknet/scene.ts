import type { Abi } from "../../chain/starknet/abi/types.ts";
import type { CallPreview } from "../../governance/preview.ts";
import type { Lookups } from "./lookups.ts";
import type { StarknetCall } from "./types.ts";

/** What the calls before this one, in the same proposal, will have done. */
export interface Effects {
  /** New class hashes, by contract. */
  classes: Map<string, string>;
  /** Both by token and holder. */
  sent: Map<string, bigint>;
  received: Map<string, bigint>;
}

export function noEffects(): Effects {
  return { classes: new Map(), sent: new Map(), received: new Map() };
}

/** The circumstances of one call, for whatever puts it in words. */
export interface Scene {
  lookups: Lookups;
  effects: Effects;
  /** The contract whose state the call works on: its target or, for a library call, its caller. */
  contract: string;
  contractName: string;
  caller: string;
  libraryCall: boolean;
  abi?: Abi;
  /** Collects the warnings, of which there may be several sources. */
  warn(...warnings: string[]): void;
  /** Previews of calls that `contract` goes on to make. */
  nested(calls: StarknetCall[]): Promise<CallPreview[]>;
}
