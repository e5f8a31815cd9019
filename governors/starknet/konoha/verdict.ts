import type { Outcome, Proposal, Tally } from "../../../governance/model.ts";

/** The votes that a proposal needs, at one block. */
export interface Thresholds {
  quorum: bigint;
  earlyPass?: bigint;
}

/** What `get_proposal_status` says, with its reason; undefined while it is open. */
export function judge(tally: Tally, { quorum, earlyPass }: Thresholds, ended: boolean): Outcome | undefined {
  if (!ended) return earlyPass !== undefined && tally.for >= earlyPass ? "passed early" : undefined;
  if (tally.for + tally.against < quorum) return "no quorum";
  if (tally.for === tally.against) return "tie";
  return tally.for > tally.against ? "passed" : "rejected";
}

export function statusOf(outcome: Outcome | undefined): NonNullable<Proposal["recomputed"]> {
  if (!outcome) return "active";
  return outcome === "passed" || outcome === "passed early" ? "passed" : "rejected";
}
