import type { ClassCode } from "../../../chain/starknet/abi/code.ts";
import { toHex } from "../../../chain/starknet/felt.ts";
import { plural, shortHex } from "../../../governance/format.ts";
import { warn } from "../../effects/phrases.ts";
import { knownFunction } from "../known-names.ts";
import { listOf } from "../quantities.ts";
import type { Scene } from "../scene.ts";
import { anything, classHash, list, member, named, number, type Rule, rule, type Wording } from "./rule.ts";

const NAMES_IN_WARNING = 15;
/** A chat would cut a much longer warning in the middle of a name. */
const WARNING_LIST_LENGTH = 300;
const NAMES_IN_DETAILS = 60;
/** Losing the last of a group cannot be undone by another proposal. */
const VITAL: [pattern: RegExp, loss: string][] = [
  [/^(vote|cast_vote)$/, "vote entry point, so no one could vote again"],
  [/^apply_passed_proposal$/, "apply_passed_proposal entry point, so no proposal could be executed again"],
  [/^(upgrade|replace_class_hash|replace_to)$/, "upgrade entry point, so this could be its last upgrade"],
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

export async function replaceCode(scene: Scene, hash: string): Promise<Wording> {
  const { lookups, effects, contract, contractName } = scene;
  const earlier = effects.classes.get(contract);
  const [next, old] = await Promise.all([
    lookups.declared(hash),
    earlier ? lookups.declared(earlier) : lookups.code(contract).then((code) => code?.implementation ?? code?.own),
  ]);
  effects.classes.set(contract, hash);
  const wording = { summary: `Upgrade ${contractName} to class ${shortHex(hash)}`, details: [`New class: ${hash}`] };
  scene.warn(warn.replacesCode(contractName));
  if (!next) scene.warn("The new class is not declared, so its code cannot be checked.");
  if (!old && !earlier) scene.warn(warn.noContract(contractName));
  if (!next || !old) return wording;

  wording.details.push(old.classHash === hash ? "It already runs this class" : `Old class: ${old.classHash}`);
  const [before, after] = [entryPoints(old), entryPoints(next)];
  const [added, removed] = [missingFrom(before, after), missingFrom(after, before)];
  for (const [pattern, loss] of VITAL) {
    const lost = removed.some((name) => pattern.test(name)) && ![...after.values()].some((name) => pattern.test(name));
    if (lost) scene.warn(`The new class has no ${loss}.`);
  }
  for (const [verb, names] of Object.entries({ Adds: added, Removes: removed })) {
    if (names.length === 0) continue;
    const count = `${verb} ${plural(names.length, "entry point")}`;
    let shown = NAMES_IN_WARNING;
    while (shown > 1 && listOf(names, shown).length > WARNING_LIST_LENGTH) shown--;
    scene.warn(`${count}: ${listOf(names, shown)}.`);
    if (names.length > shown) wording.details.push(`${count}: ${listOf(names, NAMES_IN_DETAILS)}`);
  }
  if (added.length + removed.length === 0) wording.details.push("No entry point is added or removed");
  return wording;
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
    async (scene, hash, selector, data) => {
      const wording = await replaceCode(scene, hash);
      await scene.nested([{ target: scene.contract, selector: toHex(selector), calldata: data }]);
      return { ...wording, summary: `${wording.summary}, then call it` };
    },
  ),
  // StarkWare's contracts, such as the STRK token, announce a class first and switch to it after a delay.
  rule("replace_to", [anything], async (scene, data) => {
    const hash = member(data, "impl_hash", classHash);
    if (hash === undefined) return undefined;
    // The other members (an initialiser, a flag that ends upgrades) matter too, so the details stay the arguments.
    return (await replaceCode(scene, hash)).summary;
  }),
  rule("execute_arbitrary_proposal", [], (scene) => {
    if (!scene.libraryCall) return undefined;
    scene.warn(warn.arbitraryCode());
    return `Run arbitrary code as ${scene.contractName}`;
  }),
];
