import { selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import { change, exactAmount } from "../../effects/phrases.ts";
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

/** A transfer's id means nothing to a voter, so the treasury is asked what it pays. */
async function pendingTransfer(scene: Scene, id: bigint): Promise<string> {
  const { abi, lookups, contract, contractName } = scene;
  const view = "get_transfer_by_id";
  const felts = abi?.functions.has(selectorOf(view)) ? await lookups.view(contract, view, [id]) : undefined;
  const [foundId, token = 0n, receiver = 0n, low = 0n, high = 0n, , status] = felts ?? [];
  const name = `pending transfer ${id} from ${contractName}`;
  if (felts?.length !== 7 || foundId !== id || token === 0n) return name;
  if (status !== 0n) scene.warn(`Transfer ${id} is no longer pending, so the call would fail.`);
  const [unit, to] = await Promise.all([tokenAt(scene, toHex(token)), lookups.name(toHex(receiver))]);
  return `${name}: ${exactAmount(low + (high << 128n), unit)} to ${to}`;
}

export const treasuryRules: Rule[] = [
  rule("add_transfer", [account, amount, token], async (scene, to, amount, token) => ({
    ...(await send(scene, { token, amount, from: scene.contract, to })),
    note: "It is paid after a cooldown, during which a guardian can cancel it",
  })),
  rule("send_tokens_to_address", [account, amount, token], (scene, to, amount, token) =>
    send(scene, { token, amount, from: scene.contract, to }),
  ),
  rule("cancel_transfer", [number], async (scene, id) => `Cancel ${await pendingTransfer(scene, id)}`),
  rule("execute_pending_by_id", [number], async (scene, id) => `Send ${await pendingTransfer(scene, id)}`),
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
