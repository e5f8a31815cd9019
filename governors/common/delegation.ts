import type { Chain, TransactionCall } from "../../chain/types.ts";
import { type AccountIntent, type Field, signerOf } from "../../governance/intent.ts";
import { InputError } from "../../governance/model.ts";
import { missingAccountWarning, notAnAddress, readAddress } from "../../governance/typed/address.ts";

export const DELEGATE_FIELD: Field = {
  name: "to",
  label: "Delegate to",
  hint: "An address or a name. Empty means you.",
};

/** What the page for delegating a token says and asks. */
export const TOKEN_DELEGATION: Pick<AccountIntent, "about" | "fields"> = {
  about: [
    "Tokens count in a vote only once they are delegated, to your own account or to someone who votes for you.",
    "The tokens stay in your wallet. They count on proposals whose voting starts afterwards, not on those already open.",
  ],
  fields: [DELEGATE_FIELD],
};

interface Delegate {
  address: string;
  isSelf: boolean;
  /** The delegate in words, completing "to …". It has the whole address, since a link can name any stranger. */
  name: string;
  warnings: string[];
}

/** The delegate that a person named, or else their own account. */
export async function delegateNamed(chain: Chain, typed: string | undefined, account?: string): Promise<Delegate> {
  const address = typed === undefined ? signerOf(account) : await readAddress(chain, typed);
  if (address === undefined) throw notAnAddress(typed ?? "");
  if (BigInt(address) === 0n) throw new InputError("No one can vote from the zero address. Name another.");
  if (address === account) return { address, isSelf: true, name: "your own account", warnings: [] };
  const warning = await missingAccountWarning(chain, address);
  return { address, isSelf: false, name: address, warnings: warning ? [warning] : [] };
}

/** Delegation as OpenZeppelin's and Compound's tokens have it: one delegate at a time gets all of a holder's votes. */
export function tokenDelegation(chain: Chain, callTo: (delegate: string) => Promise<TransactionCall>): AccountIntent {
  return {
    ...TOKEN_DELEGATION,
    givesVotes: ({ parts }) => parts.some(({ amount }) => amount > 0n),
    async prepare({ to }, account) {
      const { address, isSelf, name, warnings } = await delegateNamed(chain, to, account);
      return {
        call: await callTo(address),
        says: [`This gives all your votes to ${name}, in place of any earlier delegate.`, ...warnings],
        action: isSelf ? "Delegate to myself" : "Delegate",
      };
    },
  };
}
