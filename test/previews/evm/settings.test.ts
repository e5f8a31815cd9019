import { readFileSync } from "node:fs";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { z } from "zod";
import { parseSignature } from "../../../chain/evm/abi.ts";
import { COMMON_SIGNATURES } from "../../../previews/evm/common-signatures.ts";
import { evmPreviewShape } from "../../../previews/evm/settings.ts";

const schema = z.object(evmPreviewShape);
const signature = "setFee(uint256 fee, address)";

test("the example is valid", () => {
  const { daos } = parse(readFileSync(new URL("../../../examples/chancey.toml", import.meta.url), "utf8"));
  expect(schema.parse((daos as Record<string, unknown>).chancey).calls).toHaveLength(25);
});

test("a signature that the config accepts can be parsed, and no other", () => {
  const good = [...COMMON_SIGNATURES, " f( uint a , (bool b, bytes32[2][] c)[] calldata d ) ", "f(string memory)"];
  for (const text of good) {
    expect([text, schema.safeParse({ signatures: [text] }).success, !!parseSignature("function", text)]).toEqual([
      text,
      true,
      true,
    ]);
  }
  for (const text of ["f", "f(uint7)", "f((bool)", "f(())", "f(uint8[0])", "f(Order order)"]) {
    expect([text, schema.safeParse({ signatures: [text] }).success, !!parseSignature("function", text)]).toEqual([
      text,
      false,
      false,
    ]);
  }
});

test.each([
  [{ abis: { game: "game.json" } }, "abis.game", /is not an address/],
  [
    { calls: [{ signature, says: "Set {rate}" }] },
    "calls.0.says",
    /{rate} is not in the signature: its arguments are fee, arg1/,
  ],
  [{ calls: [{ signature, args: { rate: {} } }] }, "calls.0.args.rate", /is not in the signature/],
  [{ calls: [{ signature, args: { fee: { unit: "days" } } }] }, "calls.0.args.fee.unit", /one of: eth, votes/],
  [{ calls: [{ signature, args: { fee: { min: 0.5 } } }] }, "calls.0.args.fee.min", /whole number in base units/],
  [{ calls: [{ signature, args: { fee: { min: 2, max: "1" } } }] }, "calls.0.args.fee", /min above its max/],
  [{ calls: [{ signature, on: "the game" }] }, "calls.0.on.0", /must be an address/],
])("%j is refused with its key and the fix", (dao, path, message) => {
  const issues = schema.safeParse(dao).error?.issues.map((issue) => [issue.path.join("."), issue.message]);
  expect(issues).toEqual([[path, expect.stringMatching(message)]]);
});
