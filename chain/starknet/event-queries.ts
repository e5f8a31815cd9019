// Merges many event filters into few `starknet_getEvents` queries.
import { createCache } from "../cache.ts";
import type { EventFilter } from "../types.ts";

/** One `starknet_getEvents` filter. With no addresses it matches every contract. */
export interface EventQuery {
  addresses: string[];
  keys: string[][];
}

/** Over the blocks of a few polls, fetching some unwanted events is cheaper than a second request. */
const SHORT_RANGE = 400;
/** The lengths of a list of addresses to try, until a node takes one. Before RPC 0.10 there are no lists. */
export const ADDRESS_LIST_SIZES = [4_096, 256, 1] as const;
/** Within Pathfinder's 16 positions and Juno's 1,024 keys. */
const MAX_POSITIONS = 8;
const MAX_VALUES = 128;

/** Gives few queries that together match at least what the filters do. No event matches two of them. */
export function createPlanner(filters: EventFilter[]): (blocks: number, maxAddresses: number) => EventQuery[] {
  const plans = createCache<EventQuery[]>(4);
  return (blocks, maxAddresses) => {
    const short = blocks <= SHORT_RANGE;
    return plans(`${short} ${maxAddresses}`, () => planQueries(filters, short, maxAddresses));
  };
}

function planQueries(filters: EventFilter[], short: boolean, maxAddresses: number): EventQuery[] {
  const byAddress = new Map<string, string[][][]>();
  for (const { address, keys } of filters) byAddress.set(address, [...(byAddress.get(address) ?? []), keys]);
  const singles = [...byAddress].map(([address, keys]) => ({ addresses: [address], keys: covering(keys) }));

  if (short && singles.length > 1) {
    const keys = covering(singles.map((query) => query.keys));
    if (singles.length <= maxAddresses) return [{ addresses: [...byAddress.keys()], keys }];
    if (singles.length > 3) return [{ addresses: [], keys }];
  }
  if (maxAddresses === 1) return singles;

  const queries: EventQuery[] = [];
  const open = new Map<string, EventQuery>();
  for (const single of singles) {
    const shape = JSON.stringify(single.keys);
    const query = open.get(shape);
    if (query && query.addresses.length < maxAddresses) query.addresses.push(...single.addresses);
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
