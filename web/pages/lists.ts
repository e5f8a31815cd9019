// The parts that every page with a list shares: its query, its search box and its paging.
import { html } from "hono/html";
import { z } from "zod";
import { isBasic } from "../../governance/choices.ts";
import { formatDate, formatDuration } from "../../governance/format.ts";
import type { Dao } from "../../governance/governor.ts";
import { pageUrl } from "../../governance/links.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { leadText } from "../../messages/choices.ts";
import type { NumberedProposal } from "../../storage/proposals.ts";
import { proposalLink } from "../resolve-link.ts";
import { type Html, line } from "./layout.ts";
import { statusPill } from "./standing.ts";

export const PAGE_SIZE = 25;
const MAX_SEARCH_LENGTH = 100;

/** A mistyped address still shows the list, from its start. */
export const listQuery = z.object({
  q: z
    .string()
    .transform((text) => oneLine(text, MAX_SEARCH_LENGTH))
    .catch(""),
  page: z.coerce.number().int().min(1).max(1_000_000).catch(1),
});

export function searchForm(label: string, text: string, filter?: Html): Html {
  return html`<form class="search" role="search">
  <input type="search" name="q" value="${text}" aria-label="${label}" placeholder="${label}" maxlength="${MAX_SEARCH_LENGTH}">
  ${filter}
  <button class="small">Search</button>
</form>`;
}

/** Links to the pages before and after this one. They keep the rest of `query`, and end in `fragment`. */
export function pagingView(
  query: { page: number } & Record<string, string | number>,
  total: number,
  fragment = "",
): Html | undefined {
  const pages = Math.max(1, Math.ceil(total / PAGE_SIZE));
  if (pages === 1 && query.page === 1) return undefined;
  const link = (page: number, label: string): Html => {
    const fields = Object.entries<string | number>({ ...query, page }).filter(([, value]) => value !== "");
    return html`<a href="?${new URLSearchParams(fields.map(([name, value]): [string, string] => [name, String(value)]))}${fragment}">${label}</a>`;
  };
  return html`<nav class="paging" aria-label="Pages">
  ${query.page > 1 && link(Math.min(query.page - 1, pages), "Previous")}
  <span class="note">Page ${query.page} of ${pages}</span>
  ${query.page < pages && link(query.page + 1, "Next")}
</nav>`;
}

/** The date that matters most to a reader of a list. */
function nextDate(
  { status, startsAt, endsAt, actionableAt = 0, created, estimated }: NumberedProposal,
  now: number,
): string {
  const coming = (verb: string, at: number): string =>
    at > now ? `${verb} in ${estimated ? "about " : ""}${formatDuration(at - now)}` : `${verb} soon`;
  if (status === "pending") return coming("Opens", startsAt);
  if (status === "active") return coming("Ends", endsAt);
  const waits = (status === "passed" || status === "queued") && actionableAt > now;
  return waits ? coming("Executable", actionableAt) : `Proposed ${formatDate(created.timestamp)}`;
}

/** Who is ahead, where the status cannot tell. */
function lead(proposal: NumberedProposal): Html | undefined {
  const text = isBasic(proposal) ? undefined : leadText(proposal);
  return text === undefined ? undefined : html` · <bdi>${text}</bdi>`;
}

/** `root` leads from the page to the site's root, and `now` is the chain's clock. */
export function proposalList(dao: Dao, proposals: NumberedProposal[], root: string, now: number): Html {
  const items = proposals.map(
    (proposal) => html`<li>
  <div>
    <a href="${pageUrl(root, proposalLink(dao.id, proposal, "view"))}">#${proposal.number} <bdi>${line(proposal.title)}</bdi></a>
    <p class="note">${nextDate(proposal, now)}${lead(proposal)}</p>
  </div>
  ${statusPill(proposal)}
</li>`,
  );
  return html`<ul class="listing">${items}</ul>`;
}
