import type { Line, Span } from "../messages/message.ts";

/** Node's own `stripVTControlCharacters` can take the words after a sequence with it. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it finds
const ESCAPE_SEQUENCE = /\u001b(?:\[[0-?]*[ -/]*[@-~]|\][^\u0007\u001b]*(?:\u0007|\u001b\\))/g;

/**
 * Cleans text so that it stays on its line and in its order: no escape sequences, control characters, direction overrides or
 * halves of surrogate pairs.
 */
export function cleanText(text: string): string {
  return text
    .replace(ESCAPE_SEQUENCE, "")
    .replace(/\r\n|[\t\n\r\u2028\u2029]/g, " ")
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, "");
}

/** Cleans each span and joins neighbouring strings, since two harmless halves can make a link or a mention. */
export function cleanLine(line: Line): Line {
  const spans: Span[] = [];
  for (const span of line.map(cleanSpan)) {
    const last = spans.at(-1);
    if (typeof span === "string" && typeof last === "string") spans[spans.length - 1] = last + span;
    else if (span !== "") spans.push(span);
  }
  return spans;
}

function cleanSpan(span: Span): Span {
  if (typeof span === "string") return cleanText(span);
  if (!("text" in span)) return span;
  const text = cleanText(span.text);
  if (text.trim() !== "") return { ...span, text };
  return span.kind === "link" ? { ...span, text: "link" } : text;
}

/** Splits `vote 5 yes` or `/vote 5 yes` into a command's name and its arguments. */
export function splitCommand(line: string): { name: string; args: string } {
  const [, name = "", args = ""] = /^\/?(\S*)\s*(.*)$/s.exec(line.trim()) ?? [];
  return { name: name.toLowerCase(), args };
}
