import type { Chain } from "../../governance/governor.ts";
import { InputError } from "../../governance/model.ts";
import type { ChatScope, Scope } from "./command.ts";
import { fromNode } from "./node.ts";
import { quote } from "./words.ts";

/** The shape of an address as people paste it: hex, an explorer's link, or a name such as alice.stark. */
export const ADDRESS = String.raw`(?:[a-z0-9\-]+:)?0x[\w…]+|[0-9a-f]{40,64}|https?://\S*[\w/]|[^\s/:=]+\.[a-z]{2,12}`;
export const ADDRESS_FILLERS = "address|wallet|account";

const NAME = /^[^\s/:]+\.[a-z]{2,12}$/i;

/** The canonical form of a pasted address, an explorer's URL or a name; undefined if this chain has no such thing. */
export async function findAddress(scope: Scope, chain: Chain, text: string): Promise<string | undefined> {
  return chain.parseAddress(text) ?? (NAME.test(text) ? fromNode(scope, chain.resolveName(text)) : undefined);
}

export function notAnAddress(text: string): InputError {
  return new InputError(
    NAME.test(text)
      ? `The name ${quote(text)} does not point to an address.`
      : `${quote(text)} is not an address. Paste one that starts with 0x, its explorer link, or a name.`,
  );
}

export async function resolveAddress(scope: Scope, chain: Chain, text: string): Promise<string> {
  const address = await findAddress(scope, chain, text);
  if (address === undefined) throw notAnAddress(text);
  return address;
}

/** Whose links they are in storage. */
export function personOf({ caller }: ChatScope): string {
  if (caller.userId !== undefined) return `${caller.from.platform}:${caller.userId}`;
  throw new InputError("The bot cannot tell who you are here. Send this in a private chat with it.");
}
