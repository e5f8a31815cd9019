/** Doubles from `first` with each failure, up to `most`. */
export function backoff(failures: number, first: number, most: number): number {
  return Math.min(first * 2 ** Math.min(failures, 30), most);
}

/** A sleep that can be cut short. A ring while nobody waits is kept for the next wait. */
export interface Bell {
  ring(): void;
  wait(ms: number): Promise<void>;
}

export function createBell(): Bell {
  let rung = false;
  let answer: (() => void) | undefined;
  return {
    ring() {
      rung = true;
      answer?.();
    },
    async wait(ms) {
      if (!rung) {
        await new Promise<void>((resolve) => {
          const timer = setTimeout(resolve, ms);
          answer = () => {
            clearTimeout(timer);
            resolve();
          };
        });
      }
      [rung, answer] = [false, undefined];
    },
  };
}

/** `Promise.all` over at most `limit` at a time. After a failure it starts no more, and waits for the rest. */
export async function mapConcurrently<T, R>(items: T[], limit: number, work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  let failed = false;
  const worker = async (): Promise<void> => {
    for (const [index, item] of queue) {
      if (failed) return;
      results[index] = await work(item).catch((error: unknown) => {
        failed = true;
        throw error;
      });
    }
  };
  const workers = await Promise.allSettled(Array.from({ length: Math.min(limit, items.length) }, worker));
  for (const outcome of workers) if (outcome.status === "rejected") throw outcome.reason;
  return results;
}

/** An error's message alone: whole errors can carry the request that failed, and with it a token. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
