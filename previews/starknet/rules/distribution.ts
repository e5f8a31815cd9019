import { toHex } from "../../../chain/starknet/felt.ts";
import { plural, shortHex } from "../../../governance/format.ts";
import { exactAmount, mintingWarnings } from "../../effects/phrases.ts";
import { date, duration } from "../quantities.ts";
import type { Scene } from "../scene.ts";
import { account, amount, list, named, number, type Rule, rule, type Wording } from "./rule.ts";

const sum = named(/amount/, amount);

/**
 * Vesting, streams and airdrops mint the voting token. That is known only of the DAO's own governance contract:
 * elsewhere the call is left to the generic wording, which guesses no token.
 */
async function grant(
  scene: Scene,
  grantee: string,
  amount: bigint,
  words: (sum: string, grantee: string) => string,
): Promise<Wording | undefined> {
  const { executor, votingToken: unit } = scene.lookups.context;
  if (scene.contract !== executor) return undefined;
  const [name, supply] = await Promise.all([
    scene.lookups.name(grantee),
    scene.lookups.number(unit.address, ["total_supply", "totalSupply"]),
  ]);
  scene.warn(...mintingWarnings(amount, supply));
  return { summary: words(exactAmount(amount, unit), name), unit };
}

export const distributionRules: Rule[] = [
  rule("add_vesting_milestone", [number, account, sum], (scene, at, grantee, amount) =>
    grant(scene, grantee, amount, (sum, name) => `Vest ${sum} to ${name} on ${date(at)}`),
  ),
  rule("add_linear_vesting_schedule", [number, number, number, sum, account], (scene, ...args) => {
    const [first, period, count, total, grantee] = args;
    const schedule = `${plural(Number(count), "part")}, one every ${duration(period)} from ${date(first)}`;
    return grant(scene, grantee, total, (sum, name) => `Vest ${sum} to ${name} in ${schedule}`);
  }),
  rule("vest", [account, number], async (scene, grantee, at) => {
    return `Release to ${await scene.lookups.name(grantee)} what vested on ${date(at)}`;
  }),
  rule("add_new_stream", [account, number, number, sum], (scene, recipient, start, end, total) =>
    grant(scene, recipient, total, (sum, name) => `Stream ${sum} to ${name} from ${date(start)} to ${date(end)}`),
  ),
  rule("cancel_stream", [account, number, number], async (scene, recipient, start, end) => {
    return `Cancel the stream to ${await scene.lookups.name(recipient)} from ${date(start)} to ${date(end)}`;
  }),
  rule("claim", [account, sum, named(/proof/, list(number))], (scene, claimee, amount) =>
    grant(scene, claimee, amount, (sum, name) => `Claim an airdrop of ${sum} for ${name}`),
  ),
  rule("add_root", [named(/root/, number)], ({ contractName }, root) => {
    return `Add an airdrop to ${contractName}, with Merkle root ${shortHex(toHex(root))}`;
  }),
  rule(["set_merkle_root", "set_root"], [named(/root/, number)], ({ contractName }, root) => {
    return `Set the Merkle root of ${contractName} to ${shortHex(toHex(root))}`;
  }),
];
