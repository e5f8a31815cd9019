import { decodeByteArray, FIELD_PRIME, toHex } from "../felt.ts";
import {
  type AbiEvent,
  type CairoType,
  CodecError,
  type CompoundType,
  type Field,
  isUnit,
  type Json,
  MAX_DEPTH,
  type Member,
  type NumberType,
  optionContent,
  type Value,
} from "./types.ts";

const HALF = 2n ** 128n;
/** Calldata or event data longer than this is not decoded. A transaction carries at most half as much. */
export const MAX_DECODED_FELTS = 10_000;
/** How many values, structs and lists included, one felt may stand for on average. */
const MAX_VALUES_PER_FELT = 12;

interface FeltReader {
  /** The next value. `path` names it in errors. Throws `CodecError`. */
  read(type: CairoType, path: string): Value;
  /** How many felts have been read. */
  position(): number;
}

/** Reads values as Cairo's `Serde` does. Its work is bounded by the number of felts, whatever the types. */
export function createFeltReader(felts: bigint[]): FeltReader {
  if (felts.length > MAX_DECODED_FELTS) {
    throw new CodecError("unreadable", `it has ${felts.length} felts, and at most ${MAX_DECODED_FELTS} are decoded`);
  }
  let position = 0;
  // Types that take no felts, such as an array of (), could otherwise be repeated without end.
  let steps = 1000 + felts.length * MAX_VALUES_PER_FELT;

  function next(path: string, limit: bigint, typeName: string): bigint {
    const felt = felts[position++];
    if (felt === undefined) throw tooShort(path);
    if (felt < 0n || felt >= limit) throw outOfRange(path, typeName);
    return felt;
  }

  function readNumber(type: NumberType, path: string): bigint {
    let value = next(path, type.wide ? HALF : FIELD_PRIME, type.name);
    if (type.wide) value += next(path, HALF, type.name) * HALF;
    else if (type.min < 0n && value > FIELD_PRIME / 2n) value -= FIELD_PRIME;
    if (value < type.min || value > type.max) throw outOfRange(path, type.name);
    return value;
  }

  function readText(path: string): string {
    const decoded = decodeByteArray(felts, position);
    if (decoded) {
      position = decoded.next;
      return decoded.text;
    }
    // A count of whole words, the words, a last part and its length.
    const size = (felts[position] ?? 0n) + 3n;
    throw size > felts.length - position ? tooShort(path) : outOfRange(path, "ByteArray");
  }

  function readVariant(type: CompoundType, path: string, depth: number): Value {
    const variant = type.members[Number(next(path, FIELD_PRIME, "enum"))];
    if (!variant) throw new CodecError("out-of-range", `${path} is none of its type's variants`);
    if (optionContent(type)) {
      return variant.name === "None" ? { kind: "option" } : { kind: "option", value: read(variant.type, path, depth) };
    }
    if (isUnit(variant.type)) return { kind: "variant", name: variant.name };
    return { kind: "variant", name: variant.name, value: read(variant.type, `${path}.${variant.name}`, depth) };
  }

  function read(type: CairoType, path: string, outerDepth = 0): Value {
    const depth = outerDepth + 1;
    if (depth > MAX_DEPTH || --steps < 0)
      throw new CodecError("unreadable", `${path} is too deep or too large to read`);
    switch (type.kind) {
      case "bool":
        // Cairo reads any felt but zero as true.
        return { kind: "bool", value: next(path, FIELD_PRIME, "bool") !== 0n };
      case "text":
        return { kind: "text", value: readText(path) };
      case "list": {
        const count = type.length ?? next(path, FIELD_PRIME, "array");
        const items: Value[] = [];
        while (items.length < count) items.push(read(type.element, `${path}[${items.length}]`, depth));
        return { kind: "list", items };
      }
      case "tuple":
        return { kind: "list", items: type.elements.map((part, index) => read(part, `${path}[${index}]`, depth)) };
      case "struct": {
        const fields = type.members.map(({ name, type }) => ({ name, value: read(type, `${path}.${name}`, depth) }));
        return { kind: "struct", name: type.name, fields };
      }
      case "enum":
        return readVariant(type, path, depth);
      case "unknown":
        throw new CodecError("unreadable", `the ABI does not describe the type of ${path} (${type.name})`);
      default:
        return { kind: type.kind, value: readNumber(type, path) };
    }
  }

  return { read: (type, path) => read(type, path), position: () => position };
}

function tooShort(path: string): CodecError {
  return new CodecError("too-short", `it ends before ${path} is complete`);
}

function outOfRange(path: string, typeName: string): CodecError {
  return new CodecError("out-of-range", `${path} is out of range for ${typeName}`);
}

/** All of the calldata as `inputs`, or a `CodecError`: never a part of it. */
export function decodeArguments(inputs: Member[], felts: bigint[]): Field[] {
  const reader = createFeltReader(felts);
  const fields = inputs.map(({ name, type }) => ({ name, value: reader.read(type, name) }));
  expectEnd(reader, felts);
  return fields;
}

/** An event's fields in declared order. `keys` starts with the event's selectors. Throws `CodecError`. */
export function decodeEvent(event: AbiEvent, keys: bigint[], data: bigint[]): Field[] {
  const keyFelts = keys.slice(event.selectors.length);
  const [keyReader, dataReader] = [createFeltReader(keyFelts), createFeltReader(data)];
  const fields = event.fields.map(({ name, type, key }) => ({
    name,
    value: (key ? keyReader : dataReader).read(type, name),
  }));
  expectEnd(keyReader, keyFelts);
  expectEnd(dataReader, data);
  return fields;
}

function expectEnd(reader: FeltReader, felts: bigint[]): void {
  const used = reader.position();
  if (used < felts.length) throw new CodecError("too-long", `only ${used} of its ${felts.length} felts are used`);
}

/**
 * A decoded value as JSON. Integers are decimal strings, addresses and hashes hex. A felt may be either, so its size
 * decides.
 */
export function toJson(value: Value): Json {
  switch (value.kind) {
    case "integer":
      return value.value.toString();
    case "felt":
      return value.value < HALF ? value.value.toString() : toHex(value.value);
    case "address":
    case "class-hash":
      return toHex(value.value);
    case "bool":
    case "text":
      return value.value;
    case "list":
      return value.items.map(toJson);
    case "struct":
      return fieldsToJson(value.fields);
    case "variant":
      return value.value ? { [value.name]: toJson(value.value) } : value.name;
    case "option":
      return value.value ? toJson(value.value) : null;
  }
}

export function fieldsToJson(fields: Field[]): Record<string, Json> {
  return Object.fromEntries(fields.map(({ name, value }) => [name, toJson(value)]));
}
