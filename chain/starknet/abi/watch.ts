import { ContractError } from "../../errors.ts";
import type { ChainEvent, EventFilter } from "../../types.ts";
import { type CompiledWatch, WatchError, type WatchSpec } from "../../watch.ts";
import { toHex } from "../felt.ts";
import type { StarknetChain } from "../types.ts";
import { codeAt } from "./code.ts";
import { createFeltReader, decodeEvent, MAX_DECODED_FELTS, toJson } from "./decode.ts";
import { encodeValue } from "./encode.ts";
import { type AbiEvent, type CairoType, CodecError, MAX_DEPTH, optionContent, type Value } from "./types.ts";

/** Pathfinder's limit. A source that compares fewer keys cuts the filter further. */
const MAX_KEY_POSITIONS = 16;
const MAX_VALUES = 100;

interface StarknetWatchSpec extends WatchSpec {
  /** The contract whose ABI describes the event, when `address` has none of its own yet. */
  abiOf?: string;
}

/** One way the event is emitted, with the serialised values that each filtered key may have. */
interface EventVariant {
  event: AbiEvent;
  wanted: Map<string, bigint[][]>;
}

/**
 * Turns a watch into event filters and a matcher. Throws `WatchError` at a spec that cannot be met, and `NodeError`
 * when the ABI cannot be fetched.
 */
export async function compileStarknetWatch(chain: StarknetChain, spec: StarknetWatchSpec): Promise<CompiledWatch> {
  const address = addressOf(chain, spec.address);
  const events = eventsNamed(spec.event, await eventsOf(chain, addressOf(chain, spec.abiOf ?? spec.address)));
  const [first] = events;
  const targets = await Promise.all(
    events.map(async (event) => ({ event, wanted: await wantedKeys(chain, event, spec.where) })),
  );

  return {
    event: plainName(first),
    fields: first.fields.map(({ name }) => name),
    filters: targets.map((target): EventFilter => ({ address, keys: keyPrefix(target) })),
    match(emitted: ChainEvent) {
      if (emitted.address !== address) return undefined;
      const keys = emitted.keys.map(BigInt);
      const target = targets.find((candidate) => keysMatch(candidate, keys));
      if (!target) return undefined;
      if (emitted.data.length > MAX_DECODED_FELTS) {
        const value = `not decoded: the event has ${emitted.data.length} felts of data, starting ${emitted.data[0]}`;
        return target.event.fields.map(({ name }) => ({ name, value }));
      }
      const fields = decodeEvent(target.event, keys, emitted.data.map(BigInt));
      return fields.map(({ name, value }) => ({ name, value: asText(value) }));
    },
  };
}

function addressOf(chain: StarknetChain, text: string): string {
  const address = chain.parseAddress(text);
  if (!address) throw new WatchError(`"${text.slice(0, 80)}" is not a Starknet address.`);
  return address;
}

async function eventsOf(chain: StarknetChain, address: string): Promise<AbiEvent[]> {
  try {
    const { own, implementation } = await codeAt(chain, address, "latest");
    return [...(implementation?.abi.events ?? []), ...own.abi.events];
  } catch (error) {
    if (error instanceof ContractError) throw new WatchError(`There is no contract at ${address}.`);
    throw error;
  }
}

const plainName = (event: AbiEvent): string => event.path.at(-1) ?? "";
const layoutOf = (event: AbiEvent): string => event.fields.map(({ name, key }) => `${name}:${key}`).join();

/**
 * Every event that a name, or the end of a path such as `ProposalsEvent::Proposed`, can mean. A contract may declare
 * one event under several paths and emit only one of them, so all are watched if their fields agree.
 */
function eventsNamed(name: string, all: AbiEvent[]): [AbiEvent, ...AbiEvent[]] {
  const wanted = `::${name.trim().replaceAll(".", "::")}`;
  const pathOf = (event: AbiEvent): string => `::${event.path.join("::")}`;
  const exact = all.filter((event) => pathOf(event).endsWith(wanted));
  const named = exact.length > 0 ? exact : all.filter((e) => pathOf(e).toLowerCase().endsWith(wanted.toLowerCase()));
  const [first, ...others] = named;
  if (!first) {
    throw new WatchError(
      `The contract has no event "${name.slice(0, 80)}". Its events: ${listed(all.map(plainName))}.`,
    );
  }
  if (others.every((event) => layoutOf(event) === layoutOf(first))) return [first, ...others];
  const whole = named.find((event) => pathOf(event) === wanted);
  if (whole) return [whole];
  const paths = named.map((event) => event.path.join("::"));
  throw new WatchError(`Several events are called ${plainName(first)}. Name one of: ${listed(paths)}.`);
}

function listed(names: string[]): string {
  const unique = [...new Set(names)];
  return (unique.length > 40 ? [...unique.slice(0, 40), "…"] : unique).join(", ") || "none";
}

async function wantedKeys(
  chain: StarknetChain,
  event: AbiEvent,
  where: WatchSpec["where"],
): Promise<EventVariant["wanted"]> {
  const keys = event.fields.filter(({ key }) => key);
  const wanted: EventVariant["wanted"] = new Map();
  for (const [name, values] of Object.entries(where)) {
    const field = keys.find((key) => key.name === name);
    if (!field) {
      const problem = event.fields.some((other) => other.name === name) ? "is not a key" : "is not a field";
      const choices = keys.length > 0 ? `Its keys: ${listed(keys.map((key) => key.name))}` : "It has no keys";
      throw new WatchError(`"${name.slice(0, 80)}" ${problem} of ${plainName(event)}. ${choices}.`);
    }
    if (values.length === 0 || values.length > MAX_VALUES) {
      throw new WatchError(`Give ${name} between 1 and ${MAX_VALUES} values.`);
    }
    wanted.set(name, await Promise.all(values.map((value) => serialise(chain, field.type, value, name))));
  }
  return wanted;
}

async function serialise(chain: StarknetChain, type: CairoType, text: string, name: string): Promise<bigint[]> {
  let input: string | null = optionContent(type) && /^none$/i.test(text) ? null : text;
  if (type.kind === "address") input = chain.parseAddress(text) ?? (await chain.resolveName(text)) ?? text;
  try {
    return encodeValue(type, input, name);
  } catch (error) {
    if (error instanceof CodecError) throw new WatchError(`The filter does not fit: ${error.message}.`);
    throw error;
  }
}

/**
 * The keys up to the first one whose position is not certain. A node compares each position on its own, so this can
 * let more through than was asked for (the low half of one u256 with the high half of another), but never less.
 */
function keyPrefix({ event, wanted }: EventVariant): string[][] {
  const positions = event.selectors.map((selector) => [selector]);
  for (const { name, type } of event.fields.filter(({ key }) => key)) {
    const values = wanted.get(name);
    const lengths = values?.map((felts) => felts.length) ?? [fixedSize(type, { steps: 1000 })];
    if (lengths.includes(Number.POSITIVE_INFINITY)) break;
    const shortest = Math.min(...lengths);
    for (let index = 0; index < Math.min(shortest, MAX_KEY_POSITIONS); index++) {
      positions.push([...new Set(values?.map((felts) => toHex(felts[index] ?? 0n)))]);
    }
    if (lengths.some((length) => length !== shortest)) break;
  }
  const prefix = positions.slice(0, MAX_KEY_POSITIONS);
  return prefix.slice(0, prefix.findLastIndex((values) => values.length > 0) + 1);
}

/** How many felts every value of a type takes; infinite if that varies or cannot be told. */
function fixedSize(type: CairoType, budget: { steps: number }, depth = 0): number {
  const varies = Number.POSITIVE_INFINITY;
  if (depth > MAX_DEPTH || --budget.steps < 0) return varies;
  const sizeOf = (part: CairoType): number => fixedSize(part, budget, depth + 1);
  const total = (parts: CairoType[]): number => parts.reduce((sum, part) => sum + sizeOf(part), 0);
  switch (type.kind) {
    case "text":
    case "unknown":
      return varies;
    case "bool":
      return 1;
    case "list":
      return type.length === undefined ? varies : type.length && type.length * sizeOf(type.element);
    case "tuple":
      return total(type.elements);
    case "struct":
      return total(type.members.map((member) => member.type));
    case "enum": {
      const [size = varies, ...others] = new Set(type.members.map((member) => sizeOf(member.type)));
      return others.length > 0 ? varies : 1 + size;
    }
    default:
      return type.wide ? 2 : 1;
  }
}

/** Reads the keys in order, so that each filtered one is compared where it really is. */
function keysMatch({ event, wanted }: EventVariant, keys: bigint[]): boolean {
  if (!event.selectors.every((selector, index) => keys[index] === BigInt(selector))) return false;
  const felts = keys.slice(event.selectors.length);
  const reader = createFeltReader(felts);
  let unchecked = wanted.size;
  for (const { name, type } of event.fields.filter(({ key }) => key)) {
    if (unchecked === 0) break;
    const start = reader.position();
    const values = wanted.get(name);
    if (values) {
      if (!values.some((value) => value.every((felt, index) => felts[start + index] === felt))) return false;
      unchecked--;
    }
    reader.read(type, name);
  }
  return true;
}

function asText(value: Value): string {
  const json = toJson(value);
  return typeof json === "string" ? json : JSON.stringify(json);
}
