// The body of each alert that follows a proposal's first post.
import type { ProposalAlertKind } from "../governance/alerts.ts";
import { isBasic } from "../governance/choices.ts";
import { formatAmount } from "../governance/format.ts";
import type { Dao } from "../governance/governor.ts";
import type { Proposal, Vote } from "../governance/model.ts";
import { allWarnings } from "../governance/preview.ts";
import { summaryLines, warningLines } from "./calls.ts";
import { leadText, sideLabel, voteLabel } from "./choices.ts";
import { bold, time } from "./lines.ts";
import { addressName, voteReason } from "./lookups.ts";
import type { Line, Message } from "./message.ts";
import { expiryLine, noteLines, recountText, tallyLines, toneOf, upcoming, voteLines } from "./standing.ts";
import { statusToday } from "./subject.ts";

type NewsKind = Exclude<ProposalAlertKind, "proposed">;

export async function voterLine(dao: Dao | undefined, proposal: Proposal, vote: Vote): Promise<Line> {
  const weight = vote.weight === undefined ? "" : ` with ${formatAmount(vote.weight, proposal.token)}`;
  const [name, reason] = await Promise.all([addressName(dao, vote.voter), voteReason(dao, vote)]);
  return [`${name} voted `, bold(voteLabel(proposal, vote)), weight, ...(reason ? [`: “${reason}”`] : [])];
}

function leadLine(proposal: Proposal): Line {
  const { tally } = proposal;
  if (!isBasic(proposal) && tally.for + tally.against === 0n)
    return [`${leadText(proposal) ?? "No choice leads"} now.`];
  if (tally.for === tally.against) return ["The two sides are level."];
  return [bold(sideLabel(proposal, tally.for > tally.against ? "yes" : "no")), " is now ahead."];
}

function earlyPassLine({ earlyPassAt, tally, token }: Proposal): Line {
  if (earlyPassAt === undefined || earlyPassAt <= tally.for) return [];
  return [`Another ${formatAmount(earlyPassAt - tally.for, token)} in favour would pass it and end the vote at once.`];
}

function flipLine(proposal: Proposal): Line {
  const before = proposal.recomputed ? `The vote itself ended as ${proposal.status}.` : "That is how the vote ended.";
  return [`${recountText(statusToday(proposal))} ${before}`];
}

function queuedLine({ actionableAt }: Proposal): Line {
  if (!actionableAt) return ["It passed, and can be executed after a waiting period."];
  return ["It passed, and must now wait. It can be executed from ", time(actionableAt)];
}

/** What a reply to the first post adds to its headline. A post that invites a signature repeats the warnings. */
export function newsLines(kind: NewsKind, proposal: Proposal, title: string): Line[] {
  const closes = upcoming(proposal, "Closes", proposal.endsAt);
  const warnings = warningLines(allWarnings(proposal.preview), 2);
  const expires = expiryLine(proposal);
  switch (kind) {
    case "calls-changed":
      return [
        [
          `Its author changed what it does. ${proposal.preview.length > 0 ? "Read it again before you vote." : "It now runs no calls."}`,
        ],
        ...summaryLines(proposal.preview, title),
      ];
    case "opened":
      return [closes, ...summaryLines(proposal.preview, title), ...noteLines(proposal)];
    case "quorum":
    case "large-vote":
      return [...tallyLines(proposal), proposal.status === "active" ? closes : [], ...warnings];
    case "extended":
      return [
        upcoming(proposal, "Now closes", proposal.endsAt),
        ...noteLines(proposal),
        ...voteLines(proposal),
        ...warnings,
      ];
    case "ends-in-a-day":
    case "ends-in-an-hour":
      return [closes, ...voteLines(proposal), ...noteLines(proposal), ...warnings];
    case "lead-changed":
      return [leadLine(proposal), ...tallyLines(proposal), closes, ...warnings];
    case "power-shift":
      return [proposal.status === "pending" ? upcoming(proposal, "Opens", proposal.startsAt) : closes, ...warnings];
    case "near-early-pass":
      return [earlyPassLine(proposal), ...tallyLines(proposal), ...warnings];
    case "result":
      return [...voteLines(proposal), ...noteLines(proposal), ...(proposal.status === "passed" ? warnings : [])];
    case "not-executed":
      return [
        ["It passed, but takes effect only when someone executes it. It has been ready for over a day."],
        expires,
        ...warnings,
      ];
    case "flipped":
      return [flipLine(proposal), ...tallyLines(proposal)];
    case "queued":
      return [queuedLine(proposal), expires, ...warnings];
    case "executed":
      return [
        ...summaryLines(
          proposal.preview.map((call) => ({ ...call, warnings: [], nested: [] })),
          title,
        ),
        ...noteLines(proposal),
      ];
    case "canceled":
      return [...noteLines(proposal), ["It will not take effect."]];
    case "expired":
      return [["No one executed it in time, so it will not take effect."]];
  }
}

export function newsTone(kind: NewsKind, proposal: Proposal): Message["tone"] {
  const urgent: NewsKind[] = ["calls-changed", "ends-in-a-day", "ends-in-an-hour", "not-executed", "flipped"];
  return urgent.includes(kind) ? "warning" : toneOf(proposal);
}
