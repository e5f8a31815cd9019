import type { Field } from "../../../chain/starknet/abi/types.ts";
import { toHex } from "../../../chain/starknet/felt.ts";
import { plural } from "../../../governance/format.ts";
import { duration } from "../quantities.ts";
import type { Scene } from "../scene.ts";
import type { StarknetCall } from "../types.ts";
import { address, anything, list, named, number, type Reader, type Rule, rule, type Wording } from "./rule.ts";

const CALLS_IN_SUMMARY = 2;

/** Arguments, or the members of a struct, that are exactly a target, a selector and calldata. */
function asCall([to, selector, calldata, ...rest]: Field[]): StarknetCall | undefined {
  if (!to || !selector || !calldata || rest.length > 0) return undefined;
  const [target, id, felts] = [address(to), named(/selector|entry_?point/, number)(selector), list(number)(calldata)];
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

/** One call, or a list of nothing but calls. */
const calls: Reader<StarknetCall[]> = (field) => {
  const one: Reader<StarknetCall> = ({ value }) => (value.kind === "struct" ? asCall(value.fields) : undefined);
  const call = one(field);
  return call ? [call] : list(one)(field);
};

/** `lead` is given the number of calls in words. */
export async function batch(scene: Scene, inner: StarknetCall[], lead: (count: string) => string): Promise<string> {
  const told = (await scene.nested(inner)).slice(0, CALLS_IN_SUMMARY).map(({ summary }) => summary);
  if (told.length > 0 && inner.length > told.length) told.push(`and ${inner.length - told.length} more`);
  return lead(plural(inner.length, "call")) + (told.length > 0 ? `: ${told.join("; ")}` : "");
}

async function make(scene: Scene, inner: StarknetCall[]): Promise<Wording> {
  return { summary: await batch(scene, inner, (count) => `Have ${scene.contractName} make ${count}`), details: [] };
}

export const batchRules: Rule[] = [
  rule(["relay", "__execute__", "execute", "multicall"], [calls], make),
  rule(["execute", "execute_batch"], [calls, anything, anything], async (scene, inner) => {
    return (await make(scene, inner)).summary;
  }),
  rule(["schedule", "schedule_batch"], [calls, anything, anything, number], (scene, inner, _after, _salt, delay) =>
    batch(scene, inner, (count) => `Schedule ${count} on ${scene.contractName}, to wait ${duration(delay)}`),
  ),
];
