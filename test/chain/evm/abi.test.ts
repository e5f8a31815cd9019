import fc from "fast-check";
import { type AbiParameter, bytesToHex, type Hex } from "viem";
import { expect, test } from "vitest";
import { decodeValues, encodeValues } from "../../../chain/evm/abi.ts";

type Typed = { parameter: AbiParameter; values: fc.Arbitrary<unknown> };

const hex = (minLength: number, maxLength: number) =>
  fc.uint8Array({ minLength, maxLength }).map((bytes) => bytesToHex(bytes));
const leaf = (type: string, values: fc.Arbitrary<unknown>): Typed => ({ parameter: { type }, values });
const LEAVES = [
  leaf("address", hex(20, 20)),
  leaf("bool", fc.boolean()),
  leaf("uint8", fc.nat(255)),
  leaf("int24", fc.integer({ min: -(2 ** 23), max: 2 ** 23 - 1 })),
  leaf("int256", fc.bigInt(-(2n ** 255n), 2n ** 255n - 1n)),
  leaf("bytes4", hex(4, 4)),
  leaf("bytes", hex(0, 70)),
  leaf("string", fc.string({ unit: "grapheme" })),
];

const list = ({ parameter, values }: Typed, length: number): Typed => ({
  parameter: { ...parameter, type: `${parameter.type}[${length || ""}]` },
  values: fc.array(values, { minLength: length, maxLength: length || 3 }),
});
const tuple = (parts: Typed[]): Typed => ({
  parameter: { type: "tuple", components: parts.map(({ parameter }) => parameter) },
  values: fc.tuple(...parts.map(({ values }) => values)),
});
const types = (depth: number): fc.Arbitrary<Typed> =>
  depth === 0
    ? fc.constantFrom(...LEAVES)
    : fc.oneof(
        types(0),
        fc.tuple(types(depth - 1), fc.nat(2)).map(([element, length]) => list(element, length)),
        fc.array(types(depth - 1), { minLength: 1, maxLength: 3 }).map(tuple),
      );
const samples = types(3).chain(({ parameter, values }) => values.map((value) => ({ parameter, value })));

test("whatever viem encodes is decoded to the same values", () => {
  const property = fc.property(samples, ({ parameter, value }) => {
    const data: Hex = `${encodeValues([parameter], [value])}beef`;
    expect(decodeValues([parameter], data)).toEqual({ values: [value], extra: 2 });
  });
  fc.assert(property, { seed: 10, numRuns: 200 });
});

test("changed bytes are refused, or decode to values that encode back to them", () => {
  const withoutText = samples.filter(({ parameter }) => !JSON.stringify(parameter).includes("string"));
  const property = fc.property(
    withoutText,
    fc.nat(),
    fc.constantFrom("00", "01", "20", "ff"),
    ({ parameter, value }, at, byte) => {
      const good = encodeValues([parameter], [value]);
      const place = 2 + 2 * (at % (good.length / 2 - 1));
      const data = (good.slice(0, place) + byte + good.slice(place + 2)) as Hex;
      const decoded = decodeValues([parameter], data);
      if (decoded)
        expect(encodeValues([parameter], decoded.values)).toBe(data.slice(0, data.length - 2 * decoded.extra));
      else expect(data).not.toBe(good);
    },
  );
  fc.assert(property, { seed: 10, numRuns: 300 });
});
