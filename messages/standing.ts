// Words for where a proposal stands: its status, its dates, its tally and its quorum. Chats and pages share them.

import { formatAmount, formatDuration, formatShare, formatUnits } from "../governance/format.ts";
import { isLive, type Outcome, type Proposal, type Status } from "../governance/model.ts";
import { time } from "./lines.ts";
import type { Line, Message } from "./message.ts";
import { statusToday } from "./subject.ts";

const BAR_CELLS = 12;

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
export function resultLabel({ outcome, status }: Proposal): string {
  return outcome ? OUTCOME_LABELS[outcome] : STATUS_LABELS[status];
}

export function statusLabel(proposal: Proposal): string {
  const decided = proposal.status === "passed" || proposal.status === "rejected";
  return decided ? resultLabel(proposal) : STATUS_LABELS[proposal.status];
}

export function toneOf({ status }: Proposal): Message["tone"] {
  if (status === "pending" || status === "active") return "info";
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

export function tallyText({ tally, token }: Proposal): string {
  const units = (amount: bigint): string => formatUnits(amount, token.decimals);
  const abstain = tally.abstain ? ` · Abstain ${units(tally.abstain)}` : "";
  return `For ${units(tally.for)} · Against ${units(tally.against)}${abstain}`;
}

export function tallyLines(proposal: Proposal): Line[] {
  const { tally, token } = proposal;
  const sides = tally.for + tally.against;
  if (sides === 0n && !tally.abstain) return [[statusToday(proposal) === "active" ? "No votes yet" : "No votes"]];
  const amounts: Line = [`${tallyText(proposal)} ${token.symbol}`];
  return sides === 0n ? [amounts] : [[`${bar(tally.for, sides)} ${formatShare(tally.for, sides)} for`], amounts];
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

/** The tally and the quorum, once voting has opened. */
export function voteLines(proposal: Proposal): Line[] {
  if (proposal.status === "pending") return [];
  return [...tallyLines(proposal), proposal.status === "canceled" ? [] : quorumLine(proposal)];
}
