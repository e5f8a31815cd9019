// Limits how long a preview may take. The limit travels with the asynchronous call, so no governor has to pass it on.
import { AsyncLocalStorage } from "node:async_hooks";
import { within } from "../chain/waiting.ts";

interface Deadline {
  ms: number;
  onError?(error: unknown): void;
}

const deadlines = new AsyncLocalStorage<Deadline>();

/**
 * Runs `work`, giving each preview that it starts `ms` to finish. One that fails or takes longer gives its calls raw
 * and marked `incomplete`. Outside such a scope a preview takes as long as it needs, and a node's failure is thrown.
 */
export function withPreviewDeadline<T>(ms: number, work: () => T, onError?: Deadline["onError"]): T {
  return deadlines.run({ ms, onError }, work);
}

/** The result of `work`, or undefined if it fails or uses more than `share` of the deadline in force. */
export async function beforeDeadline<T>(work: Promise<T>, share = 1): Promise<T | undefined> {
  const deadline = deadlines.getStore();
  if (!deadline) return work;
  try {
    return await within(deadline.ms * share, work);
  } catch (error) {
    deadline.onError?.(error);
    return undefined;
  }
}
