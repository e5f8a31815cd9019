// Shorthand for writing Cairo 1 ABIs in tests: fn("transfer", { to: ADDRESS, amount: U256 }).

export const FELT = "core::felt252";
export const BOOL = "core::bool";
export const TEXT = "core::byte_array::ByteArray";
export const ADDRESS = "core::starknet::contract_address::ContractAddress";
export const CLASS_HASH = "core::starknet::class_hash::ClassHash";
export const int = (name: string) => `core::integer::${name}`;
export const U256 = int("u256");
export const span = (type: string) => `core::array::Span::<${type}>`;
export const option = (type: string) => `core::option::Option::<${type}>`;

type Members = Record<string, string>;
const listed = (members: Members) => Object.entries(members).map(([name, type]) => ({ name, type }));

export const fn = (name: string, inputs: Members = {}) => ({
  type: "function",
  name,
  inputs: listed(inputs),
  outputs: [],
  state_mutability: "external",
});
export const struct = (name: string, members: Members) => ({ type: "struct", name, members: listed(members) });
export const enumOf = (name: string, variants: Members) => ({ type: "enum", name, variants: listed(variants) });

/** A name that starts with # is a key. */
export const eventStruct = (name: string, members: Members) => ({
  type: "event",
  kind: "struct",
  name,
  members: listed(members).map(({ name, type }) => ({
    name: name.replace("#", ""),
    type,
    kind: name.startsWith("#") ? "key" : "data",
  })),
});

/** A name that starts with # is flat. */
export const eventEnum = (name: string, variants: Members) => ({
  type: "event",
  kind: "enum",
  name,
  variants: listed(variants).map(({ name, type }) => ({
    name: name.replace("#", ""),
    type,
    kind: name.startsWith("#") ? "flat" : "nested",
  })),
});

export const u256 = (value: bigint) => [value % 2n ** 128n, value >> 128n];
