// Builds the calls that a Starknet wallet signs.

import { encodeByteArray, toHex } from "../../../chain/starknet/felt.ts";
import type { TransactionCall } from "../../../chain/types.ts";
import { InputError, type Token } from "../../../governance/model.ts";
import { parseAmount } from "../../../governance/typed/amount.ts";
import { exactAmount } from "../../../previews/effects/phrases.ts";

/** A felt, a hex address, an array of felts, or felts that are already serialised and shown as `text`. */
type Argument = bigint | string | bigint[] | { felts: (bigint | string)[]; text: string };

function feltsOf(value: Argument): (bigint | string)[] {
  if (Array.isArray(value)) return [BigInt(value.length), ...value];
  return typeof value === "object" ? value.felts : [value];
}

function textOf(value: Argument): string {
  if (Array.isArray(value)) return value.map(toHex).join(", ");
  return typeof value === "object" ? value.text : String(value);
}

/** A call for a wallet to sign. `args` are in the function's order, under its own names. */
export function invoke(to: string, entrypoint: string, args: Record<string, Argument>): TransactionCall {
  return {
    to,
    entrypoint,
    calldata: Object.values(args).flatMap((value) => feltsOf(value).map((felt) => toHex(BigInt(felt)))),
    args: Object.fromEntries(Object.entries(args).map(([name, value]) => [name, textOf(value)])),
  };
}

export function byteArray(text: string): Argument {
  return { felts: encodeByteArray(text), text };
}

/** Several calls as one transaction, which succeeds or fails whole. */
export function inOneTransaction(calls: TransactionCall[]): TransactionCall | undefined {
  const last = calls.at(-1);
  return last && calls.length > 1 ? { ...last, before: calls.slice(0, -1) } : last;
}

/** Lets the call's contract take exactly `amount` of a token first. */
export function afterApproving(token: string, amount: bigint, call: TransactionCall): TransactionCall {
  const u256 = { felts: [amount, 0n], text: String(amount) };
  return { ...call, before: [invoke(token, "approve", { spender: call.to, amount: u256 })] };
}

/** A typed amount in whole tokens. Empty or "all" means everything that is `available`, which is asked only if needed. */
export async function amountOrAll(
  typed: string | undefined,
  token: Token,
  account: string | undefined,
  available: (account: string | undefined) => Promise<bigint>,
): Promise<bigint> {
  const wantsAll = typed === undefined || /^(all|max|everything)$/i.test(typed);
  const wanted = wantsAll ? undefined : parseAmount(typed, { name: "amount", token, bareInteger: "tokens" });
  const most = wanted === undefined || account !== undefined ? await available(account) : 2n ** 128n - 1n;
  if (most === 0n) throw new InputError(`This account has no ${token.symbol} to use for this.`);
  if (wanted === 0n) throw new InputError("The amount must be more than zero.");
  if (wanted !== undefined && wanted > most)
    throw new InputError(`That is more than the ${exactAmount(most, token)} available.`);
  return wanted ?? most;
}
