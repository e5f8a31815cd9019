import { html, raw } from "hono/html";
import type { Dao } from "../../governance/governor.ts";
import type { PageLink } from "../../governance/links.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { daoUrl, networkName, relativeUrl } from "../request.ts";
import { STYLES } from "./styles.ts";

/** Markup. The `html` tag escapes every string put into it. */
export type Html = ReturnType<typeof html>;

export interface Page {
  title: string;
  dao?: Dao;
  /** A sentence for the card that a chat shows under a pasted link. */
  summary?: string;
  body: Html;
  scripted?: boolean;
}

export interface Problem {
  heading: string;
  text: string;
  instead?: { label: string; link: PageLink };
}

const BELL =
  "M12 3a1.5 1.5 0 0 1 1.5 1.5v.2A6 6 0 0 1 18 10.5V14l1.7 2.5a1 1 0 0 1-.8 1.5H5.1a1 1 0 0 1-.8-1.5L6 14v-3.5a6 6 0 0 1 4.5-5.8v-.2A1.5 1.5 0 0 1 12 3zM9.5 19h5a2.5 2.5 0 0 1-5 0z";
const ICON = `data:image/svg+xml,${encodeURIComponent(
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path fill="#5b5bd6" d="${BELL}"/></svg>`,
)}`;

export function documentOf(
  { title, dao, summary, body, scripted }: Page,
  { scriptUrl, root }: { scriptUrl: string; root: string },
): Html {
  const fullTitle = `${oneLine(title)}${dao ? ` · ${dao.name}` : ""}`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="robots" content="noindex">
<meta name="format-detection" content="telephone=no, email=no, address=no">
<title>${fullTitle}</title>
<meta property="og:type" content="website">
<meta property="og:site_name" content="govcrier">
<meta property="og:title" content="${fullTitle}">
${summary && html`<meta property="og:description" name="description" content="${oneLine(summary, 300)}">`}
<link rel="icon" href="${ICON}">
<style>${raw(STYLES)}</style>
${scripted && html`<script type="module" src="${scriptUrl}"></script>`}
</head>
<body>
<header class="masthead">
  <a class="home" href="${root}/" aria-label="govcrier's home page"><svg class="mark" viewBox="0 0 24 24" aria-hidden="true"><path d="${BELL}"/></svg></a>
  ${dao ? html`<a href="${daoUrl(root, dao)}">${dao.name}</a>` : html`<a href="${root}/">govcrier</a>`}
  ${dao && html`<span class="network">${networkName(dao)}</span>`}
</header>
<main>${body}</main>
<footer>Served by govcrier, which holds no keys and never asks for a recovery phrase.</footer>
</body>
</html>`;
}

export function problemPage({ heading, text, instead }: Problem): Page {
  const body = html`<section class="card problem">
  <h1>${heading}</h1>
  <p>${line(text)}</p>
  ${instead && html`<a class="button" href="${relativeUrl(instead.link)}">${instead.label}</a>`}
</section>`;
  return { title: heading, body };
}

/** What there is to read, then what there is to do: stacked on a phone, side by side on a wide screen. */
export function columns(reading: Html, doing: Html): Html {
  return html`<div class="columns"><div class="stack">${reading}</div><div class="stack">${doing}</div></div>`;
}

/** A line of chain text, without the invisible characters that could disguise it. */
export function line(text: string): string {
  return oneLine(text, 2_000);
}

/** A link to another site, or nothing if the URL is not a web address. */
export function outsideLink(url: string | undefined, label: (host: string) => string): Html | undefined {
  if (!url || !/^https?:\/\//i.test(url) || !URL.canParse(url)) return undefined;
  const { href, host } = new URL(url);
  return html`<a href="${href}" target="_blank" rel="noopener noreferrer">${label(host)}</a>`;
}
