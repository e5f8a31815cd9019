import { z } from "zod";
import { selectorOf } from "../felt.ts";
import type { ContractClass } from "../types.ts";
import { resolveType } from "./type-names.ts";
import { type Abi, type AbiEvent, type AbiFunction, type CompoundType, isUnit, type Member } from "./types.ts";

const IDENTIFIER = /^[A-Za-z_]\w{0,99}$/;
/** Components nest two or three deep. The limits stop an ABI whose events contain each other. */
const MAX_EVENT_DEPTH = 8;
const MAX_EVENT_STEPS = 5000;

const memberSchema = z.object({ name: z.string(), type: z.string(), kind: z.string().optional() });
const memberList = z.array(memberSchema).optional();
const entrySchema = z.object({
  type: z.string(),
  name: z.string(),
  kind: z.string().optional(),
  items: z.array(z.unknown()).optional(),
  inputs: memberList,
  members: memberList,
  variants: memberList,
  keys: memberList,
  data: memberList,
});

type Entry = z.infer<typeof entrySchema>;
type RawMember = z.infer<typeof memberSchema>;
type Declared = Map<string, CompoundType>;

const parsed = new WeakMap<ContractClass, Abi>();

/** A class's ABI, parsed once for as long as the chain keeps the class. */
export function abiOf(contractClass: ContractClass): Abi {
  const abi = parsed.get(contractClass) ?? parseAbi(contractClass.abi);
  parsed.set(contractClass, abi);
  return abi;
}

/** Reads a Cairo 1 or Cairo 0 ABI. Whoever declares a class writes its ABI freely, so a bad entry is left out. */
export function parseAbi(abi: unknown[]): Abi {
  const entries = validEntries(abi).flatMap((entry) =>
    entry.type === "interface" ? validEntries(entry.items ?? []) : [entry],
  );
  const declared = declareTypes(entries);
  const functions = new Map<string, AbiFunction>();
  for (const { type, name, inputs } of entries) {
    if (type !== "function" || !inputs || !IDENTIFIER.test(name)) continue;
    functions.set(selectorOf(name), { name, inputs: membersOf(inputs, declared) });
  }
  const events = entries.filter((entry) => entry.type === "event");
  return { functions, events: [...plainEvents(events, declared), ...nestedEvents(events, declared)] };
}

function validEntries(list: unknown[]): Entry[] {
  return list.flatMap((item) => entrySchema.safeParse(item).data ?? []);
}

/**
 * Builds the ABI's structs and enums. Every name exists before any member is resolved, so order and cycles do not
 * matter.
 */
function declareTypes(entries: Entry[]): Declared {
  const declared: Declared = new Map();
  const pending: [CompoundType, RawMember[]][] = [];
  for (const { type: kind, name, members, variants } of entries) {
    const raw = kind === "struct" ? members : variants;
    if ((kind !== "struct" && kind !== "enum") || !raw) continue;
    const type: CompoundType = { kind, name, members: [] };
    declared.set(name, type);
    pending.push([type, raw]);
  }
  for (const [type, raw] of pending) type.members = membersOf(raw, declared);
  return declared;
}

/**
 * Drops the `x_len` arguments of a Cairo 0 function. Cairo 0 passes an array as two arguments, `x_len` and `x`;
 * together they are laid out as a Cairo 1 array.
 */
function withoutLengths(raw: RawMember[]): RawMember[] {
  return raw.filter(({ name, type }, index) => {
    const next = raw[index + 1];
    return !(type === "felt" && next?.type.endsWith("*") && /_(len|size)$/.test(name));
  });
}

function membersOf(raw: RawMember[], declared: Declared): Member[] {
  const taken = new Set<string>();
  return withoutLengths(raw).map((member, index) => {
    // A repeated name would hide one argument behind another.
    let name = IDENTIFIER.test(member.name) && !taken.has(member.name) ? member.name : `arg${index + 1}`;
    while (taken.has(name)) name += "_";
    taken.add(name);
    return { name, type: resolveType(member.type, declared) };
  });
}

function fieldsOf(raw: RawMember[], declared: Declared): AbiEvent["fields"] {
  const kept = withoutLengths(raw);
  return membersOf(kept, declared).map((member, index) => ({ ...member, key: kept[index]?.kind === "key" }));
}

/** The events of Cairo 0 and of the first Cairo 1 releases, which are named by one key. */
function plainEvents(events: Entry[], declared: Declared): AbiEvent[] {
  return events
    .filter(({ kind, name }) => kind === undefined && IDENTIFIER.test(name))
    .map(({ name, keys = [], data, inputs }) => ({
      path: [name],
      selectors: [selectorOf(name)],
      fields: fieldsOf([...keys.map((key) => ({ ...key, kind: "key" })), ...(data ?? inputs ?? [])], declared),
    }));
}

/** Walks down from the contract's own event enum. Each variant adds its name as a key, unless it is flat. */
function nestedEvents(events: Entry[], declared: Declared): AbiEvent[] {
  const byName = new Map(events.map((event) => [event.name, event]));
  const contained = new Set(events.flatMap((event) => event.variants ?? []).map((variant) => variant.type));
  const found: AbiEvent[] = [];
  const structFields = new Map<Entry, AbiEvent["fields"]>();
  let steps = 0;

  function walk(variants: RawMember[], outerPath: string[], outerSelectors: string[]): void {
    if (outerPath.length >= MAX_EVENT_DEPTH) return;
    for (const variant of variants) {
      if (++steps > MAX_EVENT_STEPS) return;
      if (!IDENTIFIER.test(variant.name)) continue;
      const path = [...outerPath, variant.name];
      const selectors = variant.kind === "flat" ? outerSelectors : [...outerSelectors, selectorOf(variant.name)];
      const inner = variant.kind === "key" || variant.kind === "data" ? undefined : byName.get(variant.type);
      if (inner?.variants) walk(inner.variants, path, selectors);
      else if (inner) {
        const fields = structFields.get(inner) ?? fieldsOf(inner.members ?? [], declared);
        structFields.set(inner, fields);
        found.push({ path, selectors, fields });
      } else {
        const fields = fieldsOf([{ ...variant, name: "value" }], declared).filter(({ type }) => !isUnit(type));
        found.push({ path, selectors, fields });
      }
    }
  }

  for (const { name, variants } of events) if (variants && !contained.has(name)) walk(variants, [], []);
  return found;
}
