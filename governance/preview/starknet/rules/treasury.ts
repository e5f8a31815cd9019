import { change, exactAmount } from "../../phrases.ts";
import { grouped } from "../quantities.ts";
import type { Scene } from "../scene.ts";
import { send, spend, tokenAt } from "./money.ts";
import { base, optionKind, pairName, quote } from "./options.ts";
import { account, address, amount, number, type Rule, rule, token, type Wording } from "./rule.ts";

async function deposit(scene: Scene, token: string, amount: bigint, place: string): Promise<Wording> {
  const { unit, sum, from, share } = await spend(scene, { token, amount, from: scene.contract });
  return { summary: `Deposit ${sum} from ${from}${share} in ${place}`, unit };
}

async function withdraw(scene: Scene, token: string, amount: bigint, place: string): Promise<Wording> {
  const unit = await tokenAt(scene, token);
  return { summary: `Withdraw ${exactAmount(amount, unit)} from ${place} to ${scene.contractName}`, unit };
}

async function pool(scene: Scene, base: string, quote: string, type: bigint): Promise<string> {
  return `the AMM's ${await pairName(scene, base, quote)} ${optionKind(type)} pool`;
}

export const treasuryRules: Rule[] = [
  rule("add_transfer", [account, amount, token], async (scene, to, amount, token) => ({
    ...(await send(scene, { token, amount, from: scene.contract, to })),
    note: "It is paid after a cooldown, during which a guardian can cancel it",
  })),
  rule("send_tokens_to_address", [account, amount, token], (scene, to, amount, token) =>
    send(scene, { token, amount, from: scene.contract, to }),
  ),
  rule("cancel_transfer", [number], (scene, id) => `Cancel pending transfer ${id} from ${scene.contractName}`),
  rule("execute_pending_by_id", [number], (scene, id) => `Send pending transfer ${id} from ${scene.contractName}`),
  rule("update_AMM_address", [address], async ({ lookups, contractName }, amm) =>
    change(`the AMM that ${contractName} uses`, await lookups.name(amm)),
  ),
  rule("update_zklend_address", [address], async ({ lookups, contractName }, market) =>
    change(`the zkLend market that ${contractName} uses`, await lookups.name(market)),
  ),
  rule("provide_liquidity_to_carm_AMM", [token, quote, base, number, amount], async (scene, ...args) => {
    const [token, quote, base, type, amount] = args;
    return deposit(scene, token, amount, await pool(scene, base, quote, type));
  }),
  rule("withdraw_liquidity", [token, quote, base, number, amount], async (scene, _, quote, base, type, shares) => {
    // The call does not name the pool's own token, so its decimals are unknown.
    const sum = `${grouped(shares)} base units of LP tokens`;
    return `Redeem ${sum} from ${await pool(scene, base, quote, type)} for ${scene.contractName}`;
  }),
  rule("deposit_to_zklend", [token, amount], (scene, token, amount) => deposit(scene, token, amount, "zkLend")),
  rule("withdraw_from_zklend", [token, amount], (scene, token, amount) => withdraw(scene, token, amount, "zkLend")),
  rule("deposit_to_nostra_lending_pool", [token, token, amount], async (scene, token, pool, amount) =>
    deposit(scene, token, amount, `the Nostra pool at ${await scene.lookups.name(pool)}`),
  ),
  rule("withdraw_from_nostra_lending_pool", [token, amount], (scene, token, amount) =>
    withdraw(scene, token, amount, "Nostra"),
  ),
  rule("withdraw_protocol_fees", [account, token, amount], async (scene, recipient, token, amount) => {
    const [unit, to] = await Promise.all([tokenAt(scene, token), scene.lookups.name(recipient)]);
    return { summary: `Send ${exactAmount(amount, unit)} of protocol fees from ${scene.contractName} to ${to}`, unit };
  }),
  rule("withdraw_all_protocol_fees", [account, token], async (scene, recipient, token) => {
    const [unit, to] = await Promise.all([tokenAt(scene, token), scene.lookups.name(recipient)]);
    return `Send all ${unit.symbol} protocol fees from ${scene.contractName} to ${to}`;
  }),
];
