import type { Value } from "../../chain/starknet/abi/types.ts";
import { formatDate, formatDuration, formatUnits } from "../../governance/format.ts";

export const FIXED_ONE = 2n ** 64n;
const FIXED_PLACES = 10;
/** The years 2001 to 2286. A number outside them is more likely a block or a mistake than a time. */
const TIMES = { from: 10n ** 9n, to: 10n ** 10n };

export function grouped(value: bigint): string {
  return formatUnits(value, 0);
}

export function isTimestamp(value: bigint): boolean {
  return value >= TIMES.from && value < TIMES.to;
}

export function date(seconds: bigint): string {
  return seconds < TIMES.to ? formatDate(Number(seconds)) : `timestamp ${grouped(seconds)}`;
}

/** A duration in words, exact to the second, since a setting is what is being voted on. */
export function duration(seconds: bigint): string {
  return seconds < TIMES.to ? formatDuration(Number(seconds), 4) : `${grouped(seconds)} seconds`;
}

export function isFixedType(name: string): boolean {
  return /(^|::)Fixed$/.test(name) && !name.includes("::f64::");
}

/** Cubit's signed 64.64 fixed point, as a multiple of `FIXED_ONE`. */
export function fixedOf(value: Value): bigint | undefined {
  return value.kind === "struct" && isFixedType(value.name) ? signedOf(value) : undefined;
}

/** A struct of magnitude and sign, as Cubit and Ekubo write a signed number. */
export function signedOf(value: Value): bigint | undefined {
  if (value.kind !== "struct" || value.fields.map(({ name }) => name).join() !== "mag,sign") return undefined;
  const [mag, sign] = value.fields.map((field) => field.value);
  if (mag?.kind !== "integer" || sign?.kind !== "bool") return undefined;
  return sign.value ? -mag.value : mag.value;
}

/**
 * A 64.64 number as a decimal. It is rounded, because 64.64 holds 0.4 as 0.3999…; a value too small to round keeps its
 * digits.
 */
export function fixed(value: bigint): string {
  if (value < 0n) return `-${fixed(-value)}`;
  const places = value > 0n && value < FIXED_ONE / 10n ** 6n ? 2 * FIXED_PLACES : FIXED_PLACES;
  return formatUnits((value * 10n ** BigInt(places) + FIXED_ONE / 2n) / FIXED_ONE, places, places);
}

/** `part` out of `whole`, to four places. */
export function percent(part: bigint, whole: bigint): string {
  return `${formatUnits((part * 1_000_000n) / whole, 4, 4)}%`;
}

/** "a, b and c", or "a, b and 4 more" past `limit`. */
export function listOf(items: string[], limit = items.length): string {
  const shown = items.length > limit ? [...items.slice(0, limit), `${items.length - limit} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}
