// Small builders for the lines and spans of a `Message`.

import type { Line, Message, Span } from "./message.ts";

export const bold = (text: string): Span => ({ kind: "bold", text });
export const code = (text: string): Span => ({ kind: "code", text });
export const command = (name: string): Span => ({ kind: "command", name });
export const time = (at: number): Span => ({ kind: "time", at });

/** A message of one line. */
export function say(...line: Line): Message {
  return { lines: [line] };
}

/** Joins the parts that are not empty, with dots between. */
export function dotted(...parts: (Span | Line | undefined)[]): Line {
  return parts
    .map((part) => (part === undefined || part === "" ? [] : Array.isArray(part) ? part : [part]))
    .filter((part) => part.length > 0)
    .flatMap((part, index) => (index === 0 ? part : [" · ", ...part]));
}

/** Joins the groups of lines that are not empty, with a blank line between. */
export function paragraphs(...groups: Line[][]): Line[] {
  return groups
    .map((group) => group.filter((line) => line.length > 0))
    .filter((group) => group.length > 0)
    .flatMap((group, index) => (index === 0 ? group : [[], ...group]));
}

/** The first `limit` lines, and a count of the rest. */
export function firstLines(lines: Line[], limit: number, rest = (count: number) => `…and ${count} more`): Line[] {
  return lines.length <= limit ? lines : [...lines.slice(0, limit), [rest(lines.length - limit)]];
}

export function inRows<T>(items: T[], perRow: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / perRow) }, (_, row) =>
    items.slice(row * perRow, (row + 1) * perRow),
  );
}

/** Rewrites `#5` in people's text as `№5`, so that a title cannot pass one proposal off as another. */
export function withoutNumbers(text: string): string {
  return text.replace(/#+(?=[\p{Cc}\p{Cf}]*\d)/gu, "№");
}

/** Starts the title with the proposal's number, which is then the only `#N` in the message. */
export function numbered(number: number | string, message: Message): Message {
  const clean = (span: Span): Span =>
    typeof span === "string"
      ? withoutNumbers(span)
      : "text" in span
        ? { ...span, text: withoutNumbers(span.text) }
        : span;
  return {
    ...message,
    title: `#${number} ${withoutNumbers(message.title ?? "")}`,
    lines: message.lines.map((line) => line.map(clean)),
  };
}
