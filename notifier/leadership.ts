import type { Logger } from "pino";
import { reasonOf } from "../chain/errors.ts";
import { pause } from "../chain/waiting.ts";
import type { Store } from "../storage/store.ts";

const TRY_EVERY_MS = 1000;

/** Runs `work` in whichever replica holds the lock, and stands by in the others to take it over. */
export async function whileLeading(
  { store, log, signal }: { store: Store; log: Logger; signal: AbortSignal },
  role: string,
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  // SQLite has one instance, which holds the lock on the whole database.
  if (store.dialect === "sqlite") return work(signal);
  while (!signal.aborted) {
    const lock = await store.tryLock(role).catch((error: unknown) => {
      log.warn({ role, reason: reasonOf(error) }, "Cannot reach the database");
    });
    if (lock) {
      log.info({ role }, "This replica leads");
      try {
        await work(AbortSignal.any([signal, lock.lost]));
      } finally {
        await lock.release();
      }
    }
    await pause(TRY_EVERY_MS, signal);
  }
}
