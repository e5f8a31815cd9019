import { formatShare } from "../../../governance/format.ts";
import { exactAmount, isLargeShare, isUnlimited, mintingWarnings, warn } from "../../effects/phrases.ts";
import type { Scene } from "../scene.ts";
import { holding, receive, send, spend, tokenAt } from "./money.ts";
import { account, amount, flag, named, type Rule, rule, type Wording } from "./rule.ts";

/** An NFT is minted and burned by an id of the same type, under any name. */
const sum = named(/amount|value/, amount);

async function allow(scene: Scene, spenderAddress: string, allowance: bigint, more: string): Promise<Wording> {
  const [unit, balance, spender, holder] = await Promise.all([
    tokenAt(scene, scene.contract),
    holding(scene, scene.contract, scene.caller),
    scene.lookups.name(spenderAddress),
    scene.lookups.name(scene.caller),
  ]);
  if (isUnlimited(allowance)) {
    scene.warn(warn.unlimitedApproval(spender, unit.symbol, holder));
    const details = [`spender: ${spenderAddress}`, "amount: unlimited"];
    return { summary: `Let ${spender} spend unlimited ${unit.symbol} from ${holder}`, details };
  }
  if (allowance === 0n && !more) return { summary: `Stop ${spender} spending ${unit.symbol} from ${holder}`, unit };
  if (balance !== undefined && isLargeShare(allowance, balance)) {
    const share = allowance >= balance ? "all" : formatShare(allowance, balance);
    scene.warn(`Lets ${spender} take a large share of what ${holder} holds: ${share} of its ${unit.symbol}.`);
  }
  return { summary: `Let ${spender} spend ${more}${exactAmount(allowance, unit)} from ${holder}`, unit };
}

async function mint(scene: Scene, recipient: string, minted: bigint): Promise<Wording> {
  const [unit, to, supply] = await Promise.all([
    tokenAt(scene, scene.contract),
    scene.lookups.name(recipient),
    scene.lookups.number(scene.contract, ["total_supply", "totalSupply"]),
  ]);
  receive(scene, scene.contract, recipient, minted);
  const share = supply && minted ? formatShare(minted, supply) : undefined;
  scene.warn(...mintingWarnings(minted, supply));
  return { summary: `Mint ${exactAmount(minted, unit)} to ${to}${share ? ` (${share} of the supply)` : ""}`, unit };
}

async function burn(scene: Scene, holder: string, amount: bigint): Promise<Wording> {
  const { unit, sum, from, share } = await spend(scene, { token: scene.contract, amount, from: holder });
  return { summary: `Burn ${sum} held by ${from}${share}`, unit };
}

const rules: Rule[] = [
  rule("transfer", [account, amount], (scene, to, amount) =>
    send(scene, { token: scene.contract, amount, from: scene.caller, to }),
  ),
  rule("transfer_from", [account, account, amount], (scene, from, to, amount) =>
    send(scene, { token: scene.contract, amount, from, to }),
  ),
  rule("approve", [account, amount], (scene, spender, allowance) => allow(scene, spender, allowance, "")),
  rule("increase_allowance", [account, amount], (scene, spender, added) => allow(scene, spender, added, "another ")),
  rule("decrease_allowance", [account, amount], async (scene, spender, removed) => {
    const [unit, name] = await Promise.all([tokenAt(scene, scene.contract), scene.lookups.name(spender)]);
    return { summary: `Lower what ${name} may spend by ${exactAmount(removed, unit)}`, unit };
  }),
  rule("set_approval_for_all", [account, flag], async (scene, operator, approved) => {
    const [name, holder] = await Promise.all([scene.lookups.name(operator), scene.lookups.name(scene.caller)]);
    const tokens = `tokens of ${scene.contractName}`;
    if (approved) scene.warn(warn.unlimitedApproval(name, tokens, holder));
    return `${approved ? `Let ${name} move` : `Stop ${name} moving`} all ${tokens} that ${holder} holds`;
  }),
  rule(["mint", "permissioned_mint"], [account, sum], mint),
  rule(["burn", "permissioned_burn"], [account, sum], burn),
  rule("burn", [sum], (scene, amount) => burn(scene, scene.caller, amount)),
  rule("delegate", [account], async (scene, delegate) => {
    const [from, to] = await Promise.all([scene.lookups.name(scene.caller), scene.lookups.name(delegate)]);
    return `Delegate the votes that ${from} has in ${scene.contractName} to ${to}`;
  }),
];

/** Calls to a token. A library call has no token behind it, whatever its function is called. */
export const tokenRules: Rule[] = rules.map(({ names, say }) => ({
  names,
  say: (scene, fields) => (scene.libraryCall ? undefined : say(scene, fields)),
}));
