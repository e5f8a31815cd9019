import { renderSVG } from "uqr";
import type { SigningSetup } from "../signing/protocol.ts";
import { enableCopying } from "./copying.ts";
import { element } from "./panel.ts";

/** Wallets on this phone that take a pairing, each with the start of its link for that. */
const WALLET_APPS = {
  starknet: { Ready: "ready://app/wc?uri=" },
  evm: { MetaMask: "https://link.metamask.io/wc?uri=", Trust: "https://link.trustwallet.com/wc?uri=" },
};

/** Telegram's browser on Android decodes a link once before it hands it to an app. */
function encodeForApp(uri: string): string {
  const inTelegram = "TelegramWebviewProxy" in window || "TelegramWebviewProxyProto" in window;
  const once = encodeURIComponent(uri);
  return inTelegram && /android/i.test(navigator.userAgent) ? encodeURIComponent(once) : once;
}

/** The ways to hand a pairing code to a wallet: links into apps on this phone, a QR code, and the code to copy. */
export function pairingView(kind: SigningSetup["kind"], uri: string): HTMLElement {
  const qrCode = `data:image/svg+xml,${encodeURIComponent(renderSVG(uri, { border: 4 }))}`;
  const link = (label: string, href: string): HTMLElement =>
    element("a", { className: "button", href, target: "_blank", rel: "noreferrer" }, label);
  const apps = Object.entries(WALLET_APPS[kind]).map(([name, start]) =>
    link(`Connect ${name}`, start + encodeForApp(uri)),
  );
  const copy = element("button", { type: "button", className: "small" }, "Copy code");
  copy.dataset.copy = uri;
  enableCopying(copy);
  const hint = element("p", {}, "Or scan this in your wallet, or paste the code into its WalletConnect box.");
  return element(
    "div",
    { className: "stack", id: "pairing" },
    element("div", { className: "ways" }, ...apps, link("Another wallet app", uri)),
    element(
      "div",
      { className: "scan" },
      element("img", { className: "qr", src: qrCode, alt: "QR code for WalletConnect" }),
      element("div", {}, hint, copy),
    ),
  );
}
