import { LRUCache } from "lru-cache";

/** Looks a key up, computing its value if it is missing. */
type Cache<T> = (key: string, compute: () => T) => T;

/** Holds the `size` most recently used values, each for `lifetimeMs`. A promise that rejects is forgotten. */
export function createCache<T>(size: number, lifetimeMs = Number.POSITIVE_INFINITY): Cache<T> {
  const ttl = Number.isFinite(lifetimeMs) ? lifetimeMs : 0;
  // `maxSize` and not `max`, which would reserve the memory for a full cache in each of a thousand DAOs.
  const entries = new LRUCache<string, { value: T }>({
    maxSize: size,
    sizeCalculation: () => 1,
    ttl,
    ttlResolution: 0,
    perf: { now: () => Date.now() },
  });
  return (key, compute) => {
    const known = entries.get(key);
    if (known) return known.value;
    const value = compute();
    entries.set(key, { value });
    if (value instanceof Promise) value.catch(() => entries.peek(key)?.value === value && entries.delete(key));
    return value;
  };
}
