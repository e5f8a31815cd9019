import type { Outcome, Proposal } from "../../../governance/model.ts";

/**
 * Why a proposal failed where votes against do not count toward quorum. One that was voted down usually lacks the
 * quorum too, and the vote is the better reason.
 */
export function failureOf({ tally, quorum }: Pick<Proposal, "tally" | "quorum">): Outcome {
  if (tally.against > tally.for) return "rejected";
  if (quorum.counted < quorum.needed) return "no quorum";
  return tally.for === tally.against ? "tie" : "rejected";
}
