import { formatDateTime } from "../../governance/format.ts";
import type { Line, Span } from "../../messages/message.ts";
import { cleanLine } from "../text.ts";

/** The last second that a timestamp can show. */
const MAX_TIME = 8_640_000_000_000;
const ZERO_WIDTH_SPACE = "\u200b";

/** Inline markup, mentions, timestamps, the colon of a URL or an :emoji:, and the dot of an invite. */
const INLINE = /[\\*_~|`[\]<@]|:(?=\/\/|[\w+-]+:)|(?<=discord|discordapp)\.(?=\w)/gi;
/** Quotes, headings, subtext and lists. */
const BLOCK = /^(\s*)(?:(>|#(?=#*(?:\s|$))|[-+](?=#|\s|$))|(\d+)\.(?=\s|$))/;

/**
 * Escapes text so that Discord shows it as written. discord.js's `escapeMarkdown` would let links, subtext, quotes and
 * mentions through.
 */
export function escapeText(text: string): string {
  return escapeBlock(escapeInline(text));
}

function escapeInline(text: string): string {
  return text.replace(INLINE, "\\$&");
}

function escapeBlock(line: string): string {
  return line.replace(BLOCK, (_, space: string, mark?: string, digits?: string) =>
    mark ? `${space}\\${mark}` : `${space}${digits}\\.`,
  );
}

/** Writes a line as Markdown in which only our own markup is live. It takes a line from `prepareLine`. */
export function toMarkdown(line: Line, commandIds?: Map<string, string>): string {
  const spans = cleanLine(line.flatMap(simplify));
  const parts = spans.map((span, index) => {
    // The marks of two neighbours would run together, and read as a third kind.
    const touches = typeof span !== "string" && typeof spans[index - 1] === "object";
    return (touches ? ZERO_WIDTH_SPACE : "") + renderSpan(span, commandIds);
  });
  return escapeBlock(parts.join(""));
}

/** Rewrites the spans that Markdown cannot hold as they are. */
function simplify(span: Span): Line {
  if (typeof span === "string") return [span];
  if (span.kind === "time") return span.at >= 0 && span.at <= MAX_TIME ? [span] : [formatDateTime(span.at)];
  if (span.kind === "bold") {
    const text = span.text.trim();
    const start = span.text.indexOf(text);
    return [span.text.slice(0, start), { kind: "bold", text }, span.text.slice(start + text.length)];
  }
  // An escape shows inside a link's label, and a label that looks like a URL undoes the link.
  if (span.kind === "link" && (escapeInline(span.text) !== span.text || /\S\.\p{L}{2}/u.test(span.text))) {
    return [span.text, " (", { ...span, text: "open" }, ")"];
  }
  return [span];
}

function renderSpan(span: Span, commandIds?: Map<string, string>): string {
  if (typeof span === "string") return escapeInline(span);
  switch (span.kind) {
    case "bold":
      return `**${escapeInline(span.text)}**`;
    case "code":
      // Nothing escapes a backtick inside code, so a look-alike stands in.
      return `\`${span.text.replaceAll("`", "ˋ")}\``;
    case "link":
      return `[${span.text}](${span.url.replace(/[()\\*`|]/g, percentEncode)})`;
    case "command":
      return commandIds?.has(span.name) ? `</${span.name}:${commandIds.get(span.name)}>` : `\`/${span.name}\``;
    case "time":
      return `<t:${Math.floor(span.at)}:f>${span.countdown ? ` (<t:${Math.floor(span.at)}:R>)` : ""}`;
  }
}

function percentEncode(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}
