// Splits typed text into words, and recognizes the keywords that several commands share.

import { InputError } from "../../governance/model.ts";
import { bareValue, CLOSING, OPENING, quote } from "../../governance/typed/text.ts";

export { quote };

export interface Word {
  /** What came before an `=`. */
  name?: string;
  /** Without its quotes. */
  value: string;
  quoted: boolean;
  /** As typed, and where. */
  raw: string;
  start: number;
  end: number;
}

/** The source of a pattern, or a function that gives the start of a text that fits. */
export type Shape = string | ((text: string) => string | undefined);

// Phones turn straight quotes into curly ones, which differ by language. A quote counts only at a word's two ends, so
// apostrophes and JSON pass through.
const WORD = /(?=\S)(?:([A-Za-z_][\w.-]*)=)?(?:["“”„«](.*?)["“”»][.,;]?(?!\S)|['‘’](.*?)['‘’][.,;]?(?!\S)|(\S*))/gs;

const LEADING = new RegExp(`^${OPENING}*`, "u");
/** A value ends at a space, or at a separator with no space after it, as in "8,yes". In "8,5" it does not end. */
const VALUE_END = String.raw`(?:${CLOSING}*(?!\S)|(?:[,;:)>\]–—]+|(?<=\d)-)(?=[\p{L}#№(<\[])|(?<=\p{L})[,;:–—]+(?=\d))`;

/** The first word at or after a position. */
export function wordAt(text: string, position: number): Word | undefined {
  WORD.lastIndex = position;
  const match = WORD.exec(text);
  if (!match) return undefined;
  const [raw, name, double, single, bare] = match;
  const [start, value] = [match.index, double ?? single ?? bare ?? ""];
  return { name, value, quoted: bare === undefined, raw, start, end: start + raw.length };
}

export function splitWords(text: string): Word[] {
  const words: Word[] = [];
  for (let word = wordAt(text, 0); word; word = wordAt(text, word.end)) words.push(word);
  return words;
}

/** The value of a shape that a text starts with. `length` includes the punctuation around it. */
export function matchShape(shape: Shape, text: string): { value: string; length: number } | undefined {
  const lead = LEADING.exec(text)?.[0].length ?? 0;
  const rest = text.slice(lead);
  const value =
    typeof shape === "string" ? new RegExp(`^(?:${shape})(?=${VALUE_END})`, "isu").exec(rest)?.[0] : shape(rest);
  if (!value) return undefined;
  const trail = new RegExp(VALUE_END, "uy");
  trail.lastIndex = value.length;
  return { value, length: lead + value.length + (trail.exec(rest)?.[0].length ?? 0) };
}

/**
 * Reads `name=value` pairs, and any words before them. A value runs up to the next name, so spaces need no quotes.
 * `endsValue` says whether a name begins a new pair, or is only part of the text of the `current` one.
 */
export function namedValues(
  text: string,
  endsValue: (name: string, current: string | undefined) => boolean = () => true,
): { lead: string; values: Map<string, string> } {
  const values = new Map<string, string>();
  let lead = "";
  let current: string | undefined;
  let previous: Word | undefined;
  for (const word of splitWords(text)) {
    const { name, value, raw, start } = word;
    const before = current === undefined ? lead : values.get(current);
    const longer = before ? before + text.slice(previous?.end, start) + raw : name === undefined ? value : raw;
    if (name !== undefined && (previous?.quoted || endsValue(name, current))) {
      if (values.has(name)) throw new InputError(`${quote(name)} is given twice. Keep one of them.`);
      values.set(name, value);
      current = name;
    } else if (current === undefined) lead = longer;
    else values.set(current, longer);
    previous = word;
  }
  return { lead, values };
}

/** Text as it is compared with a keyword: in lower case, with no punctuation around it and no "please". */
export function keyword(text: string): string {
  const words = text.split(/\s+/).map((word) => bareValue(word).toLowerCase());
  return words.filter((word) => !/^(please|pl[sz]|thanks|thx|)$/.test(word)).join(" ");
}

export const ON = "on|yes|true|enabled?|start";
export const OFF = "off|no|false|disabled?|stop";

/** Reads a word such as "on" or "off". Undefined for a word that is neither. */
export function onOrOff(word: string): boolean | undefined {
  if (new RegExp(`^(${ON})$`).test(keyword(word))) return true;
  return new RegExp(`^(${OFF})$`).test(keyword(word)) ? false : undefined;
}

/** Whether the words take back a title, a link, a flag or a ping. */
export function meansClear(words: string | undefined): boolean {
  const clears = /^(?:(?:turn|take) (?:it )?)?(?:off|clear|none|reset|remove|delete|undo|lift|unflag|cancel)\b ?/;
  const text = keyword(words ?? "");
  return clears.test(text) && /^(?:it|now|(?:the )?(?:flag|title))?$/.test(text.replace(clears, ""));
}
