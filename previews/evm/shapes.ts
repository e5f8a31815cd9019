// Finds calls in data that no known envelope explains, by their shape: a known selector and arguments that fit it.
// Where such a call runs, and whether it runs at all, is not known, so its carrier also gets a warning.

import { type AbiParameter, type Hex, keccak256, slice, stringToHex } from "viem";
import { componentsOf, decodeValues, elementOf, parameterName } from "../../chain/evm/abi.ts";
import type { Call, Values } from "./call.ts";
import { guessFunction } from "./functions.ts";
import { UNKNOWN_CONTRACT } from "./lookups.ts";

/** Fewer bytes than a selector cannot name a function. */
const SELECTOR_HEX_LENGTH = 10;
/** Compound's Timelock and its copies take a function's signature as text, and a call with no arguments has no bytes. */
const SIGNATURE = /^[A-Za-z_$][\w$]{0,99}\([\w,()[\]]{0,500}\)$/;

interface Carried {
  /** The names of the arguments that hold bytes. */
  names: string[];
  calls: Call[];
}

interface Payload {
  data: Hex;
  /** The only address beside it, which is probably its target. */
  target?: string;
}

/** The `bytes` among a function's arguments, however deep, and the calls that they seem to hold. */
export function carriedBy(outer: Call, inputs: readonly AbiParameter[], values: Values): Carried {
  const byArgument = inputs.map((input, index) => ({
    name: parameterName(input, index),
    payloads: payloadsIn(input, values[index], targetsBeside(input, inputs, values)),
  }));
  const carrying = byArgument.filter(({ payloads }) => payloads.length > 0);
  const calls = carrying.flatMap(({ payloads }) =>
    payloads.flatMap(({ data, target }) =>
      isCall(data) ? [guessedCall(outer, data, target)] : callsInWords(outer, data),
    ),
  );
  return { names: carrying.map(({ name }) => name), calls };
}

/** The one address beside `bytes`, or the one list of addresses beside `bytes[]`. */
function targetsBeside(parameter: AbiParameter, siblings: readonly AbiParameter[], values: Values): unknown {
  const wanted = parameter.type.replace(/bytes|string/, "address");
  const found = values.filter((_, index) => siblings[index]?.type === wanted);
  return found.length === 1 ? found[0] : undefined;
}

function payloadsIn(parameter: AbiParameter, value: unknown, target: unknown): Payload[] {
  if (parameter.type === "bytes") {
    const data = value as Hex;
    return data.length < SELECTOR_HEX_LENGTH ? [] : [{ data, target: typeof target === "string" ? target : undefined }];
  }
  if (parameter.type === "string" && SIGNATURE.test(String(value))) {
    return payloadsIn({ type: "bytes" }, slice(keccak256(stringToHex(String(value))), 0, 4), target);
  }
  if (!Array.isArray(value) || !/^(bytes\[|string\[|tuple)/.test(parameter.type)) return [];
  const element = elementOf(parameter);
  if (element) {
    return value.flatMap((each, index) => payloadsIn(element, each, Array.isArray(target) ? target[index] : undefined));
  }
  const fields = componentsOf(parameter);
  return fields.flatMap((field, index) => payloadsIn(field, value[index], targetsBeside(field, fields, value)));
}

function isCall(data: Hex): boolean {
  const known = guessFunction(data.slice(0, SELECTOR_HEX_LENGTH) as Hex);
  return known !== undefined && decodeValues(known.abi.inputs, `0x${data.slice(SELECTOR_HEX_LENGTH)}`)?.extra === 0;
}

function guessedCall(outer: Call, data: Hex, target: string = UNKNOWN_CONTRACT): Call {
  return { target, value: 0n, data, sender: outer.delegated ? outer.sender : outer.target };
}

/** The calls in data of no known layout: each is a word that gives a length, followed by that many bytes of a call. */
export function callsInWords(outer: Call, data: Hex): Call[] {
  if (isCall(data)) return [guessedCall(outer, data)];
  const calls: Call[] = [];
  // Candidates may overlap, so the bytes that are tried are limited to a multiple of the whole.
  let budget = 4 * data.length;
  const hasSelector = data.length % 64 === SELECTOR_HEX_LENGTH;
  for (let at = hasSelector ? SELECTOR_HEX_LENGTH : 2; at + 64 < data.length && budget > 0; at += 64) {
    const digits = 2 * Number.parseInt(data.slice(at, at + 64), 16);
    if (digits % 64 !== 8 || at + 64 + digits > data.length) continue;
    const inner: Hex = `0x${data.slice(at + 64, at + 64 + digits)}`;
    budget -= digits;
    if (!isCall(inner)) continue;
    calls.push(guessedCall(outer, inner));
    at += digits + 56;
  }
  return calls;
}
