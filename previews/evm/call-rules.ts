// Applies the `calls` rules of a DAO's config: their wording, units, warnings and bounds.

import type { AbiParameter } from "viem";
import { parameterName } from "../../chain/evm/abi.ts";
import { meaningOf } from "../effects/argument-names.ts";
import type { Argument, CallContext, Values } from "./call.ts";
import { type CallRule, PLACEHOLDER } from "./settings.ts";
import { valueWords } from "./values.ts";

/** Gives each argument its unit: the config's, then that of its standard, then the one that its name suggests. */
export async function argumentsOf(
  context: CallContext,
  parameters: readonly AbiParameter[],
  values: Values,
  callRule?: CallRule,
  units: Record<number, string> = {},
): Promise<Argument[]> {
  const token = await tokenBesideAmount(context, parameters, values);
  return Promise.all(
    parameters.map(async (parameter, index) => {
      const name = parameterName(parameter, index);
      const standard = units[index]?.replace(/^token:(\d)$/, (_, place) => String(values[Number(place)]));
      const rule = { unit: standard ?? (isAmount(parameter) ? token : undefined), ...callRule?.args?.[name] };
      const value = values[index];
      return { name, parameter, value, rule, text: await valueWords(context, parameter, value, rule) };
    }),
  );
}

function isAmount({ name = "", type }: AbiParameter): boolean {
  return type.startsWith("uint") && /amounts?_?$/i.test(name);
}

/** An amount is taken to be in a token only where exactly one is named beside it. */
async function tokenBesideAmount(
  { lookups }: CallContext,
  parameters: readonly AbiParameter[],
  values: Values,
): Promise<string | undefined> {
  const [only, ...others] = values.filter((_, index) => {
    const { name = "", type } = parameters[index] as AbiParameter;
    return type === "address" && meaningOf(name) === "token";
  });
  if (only === undefined || others.length > 0 || !parameters.some(isAmount)) return undefined;
  return (await lookups.token(String(only))).kind ? undefined : String(only);
}

/** Adds a rule's warning and the bounds that the call breaks. Gives the rule's summary, if it has one. */
export async function applyCallRule(
  context: CallContext,
  rule: CallRule,
  args: Argument[],
): Promise<string | undefined> {
  const texts = new Map([["target", context.target], ...args.map(({ name, text }) => [name, text] as const)]);
  const fill = (template: string): string => template.replace(PLACEHOLDER, (mark, name) => texts.get(name) ?? mark);
  const [broken, current] = await Promise.all([
    Promise.all(args.map((arg) => brokenBound(context, arg))),
    Promise.all(args.map((arg) => currentValue(context, arg))),
  ]);
  context.warn(...(rule.warns ? [fill(rule.warns)] : []), ...broken.flat());
  const now = current.flat().join(", ");
  return rule.says && fill(rule.says) + (now && ` (now ${now})`);
}

async function currentValue(context: CallContext, { parameter, rule }: Argument): Promise<string[]> {
  const value = rule.current ? await context.lookups.view(context.call.target, rule.current, parameter) : undefined;
  return value === undefined ? [] : [await valueWords(context, parameter, value, rule)];
}

async function brokenBound(context: CallContext, { name, parameter, value, rule }: Argument): Promise<string[]> {
  const numbers = [value].flat().filter((each) => typeof each === "bigint" || typeof each === "number");
  const { min, max, unit } = rule;
  const refusal = async (side: string, bound: bigint): Promise<string[]> => [
    `Would revert: ${name.replace(/^_+/, "")} must be at ${side} ${await valueWords(context, parameter, bound, { unit })}.`,
  ];
  if (min !== undefined && numbers.some((each) => each < min)) return refusal("least", min);
  if (max !== undefined && numbers.some((each) => each > max)) return refusal("most", max);
  return [];
}
