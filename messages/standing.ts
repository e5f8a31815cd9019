// Words for where a proposal stands: its status, its dates, its tally and its quorum. Chats and pages share them.

import { isBasic } from "../governance/choices.ts";
import { formatAmount, formatDuration, formatShare, formatUnits } from "../governance/format.ts";
import { type Choice, isLive, type Outcome, type Proposal, type Status } from "../governance/model.ts";
import { oneLine } from "../governance/proposal-text.ts";
import { choiceLines, leadText, methodText, SHIELDED_TEXT, scoreLines, sideLabel, turnoutText } from "./choices.ts";
import { time } from "./lines.ts";
import type { Line, Message } from "./message.ts";
import { statusToday } from "./subject.ts";

const BAR_CELLS = 12;
const MAX_NOTE_LENGTH = 300;

const STATUS_LABELS: Record<Status, string> = {
  pending: "Pending",
  active: "Voting open",
  closed: "Closed",
  passed: "Passed",
  rejected: "Rejected",
  queued: "Queued",
  executed: "Executed",
  canceled: "Canceled",
  expired: "Expired",
};

const OUTCOME_LABELS: Record<Outcome, string> = {
  passed: "Passed",
  "passed early": "Passed early",
  rejected: "Rejected",
  tie: "Rejected (tie)",
  "no quorum": "Rejected (no quorum)",
  "no verdict": "Closed",
};

/** How the vote ended, even if the proposal has since been queued or executed. */
export function resultLabel(proposal: Proposal): string {
  const { outcome, status } = proposal;
  if (outcome === "no verdict") return `${OUTCOME_LABELS[outcome]}, ${leadText(proposal) ?? "with no votes"}`;
  return outcome ? OUTCOME_LABELS[outcome] : STATUS_LABELS[status];
}

export function statusLabel(proposal: Proposal): string {
  if (proposal.offChain?.deleted) return "Deleted";
  const decided = proposal.status === "passed" || proposal.status === "rejected";
  return decided ? resultLabel(proposal) : STATUS_LABELS[proposal.status];
}

export function toneOf({ status }: Proposal): Message["tone"] {
  if (status === "pending" || status === "active" || status === "closed") return "info";
  return status === "passed" || status === "queued" || status === "executed" ? "good" : "bad";
}

/** A line for a time still to come, with a countdown. It says "about" where the governor counts blocks. */
export function upcoming(proposal: Proposal, words: string, at: number): Line {
  return [`${words} ${proposal.estimated ? "about " : ""}`, { kind: "time", at, countdown: true }];
}

export function expiryLine({ expiresAt }: Proposal): Line {
  return expiresAt === undefined ? [] : ["Expires ", time(expiresAt), " unless someone executes it"];
}

/** The dates that matter now. They are absolute, so that a post stays true. */
export function scheduleLines(proposal: Proposal): Line[] {
  const { status, startsAt, endsAt, actionableAt, expiresAt, asOf } = proposal;
  if (status === "pending") return [upcoming(proposal, "Opens", startsAt), upcoming(proposal, "Closes", endsAt)];
  if (statusToday(proposal) === "active") return [upcoming(proposal, "Closes", endsAt)];
  const lines: Line[] = [];
  if (status !== "canceled" && proposal.outcome !== "passed early") lines.push(["Closed ", time(endsAt)]);
  if (status !== "passed" && status !== "queued") return lines;
  if (actionableAt !== undefined && actionableAt > asOf.timestamp)
    lines.push(["Can be executed from ", time(actionableAt)]);
  if (expiresAt !== undefined) lines.push(expiryLine(proposal));
  return lines;
}

/** "2 days 3 hours left" by the chain's clock; undefined once voting is over. */
export function timeLeft(proposal: Proposal, now: number): string | undefined {
  const about = proposal.estimated ? "about " : "";
  const until = (at: number): string =>
    at - now < 60 ? "under a minute" : about + formatDuration(roundDown(at - now));
  if (proposal.status === "pending") return `opens in ${until(proposal.startsAt)}`;
  return statusToday(proposal) === "active" ? `${until(proposal.endsAt)} left` : undefined;
}

const roundDown = (seconds: number): number => seconds - (seconds % 60);

/** What it means that a contract counts the votes again each time that it is asked. */
export function recountText(status: Status): string {
  const counts = status === "active" ? "voting is open again" : `it now counts as ${status}`;
  return `This DAO recounts votes against today's token supply and quorum, so ${counts}.`;
}

/** Warns when the contract's answer today is not the result at the deadline. */
export function recomputedLine({ recomputed }: Proposal): Line {
  return recomputed ? [`⚠️ ${recountText(recomputed)}`] : [];
}

/** Draws a share as a bar. A side with any votes gets a cell, and only a side with all of them gets every cell. */
function bar(part: bigint, whole: bigint): string {
  const rounded = Number((part * BigInt(BAR_CELLS) * 2n + whole) / (whole * 2n));
  const filled = part === 0n ? 0 : part === whole ? BAR_CELLS : Math.min(Math.max(rounded, 1), BAR_CELLS - 1);
  return "█".repeat(filled) + "░".repeat(BAR_CELLS - filled);
}

/** What the proposal's governor says of it besides its status. */
export function noteLines({ notes = [] }: Proposal): Line[] {
  return notes.map((note) => [oneLine(note, MAX_NOTE_LENGTH)]);
}

function hasSideVotes({ tally }: Proposal): boolean {
  return tally.for + tally.against + (tally.abstain ?? 0n) > 0n;
}

function sidesText(proposal: Proposal): string {
  const { tally, token } = proposal;
  const side = (choice: Choice, amount: bigint): string =>
    `${sideLabel(proposal, choice)} ${formatUnits(amount, token.decimals)}`;
  const abstain = tally.abstain ? ` · ${side("abstain", tally.abstain)}` : "";
  return `${side("yes", tally.for)} · ${side("no", tally.against)}${abstain}`;
}

/** The tally in one line. Undefined while there are no votes. */
export function tallyText(proposal: Proposal): string | undefined {
  if (proposal.offChain?.shielded) return "The votes are shielded";
  return hasSideVotes(proposal) ? sidesText(proposal) : leadText(proposal);
}

function sideLines(proposal: Proposal): Line[] {
  const { tally, token } = proposal;
  const sides = tally.for + tally.against;
  const amounts: Line = [`${sidesText(proposal)} ${token.symbol}`];
  return sides === 0n ? [amounts] : [[`${bar(tally.for, sides)} ${formatShare(tally.for, sides)} for`], amounts];
}

export function tallyLines(proposal: Proposal): Line[] {
  const turnout = turnoutText(proposal);
  const voters: Line[] = turnout ? [[turnout]] : [];
  if (proposal.offChain?.shielded) return [[SHIELDED_TEXT], ...choiceLines(proposal), ...voters];
  if (tallyText(proposal) === undefined && !turnout) {
    return [[statusToday(proposal) === "active" ? "No votes yet" : "No votes"], ...choiceLines(proposal)];
  }
  if (isBasic(proposal)) return [...sideLines(proposal), ...voters];
  return [...(hasSideVotes(proposal) ? sideLines(proposal) : []), ...scoreLines(proposal), ...voters];
}

/** Two different amounts, with enough decimal places to tell them apart. */
function distinctAmounts(smaller: bigint, larger: bigint, decimals: number): [string, string] {
  let places: number | undefined;
  while (formatUnits(smaller, decimals, places) === formatUnits(larger, decimals, places)) places = (places ?? 2) + 1;
  return [formatUnits(smaller, decimals, places), formatUnits(larger, decimals, places)];
}

/** Whether enough votes have been cast. Undefined where the proposal has no quorum, or does not know it yet. */
export function quorumText(proposal: Proposal): string | undefined {
  const { quorum, tally, token } = proposal;
  if (quorum.needed === 0n) return undefined;
  if (quorum.counted >= quorum.needed) return `Quorum of ${formatAmount(quorum.needed, token)} reached`;
  const [counted, needed] = distinctAmounts(quorum.counted, quorum.needed, token.decimals);
  const soFar = isLive({ status: statusToday(proposal) }) ? " so far" : "";
  const ignoresAgainst = tally.against > 0n && [tally.for, tally.for + (tally.abstain ?? 0n)].includes(quorum.counted);
  const rule = ignoresAgainst && quorum.counted !== tally.for + tally.against ? " (Against does not count)" : "";
  return `Too few votes${soFar}: ${counted} of the ${needed} ${token.symbol} needed for quorum${rule}`;
}

function quorumLine(proposal: Proposal): Line {
  const text = quorumText(proposal);
  return text === undefined ? [] : [text];
}

/** The choices, and once voting has opened, the tally and the quorum. */
export function voteLines(proposal: Proposal): Line[] {
  if (proposal.offChain?.deleted) return [];
  const method = methodText(proposal);
  const how: Line = method ? [method] : [];
  if (proposal.status === "pending") return [how, ...choiceLines(proposal)];
  return [how, ...tallyLines(proposal), proposal.status === "canceled" ? [] : quorumLine(proposal)];
}
