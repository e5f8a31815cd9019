// Reads an address that a person typed, and says what is wrong with one that cannot be used.

import { lookupsOf } from "../../chain/lookups.ts";
import type { Chain } from "../governor.ts";
import { InputError } from "../model.ts";
import { bareValue, quote } from "./text.ts";

const NAME = /^[^\s/:]+\.[a-z]{2,12}$/i;
const LONG_HEX = /(?<![0-9a-z])(?:0x[0-9a-f]{30,}|[0-9a-f]{40,})(?![0-9a-z])/i;

/** Throws `InputError` if the text holds an address of another kind of chain, or one with a wrong checksum. */
export async function checkAddressForm(chain: Chain, text: string): Promise<void> {
  const hex = LONG_HEX.exec(text)?.[0];
  const fault = hex && (await lookupsOf(chain)).addressFault(`0x${hex.replace(/^0x/i, "")}`);
  if (hex && fault) throw new InputError(`${quote(hex)} ${fault}`);
}

/**
 * The canonical form of a pasted address, an explorer's link or a name. Undefined if the text is none of those, so
 * that the caller can try a label or a token's symbol. Throws `InputError` at one that is wrong.
 */
export async function readAddress(chain: Chain, typed: string): Promise<string | undefined> {
  const text = bareValue(typed);
  await checkAddressForm(chain, text);
  const address = chain.parseAddress(text);
  if (address !== undefined || !NAME.test(text)) return address;
  const resolved = await chain.resolveName(text);
  if (resolved) return resolved;
  if (await (await lookupsOf(chain)).hasNamesLike(text)) {
    throw new InputError(`The name ${quote(text)} does not point to an address. Check its spelling.`);
  }
  throw new InputError(`This chain has no names such as ${quote(text)}. Paste the address, which starts with 0x.`);
}

export function notAnAddress(text: string): InputError {
  const cause = /^0x\w*(…|\.\.\.)/i.test(text) ? "is a shortened address" : "is not an address";
  return new InputError(`${quote(text)} ${cause}. Paste the whole address, its explorer link, or a name.`);
}

/** A warning if no one seems to own an address, which is often the only sign of a mistyped one. */
export async function missingAccountWarning(chain: Chain, address: string): Promise<string | undefined> {
  return (await lookupsOf(chain)).missingAccount(address);
}
