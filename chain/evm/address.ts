import { type Address, isAddress } from "viem";

const PASTED = /^(?:https?:\/\/\S+[/=]|[a-z0-9-]+:)?0x(?:0{24})?([0-9a-f]{40})(?:[/?#@&]\S*)?$/i;

/**
 * Takes an address alone, in an explorer's URL, with a Safe's chain prefix, or padded to a word. Mixed case is not
 * held to its checksum, since people paste addresses in any case.
 */
export function parseAddress(text: string): Address | undefined {
  const trimmed = text.trim();
  if (trimmed.length > 300) return undefined;
  const digits = /^[0-9a-f]{40}$/i.test(trimmed) ? trimmed : PASTED.exec(trimmed)?.[1];
  return digits ? `0x${digits.toLowerCase()}` : undefined;
}

/** The canonical form of what is known to be an address. */
export function canonical(address: string): Address {
  const lower = address.toLowerCase();
  if (!isAddress(lower, { strict: false })) throw new TypeError(`${address} is not an EVM address`);
  return lower;
}
