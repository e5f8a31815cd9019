import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { unescape as percentDecoded } from "node:querystring";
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
  /** In a quotation, a table, a block of code or a preface, where a title is seldom put. */
  aside: boolean;
}

/** Lines that often come before the title: a link and nothing else, or a note. */
const PREFACE = /^(?:(?:https?|ipfs):\/\/\S+$|(?:note|nb|edit|update|disclaimer|authors?|by):)/i;
/** OpenZeppelin's Governor and Agora's read these from the end of a description. */
const SUFFIXES = /(?:#proposer=0x[0-9a-fA-F]{40}|#proposalTypeId=\d{1,3}){1,2}$/;

/** The title of a free-form description: its first line that says something, as plain text. */
export function titleOf(description: string): string | undefined {
  const text = unwrapped(
    description
      .trim()
      .replace(SUFFIXES, "")
      .replace(/^[\s\p{Cf}]+/u, "")
      .trim(),
  );
  const source = statedTitle(text) ?? text.replace(FRONT_MATTER, "");
  const lines = linesOf(source).filter((line) => /[\p{L}\p{N}]/u.test(line.text));
  const telling = lines.filter((line) => !SECTION.test(line.text));
  const line = (telling.find(({ aside, heading }) => heading || !aside) ?? telling[0] ?? lines[0])?.text;
  if (line === undefined || line.length <= MAX_TITLE_LENGTH) return line;
  return /^.{20,139}?[.!?](?= \p{Lu})/u.exec(line)?.[0] ?? oneLine(line);
}

const FRONT_MATTER = /^(---|\+\+\+)\r?\n(?=[\w-]+ ?[:=]).{0,8000}?\n\1(?=\s+\S)/s;
/** In the order of preference. */
const TITLE_KEYS = ["title", "name", "description", "body"];

/** The `title` in front matter or in JSON, even JSON that is broken or written with single quotes. */
function statedTitle(text: string): string | undefined {
  if (/^(---|\+\+\+)/.test(text)) {
    const frontMatter = text.slice(3, MAX_PARSED_LENGTH).split(/\n(?:---|\+\+\+)/)[0] ?? "";
    return /^title ?[:=] *["']?(.+?)["']?$/im.exec(frontMatter)?.[1];
  }
  if (!/^(\{|\[\s*["{])/.test(text)) return undefined;
  try {
    return titleInJson(JSON.parse(text));
  } catch {
    // The value ends at a quote that the next key or the end follows, so an apostrophe may stand in it.
    const value =
      /["']?\btitle["']?\s{0,9}:\s{0,9}(["'])(.{1,1000}?)(?<!\\)\1\s{0,20}(?:,?\s{0,20}(?:["']?\w{1,40}["']? ?:|\})|$)/is;
    const title = value.exec(text.slice(0, 100_000))?.[2];
    return title && unescaped(title);
  }
}

/** A list's title is that of its first item. An object with no text of its own may wrap one that has. */
function titleInJson(json: unknown): string | undefined {
  if (typeof json === "string") return json.trim() || undefined;
  if (typeof json !== "object" || json === null) return undefined;
  if (Array.isArray(json)) return titleInJson(json[0]);
  const fields = new Map(Object.entries(json).map(([key, value]) => [key.toLowerCase(), value]));
  const texts = TITLE_KEYS.map((key) => fields.get(key)).filter((value) => typeof value === "string");
  const objects = [...fields.values()].filter((value) => typeof value === "object" && !Array.isArray(value));
  return [...texts, ...objects].map(titleInJson).find((title) => title !== undefined);
}

/** The text of a description that was sent whole in a code fence, in quotes, or encoded for a URL or for HTML. */
function unwrapped(text: string): string {
  const fenced = /^```(?:json|markdown|md)?\r?\n(?=[#{])(.*)\n```$/s.exec(text)?.[1];
  if (fenced) return fenced;
  if (/^%23\S*$/.test(text)) return percentDecoded(text);
  if (/^&lt;(h\d|p|div)&gt;/.test(text)) return text.replaceAll("&lt;", "<").replaceAll("&gt;", ">");
  const isQuoted = /^(["'])([#{]|[^"]*(\n|\\n))|^"[^"]*"$/.test(text) && text.endsWith(text.charAt(0));
  return isQuoted ? unescaped(text.slice(1, -1)) : text;
}

function unescaped(text: string): string {
  const code = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  return text.replace(/\\u([0-9a-f]{4})/gi, code).replace(/\\"/g, '"');
}

/** Mends what forms and front ends do to Markdown, so that the parser sees the blocks that were meant. */
function repaired(text: string): string {
  const source = text
    .replace(/\bdata:[^\s)"'>]{100,}|\bhttps?:[^\s)"'>]{1000,}/g, "data:")
    .replace(/<svg\b.*?(<\/svg>|$)/gis, "")
    .slice(0, MAX_PARSED_LENGTH)
    .replaceAll("\0", "")
    .replace(/[\u2028\u2029]/g, "\n")
    .replace(/<(h[1-6])\b[^<>]*>[^<]*(?=<\/\1>)/gi, (heading) => heading.replace(/\s+/g, " "))
    .replace(/<blockquote\b.*?<\/blockquote>(?=\s*(?:<h1|# ))/is, "\n\n")
    // Line breaks become a backslash and a letter, or spaces before the next heading.
    .replace(/\\r\\n|\\n|\\r(?![a-z])/g, "\n")
    .replace(/ (?=#{2,6}\s\S)| {2}(?=#\s)/g, "\n")
    .replace(/^[ \t]+(?=#)/gm, "")
    .replace(/^(#{1,6})(?=[^\d#\s])/gm, "$1 ")
    // A form adds a heading's mark to a title that has one already.
    .replace(/^# (?=#{1,6} )|^\\(?=# )/gm, "");
  // Nouns Builder joins the title and the body with "&&". With a space on both sides it is a word.
  return source.replace(/^([^\n]*?)(?:(?<! )&&|&&(?! ))/, "$1\n\n");
}

function linesOf(text: string): TextLine[] {
  const tokens = markdown().parse(repaired(text), {});
  let asides = 0;
  return tokens.flatMap((token, index) => {
    if (token.tag === "blockquote" || token.tag === "table") asides += token.nesting;
    const heading = tokens[index - 1]?.type === "heading_open";
    const aside = asides > 0 || token.tag === "code" || isForumLink(token);
    return blockText(token)
      .split("\n")
      .map((line) => oneLine(line, 1000).replace(/^title(:| -) /i, ""))
      .map((line) => ({ text: line, heading, aside: aside || PREFACE.test(line) }));
  });
}

/** Whether a paragraph is only a link that is named after where it leads. */
function isForumLink({ content }: MarkdownToken): boolean {
  return /^\[[^\]]{0,20}\b(forum|discussion|snapshot|link)\b[^\]]{0,20}\]\(\S+\)$/i.test(content);
}

function blockText(token: MarkdownToken): string {
  if (token.type !== "html_block") return token.children ? inlineText(token.children) : token.content;
  const visible = token.content.replace(/<!--.*?(-->|$)|<(style|script)\b.*?(<\/\2>|$)/gis, "");
  const children = markdown().parseInline(visible, {})[0]?.children ?? [];
  // A heading right under a tag belongs to the same block of HTML, so it still has its marks.
  return inlineText(children).replace(/^[ \t]*#{1,6} /gm, "");
}

function inlineText(tokens: MarkdownToken[]): string {
  let struck = 0;
  const texts = tokens.map(({ type, content, tag, nesting }) => {
    // Without its line through it, text that was struck out would read as if it held.
    if (tag === "s") struck += nesting;
    if (struck > 0) return "";
    if (type === "softbreak" || type === "hardbreak") return "\n";
    if (type === "html_inline") return /^<\/?(h[1-6]|p|br|div|li|tr|td|hr|center)\b/i.test(content) ? "\n" : "";
    if (type === "image") return "";
    // Bold marks with a space inside them, or with no partner, are left as text.
    return type === "text" ? content.replaceAll("**", "") : content;
  });
  return texts.join("");
}
