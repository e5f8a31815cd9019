import { selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import { formatUnits } from "../../../governance/format.ts";
import { change, exactAmount } from "../../effects/phrases.ts";
import { duration, grouped } from "../quantities.ts";
import type { Scene } from "../scene.ts";
import { spend, tokenAt } from "./money.ts";
import { account, address, amount, named, number, type Rule, rule } from "./rule.ts";

const lockLength = named(/length|duration/, number);

/** The token that a staking contract takes, from whichever view it has. */
async function stakedToken({ lookups, contract }: Scene): Promise<string | undefined> {
  const token = await lookups.number(contract, ["get_token", "get_floating_token_address"]);
  return token ? toHex(token) : undefined;
}

export const stakingRules: Rule[] = [
  rule("set_curve_point", [lockLength, number], async ({ abi, lookups, contract }, length, percent) => {
    const details = [`Lock: ${grouped(length)} seconds`, `Conversion rate: ${percent}%`];
    if (percent === 0n) return { summary: `Stop offering stakes of ${duration(length)}`, details };
    const view = "get_curve_point";
    const old = abi?.functions.has(selectorOf(view)) ? await lookups.number(contract, [view], [length]) : undefined;
    const from = old && old !== percent ? `from ${formatUnits(old, 2)}× ` : "";
    const power = `${from}to ${formatUnits(percent, 2)}× its amount`;
    return { summary: `Set the voting power of a stake locked for ${duration(length)} ${power}`, details };
  }),
  rule("set_floating_token_address", [address], async (scene, address) => {
    const old = await stakedToken(scene);
    const [to, from] = await Promise.all([tokenAt(scene, address), old ? scene.lookups.token(old) : undefined]);
    scene.warn("Changes the token that can be staked for voting power.");
    return change("staked token", to.symbol, from?.symbol);
  }),
  rule("stake", [lockLength, amount], async (scene, length, amount) => {
    const token = await stakedToken(scene);
    if (!token) return undefined;
    const { unit, sum, from, share } = await spend(scene, { token, amount, from: scene.caller });
    return { summary: `Stake ${sum} from ${from}${share} for ${duration(length)}`, unit };
  }),
  rule("stake_amount", [account, amount], async (scene, delegate, amount) => {
    const [token, to] = await Promise.all([stakedToken(scene), scene.lookups.name(delegate)]);
    if (!token) return undefined;
    const { unit, sum, from, share } = await spend(scene, { token, amount, from: scene.caller });
    return { summary: `Stake ${sum} from ${from}${share}, delegated to ${to}`, unit };
  }),
  rule("withdraw_amount", [named(/delegate/, account), account, amount], async (scene, delegate, recipient, amount) => {
    const { name } = scene.lookups;
    const [token, from, to] = await Promise.all([stakedToken(scene), name(delegate), name(recipient)]);
    if (!token) return undefined;
    const unit = await tokenAt(scene, token);
    return { summary: `Unstake ${exactAmount(amount, unit)} delegated to ${from}, and send it to ${to}`, unit };
  }),
];
