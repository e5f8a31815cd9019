import { html } from "hono/html";
import { formatDateTime } from "../../governance/format.ts";
import { isLive, type Proposal } from "../../governance/model.ts";
import type { Html } from "./layout.ts";

interface Milestone {
  label: string;
  /** Absent where the bot knows that it happened, but not when. */
  at?: number;
  done: boolean;
}

function votingMilestones(proposal: Proposal): Milestone[] {
  const { status, startsAt, endsAt, outcome, created, asOf } = proposal;
  const canceledBy = status === "canceled" ? asOf.timestamp : Number.POSITIVE_INFINITY;
  const milestones: Milestone[] = [];
  if (status === "pending") milestones.push({ label: "Voting opens", at: startsAt, done: false });
  else if (startsAt > created.timestamp && startsAt <= canceledBy && (status !== "canceled" || outcome)) {
    milestones.push({ label: "Voting opened", at: startsAt, done: true });
  }
  if (isLive(proposal)) milestones.push({ label: "Voting ends", at: endsAt, done: false });
  else if (outcome === "passed early") milestones.push({ label: "Passed before the deadline", done: true });
  else if (status !== "canceled" || outcome) milestones.push({ label: "Voting ended", at: endsAt, done: true });
  return milestones;
}

function executionMilestones({ status, actionableAt, expiresAt }: Proposal, now: number): Milestone[] {
  if (status === "executed") return [{ label: "Executed", done: true }];
  if (status === "canceled") return [{ label: "Canceled", done: true }];
  if (status === "expired") return [{ label: "Expired", at: expiresAt, done: true }];
  if ((status !== "passed" && status !== "queued") || actionableAt === undefined) return [];
  return [
    ...(status === "queued" ? [{ label: "Queued", done: true }] : []),
    { label: "Ready for its next step", at: actionableAt, done: actionableAt <= now },
    ...(expiresAt ? [{ label: "Expires", at: expiresAt, done: false }] : []),
  ];
}

/** What has happened to a proposal, and what is still to come. */
export function timelineView(proposal: Proposal, now: number): Html {
  const milestones = [
    { label: "Proposed", at: proposal.created.timestamp, done: true },
    ...votingMilestones(proposal),
    ...executionMilestones(proposal, now),
  ];
  const items = milestones.map(({ label, at, done }) => {
    const when = at !== undefined && `${!done && proposal.estimated ? "around " : ""}${formatDateTime(at)}`;
    return html`<li class="${done && "done"}"><strong>${label}</strong> <span class="note">${when}</span></li>`;
  });
  return html`<section class="card" id="timeline"><h2>Timeline</h2><ol class="timeline">${items}</ol></section>`;
}
