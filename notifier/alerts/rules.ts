import type { ProposalAlertKind } from "../../governance/alerts.ts";
import { isLive, type Proposal, type Vote } from "../../governance/model.ts";
import type { TrackedProposal } from "../../storage/proposals.ts";

// Which alerts a proposal calls for: pure functions of its states and of the chain's clock.

const HOUR = 3600;
const DAY = 24 * HOUR;

export interface News {
  kind: ProposalAlertKind;
  /** Tells apart alerts of one kind that a proposal can have more than once. */
  occasion?: string;
  vote?: Vote;
}

export type AlertHistory = Omit<TrackedProposal, "proposal" | "final">;

function hasQuorum({ status, quorum }: Proposal): boolean {
  return status === "active" && quorum.needed > 0n && quorum.counted >= quorum.needed;
}

function isNearEarlyPass({ status, earlyPassAt, tally }: Proposal): boolean {
  return status === "active" && earlyPassAt !== undefined && tally.for > 0n && tally.for * 5n >= earlyPassAt * 4n;
}

function isExtended(before: Proposal, after: Proposal): boolean {
  return isLive(after) && after.movedDeadline !== before.movedDeadline && after.endsAt > before.endsAt;
}

function hasNewCalls({ callsDigest: before }: Proposal, { callsDigest: after }: Proposal): boolean {
  return before !== undefined && after !== undefined && before !== after;
}

function total({ tally }: Proposal): bigint {
  return tally.for + tally.against + (tally.abstain ?? 0n);
}

/**
 * Votes worth a quarter of the quorum or, where there is none, of all the votes so far. Where events carry no weight,
 * a lone vote's is the change in the tally.
 */
function largeVotes(before: Proposal | undefined, after: Proposal, votes: Vote[]): News[] {
  const moved = votes.length === 1 ? total(after) - (before ? total(before) : 0n) : 0n;
  const measure = after.quorum.needed || (after.offChain?.turnout ?? total(after));
  return votes.flatMap((vote): News[] => {
    const weight = vote.weight ?? moved;
    const large = weight > 0n && weight * 4n >= measure;
    return large ? [{ kind: "large-vote", occasion: vote.voter, vote: { ...vote, weight } }] : [];
  });
}

/** What changed between two readings, in the order to tell it, and what to remember for the next. */
export function newsBetween(
  previous: TrackedProposal | undefined,
  after: Proposal,
  votes: Vote[],
): { news: News[]; memory: AlertHistory } {
  const before = previous?.proposal;
  const { reminded = [], flips = 0, leader, edits } = previous ?? {};
  const memory: AlertHistory = { reminded, flips, leader, edits };
  const became = (holds: (proposal: Proposal) => boolean): boolean => holds(after) && !(before && holds(before));
  const news: News[] = [];

  if (!before) news.push({ kind: "proposed" });
  if (before && hasNewCalls(before, after)) {
    // Counted, since an author can go back and forth between two sets of calls.
    memory.edits = (edits ?? 0) + 1;
    if (isLive(after)) news.push({ kind: "calls-changed", occasion: `${memory.edits} ${after.callsDigest}` });
  }
  if (before?.status === "pending" && after.status === "active") news.push({ kind: "opened" });
  news.push(...largeVotes(before, after, votes));
  if (after.tally.for !== after.tally.against) {
    const ahead = after.tally.for > after.tally.against ? "for" : "against";
    if (after.status === "active" && leader && leader !== ahead) {
      news.push({ kind: "lead-changed", occasion: `${after.tally.for}:${after.tally.against}` });
    }
    memory.leader = ahead;
  }
  if (became(hasQuorum)) news.push({ kind: "quorum" });
  if (before && isExtended(before, after)) news.push({ kind: "extended", occasion: String(after.movedDeadline) });
  if (became(isNearEarlyPass)) news.push({ kind: "near-early-pass" });
  if (became((proposal) => !isLive(proposal) && proposal.outcome !== undefined)) {
    news.push({ kind: "result", occasion: after.outcome });
  }
  if (after.recomputed !== before?.recomputed && (after.status === "passed" || after.status === "rejected")) {
    memory.flips += 1;
    news.push({ kind: "flipped", occasion: `${memory.flips} ${after.recomputed ?? after.status}` });
  }
  for (const kind of ["queued", "executed", "canceled", "expired"] as const) {
    if (became((proposal) => proposal.status === kind)) news.push({ kind });
  }
  return { news, memory };
}

const REMINDERS = ["ends-in-a-day", "ends-in-an-hour", "not-executed"] as const;

export type Reminder = (typeof REMINDERS)[number];

export function isReminder(kind: string): kind is Reminder {
  return REMINDERS.some((reminder) => reminder === kind);
}

/** The reminder that applies at this time, if any. */
export function reminderAt(proposal: Proposal, now: number): Reminder | undefined {
  if (proposal.status === "active") {
    const [left, length] = [proposal.endsAt - now, proposal.endsAt - proposal.startsAt];
    if (left <= HOUR) return length > HOUR ? "ends-in-an-hour" : undefined;
    return left <= DAY && length > DAY ? "ends-in-a-day" : undefined;
  }
  const waiting = (proposal.status === "passed" && !proposal.recomputed) || proposal.status === "queued";
  return waiting && proposal.actionableAt !== undefined && now >= proposal.actionableAt + DAY
    ? "not-executed"
    : undefined;
}

/** Names a reminder of the deadline. A deadline that has moved gets reminders of its own. */
export function deadlineStage(reminder: Reminder, { movedDeadline }: Proposal): string {
  return movedDeadline === undefined || reminder === "not-executed" ? reminder : `${reminder} ${movedDeadline}`;
}

/**
 * The name under which a sent reminder is remembered. It includes the status, since a proposal can be late twice: to be
 * queued, and to be executed.
 */
export function reminderName(reminder: Reminder, proposal: Proposal): string {
  return `${deadlineStage(reminder, proposal)} ${proposal.status}`;
}

/** The times at which a reminder about a proposal falls due, as it stands. Some may have passed. */
export function reminderTimes({ status, endsAt, actionableAt }: Proposal): number[] {
  if (status === "active") return [endsAt - DAY, endsAt - HOUR];
  return actionableAt === undefined ? [] : [actionableAt + DAY];
}
