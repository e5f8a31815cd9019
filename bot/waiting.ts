import { setTimeout as sleep } from "node:timers/promises";

/** Ends early, and quietly, when `signal` aborts. */
export async function pause(ms: number, signal?: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => undefined);
}

export function backoffMs(failures: number, maxMs: number): number {
  return Math.min(500 * 2 ** failures, maxMs);
}

export function aborted(signal: AbortSignal): Promise<void> {
  if (signal.aborted) return Promise.resolve();
  return new Promise((resolve) => signal.addEventListener("abort", () => resolve(), { once: true }));
}

/** Undefined if the work takes longer; it goes on regardless. */
export async function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  const finished = new AbortController();
  try {
    return await Promise.race([work, pause(ms, finished.signal).then(() => undefined)]);
  } finally {
    finished.abort();
  }
}
