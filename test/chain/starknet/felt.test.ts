import fc from "fast-check";
import { CairoByteArray, hash } from "starknet";
import { expect, test } from "vitest";
import * as felt from "../../../chain/starknet/felt.ts";
import { revertReason } from "../../../chain/starknet/revert.ts";

const BYTE_ARRAY_MARK = "0x46a6158a16a947e5916b2a2ca68501a45e93d7110e81aa2d6438b1c57c879a3";

test("selectors and storage slots", () => {
  expect(felt.selectorOf("Voted")).toBe("0x5c9afac1c510b50d3e0004024ba7b8e190864f1543dd8025d08f88410fb162");
  expect(felt.storageSlot("quorum", [])).toBe(felt.selectorOf("quorum"));
  const nested = hash.computePedersenHash(hash.computePedersenHash(felt.selectorOf("payload"), 4), 0);
  expect(BigInt(felt.storageSlot("payload", [4n, 0n]))).toBe(BigInt(nested));
});

test("felts have one form", () => {
  expect(["0x000", "0X0aB", `0x${"0".repeat(63)}1`].map(felt.canonicalFelt)).toEqual(["0x0", "0xab", "0x1"]);
  for (const bad of ["0x", "12", "0xg", 1, `0x${"f".repeat(64)}`]) expect(() => felt.canonicalFelt(bad)).toThrow();
});

test("a short string is printable ASCII", () => {
  expect(felt.decodeShortString(felt.encodeShortString("SN_MAIN"))).toBe("SN_MAIN");
  for (const other of [0n, 1n, 0x410an, 0x41ffn, felt.FIELD_PRIME - 1n]) {
    expect(felt.decodeShortString(other)).toBeUndefined();
  }
  expect(() => felt.encodeShortString("x".repeat(32))).toThrow("at most 31 bytes");
});

test("ByteArrays agree with starknet.js and survive a round trip", () => {
  const text = `${"a".repeat(30)}é, and more`;
  expect(felt.encodeByteArray(text)).toEqual(new CairoByteArray(text).toApiRequest().map(BigInt));
  const roundTrip = fc.property(fc.string({ unit: "binary", maxLength: 100, size: "max" }), (any) => {
    const felts = felt.encodeByteArray(any);
    expect(felt.decodeByteArray([7n, ...felts, 7n], 1)).toEqual({ text: any, next: felts.length + 1 });
  });
  fc.assert(roundTrip, { seed: 1 });
  for (const bad of [[], [0n, 0n], [2n ** 200n, 0n, 0n], [0n, 0x4142n, 1n], [0n, 0n, 31n], [1n, 2n ** 250n, 0n, 0n]]) {
    expect(felt.decodeByteArray(bad)).toBeUndefined();
  }
});

const frame = "(contract address: 0x01d1, class hash: 0x05b4, selector: 0x4142):";
const longPanic = [
  "0x46a6158a16a947e5916b2a2ca68501a45e93d7110e81aa2d6438b1c57c879a3",
  ...felt.encodeByteArray("The voting period of this proposal is over").map(felt.toHex),
];

test.each([
  [
    `Transaction execution has failed:\n0: Error in the called contract ${frame}\nExecution failed. Failure reason:\nError in contract ${frame}\n0x4e4f5f51554f52554d ('NO_QUORUM').\n`,
    "NO_QUORUM",
  ],
  ["(0x6c617465 ('late'), 0x454e545259504f494e545f4641494c4544 ('ENTRYPOINT_FAILED'))", "late"],
  ['["0x6c617465"]', "late"],
  ['Execution failed. Failure reason:\n"Only 0x41 may vote".\n', "Only 0x41 may vote"],
  [`(${longPanic.join(", ")})`, "The voting period of this proposal is over"],
  ["Error at pc=0:12:\nError message: already voted\nCairo traceback", "already voted"],
  ["0x1", "0x1"],
  ["Insufficient max L2Gas", "Insufficient max L2Gas"],
  [
    JSON.stringify(["Too low", "ENTRYPOINT_FAILED", "Too low"].map((word) => felt.toHex(felt.encodeShortString(word)))),
    "Too low",
  ],
  [JSON.stringify([BYTE_ARRAY_MARK, ...felt.encodeByteArray("Too low").map((word) => felt.toHex(word))]), "Too low"],
  ["", "no reason given"],
])("reads revert reason %#", (trace, reason) => {
  expect(revertReason(trace)).toBe(reason);
});
