// Keeps count of what a proposal's calls move, so that a large sum cannot pass as many small ones.

import { exactAmount, isUnlimited, mintingWarnings, shareOfHolding, spendingWarnings, warn } from "./phrases.ts";
import type { EffectContext } from "./run.ts";
import type { ShownToken } from "./tokens.ts";

interface Movement {
  /** An address, or `COIN`. */
  token: string;
  amount: bigint;
  from: string;
  to?: string;
}

interface MovementInWords {
  unit: ShownToken;
  /** "12,500 USDC" */
  sum: string;
  from: string;
  /** " (31% of its USDC)", or nothing. */
  share: string;
}

/** Adds to one of the run's totals, and gives what it was before. */
export function addToTotal(
  { run, lookups }: EffectContext,
  kind: "sent" | "received" | "approved" | "minted",
  { token, holder, amount }: { token: string; holder: string; amount: bigint },
): bigint {
  const key = `${lookups.chainKey} ${kind} ${token} ${holder}`;
  const earlier = run.totals.get(key) ?? 0n;
  run.totals.set(key, earlier + amount);
  return earlier;
}

/** Looks a token up, and warns if it has taken a trusted symbol. */
export async function tokenAt(context: EffectContext, address: string): Promise<ShownToken> {
  const token = await context.lookups.token(address);
  if (token.imitates) context.warn(warn.untrustedToken(token.imitates));
  return token;
}

/** What a holder has, counting what earlier calls bring in. */
export async function holding(context: EffectContext, token: string, holder: string): Promise<bigint | undefined> {
  const balance = await context.lookups.balance(token, holder);
  return balance === undefined ? undefined : balance + addToTotal(context, "received", { token, holder, amount: 0n });
}

/** Counts tokens that leave a holder, warns if the proposal's total is large, and gives the words for them. */
export async function spend(context: EffectContext, movement: Movement): Promise<MovementInWords> {
  const { token, amount } = movement;
  const [unit, balance, from] = await Promise.all([
    tokenAt(context, token),
    holding(context, token, movement.from),
    context.lookups.name(movement.from),
  ]);
  const earlier = addToTotal(context, "sent", { token, holder: movement.from, amount });
  if (movement.to !== undefined) addToTotal(context, "received", { token, holder: movement.to, amount });

  const spending = { amount, token: unit, holder: from, balance };
  for (const warning of spendingWarnings({ ...spending, amount: earlier + amount })) {
    context.warn(withEarlierCalls(warning, earlier));
  }
  return { unit, sum: exactAmount(amount, unit), from, share: shareOfHolding(spending) };
}

/** Counts new tokens, and warns if the proposal's total is large. */
export function noteMint(context: EffectContext, token: string, amount: bigint, supply?: bigint): void {
  const earlier = addToTotal(context, "minted", { token, holder: token, amount });
  context.warn(...mintingWarnings(earlier + amount, supply).map((warning) => withEarlierCalls(warning, earlier)));
}

interface Allowance {
  token: string;
  holder: string;
  spender: string;
  amount: bigint;
  increase?: boolean;
}

/** Keeps an approval, so that a later call to its spender can say what it may take. */
export function noteAllowance(
  { run, lookups }: EffectContext,
  { token, holder, spender, amount, increase }: Allowance,
  unit: ShownToken,
  holderName: string,
): void {
  const key = `${lookups.chainKey} ${spender}`;
  const allowed = run.allowances.get(key) ?? new Map<string, string>();
  run.allowances.set(key, allowed);
  const sum = isUnlimited(amount) ? `unlimited ${unit.symbol}` : exactAmount(amount, unit);
  const holding = `${token} ${holder}`;
  if (amount > 0n) allowed.set(holding, `the ${increase ? "further " : ""}${sum} that ${holderName} allows it above`);
  else if (!increase) allowed.delete(holding);
}

/** ", which may take the 5 USDC that the timelock allows it above", or nothing. It follows a contract's name. */
export function mayTake({ run, lookups }: EffectContext, spender: string): string {
  const sums = [...(run.allowances.get(`${lookups.chainKey} ${spender}`)?.values() ?? [])];
  return sums.length > 0 ? `, which may take ${sums.join(" and ")}` : "";
}

export function withEarlierCalls(warning: string, earlier: bigint): string {
  return earlier > 0n ? `${warning} That counts the calls before this one.` : warning;
}
