import { html } from "hono/html";
import type { Offer, ResolvedLink } from "../resolve-link.ts";
import { descriptionView } from "./description.ts";
import { columns, type Html, line, type Page } from "./layout.ts";
import { previewView } from "./preview.ts";
import { callView, type SigningContext, signingView } from "./signing.ts";
import { walletLinksView } from "./wallet-links.ts";

export function draftPage(
  { input, draft, offer }: ResolvedLink & { kind: "draft" },
  signing: SigningContext,
  wholeDescription: boolean,
): Page {
  const title = line(input.args.title ?? "A new proposal");
  const reading = html`${previewView({ calls: draft.preview, outdated: false })}${descriptionView(input.args.description, title, wholeDescription)}`;
  const body = html`<div class="heading">
  <p class="eyebrow">Draft proposal</p>
  <h1 dir="auto">${title}</h1>
  <p class="note">Anyone can make a draft. It is not on chain, and whoever signs it becomes its proposer.</p>
</div>
${walletLinksView(signing)}${columns(reading, offerView("Submit it", offer, signing))}`;
  return { title, dao: signing.dao, body, scripted: true };
}

function offerView(heading: string, offer: Offer, signing: SigningContext): Html {
  return html`<section class="card" id="sign"><h2>${heading}</h2>${signingView(offer, signing)}</section>${callView(offer, signing)}`;
}
