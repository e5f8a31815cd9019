import { html } from "hono/html";
import { encode } from "uqr";
import type { Dao, TransactionCall } from "../../governance/governor.ts";
import type { Field } from "../../governance/intent.ts";
import type { PageLink } from "../../governance/links.ts";
import { relativeUrl } from "../request.ts";
import { callDigest, type Offer } from "../resolve-link.ts";
import type { SigningSetup, WalletConnectSetup } from "../signing/protocol.ts";
import { type Html, outsideLink } from "./layout.ts";
import { plainText } from "./preview.ts";

export interface SigningContext {
  dao: Dao;
  link: PageLink;
  /** The page's public address. */
  url: string;
  /** Where an explorer takes calls to the contract. */
  explorerUrl?: string;
  walletConnect?: WalletConnectSetup;
}

/** A reason travels in a URL, which this many characters of any script still fit. */
const MAX_REASON_LENGTH = 1_000;

function fieldView({ name, label, hint, value = "" }: Field & { value?: string }): Html {
  const input =
    name === "reason"
      ? html`<textarea data-field="${name}" rows="2" maxlength="${MAX_REASON_LENGTH}"></textarea>`
      : html`<input data-field="${name}" value="${value}" autocomplete="off" autocapitalize="off" spellcheck="false">`;
  return html`<label class="field">${label}${input}<span class="note">${hint}</span></label>`;
}

/** The script fills `#wallet`. Without it, or without a wallet, the other ways to sign stay in view. */
export function signingView(offer: Offer, { dao, link, url, walletConnect }: SigningContext): Html {
  const { purpose, action, done, call } = offer;
  const { kind } = dao.chain;
  const setup: SigningSetup = {
    kind,
    purpose,
    action,
    done,
    link: relativeUrl(link),
    shown: call && callDigest(call),
    walletConnect,
  };
  return html`${offer.fields?.map(fieldView)}<div id="wallet" data-signing="${JSON.stringify(setup)}" hidden>
  <div id="account"></div>
  <div id="message" role="status"></div>
  <div id="actions"></div>
</div>
<details id="elsewhere" open>
  <summary>Sign on another device</summary>
  <div class="scan">
    ${qrCode(url)}
    <div><p>Scan this with the phone that has your wallet, or paste the link into the wallet's browser.</p>${copyButton("Copy link", url)}</div>
  </div>
</details>`;
}

/** A call that stands in for the real one must not be copied: a vote with it would leave some of its power out. */
function unfinishedCallView({ to, entrypoint }: TransactionCall): Html {
  return html`<details class="card" id="call" open>
  <summary>The call</summary>
  <dl class="facts"><dt>Contract</dt><dd><code>${to}</code></dd><dt>Function</dt><dd><code>${entrypoint}</code></dd></dl>
  <p class="note">Its arguments name your account and every source of its voting power, so they are built once your wallet is connected.</p>
</details>`;
}

function factsOf({ to, entrypoint, args, value, calldata, before = [] }: TransactionCall): string[][] {
  return [
    ...before.flatMap(factsOf),
    ["Contract", to],
    ["Function", entrypoint],
    ...Object.entries(args),
    ...(value ? [["Value, in wei", value.toString()]] : []),
    ["Calldata", calldata.join(", ")],
  ];
}

export function callView({ call, purpose }: Offer, { dao, explorerUrl }: SigningContext): Html | undefined {
  if (!call) return undefined;
  if (purpose === "vote" && dao.governor.voteNeedsVoter) return unfinishedCallView(call);
  const facts = factsOf(call);
  const portable = call.before
    ? [...call.before, call].map((each) => portableCall(dao, each))
    : portableCall(dao, call);
  return html`<details class="card" id="call" open data-until-edited>
  <summary>The exact call</summary>
  <dl class="facts">${facts.map(([name = "", value = ""]) => html`<dt>${plainText(name)}</dt><dd><code>${plainText(value)}</code></dd>`)}</dl>
  <p class="row">
    ${copyButton("Copy call", JSON.stringify(portable, undefined, 2))}
    ${outsideLink(explorerUrl, (host) => `Enter it on ${host}`)}
  </p>
</details>`;
}

/** In the shape that each chain's libraries take. */
function portableCall(dao: Dao, { to, entrypoint, calldata, value }: TransactionCall): object {
  return dao.chain.kind === "starknet"
    ? { contractAddress: to, entrypoint, calldata }
    : { to, data: calldata[0], value: String(value ?? 0n) };
}

export function copyButton(label: string, text: string): Html {
  return html`<button type="button" class="small" data-copy="${text}" aria-live="polite" hidden>${label}</button>`;
}

/** One stroke per run of dark modules: a fraction of the size of the library's own SVG. */
function qrCode(url: string): Html {
  const { size, data } = encode(url, { border: 4 });
  const strokes = data.flatMap((row, y) =>
    [...row.map(Number).join("").matchAll(/1+/g)].map((run) => `M${run.index} ${y}.5h${run[0].length}`),
  );
  return html`<svg class="qr" viewBox="0 0 ${size} ${size}" role="img" aria-label="QR code of this page's link"><path d="${strokes.join("")}"/></svg>`;
}
