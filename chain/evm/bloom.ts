// Reads a header's `logsBloom`, which can show that a block holds no log of an address or topic.
import { type Hex, hexToBytes, keccak256 } from "viem";
import type { EventFilter } from "../types.ts";

const BLOOM_BYTES = 256;

/** Returns a test of whether a block may hold a log that one of the filters wants. */
export function createBloomTest(filters: EventFilter[]): (bloom: Hex) => boolean {
  const known = new Map<string, number[]>();

  /** The three of the bloom's 2,048 bits that a value sets. */
  function bitsOf(value: string): number[] {
    let bits = known.get(value);
    if (!bits) {
      const hash = keccak256(value as Hex);
      bits = [2, 6, 10].map((at) => Number.parseInt(hash.slice(at, at + 4), 16) % (BLOOM_BYTES * 8));
      known.set(value, bits);
    }
    return bits;
  }

  return (bloom) => {
    if (/^0x0*$/.test(bloom)) return false;
    const bytes = hexToBytes(bloom);
    const has = (value: string): boolean =>
      bitsOf(value).every((bit) => ((bytes[BLOOM_BYTES - 1 - (bit >> 3)] ?? 0) >> (bit & 7)) & 1);
    return filters.some(({ address, keys }) => keys.every((any) => any.length === 0 || any.some(has)) && has(address));
  };
}
