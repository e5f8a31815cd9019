import { html } from "hono/html";
import { isPaused } from "../../governance/registry.ts";
import type { DaoRequest } from "../request.ts";
import { daoUrl } from "../request.ts";
import type { Html, Page } from "./layout.ts";

/** A DAO's pages, by the path that follows `/daos/KEY`. */
const TABS = { "": "Proposals", "/delegates": "Delegates", "/treasury": "Treasury" };

/** One of a DAO's pages, under its name and the links to the others. */
export function daoLayout({ dao, root }: DaoRequest, current: keyof typeof TABS, content: Html): Page {
  const tabs = Object.entries(TABS)
    .filter(([path]) => path !== "/treasury" || dao.governor.treasury || path === current)
    .map(
      ([path, label]) =>
        html`<a href="${daoUrl(root, dao)}${path}" aria-current="${path === current ? "page" : "false"}">${label}</a>`,
    );
  const body = html`<div class="heading"><h1>${dao.name}</h1></div>
<div class="stack">
  <nav class="choices" aria-label="${dao.name}'s pages">${tabs}</nav>
  ${isPaused(dao) && html`<p class="note">No chat follows this DAO, so the bot has stopped reading it. What this page shows may be out of date.</p>`}
  ${content}
</div>`;
  return { title: TABS[current], dao, body };
}
