import type {
  AccountAnswer,
  CheckAnswer,
  NetworkAnswer,
  SigningSetup,
  TransactionAnswer,
} from "../signing/protocol.ts";
import { ask, ServerError } from "./api.ts";
import { onEdit, typedFields } from "./fields.ts";
import { followTransaction } from "./follow.ts";
import type { Action, Panel, PanelMessage } from "./panel.ts";
import { explainWalletError, sameNumber, type Wallet } from "./wallet.ts";

interface SigningOptions {
  setup: SigningSetup;
  wallet: Wallet;
  panel: Panel;
  /** The person is back to choosing a wallet. */
  onLeave(): void;
  onAccepted(): void;
}

/** One wallet's way from connecting to an accepted transaction. With `prompt` false it opens no wallet to connect. */
export function startSigning({ setup, wallet, panel, onLeave, onAccepted }: SigningOptions, prompt: boolean): void {
  const { link, shown } = setup;
  /** Counts reviews, so that a slow one cannot paint over a later one. */
  let reviews = 0;
  /** True while a click is handled, and after the person has left this wallet. */
  let ignoreWalletEvents = false;
  const lastEvents = new Map<string, string>();

  const otherWallet: Action = { label: "Use another wallet", style: "plain", run: leave };
  const retry: Action = { label: "Try again", run: () => handleClick(connect) };
  const reload: Action = { label: "Reload the page", run: () => location.reload() };

  function checkFor(address: string): Promise<CheckAnswer> {
    return ask(link, "check", { ...typedFields(), address, ...(shown && { shown }) });
  }

  function leave(): void {
    ignoreWalletEvents = true;
    reviews++;
    panel.showAccount();
    onLeave();
  }

  function fail(error: unknown): void {
    const text = error instanceof ServerError ? error.message : explainWalletError(error);
    panel.show({ tone: "danger", text }, [retry, otherWallet]);
  }

  /** Runs one click's work. It resolves to true if it has painted its own outcome; otherwise a review follows. */
  async function handleClick(work: () => Promise<boolean>): Promise<void> {
    ignoreWalletEvents = true;
    reviews++;
    try {
      if (await work()) return;
      ignoreWalletEvents = false;
      await review();
    } catch (error) {
      ignoreWalletEvents = false;
      fail(error);
    }
  }

  async function connect(): Promise<false> {
    panel.show({ tone: "working", text: `Waiting for ${wallet.name}…` }, [plain(reload)]);
    await wallet.connect();
    return false;
  }

  async function switchTo({ chainId, name }: NetworkAnswer): Promise<false> {
    panel.show({ tone: "working", text: `Confirm the switch to ${name} in ${wallet.name}…` });
    await wallet.switchChain(chainId);
    return false;
  }

  /** Shows the account, its power, and either the button or why there is none. It opens no wallet. */
  async function review(): Promise<void> {
    const turn = ++reviews;
    panel.show({ tone: "working", text: "Checking your account…" });
    try {
      const address = await wallet.account();
      if (turn !== reviews) return;
      if (!address) return leave();
      const [network, chainId] = await Promise.all([ask(link, "network"), wallet.chainId()]);
      if (turn !== reviews) return;
      if (!sameNumber(chainId, network.chainId)) {
        panel.showAccount();
        const text = `Your wallet is on another network. This DAO is on ${network.name}.`;
        const change = { label: `Switch to ${network.name}`, run: () => handleClick(() => switchTo(network)) };
        return panel.show({ tone: "warning", text }, [change, otherWallet]);
      }
      const [power, check] = await Promise.all([
        ask(link, "account", { address }).catch(() => undefined),
        checkFor(address),
      ]);
      if (turn !== reviews) return;
      panel.showAccount(address, power);
      if (check.outcome === "refused") return refuse(check, power);
      const untested = "The bot could not try this first. You can still sign, but heed the wallet's own estimate.";
      const text = [...(check.says ?? []), ...(check.outcome === "unknown" ? [untested] : [])].join(" ");
      const button: Action = {
        label: check.action ?? setup.action,
        style: "primary",
        run: () => handleClick(() => sign(address, network, check.says)),
      };
      panel.show(text ? { tone: check.outcome === "unknown" ? "warning" : undefined, text } : undefined, [
        button,
        otherWallet,
      ]);
    } catch (error) {
      if (turn === reviews) fail(error);
    }
  }

  function refuse({ reason, stale }: CheckAnswer & { outcome: "refused" }, power?: AccountAnswer): void {
    if (stale) {
      panel.show({ tone: "warning", text: reason }, [reload]);
    } else if (power?.ballot === "voted") {
      panel.show({ tone: "success", text: reason }, [otherWallet]);
    } else {
      const remedies = (power?.remedies ?? []).map(({ label, link: url }) => ({
        label,
        run: () => location.assign(url),
      }));
      const again = plain({ label: "Check again", run: review });
      panel.show({ tone: "warning", text: reason }, [...remedies, again, otherWallet]);
    }
  }

  async function sign(address: string, network: NetworkAnswer, says?: string[]): Promise<boolean> {
    panel.show({ tone: "working", text: "Checking once more…" });
    const check = await checkFor(address);
    if (check.outcome === "refused") return false;
    // The words that the person read must be those of this very call.
    if (JSON.stringify(check.says) !== JSON.stringify(says)) return false;
    // Not every wallet tells of a change, so these are the last things asked before it opens.
    const unchanged =
      sameNumber(await wallet.account(), address) && sameNumber(await wallet.chainId(), network.chainId);
    if (!unchanged) return false;
    panel.show({ tone: "working", text: `Confirm in ${wallet.name}…` });
    await follow(await wallet.send(check.call, address, network.chainId));
    return true;
  }

  async function follow(hash: string): Promise<void> {
    const waiting: PanelMessage = { tone: "working", text: "Sent. Waiting for the chain…" };
    panel.show(waiting);
    const end = await followTransaction(link, hash, (status) => {
      if (waiting.link || !status.explorerUrl) return;
      waiting.link = explorerLink(status);
      panel.show(waiting);
    });
    if (!end) {
      const text = `The transaction ${hash} has not appeared on chain. A Safe or another multisig waits for its other signers. Look for it in the wallet before you sign again.`;
      panel.show({ tone: "warning", text, link: waiting.link }, [reload]);
    } else if (end.state === "reverted") {
      panel.show({ tone: "danger", text: `The transaction failed. ${end.reason}`, link: explorerLink(end) }, [retry]);
    } else {
      // Queueing is followed by executing, at the same link.
      const next = setup.action === "Queue" ? [{ ...reload, label: "See when it can be executed" }] : [];
      panel.show({ tone: "success", text: setup.done, link: explorerLink(end) }, next);
      onAccepted();
    }
  }

  wallet.onChange((topic, value) => {
    // Some wallets repeat their events each time they are asked for the account.
    if (lastEvents.get(topic) === String(value)) return;
    lastEvents.set(topic, String(value));
    if (!ignoreWalletEvents) review();
  });
  // A reason does not change what a vote does, but any other field changes the words above the button.
  onEdit(() => {
    if (ignoreWalletEvents || setup.purpose !== "account") return;
    reviews++;
    panel.show(undefined, [{ label: "Preview", run: review }, otherWallet]);
  });
  if (prompt) handleClick(connect);
  else review();
}

function plain(action: Action): Action {
  return { ...action, style: "plain" };
}

function explorerLink({ explorerUrl }: TransactionAnswer): PanelMessage["link"] {
  return explorerUrl ? { label: "See the transaction", url: explorerUrl } : undefined;
}
