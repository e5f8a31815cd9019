// A rule words one function. It names a reader for each argument, and applies only if all of them fit.

import type { Field } from "../../../chain/starknet/abi/types.ts";
import { toHex } from "../../../chain/starknet/felt.ts";
import type { Token } from "../../../governance/model.ts";
import { meaningOf, snakeCase } from "../../effects/argument-names.ts";
import { describeEffect, type Effect } from "../../effects/effects.ts";
import type { CallContext } from "../call-context.ts";

export interface Description {
  summary: string;
  /** The token that the call's amounts are in. */
  unit?: Token;
  /** In place of one line for each argument. */
  details?: string[];
  /** A last line of the details. */
  note?: string;
}

/** Undefined where the arguments are not what the rule is about, which leaves the call to another rule. */
type Said = Promise<Description | string | undefined> | Description | string | undefined;

export interface Rule {
  /** In snake case; camel case matches too. */
  names: string[];
  say(context: CallContext, fields: Field[]): Said;
}

/** One argument as a rule wants it; undefined if its type or name says that it is something else. */
export type Reader<T> = (field: Field) => T | undefined;

type Read<Readers> = { [Index in keyof Readers]: Readers[Index] extends Reader<infer T> ? T : never };

/** A rule for functions that take exactly these arguments, in this order. */
export function rule<Readers extends Reader<unknown>[]>(
  names: string | string[],
  readers: [...Readers],
  say: (context: CallContext, ...args: Read<Readers>) => Said,
): Rule {
  return {
    names: [names].flat().map(snakeCase),
    say(context, fields) {
      if (fields.length !== readers.length) return undefined;
      const args = fields.map((field, index) => readers[index]?.(field));
      return args.includes(undefined) ? undefined : say(context, ...(args as Read<Readers>));
    },
  };
}

/** A rule for a function that has exactly one of the shared effects. */
export function effectRule<Readers extends Reader<unknown>[]>(
  names: string | string[],
  readers: [...Readers],
  toEffect: (context: CallContext, ...args: Read<Readers>) => Effect,
): Rule {
  return rule<Readers>(names, readers, (context, ...args) => withEffect(context, toEffect(context, ...args)));
}

/** Describes an effect, with its token as the unit of the call's amounts. */
export async function withEffect(context: CallContext, effect: Effect): Promise<Description> {
  const summary = await describeEffect(context, effect);
  return { summary, unit: "amount" in effect ? await context.lookups.token(effect.token) : undefined };
}

// Cairo 0 has only felts, and Cairo 1 code often keeps them, so a felt passes for any of these.

export const number: Reader<bigint> = ({ value }) =>
  (value.kind === "integer" || value.kind === "felt") && value.value >= 0n ? value.value : undefined;

export const address: Reader<string> = ({ value }) =>
  value.kind === "address" || value.kind === "felt" ? toHex(value.value) : undefined;

export const classHash: Reader<string> = ({ value }) =>
  value.kind === "class-hash" || value.kind === "felt" ? toHex(value.value) : undefined;

export const flag: Reader<boolean> = ({ value }) => (value.kind === "bool" ? value.value : undefined);

export const anything: Reader<Field> = (field) => field;

/** Where two arguments have the same type, only their names tell which is which. */
export function named<T>(pattern: RegExp, reader: Reader<T>): Reader<T> {
  return (field) => (pattern.test(snakeCase(field.name)) ? reader(field) : undefined);
}

/** Not an NFT's `token_id`, which has the same type. */
export const amount: Reader<bigint> = (field) => (/(^|_)id$/.test(snakeCase(field.name)) ? undefined : number(field));
export const token: Reader<string> = (field) => (meaningOf(field.name) === "token" ? address(field) : undefined);
export const account: Reader<string> = (field) => (meaningOf(field.name) === "token" ? undefined : address(field));

/** A struct's member, by name. */
export function member<T>({ value }: Field, name: string, reader: Reader<T>): T | undefined {
  const field = value.kind === "struct" ? value.fields.find((other) => other.name === name) : undefined;
  return field && reader(field);
}

/** A list whose every item fits. */
export function list<T>(reader: Reader<T>): Reader<T[]> {
  return ({ name, value }) => {
    if (value.kind !== "list") return undefined;
    const items = value.items.flatMap((item) => {
      const read = reader({ name, value: item });
      return read === undefined ? [] : [read];
    });
    return items.length === value.items.length ? items : undefined;
  };
}
