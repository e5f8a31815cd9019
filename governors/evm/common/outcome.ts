import { isLive, type Outcome, type Status } from "../../../governance/model.ts";
import { type Count, isEarlyPass } from "../../common/mismatch.ts";

interface Ending {
  status: Status;
  /** Voting would still be open by the clock. */
  early: boolean;
  /** It was queued at some time, which shows that it passed. */
  wasQueued: boolean;
  before?: Outcome;
}

/** How voting ended, or undefined if it has not, or was canceled first. */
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
