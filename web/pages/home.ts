import { html } from "hono/html";
import type { Dao } from "../../governance/governor.ts";
import type { NumberedProposal } from "../../storage/proposals.ts";
import { relativeUrl } from "../request.ts";
import { proposalLink } from "../resolve-link.ts";
import { line, type Page } from "./layout.ts";
import { statusPill } from "./standing.ts";

export function homePage(listings: { dao: Dao; proposals: NumberedProposal[] }[]): Page {
  const title = "Live proposals";
  const cards = listings
    .filter(({ proposals }) => proposals.length > 0)
    .map(
      ({ dao, proposals }) => html`<section class="card">
  <h2>${dao.name}</h2>
  <ul class="listing">${proposals.map(
    (proposal) =>
      html`<li><a href="${relativeUrl(proposalLink(dao.id, proposal, "view"))}">#${proposal.number} <bdi>${line(proposal.title)}</bdi></a>${statusPill(proposal)}</li>`,
  )}</ul>
</section>`,
    );
  const body = html`<div class="heading"><h1>${title}</h1></div>
<div class="stack">${cards.length > 0 ? cards : html`<p class="card">Nothing is being voted on now.</p>`}</div>`;
  return { title, body };
}
