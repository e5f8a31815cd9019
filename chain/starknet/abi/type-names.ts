import { FIELD_PRIME } from "../felt.ts";
import { type CairoType, type CompoundType, MAX_DEPTH, type NumberType } from "./types.ts";

const MAX_NAME_LENGTH = 2000;

const felt = (kind: NumberType["kind"], name: string, limit: bigint): NumberType => ({
  kind,
  name,
  min: 0n,
  max: limit - 1n,
});
const U256: NumberType = { ...felt("integer", "u256", 2n ** 256n), wide: true };

/** These win over whatever an ABI says of the same name. */
const BUILT_IN = new Map<string, CairoType>([
  ["felt", felt("felt", "felt", FIELD_PRIME)],
  ["Uint256", U256],
  ["core::felt252", felt("felt", "felt252", FIELD_PRIME)],
  ["core::bool", { kind: "bool" }],
  ["core::byte_array::ByteArray", { kind: "text" }],
  ["core::bytes_31::bytes31", felt("felt", "bytes31", 2n ** 248n)],
  ["core::integer::u256", U256],
  ["core::integer::usize", felt("integer", "usize", 2n ** 32n)],
  ["core::starknet::contract_address::ContractAddress", felt("address", "ContractAddress", 2n ** 251n)],
  ["core::starknet::class_hash::ClassHash", felt("class-hash", "ClassHash", 2n ** 251n)],
  ["core::starknet::eth_address::EthAddress", felt("address", "EthAddress", 2n ** 160n)],
  ["core::starknet::storage_access::StorageAddress", felt("felt", "StorageAddress", 2n ** 251n)],
  ...[8n, 16n, 32n, 64n, 96n, 128n].flatMap((bits): [string, CairoType][] => [
    [`core::integer::u${bits}`, felt("integer", `u${bits}`, 2n ** bits)],
    [
      `core::integer::i${bits}`,
      { kind: "integer", name: `i${bits}`, min: -(2n ** (bits - 1n)), max: 2n ** (bits - 1n) - 1n },
    ],
  ]),
]);

/** The type that a Cairo 1 or Cairo 0 ABI means by `name`. `declared` holds the ABI's structs and enums. */
export function resolveType(name: string, declared: Map<string, CompoundType>, depth = 0): CairoType {
  const text = name.trim();
  const unknown: CairoType = { kind: "unknown", name: text.replace(/[^\x20-\x7e]/g, "?").slice(0, 80) };
  if (depth > MAX_DEPTH || text.length > MAX_NAME_LENGTH) return unknown;
  const inner = (part: string): CairoType => resolveType(part, declared, depth + 1);

  const builtIn = BUILT_IN.get(text);
  if (builtIn) return builtIn;
  if (text.startsWith("@")) return inner(text.slice(1));
  if (text.endsWith("*")) return { kind: "list", element: inner(text.slice(0, -1)) };
  if (text.startsWith("(") && text.endsWith(")")) {
    // Cairo 0 may name the parts of a tuple.
    const parts = splitList(text.slice(1, -1)).map((part) => part.replace(/^\w+\s*:(?!:)/, ""));
    return { kind: "tuple", elements: parts.map(inner) };
  }
  const [, element, length] = /^\[(.+);\s*(\d{1,9})\]$/.exec(text) ?? [];
  if (element) return { kind: "list", element: inner(element), length: Number(length) };

  const [, generic, argument = ""] = /^core::(?:\w+::)*(\w+)::<(.+)>$/.exec(text) ?? [];
  switch (generic) {
    case "Array":
    case "Span":
      return { kind: "list", element: inner(argument) };
    case "Box":
      return inner(argument);
    case "NonZero": {
      const type = inner(argument);
      return "min" in type && type.min === 0n ? { ...type, name: `NonZero<${type.name}>`, min: 1n } : type;
    }
    case "BoundedInt": {
      const [, min, max] = /^(-?\d{1,76}),\s*(-?\d{1,76})$/.exec(argument) ?? [];
      return min && max ? { kind: "integer", name: `${min}..=${max}`, min: BigInt(min), max: BigInt(max) } : unknown;
    }
    case "Option": {
      const none = { name: "None", type: inner("()") };
      return { kind: "enum", name: text, members: [{ name: "Some", type: inner(argument) }, none] };
    }
    default:
      return declared.get(text) ?? unknown;
  }
}

/** Splits on the commas outside any brackets. */
function splitList(text: string): string[] {
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index);
    if ("(<[".includes(character)) depth++;
    else if (")>]".includes(character)) depth--;
    else if (character === "," && depth === 0) {
      parts.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...parts, text.slice(start)].map((part) => part.trim()).filter((part) => part !== "");
}
