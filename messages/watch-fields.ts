// Words the fields of a watched event. An amount is shown in whole tokens where it is certain which token it is in.

import type { Alert } from "../governance/alerts.ts";
import { formatAmount } from "../governance/format.ts";
import type { Chain } from "../governance/governor.ts";
import { oneLine } from "../governance/proposal-text.ts";
import { tokenAt } from "./lookups.ts";

type WatchAlert = Extract<Alert, { type: "watch" }>;

/** A token's standard events, with those of their fields that count the token itself. */
const OWN_AMOUNTS: [event: RegExp, field: RegExp][] = [
  [/^(Transfer|Approval)$/, /^_?(value|amount|wad|tokens|arg2)$/],
  [/^(Mint|Burn)(ed)?$/, /^_?(value|amount|wad)$/],
  // A vault's `assets` and `amount` are in another token.
  [/^(Deposit|Withdraw(al)?)$/, /^(wad|shares)$/],
  [/^DelegateVotesChanged$/, /^(previous|new)_?(votes|balance)$|^arg[12]$/i],
];
const NAMES_A_TOKEN = /^_?(token|asset|currency)(_?addr(ess)?)?$/i;
const IS_AMOUNT = /^_?(amount|value)$/i;
/** Approvals use the largest number that fits to mean no limit. */
const UNLIMITED = 2n ** 255n;

/** The event's fields as "name: value". Amounts stay in base units if the node is slow to name their token. */
export async function watchFields({ event, address, fields }: WatchAlert, chain: Chain | undefined): Promise<string[]> {
  const pairs = fields.map((field) => /^(.*?): (.*)$/s.exec(field)?.slice(1) ?? []);
  const [named, other] = pairs.filter(
    ([name = "", value = ""]) => NAMES_A_TOKEN.test(name) && /^0x[0-9a-f]+$/.test(value),
  );
  const amountName = named ? IS_AMOUNT : OWN_AMOUNTS.find(([pattern]) => pattern.test(event))?.[1];
  const isAmount = ([name = "", value = ""]: string[]): boolean =>
    amountName?.test(name) === true && /^\d+$/.test(value);
  const token = chain && !other && pairs.some(isAmount) ? await tokenAt(chain, named?.[1] ?? address) : undefined;
  if (!token) return fields;
  const unit = { ...token, symbol: oneLine(token.symbol, 16) };
  return pairs.map((pair, index) => {
    if (!isAmount(pair)) return fields[index] ?? "";
    const amount = BigInt(pair[1] ?? 0);
    const isUnlimited = event === "Approval" && amount >= UNLIMITED;
    return `${pair[0]}: ${isUnlimited ? `unlimited ${unit.symbol}` : formatAmount(amount, unit, unit.decimals)}`;
  });
}
