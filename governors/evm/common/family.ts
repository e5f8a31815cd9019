import type { Logger } from "pino";
import type { Address, Hex } from "viem";
import type { At, EvmChain } from "../../../chain/evm/types.ts";
import type { TransactionCall } from "../../../chain/types.ts";
import type { Choice, Proposal, Status, Tally, Token } from "../../../governance/model.ts";
import type { EvmPreviewSettings } from "../../../previews/evm/settings.ts";
import type { Action, EvmPreviewContext, EvmPreviewer } from "../../../previews/evm/types.ts";
import type { Count } from "../../common/mismatch.ts";
import type { ClockSource } from "./clock.ts";
import type { Details } from "./details.ts";
import type { Views } from "./views.ts";

/**
 * What one family of governors does differently from the others. The reader in this folder does the rest, and decodes
 * every family's events. A fork is its parent with a few fields replaced: see `compound` in families/openzeppelin.ts.
 */
export interface Family {
  /** Its name in the config. Variants of one family share it. */
  name: string;
  /** Completes "The contract is …". */
  label: string;
  recognizes(governor: Views): Promise<boolean>;

  idType: "uint256" | "bytes32";
  /** Where ids count up: the getter of the newest id. */
  newestId?: string;
  /** By the number that `state` returns. */
  states: readonly State[];
  /** Tried in order. */
  tokenGetters: readonly string[];
  /** The getter of the contract that holds the funds and makes the calls, and what previews call it. */
  executor: { getter: string; label: string };
  /** The governor sends a call's coins from its own balance, not from the timelock's. */
  paysFromGovernor?: boolean;
  /** Set where the governor counts seconds and has no `clock()` to say so. */
  countsSeconds?: boolean;
  /** Voting opens at its start and is over at its deadline, not one tick after each. */
  halfOpenPeriod?: boolean;
  /** The parts of the tally that count toward quorum. Absent where `COUNTING_MODE` tells. */
  quorumOf?: readonly (keyof Tally)[];
  /** A proposal can change in ways that only its later events tell. */
  needsAllEvents?: boolean;

  choices: readonly Choice[];
  castVote: string;
  /** Which contract tells an account's past votes: the governor's `getVotes` or the token's `getPriorVotes`. */
  pastVotes: "governor" | "token";
  /** Who may propose: accounts with at least the threshold, those with more, or only an appointed manager. */
  proposers: "at threshold" | "above threshold" | "manager";

  /** Where a proposal stands, besides its state. */
  standing(query: ProposalQuery): Promise<Standing>;
  /** What the contract's state holds of a proposal's creation. Undefined if there is no such proposal. */
  stored(governor: Views, id: bigint): Promise<StoredProposal | undefined>;
  /** How an account voted; undefined if it has not. */
  voteOf(query: VoterQuery): Promise<CastVote | undefined>;
  /** The call for one step of a proposal, such as queuing it; undefined where it can take no such step. */
  stepCall(step: "queue" | "execute" | "cancel", governor: string, proposal: Proposal): TransactionCall | undefined;
  proposeCall(governor: string, actions: Action[], text: { title: string; body?: string }): TransactionCall;
  /** Adds what a new proposal's creation event only points to. */
  expand?(query: Omit<ProposalQuery, "state">, description: Hex): Promise<Details>;
  /** Brings a description in the family's own format into Markdown. */
  readableText?(description: string): string;
}

/** A status, or a state that only some families have. */
export type State = Exclude<Status, "closed"> | "vetoed" | "objection" | "updatable";

/** Governor Alpha's states, which every later family begins with. */
export const STATES: readonly State[] = [
  "pending",
  "active",
  "canceled",
  "rejected",
  "passed",
  "queued",
  "expired",
  "executed",
];

/** By their number in `castVote` and `VoteCast`. */
export const SUPPORT: readonly Choice[] = ["no", "yes", "abstain"];

export interface EvmGovernorOptions {
  chain: EvmChain;
  address: string;
  previewer: EvmPreviewer;
  settings: EvmPreviewSettings;
  log: Logger;
}

/** What a governor keeps for life, unless its code is replaced. */
export interface Profile {
  family: Family;
  token: Token;
  /** Undefined where the governor does not say, and `token` is a stand-in. */
  tokenAddress?: Address;
  clock: ClockSource;
  /** What its delays are counted in. */
  unit: "blocks" | "seconds";
  /** The parts of the tally that count toward quorum. */
  quorumOf: readonly (keyof Tally)[];
  /** A holder who has delegated may vote in place of the delegate. */
  overridable: boolean;
  /** Enough yes votes end the vote early. */
  hasSuperQuorum: boolean;
}

/** The contracts that stand between a governor and its calls. It has at most one of them. */
export interface Executors {
  timelock?: Address;
  accessManager?: Address;
}

/** One governor, with what every part of the reader needs to ask about it. */
export interface GovernorSetup extends EvmGovernorOptions {
  address: Address;
  views(at: At): Views;
  family(): Promise<Family>;
  profile(): Promise<Profile>;
  /**
   * The governor's timelock or access manager. Never cached: a proposal can replace them, and a reorg can undo that.
   */
  executors(at: At): Promise<Executors>;
  /** With `settled`, for calls that have run or never will, which makes no node call of its own. */
  previewContext(at: At, settled?: boolean): Promise<EvmPreviewContext>;
  /** Drops what is cached about the governor. Call it when the governor's code has been replaced. */
  forget(): void;
}

/** One proposal at one block. */
export interface ProposalQuery {
  setup: GovernorSetup;
  profile: Profile;
  governor: Views;
  id: bigint;
  block: number;
  /** The governor's clock at that block. */
  now: number;
  state: State;
  details: Details;
  /** Some of its events may not have been seen. */
  partial: boolean;
}

interface VoterQuery {
  setup: GovernorSetup;
  governor: Views;
  id: bigint;
  account: string;
}

interface CastVote {
  /** Absent where the contract does not keep it. */
  choice?: Choice;
  /** The weight cast so far, where the rest may be cast later. */
  used?: bigint;
}

export interface Standing extends Pick<Count, "carried"> {
  tally: Tally;
  quorum: bigint;
  /** When the timelock lets it run. Needed only while it is queued or expired. */
  eta?: number;
  /** What the contract now holds, where that can differ from what the events said. */
  details?: Partial<Details>;
  shown?: Pick<Proposal, "notes" | "method" | "choices" | "refusedChoices" | "earlyPassAt">;
}

export interface StoredProposal extends Pick<Details, "snapshot" | "deadline"> {
  proposer?: string;
  actions?: Action[];
  descriptionHash?: Hex;
  /** The point on the governor's clock at which it was made. */
  createdAt?: number;
}
