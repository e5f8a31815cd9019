import { offerWallets } from "./choose-wallet.ts";
import { enableCopying } from "./copying.ts";
import { dropStaleCallOnEdit } from "./fields.ts";
import { followStanding } from "./follow.ts";

/** Points a link at the phone's own browser. A plain link would open in the chat's browser again. */
function openOutsideChat(link: HTMLAnchorElement): void {
  const { protocol, host, pathname, search, href } = new URL(link.href);
  if (/android/i.test(navigator.userAgent)) {
    link.href = `intent://${host}${pathname}${search}#Intent;scheme=${protocol.slice(0, -1)};end`;
  } else if (/iphone|ipad/i.test(navigator.userAgent)) {
    link.href = `x-safari-${href}`;
  }
}

dropStaleCallOnEdit();
const standing = document.getElementById("standing");
const refreshSoon = standing ? followStanding(standing) : undefined;
const root = document.getElementById("wallet");
if (root) offerWallets(root, () => refreshSoon?.());
document.querySelectorAll<HTMLElement>("[data-copy]").forEach(enableCopying);
document.querySelectorAll<HTMLAnchorElement>("#leave-chat").forEach(openOutsideChat);
