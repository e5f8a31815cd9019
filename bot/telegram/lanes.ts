/** Runs each chat's tasks in order, and a bounded number of chats at once. Tasks must not throw. */
export interface Lanes {
  run(chat: number, task: () => Promise<void>): Promise<void>;
  /** How many of a chat's tasks are running or waiting. */
  depth(chat: number): number;
  /** Resolves when at most `count` tasks are left in all. */
  drainTo(count: number): Promise<void>;
}

export function createLanes(concurrency: number): Lanes {
  const lanes = new Map<number, { last: Promise<void>; depth: number }>();
  const waitingForSlot: (() => void)[] = [];
  const watchers: (() => void)[] = [];
  let running = 0;
  let unfinished = 0;

  async function inSlot(task: () => Promise<void>): Promise<void> {
    if (running < concurrency) running++;
    else await new Promise<void>((resolve) => waitingForSlot.push(resolve));
    try {
      await task();
    } finally {
      const next = waitingForSlot.shift();
      if (next) next();
      else running--;
    }
  }

  return {
    run(chat, task) {
      const lane = lanes.get(chat) ?? { last: Promise.resolve(), depth: 0 };
      lanes.set(chat, lane);
      lane.depth++;
      unfinished++;
      lane.last = lane.last
        .then(() => inSlot(task))
        .finally(() => {
          if (--lane.depth === 0) lanes.delete(chat);
          unfinished--;
          for (const wake of watchers.splice(0)) wake();
        });
      return lane.last;
    },
    depth: (chat) => lanes.get(chat)?.depth ?? 0,
    async drainTo(count) {
      while (unfinished > count) await new Promise<void>((resolve) => watchers.push(resolve));
    },
  };
}
