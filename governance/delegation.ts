// What a DAO's contracts tell of who votes for whom.
import type { ChainEvent, EventFilter } from "../chain/types.ts";
import type { Token } from "./model.ts";

export type Delegation =
  /** A holder gave all its votes to `delegate`, or with none, to no one. */
  | { kind: "chosen"; holder: string; delegate?: string }
  /** A delegate's votes changed, through a delegation or a transfer. */
  | { kind: "power"; delegate: string; before: bigint; after: bigint }
  /** A holder gave an amount to one of any number of delegates. A negative one was taken back. */
  | { kind: "amount"; holder: string; delegate: string; amount: bigint };

/** Where a DAO's delegations are announced. It is read apart from the governor's events, as a token can be very busy. */
export interface DelegationSource {
  token: Token;
  filter: EventFilter;
  /** Undefined for an event of no interest. Throws for one that is malformed. */
  decode(event: ChainEvent): Delegation | undefined;
  /** A holder's one delegate at the latest block, if it has one. */
  delegateOf?(holder: string): Promise<string | undefined>;
}

/** A change to one address's votes, or to whom it gave them. */
export interface PowerChange {
  address: string;
  /** By how much the votes that it can cast rose, or if negative, fell. */
  change: bigint;
  /** What it then had, where the contract tells. */
  power?: bigint;
}
