import { encodeArguments, fromJsonText, isObject } from "../../chain/starknet/abi/encode.ts";
import {
  type CairoType,
  CodecError,
  type Json,
  MAX_DEPTH,
  type Member,
  optionContent,
} from "../../chain/starknet/abi/types.ts";
import { selectorOf } from "../../chain/starknet/felt.ts";
import type { StarknetChain } from "../../chain/starknet/types.ts";
import { InputError, type Token } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { readAddress as readTypedAddress } from "../../governance/typed/address.ts";
import { parseAmount } from "../../governance/typed/amount.ts";
import { bareValue } from "../../governance/typed/text.ts";
import { meaningOf } from "../effects/argument-names.ts";
import { unreadableToken } from "../effects/tokens.ts";
import type { Lookups } from "./lookups.ts";
import { FIXED_ONE, isFixedType } from "./quantities.ts";

const SECONDS: [RegExp, bigint][] = [
  [/^(s|secs?|seconds?)$/, 1n],
  [/^(m|mins?|minutes?)$/, 60n],
  [/^(h|hours?)$/, 3600n],
  [/^(d|days?)$/, 86_400n],
  [/^(w|weeks?)$/, 604_800n],
];
const DECIMAL = /^(\d{1,3}(?:,\d{3})+|\d+)(?:\.(\d+))?$/;

interface Typing {
  chain: StarknetChain;
  lookups: Lookups;
  /** The token that amounts are in where no argument names one. */
  unit?: Token;
}

/**
 * Calldata from what a person typed. A bare number is passed as it is; units, names and dates are turned into
 * numbers here, and the codec checks the rest. Throws `InputError`.
 */
export async function encodeTyped(typing: Typing, inputs: Member[], args: Record<string, string>): Promise<bigint[]> {
  try {
    return encodeArguments(inputs, await readMembers(typing, inputs, gathered(inputs, args), 0));
  } catch (error) {
    if (error instanceof CodecError) throw new InputError(`Wrong arguments: ${oneLine(error.message, 400)}.`);
    throw error;
  }
}

/** The names that a person gives. A lone struct, such as a `config`, is given member by member. */
export function typedNames(inputs: Member[]): string[] {
  return (loneStruct(inputs)?.members ?? inputs).map(({ name }) => name);
}

function loneStruct([first, ...others]: Member[]): { name: string; members: Member[] } | undefined {
  if (first?.type.kind !== "struct" || others.length > 0 || isFixedType(first.type.name)) return undefined;
  return { name: first.name, members: first.type.members };
}

function gathered(inputs: Member[], args: Record<string, string>): Record<string, Json> {
  const struct = loneStruct(inputs);
  const whole = struct && Object.hasOwn(args, struct.name) && !struct.members.some(({ name }) => name === struct.name);
  return struct && !whole ? Object.fromEntries([[struct.name, args]]) : args;
}

async function readMembers(
  typing: Typing,
  members: Member[],
  given: Record<string, Json>,
  depth: number,
): Promise<Record<string, Json>> {
  const tokens = members.filter(({ name, type }) => type.kind === "address" && meaningOf(name) === "token");
  const tokenText = tokens[0] && Object.hasOwn(given, tokens[0].name) ? given[tokens[0].name] : undefined;
  // No amount can be read without its token, and the codec names what is missing.
  if (tokens[0] && tokenText === undefined) return given;
  // Where several tokens are named, the first is the one that moves (a pool's deposit, then its pair).
  const address = typeof tokenText === "string" ? await readAddress(typing, bareValue(tokenText)) : undefined;
  const token = address && typing.chain.parseAddress(address) ? await typing.lookups.token(address) : undefined;
  const inner = tokens.length > 0 ? { ...typing, unit: token } : typing;
  const entries = Object.entries(given).map(async ([name, input]): Promise<[string, Json]> => {
    const type = members.find((member) => member.name === name)?.type;
    return [name, type ? await read(inner, name, type, input, depth + 1) : input];
  });
  return Object.fromEntries(await Promise.all(entries));
}

async function read(typing: Typing, name: string, type: CairoType, input: Json, depth: number): Promise<Json> {
  if (depth > MAX_DEPTH || type.kind === "text") return input;
  const text = typeof input === "string" || typeof input === "number" ? String(input).trim() : undefined;
  const content = optionContent(type);
  if (content)
    return input === null || /^(none|null)$/i.test(text ?? "") ? null : read(typing, name, content, input, depth);

  const parts = fromJsonText(input);
  if (type.kind === "list" && Array.isArray(parts)) {
    return Promise.all(parts.map((part) => read(typing, name, type.element, part, depth + 1)));
  }
  if (type.kind === "struct" && isObject(parts)) return readMembers(typing, type.members, parts, depth);
  if (text === undefined) return input;
  if (type.kind === "struct" && isFixedType(type.name)) return readFixed(text) ?? input;
  if (typeof input === "number") return input;
  if (type.kind === "address") return readAddress(typing, bareValue(text));
  if (type.kind === "felt" && /^[A-Za-z_]\w*$/.test(text)) {
    if (meaningOf(name) === "selector") return selectorOf(text);
    if (meaningOf(name) === "role") return text === "DEFAULT_ADMIN_ROLE" ? "0" : selectorOf(text);
  }
  if (type.kind === "felt" && /^(target|to)$/.test(name)) return readAddress(typing, bareValue(text));
  const isQuantity = type.kind === "integer" || (type.kind === "felt" && meaningOf(name) !== "text");
  if (!isQuantity) return input;
  return (await readQuantity(typing, name, text))?.toString() ?? (/^\W*-?\d/.test(text) ? bareValue(text) : input);
}

/** Text that is no address comes back as it is, for the codec to refuse. */
async function readAddress({ chain, lookups }: Typing, text: string): Promise<string> {
  const known = chain.parseAddress(text) === undefined ? lookups.labelled(text) : undefined;
  if (known) return known;
  const [token, ...others] = /^0x/i.test(text) ? [] : await tokensCalled(lookups, text);
  if (token && others.length > 0) {
    const addresses = [token, ...others].map(({ address }) => address).join(" or ");
    throw new InputError(`More than one token is called ${token.symbol}. Give its address: ${addresses}.`);
  }
  return token?.address ?? (await readTypedAddress(chain, text)) ?? text;
}

async function tokensCalled(lookups: Lookups, symbol: string): Promise<Token[]> {
  return (await lookups.trustedTokens()).filter((token) => token.symbol.toLowerCase() === symbol.toLowerCase());
}

/** "5 days", "15%", "2025-06-30" or "12,500 USDC" as the number that the contract takes. */
async function readQuantity(typing: Typing, name: string, text: string): Promise<bigint | undefined> {
  if (/^\d{4}-\d\d-\d\d/.test(text)) return readDate(name, bareValue(text));
  if (/^\d+ ?%$/.test(bareValue(text)) && /^(quorum|conversion_rate)$|percent/.test(name))
    return BigInt(text.replace(/\D/g, ""));
  const isAmount = meaningOf(name) === "amount" || /quorum|threshold/.test(name);
  // A signed integer is not money. The codec refuses it where the type has no sign.
  if (/^-\d+$/.test(text)) return undefined;
  return isAmount ? readAmount(typing, name, text) : readDuration(bareValue(text));
}

function readDate(name: string, text: string): bigint {
  const [, day, time = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?))?(?:Z| ?UTC)?$/.exec(text) ?? [];
  const moment = new Date(`${day}T${time}Z`);
  // JavaScript rolls 30 February over into March.
  if (Number.isNaN(moment.getTime()) || moment.toISOString().slice(0, 10) !== day) {
    throw new InputError(`${name} must be a date in UTC, such as 2030-06-30 or 2030-06-30T12:00.`);
  }
  return BigInt(moment.getTime() / 1000);
}

function readDuration(text: string): bigint | undefined {
  if (text.length > 60 || !/^(\d+ ?[a-z]+ ?)+$/.test(text) || text.startsWith("0x")) return undefined;
  let total = 0n;
  for (const [, count = "", unit = ""] of text.matchAll(/(\d+) ?([a-z]+)/g)) {
    const seconds = SECONDS.find(([pattern]) => pattern.test(unit))?.[1];
    if (seconds === undefined) return undefined;
    total += BigInt(count) * seconds;
  }
  return total;
}

/** A quorum may be a percentage, so a small bare number is asked about only where the name says that it is money. */
function readAmount({ unit }: Typing, name: string, text: string): bigint {
  const token = unit && unit.symbol !== unreadableToken(unit.address).symbol ? unit : undefined;
  const bareInteger = meaningOf(name) === "amount" ? "base units, unless dust" : "base units";
  return parseAmount(text, { name, token, bareInteger });
}

function readFixed(text: string): Json | undefined {
  const [, whole, fraction = ""] = DECIMAL.exec(text.replace(/^-|%$/g, "")) ?? [];
  if (whole === undefined) return undefined;
  const mag = (BigInt(whole.replaceAll(",", "") + fraction) * FIXED_ONE) / 10n ** BigInt(fraction.length);
  return { mag: mag.toString(), sign: text.startsWith("-") };
}
