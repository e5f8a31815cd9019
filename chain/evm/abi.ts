import {
  type AbiEvent,
  type AbiFunction,
  type AbiParameter,
  decodeAbiParameters,
  encodeAbiParameters,
  type Hex,
  parseAbiItem,
} from "viem";
import { z } from "zod";

// ABIs and signatures come from files, from Sourcify, from the chain and from chats, so all are checked here.

type Item = AbiFunction | AbiEvent;
type ItemOf<kind extends Item["type"]> = Extract<Item, { type: kind }>;

const SIGNATURE_LENGTH = 2000;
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

/** Such as "transfer(address to, uint256 amount)". Undefined if it is no signature. */
export function parseSignature<kind extends Item["type"]>(kind: kind, text: string): ItemOf<kind> | undefined {
  if (text.length > SIGNATURE_LENGTH) return undefined;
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

/** Without names, viem gives and takes every tuple as an array. */
function positional(parameters: readonly AbiParameter[], retype = (type: string): string => type): AbiParameter[] {
  return parameters.map((parameter) => ({
    type: retype(parameter.type),
    ...("components" in parameter && { components: positional(parameter.components, retype) }),
  }));
}

export interface Decoded {
  /** Tuples are arrays. */
  values: readonly unknown[];
  /** How many bytes follow the values. */
  extra: number;
}

/** Undefined unless the values encode back to the same bytes, so that nothing is half shown. */
export function decodeValues(parameters: readonly AbiParameter[], data: Hex): Decoded | undefined {
  if (parameters.length === 0) return { values: [], extra: (data.length - 2) / 2 };
  try {
    // Checked as bytes, since a string need not be UTF-8.
    const asBytes = positional(parameters, (type) => type.replace("string", "bytes"));
    const encoded = encodeAbiParameters(asBytes, decodeAbiParameters(asBytes, data));
    if (!data.toLowerCase().startsWith(encoded)) return undefined;
    return { values: decodeAbiParameters(positional(parameters), data), extra: (data.length - encoded.length) / 2 };
  } catch {
    return undefined;
  }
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
