import { html } from "hono/html";
import { formatAmount, formatDateTime, formatDuration, formatShare } from "../../governance/format.ts";
import type { Choice, Proposal } from "../../governance/model.ts";
import { quorumText, recountText, statusLabel } from "../../messages/standing.ts";
import { CHOICE_LABELS, type ResolvedProposal } from "../resolve-link.ts";
import { type Html, line } from "./layout.ts";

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
  const quorumWords = quorumText(proposal);
  return html`<p class="state">${statusPill(proposal)}<span>${timing(proposal, now)}</span></p>
${bar(rows, total)}
<dl class="tally">${rows.map(
    ([choice, votes]) =>
      html`<div class="${choice}"><dt>${CHOICE_LABELS[choice]}</dt><dd>${amount(votes)}</dd><dd>${formatShare(votes, total)}</dd></div>`,
  )}</dl>
${
  quorumWords &&
  html`<div class="quorum">
  <p><strong>${line(quorumWords)}</strong></p>
  ${bar([["counted", reached ? quorum.needed : quorum.counted]], quorum.needed)}
</div>`
}
${recomputed && html`<p class="note">${recountText(recomputed)}</p>`}`;
}

export function statusPill(proposal: Proposal): Html {
  return html`<span class="pill ${proposal.status}">${statusLabel(proposal)}</span>`;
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
