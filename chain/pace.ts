import { pause } from "./waiting.ts";

/** Lets anyone who waits for a block ask the chain's source to poll faster. */
export interface Pace {
  /** Asks for fast polling during the next `ms`. A slow wait that is under way ends at once. */
  hurry(ms: number): void;
  isHurried(): boolean;
  /** Waits for `ms`, or until the signal, or until someone starts to hurry. */
  wait(ms: number, signal: AbortSignal): Promise<void>;
}

export function createPace(): Pace {
  const waiting = new Set<AbortController>();
  let hurriedUntil = 0;
  const isHurried = (): boolean => Date.now() < hurriedUntil;

  return {
    isHurried,
    hurry(ms) {
      if (!isHurried()) for (const wait of waiting) wait.abort();
      hurriedUntil = Math.max(hurriedUntil, Date.now() + ms);
    },
    async wait(ms, signal) {
      if (signal.aborted) return;
      const wait = new AbortController();
      const stop = (): void => wait.abort();
      waiting.add(wait);
      signal.addEventListener("abort", stop);
      await pause(ms, wait.signal);
      signal.removeEventListener("abort", stop);
      waiting.delete(wait);
    },
  };
}
