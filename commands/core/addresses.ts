import { type Chain, ContractError, NodeError } from "../../governance/governor.ts";
import { InputError } from "../../governance/model.ts";
import { missingAccountWarning, notAnAddress, readAddress } from "../../governance/typed/address.ts";
import type { ChatScope, Scope } from "./command.ts";
import { fromNode } from "./node.ts";

const MAX_ACCOUNT_WAIT_MS = 4000;

/** The shape of an address as people paste it: hex, an explorer's link, or a name such as alice.stark. */
export const ADDRESS = String.raw`(?:[a-z0-9\-]+:)?0x[\w…]+|[0-9a-f]{40,64}|https?://\S*[\w/]|[^\s/:=]+\.[a-z]{2,12}`;
export const ADDRESS_FILLERS = "address|wallet|account|me|mine";

/** The canonical form of a pasted address, an explorer's link or a name. Throws `InputError`. */
export async function resolveAddress(scope: Scope, chain: Chain, text: string): Promise<string> {
  const address = await fromNode(scope, readAddress(chain, text));
  if (address === undefined) throw notAnAddress(text);
  return address;
}

/** A warning if no one seems to own an address. The answer goes without it if the node is slow to tell. */
export async function accountWarning(scope: Scope, chain: Chain, address: string): Promise<string | undefined> {
  try {
    return await fromNode(scope, missingAccountWarning(chain, address), MAX_ACCOUNT_WAIT_MS);
  } catch (error) {
    // An off-chain DAO has no node, and refuses the question.
    if (error instanceof NodeError || error instanceof ContractError) return undefined;
    throw error;
  }
}

/** The key under which the asker's links and reminders are stored. */
export function personOf({ caller }: ChatScope): string {
  if (caller.userId !== undefined) return `${caller.from.platform}:${caller.userId}`;
  throw new InputError("The bot cannot tell who you are here. Send this in a private chat with it.");
}
