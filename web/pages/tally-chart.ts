// The tally over time against the quorum, as inline SVG. Classes colour it, since the page allows no style attributes.
import { html } from "hono/html";
import { LRUCache } from "lru-cache";
import { choicesOf, isBasic } from "../../governance/choices.ts";
import { formatAmount, formatDateTime } from "../../governance/format.ts";
import type { Proposal } from "../../governance/model.ts";
import type { VoteSummary } from "../../messages/votes.ts";
import { toDocument } from "../../storage/document.ts";
import type { Store } from "../../storage/store.ts";
import { type VoteStep, voteSteps } from "../../storage/vote-lists.ts";
import { readVoteTotals } from "../../storage/votes.ts";
import type { DaoRequest } from "../request.ts";
import { type Html, line } from "./layout.ts";

const [WIDTH, HEIGHT, MARGIN] = [600, 200, 6];
const MAX_STEPS = 40;
const MAX_CACHED_CHARTS = 500;

interface Series {
  tone: string;
  label: string;
  of(step: VoteStep): number;
}

const SIDES: Record<string, Series["of"]> = {
  yes: (step) => step.for,
  no: (step) => step.against,
  abstain: (step) => step.abstain,
};
const TURNOUT: Series = { tone: "", label: "All votes", of: (step) => step.for + step.against + step.abstain };

const caches = new WeakMap<Store, LRUCache<string, VoteStep[]>>();

/** The chart's data, cached until the votes change. It is the one query whose cost grows with their number. */
async function cachedSteps({ store, dao }: DaoRequest, proposal: Proposal): Promise<VoteStep[]> {
  const cache = caches.get(store) ?? new LRUCache({ max: MAX_CACHED_CHARTS });
  caches.set(store, cache);
  const totals = await readVoteTotals(store.db, dao.id, proposal.id);
  const key = [dao.id, proposal.key, proposal.asOf.block, toDocument(totals)].join(" ");
  const steps = cache.get(key) ?? (await voteSteps(store.db, dao.id, proposal.id, MAX_STEPS));
  cache.set(key, steps);
  return steps;
}

function seriesOf(proposal: Proposal): Series[] {
  if (!isBasic(proposal)) return [TURNOUT];
  return choicesOf(proposal).flatMap(({ id, label, score }) => {
    const of = SIDES[id];
    return of && (id !== "abstain" || score > 0n) ? [{ tone: id, label, of }] : [];
  });
}

function runningTotals(steps: VoteStep[], { of }: Series): number[] {
  let total = 0;
  return steps.map((step) => {
    total += of(step);
    return total;
  });
}

/** Whether the sides together count toward the quorum, so that no one side's line can be held against it. */
function countsEveryVote({ quorum, tally }: Proposal): boolean {
  return quorum.counted > tally.for && quorum.counted === tally.for + tally.against + (tally.abstain ?? 0n);
}

/** A chart of the tally over time; nothing if there is no vote to draw. */
export async function tallyChart(
  request: DaoRequest,
  proposal: Proposal,
  summary: VoteSummary,
): Promise<Html | undefined> {
  const steps = await cachedSteps(request, proposal);
  const last = steps.at(-1)?.moment;
  if (last === undefined) return undefined;
  const { quorum, token, offChain, created, startsAt } = proposal;
  const start = Math.min(offChain ? startsAt : created.block, steps[0]?.moment ?? last);
  const series = [...seriesOf(proposal), ...(isBasic(proposal) && countsEveryVote(proposal) ? [TURNOUT] : [])];
  const totals = series.map((one) => runningTotals(steps, one));
  const top = Math.max(Number(quorum.needed), ...totals.flat(), 1);
  // The last vote stops short of the edge, so that the level it leaves can be seen.
  const x = (moment: number): number => Math.round(MARGIN + ((moment - start) / (last - start || 1)) * 0.9 * WIDTH);
  const y = (amount: number): number => Math.round(HEIGHT - MARGIN - (amount / top) * (HEIGHT - 2 * MARGIN));
  const paths = series.map(({ tone }, index) => {
    const rises = steps.map(({ moment }, at) => `H${x(moment)}V${y(totals[index]?.[at] ?? 0)}`);
    return html`<path class="${tone}" d="M0 ${y(0)}${rises.join("")}H${WIDTH}"/>`;
  });
  const hasQuorum = quorum.needed > 0n;
  const needed = line(formatAmount(quorum.needed, token));
  const when = (moment: number): string =>
    offChain ? formatDateTime(moment) : `block ${moment.toLocaleString("en-US")}`;
  return html`<section class="card" id="chart">
  <h2>The tally over time</h2>
  <svg class="chart" viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none" role="img" aria-label="How the votes added up${hasQuorum && `, against the quorum of ${needed}`}. The voters are listed below.">
    ${hasQuorum && html`<path class="needed" d="M0 ${y(Number(quorum.needed))}H${WIDTH}"/>`}${paths.toReversed()}
  </svg>
  <p class="cast note"><span>${offChain ? "Opened" : "Proposed"} ${formatDateTime(offChain ? startsAt : created.timestamp)}</span><span>Latest vote: ${when(last)}</span></p>
  <ul class="legend">
    ${series.map(({ tone, label }) => html`<li class="${tone}"><bdi>${line(label)}</bdi></li>`)}
    ${hasQuorum && html`<li class="needed">Quorum: <bdi>${needed}</bdi></li>`}
  </ul>
  ${summary.gap && html`<p class="note">The chart shows only the votes that are listed below.</p>`}
</section>`;
}
