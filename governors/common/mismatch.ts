// Checks govcrier's reading of a proposal's votes and clock against the contract's own state, on any chain.

import type { Proposal, Status } from "../../governance/model.ts";

export interface Count extends Pick<Proposal, "tally" | "quorum" | "earlyPassAt"> {
  /** Whether the votes carry it, quorum aside. Absent where yes must beat no; "unknown" where govcrier cannot tell. */
  carried?: boolean | "unknown";
}

/** Points on the governor's clock. */
interface Schedule {
  snapshot: number;
  deadline: number;
  now: number;
  /** By how much the contract's idea of `now` may differ without meaning anything. */
  skew: number;
}

/** Whether these votes pass a proposal. Undefined where govcrier cannot tell, as for a tie, on which forks differ. */
function passes({ tally, quorum, carried }: Count): boolean | undefined {
  if (carried === "unknown") return undefined;
  if (quorum.counted < quorum.needed) return false;
  return carried ?? (tally.for === tally.against ? undefined : tally.for > tally.against);
}

export function isEarlyPass({ tally, earlyPassAt }: Count): boolean {
  return earlyPassAt !== undefined && tally.for >= earlyPassAt;
}

/** How the contract's status contradicts the votes or the clock, to follow "The contract says that it …". */
export function contradictionOf(status: Status, count: Count, schedule: Schedule): string | undefined {
  const { snapshot, deadline, now, skew } = schedule;
  if (status === "pending") return now > snapshot + skew ? "has not opened, although its start has passed" : undefined;
  if (status === "active") {
    if (now > deadline + skew) return "is open, although its deadline has passed";
    return now < snapshot - skew ? "is open, although its start is still to come" : undefined;
  }
  if (status !== "passed" && status !== "queued" && status !== "rejected") return undefined;
  if (now < deadline - skew && !isEarlyPass(count)) return "is decided, although its deadline is still to come";
  const expected = passes(count);
  if (status === "rejected") return expected === true ? "failed, although its votes seem to pass it" : undefined;
  return expected === false ? "passed, although its votes seem to fall short" : undefined;
}

/** A contradiction in words: `notes` for voters, and `mismatch` for the operator. */
export function mismatchFields(contradiction: string | undefined): Pick<Proposal, "mismatch" | "notes"> {
  if (!contradiction) return {};
  const says = `The contract says that this proposal ${contradiction}.`;
  return {
    mismatch: `${says} The governor may have a rule that govcrier does not know, or the node may have lost events. Compare it with the DAO's own site.`,
    notes: [`${says} The contract's answer is the one that counts.`],
  };
}
