import { html } from "hono/html";
import { formatDate, formatDateTime, shortHex } from "../../governance/format.ts";
import type { Dao } from "../../governance/governor.ts";
import type { PageAction } from "../../governance/links.ts";
import { mayStillRun } from "../../governance/model.ts";
import { allWarnings } from "../../governance/preview.ts";
import { votingSiteUrl } from "../../messages/buttons.ts";
import { callsToShow } from "../../messages/calls.ts";
import { sideLabel } from "../../messages/choices.ts";
import { venueOf } from "../../messages/subject.ts";
import { relativeUrl } from "../request.ts";
import { proposalLink, type ResolvedProposal, takesVotes } from "../resolve-link.ts";
import { descriptionView } from "./description.ts";
import { columns, type Html, line, outsideLink, type Page } from "./layout.ts";
import { optionsView } from "./options.ts";
import { type Preview, previewView } from "./preview.ts";
import { callView, type SigningContext, signingView } from "./signing.ts";
import { standingView } from "./standing.ts";
import { timelineView } from "./timeline.ts";
import { walletLinksView } from "./wallet-links.ts";

export function proposalPage(
  resolved: ResolvedProposal,
  preview: Preview,
  signing: SigningContext,
  { wholeDescription, votes }: { wholeDescription: boolean; votes?: Html },
): Page {
  const { proposal, annotation, offer } = resolved;
  const { dao } = signing;
  const reading = html`<section class="card" id="standing" aria-label="Status and tally" data-link="${relativeUrl(signing.link)}">${standingView(resolved)}</section>
${previewView({ ...preview, calls: callsToShow(proposal, preview.calls) })}
${
  // A scam's description is its bait.
  !annotation.flag && descriptionView(proposal.description, proposal.title, wholeDescription)
}`;
  const doing = html`${(!annotation.flag || offer) && actionView(resolved, signing)}${offer && callView(offer, signing)}${timelineView(proposal, resolved.now)}`;
  return {
    title: `#${proposal.number} ${annotation.title ?? proposal.title}`,
    dao,
    body: html`${headingView(resolved, dao)}${offer && walletLinksView(signing)}${columns(reading, doing)}${votes && html`<div class="stack below">${votes}</div>`}`,
    summary: annotation.flag ? "The moderators flagged this proposal as a scam." : summaryOf(preview),
    scripted: true,
  };
}

/** The first call, with a warning if any call has one, since a chat shows this without the rest of the page. */
function summaryOf({ calls }: Preview): string {
  const [warning] = allWarnings(calls);
  if (warning) return `Warning: ${warning}`;
  const [first] = calls;
  if (!first) return "Read the proposal and see how the vote stands.";
  return calls.length > 1 ? `The first of ${calls.length} calls: ${first.summary}` : first.summary;
}

function headingView({ proposal, annotation, obstacle }: ResolvedProposal, dao: Dao): Html {
  const { number, title, proposer, created } = proposal;
  const { flag } = annotation;
  const venue = venueOf({ dao, proposal });
  const discussion = !flag && outsideLink(annotation.link, (host) => `Discussion on ${host}`);
  return html`<div class="heading">
  <p class="eyebrow">Proposal #${number}${venue && ` · ${venue}`}</p>
  <h1 dir="auto">${line(annotation.title ?? title)}</h1>
  <p class="byline">
    <span>${formatDate(created.timestamp)}${proposer && html`, by <span title="${proposer}">${dao.labels[proposer] ?? shortHex(proposer)}</span>`}</span>
    ${discussion}
    ${!flag && outsideLink(proposal.url, (host) => `See it on ${host}`)}
  </p>
  ${annotation.title && html`<p class="note">Titled by the moderators. ${proposal.offChain ? "Its own title" : "On chain"}: <bdi>${line(title)}</bdi></p>`}
  ${
    flag &&
    html`<p class="callout danger"><strong>Flagged as a scam</strong> ${obstacle?.text}
    ${flag.reason && html`Their reason: <bdi>${line(flag.reason)}</bdi>`}</p>`
  }
</div>`;
}

function actionView(resolved: ResolvedProposal, signing: SigningContext): Html {
  const { proposal, offer, obstacle, now } = resolved;
  const { dao } = signing;
  const urlFor = (action: PageAction): string => relativeUrl(proposalLink(dao.id, proposal, action));
  if (offer?.purpose === "step") {
    const { actionableAt = 0 } = proposal;
    const when = actionableAt > now ? `from ${formatDateTime(actionableAt)}` : "now";
    return html`<section class="card" id="sign">
  <h2>${offer.action}</h2>
  <p>It passed. Anyone can ${offer.action.toLowerCase()} it ${when}, for the network's fee.</p>
  ${signingView(offer, signing)}
</section>`;
  }
  if (offer?.purpose === "cancel") {
    return html`<section class="card no" id="sign">
  <h2>${offer.action}</h2>
  <p>This ends the proposal for good. Its proposer can do it, for as long as the DAO's rules allow.</p>
  ${signingView(offer, signing)}
</section>`;
  }
  const mayCancel = resolved.action !== "cancel" && mayStillRun(proposal.status) && dao.governor.intents?.cancel;
  const step = dao.governor.nextStep(proposal);
  const site =
    proposal.votesAtUrl && takesVotes(proposal) && votingSiteUrl({ ...resolved, dao, number: proposal.number });
  const inTimeToDelegate = proposal.status === "pending" && dao.governor.intents?.delegate?.givesVotes !== undefined;
  const choices = dao.governor.choices.map(
    (choice) =>
      html`<a class="${choice}" href="${urlFor(choice)}#sign" aria-current="${String(choice === resolved.action)}"><bdi>${sideLabel(proposal, choice)}</bdi></a>`,
  );
  return html`<section class="card ${offer && resolved.action}" id="sign">
  <h2>${obstacle?.heading ?? "Your vote"}</h2>
  ${obstacle && html`<p>${obstacle.text}</p>`}
  ${site && html`<a class="button" href="${site}" rel="noopener noreferrer">Vote on ${new URL(site).host}</a>`}
  ${takesVotes(proposal) && !proposal.votesAtUrl && html`<nav class="choices" aria-label="Your choice">${choices}</nav>`}
  ${optionsView(resolved, dao.id)}
  ${offer && signingView(offer, signing)}
  ${inTimeToDelegate && html`<p>Tokens count only if they are delegated before then.</p><a class="button" href="${relativeUrl({ kind: "account", dao: dao.id, intent: "delegate" })}">Activate your voting power</a>`}
  ${step && html`<a class="button" href="${urlFor("execute")}">Go on to ${step.label.toLowerCase()} it</a>`}
  ${mayCancel && html`<p class="note">If you made this proposal, you can <a href="${urlFor("cancel")}#sign">cancel it</a>.</p>`}
</section>`;
}
