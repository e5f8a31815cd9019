// Calls that replace a contract's class, with the entry points that it gains and loses.

import type { ClassCode } from "../../../chain/starknet/abi/code.ts";
import { toHex } from "../../../chain/starknet/felt.ts";
import { plural, shortHex } from "../../../governance/format.ts";
import { describeEffect } from "../../effects/effects.ts";
import { warn } from "../../effects/phrases.ts";
import type { CallContext } from "../call-context.ts";
import { knownFunction } from "../known-names.ts";
import { listOf } from "../quantities.ts";
import { anything, classHash, type Description, list, member, named, number, type Rule, rule } from "./rule.ts";

const MAX_NAMES_IN_WARNING = 15;
/** A chat would cut a much longer warning in the middle of a name. */
const MAX_WARNING_LIST_LENGTH = 300;
const MAX_NAMES_IN_DETAILS = 60;
/** Losing the last of a group cannot be undone by another proposal. */
const VITAL: [pattern: RegExp, loss: string][] = [
  [/^(vote|cast_vote)$/, "no one could vote again"],
  [/^apply_passed_proposal$/, "no proposal could be executed again"],
  [/^(upgrade|replace_class_hash|replace_to)$/, "it may never be possible to upgrade again"],
];

/** By the selectors that the class really has, whatever its ABI lists. */
function entryPoints({ abi, selectors }: ClassCode): Map<string, string> {
  const nameOf = (selector: string): string =>
    abi.functions.get(selector)?.name ?? knownFunction(BigInt(selector)) ?? shortHex(selector);
  return new Map(selectors.map((selector) => [selector, nameOf(selector)]));
}

function missingFrom(other: Map<string, string>, names: Map<string, string>): string[] {
  return [...names].flatMap(([selector, name]) => (other.has(selector) ? [] : [name])).sort();
}

export async function replaceCode(context: CallContext, hash: string): Promise<Description> {
  const { lookups, run, contract, contractName } = context;
  const earlier = run.upgrades.get(contract);
  const [next, old] = await Promise.all([
    lookups.declared(hash),
    earlier ? lookups.declared(earlier) : lookups.code(contract).then((code) => code?.implementation ?? code?.own),
  ]);
  run.upgrades.set(contract, hash);
  const summary = await describeEffect(context, { kind: "upgrade", contract, code: { classHash: hash } });
  const description = { summary, details: [`New class: ${hash}`] };
  if (!next) context.warn("The new code is not published, so it cannot be checked.");
  if (!old && !earlier) context.warn(warn.noContract(contractName));
  if (!next || !old) return description;

  description.details.push(old.classHash === hash ? "It already runs this class" : `Old class: ${old.classHash}`);
  const [before, after] = [entryPoints(old), entryPoints(next)];
  const [added, removed] = [missingFrom(before, after), missingFrom(after, before)];
  for (const [pattern, loss] of VITAL) {
    const lost = removed.some((name) => pattern.test(name)) && ![...after.values()].some((name) => pattern.test(name));
    if (lost) context.warn(`After this upgrade, ${loss}.`);
  }
  for (const [verb, names] of Object.entries({ Adds: added, Removes: removed })) {
    if (names.length === 0) continue;
    const count = `${verb} ${plural(names.length, "entry point")}`;
    let shown = MAX_NAMES_IN_WARNING;
    while (shown > 1 && listOf(names, shown).length > MAX_WARNING_LIST_LENGTH) shown--;
    context.warn(`${count}: ${listOf(names, shown)}.`);
    if (names.length > shown) description.details.push(`${count}: ${listOf(names, MAX_NAMES_IN_DETAILS)}`);
  }
  if (added.length + removed.length === 0) description.details.push("No entry point is added or removed");
  return description;
}

const UPGRADES = [
  "upgrade",
  "upgrade_to",
  "replace_class",
  "replace_class_hash",
  "set_implementation",
  "set_implementation_hash",
];

export const upgradeRules: Rule[] = [
  rule(UPGRADES, [classHash], replaceCode),
  rule(
    "upgrade_and_call",
    [classHash, named(/selector/, number), list(number)],
    async (context, hash, selector, data) => {
      const description = await replaceCode(context, hash);
      await context.nested([{ target: context.contract, selector: toHex(selector), calldata: data }]);
      return { ...description, summary: `${description.summary}, then call it` };
    },
  ),
  // StarkWare's contracts, such as the STRK token, announce a class first and switch to it after a delay.
  rule("replace_to", [anything], async (context, data) => {
    const hash = member(data, "impl_hash", classHash);
    if (hash === undefined) return undefined;
    // The other members (an initialiser, a flag that ends upgrades) matter too, so the details stay the arguments.
    return (await replaceCode(context, hash)).summary;
  }),
];
