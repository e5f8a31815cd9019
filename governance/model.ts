import type { CallPreview } from "./preview.ts";

// Timestamps are Unix seconds on the chain's clock; amounts are base units.

export type Status =
  | "pending"
  | "active"
  /** Voting has ended with no verdict: the votes are still being counted, or the choices are not for and against. */
  | "closed"
  | "passed"
  | "rejected"
  | "queued"
  | "executed"
  | "canceled"
  | "expired";
export type Outcome = "passed" | "passed early" | "rejected" | "tie" | "no quorum" | "no verdict";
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

/** How ballots are filled in and counted. Only "basic" is for, against and abstain. */
export type VotingMethod =
  "basic" | "single-choice" | "approval" | "ranked-choice" | "copeland" | "weighted" | "quadratic";

/** One thing that voters can choose, with the votes that it has. */
export interface ProposalChoice {
  /** A `Choice` on a basic proposal; otherwise its position, counted from 1. */
  id: string;
  /** Its author's text. */
  label: string;
  score: bigint;
  /** The score exactly as an off-chain source gave it, in whole tokens. */
  reportedScore?: number;
}

/** What only a vote held off chain has. */
interface OffChainState {
  /** Changes whenever the source's record does. */
  revision: string;
  voters: number;
  /** The voting power of all who voted. Scores need not add up to it. */
  turnout: bigint;
  /** The votes are encrypted, so there is no tally until they are revealed. */
  shielded?: boolean;
  /** Why the source's moderators flagged it. */
  flagged?: string;
  /** It was removed from the source, with its votes. */
  deleted?: boolean;
}

/** The first block with at least this timestamp, or this number. */
export type Moment = { timestamp: number } | { block: number };

/** A proposal as it stood at block `asOf`. Stored as it is, so a field may be added but never changed. */
export interface Proposal {
  /** The governor's own id, in decimal. Off chain it is any text. */
  id: string;
  /**
   * Identifies the proposal across reorgs, which can reuse its `id` for different content. It is a short digest of the
   * id and of what the proposal does.
   */
  key: string;
  /** Chain text. Where there is none, the governor words one from what the proposal does. */
  title: string;
  description?: string;
  proposer?: string;
  /** Off chain, the block is 0 and the transaction is empty. */
  created: { block: number; timestamp: number; transaction: string };
  asOf: { block: number; timestamp: number };

  status: Status;
  /** Set once voting has a result, and kept as it was then. */
  outcome?: Outcome;
  /** What the contract says today, where it recomputes an unexecuted result and now differs from `status`. */
  recomputed?: "active" | "passed" | "rejected";
  /** Set where the contract's state is not what its votes and clock suggest: a sentence for the operator. */
  mismatch?: string;
  /** Whole sentences on what the status does not say by itself, shown under it. */
  notes?: string[];
  /** Absent means "basic". With any other method `tally` is all zeros, unless the contract keeps one as well. */
  method?: VotingMethod;
  /** Absent where they are plainly those of `tally`. Read them with `choicesOf`. */
  choices?: ProposalChoice[];
  /** Choices that a plain vote cannot make now, each with whole sentences on why. */
  refusedChoices?: Partial<Record<Choice, string>>;
  tally: Tally;
  /** `counted` is the part of the tally that this governor counts toward quorum. */
  quorum: { needed: bigint; counted: bigint };
  /** The yes votes that end voting early, where the governor has that rule. */
  earlyPassAt?: bigint;
  token: Token;

  startsAt: number;
  endsAt: number;
  /** The new deadline on the governor's own clock, once it has been moved. Unlike `endsAt`, it is never an estimate. */
  movedDeadline?: number;
  /** The governor counts blocks, so times still to come are estimates. */
  estimated?: boolean;
  /** When a passed or queued proposal can take its next step. Absent if there is nothing to execute. */
  actionableAt?: number;
  expiresAt?: number;
  /** Set if executing it only put payments in a treasury's cooldown. Empty if their ids could not be read. */
  scheduledTransfers?: { id: string; readyAt: number }[];

  /** When the status next changes with no event. */
  nextChange?: Moment;
  /** It can change with no event at any block, so it is read at each. */
  polled?: boolean;

  /** Its page on the site where it was made. */
  url?: string;
  /** No wallet call can vote on it, so vote buttons lead to `url`. */
  votesAtUrl?: boolean;
  offChain?: OffChainState;
  /** Something that it refers to, such as its text on IPFS, has not arrived. `Governor.complete` tries again. */
  incomplete?: boolean;
  /** It was read from the contract without its creation event, so its text and calls may be missing until that is found. */
  partial?: boolean;

  /** A digest of its calls, where they are known and its author can replace them before voting opens. */
  callsDigest?: string;
  /** What it will do. Empty for a proposal that executes nothing. */
  preview: CallPreview[];
  /** Whatever else its governor needs to keep: JSON values and bigints. */
  details: unknown;
}

/** A proposal with this status has not been executed, and nothing has ruled that out yet. */
export function mayStillRun(status: Status): boolean {
  return ["pending", "active", "passed", "queued"].includes(status);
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
  /** The voter's own words: chain text. */
  reason?: string;
  /** Where the reason is, if the vote holds only a pointer to it. `Governor.voteReason` fetches it. */
  reasonUri?: string;
  /** What was chosen, in the proposal's own words, where that is not for, against or abstain. */
  label?: string;
  /** The parts of a vote that is split among the choices. `choice` is then its largest part. */
  split?: Required<Tally>;
  /** The ids of the `ProposalChoice`s that it approves, on an approval proposal. */
  options?: string[];
  /** When it was signed. Only a vote off chain has this, since it has no block. */
  castAt?: number;
}

export type Ballot =
  | { state: "voted"; choice?: Choice; label?: string }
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
  kind: "transfer-pending" | "transfer-sent" | "transfer-canceled" | "unmatched-operation" | "majority";
  summary: string;
  warnings: string[];
}

/** Something wrong in what a person typed. The message is one helpful line, shown to them as it is. */
export class InputError extends Error {
  override name = "InputError";
}
