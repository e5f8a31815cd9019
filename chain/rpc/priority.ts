// Says whom a node call is for, so that a node with little to spare serves the most urgent calls first.
import { AsyncLocalStorage } from "node:async_hooks";

/** Most urgent first: following the head, then commands and pages, then reading the past. */
export const PRIORITIES = ["live", "people", "history"] as const;

export type Priority = (typeof PRIORITIES)[number];

const current = new AsyncLocalStorage<Priority>();

/**
 * Runs `work`, and gives every node call that it makes this priority, however deep the call is.
 *
 * @example await withPriority("history", () => chain.pastEvents(filters, 0, 5_000));
 */
export function withPriority<T>(priority: Priority, work: () => T): T {
  return current.run(priority, work);
}

/** The priority of the work under way. Work that names none is taken to be a person's. */
export function currentPriority(): Priority {
  return current.getStore() ?? "people";
}
