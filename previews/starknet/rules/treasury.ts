// Calls to Konoha's treasury, and to Ekubo's protocol fees.

import { selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import { spend, tokenAt } from "../../effects/money.ts";
import { change, exactAmount } from "../../effects/phrases.ts";
import type { CallContext } from "../call-context.ts";
import { grouped } from "../quantities.ts";
import { base, optionKind, pairName, quote } from "./options.ts";
import { account, address, amount, type Description, number, type Rule, rule, token, withEffect } from "./rule.ts";

/** The markets that the treasury deposits in. It keeps each address in a variable, which a proposal can change. */
const MARKETS = {
  zkLend: {
    view: "get_zklend_address",
    variable: "zklend_market_contract_address",
    mainnet: "0x4c0a5193d58f74fbace4b74dcf65481e734ed1714121bdc571da345540efa05",
  },
  Carmine: {
    view: "get_amm_address",
    variable: "amm_address",
    mainnet: "0x47472e6755afc57ada9550b6a3ac93129cc4b5f98f51c73e0644d129fd208d9",
  },
};

/** Names the contract that the treasury has set for a market, and warns if it is not the real one. */
async function marketName(
  { abi, lookups, contract, warn }: CallContext,
  market: keyof typeof MARKETS,
): Promise<string> {
  const { view, variable, mainnet } = MARKETS[market];
  const stored = await (abi?.functions.has(selectorOf(view))
    ? lookups.number(contract, [view])
    : lookups.storage(contract, variable));
  if (!stored) return `the contract set as ${market}`;
  if (toHex(stored) === mainnet) return market;
  const name = await lookups.name(toHex(stored));
  warn(`The treasury has set ${name} as ${market}, but that is not ${market}'s known contract.`);
  return name;
}

async function deposit(context: CallContext, token: string, amount: bigint, place: string): Promise<Description> {
  const { unit, sum, from, share } = await spend(context, { token, amount, from: context.contract });
  return { summary: `Deposit ${sum} from ${from}${share} in ${place}`, unit };
}

async function withdraw(context: CallContext, token: string, amount: bigint, place: string): Promise<Description> {
  const unit = await tokenAt(context, token);
  return { summary: `Withdraw ${exactAmount(amount, unit)} from ${place} to ${context.contractName}`, unit };
}

async function pool(context: CallContext, base: string, quote: string, type: bigint): Promise<string> {
  return `the AMM's ${await pairName(context, base, quote)} ${optionKind(type)} pool`;
}

/** A transfer's id means nothing to a voter, so the treasury is asked what it pays. */
async function pendingTransfer(context: CallContext, id: bigint): Promise<string> {
  const { abi, lookups, contract, contractName } = context;
  const view = "get_transfer_by_id";
  const felts = abi?.functions.has(selectorOf(view)) ? await lookups.view(contract, view, [id]) : undefined;
  const [foundId, token = 0n, receiver = 0n, low = 0n, high = 0n, , status] = felts ?? [];
  const name = `pending transfer ${id} from ${contractName}`;
  if (felts?.length !== 7 || foundId !== id || token === 0n) return name;
  if (status !== 0n) context.warn(`Transfer ${id} is no longer pending, so the call would fail.`);
  const [unit, to] = await Promise.all([tokenAt(context, toHex(token)), lookups.name(toHex(receiver))]);
  return `${name}: ${exactAmount(low + (high << 128n), unit)} to ${to}`;
}

export const treasuryRules: Rule[] = [
  rule("add_transfer", [account, amount, token], async (context, to, amount, token) => {
    const { summary, unit } = await withEffect(context, { kind: "payment", token, amount, from: context.contract, to });
    const note = "Executing only starts the cooldown, during which a guardian can cancel the payment";
    return { summary: `${summary}, after a cooldown`, unit, note };
  }),
  rule("send_tokens_to_address", [account, amount, token], async (context, to, amount, token) => {
    const payment = await withEffect(context, { kind: "payment", token, amount, from: context.contract, to });
    if (!context.abi?.functions.has(selectorOf("add_transfer"))) return payment;
    context.warn(
      `Pays at once, and so skips the cooldown of ${context.contractName} in which a guardian could cancel it.`,
    );
    return { ...payment, summary: `${payment.summary}, with no cooldown` };
  }),
  rule("cancel_transfer", [number], async (context, id) => `Cancel ${await pendingTransfer(context, id)}`),
  rule("execute_pending_by_id", [number], async (context, id) => `Send ${await pendingTransfer(context, id)}`),
  rule("update_AMM_address", [address], async ({ lookups, contractName }, amm) => ({
    summary: change(`the AMM that ${contractName} uses`, await lookups.name(amm)),
    note: "That contract receives whatever later proposals deposit in the AMM",
  })),
  rule("update_zklend_address", [address], async ({ lookups, contractName, warn }, market) => {
    const name = await lookups.name(market);
    warn(`Changes where deposits go: ${name} can keep whatever ${contractName} deposits in zkLend.`);
    return change(`the zkLend market that ${contractName} uses`, name);
  }),
  rule("provide_liquidity_to_carm_AMM", [token, quote, base, number, amount], async (context, ...args) => {
    const [token, quote, base, type, amount] = args;
    await marketName(context, "Carmine");
    return deposit(context, token, amount, await pool(context, base, quote, type));
  }),
  rule("withdraw_liquidity", [token, quote, base, number, amount], async (context, _, quote, base, type, shares) => {
    // The call does not name the pool's own token, so its decimals are unknown.
    const sum = `${grouped(shares)} base units of LP tokens`;
    return `Redeem ${sum} from ${await pool(context, base, quote, type)} for ${context.contractName}`;
  }),
  rule("deposit_to_zklend", [token, amount], async (context, token, amount) =>
    deposit(context, token, amount, await marketName(context, "zkLend")),
  ),
  rule("withdraw_from_zklend", [token, amount], async (context, token, amount) =>
    withdraw(context, token, amount, await marketName(context, "zkLend")),
  ),
  rule("deposit_to_nostra_lending_pool", [token, token, amount], async (context, token, pool, amount) =>
    deposit(context, token, amount, `the Nostra pool at ${await context.lookups.name(pool)}`),
  ),
  rule("withdraw_from_nostra_lending_pool", [token, amount], (context, token, amount) =>
    withdraw(context, token, amount, "Nostra"),
  ),
  rule("withdraw_protocol_fees", [account, token, amount], async (context, recipient, token, amount) => {
    const [unit, to] = await Promise.all([tokenAt(context, token), context.lookups.name(recipient)]);
    return {
      summary: `Send ${exactAmount(amount, unit)} of protocol fees from ${context.contractName} to ${to}`,
      unit,
    };
  }),
  rule("withdraw_all_protocol_fees", [account, token], async (context, recipient, token) => {
    const [unit, to] = await Promise.all([tokenAt(context, token), context.lookups.name(recipient)]);
    return `Send all ${unit.symbol} protocol fees from ${context.contractName} to ${to}`;
  }),
];
