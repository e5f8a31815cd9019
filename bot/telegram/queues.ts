import PQueue from "p-queue";

/** Runs the tasks of each key in order, and a bounded number of keys at once. Tasks must not throw. */
export interface KeyedQueues {
  run(key: string, task: () => Promise<void>): Promise<void>;
  /** How many tasks of a key are running or waiting. */
  depth(key: string): number;
  /** Resolves when a key has no task left. */
  idle(key: string): Promise<void>;
  /** Resolves when at most `count` tasks are left in all. */
  drainTo(count: number): Promise<void>;
}

export function createKeyedQueues(concurrency: number): KeyedQueues {
  const running = new PQueue({ concurrency });
  const queues = new Map<string, PQueue>();
  const unfinished = new Set<Promise<void>>();
  const depthOf = (queue?: PQueue): number => (queue ? queue.size + queue.pending : 0);

  return {
    run(key, task) {
      const queue = queues.get(key) ?? new PQueue({ concurrency: 1 }).on("idle", () => queues.delete(key));
      queues.set(key, queue);
      const done: Promise<void> = queue.add(() => running.add(task)).finally(() => unfinished.delete(done));
      unfinished.add(done);
      return done;
    },
    depth: (key) => depthOf(queues.get(key)),
    idle: async (key) => queues.get(key)?.onIdle(),
    async drainTo(count) {
      while (unfinished.size > count) await Promise.race(unfinished);
    },
  };
}
