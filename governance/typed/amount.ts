// Reads an amount of money that a person typed. It is read for certain or refused, and no refusal names another sum.

import { formatUnits } from "../format.ts";
import { InputError, type Token } from "../model.ts";
import { bareValue, halfWidth, quote, straighten, withoutInvisible } from "./text.ts";

type Unit = Pick<Token, "symbol" | "decimals">;

interface AmountOptions {
  /** The argument's name, for refusals. */
  name: string;
  /** Undefined where it is not known which token the amount is in. */
  token: Unit | undefined;
  /**
   * What a whole number with nothing after it counts. With "base units, unless dust", one that is too small to be
   * meant is asked about.
   */
  bareInteger: "tokens" | "base units" | "base units, unless dust";
}

/** A number as its digits, and how many of them follow the decimal mark. */
interface Decimal {
  digits: bigint;
  places: number;
}

const MAX_AMOUNT = 2n ** 256n - 1n;
const MULTIPLIERS: [RegExp, number][] = [
  [/^(k|thousands?)$/i, 3],
  [/^(m|mn|mil|mio|mln|millions?)$/i, 6],
  [/^(b|bn|billions?)$/i, 9],
];
const BASE_UNITS = /^(?:(?:base|smallest) units?|wei|fri)$/i;
const FIGURE = /^(\d(?:[\d.,'_]| (?=\d))*|[.,]\d+)(?:e\+?(-?\d{1,2})(?!\d))?\s?(.*)$/i;
/** Groups of three, or India's groups of two before the last. */
const GROUPED = /^[1-9]\d{0,2}(?:(\D)\d{3})(?:\1\d{3})*$|^[1-9]\d?(?:,\d\d)+,\d{3}$/;

/** A whole number and its decimals. Undefined if the separators make no sense. */
function splitFigure(figure: string): { whole: string; fraction: string } | undefined {
  if (/^\d+$/.test(figure) || GROUPED.test(figure)) return { whole: figure.replace(/\D/g, ""), fraction: "" };
  const [, whole = "", mark, fraction = ""] = /^(.*)([.,])(\d+)$/.exec(figure) ?? [];
  const isSound = mark !== undefined && (/^\d*$/.test(whole) || (GROUPED.test(whole) && !whole.includes(mark)));
  return isSound ? { whole: whole.replace(/\D/g, ""), fraction } : undefined;
}

/** Whether a figure's one separator may mark thousands or decimals. `shift` is the power of ten that follows it. */
function hasTwoReadings(figure: string, shift: number): boolean {
  // "12,500" is how the bot itself writes thousands. "1.000" and "1,250m" are read differently around the world.
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(figure)) return figure.includes(".") || shift !== 0;
  // Few people write decimals that are all zeros, so "1,0000" and "1000,000" may be thousands with the comma out of place.
  return /^[1-9]\d*,0{3,}$/.test(figure);
}

function plain({ digits, places }: Decimal): string {
  const text = places <= 0 ? String(digits * 10n ** BigInt(-places)) : formatUnits(digits, places, places);
  // One more zero makes a decimal such as 1.234 certain.
  return text.replaceAll(",", "").replace(/^[1-9]\d{0,2}\.\d{3}$/, "$&0");
}

function unreadable(text: string, { name, token }: AmountOptions): InputError {
  const form = token ? `a number and its symbol: ${name}=NUMBER ${token.symbol}` : "a whole number of base units";
  return new InputError(`${quote(text)} is not an amount that the bot can read. Write ${form}.`);
}

/** Separates a multiplier such as "k" from the unit after it. A token's own symbol is never taken for one. */
function splitSuffix(suffix: string, symbol: string | undefined): { power: number; unit: string } {
  const endsInSymbol = symbol !== undefined && suffix.toLowerCase().endsWith(symbol.toLowerCase());
  const unitStart = endsInSymbol ? suffix.length - symbol.length : `${suffix} `.indexOf(" ");
  const word = suffix.slice(0, unitStart).trim();
  const power = MULTIPLIERS.find(([pattern]) => pattern.test(word))?.[1];
  // "mETH" is another token, and not a million ETH.
  const isGlued = endsInSymbol && /\S$/.test(suffix.slice(0, unitStart)) && !/^k$/i.test(word);
  return power === undefined || isGlued ? { power: 0, unit: suffix } : { power, unit: suffix.slice(unitStart).trim() };
}

/** Less than a millionth of an 18-decimal token, or than one whole token of six decimals. */
function isDust(amount: bigint, { decimals }: Unit): boolean {
  return amount > 0n && amount < 10n ** BigInt(Math.min(decimals, Math.max(6, decimals - 6)));
}

function asBaseUnits(amount: bigint, { name, token, bareInteger }: AmountOptions): bigint {
  if (!token || bareInteger === "base units" || !isDust(amount, token)) return amount;
  throw new InputError(
    `Do you mean ${amount} ${token.symbol}? Then write ${name}=${amount} ${token.symbol}. A plain number counts the token's smallest units, and this one would be almost nothing. If you do mean those, write ${name}=${amount} base units.`,
  );
}

function scale({ digits, places }: Decimal, { symbol, decimals }: Unit, name: string): bigint {
  const shift = 10n ** BigInt(Math.abs(decimals - places));
  if (places > decimals && digits % shift !== 0n) {
    throw new InputError(`${name} has more than the ${decimals} decimal places of ${symbol}.`);
  }
  return places > decimals ? digits / shift : digits * shift;
}

/** The text with its symbol, if it has one, after the number: "$STRK 5" gives "5 STRK". */
function symbolLast(text: string, symbol: string | undefined): string {
  const bare = text.replace(/\$(?=\p{L})/u, "");
  const leads = symbol !== undefined && bare.toLowerCase().startsWith(symbol.toLowerCase());
  return leads && /\d/.test(bare.slice(symbol.length)) ? `${bare.slice(symbol.length).trim()} ${symbol}` : bare;
}

function read(typed: string, options: AmountOptions): bigint {
  const { name, token } = options;
  const text = symbolLast(typed, token?.symbol);
  // The space before a symbol such as 1INCH does not separate thousands.
  const marked = text.replace(/ (\d\S*)$/, (whole, word: string) =>
    word.toLowerCase() === token?.symbol.toLowerCase() ? `\t${word}` : whole,
  );
  const [, figure = "", exponent, suffix = ""] = FIGURE.exec(marked) ?? [];
  const parts = splitFigure(figure);
  if (!parts) throw unreadable(typed, options);
  const { power, unit } = splitSuffix(suffix, token?.symbol);
  const shift = power + Number(exponent ?? 0);
  const value = { digits: BigInt(parts.whole + parts.fraction), places: parts.fraction.length - shift };

  if (hasTwoReadings(figure, shift)) {
    const [small, large] = [figure.length - 1 - figure.search(/[.,]/), 0].map((places) =>
      `${plain({ digits: value.digits, places: places - shift })} ${unit || token?.symbol || ""}`.trim(),
    );
    throw new InputError(`${quote(typed)} could mean two amounts. Write ${name}=${small} or ${name}=${large}.`);
  }
  if (BASE_UNITS.test(unit)) return scale(value, { symbol: "base units", decimals: 0 }, name);
  if (/^\d+$/.test(text) && options.bareInteger !== "tokens") return asBaseUnits(value.digits, options);
  if (!token) throw new InputError(`Give ${name} in base units, as a whole number: its token is not known.`);
  if (unit !== "" && unit.toLowerCase() !== token.symbol.toLowerCase() && !/^tokens?$/i.test(unit)) {
    throw new InputError(
      `${name} is in ${token.symbol}, and the bot cannot read ${quote(unit)} after the number. Write ${name}=NUMBER ${token.symbol}.`,
    );
  }
  // With no symbol, "1e18" and a long "1,000,000,000" are as likely to be base units.
  const isWhole = parts.fraction === "" && power === 0;
  if (unit === "" && (exponent !== undefined || (isWhole && options.bareInteger !== "tokens"))) {
    throw new InputError(
      `Say what ${quote(typed)} counts. Write ${name}=${typed} ${token.symbol} or ${name}=${typed} base units.`,
    );
  }
  return scale(value, token, name);
}

/** An amount in base units, from text such as "12,500.5 STRK", "1 000,5", "10k" or "5 base units". Throws `InputError`. */
export function parseAmount(typed: string, options: AmountOptions): bigint {
  // A token that is not trusted is shown with its address after its symbol.
  const token = options.token && { ...options.token, symbol: options.token.symbol.replace(/ \(.*/, "") };
  // A comma before the first digit is a decimal mark, and not punctuation.
  const marked = halfWidth(withoutInvisible(typed)).replace(/^([^\p{L}\d]*),(?=\d)/u, (_, lead) => `${lead}0,`);
  const text = straighten(bareValue(marked.replaceAll("—", "-"))).replace(/\s+/g, " ");
  if (text.length > 200) throw unreadable(text, { ...options, token });
  const isHex = /^0x[0-9a-f]+$/i.test(text) && options.bareInteger !== "tokens";
  const amount = isHex ? BigInt(text) : read(text, { ...options, token });
  if (amount > MAX_AMOUNT) throw new InputError(`${options.name} is larger than any token can count.`);
  return amount;
}
