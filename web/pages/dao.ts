import { html } from "hono/html";
import { z } from "zod";
import { progressOf } from "../../commands/core/daos.ts";
import { plural } from "../../governance/format.ts";
import type { Status } from "../../governance/model.ts";
import { searchProposals } from "../../storage/proposal-search.ts";
import type { NumberedProposal } from "../../storage/proposals.ts";
import { type DaoRequest, daoUrl } from "../request.ts";
import { daoLayout } from "./dao-layout.ts";
import type { Html, Page } from "./layout.ts";
import { listQuery, PAGE_SIZE, pagingView, proposalList, searchForm } from "./lists.ts";

const STATUS_FILTERS: Record<Status, string> = {
  active: "Voting open",
  pending: "Not open yet",
  passed: "Passed",
  queued: "Queued",
  executed: "Executed",
  rejected: "Rejected",
  closed: "Closed",
  canceled: "Canceled",
  expired: "Expired",
};

const daoQuery = listQuery.extend({
  status: z
    .enum(Object.keys(STATUS_FILTERS) as Status[])
    .or(z.literal(""))
    .catch(""),
});

/** The votes that end soonest, then the proposals that passed and wait for someone to queue or execute them. */
async function needingAction({ store, dao }: DaoRequest): Promise<NumberedProposal[]> {
  const newest = async (...statuses: Status[]): Promise<NumberedProposal[]> =>
    (await searchProposals(store, dao.id, { statuses, limit: PAGE_SIZE })).proposals;
  const [open, passed] = await Promise.all([newest("active"), newest("passed", "queued")]);
  return [...open.sort((a, b) => a.endsAt - b.endsAt), ...passed.filter((each) => dao.governor.nextStep(each))];
}

function statusFilter(chosen: string): Html {
  const options = Object.entries({ "": "Any status", ...STATUS_FILTERS }).map(
    ([value, label]) => html`<option value="${value}" ${value === chosen && "selected"}>${label}</option>`,
  );
  return html`<select name="status" aria-label="Status">${options}</select>`;
}

/** What needs action, then every proposal. It reads only the database. */
export async function daoPage(request: DaoRequest, given: Record<string, string>): Promise<Page> {
  const { store, dao, root } = request;
  const query = daoQuery.parse(given);
  const filtered = query.q !== "" || query.status !== "";
  const [{ now, syncing }, urgent, { proposals, total }] = await Promise.all([
    progressOf(request.scope, dao),
    filtered || query.page > 1 ? [] : needingAction(request),
    searchProposals(store, dao.id, {
      text: query.q,
      statuses: query.status ? [query.status] : undefined,
      offset: (query.page - 1) * PAGE_SIZE,
      limit: PAGE_SIZE,
    }),
  ]);
  const none =
    total > 0 ? "The list ends before this page." : filtered ? "No proposal matches." : "There are none yet.";
  const content = html`
${urgent.length > 0 && html`<section class="card" id="urgent"><h2>Needs action</h2>${proposalList(dao, urgent, root, now)}</section>`}
<section class="card" id="proposals">
  <h2>${filtered ? `${plural(total, "proposal")} found` : "All proposals"}</h2>
  ${searchForm("Title or number", query.q, statusFilter(query.status))}
  ${syncing && html`<p class="callout">The bot is still reading this DAO's past, so older proposals may be missing.</p>`}
  ${proposals.length > 0 ? proposalList(dao, proposals, root, now) : html`<p class="note">${none}</p>`}
  ${pagingView(query, total)}
</section>
<p class="row">
  <a href="${daoUrl(root, dao)}/calendar.ics">Calendar of deadlines</a>
  <a href="${root}/api/v1/daos/${dao.id}/proposals">This list as JSON</a>
</p>`;
  return { ...daoLayout(request, "", content), summary: `The proposals of ${dao.name}, and how to vote on them.` };
}
