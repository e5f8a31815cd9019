// Words decoded values, with their units.

import { type AbiParameter, zeroAddress, zeroHash } from "viem";
import { componentsOf, elementOf, parameterName } from "../../chain/evm/abi.ts";
import { formatDateTime, formatDuration, formatUnits, plural, shortHex } from "../../governance/format.ts";
import type { Token } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { COIN } from "../effects/lookups.ts";
import { amountArgument } from "../effects/phrases.ts";
import type { EvmLookups } from "./lookups.ts";
import type { ArgumentRule } from "./settings.ts";

interface ValueContext {
  lookups: EvmLookups;
  call: { target: string };
}

/** A summary shortens what the details give whole. */
type Length = "short" | "whole";

const MAX_ITEMS = { short: 3, whole: 12 };
const MAX_CHARACTERS = { short: 80, whole: 300 };

/** A decoded value as a person would read it. */
export async function valueWords(
  context: ValueContext,
  parameter: AbiParameter,
  value: unknown,
  rule: ArgumentRule = {},
  length: Length = "short",
): Promise<string> {
  if (Array.isArray(value)) return listWords(context, parameter, value, rule, length);
  const text = parameter.type === "address" ? String(value).toLowerCase() : String(value);
  if (rule.values && Object.hasOwn(rule.values, text)) return rule.values[text] ?? text;
  if (typeof value === "bigint" || typeof value === "number") return numberWords(context, BigInt(value), rule.unit);

  if (parameter.type === "string") return `"${oneLine(text.slice(0, 2000), MAX_CHARACTERS[length])}"`;
  if (parameter.type === "address") {
    const name = await context.lookups.name(text);
    return length === "short" ? name : name === shortHex(text) ? text : `${name} (${text})`;
  }
  if (parameter.type === "bool") return text;
  if (text === zeroHash && (rule.unit === "role" || /role/i.test(parameter.name ?? ""))) return "DEFAULT_ADMIN_ROLE";
  const named = parameter.type === "bytes32" ? context.lookups.roles.get(text) : undefined;
  if (named) return named;
  if (text.length > zeroHash.length) return `${text.slice(0, 10)}… (${plural((text.length - 2) / 2, "byte")})`;
  return length === "short" ? shortHex(text) : text;
}

async function listWords(
  context: ValueContext,
  parameter: AbiParameter,
  values: unknown[],
  rule: ArgumentRule,
  length: Length,
): Promise<string> {
  const element = elementOf(parameter);
  if (!element) {
    const fields = componentsOf(parameter).map(
      async (field, index) =>
        `${parameterName(field, index)}: ${await valueWords(context, field, values[index], {}, length)}`,
    );
    return `{${(await Promise.all(fields)).join(", ")}}`;
  }
  const shown = values.slice(0, MAX_ITEMS[length]);
  const items = await Promise.all(shown.map((each) => valueWords(context, element, each, rule, length)));
  if (values.length > shown.length) items.push(`and ${values.length - shown.length} more`);
  return `[${items.join(", ")}]`;
}

/** The token in whose base units a number with this unit is counted. */
export async function tokenOfUnit(
  { lookups, call }: ValueContext,
  unit: string | undefined,
): Promise<Pick<Token, "symbol" | "decimals"> | undefined> {
  if (unit === "votes") return lookups.dao?.votingToken;
  const address = unit === "token" ? call.target : unit;
  if (unit === "eth" || address === zeroAddress) return lookups.token(COIN);
  const token = address?.startsWith("0x") ? await lookups.token(address) : undefined;
  return token?.kind === "nft" ? undefined : token;
}

async function numberWords(context: ValueContext, value: bigint, given: string | undefined): Promise<string> {
  const unit = given === "clock" ? context.lookups.dao?.clock : given;
  const token = await tokenOfUnit(context, unit);
  if (token) return amountArgument(value, token);
  const digits = formatUnits(value, 0);
  const small = value >= 0n && value <= Number.MAX_SAFE_INTEGER;
  switch (unit) {
    case "seconds":
      return small ? formatDuration(Number(value), 4) : `${digits} seconds`;
    case "blocks":
      return `${digits} ${value === 1n ? "block" : "blocks"}`;
    case "date":
      return formatDateTime(Number(value));
    case "percent":
      return `${digits}%`;
    case "bps":
      return `${formatUnits(value, 2, 2)}%`;
    case "id":
      return String(value);
    default:
      // No count is this large, so it is a hash or an id.
      return value >= 2n ** 200n ? `0x${value.toString(16)}` : digits;
  }
}
