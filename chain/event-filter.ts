import type { ChainEvent, EventFilter } from "./types.ts";

/** Returns a test of whether an event matches any filter. Sources need it because their queries match loosely. */
export function createEventMatcher(filters: EventFilter[]): (event: Pick<ChainEvent, "address" | "keys">) => boolean {
  const byAddress = new Map<string, Set<string>[][]>();
  for (const { address, keys } of filters) {
    byAddress.set(address, [...(byAddress.get(address) ?? []), keys.map((values) => new Set(values))]);
  }
  return ({ address, keys }) =>
    byAddress
      .get(address)
      ?.some((positions) => positions.every((values, index) => values.size === 0 || values.has(keys[index] ?? ""))) ??
    false;
}
