import type { EventFilter } from "../types.ts";

/** The `address` and `topics` of one `eth_getLogs` request. */
export interface LogQuery {
  address?: string[];
  topics: (string[] | null)[];
}

/** Nodes cap the addresses of a request, and the values of a topic; Geth at 1,000 each, some providers lower. */
const MAX_VALUES = 100;

/**
 * Merges filters into a few requests that match all that they do, and perhaps more. Filters on an event's name alone
 * share one request. A filter on an indexed field is merged only with similar ones, since dropping the field could mean
 * fetching every transfer of a token. With `broad`, a list of addresses that would need several requests is left out.
 */
export function mergeFilters(filters: EventFilter[], { broad = false } = {}): LogQuery[] {
  const groups = new Map<string, { addresses: Set<string>; names: Set<string>; fields: string[][] }>();
  for (const { address, keys } of filters) {
    const [names = [], ...rest] = keys;
    const fields = rest.map((values) => (values.length > MAX_VALUES ? [] : values));
    while (fields.at(-1)?.length === 0) fields.pop();
    const key = JSON.stringify([names.length === 0, fields]);
    const group = groups.get(key) ?? { addresses: new Set(), names: new Set(), fields };
    groups.set(key, group);
    group.addresses.add(address);
    for (const name of names) group.names.add(name);
  }
  return [...groups.values()].flatMap(({ addresses, names, fields }) =>
    (broad && names.size > 0 && addresses.size > MAX_VALUES ? [undefined] : chunks([...addresses])).flatMap((address) =>
      (names.size > 0 ? chunks([...names]) : [[]]).map((first) => {
        const topics = [first, ...fields].map((values) => (values.length > 0 ? values : null));
        return { address, topics: topics.some(Boolean) ? topics : [] };
      }),
    ),
  );
}

function chunks(values: string[]): string[][] {
  return Array.from({ length: Math.ceil(values.length / MAX_VALUES) }, (_, index) =>
    values.slice(index * MAX_VALUES, (index + 1) * MAX_VALUES),
  );
}
