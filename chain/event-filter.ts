import type { ChainEvent, EventFilter } from "./types.ts";

/** Nodes and streams match loosely, so every source checks events again with this. */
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
