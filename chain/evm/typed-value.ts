import type { AbiParameter } from "viem";
import { componentsOf, elementOf, parameterName } from "./abi.ts";
import { parseAddress } from "./address.ts";

/** What was typed is no value of the type. The message completes "NAME …". */
export class ValueError extends Error {
  override name = "ValueError";
}

/** A value for `encodeValues` from what a person typed. Arrays and tuples are typed as JSON. */
export function parseValue(parameter: AbiParameter, typed: unknown): unknown {
  const { type } = parameter;
  if (type === "tuple" || type.endsWith("]")) return parseList(parameter, typed);
  if (typeof typed === "object" || typed === undefined) throw new ValueError(`must be one ${type}`);
  if (typeof typed === "number" && !Number.isSafeInteger(typed)) throw new ValueError("must have long numbers quoted");
  if (type === "string") return String(typed);

  const text = String(typed).trim().toLowerCase();
  if (type === "address") return parseAddress(text) ?? refuse("must be an address: 0x and 40 hex digits");
  if (type === "bool") return /^(true|false)$/.test(text) ? text === "true" : refuse("must be true or false");
  if (type.startsWith("bytes")) {
    const length = Number(type.slice(5));
    if (/^0x([0-9a-f]{2})*$/.test(text) && (!length || text.length === 2 + 2 * length)) return text;
    return refuse(`must be 0x and ${length ? 2 * length : "an even number of"} hex digits`);
  }
  if (!/^(-?\d{1,78}|0x[0-9a-f]{1,64})$/.test(text)) return refuse("must be a whole number");
  const value = BigInt(text);
  const fit = type.startsWith("u") ? BigInt.asUintN : BigInt.asIntN;
  return fit(Number(type.replace(/\D/g, "")), value) === value ? value : refuse(`does not fit the type ${type}`);
}

function parseList(parameter: AbiParameter, typed: unknown): unknown[] {
  const hint = 'must be JSON, such as ["1","2"]';
  let given = typed;
  try {
    if (typeof typed === "string") given = JSON.parse(typed);
  } catch {
    return refuse(hint);
  }
  if (typeof given !== "object" || given === null) return refuse(hint);

  const element = elementOf(parameter);
  const components = componentsOf(parameter);
  const length = element ? Number(/\[(\d*)\]$/.exec(parameter.type)?.[1]) : components.length;
  if (Array.isArray(given) && length > 0 && given.length !== length) return refuse(`must have ${length} values`);
  if (element) return Array.isArray(given) ? given.map((each) => parseValue(element, each)) : refuse(hint);
  const fields = given as Record<string, unknown>;
  return components.map((each, index) =>
    parseValue(each, fields[Array.isArray(given) ? index : parameterName(each, index)]),
  );
}

function refuse(message: string): never {
  throw new ValueError(message);
}
