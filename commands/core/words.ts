import { InputError } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";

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

// Phones turn straight quotes into curly ones, which differ by language. A quote counts only at a word's two ends, so
// apostrophes and JSON pass through.
const WORD = /(?=\S)(?:([A-Za-z_][\w.-]*)=)?(?:["“”„«](.*?)["“”»](?!\S)|['‘’](.*?)['‘’](?!\S)|(\S*))/gs;

export function splitWords(text: string): Word[] {
  return [...text.matchAll(WORD)].map((match) => {
    const [raw, name, double, single, bare] = match;
    const [start, value] = [match.index, double ?? single ?? bare ?? ""];
    return { name, value, quoted: bare === undefined, raw, start, end: start + raw.length };
  });
}

/** `name=value` pairs, and any words before them. A value runs up to the next name, so spaces need no quotes. */
export function namedValues(text: string): { lead: string; values: Map<string, string> } {
  const values = new Map<string, string>();
  const lead: string[] = [];
  let last: string | undefined;
  for (const { name, value, raw } of splitWords(text)) {
    if (name !== undefined) {
      if (values.has(name)) throw new InputError(`${quote(name)} is given twice.`);
      values.set(name, value);
      last = name;
    } else if (last === undefined) lead.push(value);
    else values.set(last, values.get(last) ? `${values.get(last)} ${raw}` : value);
  }
  return { lead: lead.join(" "), values };
}

/** What a person typed, short enough to say back to them. */
export function quote(text: string, length = 40): string {
  return `“${oneLine(text, length).replace(/[“”]/g, '"')}”`;
}

/** Undefined for a word that is neither. */
export function onOrOff(word: string): boolean | undefined {
  if (/^(on|yes|true)$/i.test(word)) return true;
  return /^(off|no|false|stop)$/i.test(word) ? false : undefined;
}

/** The words that take back a title, a link, a flag or a ping. */
export function meansClear(word: string | undefined): boolean {
  return /^(off|clear|none|reset|remove|undo)$/i.test(word ?? "");
}
