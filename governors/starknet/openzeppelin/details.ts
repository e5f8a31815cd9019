import type { Proposal } from "../../../governance/model.ts";
import type { StarknetCall } from "../../../previews/starknet/types.ts";

/** What OpenZeppelin's governor keeps in `Proposal.details`. */
export interface Details {
  calls: StarknetCall[];
  /** Both on the governor's clock. Votes count as of the snapshot, and are taken up to the deadline itself. */
  snapshot: number;
  deadline: number;
  /** The keys before an event's name. */
  prefix: string[];
  needsQueuing: boolean;
  /** The quorum is the contract's own answer, no longer a forecast. */
  quorumFixed: boolean;
  /** Hashing a long description takes a second or more, so its felts wait here until the proposal passes. */
  description: { felts: bigint[] } | { hash: string };
  /** `operation` is the timelock's id for it. */
  queued?: { eta: number; transaction: string; operation?: string };
}

export function detailsOf(proposal: Proposal): Details {
  return proposal.details as Details;
}
