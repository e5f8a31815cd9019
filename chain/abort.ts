/** Waits, but no longer than until the signal. Never throws. */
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
