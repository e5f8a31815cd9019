/** One number in calldata. `name` is the type as Cairo spells it, for messages. */
export interface NumberType {
  kind: "felt" | "address" | "class-hash" | "integer";
  name: string;
  min: bigint;
  max: bigint;
  /** A u256: two felts, the low half first. */
  wide?: boolean;
}

export interface CompoundType {
  kind: "struct" | "enum";
  /** With its module path. */
  name: string;
  members: Member[];
}

/** A Cairo type. Types form a graph, since a struct or an enum may contain itself. */
export type CairoType =
  | NumberType
  | CompoundType
  | { kind: "bool" }
  | { kind: "text" }
  /** `length` is set for a fixed-size array, which has no count before it. */
  | { kind: "list"; element: CairoType; length?: number }
  | { kind: "tuple"; elements: CairoType[] }
  | { kind: "unknown"; name: string };

export interface Member {
  /** An identifier, unique among its siblings. */
  name: string;
  type: CairoType;
}

export interface AbiFunction {
  name: string;
  inputs: Member[];
}

export interface AbiEvent {
  /** The variants that lead to it, outermost first. The last is its plain name. */
  path: string[];
  /** The keys that name it, which come before its key fields. */
  selectors: string[];
  /** In declared order. */
  fields: (Member & { key: boolean })[];
}

export interface Abi {
  /** By selector. */
  functions: Map<string, AbiFunction>;
  events: AbiEvent[];
}

export type Value =
  | { kind: NumberType["kind"]; value: bigint }
  | { kind: "bool"; value: boolean }
  | { kind: "text"; value: string }
  /** An array, a span or a tuple. */
  | { kind: "list"; items: Value[] }
  | { kind: "struct"; name: string; fields: Field[] }
  /** `value` is absent for a variant that holds nothing. */
  | { kind: "variant"; name: string; value?: Value }
  | { kind: "option"; value?: Value };

export interface Field {
  name: string;
  value: Value;
}

export type Json = string | number | boolean | null | Json[] | { [name: string]: Json };

/** Felts, or a value, that do not fit a type. The message names the argument, and starts in lower case. */
export class CodecError extends Error {
  override name = "CodecError";
  readonly reason: "too-short" | "too-long" | "out-of-range" | "unreadable";

  constructor(reason: CodecError["reason"], message: string) {
    super(message);
    this.reason = reason;
  }
}

/** How deep types and values may nest. Real ones stay under ten. */
export const MAX_DEPTH = 32;

export function isUnit(type: CairoType): boolean {
  return type.kind === "tuple" && type.elements.length === 0;
}

/** The `T` of an `Option<T>`. An option of an option stays a plain enum, since null could mean either `None`. */
export function optionContent(type: CairoType): CairoType | undefined {
  const content = someOf(type);
  return content && !someOf(content) ? content : undefined;
}

function someOf(type: CairoType): CairoType | undefined {
  if (type.kind !== "enum" || type.members.length !== 2) return undefined;
  const [some, none] = type.members;
  return some?.name === "Some" && none?.name === "None" && isUnit(none.type) ? some.type : undefined;
}
