// Puts a decoded call into words, by a rule or by its arguments.

import type { Field } from "../../chain/starknet/abi/types.ts";
import { toHex } from "../../chain/starknet/felt.ts";
import { plural, shortHex } from "../../governance/format.ts";
import { snakeCase, warningsByName } from "../effects/argument-names.ts";
import { withCalls } from "../effects/envelopes.ts";
import { tokenAt } from "../effects/money.ts";
import { isUnlimited, warn } from "../effects/phrases.ts";
import { argumentLines, argumentPhrases } from "./arguments.ts";
import type { CallContext } from "./call-context.ts";
import { batchRules, callsIn, unreadIn } from "./rules/batches.ts";
import { controlRules } from "./rules/control.ts";
import { distributionRules } from "./rules/distribution.ts";
import { messageRules } from "./rules/messages.ts";
import { optionRules } from "./rules/options.ts";
import { type Description, number } from "./rules/rule.ts";
import { settingRules } from "./rules/settings.ts";
import { stakingRules } from "./rules/staking.ts";
import { tokenRules } from "./rules/tokens.ts";
import { treasuryRules } from "./rules/treasury.ts";
import { upgradeRules } from "./rules/upgrades.ts";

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
  ...messageRules,
];

const MAX_ARGUMENTS_LENGTH = 160;

interface CallInWords {
  summary: string;
  details: string[];
  /** A rule knew the function. */
  recognised: boolean;
}

/** A decoded call in words: by the first rule that fits, or else by the names and types of its arguments. */
export async function inWords(context: CallContext, name: string, fields: Field[]): Promise<CallInWords> {
  const ruled = await byRule(context, name, fields);
  const { summary, details, note, unit } = ruled ?? (await generically(context, name, fields));
  // Through `tokenAt`, so that an imitation is warned of wherever it is named.
  const lookups = { name: context.lookups.name, token: (address: string) => tokenAt(context, address) };
  const lines = details ?? (await argumentLines(fields, lookups, unit));
  return { summary, details: note ? [...lines, note] : lines, recognised: ruled !== undefined };
}

async function byRule(context: CallContext, name: string, fields: Field[]): Promise<Description | undefined> {
  const key = snakeCase(name);
  for (const rule of RULES.filter(({ names }) => names.includes(key))) {
    const said = await rule.say(context, fields);
    if (said !== undefined) return typeof said === "string" ? { summary: said } : said;
  }
  return undefined;
}

async function generically(context: CallContext, name: string, fields: Field[]): Promise<Description> {
  const lead = context.libraryCall
    ? `Run ${name} as ${context.contractName}`
    : `Call ${name} on ${context.contractName}`;
  context.warn(...warningsByName(name, context.contractName));
  const unread = unreadIn(fields);
  if (unread.length > 0) context.warn(warn.unreadData(unread.slice(0, 3).join(", "), context.contractName));
  if (/approv|allowance/i.test(name) && fields.some((field) => isAllowanceUnlimited(field))) {
    context.warn(warn.mayBeUnlimited());
  }
  const [phrases] = await Promise.all([argumentPhrases(fields, context.lookups), warnOfUndeclared(context, fields)]);
  const calls = callsIn(fields);
  if (calls.length > 0) {
    return {
      summary: withCalls(`${lead} with ${plural(calls.length, "call")}`, await context.nested(calls), calls.length),
    };
  }

  // Arguments are left out whole, so that no amount is cut short.
  let length = 0;
  const shown = phrases.filter((phrase) => {
    length += phrase.length;
    return length <= MAX_ARGUMENTS_LENGTH;
  });
  const hidden = phrases.length - shown.length;
  if (hidden > 0) shown.push(shown.length > 0 ? `and ${hidden} more` : plural(hidden, "argument"));
  return { summary: shown.length > 0 ? `${lead}: ${shown.join(", ")}` : lead };
}

function isAllowanceUnlimited(field: Field): boolean {
  return field.value.kind === "integer" && !/id$/i.test(field.name) && isUnlimited(number(field) ?? 0n);
}

async function warnOfUndeclared(context: CallContext, fields: Field[]): Promise<void> {
  const hashes = fields.flatMap(({ value }) =>
    value.kind === "class-hash" && value.value ? [toHex(value.value)] : [],
  );
  const classes = await Promise.all(hashes.map(context.lookups.declared));
  const undeclared = hashes.filter((_, index) => !classes[index]);
  context.warn(...undeclared.map((hash) => `The class ${shortHex(hash)} is not declared.`));
}
