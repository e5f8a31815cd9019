// Documents are JSON in which a bigint is {"$bigint": "123"}.

export function toDocument(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? { $bigint: item.toString() } : item));
}

export function fromDocument<T>(text: string): T {
  return revive(JSON.parse(text)) as T;
}

// A walk after parsing is several times faster than a reviver.
function revive(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const fields = value as Record<string, unknown>;
  if (typeof fields.$bigint === "string" && /^-?\d+$/.test(fields.$bigint)) return BigInt(fields.$bigint);
  for (const name of Object.keys(fields)) {
    if (typeof fields[name] === "object") fields[name] = revive(fields[name]);
  }
  return value;
}
