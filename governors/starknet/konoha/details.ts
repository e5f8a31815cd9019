import type { Proposal } from "../../../governance/model.ts";
import type { Clock } from "../common/clock.ts";
import type { Action } from "./actions.ts";

export interface VotingDeadline {
  clock: Clock;
  /** Votes are taken before this point. */
  end: number;
}

/** What Konoha keeps in `Proposal.details`. */
export interface Details {
  action: Action;
  deadline: VotingDeadline;
  /** The deadline had passed, so the tally cannot move. */
  ended: boolean;
  /** An earlier proposal with this id was executed, and the contract executes an id only once. */
  spentId: boolean;
  // The rest is from the shape at the last reading.
  fixedResults: boolean;
  silentExecution: boolean;
  negativeNo: boolean;
}

export function detailsOf(proposal: Proposal): Details {
  return proposal.details as Details;
}
