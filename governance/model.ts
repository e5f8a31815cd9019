import type { CallPreview } from "./preview.ts";

// Timestamps are Unix seconds on the chain's clock; amounts are base units.

export type Status = "pending" | "active" | "passed" | "rejected" | "queued" | "executed" | "canceled" | "expired";
export type Outcome = "passed" | "passed early" | "rejected" | "tie" | "no quorum";
export type Choice = "yes" | "no" | "abstain";

export interface Token {
  address: string;
  symbol: string;
  decimals: number;
}

export interface Tally {
  for: bigint;
  against: bigint;
  /** Absent where the governor has no such choice. */
  abstain?: bigint;
}

/** The first block with at least this timestamp, or this number. */
export type Moment = { timestamp: number } | { block: number };

/** A proposal as it stood at block `asOf`. Stored as it is, so a field may be added but never changed. */
export interface Proposal {
  /** The governor's own id, in decimal. */
  id: string;
  /** A short digest of the id and of what the proposal does. A reorg can give an id to another proposal; not a key. */
  key: string;
  /** Chain text. Where there is none, the governor words one from what the proposal does. */
  title: string;
  description?: string;
  proposer?: string;
  created: { block: number; timestamp: number; transaction: string };
  asOf: { block: number; timestamp: number };

  status: Status;
  /** Set once voting has a result, and kept as it was then. */
  outcome?: Outcome;
  /** What the contract says today, where it recomputes an unexecuted result and now differs from `status`. */
  recomputed?: "active" | "passed" | "rejected";
  tally: Tally;
  /** `counted` is the part of the tally that this governor counts toward quorum. */
  quorum: { needed: bigint; counted: bigint };
  /** The yes votes that end voting early, where the governor has that rule. */
  earlyPassAt?: bigint;
  token: Token;

  startsAt: number;
  endsAt: number;
  /** The governor counts blocks, so times still to come are estimates. */
  estimated?: boolean;
  /** When a passed or queued proposal can take its next step. Absent if there is nothing to execute. */
  actionableAt?: number;
  expiresAt?: number;

  /** When the status next changes with no event. */
  nextChange?: Moment;
  /** It can change with no event at any block, so it is read at each. */
  polled?: boolean;

  /** What it will do. Empty for a proposal that executes nothing. */
  preview: CallPreview[];
  /** Whatever else its governor needs to keep: JSON values and bigints. */
  details: unknown;
}

/** Voting has not ended. */
export function isLive(proposal: Pick<Proposal, "status">): boolean {
  return proposal.status === "pending" || proposal.status === "active";
}

export interface Vote {
  voter: string;
  choice: Choice;
  /** Absent where the event does not carry it. */
  weight?: bigint;
}

export type Ballot =
  | { state: "voted"; choice?: Choice }
  | { state: "can-vote"; weight: bigint }
  /** `reason` completes "cannot vote: …". */
  | { state: "cannot-vote"; reason: string };

export interface VotingPower {
  address: string;
  /** What a vote on a new proposal would count. */
  power: bigint;
  token: Token;
  /** How it is made up, such as "Balance", "Delegated to it" and each "Stake". */
  parts: { label: string; amount: bigint; unlocksAt?: number }[];
  /** Whole sentences on why the power is not what the parts suggest. */
  notes: string[];
  supply?: bigint;
  proposing?: { allowed: boolean; threshold: bigint };
  /** By proposal id, for the proposals that were asked about. */
  ballots: Record<string, Ballot>;
}

/** Something an address can collect from a time on. */
export interface Unlock {
  /** Stable for this address, so that it is told once. */
  key: string;
  kind: "stake" | "vesting";
  at: number;
  amount: bigint;
  token: Token;
}

export interface Treasury {
  address: string;
  balances: { token: Token; amount: bigint }[];
  pending: { id: string; summary: string; readyAt: number }[];
}

/** News of a DAO that belongs to no proposal. */
export interface Notice {
  kind: "transfer-pending" | "transfer-sent" | "transfer-canceled" | "unmatched-operation";
  summary: string;
  warnings: string[];
}

/** Something wrong in what a person typed. The message is one helpful line, shown to them as it is. */
export class InputError extends Error {
  override name = "InputError";
}
