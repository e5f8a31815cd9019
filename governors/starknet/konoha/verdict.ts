import type { Outcome, Proposal, Tally } from "../../../governance/model.ts";

/** The votes that a proposal needs, at one block. */
export interface Thresholds {
  quorum: bigint;
  earlyPass?: bigint;
  /** Votes against do not count toward the quorum. */
  onlyYes?: boolean;
}

export function countedVotes(tally: Tally, { onlyYes }: Thresholds): bigint {
  return onlyYes ? tally.for : tally.for + tally.against;
}

/** What `get_proposal_status` says, with its reason; undefined while it is open. */
export function judge(tally: Tally, thresholds: Thresholds, ended: boolean): Outcome | undefined {
  const { quorum, earlyPass, onlyYes } = thresholds;
  if (!ended) return earlyPass !== undefined && tally.for >= earlyPass ? "passed early" : undefined;
  // One that was voted down usually lacks a quorum of yes too, and the vote is the better reason.
  if (onlyYes && tally.against > tally.for) return "rejected";
  if (countedVotes(tally, thresholds) < quorum) return "no quorum";
  if (tally.for === tally.against) return "tie";
  return tally.for > tally.against ? "passed" : "rejected";
}

export type VoteStatus = NonNullable<Proposal["recomputed"]>;

export function statusOf(outcome: Outcome | undefined): VoteStatus {
  if (!outcome) return "active";
  return outcome === "passed" || outcome === "passed early" ? "passed" : "rejected";
}
