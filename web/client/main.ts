import type { SigningSetup } from "../signing/protocol.ts";
import { discoverEvmWallets } from "./evm-wallets.ts";
import { followStanding } from "./follow.ts";
import { createPanel } from "./panel.ts";
import { startSigning } from "./signing.ts";
import { discoverStarknetWallets } from "./starknet-wallets.ts";
import type { Wallet } from "./wallet.ts";

const LAST_WALLET = "govcrier wallet";

/** Storage throws where a browser has it turned off, and the page does well without. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function offerWallets(root: HTMLElement, onAccepted: () => void): void {
  const setup: SigningSetup = JSON.parse(root.dataset.signing ?? "");
  const panel = createPanel(root);
  const wallets = new Map<string, Wallet>();
  let chosen = false;

  function choose(wallet: Wallet, prompt: boolean): void {
    chosen = true;
    withStorage((storage) => storage.setItem(LAST_WALLET, wallet.id));
    const onLeave = (): void => {
      withStorage((storage) => storage.removeItem(LAST_WALLET));
      list();
    };
    startSigning({ setup, wallet, panel, onLeave, onAccepted }, prompt);
  }

  function list(): void {
    chosen = false;
    const buttons = [...wallets.values()].map((wallet) => ({
      label: `Connect ${wallet.name}`,
      icon: wallet.icon,
      run: () => choose(wallet, true),
    }));
    panel.show(buttons.length > 0 ? undefined : { text: "There is no wallet in this browser." }, buttons);
  }

  list();
  (setup.kind === "starknet" ? discoverStarknetWallets : discoverEvmWallets)((wallet) => {
    if (wallets.has(wallet.id)) return;
    wallets.set(wallet.id, wallet);
    if (wallets.size === 1) {
      for (const fallback of document.querySelectorAll("#elsewhere, #call")) fallback.removeAttribute("open");
      root.classList.add("found");
    }
    if (chosen) return;
    // Switching the choice loads another page, which should not ask to connect again.
    if (withStorage((storage) => storage.getItem(LAST_WALLET)) === wallet.id) choose(wallet, false);
    else list();
  });
}

function enableCopying(button: HTMLElement): void {
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener("click", async () => {
    const text = button.dataset.copy ?? "";
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = "Copied";
      setTimeout(() => button.replaceChildren(label ?? ""), 2_000);
    } catch {
      // Chats' own browsers, and pages served without TLS, have no clipboard.
      prompt("Copy this:", text);
    }
  });
}

const standing = document.getElementById("standing");
const hurry = standing ? followStanding(standing) : undefined;
const root = document.getElementById("wallet");
if (root) offerWallets(root, () => hurry?.());
document.querySelectorAll<HTMLElement>("[data-copy]").forEach(enableCopying);
