import { html } from "hono/html";
import { byScore, choicesOf, isBasic } from "../../governance/choices.ts";
import { formatAmount, formatDateTime, formatDuration, formatShare } from "../../governance/format.ts";
import type { Choice, Proposal } from "../../governance/model.ts";
import { leadText, methodText, SHIELDED_TEXT, shareBase, sideLabel, turnoutText } from "../../messages/choices.ts";
import { quorumText, recountText, statusLabel } from "../../messages/standing.ts";
import type { ResolvedProposal } from "../resolve-link.ts";
import { type Html, line } from "./layout.ts";

const SIDES = ["yes", "no", "abstain"] as const;

function note(text: string | undefined): Html | undefined {
  return text === undefined ? undefined : html`<p class="note">${line(text)}</p>`;
}

function scoreRow(proposal: Proposal, name: string, label: string, score: bigint, whole: bigint): Html {
  return html`<div class="${name}"><dt><bdi>${line(label)}</bdi></dt><dd>${line(formatAmount(score, proposal.token))}</dd><dd>${formatShare(score, whole)}</dd></div>`;
}

function sidesView(proposal: Proposal): Html {
  const rows = choicesOf({ tally: proposal.tally }).map(({ score }, index): [Choice, bigint] => [
    SIDES[index] ?? "abstain",
    score,
  ]);
  const total = rows.reduce((sum, [, votes]) => sum + votes, 0n);
  return html`${bar(rows, total)}
<dl class="tally">${rows.map(([side, votes]) => scoreRow(proposal, side, sideLabel(proposal, side), votes, total))}</dl>`;
}

/** Every choice of a proposal that is not for and against, the highest score first. */
function scoresView(proposal: Proposal): Html {
  const [lead, whole] = [leadText(proposal), shareBase(proposal)];
  return html`${lead && html`<p><strong><bdi>${lead}</bdi></strong></p>`}
<dl class="tally many">${byScore(choicesOf(proposal)).map(({ label, score }) => scoreRow(proposal, "choice", label, score, whole))}</dl>`;
}

function tallyView(proposal: Proposal): Html | undefined {
  const { tally, offChain } = proposal;
  if (offChain?.deleted) return undefined;
  if (offChain?.shielded) {
    return html`<p>${SHIELDED_TEXT}</p><ul>${choicesOf(proposal).map(({ label }) => html`<li><bdi>${line(label)}</bdi></li>`)}</ul>`;
  }
  if (isBasic(proposal)) return sidesView(proposal);
  return html`${tally.for + tally.against > 0n && sidesView(proposal)}${scoresView(proposal)}`;
}

/** Status, tally and quorum: the part of the page that its script keeps current. */
export function standingView({ proposal, now }: ResolvedProposal): Html {
  const { quorum, recomputed, notes = [] } = proposal;
  const reached = quorum.counted >= quorum.needed;
  const quorumWords = quorumText(proposal);
  return html`<p class="state">${statusPill(proposal)}<span>${timing(proposal, now)}</span></p>
${tallyView(proposal)}
${[methodText(proposal), turnoutText(proposal), ...notes].map(note)}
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
