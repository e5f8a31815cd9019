import type { SigningSetup } from "../signing/protocol.ts";
import { ServerError } from "./api.ts";
import { discoverEvmWallets } from "./evm-wallets.ts";
import { loadWalletConnect } from "./load-wallet-connect.ts";
import { type Action, createPanel } from "./panel.ts";
import { startSigning } from "./signing.ts";
import { discoverStarknetWallets } from "./starknet-wallets.ts";
import type { Wallet } from "./wallet.ts";

const LAST_WALLET = "govcrier wallet";

/** Uses the browser's storage if it can. Storage throws where it is turned off, and the page works without it. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Lists the wallets in `root` as they are found, and starts signing with the one that is chosen. */
export function offerWallets(root: HTMLElement, onAccepted: () => void): void {
  const setup: SigningSetup = JSON.parse(root.dataset.signing ?? "");
  const panel = createPanel(root);
  const wallets = new Map<string, Wallet>();
  // Switching the choice loads another page, which should not ask to connect again.
  const lastWallet = withStorage((storage) => storage.getItem(LAST_WALLET));
  let chosen = false;
  let remoteWallet: Wallet | undefined;

  /** With a wallet at hand, the other ways to sign make room for it. */
  function showFallbacks(shown: boolean): void {
    document.getElementById("ways")?.toggleAttribute("hidden", !shown);
    for (const fallback of document.querySelectorAll("#elsewhere, #call")) fallback.toggleAttribute("open", shown);
    root.classList.toggle("found", !shown);
  }

  function choose(wallet: Wallet, prompt: boolean): void {
    chosen = true;
    // The panel says the same, for this account.
    document.getElementById("prepared")?.remove();
    withStorage((storage) => storage.setItem(LAST_WALLET, wallet.id));
    const onLeave = (): void => {
      withStorage((storage) => storage.removeItem(LAST_WALLET));
      wallet.disconnect?.().catch(() => undefined);
      list();
    };
    startSigning({ setup, wallet, panel, onLeave, onAccepted }, prompt);
  }

  async function chooseWalletConnect(prompt: boolean): Promise<void> {
    if (!setup.walletConnect) return;
    chosen = true;
    showFallbacks(false);
    panel.show({ tone: "working", text: "Starting WalletConnect…" });
    if (prompt) root.scrollIntoView({ block: "center" });
    try {
      remoteWallet ??= await loadWalletConnect(setup, setup.walletConnect, panel);
      choose(remoteWallet, prompt);
    } catch (error) {
      list(error instanceof ServerError ? error.message : "WalletConnect could not start in this browser.");
    }
  }

  function list(problem?: string): void {
    chosen = false;
    if (wallets.size === 0) showFallbacks(true);
    const buttons = [...wallets.values()].map(
      (wallet): Action => ({ label: `Connect ${wallet.name}`, icon: wallet.icon, run: () => choose(wallet, true) }),
    );
    if (setup.walletConnect) {
      const style = wallets.size > 0 ? "plain" : undefined;
      buttons.push({ label: "Use WalletConnect", style, run: () => chooseWalletConnect(true) });
    }
    const none = {
      text: "To sign, you need to open this page in your wallet app.",
      link: { label: "Choose your wallet", url: "#ways" },
    };
    panel.show(problem ? { tone: "danger", text: problem } : wallets.size > 0 ? undefined : none, buttons);
  }

  list();
  const shortcut = document.getElementById("walletconnect");
  shortcut?.removeAttribute("hidden");
  shortcut?.addEventListener("click", () => chooseWalletConnect(true));
  if (lastWallet === "walletconnect") chooseWalletConnect(false);
  (setup.kind === "starknet" ? discoverStarknetWallets : discoverEvmWallets)((wallet) => {
    if (wallets.has(wallet.id)) return;
    wallets.set(wallet.id, wallet);
    if (wallets.size === 1) showFallbacks(false);
    if (chosen) return;
    if (lastWallet === wallet.id) choose(wallet, false);
    else list();
  });
}
