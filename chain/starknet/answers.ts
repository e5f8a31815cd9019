// What Starknet nodes answer, checked and in canonical form.
import { z } from "zod";
import { parseJson } from "../rpc/http.ts";
import type { BlockHeader } from "../types.ts";
import { canonicalFelt } from "./felt.ts";
import type { ContractClass } from "./types.ts";

/** Error codes of the Starknet JSON-RPC specification. */
export const CODES = {
  noContract: 20,
  noEntryPoint: 21,
  noBlock: 24,
  noClass: 28,
  noTransaction: 29,
  pageTooBig: 31,
  contractError: 40,
};

export const felt = z.string().transform(canonicalFelt);
export const count = z.number().int().nonnegative();

export const blockHeader = z
  .object({ block_number: count, block_hash: felt, parent_hash: felt, timestamp: count })
  .transform(
    (block): BlockHeader => ({
      number: block.block_number,
      hash: block.block_hash,
      parentHash: block.parent_hash,
      timestamp: block.timestamp,
    }),
  );

export const feltValues = z.array(felt.transform((hex) => BigInt(hex)));

export const storageValue = z
  .union([felt, z.object({ value: felt }).transform(({ value }) => value)])
  .transform((hex) => BigInt(hex));

export const contractClass = z
  .object({
    abi: z.unknown().optional(),
    entry_points_by_type: z.object({ EXTERNAL: z.array(z.object({ selector: felt })) }),
  })
  .transform(({ abi, entry_points_by_type }): ContractClass => {
    // A Cairo 1 ABI is free text, which whoever declared the class chose.
    const entries = typeof abi === "string" ? parseJson(abi) : abi;
    return {
      abi: Array.isArray(entries) ? entries : [],
      selectors: entry_points_by_type.EXTERNAL.map(({ selector }) => selector),
    };
  });

export const transaction = z.object({ sender_address: felt.optional() });

export const receipt = z.object({
  finality_status: z.string(),
  execution_status: z.string(),
  revert_reason: z.string().nullish(),
});

export const simulation = z.tuple([
  z.object({ transaction_trace: z.object({ execute_invocation: z.object({ revert_reason: z.string().optional() }) }) }),
]);

export const blockReceipts = z.object({
  block_number: count,
  transactions: z.array(
    z.object({
      receipt: z.object({
        transaction_hash: felt,
        events: z.array(z.object({ from_address: felt, keys: z.array(felt), data: z.array(felt) })),
      }),
    }),
  ),
});

export const syncTarget = z.union([
  z.literal(false).transform(() => undefined),
  z.object({ highest_block_num: count }).transform((status) => status.highest_block_num),
]);
