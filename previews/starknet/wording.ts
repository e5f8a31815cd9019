import type { Field } from "../../chain/starknet/abi/types.ts";
import { toHex } from "../../chain/starknet/felt.ts";
import { plural, shortHex } from "../../governance/format.ts";
import { isUnlimited, warn } from "../effects/phrases.ts";
import { snakeCase } from "./argument-names.ts";
import { argumentLines, argumentPhrases } from "./describe.ts";
import { batch, batchRules, callsIn } from "./rules/batches.ts";
import { controlRules } from "./rules/control.ts";
import { distributionRules } from "./rules/distribution.ts";
import { tokenAt } from "./rules/money.ts";
import { optionRules } from "./rules/options.ts";
import { number, type Wording } from "./rules/rule.ts";
import { settingRules } from "./rules/settings.ts";
import { stakingRules } from "./rules/staking.ts";
import { tokenRules } from "./rules/tokens.ts";
import { treasuryRules } from "./rules/treasury.ts";
import { upgradeRules } from "./rules/upgrades.ts";
import type { Scene } from "./scene.ts";

const RULES = [
  ...tokenRules,
  ...treasuryRules,
  ...stakingRules,
  ...distributionRules,
  ...optionRules,
  ...settingRules,
  ...controlRules,
  ...upgradeRules,
  ...batchRules,
];

const SUMMARY_ARGUMENTS_LENGTH = 160;
const CONTROL_WORDS =
  /(^|_)(owner|ownership|admin|role|guardian|governor|minter|operator|signer|timelock|public_key)s?(_|$)/;
const CODE_WORDS = /(^|_)(upgrade|implementation|replace_class|class_hash)(_|$)/;

interface CallInWords {
  summary: string;
  details: string[];
  /** A rule knew the function. */
  recognised: boolean;
}

/** A decoded call in words: by the first rule that fits, or else by the names and types of its arguments. */
export async function inWords(scene: Scene, name: string, fields: Field[]): Promise<CallInWords> {
  const ruled = await byRule(scene, name, fields);
  const { summary, details, note, unit } = ruled ?? (await generically(scene, name, fields));
  // Through `tokenAt`, so that an imitation is warned of wherever it is named.
  const lookups = { name: scene.lookups.name, token: (address: string) => tokenAt(scene, address) };
  const lines = details ?? (await argumentLines(fields, lookups, unit));
  return { summary, details: note ? [...lines, note] : lines, recognised: ruled !== undefined };
}

async function byRule(scene: Scene, name: string, fields: Field[]): Promise<Wording | undefined> {
  const key = snakeCase(name);
  for (const rule of RULES.filter(({ names }) => names.includes(key))) {
    const said = await rule.say(scene, fields);
    if (said !== undefined) return typeof said === "string" ? { summary: said } : said;
  }
  return undefined;
}

async function generically(scene: Scene, name: string, fields: Field[]): Promise<Wording> {
  const lead = scene.libraryCall ? `Run ${name} as ${scene.contractName}` : `Call ${name} on ${scene.contractName}`;
  warnByName(scene, name);
  if (/approv|allowance/i.test(name) && fields.some((field) => isAllowanceUnlimited(field))) {
    scene.warn("May be an unlimited approval.");
  }
  const [phrases] = await Promise.all([argumentPhrases(fields, scene.lookups), warnOfUndeclared(scene, fields)]);
  const calls = callsIn(fields);
  if (calls.length > 0) return { summary: await batch(scene, calls, (count) => `${lead} with ${count}`) };

  // Arguments are left out whole, so that no amount is cut short.
  let length = 0;
  const shown = phrases.filter((phrase) => {
    length += phrase.length;
    return length <= SUMMARY_ARGUMENTS_LENGTH;
  });
  const hidden = phrases.length - shown.length;
  if (hidden > 0) shown.push(shown.length > 0 ? `and ${hidden} more` : plural(hidden, "argument"));
  return { summary: shown.length > 0 ? `${lead}: ${shown.join(", ")}` : lead };
}

function isAllowanceUnlimited(field: Field): boolean {
  return field.value.kind === "integer" && !/id$/i.test(field.name) && isUnlimited(number(field) ?? 0n);
}

async function warnOfUndeclared(scene: Scene, fields: Field[]): Promise<void> {
  const hashes = fields.flatMap(({ value }) =>
    value.kind === "class-hash" && value.value ? [toHex(value.value)] : [],
  );
  const classes = await Promise.all(hashes.map(scene.lookups.declared));
  const undeclared = hashes.filter((_, index) => !classes[index]);
  scene.warn(...undeclared.map((hash) => `The class ${shortHex(hash)} is not declared.`));
}

/** What a function's name alone suggests, for a call that no rule knows or that could not be decoded. */
export function warnByName(scene: Pick<Scene, "warn" | "contractName">, functionName: string): void {
  const name = snakeCase(functionName);
  if (/^(get|is|has)_/.test(name)) return;
  if (CONTROL_WORDS.test(name)) scene.warn(warn.changesControl(scene.contractName));
  else if (CODE_WORDS.test(name))
    scene.warn(`May replace the code of ${scene.contractName}, or code that it controls.`);
}
