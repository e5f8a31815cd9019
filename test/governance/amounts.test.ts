import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../governance/model.ts";
import { parseAmount } from "../../governance/typed/amount.ts";

const STRK = { symbol: "STRK", decimals: 18 };
const ONE = 10n ** 18n;
type Options = Parameters<typeof parseAmount>[1];
const read = (text: string, more: Partial<Options> = {}) =>
  parseAmount(text, { name: "amount", token: STRK, bareInteger: "base units, unless dust", ...more });

function refusal(text: string, more?: Partial<Options>): string {
  try {
    return expect.unreachable(`${text} was read as ${read(text, more)}`);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** The amounts that a refusal advises, as the bot would read them. */
const advised = (message: string) =>
  [...message.matchAll(/amount=(\d.*?(?:STRK|base units))/g)].map(([, text]) => read(text));

test.each([
  [ONE / 2n, ["0,500 STRK", "0.500 STRK", "0,5", ".5 strk", ",5 STRK", "0.5STRK", "5e-1 STRK"]],
  [
    (ONE * 3n) / 2n,
    ["1,5 STRK", "1.50", "1,5000 STRK", "(1.5 STRK).", "１.５ STRK", "1.5 $STRK", "STRK 1.5", "\u200e1.5 tokens"],
  ],
  [
    ONE * 1000n,
    [
      "1 000 STRK",
      "1,000 STRK",
      "1'000 STRK",
      "1’000 STRK",
      "1_000 STRK",
      "1\u202f000 STRK",
      "1k",
      "1 K STRK",
      "1kSTRK",
      "1e3 STRK",
    ],
  ],
  [
    ONE * 1_500_000n,
    ["1.500.000 STRK", "1,500,000.00", "1.500.000,00 STRK", "15,00,000 STRK", "1.5M", "1,5 million STRK"],
  ],
  [ONE, ["1000000000000000000", "0xde0b6b3a7640000", "1e18 wei", "1,000,000,000,000,000,000 base units"]],
  [0n, ["0"]],
])("%s base units can be written in many ways", (amount, texts) => {
  for (const text of texts) expect.soft(read(text), text).toBe(amount);
});

test.each([
  ["1.000 STRK", [ONE, 1000n * ONE]],
  ["1.234", [(1234n * ONE) / 1000n, 1234n * ONE]],
  ["1,250k", [1250n * ONE, 1_250_000n * ONE]],
  ["1000", [1000n * ONE, 1000n]],
  ["12,500", [12_500n * ONE, 12_500n]],
  ["1e18", [ONE * ONE, ONE]],
])("%s is asked about, with each reading in a form that works", (text, readings) => {
  expect(advised(refusal(text))).toEqual(readings);
});

test.each([
  "5 ETH",
  "5 mSTRK",
  "$5",
  "5 USD",
  "-5 STRK",
  "1,2,3 STRK",
  "1.000.5",
  "10 5 STRK",
  "5%",
  "all",
  "5-10 STRK",
  "10kk",
  "1e99 STRK",
  "1.5 wei",
])("%s is refused with no sum advised", (text) => expect(advised(refusal(text))).toEqual([]));

test("a bare integer keeps the meaning that its place gives it", () => {
  expect(read("1000", { bareInteger: "tokens" })).toBe(1000n * ONE);
  expect(read("1000", { bareInteger: "base units" })).toBe(1000n);
  expect(read("1000", { token: undefined })).toBe(1000n);
  const token = { symbol: "USDC (0x12…ab)", decimals: 6 };
  expect([read("5000000", { token }), read("5 USDC", { token })]).toEqual([5_000_000n, 5_000_000n]);
  expect(refusal("50000", { token })).toContain("amount=50000 USDC.");
  expect(refusal("0.0000001", { token })).toContain("6 decimal places");
});

test("a token's symbol is not taken for a multiplier or for digits", () => {
  for (const symbol of ["M", "K", "1INCH", "mETH", "USDC.e"])
    expect(read(`5 ${symbol}`, { token: { symbol, decimals: 0 } }), symbol).toBe(5n);
});

test("an amount written in any country's way is read exactly, or asked about with the right reading offered", () => {
  const locales = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "cs-CZ", "pt-BR", "es-ES");
  const cents = fc.oneof(
    fc.bigInt(1n, 10n ** 14n),
    fc.bigInt(1n, 10n ** 6n).map((whole) => whole * 100n),
  );
  fc.assert(
    fc.property(locales, cents, (locale, hundredths) => {
      const text = `${(Number(hundredths) / 100).toLocaleString(locale)} STRK`;
      const amount = (hundredths * ONE) / 100n;
      if (/^\d+\.\d{3} /.test(text)) expect(advised(refusal(text)), text).toContain(amount);
      else expect(read(text), text).toBe(amount);
    }),
    { seed: 12, numRuns: 1000 },
  );
});

test("whatever is typed is read or refused, and all advice can be followed", () => {
  const piece = fc.constantFrom("0", "1", "25", "000", "500", ",", ".", " ", "'", "k", "m", "e", "STRK", "-", "wei");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 7 }), (pieces) => {
      try {
        expect(read(pieces.join(""))).toBeGreaterThanOrEqual(0n);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        advised(error.message);
      }
    }),
    { seed: 12, numRuns: 3000 },
  );
});

test.each(["(,5 STRK)", "“,5”", "\u200e,5 STRK", "，5 STRK"])("the comma of %s is a decimal mark", (text) => {
  expect(read(text)).toBe(ONE / 2n);
});

test.for([
  ["1,0000", 1n, 10_000n],
  ["1000,000 STRK", 1000n, 1_000_000n],
  ["10,00000 STRK", 10n, 1_000_000n],
])("asks about %s, whose comma may be a misplaced thousands mark", ([text, small, large]) => {
  expect(advised(refusal(text))).toEqual([small * ONE, large * ONE]);
  expect(["0,5000 STRK", "1,2345 STRK"].map((certain) => read(certain))).toEqual([ONE / 2n, (12_345n * ONE) / 10_000n]);
});
