// The ways from a browser that has no wallet, such as Telegram's, to one that has.
import { html } from "hono/html";
import type { Html } from "./layout.ts";
import { copyButton, type SigningContext } from "./signing.ts";

const withoutScheme = (url: string): string => url.replace(/^https?:\/\//, "");

/** Phone wallets that open a page in their own browser, each with its link for that. */
const PHONE_WALLETS: Record<string, Record<string, (url: string) => string>> = {
  starknet: {
    Braavos: (url) => `https://link.braavos.app/dapp/${withoutScheme(url)}`,
    Keplr: (url) => `https://deeplink.keplr.app/web-browser?url=${encodeURIComponent(url)}`,
  },
  evm: {
    MetaMask: (url) => `https://link.metamask.io/dapp/${withoutScheme(url)}`,
    Trust: (url) => `https://link.trustwallet.com/open_url?coin_id=60&url=${encodeURIComponent(url)}`,
    Coinbase: (url) => `https://go.cb-w.com/dapp?cb_url=${encodeURIComponent(url)}`,
  },
};

const ONLY_BY_WALLETCONNECT: Record<string, string> = { starknet: "Ready (Argent)", evm: "Safe" };

/** It stands above the proposal, so that it is on a phone's first screen. The script hides it if it finds a wallet. */
export function walletLinksView({ dao, url, walletConnect }: SigningContext): Html {
  const { kind } = dao.chain;
  const links = Object.entries(PHONE_WALLETS[kind] ?? {}).map(
    ([name, linkTo]) => html`<a class="button" href="${linkTo(url)}" rel="noreferrer">Open in ${name}</a>`,
  );
  return html`<section class="card" id="ways">
  <h2>To sign, open this page in your wallet</h2>
  <div class="ways">
    ${links}
    ${walletConnect && html`<button type="button" id="walletconnect" hidden>WalletConnect <small>for ${ONLY_BY_WALLETCONNECT[kind]} and others</small></button>`}
  </div>
  <p class="row">
    <a class="button small" id="leave-chat" href="${url}" target="_blank">Open in your browser</a>
    ${copyButton("Copy link", url)}
  </p>
</section>`;
}
