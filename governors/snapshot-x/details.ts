import type { Proposal } from "../../governance/model.ts";
import type { Execution, StoredProposal } from "./space.ts";

/** What a Snapshot X proposal keeps in `Proposal.details`. */
export interface Details extends StoredProposal {
  /** Absent until its creation has been seen. Its payload is then unknown too. */
  uri?: string;
  /** Absent for a proposal with no executor. */
  execution?: Execution;
  /** The executor has a quorum that could not be read. */
  quorumUnknown?: boolean;
  acceptedEarly?: boolean;
  timelock?: TimelockState;
  /** Its metadata has been fetched, or can never be. */
  hasText: boolean;
  /** Its author's words for the choices for, against and abstain. */
  labels?: string[];
  /** `Proposal.token` is the unit that Snapshot's site shows. */
  hasUnit: boolean;
  /** How a wallet votes; absent until that is known. With no authenticator it cannot. */
  voting?: { authenticator?: string; tokenStrategies: number[] };
  /** What a search of the space's events had found when it was last read, so that a restart need not search again. */
  found?: FoundSettings;
}

export interface FoundSettings {
  /** Each strategy's metadata URI, by its `strategyKey`. */
  strategyUris: Record<string, string>;
  authenticators: string[];
  spaceUri?: string;
}

export type TimelockState =
  /** `since` is a block in which it was queued. `readyAt` is absent if the timelock does not tell. */
  { state: "queued"; since: number; readyAt?: number } | { state: "executed" | "vetoed" };

export function detailsOf(proposal: Proposal): Details {
  return proposal.details as Details;
}

/** It sends the tally to a contract on Ethereum, which judges it and runs the calls. */
export function isRelayer(execution: Execution | undefined): boolean {
  return execution?.type === "EthRelayer";
}

export function isTimelock(execution: Execution | undefined): boolean {
  return execution?.type.endsWith("Timelock") === true;
}

/** Whether its executor runs no calls, whatever the payload. */
export function runsNothing(execution: Execution | undefined): boolean {
  return execution === undefined || /^NoExecution|Vanilla$/.test(execution.type);
}

/** Whether it passes by Snapshot X's usual rule: more for than against, and for and abstain reach any quorum. */
export function hasUsualRule(execution: Execution | undefined): boolean {
  return execution === undefined || /^(SimpleQuorum|NoExecutionSimpleMajority$|EthRelayer$|$)/.test(execution.type);
}
