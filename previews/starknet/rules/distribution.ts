// Calls that hand out the voting token: vesting, streams and airdrops.

import { toHex } from "../../../chain/starknet/felt.ts";
import { plural, shortHex } from "../../../governance/format.ts";
import { noteMint } from "../../effects/money.ts";
import { exactAmount, warn } from "../../effects/phrases.ts";
import type { CallContext } from "../call-context.ts";
import { date, duration } from "../quantities.ts";
import { account, amount, type Description, list, named, number, type Rule, rule } from "./rule.ts";

const sum = named(/amount/, amount);

/**
 * Vesting, streams and airdrops mint the voting token. That is known only of the DAO's own governance contract:
 * elsewhere the call is left to the generic wording, which guesses no token.
 */
async function grant(
  context: CallContext,
  grantee: string,
  amount: bigint,
  words: (sum: string, grantee: string) => string,
): Promise<Description | undefined> {
  const { executor, votingToken: unit } = context.lookups.dao;
  if (context.contract !== executor) return undefined;
  const [name, supply] = await Promise.all([context.lookups.name(grantee), context.lookups.supply(unit.address)]);
  noteMint(context, unit.address, amount, supply);
  return { summary: words(exactAmount(amount, unit), name), unit };
}

export const distributionRules: Rule[] = [
  rule("add_vesting_milestone", [number, account, sum], (context, at, grantee, amount) =>
    grant(context, grantee, amount, (sum, name) => `Vest ${sum} to ${name} on ${date(at)}`),
  ),
  rule("add_linear_vesting_schedule", [number, number, number, sum, account], (context, ...args) => {
    const [first, period, count, total, grantee] = args;
    const schedule = `${plural(Number(count), "part")}, one every ${duration(period)} from ${date(first)}`;
    return grant(context, grantee, total, (sum, name) => `Vest ${sum} to ${name} in ${schedule}`);
  }),
  rule("vest", [account, number], async (context, grantee, at) => {
    return `Release to ${await context.lookups.name(grantee)} what vested on ${date(at)}`;
  }),
  rule("add_new_stream", [account, number, number, sum], (context, recipient, start, end, total) =>
    grant(context, recipient, total, (sum, name) => `Stream ${sum} to ${name} from ${date(start)} to ${date(end)}`),
  ),
  rule("cancel_stream", [account, number, number], async (context, recipient, start, end) => {
    return `Cancel the stream to ${await context.lookups.name(recipient)} from ${date(start)} to ${date(end)}`;
  }),
  rule("claim", [account, sum, named(/proof/, list(number))], (context, claimee, amount) =>
    grant(context, claimee, amount, (sum, name) => `Claim an airdrop of ${sum} for ${name}`),
  ),
  rule("revoke_vesting", [account], async ({ lookups }, grantee) => {
    return `Revoke what has not yet vested to ${await lookups.name(grantee)}`;
  }),
  rule("set_airdrop", [named(/root/, number), named(/cap/, number)], async (context, root, cap) => {
    const { executor, votingToken: unit } = context.lookups.dao;
    if (context.contract !== executor) return undefined;
    noteMint(context, unit.address, cap, await context.lookups.supply(unit.address));
    return {
      summary: `Start an airdrop of up to ${exactAmount(cap, unit)}, with Merkle root ${shortHex(toHex(root))}`,
      note: "The treasury pays the whole cap at once. The list of who may claim is not on chain",
      unit,
    };
  }),
  rule("add_root", [named(/root/, number)], (context, root) => {
    warnOfRoot(context);
    return `Add an airdrop to ${context.contractName}, with Merkle root ${shortHex(toHex(root))}`;
  }),
  rule(["set_merkle_root", "set_root"], [named(/root/, number)], (context, root) => {
    warnOfRoot(context);
    return `Set the Merkle root of ${context.contractName} to ${shortHex(toHex(root))}`;
  }),
];

/** Governance mints what is claimed from it. Any other contract can pay out only what it holds. */
function warnOfRoot({ contract, contractName, lookups: { dao }, warn: add }: CallContext): void {
  if (contract === dao.executor) add(warn.uncappedAirdrop(dao.votingToken.symbol));
  else add(`The root hides who may claim from ${contractName}, and how much.`);
}
