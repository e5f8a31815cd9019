// Runs the work that nobody is waiting for, such as history, on a few workers with the lowest claim on the node.
import { AsyncResource } from "node:async_hooks";
import PQueue from "p-queue";
import { withPriority } from "../../chain/rpc/priority.ts";
import { backoff, pause } from "../../chain/waiting.ts";
import type { Store } from "../../storage/store.ts";

const WORKERS = 4;
/** A step that takes longer gives up its worker, so that a few slow DAOs cannot hold them all. */
const MAX_TURN_MS = 5000;
/** The longest pause between two of history's transactions. */
const MAX_REST_MS = 100;

interface TaskOptions {
  /** Does a little, and tells whether there is more. */
  step(): Promise<boolean>;
  /** The first and the longest wait after a step has thrown. */
  retryMs: [number, number];
  /** `failures` counts those in a row. */
  onFailure(error: unknown, failures: number): void;
}

export interface Task {
  /** Makes the task look for work. It does nothing until this is first called. */
  wake(): void;
  isIdle(): boolean;
  stop(): Promise<void>;
}

/** Returns a function that runs work with at most `concurrency` under way. Slow work gives up its place and goes on. */
export function createTurns(concurrency: number): <T>(work: () => Promise<T>) => Promise<T> {
  const queue = new PQueue({ concurrency, timeout: MAX_TURN_MS });
  return (work) =>
    new Promise((resolve, reject) => {
      // Bound, so that it keeps its caller's priority. The only rejection is the end of a turn.
      queue.add(AsyncResource.bind(() => work().then(resolve, reject))).catch(() => {});
    });
}

/**
 * Returns a store whose transactions run one at a time, each followed by a pause half as long as it took. SQLite answers
 * without yielding, so a run of history's transactions would otherwise hold up every alert until it ended.
 */
export function withPacedWrites(store: Store): Store {
  const queue = new PQueue({ concurrency: 1 });
  let restUntil = 0;
  return {
    ...store,
    write: (work, mode) =>
      queue.add(async () => {
        const restMs = Math.min(restUntil - Date.now(), MAX_REST_MS);
        if (restMs > 0) await pause(restMs);
        const startedAt = Date.now();
        try {
          return await store.write(work, mode);
        } finally {
          restUntil = Date.now() + Math.ceil((Date.now() - startedAt) / 2);
        }
      }),
  };
}

/** Returns a function that adds a task. Tasks take turns, one step at a time. */
export function createBackground(): (options: TaskOptions) => Task {
  const inTurn = createTurns(WORKERS);

  return ({ step, retryMs, onFailure }) => {
    let state: "idle" | "busy" | "stopped" = "idle";
    let woken = false;
    let failures = 0;
    let retry: NodeJS.Timeout | undefined;
    let running: Promise<void> | undefined;

    async function runStep(): Promise<void> {
      woken = false;
      try {
        const more = await withPriority("history", step);
        failures = 0;
        if (state === "stopped") return;
        // Not at once: a step that needs no node would otherwise keep the event loop from all else.
        if (more || woken) retry = setTimeout(enqueue, 0);
        else state = "idle";
      } catch (error) {
        if (state === "stopped") return;
        retry = setTimeout(enqueue, backoff(failures, ...retryMs));
        onFailure(error, ++failures);
      }
    }

    function enqueue(): void {
      const turn = (): Promise<void> => {
        running = state === "stopped" ? Promise.resolve() : runStep();
        return running;
      };
      void inTurn(turn);
    }

    return {
      wake() {
        woken = true;
        if (state !== "idle") return;
        state = "busy";
        enqueue();
      },
      isIdle: () => state === "idle",
      async stop() {
        state = "stopped";
        clearTimeout(retry);
        await running;
      },
    };
  };
}
