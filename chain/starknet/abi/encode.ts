import { encodeByteArray, encodeShortString, FIELD_PRIME } from "../felt.ts";
import {
  type CairoType,
  CodecError,
  type CompoundType,
  isUnit,
  type Json,
  MAX_DEPTH,
  type Member,
  type NumberType,
  optionContent,
} from "./types.ts";

const HALF = 2n ** 128n;
const BOOLS = new Map([
  ...["true", "yes", "1"].map((word) => [word, 1n] as const),
  ...["false", "no", "0"].map((word) => [word, 0n] as const),
]);

/** Calldata from arguments by name. Throws `CodecError`, also at a name that is missing or not an argument. */
export function encodeArguments(inputs: Member[], args: Record<string, Json>): bigint[] {
  return encodeMembers(inputs, args, "", 0);
}

/**
 * The inverse of decoding and `toJson`. It also takes what a person would type: a number in decimal or hex, a short
 * string for a felt, and JSON text for anything with parts. `path` names the value in a `CodecError`.
 */
export function encodeValue(type: CairoType, input: Json, path: string, outerDepth = 0): bigint[] {
  const depth = outerDepth + 1;
  if (depth > MAX_DEPTH) throw new CodecError("unreadable", `${path} is nested too deeply`);
  switch (type.kind) {
    case "bool": {
      const felt = typeof input === "object" ? undefined : BOOLS.get(String(input).trim().toLowerCase());
      if (felt === undefined) throw mustBe(path, "true or false");
      return [felt];
    }
    case "text":
      if (typeof input !== "string") throw mustBe(path, "text");
      return encodeByteArray(input);
    case "list": {
      const items = itemsOf(input, type.length, path);
      const felts = items.flatMap((item, index) => encodeValue(type.element, item, `${path}[${index}]`, depth));
      return type.length === undefined ? [BigInt(items.length), ...felts] : felts;
    }
    case "tuple": {
      const items = itemsOf(input, type.elements.length, path);
      return type.elements.flatMap((part, index) =>
        encodeValue(part, items[index] ?? null, `${path}[${index}]`, depth),
      );
    }
    case "struct": {
      const object = fromJsonText(input);
      if (!isObject(object)) throw mustBe(path, `a JSON object with ${namesOf(type.members)}`);
      return encodeMembers(type.members, object, `${path}.`, depth);
    }
    case "enum":
      return encodeVariant(type, input, path, depth);
    case "unknown":
      throw new CodecError("unreadable", `the ABI does not describe the type of ${path} (${type.name})`);
    default:
      return encodeNumber(type, input, path);
  }
}

function encodeMembers(members: Member[], object: Record<string, Json>, prefix: string, depth: number): bigint[] {
  const expected = `expected ${namesOf(members)}`;
  const stray = Object.keys(object).find((key) => !members.some(({ name }) => name === key));
  if (stray !== undefined) {
    throw new CodecError("too-long", `there is no argument ${prefix}${stray.slice(0, 40)}; ${expected}`);
  }
  const missing = members.find(({ name }) => !Object.hasOwn(object, name));
  if (missing) throw new CodecError("too-short", `${prefix}${missing.name} is missing; ${expected}`);
  return members.flatMap(({ name, type }) => encodeValue(type, object[name] ?? null, prefix + name, depth));
}

function encodeVariant(type: CompoundType, input: Json, path: string, depth: number): bigint[] {
  const content = optionContent(type);
  if (content) return input === null ? [1n] : [0n, ...encodeValue(content, input, path, depth)];

  const given = fromJsonText(input);
  const [entry, ...others] = isObject(given) ? Object.entries(given) : [[given, undefined] as const];
  const index = others.length > 0 ? -1 : type.members.findIndex(({ name }) => name === entry?.[0]);
  const variant = type.members[index];
  if (!variant) throw mustBe(path, `one of ${namesOf(type.members)}`);
  if (entry?.[1] === undefined && !isUnit(variant.type)) throw mustBe(path, `{"${variant.name}": its value}`);
  const value = entry?.[1] === undefined ? [] : entry[1];
  return [BigInt(index), ...encodeValue(variant.type, value, `${path}.${variant.name}`, depth)];
}

function encodeNumber(type: NumberType, input: Json, path: string): bigint[] {
  if (typeof input === "number" && !Number.isSafeInteger(input))
    throw mustBe(path, "a whole number, in quotes if large");
  const text = typeof input === "string" || typeof input === "number" ? String(input).trim() : undefined;
  const value = text === undefined ? undefined : (parseInteger(text) ?? shortString(type, text));
  if (value === undefined) throw mustBe(path, EXPECTED[type.kind]);
  if (value < type.min || value > type.max) {
    throw new CodecError("out-of-range", `${path} is out of range for ${type.name}`);
  }
  if (type.wide) return [value % HALF, value / HALF];
  return [value < 0n ? value + FIELD_PRIME : value];
}

const EXPECTED: Record<NumberType["kind"], string> = {
  integer: "a whole number",
  address: "an address",
  "class-hash": "a class hash",
  felt: "a whole number, or text of at most 31 ASCII characters",
};

function parseInteger(text: string): bigint | undefined {
  return /^(-?\d{1,100}|0x[\da-f]{1,100})$/i.test(text) ? BigInt(text) : undefined;
}

/** Text that looks like a mistyped number is refused rather than stored as letters, unless it is in quotes. */
function shortString(type: NumberType, text: string): bigint | undefined {
  const quoted = /^(['"])(.*)\1$/.exec(text)?.[2];
  if (type.kind !== "felt" || (quoted === undefined && /^(0x.*|[-\d.,_ ]*)$/i.test(text))) return undefined;
  return /^[\x20-\x7e]{0,31}$/.test(quoted ?? text) ? encodeShortString(quoted ?? text) : undefined;
}

function itemsOf(input: Json, length: number | undefined, path: string): Json[] {
  const items = fromJsonText(input);
  if (!Array.isArray(items)) throw mustBe(path, 'a JSON list, such as ["1", "2"]');
  if (length !== undefined && items.length !== length) throw mustBe(path, `a list of ${length}`);
  return items;
}

/** The list or object that a string spells in JSON. Anything else comes back as it is. */
export function fromJsonText(input: Json): Json {
  if (typeof input !== "string" || !/^\s*[[{]/.test(input)) return input;
  try {
    return JSON.parse(input) as Json;
  } catch {
    return input;
  }
}

export function isObject(input: Json): input is { [name: string]: Json } {
  return typeof input === "object" && input !== null && !Array.isArray(input);
}

function namesOf(members: Member[]): string {
  const names = members.slice(0, 20).map(({ name }) => name);
  return (members.length > 20 ? [...names, "…"] : names).join(", ") || "none";
}

function mustBe(path: string, what: string): CodecError {
  return new CodecError("out-of-range", `${path} must be ${what}`);
}
