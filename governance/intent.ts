// What a person can ask their wallet to sign, besides votes, proposals and their execution.
import type { TransactionCall } from "../chain/types.ts";
import { InputError, type Proposal, type VotingPower } from "./model.ts";

/** What an account can do with its own tokens. */
export const ACCOUNT_INTENTS = ["delegate", "undelegate", "stake", "unstake", "claim"] as const;
export type AccountIntentName = (typeof ACCOUNT_INTENTS)[number];

/** What a person typed, by the name of each field. A field that was left empty is absent. */
export type Fields = Record<string, string | undefined>;

export interface Field {
  name: string;
  label: string;
  /** What to type, or what an empty field means. */
  hint: string;
}

export interface Prepared {
  call: TransactionCall;
  /** Whole sentences on what the call does, for the person who signs it. */
  says: string[];
  /** The words on the button that opens the wallet. */
  action: string;
}

export interface AccountIntent {
  /** Whole sentences on how it works in this DAO. */
  about: string[];
  fields: Field[];
  /** Builds the call. It throws `InputError` at a wrong field or if there is nothing to do, and `AccountNeeded`. */
  prepare(fields: Fields, account: string | undefined): Promise<Prepared>;
  /** Whether doing this would give votes to an account that has none. */
  givesVotes?(power: VotingPower): boolean | Promise<boolean>;
}

export interface Intents extends Partial<Record<AccountIntentName, AccountIntent>> {
  /** The call that withdraws a proposal, or undefined if it has none. The contract decides who may send it. */
  cancel?(proposal: Proposal): TransactionCall | undefined;
}

/** The call depends on who signs it, and that is not known yet. */
export class AccountNeeded extends InputError {}

export function signerOf(account: string | undefined): string {
  if (account === undefined)
    throw new AccountNeeded("The call depends on your account. Add address= and your address.");
  return account;
}

/** What an account with no votes could do to get some. */
export async function remediesFor(intents: Intents | undefined, power: VotingPower): Promise<AccountIntentName[]> {
  if (power.power > 0n) return [];
  const helps = await Promise.all(ACCOUNT_INTENTS.map((name) => intents?.[name]?.givesVotes?.(power)));
  return ACCOUNT_INTENTS.filter((_, index) => helps[index]);
}
