// Undoes what phones, clipboards and sentences add to the values that people type.

import { oneLine } from "../proposal-text.ts";

const INVISIBLE = /(?!\p{Variation_Selector})[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu;
/** Emoji and some scripts need these invisible characters: joiners between their letters, and the tags of a flag. */
const NEEDED_INVISIBLE = /((?<=[^\p{ASCII}\p{Cf}])[\u200c\u200d](?=[^\p{ASCII}\p{Cf}])|🏴[\u{e0020}-\u{e007f}]+)/u;

const QUOTES = "\"'`“”„‘’‚«»‹›「」";
/** The source of a pattern for one character that may stand before a value. A dash before a digit is a minus sign. */
export const OPENING = String.raw`(?:[(<\[{*¿¡,;:—${QUOTES}]|[-‐‑–−](?![\d.,]))`;
/** The source of a pattern for one character that may follow a value. */
export const CLOSING = String.raw`(?:[)>\]}*.,;:!?…。、‐‑–—−${QUOTES}-]|\p{Extended_Pictographic}|\p{Emoji_Modifier}|\u20e3|\ufe0f)`;

const LEADING = new RegExp(String.raw`^(?:\s|${OPENING})+`, "u");
const IS_CLOSING = new RegExp(String.raw`^(?:\s|${CLOSING})$`, "u");
const OPENER_OF: Record<string, string> = { ")": "(", "]": "[", "}": "{" };

export function withoutInvisible(text: string): string {
  return text
    .split(NEEDED_INVISIBLE)
    .map((part, index) => (index % 2 === 1 ? part : part.replace(INVISIBLE, "")))
    .join("");
}

/** Turns the full-width letters and digits of East Asian keyboards into ASCII. The length stays the same. */
export function halfWidth(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
}

/** Turns a phone's curly quotes, long dashes and ellipses into ASCII. */
export function straighten(text: string): string {
  return text
    .replace(/[‘’‚′]/g, "'")
    .replace(/[“”„«»]/g, '"')
    .replace(/[‐‑–—−]/g, "-")
    .replace(/…/g, "...")
    .replace(/\p{Zs}/gu, " ");
}

/** A value without the punctuation around it: "(0xab)." gives "0xab". A bracket that opens inside it stays closed. */
export function bareValue(text: string): string {
  const characters = [...halfWidth(withoutInvisible(text)).replace(LEADING, "")];
  const count = (wanted: string): number => characters.filter((one) => one === wanted).length;
  for (let last = characters.at(-1); last !== undefined && IS_CLOSING.test(last); last = characters.at(-1)) {
    const opener = OPENER_OF[last];
    if (opener && count(opener) >= count(last)) break;
    characters.pop();
  }
  return characters.join("");
}

/** What a person typed, short enough to say back to them. A long one keeps both its ends, where mistakes often are. */
export function quote(text: string, length = 70): string {
  const characters = [...oneLine(text, 4000).replace(/[“”]/g, '"')];
  const end = Math.floor(length / 4);
  if (characters.length > length) characters.splice(length - end - 1, characters.length - length + 1, "…");
  return `“${characters.join("")}”`;
}

/** In lower case and without accents, as names are compared. */
export function withoutAccents(text: string): string {
  return text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
}
