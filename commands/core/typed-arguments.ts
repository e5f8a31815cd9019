// Sorts the words typed after a command into its options, in whatever order they come.

import { InputError } from "../../governance/model.ts";
import { halfWidth } from "../../governance/typed/text.ts";
import type { Command, Option, Scope } from "./command.ts";
import { daoAtStart, daoCalled, defaultDaos } from "./daos.ts";
import { matchShape, quote, type Word, wordAt } from "./words.ts";

/** Words that carry no meaning in any command. Those that could reverse one, such as "not", are never skipped. */
const FILLERS = String.raw`please|pl[sz]|thanks|thank\s+you|thx|the|an?|on|of|in|to|about|for|from|my|this|it|is|now|here|how|show(?:\s+me)?|dao|i|want|no(?=\s+\d)`;
/** The "for" of "no for proposal 8", which is not a second choice. */
const FOR_A_PROPOSAL = /^for\s+(?:the\s+)?(?:prop|[#№\d]|this)/i;

interface Parse {
  command: Command;
  scope: Scope;
  text: string;
  /** The option that takes all the words that are left, if the command has one. */
  rest?: Option;
  args: Map<string, string>;
  /** The words that no option has taken. */
  leftOver: Word[];
}

/** One way to read a word. If it applies, it gives the position of the text after what it took. */
type Step = (parse: Parse, word: Word) => number | undefined;

export function usage({ name, example }: Command): string {
  return `For example: /${name} ${example}`.trim();
}

const unfilled = ({ command, args }: Parse): Option[] => command.options.filter(({ name }) => !args.has(name));
const textFrom = ({ text }: Parse, position: number): string => halfWidth(text.slice(position));
const hasBegunRest = ({ rest, leftOver }: Parse): boolean => rest !== undefined && leftOver.length > 0;
const isPositional = ({ name, takes }: Option): boolean => takes === undefined && name !== "dao";
const isInstruction = ({ rest }: Parse, text: string): boolean => rest?.isInstruction?.(text.trim()) === true;
const takesPhrase = ({ command }: Parse): boolean => command.options.some((option) => option.takesPhrase);
const mustNameDao = ({ scope }: Parse): boolean => defaultDaos(scope).length > 1;

/** The value of an option that the text has at a word. Words in quotes count only as a whole. */
function fit(parse: Parse, { shape }: Option, word: Word): { value: string; end: number } | undefined {
  const match = shape === undefined || word.name ? undefined : matchShape(shape, textFrom(parse, word.start));
  const end = word.start + (match?.length ?? 0);
  return match && (!word.quoted || end === word.end) ? { value: match.value, end } : undefined;
}

const takeNamed: Step = (parse, word) => {
  const key = word.name?.toLowerCase();
  const option = unfilled(parse).find(({ name, aliases }) => key && (name === key || aliases?.includes(key)));
  if (!option) return undefined;
  // A time or a DAO's name may be several words, even without quotes.
  const start = word.end - word.value.length;
  const ahead = word.quoted ? "" : textFrom(parse, start);
  const match =
    option.name === "dao" ? daoAtStart(parse.scope, ahead) : option.shape && matchShape(option.shape, ahead);
  const longer = match && match.length > word.value.length ? match : undefined;
  parse.args.set(option.name, longer?.value ?? word.value);
  return longer ? start + longer.length : word.end;
};

/** In a title such as "Carmine gets a new logo" the name is only a word, unless the DAO has to be named. */
function isDaoInProse(parse: Parse, word: Word, id: string, end: number): boolean {
  if (!hasBegunRest(parse) && unfilled(parse).some(isPositional)) return true;
  if (word.quoted) return false;
  const next = wordAt(parse.text, end);
  if (hasBegunRest(parse))
    return !next && (mustNameDao(parse) || isInstruction(parse, asTyped(parse.text, parse.leftOver)));
  return (
    mustNameDao(parse) || word.value === id || next?.name !== undefined || isInstruction(parse, parse.text.slice(end))
  );
}

const takeDao: Step = (parse, word) => {
  if (word.name || !unfilled(parse).some(({ name }) => name === "dao")) return undefined;
  if (parse.leftOver.length > 0 && takesPhrase(parse)) return undefined;
  const match = daoAtStart(parse.scope, textFrom(parse, word.start));
  if (!match) return undefined;
  const end = word.start + match.length;
  // A DAO that is called "1" or "yes" needs dao=.
  const isOtherValue = unfilled(parse).some((option) => !option.takes && (fit(parse, option, word)?.end ?? 0) >= end);
  if (isOtherValue || (parse.rest?.takes === "prose" && !isDaoInProse(parse, word, match.value, end))) return undefined;
  parse.args.set("dao", match.value);
  return end;
};

function skip(parse: Parse, word: Word, pattern: string): number | undefined {
  const match = word.name || !pattern ? undefined : matchShape(pattern, textFrom(parse, word.start));
  return match && word.start + match.length;
}

const skipOptionFiller: Step = (parse, word) => {
  if (hasBegunRest(parse)) return undefined;
  const options = parse.rest?.takes === "prose" ? unfilled(parse) : parse.command.options;
  const end = skip(parse, word, options.flatMap(({ fillers }) => fillers ?? []).join("|"));
  return end !== undefined && (parse.rest?.takes !== "prose" || leadsToValue(parse, end)) ? end : undefined;
};

/** Whether a value follows, so that the "Vote" of "Vote now" stays in a moderator's words. */
function leadsToValue(parse: Parse, position: number): boolean {
  return /^(?:\s*(?:the|for|on|prop\w*|num\w*|n[or])\b\.?)*\W*\d/i.test(textFrom(parse, position));
}

/** The word before the # of "yes#8" or "on#8". Only a word with no other meaning is left to name a DAO. */
const takeBeforeNumber: Step = (parse, word) => {
  const [typed, before] = /^[^\p{L}\d]*(\p{L}+)(?=[#№]\d)/u.exec(textFrom(parse, word.start)) ?? [];
  if (!typed || !before || word.name || hasBegunRest(parse) || daoCalled(parse.scope, before)) return undefined;
  const option = unfilled(parse).find(({ shape }) => shape && matchShape(shape, before));
  const fillers = [FILLERS, ...parse.command.options.flatMap((one) => one.fillers ?? [])].join("|");
  if (option) parse.args.set(option.name, before);
  else if (parse.args.has("id") || !matchShape(fillers, before)) return undefined;
  return word.start + typed.length;
};

const takeShaped: Step = (parse, word) => {
  if (hasBegunRest(parse)) return undefined;
  for (const option of unfilled(parse)) {
    const found = fit(parse, option, word);
    if (!found) continue;
    parse.args.set(option.name, found.value);
    return found.end;
  }
  return undefined;
};

/** A second value for one option is skipped if it means the same, and otherwise refused. */
const checkRepeated: Step = (parse, word) => {
  if (parse.rest || FOR_A_PROPOSAL.test(textFrom(parse, word.start))) return undefined;
  for (const option of parse.command.options) {
    const [first, second] = [parse.args.get(option.name), fit(parse, option, word)];
    if (first === undefined || !second) continue;
    const meaning = (value: string): string => option.meaning?.(value) ?? value.toLowerCase();
    if (meaning(first) === meaning(second.value)) return second.end;
    throw new InputError(`Give ${quote(first)} or ${quote(second.value)}, not both. ${usage(parse.command)}`);
  }
  return undefined;
};

const skipFiller: Step = (parse, word) => {
  if (hasBegunRest(parse)) return undefined;
  if (parse.rest ? /^[-‐‑–—−:,;]+$/.test(word.raw) : !/[\p{L}\p{N}]/u.test(word.raw)) return word.end;
  const end = skip(parse, word, FILLERS);
  if (end === undefined || !parse.rest) return end;
  if (/^pl/i.test(word.raw) && isInstruction(parse, parse.text.slice(end))) return end;
  const isAwaited = unfilled(parse).some(
    (option) => isPositional(option) && (!option.shape || leadsToValue(parse, end)),
  );
  return parse.rest.takes === "prose" && isAwaited ? end : undefined;
};

const takePositional: Step = (parse, word) => {
  const option = unfilled(parse).find((one) => isPositional(one) && !one.shape);
  if (!option || hasBegunRest(parse)) return undefined;
  parse.args.set(option.name, word.name === undefined ? word.value : word.raw);
  return word.end;
};

const STEPS = [
  takeNamed,
  takeDao,
  takeBeforeNumber,
  skipOptionFiller,
  takeShaped,
  checkRepeated,
  skipFiller,
  takePositional,
];

function readWord(parse: Parse, word: Word): number {
  for (const step of STEPS) {
    const end = step(parse, word);
    if (end !== undefined) return end;
  }
  parse.leftOver.push(word);
  return word.end;
}

/** The words as typed, with their own spaces and line breaks. A lone word loses its quotes. */
function asTyped(text: string, words: Word[]): string {
  const [only, second] = words;
  if (only && !second && !only.name) return only.value;
  return words.map(({ start, raw }) => text.slice(text.slice(0, start).trimEnd().length, start) + raw).join("");
}

/** A required value may also follow free text, as in "/flag off 8". */
function placeRest(parse: Parse, rest: Option, implied: string[]): void {
  const { args, leftOver, text } = parse;
  for (const option of unfilled(parse).filter(({ name, required }) => required && !implied.includes(name))) {
    const last = leftOver.at(-1);
    const found = last && fit(parse, option, last);
    const word = found ? leftOver.pop() : leftOver.shift();
    if (word) args.set(option.name, found?.value ?? word.raw);
    while (found && /^(?:[#№–—-]|on|for|from|the|prop|proposal)$/i.test(leftOver.at(-1)?.raw ?? "")) leftOver.pop();
  }
  if (leftOver.length > 0) args.set(rest.name, `${args.get(rest.name) ?? ""} ${asTyped(text, leftOver)}`);
}

/** Words that fit no shape go to the options that are still empty, whose commands can then say what is wrong. */
function placeMisfits(parse: Parse, implied: string[]): void {
  const { args, leftOver, command, text } = parse;
  for (const option of unfilled(parse).filter((one) => isPositional(one) && !implied.includes(one.name))) {
    const word = leftOver.shift();
    if (word) args.set(option.name, word.name ? word.raw : word.value);
  }
  const [extra] = leftOver;
  if (!extra) return;
  const dao = unfilled(parse).find(({ name }) => name === "dao");
  if (takesPhrase(parse)) args.set("dao", `${args.get("dao") ?? ""} ${asTyped(text, leftOver)}`);
  else if (dao && (dao.takesAnyName || mustNameDao(parse))) args.set("dao", asTyped(text, leftOver));
  else throw new InputError(`The bot does not understand ${quote(extra.raw)} here. ${usage(command)}`);
}

/**
 * A command's arguments from the text after its name. `implied` names the options that need no word, because the
 * message that was replied to gives them. Throws `InputError`.
 */
export function parseTyped(command: Command, typed: string, scope: Scope, implied: string[]): Record<string, string> {
  const rest = command.options.find(({ takes }) => takes === "list" || takes === "prose");
  const names = command.options.flatMap(({ name, aliases = [] }) => [name, ...aliases]).join("|");
  // In free text, "dao = x" may be only words.
  const text = rest || !names ? typed : typed.replace(new RegExp(`\\b(${names})\\s*=\\s*`, "gi"), "$1=");
  const parse: Parse = { command, scope, text, rest, args: new Map(), leftOver: [] };
  for (let word = wordAt(text, 0); word; ) word = wordAt(text, readWord(parse, word));
  if (rest) placeRest(parse, rest, implied);
  else placeMisfits(parse, implied);
  return Object.fromEntries(parse.args);
}
