import { html } from "hono/html";
import { relativeUrl } from "../request.ts";
import { proposalLink, type ResolvedProposal } from "../resolve-link.ts";
import { type Html, line } from "./layout.ts";

/** The options that a yes approves, on an approval proposal. Each link adds or removes one, so it needs no script. */
export function optionsView({ proposal, action, options }: ResolvedProposal, dao: string): Html | undefined {
  if (proposal.method !== "approval" || action !== "yes" || proposal.status !== "active") return undefined;
  const links = (proposal.choices ?? []).map(({ id, label }) => {
    const isChosen = options.includes(id);
    const next = isChosen ? options.filter((option) => option !== id) : [...options, id];
    const url = relativeUrl(proposalLink(dao, proposal, "yes", next));
    return html`<li><a href="${url}#sign" aria-label="${isChosen ? "Remove" : "Approve"} option ${id}: ${line(label)}">${isChosen ? "☑" : "☐"} ${id}. <bdi>${line(label)}</bdi></a></li>`;
  });
  return html`<ul aria-label="Options to approve">${links}</ul>`;
}
