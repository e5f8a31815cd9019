import { InputError } from "../../governance/model.ts";
import type { Args, Command, Option, Scope } from "./command.ts";
import { candidateDaos, daoCalled } from "./daos.ts";
import { LIMITS } from "./limits.ts";
import { quote, splitWords, type Word } from "./words.ts";

function usage({ name, example }: Command): string {
  return `For example: /${name} ${example}`.trim();
}

function takesRest({ takes }: Option): boolean {
  return takes === "list" || takes === "prose";
}

/** The text at the start of `text` that has the option's shape. */
function shaped({ shape }: Option, text: string): string | undefined {
  return shape === undefined ? undefined : new RegExp(`^(?:${shape})(?!\\S)`, "is").exec(text)?.[0];
}

/** Sorts typed text into a command's options. */
function parseText(command: Command, text: string, scope: Scope): Args {
  const args = new Map<string, string>();
  const rest = command.options.find(takesRest);
  const leftOver: Word[] = [];
  const words = splitWords(text);
  const open = (): Option[] => command.options.filter(({ name }) => !args.has(name));
  const nextPlace = (): Option | undefined =>
    open().find(({ name, takes }) => takes === undefined && (name !== "dao" || !rest));

  function namesDao(word: Word): boolean {
    const dao = word.name === undefined ? daoCalled(scope.context, word.value) : undefined;
    if (!dao || !open().some(({ name }) => name === "dao")) return false;
    if (rest?.takes !== "prose" || (leftOver.length === 0 && nextPlace())) return true;
    // "Carmine gets a new logo" is a title, unless the DAO has to be named.
    const mustName = candidateDaos(scope).length > 1;
    if (word.quoted) return false;
    return leftOver.length === 0 ? mustName || word.value === dao.id : mustName && word === words.at(-1);
  }

  let taken = 0;
  for (const word of words) {
    if (word.start < taken) continue;
    const key = word.name?.toLowerCase() ?? "";
    const named = open().find(({ name, aliases }) => name === key || aliases?.includes(key));
    const ahead = word.quoted ? word.value : text.slice(word.start);
    const bare = word.name === undefined && leftOver.length === 0;
    const fitting = bare ? open().find((option) => shaped(option, ahead) !== undefined) : undefined;
    const place = leftOver.length === 0 ? nextPlace() : undefined;

    if (named) args.set(named.name, word.value);
    // A DAO may be called "1" or "all", and then needs dao=.
    else if (namesDao(word) && !(fitting && fitting.takes !== "aside")) args.set("dao", word.value);
    else if (fitting && word.quoted && shaped(fitting, ahead) === ahead) args.set(fitting.name, ahead);
    else if (fitting && !word.quoted) {
      const value = shaped(fitting, ahead) ?? "";
      args.set(fitting.name, value);
      taken = word.start + value.length;
    } else if (place) args.set(place.name, word.name === undefined ? word.value : word.raw);
    else if (rest) leftOver.push(word);
    else throw new InputError(`${quote(word.raw)} does not belong here. ${usage(command)}`);
  }

  const [only, second] = leftOver;
  if (rest && only) {
    const spaceBefore = ({ start }: Word): string => text.slice(text.slice(0, start).trimEnd().length, start);
    const typed = leftOver.map((word) => spaceBefore(word) + word.raw).join("");
    args.set(rest.name, `${args.get(rest.name) ?? ""} ${second || only.name ? typed : only.value}`);
  }
  return Object.fromEntries(args);
}

/** Only the command's own options, trimmed, with the empty ones left out. */
export function tidyArguments(command: Command, given: Args): Args {
  return Object.fromEntries(
    command.options.flatMap(({ name }) => (given[name]?.trim() ? [[name, given[name].trim()]] : [])),
  );
}

function tooLong(what: string, limit: number): InputError {
  return new InputError(`${what} too long: the limit is ${limit.toLocaleString("en-US")} characters.`);
}

/** A command's arguments from typed text or from a slash command's options. Throws `InputError`. */
export function readArguments(command: Command, given: string | Record<string, string>, scope: Scope): Args {
  const size = (typeof given === "string" ? given : Object.values(given).join("")).length;
  if (size > LIMITS.commandLength) throw tooLong("That command is", LIMITS.commandLength);
  const args = tidyArguments(command, typeof given === "string" ? parseText(command, given, scope) : given);
  for (const { name, description, required, maxLength = LIMITS.argumentLength } of command.options) {
    const value = args[name];
    if (value === undefined && required) throw new InputError(`Give ${lowerFirst(description)}. ${usage(command)}`);
    if (value !== undefined && value.length > maxLength) throw tooLong(`What you gave as ${name} is`, maxLength);
  }
  return args;
}

function lowerFirst(text: string): string {
  return text.charAt(0).toLowerCase() + text.slice(1);
}
