// A source of proposals that are not on a chain, such as Snapshot's hub. It has no blocks or events, so it is polled.
import type { Proposal, Vote } from "./model.ts";

/** As much of a stored proposal as tells whether it must be read again. */
export interface KnownProposal {
  created: number;
  /** Its `OffChainState.revision`. */
  revision: string;
  /** Nothing more is expected to happen to it, so it is not asked for by id. */
  final: boolean;
  deleted: boolean;
}

export interface SpaceRequest {
  space: string;
  /** When it was last polled, in Unix seconds. With 0, every proposal that it ever had is checked. */
  since: number;
  /** All its stored proposals, by id. */
  known: ReadonlyMap<string, KnownProposal>;
  load(ids: string[]): Promise<Proposal[]>;
}

export interface SpaceChanges {
  /** Those that are new or have changed, oldest first. */
  proposals: Proposal[];
  /** Recent votes on them, by proposal id. A vote may come more than once. */
  votes: Map<string, Vote[]>;
}

/**
 * A service that holds votes off chain, such as Snapshot's hub. Methods throw `NodeError` when trying again may help.
 * Each call may name other spaces than the last.
 */
export interface OffChainSource {
  /** Every proposal of each space, oldest first. A space that does not exist is left out. */
  history(spaces: string[]): Promise<Map<string, Proposal[]>>;
  /** What has changed in each space, in the order of `requests`. Its cost barely grows with their number. */
  poll(requests: SpaceRequest[]): Promise<SpaceChanges[]>;
  isFinal(proposal: Proposal): boolean;
}
