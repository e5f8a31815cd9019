import fc from "fast-check";
import { CairoCustomEnum, CairoOption, CairoOptionVariant, CallData } from "starknet";
import { expect, test } from "vitest";
import { decodeArguments, fieldsToJson } from "../../../../chain/starknet/abi/decode.ts";
import { encodeArguments } from "../../../../chain/starknet/abi/encode.ts";
import { parseAbi } from "../../../../chain/starknet/abi/parse.ts";
import { CodecError } from "../../../../chain/starknet/abi/types.ts";
import { FIELD_PRIME, selectorOf, toHex } from "../../../../chain/starknet/felt.ts";
import { ADDRESS, BOOL, enumOf, FELT, fn, int, option, span, struct, TEXT, U256 } from "../../../support/cairo-abi.ts";

const runs = { seed: 20_241_212, numRuns: 400 };

// A generated type has its name, the ABI entries it needs, and values both as our JSON and as starknet.js takes them.
const leaf = (name, values, ours = String) => ({
  name,
  abi: [],
  values: values.map((v) => ({ json: ours(v), js: v })),
});
const between = (min, max) => fc.bigInt({ min, max });
const LEAVES = [
  ...[8n, 32n, 64n, 128n].flatMap((bits) => [
    leaf(int(`u${bits}`), between(0n, 2n ** bits - 1n)),
    leaf(int(`i${bits}`), between(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n)),
  ]),
  leaf(U256, between(0n, 2n ** 256n - 1n)),
  leaf(FELT, between(0n, FIELD_PRIME - 1n), (felt) => (felt < 2n ** 128n ? String(felt) : toHex(felt))),
  leaf(ADDRESS, between(0n, 2n ** 251n - 1n), toHex),
  leaf(BOOL, fc.boolean(), Boolean),
  // starknet.js takes text that looks like a number for one.
  leaf(
    TEXT,
    fc.string({ unit: "grapheme", maxLength: 40 }).map((text) => `z${text}`),
  ),
];

let serial = 0;
const all = (parts) => fc.tuple(...parts.map((part) => part.values));
const keyed = (values) => Object.fromEntries(values.map((value, index) => [`m${index}`, value]));
const abisOf = (parts) => parts.flatMap((part) => part.abi);
const jsons = (values) => values.map(({ json }) => json);
const natives = (values) => values.map(({ js }) => js);

const listOf = (part) => ({
  name: span(part.name),
  abi: part.abi,
  values: fc.array(part.values, { maxLength: 3 }).map((items) => ({ json: jsons(items), js: natives(items) })),
});
const tupleOf = (parts) => ({
  name: `(${parts.map(({ name }) => name).join(", ")})`,
  abi: abisOf(parts),
  values: all(parts).map((items) => ({ json: jsons(items), js: { ...natives(items) } })),
});
function structOf(parts) {
  const name = `test::Struct${serial++}`;
  return {
    name,
    abi: [...abisOf(parts), struct(name, keyed(parts.map((part) => part.name)))],
    values: all(parts).map((items) => ({ json: keyed(jsons(items)), js: keyed(natives(items)) })),
  };
}
function variantsOf(parts) {
  const name = `test::Enum${serial++}`;
  const variants = parts.map((part, i) =>
    part.values.map(({ json, js }) => ({ json: { [`m${i}`]: json }, js: new CairoCustomEnum({ [`m${i}`]: js }) })),
  );
  return {
    name,
    abi: [...abisOf(parts), enumOf(name, keyed(parts.map((part) => part.name)))],
    values: fc.oneof(...variants),
  };
}
const optionOf = (part) => ({
  name: option(part.name),
  abi: [...part.abi, enumOf(option(part.name), { Some: part.name, None: "()" })],
  values: fc.oneof(
    fc.constant({ json: null, js: new CairoOption(CairoOptionVariant.None) }),
    part.values.map(({ json, js }) => ({ json, js: new CairoOption(CairoOptionVariant.Some, js) })),
  ),
});

function typesOf(depth) {
  const leaves = fc.constantFrom(...LEAVES);
  if (depth === 0) return leaves;
  const inner = typesOf(depth - 1);
  const several = fc.array(inner, { minLength: 2, maxLength: 3 });
  const optional = inner.filter(({ name }) => !name.startsWith("core::option")).map(optionOf);
  return fc.oneof(leaves, inner.map(listOf), optional, ...[tupleOf, structOf, variantsOf].map((of) => several.map(of)));
}

const samples = (types) =>
  types.chain((type) => type.values.map((value) => ({ abi: [...type.abi, fn("f", { a: type.name })], ...value })));
const inputsOf = (abi) => parseAbi(abi).functions.get(selectorOf("f")).inputs;

test("whatever is encoded decodes to itself, and to nothing with a felt more or less", () => {
  fc.assert(
    fc.property(samples(typesOf(4)), ({ abi, json }) => {
      const inputs = inputsOf(abi);
      const felts = encodeArguments(inputs, { a: json });
      expect(fieldsToJson(decodeArguments(inputs, felts))).toEqual({ a: json });
      expect(() => decodeArguments(inputs, felts.slice(0, -1))).toThrow(
        expect.objectContaining({ reason: "too-short" }),
      );
      expect(() => decodeArguments(inputs, [...felts, 0n])).toThrow(expect.objectContaining({ reason: "too-long" }));
    }),
    runs,
  );
});

test("the felts are those that starknet.js makes", () => {
  const core = [
    struct(U256, { low: int("u128"), high: int("u128") }),
    struct(TEXT, {
      data: "core::array::Array::<core::bytes_31::bytes31>",
      pending_word: FELT,
      pending_word_len: int("u32"),
    }),
    { type: "interface", name: "I", items: [] },
  ];
  fc.assert(
    fc.property(samples(typesOf(2)), ({ abi, json, js }) => {
      const theirs = new CallData([...core, ...abi]).compile("f", [js]).map(BigInt);
      expect(encodeArguments(inputsOf(abi), { a: json })).toEqual(theirs);
    }),
    runs,
  );
});

function survives(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(CodecError);
  }
}

const randomFelts = fc.array(fc.oneof(between(0n, 3n), between(0n, 3n), between(0n, FIELD_PRIME)), { maxLength: 30 });

test("random felts and random values are read or refused, never anything else", () => {
  fc.assert(
    fc.property(samples(typesOf(3)), randomFelts, fc.jsonValue(), ({ abi }, felts, value) => {
      survives(() => decodeArguments(inputsOf(abi), felts));
      survives(() => encodeArguments(inputsOf(abi), { a: value }));
    }),
    runs,
  );
});

test("so are they under an ABI of garbage", () => {
  const pieces = ["A", "B", "(", ")", ",", "*", "@", "[", "; 9]", ">", FELT, "felt", "core::array::Array::<"];
  const typeName = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }).map((parts) => parts.join(""));
  const members = fc.dictionary(fc.string({ maxLength: 2 }), typeName, { maxKeys: 3 });
  const entry = fc.oneof(
    fc.jsonValue(),
    fc.tuple(fc.constantFrom(struct, enumOf), fc.constantFrom("A", "B"), members).map(([of, ...rest]) => of(...rest)),
  );
  fc.assert(
    fc.property(fc.array(entry), members, randomFelts, (entries, inputs, felts) => {
      survives(() => decodeArguments(inputsOf([...entries, fn("f", inputs)]), felts));
    }),
    runs,
  );
});
