// Calls that stake tokens for votes, or change what a stake is worth.

import { selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import { formatShare, formatUnits } from "../../../governance/format.ts";
import { spend, tokenAt } from "../../effects/money.ts";
import { change, exactAmount } from "../../effects/phrases.ts";
import type { CallContext } from "../call-context.ts";
import { duration, grouped } from "../quantities.ts";
import { account, address, amount, named, number, type Rule, rule } from "./rule.ts";

const lockLength = named(/length|duration/, number);

/** The token that a staking contract takes, from whichever view it has. */
export async function stakedToken({ lookups, contract }: CallContext): Promise<string | undefined> {
  const token = await lookups.number(contract, ["get_token", "get_floating_token_address"]);
  return token ? toHex(token) : undefined;
}

const YEAR = 365n * 86_400n;
/** In percent. Konoha's own curve rises to this rate for a lock of a year. */
const USUAL_TOP_RATE = 250n;

/** Whether a rate is above a straight line from one for one, with no lock, to the usual rate for a year. */
function isSteep(length: bigint, percent: bigint): boolean {
  return percent > USUAL_TOP_RATE || (percent - 100n) * YEAR > (USUAL_TOP_RATE - 100n) * length;
}

export const stakingRules: Rule[] = [
  rule("set_curve_point", [lockLength, number], async ({ abi, lookups, contract, warn }, length, percent) => {
    const details = [`Lock: ${grouped(length)} seconds`, `Conversion rate: ${percent}%`];
    if (percent === 0n) return { summary: `Stop offering stakes of ${duration(length)}`, details };
    if (isSteep(length, percent)) {
      const share = formatShare(100n, 100n + percent);
      warn(`Multiplies votes cheaply: a lock of ${duration(length)} turns a share of ${share} into half of all votes.`);
    }
    const view = "get_curve_point";
    const old = abi?.functions.has(selectorOf(view)) ? await lookups.number(contract, [view], [length]) : undefined;
    const from = old && old !== percent ? `from ${formatUnits(old, 2)}× ` : "";
    const power = `${from}to ${formatUnits(percent, 2)}× its amount`;
    return { summary: `Set the voting power of a stake locked for ${duration(length)} ${power}`, details };
  }),
  rule("set_floating_token_address", [address], async (context, address) => {
    const old = await stakedToken(context);
    const [to, from] = await Promise.all([tokenAt(context, address), old ? context.lookups.token(old) : undefined]);
    context.warn("Changes the token that can be staked for voting power.");
    return change("staked token", to.symbol, from?.symbol);
  }),
  rule("stake", [lockLength, amount], async (context, length, amount) => {
    const token = await stakedToken(context);
    if (!token) return undefined;
    const { unit, sum, from, share } = await spend(context, { token, amount, from: context.caller });
    return { summary: `Stake ${sum} from ${from}${share} for ${duration(length)}`, unit };
  }),
  rule("stake_amount", [account, amount], async (context, delegate, amount) => {
    const [token, to] = await Promise.all([stakedToken(context), context.lookups.name(delegate)]);
    if (!token) return undefined;
    const { unit, sum, from, share } = await spend(context, { token, amount, from: context.caller });
    return { summary: `Stake ${sum} from ${from}${share}, delegated to ${to}`, unit };
  }),
  rule(
    "withdraw_amount",
    [named(/delegate/, account), account, amount],
    async (context, delegate, recipient, amount) => {
      const { name } = context.lookups;
      const [token, from, to] = await Promise.all([stakedToken(context), name(delegate), name(recipient)]);
      if (!token) return undefined;
      const unit = await tokenAt(context, token);
      return { summary: `Unstake ${exactAmount(amount, unit)} delegated to ${from}, and send it to ${to}`, unit };
    },
  ),
];
