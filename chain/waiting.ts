// Pauses, deadlines and limits on concurrent work, shared by everything that waits for a remote service.
import pMap, { pMapSkip } from "p-map";

/** Waits for `ms`, or until the signal aborts. Never throws. */
export function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const finish = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", finish);
      resolve();
    };
    const timer = setTimeout(finish, ms);
    signal?.addEventListener("abort", finish);
  });
}

/** How long to wait after some failures in a row: `firstMs`, doubled for each failure, up to `maxMs`. */
export function backoff(failures: number, firstMs: number, maxMs: number): number {
  return Math.min(firstMs * 2 ** Math.min(failures, 30), maxMs);
}

/** Resolves when the signal aborts. */
export function aborted(signal: AbortSignal): Promise<void> {
  if (signal.aborted) return Promise.resolve();
  return new Promise((resolve) => signal.addEventListener("abort", () => resolve(), { once: true }));
}

/** The work's result, or undefined if it takes longer than `ms`. The work itself is not stopped. */
export async function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  const finished = new AbortController();
  try {
    return await Promise.race([work, pause(ms, finished.signal).then(() => undefined)]);
  } finally {
    finished.abort();
  }
}

/**
 * Maps `items` with at most `limit` under way at once. After a failure it starts no more, and throws only when the
 * rest have finished, so that a retry never runs beside them.
 */
export async function mapConcurrently<T, R>(items: T[], limit: number, work: (item: T) => Promise<R>): Promise<R[]> {
  const failures: unknown[] = [];
  const skipAfter = (error: unknown): typeof pMapSkip => {
    failures.push(error);
    return pMapSkip;
  };
  const results = await pMap(items, (item) => (failures.length > 0 ? pMapSkip : work(item).catch(skipAfter)), {
    concurrency: limit,
  });
  if (failures.length > 0) throw failures[0];
  return results;
}

/** The promise's outcome, or undefined as soon as the signal comes. */
function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const abort = (): void => resolve(undefined);
    if (signal.aborted) abort();
    else signal.addEventListener("abort", abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/**
 * Ends a stream as soon as `signal` comes, whatever it is waiting for. The stream gets a signal of its own, which also
 * comes when the reader leaves, so that nothing of it stays open.
 */
export async function* abortable<T>(
  signal: AbortSignal,
  open: (signal: AbortSignal) => AsyncIterable<T>,
): AsyncGenerator<T> {
  const own = new AbortController();
  const abort = (): void => own.abort();
  const stream = open(own.signal)[Symbol.asyncIterator]();
  signal.addEventListener("abort", abort);
  try {
    while (!signal.aborted) {
      const next = await unlessAborted(stream.next(), signal);
      if (!next || next.done) return;
      yield next.value;
    }
  } finally {
    signal.removeEventListener("abort", abort);
    abort();
    stream.return?.().catch(() => undefined);
  }
}
