// Finishes addressing the alerts that have more subscribers than one transaction should take.
import type { Logger } from "pino";
import { reasonOf } from "../../chain/errors.ts";
import { pause } from "../../chain/waiting.ts";
import { continueFanOut } from "../../storage/fan-outs.ts";
import type { Store } from "../../storage/store.ts";

/** The pause between two parts, in which commands are answered and posts are sent. Queueing still far outruns sending. */
const BETWEEN_PARTS_MS = 100;
const IDLE_MS = 250;

/**
 * Queues, a part at a time, the deliveries of alerts with too many subscribers for one transaction. It runs until
 * `signal` aborts.
 */
export async function finishFanOuts(
  { store, log, wakeOutbox }: { store: Store; log: Logger; wakeOutbox(): void },
  signal: AbortSignal,
): Promise<void> {
  while (!signal.aborted) {
    const more = await continueFanOut(store).catch((error: unknown) => {
      log.warn({ reason: reasonOf(error) }, "Cannot queue the rest of an alert's posts; will try again");
      return pause(5000, signal);
    });
    if (more) wakeOutbox();
    await pause(more ? BETWEEN_PARTS_MS : IDLE_MS, signal);
  }
}
