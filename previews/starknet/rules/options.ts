// Calls that list options on Carmine's AMM.

import { decodeShortString, toHex } from "../../../chain/starknet/felt.ts";
import { plural, shortHex } from "../../../governance/format.ts";
import { tokenAt } from "../../effects/money.ts";
import { unreadableToken } from "../../effects/tokens.ts";
import { argumentLines } from "../arguments.ts";
import type { CallContext } from "../call-context.ts";
import { date, fixed, fixedOf, listOf } from "../quantities.ts";
import {
  address,
  anything,
  type Description,
  flag,
  list,
  member,
  named,
  number,
  type Reader,
  type Rule,
  rule,
} from "./rule.ts";

/** More series than this are counted in the summary, and listed in the details. */
const MAX_SERIES_IN_SUMMARY = 3;

interface Option {
  name: bigint;
  maturity: bigint;
  strike: bigint;
  type: bigint;
  volatility: bigint;
  pool?: string;
  base?: string;
  quote?: string;
}

export const quote = named(/quote/, address);
export const base = named(/base/, address);
const fixedPoint: Reader<bigint> = ({ value }) => fixedOf(value);

/** The tokens may be missing: Konoha's first struct had a flag in their place. */
const option: Reader<Option> = (field) => {
  const name = member(field, "name_long", number);
  const maturity = member(field, "maturity", number);
  const strike = member(field, "strike_price", fixedPoint);
  const type = member(field, "option_type", number);
  const volatility = member(field, "initial_volatility", fixedPoint);
  if (name === undefined || maturity === undefined || type === undefined) return undefined;
  if (strike === undefined || volatility === undefined) return undefined;
  const [pool, base, quote] = ["lptoken", "base_token", "quote_token"].map((token) =>
    member(field, `${token}_address`, address),
  );
  return { name, maturity, strike, type, volatility, pool, base, quote };
};

export function optionKind(type: bigint): string {
  return type === 0n ? "call" : type === 1n ? "put" : `type ${type}`;
}

export async function pairName(context: CallContext, base: string, quote: string): Promise<string> {
  const tokens = await Promise.all([tokenAt(context, base), tokenAt(context, quote)]);
  return tokens
    .map(({ address, symbol }) => (symbol === unreadableToken(address).symbol ? shortHex(address) : symbol))
    .join("/");
}

const nameOf = ({ name }: Option): string => `"${decodeShortString(name) ?? toHex(name)}"`;
/** A price has no lone digit after the point: 0.40. */
const price = (strike: bigint): string => fixed(strike).replace(/\.\d$/, "$&0");

async function addOptions(context: CallContext, amm: string, options: Option[]): Promise<Description> {
  const described = await Promise.all(
    options.map(async (option) => {
      const { base, quote } = option;
      const what = `${base && quote ? await pairName(context, base, quote) : nameOf(option)} ${optionKind(option.type)}`;
      return { option, what, terms: `expires ${date(option.maturity)}, volatility ${fixed(option.volatility)}%` };
    }),
  );

  // Options that differ only in strike are told together.
  const series = new Map<string, { what: string; terms: string; strikes: string[] }>();
  for (const { option, what, terms } of described) {
    const entry = series.get(what + terms) ?? { what, terms, strikes: [] };
    entry.strikes.push(price(option.strike));
    series.set(what + terms, entry);
  }
  const told = [...series.values()].slice(0, MAX_SERIES_IN_SUMMARY);
  const untold = options.length - told.reduce((count, { strikes }) => count + strikes.length, 0);
  const phrases = told.map(({ what, terms, strikes }) => `${what}, strike ${listOf(strikes, 6)}, ${terms}`);
  if (untold > 0) phrases.push(`and ${untold} more`);

  const ammField = { name: "AMM", value: { kind: "address", value: BigInt(amm) } } as const;
  return {
    summary: `Add ${plural(options.length, "option")}${phrases.length > 0 ? `: ${phrases.join("; ")}` : ""}`,
    details: [
      ...(await argumentLines([ammField], context.lookups)),
      ...described.map(({ option, what, terms }) => {
        const pool = option.pool ? `, pool ${shortHex(option.pool)}` : "";
        return `${nameOf(option)}: ${what}, strike ${price(option.strike)}, ${terms}${pool}`;
      }),
    ],
  };
}

export const optionRules: Rule[] = [
  rule(["add_options", "create_new_options"], [address, list(option)], (context, amm, options) =>
    addOptions(context, amm, options),
  ),
  rule(
    "add_option_both_sides",
    [number, fixedPoint, quote, base, number, address, address, address, fixedPoint],
    async (context, maturity, strike, quote, base, type, _pool, _long, _short, volatility) => {
      const option = { name: 0n, maturity, strike, type, volatility, base, quote };
      return (await addOptions(context, context.contract, [option])).summary;
    },
  ),
  rule("set_trading_halt", [anything], (context, field) => {
    const halted = flag(field) ?? (number(field) === undefined ? undefined : number(field) !== 0n);
    return halted === undefined ? undefined : `${halted ? "Halt" : "Resume"} trading on ${context.contractName}`;
  }),
];
