import { html } from "hono/html";
import { ACCOUNT_INTENTS, type Prepared } from "../../governance/intent.ts";
import { INTENT_WORDS } from "../../messages/intents.ts";
import { relativeUrl } from "../request.ts";
import type { ResolvedLink } from "../resolve-link.ts";
import { columns, line, type Page } from "./layout.ts";
import { callView, type SigningContext, signingView } from "./signing.ts";
import { walletLinksView } from "./wallet-links.ts";

/** Delegating, staking or claiming. `prepared` is the call for the link's own values, if it needs no account. */
export function accountIntentPage(
  { name, intent, offer }: ResolvedLink & { kind: "account" },
  prepared: Prepared | undefined,
  signing: SigningContext,
): Page {
  const { dao } = signing;
  const { title } = INTENT_WORDS[name];
  const others = ACCOUNT_INTENTS.filter((other) => other !== name && dao.governor.intents?.[other]).map(
    (other) =>
      html`<a href="${relativeUrl({ kind: "account", dao: dao.id, intent: other })}">${INTENT_WORDS[other].title}</a>`,
  );
  const reading = html`<section class="card">
  <h2>How it works</h2>
  ${intent.about.map((sentence) => html`<p>${sentence}</p>`)}
  ${others.length > 0 && html`<p class="row">${others}</p>`}
</section>`;
  const doing = html`<section class="card" id="sign">
  <h2>Review and sign</h2>
  ${prepared && html`<p class="callout" id="prepared" data-until-edited>${line(prepared.says.join(" "))}</p>`}
  ${signingView(offer, signing)}
</section>
${prepared && callView({ ...offer, call: prepared.call }, signing)}`;
  const body = html`<div class="heading"><h1>${title}</h1></div>${walletLinksView(signing)}${columns(reading, doing)}`;
  return { title, dao, body, summary: intent.about[0], scripted: true };
}
