import { html } from "hono/html";
import { formatAmount, formatDateTime, formatDuration, formatShare } from "../../governance/format.ts";
import type { Choice, Outcome, Proposal, Status } from "../../governance/model.ts";
import { CHOICE_LABELS, type ResolvedProposal } from "../resolve-link.ts";
import { type Html, line } from "./layout.ts";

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

const OUTCOME_LABELS: Partial<Record<Outcome, string>> = {
  "passed early": "Passed early",
  tie: "Rejected: a tie",
  "no quorum": "Rejected: no quorum",
};

/** Status, tally and quorum: the part of the page that its script keeps current. */
export function standingView({ proposal, now }: ResolvedProposal): Html {
  const { tally, quorum, token, recomputed } = proposal;
  const amount = (value: bigint): string => line(formatAmount(value, token));
  const rows: [Choice, bigint][] = [
    ["yes", tally.for],
    ["no", tally.against],
  ];
  if (tally.abstain !== undefined) rows.push(["abstain", tally.abstain]);
  const total = rows.reduce((sum, [, votes]) => sum + votes, 0n);
  const reached = quorum.counted >= quorum.needed;
  const today = recomputed === "active" ? "still open" : recomputed;
  return html`<p class="state">${statusPill(proposal)}<span>${timing(proposal, now)}</span></p>
${bar(rows, total)}
<dl class="tally">${rows.map(
    ([choice, votes]) =>
      html`<div class="${choice}"><dt>${CHOICE_LABELS[choice]}</dt><dd>${amount(votes)}</dd><dd>${formatShare(votes, total)}</dd></div>`,
  )}</dl>
${
  // Some governors do not know their quorum before voting starts.
  quorum.needed > 0n &&
  html`<div class="quorum">
  <p><strong>${reached ? "Quorum reached" : `${formatShare(quorum.counted, quorum.needed)} of quorum`}</strong>
  <span>${reached ? `${amount(quorum.needed)} needed` : `${amount(quorum.needed - quorum.counted)} short`}</span></p>
  ${bar([["counted", reached ? quorum.needed : quorum.counted]], quorum.needed)}
</div>`
}
${today && html`<p class="note">The contract recounts with today's supply, and now treats it as ${today}.</p>`}`;
}

export function statusPill({ status, outcome }: Proposal): Html {
  const reason = (status === "passed" || status === "rejected") && outcome && OUTCOME_LABELS[outcome];
  return html`<span class="pill ${status}">${reason || STATUS_LABELS[status]}</span>`;
}

function timing(proposal: Proposal, now: number): Html | undefined {
  const { status, startsAt, endsAt, actionableAt = 0, expiresAt, estimated } = proposal;
  const coming = (verb: string, at: number, about = false): Html => {
    const words = at > now ? `${verb} in ${about ? "about " : ""}${formatDuration(at - now)}` : `${verb} soon`;
    return html`<span title="${formatDateTime(at)}">${words}</span>`;
  };
  if (status === "pending") return coming("Opens", startsAt, estimated);
  if (status === "active") return coming("Ends", endsAt, estimated);
  if (status === "passed" || status === "queued") {
    if (actionableAt > now) return coming("Executable", actionableAt);
    if (expiresAt) return coming("Expires", expiresAt);
  }
  return endsAt <= now && status !== "canceled" ? html`Ended ${formatDateTime(endsAt)}` : undefined;
}

/** SVG, since the content security policy allows no style attributes. The figures beside it say the same. */
function bar(parts: [string, bigint][], whole: bigint): Html {
  const position = (value: bigint): number => (whole === 0n ? 0 : Number((value * 1000n) / whole));
  let before = 0n;
  const rects = parts.map(([name, value]) => {
    const x = position(before);
    before += value;
    return html`<rect class="${name}" x="${x}" width="${position(before) - x}" height="1"/>`;
  });
  return html`<svg class="bar" viewBox="0 0 1000 1" preserveAspectRatio="none" aria-hidden="true">${rects}</svg>`;
}
