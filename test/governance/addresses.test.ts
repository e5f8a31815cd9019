import fc from "fast-check";
import { pino } from "pino";
import { getChecksumAddress } from "starknet";
import { getAddress } from "viem";
import { expect, test } from "vitest";
import { createEvmChain } from "../../chain/evm/chain.ts";
import { readAddress } from "../../governance/typed/address.ts";
import { createStarknetNode } from "../support/starknet-node.ts";

// Reading an address asks no node.
const evm = createEvmChain({ rpc: ["http://127.0.0.1:1"], log: pino({ level: "silent" }) });
const starknet = createStarknetNode().chain();

const hex = (digits: number) =>
  fc
    .string({ unit: fc.constantFrom(..."0123456789abcdef"), minLength: digits - 4, maxLength: digits - 4 })
    .map((rest) => `0x3abc${rest}`);
const wraps = fc.constantFrom("_", "_.", "(_)", "<_>,", "“_”", "\u200e_\u200b", "https://scan.example/address/_?tab=1");
const OPTIONS = { seed: 12, numRuns: 100 };

test.each([
  ["EVM", evm, 40, getAddress],
  ["Starknet", starknet, 63, getChecksumAddress],
])(
  "an address on %s is read in one case or with its checksum, and not with a wrong one",
  async (_, chain, digits, checksummed) => {
    await fc.assert(
      fc.asyncProperty(hex(digits), wraps, async (address, wrap) => {
        const mixed = checksummed(address);
        for (const form of [address, mixed, `0x${address.slice(2).toUpperCase()}`]) {
          expect(await readAddress(chain, wrap.replace("_", form))).toBe(address);
        }
        const wrong = mixed.replace(/[a-f]/, (letter) => letter.toUpperCase());
        fc.pre(/[a-f]/.test(wrong));
        await expect(readAddress(chain, wrap.replace("_", wrong))).rejects.toThrow("checksum");
      }),
      OPTIONS,
    );
  },
);

test("an address of the other chain, or with a digit lost, is refused as that", async () => {
  await fc.assert(
    fc.asyncProperty(hex(40), hex(63), wraps, async (short, long, wrap) => {
      const padded = `0x${short.slice(2).padStart(64, "0")}`;
      for (const form of [short, padded])
        await expect(readAddress(starknet, wrap.replace("_", form))).rejects.toThrow("is an Ethereum address");
      await expect(readAddress(evm, wrap.replace("_", long))).rejects.toThrow("is a Starknet address");
      await expect(readAddress(evm, short.slice(0, -1))).rejects.toThrow("has 39 digits");
    }),
    OPTIONS,
  );
});

test("a name of another chain is refused as that", async () => {
  await expect(readAddress(starknet, "vitalik.eth.")).rejects.toThrow("This chain has no names such as “vitalik.eth”");
});
