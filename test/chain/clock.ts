import { onTestFinished, vi } from "vitest";

/** Gives the test a clock of its own. `pass` moves it on, and lets in-process nodes answer at each step. */
export function ownClock(stepMs = 50) {
  vi.useFakeTimers({ toFake: ["Date", "setTimeout", "clearTimeout", "setImmediate"] });
  onTestFinished(() => void vi.useRealTimers());
  return {
    pass: (ms: number) => vi.advanceTimersByTimeAsync(ms),
    /** The work's outcome, however long it takes on this clock. */
    async finish<T>(work: Promise<T>): Promise<T> {
      let done = false;
      const settled = work.finally(() => {
        done = true;
      });
      settled.catch(() => {});
      while (!done) await vi.advanceTimersByTimeAsync(stepMs);
      return settled;
    },
  };
}
