import type { Hex } from "viem";
import { z } from "zod";

// What nodes answer, checked and in canonical form.

const hex = (pattern: RegExp) =>
  z
    .string()
    .regex(pattern)
    .transform((text) => text.toLowerCase() as Hex);

const digits = hex(/^0x[0-9a-f]+$/i);
const word = hex(/^0x[0-9a-f]{64}$/i);
const address = hex(/^0x[0-9a-f]{40}$/i);

export const bytes = hex(/^0x[0-9a-f]*$/i).refine((text) => text.length % 2 === 0);
export const quantity = digits.transform((text) => BigInt(text));
export const count = digits.transform(Number).pipe(z.int());

export const block = z
  .object({
    number: count,
    hash: word,
    parentHash: word,
    timestamp: count,
    l1BlockNumber: count.nullish(),
    logsBloom: bytes.optional().catch(undefined),
  })
  .nullable();

export const logs = z.array(
  z.object({
    address,
    topics: z.array(word),
    data: bytes,
    blockNumber: count,
    blockHash: word,
    transactionHash: word,
    transactionIndex: count,
    logIndex: count,
    removed: z.boolean().nullish(),
  }),
);

export const receipt = z.object({ status: count, blockNumber: count.nullable() }).nullable();

export const transaction = z.object({ from: address, to: address.nullish(), input: bytes, value: quantity }).nullable();

export const syncTarget = z.union([
  z.literal(false).transform(() => undefined),
  z.object({ highestBlock: count }).transform((status) => status.highestBlock),
]);
