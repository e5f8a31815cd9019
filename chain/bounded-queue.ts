import { pause } from "./waiting.ts";

/** A queue with one reader, which holds its writers back while it is full. */
export interface BoundedQueue<T> {
  /** The item is added at once. The promise resolves when there is room for more, or at the signal. */
  put(item: T, weight?: number): Promise<void>;
  /** Whether there is anything to take, after waiting up to `ms` for it. */
  wait(ms: number): Promise<boolean>;
  takeAll(): T[];
}

export function createBoundedQueue<T>(capacity: number, signal: AbortSignal): BoundedQueue<T> {
  const items: T[] = [];
  const writers: (() => void)[] = [];
  let reader: AbortController | undefined;
  let load = 0;

  function release(): void {
    for (const resume of writers.splice(0)) resume();
  }

  signal.addEventListener("abort", () => {
    release();
    reader?.abort();
  });

  return {
    async put(item, weight = 1) {
      items.push(item);
      load += weight;
      reader?.abort(null);
      if (load >= capacity && !signal.aborted) await new Promise<void>((resume) => writers.push(resume));
    },
    async wait(ms) {
      if (items.length === 0 && !signal.aborted) {
        reader = new AbortController();
        await pause(ms, reader.signal);
      }
      return items.length > 0;
    },
    takeAll() {
      load = 0;
      release();
      return items.splice(0);
    },
  };
}
