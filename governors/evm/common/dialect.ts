import type { Logger } from "pino";
import type { Address, Hex } from "viem";
import type { At, EvmChain } from "../../../chain/evm/types.ts";
import type { TransactionCall } from "../../../chain/types.ts";
import type { Choice, Proposal, Tally } from "../../../governance/model.ts";
import type { EvmPreviewSettings } from "../../../previews/evm/settings.ts";
import type { Action, EvmPreviewer } from "../../../previews/evm/types.ts";

export interface EvmGovernorOptions {
  chain: EvmChain;
  address: string;
  previewer: EvmPreviewer;
  settings: EvmPreviewSettings;
  log: Logger;
}

/** The `details` of an EVM proposal. Stored as it is, so a field may be added but never changed. */
export interface Details {
  actions: Action[];
  descriptionHash: Hex;
  /** Points on the governor's clock. Voting is open after the first, up to and including the second. */
  snapshot: number;
  deadline: number;
  /** It is queued before it is executed. */
  queues: boolean;
  /** The block at which it was first read as queued, or an earlier one. */
  queuedSince?: number;
}

export function detailsOf(proposal: Proposal): Details {
  return proposal.details as Details;
}

/** Where a proposal stands, besides its state. */
interface Standing {
  tally: Tally;
  quorum: bigint;
  /** Present where it can move after the proposal is made. */
  deadline?: number;
  /** When the timelock lets it run; 0 before it is queued. */
  eta: number;
  /** Absent where having a timelock decides. */
  queues?: boolean;
}

/** What OpenZeppelin's Governor and Governor Bravo do differently. */
export interface Dialect {
  sequentialIds: boolean;
  /** The governor sends a call's coins from its own balance, not from the timelock's. */
  paysFromGovernor: boolean;
  /** Votes above the threshold are needed to propose; as many are not enough. */
  thresholdIsExclusive: boolean;
  /** `timepoint` is the snapshot, or the latest past point on the clock while the snapshot is still to come. */
  standing(id: bigint, timepoint: number, at: At): Promise<Standing>;
  /** What a vote would have counted at a past point on the clock. */
  votesAt(account: Address, timepoint: number, token: Address | undefined, at: At): Promise<bigint>;
  /** Undefined if the account has not voted. */
  voteOf(id: bigint, account: Address, at: At): Promise<{ choice?: Choice } | undefined>;
  stepCall(step: "queue" | "execute", proposal: Proposal): TransactionCall;
  proposeCall(action: Action, description: string): TransactionCall;
}

/** By their number in `castVote` and `VoteCast`. */
export const SUPPORT: readonly Choice[] = ["no", "yes", "abstain"];
