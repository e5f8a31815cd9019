// The types that the parts of the EVM previewer share.

import type { AbiParameter } from "viem";
import type { EffectContext } from "../effects/run.ts";
import type { Destination } from "./known-chains.ts";
import type { EvmLookups } from "./lookups.ts";
import type { ArgumentRule } from "./settings.ts";
import type { Action } from "./types.ts";

/** A call of a proposal, or one inside it. */
export interface Call extends Action {
  sender: string;
  /** Whose coins it carries, if not the sender's. */
  payer?: string;
  /**
   * What its envelope says of its data. A "bridged" payload may be a call or be bare: ABI-encoded with no selector.
   * A "message" is never a call. An "action" is probably one of Arbitrum's.
   */
  payload?: "bridged" | "message" | "action";
}

/** Everything that the wording of one call can draw on. */
export interface CallContext extends EffectContext {
  lookups: EvmLookups;
  call: Call;
  /** The target's name. */
  target: string;
}

export type Values = readonly unknown[];

/** An argument of a decoded call. */
export interface Argument {
  name: string;
  parameter: AbiParameter;
  value: unknown;
  rule: ArgumentRule;
  /** Its short form, for a summary. */
  text: string;
}

export interface Description {
  summary: string;
  /** In place of one line for each argument. */
  details?: string[];
  /** The positions of the arguments that are addresses on the chain that a bridge leads to. */
  bridged?: { destination: Destination; positions: number[] };
  /** As in `Describer`, where it depends on the arguments. */
  usesValue?: boolean;
}

/** How a function that carries no calls reads. */
export interface Describer {
  /** By an argument's position, since every ABI names them differently. "token:0" is the token in argument 0. */
  units?: Record<number, string>;
  /** Its `bytes` arguments are records or notes, which nothing runs. */
  inertBytes?: boolean;
  /** Its summary accounts for the coins that the call carries. */
  usesValue?: boolean;
  /** Undefined where the arguments show it to be some other function of the same signature. */
  describe(context: CallContext, args: Arguments): Promise<Description | string | undefined>;
}

/** The signature fixes how many arguments there are, so a describer takes only those that it has. */
export type Arguments = [Argument, Argument, Argument, Argument, Argument];

/** The calls that another call carries. */
export interface Envelope {
  calls: Call[];
  /** What is done with them. Absent where they are not the call's main point, as in an upgrade. */
  verb?: "Run" | "Schedule";
  /** Where a bridge takes them. */
  destination?: Destination;
  /** How many of the outer call's coins it accounts for, if not just those that the inner calls carry. */
  valueUsed?: bigint;
  /** What else it pays, to follow the summary. */
  suffix?: string;
}

/** Undefined where the arguments are not a valid envelope. */
export type Opener = (context: CallContext, values: Values) => Promise<Envelope | undefined> | Envelope | undefined;

export const addressOf = (value: unknown): string => String(value);
export const amountOf = (value: unknown): bigint => BigInt(String(value));
