import {
  type AbiEvent,
  type AbiParameter,
  type Hex,
  keccak256,
  stringToHex,
  toEventSelector,
  toEventSignature,
} from "viem";
import { createEventMatcher } from "../event-filter.ts";
import type { ChainEvent } from "../types.ts";
import { type CompiledWatch, WatchError, type WatchSpec } from "../watch.ts";
import {
  decodeValues,
  encodeValues,
  itemsOf,
  MAX_DECODED_BYTES,
  parameterName,
  parseSignature,
  valueText,
} from "./abi.ts";
import { parseAddress } from "./address.ts";
import { parseValue, ValueError } from "./typed-value.ts";

const EXAMPLE = '"Transfer(address indexed from, address indexed to, uint256 value)"';
const MAX_INDEXED = 3;

/**
 * Turns a watch into event filters and a matcher. `spec.event` is a signature with `indexed` marks, or a name in `abi`:
 * the parsed JSON of the contract's ABI or build artifact. Throws `WatchError`.
 */
export function compileEvmWatch(spec: WatchSpec, abi?: unknown): CompiledWatch {
  const address = parseAddress(spec.address);
  if (!address) throw new WatchError("The contract must be an address: 0x and 40 hex digits.");
  const event = findEvent(spec.event, itemsOf("event", abi) ?? []);
  const fields = event.inputs.map((input, index) => ({ ...input, name: parameterName(input, index) }));
  const indexed = fields.filter((field) => field.indexed);
  const inData = fields.filter((field) => !field.indexed);
  if (indexed.length > MAX_INDEXED) throw new WatchError(`An event has at most ${MAX_INDEXED} indexed fields.`);

  const where = new Map(Object.entries(spec.where));
  for (const name of where.keys()) {
    if (indexed.some((field) => field.name === name)) continue;
    const fault = fields.some((field) => field.name === name) ? `${name} is not indexed` : `There is no field ${name}`;
    const names = indexed.map((field) => field.name).join(", ");
    throw new WatchError(`${fault}. ${event.name} ${names ? `can be filtered by: ${names}` : "has no indexed field"}.`);
  }
  const topics = indexed.map((field) => [...new Set(where.get(field.name)?.map((text) => topicOf(field, text)))]);
  const filter = { address, keys: [[toEventSelector(event)], ...topics] };
  const matches = createEventMatcher([filter]);

  function match(log: ChainEvent): { name: string; value: string }[] | undefined {
    if (!matches(log)) return undefined;
    const hex = (log.data[0] ?? "0x") as Hex;
    const bytes = hex.length / 2 - 1;
    const data = decodeValues(inData, hex);
    if ((bytes <= MAX_DECODED_BYTES && data?.extra !== 0) || log.keys.length !== indexed.length + 1) {
      throw new Error(`A ${event.name} event does not fit its signature: check which fields are marked indexed`);
    }
    return fields.map((field) => ({
      name: field.name,
      value: field.indexed
        ? topicText(field, log.keys[indexed.indexOf(field) + 1] as Hex)
        : data
          ? valueText(field, data.values[inData.indexOf(field)])
          : `not decoded: the event has ${bytes} bytes of data, starting ${hex.slice(0, 66)}`,
    }));
  }

  return { event: event.name, fields: fields.map((field) => field.name), filters: [filter], match };
}

function findEvent(text: string, known: AbiEvent[]): AbiEvent {
  if (text.includes("(")) {
    const given = parseSignature("event", text);
    if (!given) throw new WatchError(`That is not an event's signature. One looks like ${EXAMPLE}.`);
    // A bare signature picks among the ABI's overloads, which know their names and what is indexed.
    if (given.inputs.some((input) => input.name || input.indexed)) return given;
    const found = known.find((event) => toEventSignature(event) === toEventSignature(given));
    if (found || given.inputs.length === 0) return found ?? given;
    // Taken as it is, it would fit no log that has an indexed field, and the watch would stay silent.
    throw new WatchError(`Name its fields and mark the indexed ones, as in ${EXAMPLE}.`);
  }
  const [event, ...overloads] = known.filter((each) => each.name === text.trim() && !each.anonymous);
  if (event && overloads.length === 0) return event;
  if (event) throw new WatchError(`Give one of: ${[event, ...overloads].map(toEventSignature).join(", ")}.`);
  if (known.length === 0) throw new WatchError(`No ABI is known for it, so give the event's signature, as ${EXAMPLE}.`);
  throw new WatchError(`There is no such event. It has: ${[...new Set(known.map(({ name }) => name))].join(", ")}.`);
}

/** Whether a log holds only the hash of this field when it is indexed: a string, bytes, an array or a tuple. */
function isHashed({ type }: AbiParameter): boolean {
  return /^(string|bytes|tuple)$|\]$/.test(type);
}

function topicOf(field: AbiParameter, text: string): Hex {
  try {
    if (field.type === "string") return keccak256(stringToHex(text));
    if (field.type === "bytes") return keccak256(parseValue(field, text) as Hex);
    const type = isHashed(field) ? { type: "bytes32" } : field;
    return encodeValues([type], [parseValue(type, text)]);
  } catch (error) {
    throw error instanceof ValueError ? new WatchError(`${field.name} ${error.message}.`) : error;
  }
}

function topicText(field: AbiParameter, topic: Hex): string {
  if (isHashed(field)) return topic;
  const decoded = decodeValues([field], topic);
  if (!decoded) throw new Error(`The field ${field.name} of an event is not a ${field.type}`);
  return valueText(field, decoded.values[0]);
}
