import { html } from "hono/html";
import { participationGap, rankDelegates, withRecords } from "../../commands/core/voting-record.ts";
import { formatAmount } from "../../governance/format.ts";
import type { Token } from "../../governance/model.ts";
import { type DelegateRecord, delegationUrl, participationText, RANKING_NOTES } from "../../messages/votes.ts";
import type { DaoRequest } from "../request.ts";
import { daoLayout } from "./dao-layout.ts";
import { type Html, line, type Page } from "./layout.ts";
import { listQuery, PAGE_SIZE, pagingView } from "./lists.ts";
import { addressView } from "./votes.ts";

function delegateView({ dao, root }: DaoRequest, token: Token, record: DelegateRecord): Html {
  const { address, power, participation } = record;
  const url = delegationUrl(root, dao, address);
  return html`<li>
  <div>
    <strong>${addressView(dao, address)}</strong> · <bdi>${line(formatAmount(power, token))}</bdi>
    <p class="note sentence">${participationText(participation)}</p>
    <code>${address}</code>
  </div>
  ${url && html`<a class="button small" href="${url}" aria-label="Delegate to ${dao.labels[address] ?? address}">Delegate</a>`}
</li>`;
}

/** The page that ranks a DAO's delegates. It asks no node. */
export async function delegatesPage(request: DaoRequest, query: Record<string, string>): Promise<Page> {
  const { store, dao } = request;
  const { page } = listQuery.parse(query);
  const { basis, token, delegates, gap } = await rankDelegates(store, dao);
  const records = await withRecords(store, dao, delegates.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE));
  const gaps = [gap, await participationGap(store, dao)].filter(Boolean).join(" ");
  const content = html`<section class="card">
  <h2>The largest delegates</h2>
  <p class="note">${delegates.length > 0 ? RANKING_NOTES[basis] : "The bot knows of no delegate or voter yet."}</p>
  ${gaps && html`<p class="callout warning">${gaps}</p>`}
  ${records.length > 0 && html`<ul class="listing">${records.map((record) => delegateView(request, token, record))}</ul>`}
  ${pagingView({ page }, delegates.length)}
</section>`;
  return daoLayout(request, "/delegates", content);
}
