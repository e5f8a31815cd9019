import { hash } from "starknet";
import { createCache } from "../cache.ts";

export const FIELD_PRIME = 2n ** 251n + 17n * 2n ** 192n + 1n;
/** Addresses and storage slots are below this. */
export const ADDRESS_BOUND = 2n ** 251n - 256n;

const WORD_BYTES = 31;

export function toHex(value: bigint): string {
  return `0x${value.toString(16)}`;
}

/** Hex in any case or padding, as lower case without leading zeros. Throws on anything else. */
export function canonicalFelt(value: unknown): string {
  if (typeof value === "string") {
    if (/^0x[1-9a-f][0-9a-f]{0,62}$/.test(value)) return value;
    const digits = /^0x0*([0-9a-f]{1,63})$/i.exec(value)?.[1];
    if (digits) return `0x${digits.toLowerCase()}`;
  }
  throw new TypeError("Not a felt");
}

const selectors = createCache<string>(10_000);

/** The selector of a function or an event. */
export function selectorOf(name: string): string {
  return selectors(name, () => toHex(hash.starknetKeccak(name)));
}

const slots = createCache<string>(20_000);

/** Where a storage variable keeps the entry for these map keys. Prefixes are cached too, since Pedersen is slow. */
export function storageSlot(variable: string, keys: bigint[]): string {
  let slot = selectorOf(variable);
  for (const key of keys) {
    const prefix = slot;
    slot = slots(`${prefix},${key}`, () => hash.computePedersenHash(prefix, key));
  }
  return toHex(BigInt(slot) % ADDRESS_BOUND);
}

/** Undefined unless the felt is 1 to 31 printable ASCII characters. */
export function decodeShortString(felt: bigint): string | undefined {
  const text = bytesOf(felt, Math.ceil(felt.toString(16).length / 2))?.toString("latin1");
  return text !== undefined && /^[\x20-\x7e]{1,31}$/.test(text) ? text : undefined;
}

export function encodeShortString(text: string): bigint {
  const bytes = Buffer.from(text);
  if (bytes.length > WORD_BYTES) throw new RangeError(`A short string holds at most ${WORD_BYTES} bytes`);
  return feltOf(bytes);
}

/** Reads the ByteArray at `offset` as UTF-8; `next` is the offset after it. Undefined if the felts are not one. */
export function decodeByteArray(felts: readonly bigint[], offset = 0): { text: string; next: number } | undefined {
  const count = Number(felts[offset]);
  const next = offset + count + 3;
  const pendingLength = Number(felts[next - 1]);
  if (!(count >= 0 && pendingLength >= 0 && pendingLength < WORD_BYTES)) return undefined;
  const words = felts
    .slice(offset + 1, next - 1)
    .map((word, index) => bytesOf(word, index < count ? WORD_BYTES : pendingLength));
  if (!words.every((word) => word !== undefined)) return undefined;
  return { text: Buffer.concat(words).toString(), next };
}

export function encodeByteArray(text: string): bigint[] {
  const bytes = Buffer.from(text);
  const count = Math.floor(bytes.length / WORD_BYTES);
  const words = Array.from({ length: count + 1 }, (_, index) =>
    feltOf(bytes.subarray(index * WORD_BYTES, (index + 1) * WORD_BYTES)),
  );
  return [BigInt(count), ...words, BigInt(bytes.length % WORD_BYTES)];
}

function bytesOf(felt: bigint, length: number): Buffer | undefined {
  if (felt >> BigInt(length * 8) !== 0n) return undefined;
  return length === 0 ? Buffer.alloc(0) : Buffer.from(felt.toString(16).padStart(length * 2, "0"), "hex");
}

function feltOf(bytes: Buffer): bigint {
  return BigInt(`0x0${bytes.toString("hex")}`);
}
