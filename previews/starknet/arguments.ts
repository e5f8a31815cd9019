// Words decoded arguments, with the units that their names suggest.

import type { Field, Value } from "../../chain/starknet/abi/types.ts";
import { decodeShortString, toHex } from "../../chain/starknet/felt.ts";
import { formatDateTime, plural, shortHex } from "../../governance/format.ts";
import type { Token } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { meaningOf } from "../effects/argument-names.ts";
import { amountArgument } from "../effects/phrases.ts";
import { knownFunction, knownRole } from "./known-names.ts";
import type { Lookups } from "./lookups.ts";
import { duration, fixed, fixedOf, grouped, isTimestamp, percent, signedOf } from "./quantities.ts";

/** A felt this large is a hash or an address, not a count. */
const HASH_SIZED = 2n ** 128n;

interface Style {
  lookups: Pick<Lookups, "name" | "token">;
  /** Whole addresses and hashes, so that they can be checked. */
  full: boolean;
  listItems: number;
  textLength: number;
  /** Values still to be shown. It bounds the look-ups that one call can cause. */
  budget: number;
}

/** One line for each argument, or for each item of a list of structs. `unit` is the token that amounts are in. */
export async function argumentLines(fields: Field[], lookups: Style["lookups"], unit?: Token): Promise<string[]> {
  const style: Style = { lookups, full: true, listItems: 20, textLength: 300, budget: 400 };
  const lines = fields.flatMap(({ name, value }): Field[] => {
    const split = value.kind === "list" && value.items[0]?.kind === "struct" && value.items.length <= style.listItems;
    return split ? value.items.map((item, index) => ({ name: `${name}[${index}]`, value: item })) : [{ name, value }];
  });
  return labelled(lines, ": ", style, unit);
}

/** Each argument briefly, as "fee 30". */
export function argumentPhrases(fields: Field[], lookups: Style["lookups"]): Promise<string[]> {
  return labelled(fields, " ", { lookups, full: false, listItems: 3, textLength: 60, budget: 40 });
}

async function labelled(fields: Field[], separator: string, style: Style, given?: Token): Promise<string[]> {
  const unit = given ?? (await unitOf(fields, style));
  return Promise.all(fields.map(async (field) => field.name + separator + (await inWords(field, style, unit))));
}

/** An amount is taken to be in a token only where exactly one is named beside it. */
function unitOf(fields: Field[], style: Style): Promise<Token> | undefined {
  const [only, ...others] = fields.flatMap(({ name, value }) =>
    value.kind === "address" && meaningOf(name) === "token" ? [value.value] : [],
  );
  return only && others.length === 0 && style.budget > 0 ? style.lookups.token(toHex(only)) : undefined;
}

async function inWords({ name, value }: Field, style: Style, unit?: Token): Promise<string> {
  if (style.budget-- <= 0) return "…";
  const inner = (part: Value): Promise<string> => inWords({ name, value: part }, style, unit);
  switch (value.kind) {
    case "address":
      return addressInWords(name, toHex(value.value), style);
    case "class-hash":
      return hexInWords(value.value, style);
    case "felt":
      return feltInWords(name, value.value, style) ?? integerInWords(name, value.value, unit);
    case "integer":
      return integerInWords(name, value.value, unit);
    case "bool":
      return value.value ? "yes" : "no";
    case "text":
      return `"${oneLine(value.value, style.textLength)}"`;
    case "list": {
      const { length } = value.items;
      if (length > style.listItems && !style.full) return `(${plural(length, "item")})`;
      const shown = await Promise.all(value.items.slice(0, style.listItems).map(inner));
      return `[${[...shown, ...(length > shown.length ? [`and ${length - shown.length} more`] : [])].join(", ")}]`;
    }
    case "struct":
      return structInWords(value, style, unit);
    case "variant":
      return value.value ? `${value.name}(${await inner(value.value)})` : value.name;
    case "option":
      return value.value ? inner(value.value) : "none";
  }
}

async function structInWords(value: Value & { kind: "struct" }, style: Style, outerUnit?: Token): Promise<string> {
  const [asFixed, asSigned] = [fixedOf(value), signedOf(value)];
  if (asFixed !== undefined) return fixed(asFixed);
  if (asSigned !== undefined) return grouped(asSigned);

  const { fields } = value;
  const amount = fields.find(({ name }) => meaningOf(name) === "amount");
  const recipient = fields.find(({ name }) => /^(recipient|receiver|to)$/.test(name));
  const namesToken = fields.some(({ name }) => meaningOf(name) === "token");
  const unit = namesToken ? await unitOf(fields, style) : outerUnit;
  if (!style.full && fields.length === 3 && amount && recipient && unit) {
    return (await Promise.all([inWords(amount, style, unit), inWords(recipient, style)])).join(" to ");
  }
  return `{${(await labelled(fields, style.full ? ": " : " ", style, unit)).join(", ")}}`;
}

async function addressInWords(name: string, address: string, { lookups, full }: Style): Promise<string> {
  const token = meaningOf(name) === "token" && address !== "0x0" ? await lookups.token(address) : undefined;
  const known = token && !token.symbol.includes(shortHex(address)) ? token.symbol : await lookups.name(address);
  if (!full) return token?.imitates ? token.symbol : known;
  return known === shortHex(address) ? address : `${known} (${address})`;
}

function hexInWords(value: bigint, { full }: Style): string {
  return full ? toHex(value) : shortHex(toHex(value));
}

/** Undefined for a felt that reads best as a number. */
function feltInWords(name: string, value: bigint, style: Style): string | undefined {
  const meaning = meaningOf(name);
  const known = meaning === "role" ? knownRole(value) : meaning === "selector" ? knownFunction(value) : undefined;
  if (known) return known;
  if (meaning === "hash" || meaning === "selector") return hexInWords(value, style);
  // Many ordinary numbers happen to spell three or four letters.
  const text = meaning === undefined || meaning === "text" || meaning === "role" ? decodeShortString(value) : undefined;
  if (text && (meaning !== undefined || /^[\w ./:-]{5,}$/.test(text))) return `"${text}"`;
  return value >= HASH_SIZED ? hexInWords(value, style) : undefined;
}

function integerInWords(name: string, value: bigint, unit?: Token): string {
  switch (meaningOf(name)) {
    case "amount":
      return unit ? amountArgument(value, unit) : grouped(value);
    case "time":
      return isTimestamp(value) ? formatDateTime(Number(value)) : grouped(value);
    case "duration":
      // The number stays, since a period may be counted in blocks.
      return value >= 60n && value < 10n ** 9n ? `${grouped(value)} (${duration(value)})` : grouped(value);
    case "basis-points":
      return `${grouped(value)} (${percent(value, 10_000n)})`;
    default:
      return grouped(value);
  }
}
