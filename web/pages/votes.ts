// A proposal's chart and its list of voters.
import { html } from "hono/html";
import { summarizeVotes } from "../../commands/core/voting-record.ts";
import { formatAmount, plural, shortHex } from "../../governance/format.ts";
import type { Dao } from "../../governance/governor.ts";
import type { Proposal, Vote } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { voteLabel } from "../../messages/choices.ts";
import { listVotes } from "../../storage/vote-lists.ts";
import type { DaoRequest } from "../request.ts";
import type { Html } from "./layout.ts";
import { PAGE_SIZE, pagingView } from "./lists.ts";
import { tallyChart } from "./tally-chart.ts";

/** Keeps a page of voters within the weight that a page may have. The API gives whole reasons. */
const MAX_REASON_LENGTH = 400;

export function addressView(dao: Dao, address: string): Html {
  return html`<bdi title="${address}">${dao.labels[address] ?? shortHex(address)}</bdi>`;
}

function voterView(dao: Dao, proposal: Proposal, vote: Vote): Html {
  const reason = oneLine(vote.reason?.slice(0, 4 * MAX_REASON_LENGTH) ?? "", MAX_REASON_LENGTH);
  return html`<li class="${!vote.label && vote.choice}">
  <p class="cast"><span>${addressView(dao, vote.voter)} <strong><bdi>${voteLabel(proposal, vote)}</bdi></strong></span>
  ${vote.weight !== undefined && html`<bdi class="note">${oneLine(formatAmount(vote.weight, proposal.token))}</bdi>`}</p>
  ${reason && html`<blockquote dir="auto">${reason}</blockquote>`}
</li>`;
}

/** The list of a proposal's voters; nothing if it has none. It asks no node. */
export async function votesView(request: DaoRequest, proposal: Proposal, page: number): Promise<Html | undefined> {
  const { store, dao } = request;
  const summary = await summarizeVotes(store, dao, proposal);
  if (summary.count === 0 && !summary.gap) return undefined;
  const range = { offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE };
  const votes = await listVotes(store.db, dao.id, proposal.id, range);
  return html`${summary.unweighed === 0 && (await tallyChart(request, proposal, summary))}
<section class="card" id="votes">
  <h2>${plural(summary.count, "vote")}${summary.count > 1 && ", the largest first"}</h2>
  ${summary.gap && html`<p class="callout warning">${summary.gap}</p>`}
  ${votes.length > 0 && html`<ul class="voters">${votes.map((vote) => voterView(dao, proposal, vote))}</ul>`}
  ${pagingView({ page }, summary.count, "#votes")}
</section>`;
}
