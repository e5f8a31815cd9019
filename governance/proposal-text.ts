import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import type MarkdownIt from "markdown-it";
import { truncate } from "./format.ts";

const MAX_TITLE_LENGTH = 140;

/** A `Proposal.key`: the same for a proposal that comes back after a reorg, and different for any other. */
export function proposalKey(id: string, ...content: (string | bigint)[]): string {
  return createHash("sha256")
    .update(JSON.stringify([id, ...content.map(String)]))
    .digest("hex")
    .slice(0, 12);
}

/** One line with nothing invisible in it: control and direction characters can disguise text. */
export function oneLine(text: string, length = MAX_TITLE_LENGTH): string {
  const visible = text.replace(/\s+/g, " ").replace(/(?!\u200d)[\p{Cc}\p{Cf}\p{Cs}]/gu, "");
  return truncate(visible.trim(), length);
}

const MAX_REASON_LENGTH = 10_000;

/** The `reason` field of a `Vote`, or no field where the voter gave none. */
export function voteReason(text: string): { reason?: string } {
  return text.trim() ? { reason: truncate(text, MAX_REASON_LENGTH) } : {};
}

/** Headings that open a section and say nothing of the proposal. */
const SECTION =
  /^(proposal |executive |simple )?(summary|abstract|overview|introduction|background|context|description|motivation|tl;?dr|title|proposal)\W*$/i;
/** How much of a description is parsed, once its embedded files are gone. */
const MAX_PARSED_LENGTH = 8000;

type Parser = InstanceType<typeof MarkdownIt>;
type MarkdownToken = ReturnType<Parser["parse"]>[number];

let parser: Parser | undefined;

/** Loads the parser when a title is first needed, since most commands never read one. */
function markdown(): Parser {
  if (!parser) {
    const Markdown: typeof MarkdownIt = createRequire(import.meta.url)("markdown-it");
    parser = new Markdown({ html: true });
    // Only a link's text is kept, so any address will do.
    parser.validateLink = (): boolean => true;
  }
  return parser;
}

interface TextLine {
  text: string;
  heading: boolean;
  /** In a quotation, a table or a block of code, where a title is seldom put. */
  aside: boolean;
}

/** The title of a free-form description: its first line that says something, as plain text. */
export function titleOf(description: string): string | undefined {
  // OpenZeppelin's Governor reads this suffix.
  const text = description.replace(/#proposer=0x[0-9a-fA-F]{40}$/, "").trim();
  const lines = linesOf(statedTitle(text) ?? unquoted(text)).filter((line) => /[\p{L}\p{N}]/u.test(line.text));
  const telling = lines.filter((line) => !SECTION.test(line.text));
  const line = (telling.find(({ aside, heading }) => heading || !aside) ?? telling[0] ?? lines[0])?.text;
  if (line === undefined || line.length <= MAX_TITLE_LENGTH) return line;
  return /^.{20,139}?[.!?](?= \p{Lu})/u.exec(line)?.[0] ?? oneLine(line);
}

/** The `title` in front matter or in JSON, even JSON that is broken or written with single quotes. */
function statedTitle(text: string): string | undefined {
  if (text.startsWith("---")) {
    const frontMatter = text.slice(3, MAX_PARSED_LENGTH).split("\n---")[0] ?? "";
    return /^title: *["']?(.+?)["']?$/im.exec(frontMatter)?.[1];
  }
  if (!text.startsWith("{")) return undefined;
  try {
    const { title, description } = JSON.parse(text) as Record<string, unknown>;
    return [title, description].find((value): value is string => typeof value === "string" && value.trim() !== "");
  } catch {
    // The value ends at a quote that the next key or the end follows, so an apostrophe may stand in it.
    const value =
      /["']?\btitle["']?\s{0,9}:\s{0,9}(["'])(.{1,1000}?)(?<!\\)\1\s{0,20}(?:,?\s{0,20}(?:["']?\w{1,40}["']? ?:|\})|$)/is;
    const title = value.exec(text.slice(0, 100_000))?.[2];
    return title && unescaped(title);
  }
}

/** The text inside a description that was sent as a JSON string, quotes and all. */
function unquoted(text: string): string {
  const isQuoted = /^"(#|[^"]*(\n|\\n))/.test(text) && text.endsWith('"');
  return isQuoted ? unescaped(text.slice(1, -1)) : text;
}

function unescaped(text: string): string {
  const code = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  return text.replace(/\\u([0-9a-f]{4})/gi, code).replace(/\\"/g, '"');
}

/** Mends what forms and front ends do to Markdown, so that the parser sees the blocks that were meant. */
function repaired(text: string): string {
  const source = text
    .replace(/\bdata:[^\s)"'>]{100,}/g, "data:")
    .slice(0, MAX_PARSED_LENGTH)
    .replaceAll("\0", "")
    // Line breaks become a backslash and a letter, or spaces before the next heading.
    .replace(/\\r\\n|\\n|\\r(?![a-z])/g, "\n")
    .replace(/ (?=#{2,6}\s\S)| {2}(?=#\s)/g, "\n")
    .replace(/^[ \t]+(?=#)/gm, "")
    .replace(/^(#{1,6})(?=[^\d#\s])/gm, "$1 ");
  // Nouns Builder joins the title and the body with "&&". With a space on both sides it is a word.
  return source.replace(/^([^\n]*?)(?:(?<! )&&|&&(?! ))/, "$1\n\n");
}

function linesOf(text: string): TextLine[] {
  const tokens = markdown().parse(repaired(text), {});
  let asides = 0;
  return tokens.flatMap((token, index) => {
    if (token.tag === "blockquote" || token.tag === "table") asides += token.nesting;
    const heading = tokens[index - 1]?.type === "heading_open";
    const aside = asides > 0 || token.tag === "code";
    return blockText(token)
      .split("\n")
      .map((line) => ({ text: oneLine(line, 1000).replace(/^title: /i, ""), heading, aside }));
  });
}

function blockText(token: MarkdownToken): string {
  if (token.type !== "html_block") return token.children ? inlineText(token.children) : token.content;
  const visible = token.content.replace(/<!--.*?(-->|$)|<(style|script)\b.*?(<\/\2>|$)/gis, "");
  const children = markdown().parseInline(visible, {})[0]?.children ?? [];
  // A heading right under a tag belongs to the same block of HTML, so it still has its marks.
  return inlineText(children).replace(/^[ \t]*#{1,6} /gm, "");
}

function inlineText(tokens: MarkdownToken[]): string {
  const texts = tokens.map(({ type, content }) => {
    if (type === "softbreak" || type === "hardbreak") return "\n";
    if (type === "html_inline") return /^<\/?(h[1-6]|p|br|div|li|tr|td|hr|center)\b/i.test(content) ? "\n" : "";
    if (type === "image") return "";
    // Bold marks with a space inside them, or with no partner, are left as text.
    return type === "text" ? content.replaceAll("**", "") : content;
  });
  return texts.join("");
}
