/** Looks a key up, computing its value if it is missing. */
type Cache<T> = (key: string, compute: () => T) => T;

/** Holds the `size` most recently used values. A promise that rejects is forgotten. */
export function createCache<T>(size: number, lifetimeMs = Number.POSITIVE_INFINITY): Cache<T> {
  const entries = new Map<string, { value: T; expires: number }>();
  return (key, compute) => {
    let entry = entries.get(key);
    if (!entry || entry.expires <= Date.now()) {
      entry = { value: compute(), expires: Date.now() + lifetimeMs };
      if (entry.value instanceof Promise) entry.value.catch(() => entries.delete(key));
    }
    entries.delete(key);
    entries.set(key, entry);
    if (entries.size > size) entries.delete(entries.keys().next().value as string);
    return entry.value;
  };
}
