import type { Token } from "./model.ts";

/**
 * Base units as a decimal with thousands separators. Digits are cut, never rounded up: by default after two places,
 * or after four significant digits for an amount below one.
 */
export function formatUnits(amount: bigint, decimals: number, places?: number): string {
  if (amount < 0n) return `-${formatUnits(-amount, decimals, places)}`;
  const unit = 10n ** BigInt(decimals);
  const whole = amount / unit;
  const digits = (amount % unit).toString().padStart(decimals, "0");
  const keep = places ?? (whole > 0n ? 2 : digits.search(/[1-9]/) + 4);
  const fraction = digits.slice(0, keep).replace(/0+$/, "");
  return whole.toString().replace(/\B(?=(\d{3})+$)/g, ",") + (fraction && `.${fraction}`);
}

export function formatAmount(amount: bigint, token: Pick<Token, "symbol" | "decimals">, places?: number): string {
  return `${formatUnits(amount, token.decimals, places)} ${token.symbol}`;
}

/** A percentage, rounded down to one decimal place so that 100% is shown only when it is reached. */
export function formatShare(part: bigint, whole: bigint): string {
  if (whole === 0n || part === 0n) return "0%";
  const tenths = (part * 1000n) / whole;
  return tenths === 0n ? "<0.1%" : `${formatUnits(tenths, 1)}%`;
}

const UNITS = [
  ["day", 86_400],
  ["hour", 3_600],
  ["minute", 60],
  ["second", 1],
] as const;

/** The largest units of a duration: "7 days", "1 day 6 hours". */
export function formatDuration(seconds: number, units = 2): string {
  const first = UNITS.findIndex(([, size]) => seconds >= size);
  if (first < 0) return "0 seconds";
  let left = Math.floor(seconds);
  const parts: string[] = [];
  for (const [name, size] of UNITS.slice(first, first + units)) {
    const count = Math.floor(left / size);
    left -= count * size;
    if (count > 0) parts.push(plural(count, name));
  }
  return parts.join(" ");
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** "12 Dec 2024", in UTC. */
export function formatDate(seconds: number): string {
  const date = new Date(seconds * 1000);
  if (Number.isNaN(date.getTime())) return "a date out of range";
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
}

/** "12 Dec 2024, 23:59 UTC". */
export function formatDateTime(seconds: number): string {
  const date = new Date(seconds * 1000);
  return Number.isNaN(date.getTime())
    ? formatDate(seconds)
    : `${formatDate(seconds)}, ${date.toISOString().slice(-13, -8)} UTC`;
}

export function shortHex(hex: string): string {
  return hex.length <= 13 ? hex : `${hex.slice(0, 6)}…${hex.slice(-4)}`;
}

/** Shortens text to `length` with an ellipsis, and never splits a character in two. */
export function truncate(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}
