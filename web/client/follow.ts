import type { TransactionAnswer } from "../signing/protocol.ts";
import { ask, sleep } from "./api.ts";

const FIRST_PAUSE_MS = 1_000;
const MAX_PAUSE_MS = 8_000;
const GIVE_UP_MS = 15 * 60_000;

/** Waits for a transaction's end. Undefined if it has none in time: it was replaced, or awaits other signers. */
export async function followTransaction(
  link: string,
  hash: string,
  onWaiting: (status: TransactionAnswer) => void,
): Promise<TransactionAnswer | undefined> {
  const deadline = Date.now() + GIVE_UP_MS;
  for (let pause = FIRST_PAUSE_MS; Date.now() < deadline; pause = Math.min(pause * 1.3, MAX_PAUSE_MS)) {
    const status = await ask(link, "transaction", { hash }).catch(() => undefined);
    if (status?.state === "accepted" || status?.state === "reverted") return status;
    if (status) onWaiting(status);
    await sleep(pause);
  }
  return undefined;
}

const TALLY_EVERY_MS = 10_000;
/** The bot sees a block a moment after the node does. */
const AFTER_SIGNING_MS = [0, 1_000, 1_000, 2_000, 3_000];

/** Keeps the status and the tally current while the page is in view. Returns a way to hurry that. */
export function followStanding(view: HTMLElement): () => Promise<void> {
  let shown: string | undefined;
  async function refresh(): Promise<void> {
    if (document.hidden) return;
    const answer = await ask(view.dataset.link ?? "", "standing").catch(() => undefined);
    if (!answer || answer.html === shown) return;
    shown = answer.html;
    // Rendered and escaped by the server, as the rest of the page is.
    view.innerHTML = shown;
  }
  setInterval(refresh, TALLY_EVERY_MS);
  document.addEventListener("visibilitychange", refresh);
  return async () => {
    for (const pause of AFTER_SIGNING_MS) await sleep(pause).then(refresh);
  };
}
