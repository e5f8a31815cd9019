import { createCache } from "../cache.ts";
import type { EventFilter } from "../types.ts";

/** One `starknet_getEvents` filter. With no addresses it matches every contract. */
export interface EventQuery {
  addresses: string[];
  keys: string[][];
}

/** Over so few blocks, fetching some unwanted events is cheaper than a second request. */
const SHORT_RANGE = 16;
const MAX_ADDRESSES = 256;
/** Within Pathfinder's 16 positions and Juno's 1,024 keys. */
const MAX_POSITIONS = 8;
const MAX_VALUES = 128;

/** Gives few queries that together match at least what the filters do. No event matches two of them. */
export function createPlanner(filters: EventFilter[]): (blocks: number, addressLists: boolean) => EventQuery[] {
  const plans = createCache<EventQuery[]>(4);
  return (blocks, addressLists) => {
    const short = blocks <= SHORT_RANGE;
    return plans(`${short} ${addressLists}`, () => planQueries(filters, short, addressLists));
  };
}

function planQueries(filters: EventFilter[], short: boolean, addressLists: boolean): EventQuery[] {
  const byAddress = new Map<string, string[][][]>();
  for (const { address, keys } of filters) byAddress.set(address, [...(byAddress.get(address) ?? []), keys]);
  const singles = [...byAddress].map(([address, keys]) => ({ addresses: [address], keys: covering(keys) }));

  if (short && singles.length > 1) {
    const keys = covering(singles.map((query) => query.keys));
    if (addressLists && singles.length <= MAX_ADDRESSES) return [{ addresses: [...byAddress.keys()], keys }];
    if (singles.length > 3) return [{ addresses: [], keys }];
  }
  if (!addressLists) return singles;

  const queries: EventQuery[] = [];
  const open = new Map<string, EventQuery>();
  for (const single of singles) {
    const shape = JSON.stringify(single.keys);
    const query = open.get(shape);
    if (query && query.addresses.length < MAX_ADDRESSES) query.addresses.push(...single.addresses);
    else {
      open.set(shape, single);
      queries.push(single);
    }
  }
  return queries;
}

/** The narrowest key pattern that matches whatever any of these does. */
function covering(patterns: string[][][]): string[][] {
  const keys = Array.from({ length: MAX_POSITIONS }, (_, position) => {
    if (!patterns.every((pattern) => pattern[position]?.length)) return [];
    const values = new Set(patterns.flatMap((pattern) => pattern[position] ?? []));
    return values.size > MAX_VALUES ? [] : [...values].sort();
  });
  return keys.slice(0, keys.findLastIndex((values) => values.length > 0) + 1);
}
