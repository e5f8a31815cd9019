import { describe, expect, test } from "vitest";
import { decodeArguments, decodeEvent, fieldsToJson } from "../../../../chain/starknet/abi/decode.ts";
import { encodeArguments } from "../../../../chain/starknet/abi/encode.ts";
import { parseAbi } from "../../../../chain/starknet/abi/parse.ts";
import { encodeByteArray, FIELD_PRIME, selectorOf } from "../../../../chain/starknet/felt.ts";
import {
  ADDRESS,
  BOOL,
  enumOf,
  eventEnum,
  eventStruct,
  FELT,
  fn,
  int,
  option,
  span,
  struct,
  TEXT,
  U256,
} from "../../../support/cairo-abi.ts";

const TYPES = [
  struct("Point", { x: int("u8"), y: int("i8") }),
  enumOf("Shape", { Empty: "()", Dot: "Point" }),
  struct("Tree", { value: int("u8"), children: span("Tree") }),
  struct("Loop", { again: "Loop" }),
  struct("Nothing", {}),
];
const inputsOf = (abi) => parseAbi(abi).functions.get(selectorOf("f")).inputs;
const only = (type, types = TYPES) => inputsOf([fn("f", { a: type }), ...types]);
const decode = (inputs, felts) => fieldsToJson(decodeArguments(inputs, felts.map(BigInt)));
const fault = (reason, message) => expect.objectContaining({ reason, message: expect.stringContaining(message) });

describe("Cairo 1", () => {
  test.each([
    [U256, [1, 2], "680564733841876926926749214863536422913"],
    [int("i128"), [FIELD_PRIME - 2n ** 127n], "-170141183460469231731687303715884105728"],
    [BOOL, [1], true],
    [FELT, [7], "7"],
    [FELT, [2n ** 200n], `0x1${"0".repeat(50)}`],
    [ADDRESS, [0xa11ce], "0xa11ce"],
    [TEXT, encodeByteArray("Žádost 🎉, longer than one word of bytes"), "Žádost 🎉, longer than one word of bytes"],
    [`@core::array::Array::<${int("u8")}>`, [2, 5, 6], ["5", "6"]],
    [`[${int("u8")}; 2]`, [5, 6], ["5", "6"]],
    [`(${BOOL}, (${span("Point")}, ${U256}))`, [0, 1, 3, 4, 9, 0], [false, [[{ x: "3", y: "4" }], "9"]]],
    [`(${BOOL},)`, [1], [true]],
    ["Shape", [0], "Empty"],
    ["Shape", [1, 3, FIELD_PRIME - 1n], { Dot: { x: "3", y: "-1" } }],
    [option(U256), [0, 5, 0], "5"],
    [option(U256), [1], null],
    [option(option(BOOL)), [0, 1], { Some: null }],
    [option(option(BOOL)), [1], "None"],
    [`core::zeroable::NonZero::<${U256}>`, [0, 1], String(2n ** 128n)],
    ["core::box::Box::<core::internal::bounded_int::BoundedInt::<-5, 30>>", [FIELD_PRIME - 5n], "-5"],
    ["Tree", [1, 1, 2, 0], { value: "1", children: [{ value: "2", children: [] }] }],
  ])("%s reads and writes %s", (type, felts, value) => {
    expect(decode(only(type), felts)).toEqual({ a: value });
    expect(encodeArguments(only(type), { a: value })).toEqual(felts.map(BigInt));
  });

  test("a bool is true for any felt but zero, as the contract reads it", () => {
    expect(decode(only(BOOL), [2])).toEqual({ a: true });
  });

  test.each([
    [U256, [1], "too-short", "before a is complete"],
    [span("Point"), [2, 1, 1, 1], "too-short", "a[1].y"],
    [span(FELT), [FIELD_PRIME - 1n, 1], "too-short", "a[1]"],
    [TEXT, [2n ** 200n, 0, 0], "too-short", "a"],
    [BOOL, [1, 1], "too-long", "only 1 of its 2 felts"],
    [int("u8"), [256], "out-of-range", "u8"],
    [int("i8"), [128], "out-of-range", "i8"],
    [U256, [2n ** 128n, 0], "out-of-range", "u256"],
    [ADDRESS, [2n ** 251n], "out-of-range", "ContractAddress"],
    [FELT, [FIELD_PRIME], "out-of-range", "felt252"],
    [TEXT, [0, 0x4142, 1], "out-of-range", "ByteArray"],
    [`core::zeroable::NonZero::<${FELT}>`, [0], "out-of-range", "NonZero"],
    ["Shape", [2], "out-of-range", "variants"],
    ["Missing", [1], "unreadable", "Missing"],
    ["Loop", [], "unreadable", "too deep"],
    [span("Nothing"), [2n ** 250n], "unreadable", "too large"],
    ["[[(); 999999999]; 999999999]", [], "unreadable", "too large"],
  ])("%s refuses %s", (type, felts, reason, message) => {
    expect(() => decode(only(type), felts)).toThrow(fault(reason, message));
  });

  test.each([
    [FELT, "hello", [0x68656c6c6f]],
    [FELT, "'12'", [0x3132]],
    [U256, "0xFF", [255, 0]],
    [BOOL, "No", [0]],
    [span("Point"), '[{"x": 1, "y": "2"}]', [1, 1, 2]],
  ])("%s takes the typed text %s", (type, text, felts) => {
    expect(encodeArguments(only(type), { a: text })).toEqual(felts.map(BigInt));
  });

  test.each([
    [FELT, { a: "1,000" }, "a must be a whole number"],
    [FELT, { a: "0xZZ" }, "a must be a whole number"],
    [FELT, { a: "x".repeat(32) }, "at most 31"],
    [U256, { a: "-1" }, "out of range for u256"],
    [span(U256), { a: "[12500000000000000000001]" }, "in quotes if large"],
    [span(U256), { a: "[1" }, "a JSON list"],
    ["Shape", { a: "Square" }, "one of Empty, Dot"],
    ["Shape", { a: "Dot" }, "its value"],
    ["Point", { a: { x: "1" } }, "a.y is missing"],
    [BOOL, { a: true, b: "1" }, "no argument b; expected a"],
  ])("%s does not take %j", (type, args, message) => {
    expect(() => encodeArguments(only(type), args)).toThrow(message);
  });
});

test("Cairo 0 has pointers with lengths, Uint256 and named tuples", () => {
  const inputs = inputsOf([
    struct("Uint256", { low: "felt", high: "felt" }),
    struct("Pair", { left: "felt", right: "(x: felt, y: Uint256)" }),
    fn("f", { amount: "Uint256", pairs_len: "felt", pairs: "Pair*", last: "felt" }),
  ]);
  const [felts, args] = [
    [5, 0, 1, 6, 7, 8, 0, 9],
    { amount: "5", pairs: [{ left: "6", right: ["7", "8"] }], last: "9" },
  ];
  expect(decode(inputs, felts)).toEqual(args);
  expect(encodeArguments(inputs, args)).toEqual(felts.map(BigInt));
});

describe("an ABI written to mislead", () => {
  const withInputs = (names) => inputsOf([{ ...fn("f"), inputs: names.map((name) => ({ name, type: FELT })) }]);

  test("cannot reach an object's prototype", () => {
    const inputs = withInputs(["__proto__", "constructor"]);
    const args = decode(inputs, [1, 2]);
    expect(JSON.stringify(args)).toBe('{"__proto__":"1","constructor":"2"}');
    expect(encodeArguments(inputs, args)).toEqual([1n, 2n]);
    expect(() => encodeArguments(inputs, {})).toThrow("__proto__ is missing");
  });

  test("cannot hide an argument behind another, or put prose in a name", () => {
    const args = decode(withInputs(["arg2", "arg2", "safe\nclick here"]), [1, 2, 3]);
    expect(args).toEqual({ arg2: "1", arg2_: "2", arg3: "3" });
  });

  test("cannot redefine a core type", () => {
    expect(decode(only(U256, [struct(U256, { low: FELT })]), [1, 0])).toEqual({ a: "1" });
  });

  test("cannot make work explode through long chains, doubling or deep names", () => {
    const doubling = Array.from({ length: 30 }, (_, i) => struct(`D${i}`, i ? { a: `D${i - 1}`, b: `D${i - 1}` } : {}));
    const chain = Array.from({ length: 20_000 }, (_, i) => struct(`C${i}`, { next: `C${i + 1}` }));
    for (const inputs of [only("D29", doubling), only("C0", chain), only(`${"(".repeat(900)}${")".repeat(900)}`)]) {
      expect(() => decode(inputs, [])).toThrow(fault("unreadable", "a"));
    }
  });

  test("loses only its bad entries", () => {
    const abi = [null, 7, { type: "function" }, { type: "interface", name: "I", items: [[], fn("f")] }, fn("a b")];
    expect([...parseAbi(abi).functions.values()]).toEqual([{ name: "f", inputs: [] }]);
  });

  test("cannot make events contain each other without end", () => {
    const variants = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`V${i}`, i ? "Inner" : "Leaf"]));
    const abi = [eventEnum("Root", { A: "Inner" }), eventEnum("Inner", variants), eventStruct("Leaf", {})];
    expect(parseAbi(abi).events.length).toBeLessThan(5000);
  });
});

describe("events", () => {
  const moved = eventStruct("token::Moved", { "#from": ADDRESS, note: TEXT, "#amount": U256 });
  const component = eventEnum("token::Event", { Moved: "token::Moved" });

  test.each([
    ["TokenEvent", ["TokenEvent", "Moved"]],
    ["#TokenEvent", ["Moved"]],
  ])("under the variant %s are named by %j", (variant, names) => {
    const [event, ...others] = parseAbi([moved, component, eventEnum("Event", { [variant]: "token::Event" })]).events;
    expect(others).toEqual([]);
    expect(event.selectors).toEqual(names.map(selectorOf));
    const keys = [...event.selectors.map(BigInt), 0xan, 5n, 0n];
    const fields = fieldsToJson(decodeEvent(event, keys, encodeByteArray("hi")));
    expect(Object.entries(fields)).toEqual(Object.entries({ from: "0xa", note: "hi", amount: "5" }));
    expect(() => decodeEvent(event, [...keys, 1n], encodeByteArray("hi"))).toThrow(fault("too-long", "3 of its 4"));
  });

  test("of Cairo 0 and of early Cairo 1 have one key", () => {
    const { events } = parseAbi([
      { type: "event", name: "Old", keys: [], data: fn("f", { ids_len: "felt", ids: "felt*" }).inputs },
      { type: "event", name: "Early", inputs: fn("f", { ids: span(FELT) }).inputs },
    ]);
    expect(events.map(({ selectors }) => selectors)).toEqual([[selectorOf("Old")], [selectorOf("Early")]]);
    for (const event of events) expect(fieldsToJson(decodeEvent(event, [1n], [1n, 4n]))).toEqual({ ids: ["4"] });
  });
});
