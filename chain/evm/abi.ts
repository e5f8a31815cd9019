import { type AbiEvent, type AbiFunction, type AbiParameter, encodeAbiParameters, type Hex, parseAbiItem } from "viem";
import { z } from "zod";

// ABIs and signatures come from files, from Sourcify, from the chain and from chats, so all are checked here.

type Item = AbiFunction | AbiEvent;
type ItemOf<kind extends Item["type"]> = Extract<Item, { type: kind }>;

const MAX_SIGNATURE_LENGTH = 2000;
// No type may take no room, as `uint8[0]` or `()` would: a list of those could keep a decoder busy for ever.
const TYPE = /^(?:address|bool|string|tuple|bytes(?:[1-9]\d?)?|u?int[1-9]\d{0,2})(?:\[(?:[1-9]\d{0,3})?\]){0,8}$/;
const NAME = /^[A-Za-z_$][\w$]{0,99}$/;

const parameter = z
  .object({
    name: z.union([z.literal(""), z.string().regex(NAME)]).optional(),
    type: z.string().regex(TYPE),
    indexed: z.boolean().optional(),
    get components(): z.ZodOptional<z.ZodArray<z.ZodType<unknown>>> {
      return z.array(parameter).min(1).optional();
    },
  })
  .refine(({ type, components }) => type.startsWith("tuple") === (components !== undefined));

const item = z.looseObject({
  type: z.enum(["function", "event"]),
  name: z.string().regex(NAME),
  inputs: z.array(parameter),
});

function checked<kind extends Item["type"]>(kind: kind, entry: unknown): ItemOf<kind> | undefined {
  const { data } = item.safeParse(entry);
  return data?.type === kind ? (data as unknown as ItemOf<kind>) : undefined;
}

/** Parses a signature such as "transfer(address to, uint256 amount)". Undefined if the text is not one. */
export function parseSignature<kind extends Item["type"]>(kind: kind, text: string): ItemOf<kind> | undefined {
  if (text.length > MAX_SIGNATURE_LENGTH) return undefined;
  const bare = text.trim().replace(/^(function|event)\s+|;$/g, "");
  try {
    return checked(kind, parseAbiItem(`${kind} ${bare.replace(/\s+/g, " ").replace(/^(\w+) \(/, "$1(")}`));
  } catch {
    return undefined;
  }
}

/** The functions or events of a JSON ABI, a build artifact, or a list of signatures. Undefined if it is none of these. */
export function itemsOf<kind extends Item["type"]>(kind: kind, json: unknown): ItemOf<kind>[] | undefined {
  const entries = typeof json === "object" && json !== null && "abi" in json ? json.abi : json;
  if (!Array.isArray(entries)) return undefined;
  return entries.flatMap((entry: unknown) => {
    if (typeof entry !== "string") return checked(kind, entry) ?? [];
    return (entry.startsWith(`${kind} `) ? parseSignature(kind, entry) : undefined) ?? [];
  });
}

export function parameterName(parameter: AbiParameter, index: number): string {
  return parameter.name || `arg${index}`;
}

/** The type of an array's elements; undefined for any other type. */
export function elementOf(parameter: AbiParameter): AbiParameter | undefined {
  const type = /^(.+)\[\d*\]$/.exec(parameter.type)?.[1];
  return type ? { ...parameter, type } : undefined;
}

export function componentsOf(parameter: AbiParameter): readonly AbiParameter[] {
  return "components" in parameter ? parameter.components : [];
}

/** Strips the names from parameters, so that viem takes every tuple as an array. */
function positional(parameters: readonly AbiParameter[]): AbiParameter[] {
  return parameters.map((parameter) => ({
    type: parameter.type,
    ...("components" in parameter && { components: positional(parameter.components) }),
  }));
}

export interface Decoded {
  /** Tuples are arrays, and addresses are in lower case. */
  values: readonly unknown[];
  /** How many bytes follow the values. */
  extra: number;
}

/** Calldata or event data larger than this is not decoded. Ethereum's nodes take no transaction over half of it. */
export const MAX_DECODED_BYTES = 256 * 1024;

/**
 * Decodes values that are laid out exactly as an encoder would lay them out, and gives undefined for anything else.
 * Each byte is read once. viem follows any offset, so overlapping ones can make it copy its input many times over.
 */
export function decodeValues(parameters: readonly AbiParameter[], data: Hex): Decoded | undefined {
  if (data.length > 2 + 2 * MAX_DECODED_BYTES) return undefined;
  const reader = { hex: data.slice(2).toLowerCase(), position: 0 };
  try {
    const values = readTuple(reader, parameters.map(layoutOf));
    return { values, extra: reader.hex.length / 2 - reader.position };
  } catch (error) {
    if (error instanceof LayoutError) return undefined;
    throw error;
  }
}

class LayoutError extends Error {}

interface Reader {
  hex: string;
  /** In bytes. */
  position: number;
}

/** A type, parsed once for all of its values. */
interface Layout {
  /** Its value follows the fixed-size part of its tuple, where an offset stands for it. */
  dynamic: boolean;
  read(reader: Reader): unknown;
}

function take(reader: Reader, bytes: number): string {
  const start = reader.position * 2;
  reader.position += bytes;
  if (reader.position * 2 > reader.hex.length) throw new LayoutError();
  return reader.hex.slice(start, reader.position * 2);
}

/** Reads a length or an offset. One too large to be exact is far past the end of the data. */
const takeCount = (reader: Reader): number => Number.parseInt(take(reader, 32), 16);

function expectZeros(hex: string): void {
  if (/[^0]/.test(hex)) throw new LayoutError();
}

function readTuple(reader: Reader, layouts: Layout[]): unknown[] {
  const start = reader.position;
  const heads = layouts.map((layout) => (layout.dynamic ? takeCount(reader) : layout.read(reader)));
  return layouts.map((layout, index) => {
    if (!layout.dynamic) return heads[index];
    if (heads[index] !== reader.position - start) throw new LayoutError();
    return layout.read(reader);
  });
}

function readList(reader: Reader, element: Layout, length: number): unknown[] {
  if ((reader.position + length * 32) * 2 > reader.hex.length) throw new LayoutError();
  return readTuple(reader, Array<Layout>(length).fill(element));
}

function readBytes(reader: Reader, length: number): string {
  const hex = take(reader, length);
  expectZeros(take(reader, (32 - (length % 32)) % 32));
  return hex;
}

function readInteger(reader: Reader, bits: number, signed: boolean): bigint {
  const word = BigInt(`0x${take(reader, 32)}`);
  const value = signed ? BigInt.asIntN(256, word) : word;
  if (value !== (signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value))) throw new LayoutError();
  return value;
}

function layoutOf(parameter: AbiParameter): Layout {
  const { type } = parameter;
  const elementType = elementOf(parameter);
  if (elementType) {
    const element = layoutOf(elementType);
    const fixed = Number(type.slice(type.lastIndexOf("[") + 1, -1));
    return {
      dynamic: !fixed || element.dynamic,
      read: (reader) => readList(reader, element, fixed || takeCount(reader)),
    };
  }
  if (type === "tuple") {
    const layouts = componentsOf(parameter).map(layoutOf);
    return { dynamic: layouts.some(({ dynamic }) => dynamic), read: (reader) => readTuple(reader, layouts) };
  }
  return { dynamic: type === "bytes" || type === "string", read: leafReader(type) };
}

function leafReader(type: string): Layout["read"] {
  if (type === "string") return (reader) => Buffer.from(readBytes(reader, takeCount(reader)), "hex").toString();
  if (type === "bool") return (reader) => readInteger(reader, 1, false) === 1n;
  if (type === "address") return (reader) => `0x${readInteger(reader, 160, false).toString(16).padStart(40, "0")}`;
  const width = Number(type.replace(/\D/g, ""));
  if (type.startsWith("bytes")) return (reader) => `0x${readBytes(reader, width || takeCount(reader))}`;
  const read = (reader: Reader): bigint => readInteger(reader, width || 256, type.startsWith("int"));
  // As in viem, whose encoder takes these values back.
  return width > 0 && width <= 48 ? (reader) => Number(read(reader)) : read;
}

export function encodeValues(parameters: readonly AbiParameter[], values: readonly unknown[]): Hex {
  return encodeAbiParameters(positional(parameters), values);
}

type Plain = string | boolean | Plain[] | { [name: string]: Plain };

/** A decoded value as JSON: integers in decimal, addresses in canonical form, tuples by name. */
function plainValue(parameter: AbiParameter, value: unknown): Plain {
  if (typeof value === "boolean") return value;
  if (!Array.isArray(value)) return parameter.type === "address" ? String(value).toLowerCase() : String(value);
  const element = elementOf(parameter);
  return element ? value.map((each) => plainValue(element, each)) : plainValues(componentsOf(parameter), value);
}

export function plainValues(parameters: readonly AbiParameter[], values: readonly unknown[]): Record<string, Plain> {
  return Object.fromEntries(
    parameters.map((each, index) => [parameterName(each, index), plainValue(each, values[index])]),
  );
}

/** A value on one line, as an explorer's form takes it. */
export function valueText(parameter: AbiParameter, value: unknown): string {
  const plain = plainValue(parameter, value);
  return typeof plain === "object" ? JSON.stringify(plain) : String(plain);
}
