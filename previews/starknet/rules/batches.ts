// Calls that carry other calls.

import type { Field } from "../../../chain/starknet/abi/types.ts";
import { toHex } from "../../../chain/starknet/felt.ts";
import { envelopeSummary } from "../../effects/envelopes.ts";
import type { CallContext } from "../call-context.ts";
import { duration } from "../quantities.ts";
import type { StarknetCall } from "../types.ts";
import { address, anything, list, named, number, type Reader, type Rule, rule } from "./rule.ts";

const selectorIn = named(/selector|entry_?point/, number);

/** Arguments, or the members of a struct, that are exactly a target, a selector and calldata. */
function asCall([to, selector, calldata, ...rest]: Field[]): StarknetCall | undefined {
  if (!to || !selector || !calldata || rest.length > 0) return undefined;
  const [target, id, felts] = [address(to), selectorIn(selector), list(number)(calldata)];
  return target && id !== undefined && felts ? { target, selector: toHex(id), calldata: felts } : undefined;
}

/** Every call among these fields, however deep, in order. */
export function callsIn(fields: Field[]): StarknetCall[] {
  const call = asCall(fields);
  if (call) return [call];
  return fields.flatMap(({ name, value }) => {
    if (value.kind === "struct") return callsIn(value.fields);
    if (value.kind === "list") return value.items.flatMap((item) => callsIn([{ name, value: item }]));
    if (value.kind === "option" || value.kind === "variant") {
      return value.value ? callsIn([{ name, value: value.value }]) : [];
    }
    return [];
  });
}

/**
 * The names of the fields, however deep, that may hold a call which `callsIn` does not find: lists of felts, or else a
 * selector beside an address, since a call needs no arguments.
 */
export function unreadIn(fields: Field[]): string[] {
  if (asCall(fields)) return [];
  const names = fields.flatMap(({ name, value }): string[] => {
    if (value.kind === "struct") return unreadIn(value.fields);
    if (value.kind === "option" || value.kind === "variant")
      return value.value ? unreadIn([{ name, value: value.value }]) : [];
    if (value.kind !== "list") return [];
    if (value.items[0]?.kind === "felt") return /proof|signature/i.test(name) ? [] : [name];
    return value.items.flatMap((item) => unreadIn([{ name, value: item }]));
  });
  if (names.length > 0 || !fields.some((field) => address(field) && !selectorIn(field))) return [...new Set(names)];
  return fields.filter((field) => selectorIn(field)).map(({ name }) => name);
}

/** One call, or a list of nothing but calls. */
const calls: Reader<StarknetCall[]> = (field) => {
  const one: Reader<StarknetCall> = ({ value }) => (value.kind === "struct" ? asCall(value.fields) : undefined);
  const call = one(field);
  return call ? [call] : list(one)(field);
};

async function batch(context: CallContext, inner: StarknetCall[], delay?: bigint): Promise<string> {
  const how =
    delay === undefined
      ? { verb: "Run" as const }
      : { verb: "Schedule" as const, terms: `, to wait ${duration(delay)}` };
  return envelopeSummary({ ...how, through: context.contractName, count: inner.length }, await context.nested(inner));
}

export const batchRules: Rule[] = [
  rule(["relay", "__execute__", "execute", "multicall"], [calls], async (context, inner) => ({
    summary: await batch(context, inner),
    details: [],
  })),
  rule(["execute", "execute_batch"], [calls, anything, anything], (context, inner) => batch(context, inner)),
  rule(["schedule", "schedule_batch"], [calls, anything, anything, number], (context, inner, _after, _salt, delay) =>
    batch(context, inner, delay),
  ),
];
