// Words a result, and checks govcrier's reading of the votes and the clock against the contract's own `state`.

import { isLive, type Outcome, type Proposal, type Status } from "../../../governance/model.ts";
import type { Details } from "./details.ts";
import type { Standing } from "./family.ts";

/** Forks differ by a tick on when voting opens and ends, and a clock from another chain can lag by a few. */
const MAX_CLOCK_SKEW = { own: 1, other: 20 };

export interface Count extends Pick<Proposal, "tally" | "quorum" | "earlyPassAt">, Pick<Standing, "carried"> {}

/** Whether these votes pass a proposal. Undefined where govcrier cannot tell, as for a tie, on which forks differ. */
function passes({ tally, quorum, carried }: Count): boolean | undefined {
  if (carried === "unknown") return undefined;
  if (quorum.counted < quorum.needed) return false;
  return carried ?? (tally.for === tally.against ? undefined : tally.for > tally.against);
}

function isEarlyPass({ tally, earlyPassAt }: Count): boolean {
  return earlyPassAt !== undefined && tally.for >= earlyPassAt;
}

/** How the contract's status contradicts the votes or the clock, to follow "The contract says that it …". */
export function contradictionOf(
  status: Status,
  count: Count,
  { snapshot, deadline }: Details,
  clock: { now: number; countsOwnBlocks: boolean },
): string | undefined {
  const { now } = clock;
  const skew = clock.countsOwnBlocks ? MAX_CLOCK_SKEW.own : MAX_CLOCK_SKEW.other;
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

interface Ending {
  status: Status;
  /** Voting would still be open by the clock. */
  early: boolean;
  /** It was queued at some time, which shows that it passed. */
  wasQueued: boolean;
  before?: Outcome;
}

export function outcomeOf({ status, early, wasQueued, before }: Ending, count: Count): Outcome | undefined {
  if (isLive({ status })) return undefined;
  if (status === "canceled") return before ?? (wasQueued ? "passed" : undefined);
  if (status !== "rejected") {
    return before?.startsWith("passed") ? before : early || isEarlyPass(count) ? "passed early" : "passed";
  }
  if (before) return before;
  const { tally, quorum, carried } = count;
  // Where votes against do not count toward quorum, a proposal that was voted down usually lacks that as well.
  if (tally.against > tally.for) return "rejected";
  if (quorum.counted < quorum.needed) return "no quorum";
  return tally.against === tally.for && carried === undefined ? "tie" : "rejected";
}
