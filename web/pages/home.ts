import { html } from "hono/html";
import type { Dao } from "../../governance/governor.ts";
import { readCursor } from "../../storage/feeds.ts";
import { searchProposals } from "../../storage/proposal-search.ts";
import type { Store } from "../../storage/store.ts";
import { daoUrl, networkName } from "../request.ts";
import type { Html, Page } from "./layout.ts";
import { listQuery, PAGE_SIZE, pagingView, proposalList, searchForm } from "./lists.ts";

const MAX_LIVE_PER_DAO = 5;

async function daoCard(store: Store, dao: Dao): Promise<Html> {
  const live = await searchProposals(store, dao.id, { statuses: ["active", "pending"], limit: MAX_LIVE_PER_DAO });
  const now = live.total > 0 ? ((await readCursor(store.db, dao.id))?.timestamp ?? 0) : 0;
  return html`<section class="card">
  <h2><a href="${daoUrl(".", dao)}">${dao.name}</a> <span class="note">${networkName(dao)}</span></h2>
  ${live.total > 0 ? proposalList(dao, live.proposals, ".", now) : html`<p class="note">Nothing is being voted on now.</p>`}
  <p><a href="${daoUrl(".", dao)}">${live.total > MAX_LIVE_PER_DAO ? `All ${live.total} live proposals` : "All proposals"}</a></p>
</section>`;
}

/** Each DAO with its live proposals. It also serves a wallet's browser that opened the site and dropped the path. */
export async function homePage(store: Store, daos: Dao[], given: Record<string, string>): Promise<Page> {
  const query = listQuery.parse(given);
  const found = daos.filter(({ id, name }) => `${id} ${name}`.toLowerCase().includes(query.q.toLowerCase()));
  const shown = found.slice((query.page - 1) * PAGE_SIZE, query.page * PAGE_SIZE);
  const cards = await Promise.all(shown.map((dao) => daoCard(store, dao)));
  const none = query.q ? "No DAO has that name." : "There is no DAO to show.";
  const title = "Live proposals";
  const body = html`<div class="heading"><h1>${title}</h1></div>
<div class="stack">
  ${daos.length > PAGE_SIZE && searchForm("Find a DAO", query.q)}
  ${cards.length > 0 ? cards : html`<p class="card">${none}</p>`}
  ${pagingView(query, found.length)}
</div>`;
  return { title, body };
}
