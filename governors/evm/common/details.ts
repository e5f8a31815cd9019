import type { Hex } from "viem";
import type { Proposal } from "../../../governance/model.ts";
import type { Action } from "../../../previews/evm/types.ts";

/** The `details` of an EVM proposal. Stored as it is, so a field may be added but never changed. */
export interface Details {
  /** The name of the family that read it, so that its calls can be built without asking a node. */
  family?: string;
  actions: Action[];
  /** The calls that its id is a hash of, where a module replaces them with those in `actions`. */
  proposedActions?: Action[];
  /** Its creation was never seen, and the contract does not keep its calls. */
  actionsUnknown?: boolean;
  descriptionHash: Hex;
  /** Points on the governor's clock. Voting is open after the first, up to and including the second. */
  snapshot: number;
  deadline: number;
  /** The point whose balances count, where that is not `snapshot`. */
  powerAt?: number;
  /** After this point only votes against are accepted. */
  objectionsAfter?: number;
  /** It is queued before it is executed. */
  queues: boolean;
  /** The block at which it was first read as queued, or an earlier one. */
  queuedSince?: number;
  /** The proposer changed its text or its calls. */
  edited?: boolean;
  /** The number of its Agora proposal type. */
  proposalType?: number;
  module?: VotingModule;
  /** The votes for each option of an approval proposal, by the option's id. Only vote events tell them. */
  approvals?: Record<string, bigint>;
  /** Holders who voted in place of their delegates, which takes that weight from the delegates. */
  overrides?: { voter: string; weight: bigint }[];
}

/** A contract that counts an Agora proposal's votes in its own way. */
export interface VotingModule {
  address: string;
  /** What the proposal gave the module. Absent where it travels in the description, as on Agora 2. */
  data?: Hex;
  /** Absent for a module that govcrier does not know. */
  rules?: OptimisticRules | ApprovalRules;
}

export interface OptimisticRules {
  kind: "optimistic";
  /** The votes against that reject it; if `relative`, in basis points of the supply. */
  threshold: bigint;
  relative: boolean;
}

export interface ApprovalRules {
  kind: "approval";
  /** Each option's calls are the next `calls` of the proposal's actions. */
  options: { label: string; calls: number }[];
  maxApprovals: number;
  /** Either this many of the leading options win, or each that reaches this many votes. */
  winners: { top: number } | { votes: bigint };
  hasBudget: boolean;
}

export function detailsOf(proposal: Proposal): Details {
  return proposal.details as Details;
}
