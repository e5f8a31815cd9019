import type { ProposalAlertKind } from "../governance/alerts.ts";
import { formatAmount } from "../governance/format.ts";
import type { Dao } from "../governance/governor.ts";
import type { Proposal, Vote } from "../governance/model.ts";
import { CHOICE_LABELS } from "./buttons.ts";
import { summaryLines, warningLines, warningsOf } from "./calls.ts";
import { bold, time } from "./lines.ts";
import { addressName } from "./lookups.ts";
import type { Line, Message } from "./message.ts";
import { tallyLines, toneOf, upcoming, voteLines } from "./standing.ts";
import { statusToday } from "./subject.ts";

type Kind = Exclude<ProposalAlertKind, "proposed">;

export async function voterLine(dao: Dao | undefined, proposal: Proposal, vote: Vote): Promise<Line> {
  const weight = vote.weight === undefined ? "" : ` with ${formatAmount(vote.weight, proposal.token)}`;
  return [`${await addressName(dao, vote.voter)} voted `, bold(CHOICE_LABELS[vote.choice]), weight];
}

function leadLine({ tally }: Proposal): Line {
  if (tally.for === tally.against) return ["The two sides are level."];
  return [bold(tally.for > tally.against ? "For" : "Against"), " is now ahead."];
}

function earlyPassLine({ earlyPassAt, tally, token }: Proposal): Line {
  if (earlyPassAt === undefined || earlyPassAt <= tally.for) return [];
  return [`Another ${formatAmount(earlyPassAt - tally.for, token)} in favour ends the vote at once.`];
}

function flipLine(proposal: Proposal): Line {
  const today = statusToday(proposal);
  const reads = bold(today === "active" ? "open for voting again" : today);
  const before = proposal.recomputed ? `. The vote itself ended as ${proposal.status}.` : ", as when the vote ended.";
  return ["The contract recounts with today's supply and quorum, and now reads it as ", reads, before];
}

/** What a reply to the first post adds to its headline. A post that invites a signature repeats the warnings. */
export function newsLines(kind: Kind, proposal: Proposal, title: string): Line[] {
  const closes = upcoming(proposal, "Closes", proposal.endsAt);
  const warnings = warningLines(warningsOf(proposal.preview), 2);
  const expires: Line = proposal.expiresAt === undefined ? [] : ["Expires ", time(proposal.expiresAt)];
  switch (kind) {
    case "opened":
      return [closes, ...summaryLines(proposal.preview, title)];
    case "quorum":
    case "large-vote":
      return [...tallyLines(proposal), proposal.status === "active" ? closes : [], ...warnings];
    case "ends-in-a-day":
    case "ends-in-an-hour":
      return [closes, ...voteLines(proposal), ...warnings];
    case "lead-changed":
      return [leadLine(proposal), ...tallyLines(proposal), closes, ...warnings];
    case "near-early-pass":
      return [earlyPassLine(proposal), ...tallyLines(proposal), ...warnings];
    case "result":
      return [...voteLines(proposal), ...(proposal.status === "passed" ? warnings : [])];
    case "not-executed":
      return [["It has been ready for over a day. Anyone can send the transaction."], expires, ...warnings];
    case "flipped":
      return [flipLine(proposal), ...tallyLines(proposal)];
    case "queued":
      return [proposal.actionableAt ? ["Ready from ", time(proposal.actionableAt)] : [], expires, ...warnings];
    case "executed":
      return summaryLines(
        proposal.preview.map((call) => ({ ...call, warnings: [], nested: [] })),
        title,
      );
    case "canceled":
      return [["It will not take effect."]];
    case "expired":
      return [["Its time ran out, so it will not take effect."]];
  }
}

export function newsTone(kind: Kind, proposal: Proposal): Message["tone"] {
  const urgent: Kind[] = ["ends-in-a-day", "ends-in-an-hour", "not-executed", "flipped"];
  return urgent.includes(kind) ? "warning" : toneOf(proposal);
}
