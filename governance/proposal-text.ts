import { createHash } from "node:crypto";
import { truncate } from "./format.ts";

const TITLE_LENGTH = 140;

/** A `Proposal.key`: the same for a proposal that comes back after a reorg, and different for any other. */
export function proposalKey(id: string, ...content: (string | bigint)[]): string {
  return createHash("sha256")
    .update(JSON.stringify([id, ...content.map(String)]))
    .digest("hex")
    .slice(0, 12);
}

/** One line with nothing invisible in it: control and direction characters can disguise text. */
export function oneLine(text: string, length = TITLE_LENGTH): string {
  const visible = text.replace(/\s+/g, " ").replace(/(?!\u200d)[\p{Cc}\p{Cf}\p{Cs}]/gu, "");
  return truncate(visible.trim(), length);
}

/** Headings that open a section and say nothing of the proposal. */
const SECTION =
  /^(proposal |executive |simple )?(summary|abstract|overview|introduction|background|context|description|motivation|tl;?dr|title|proposal)\W*$/i;

/** The title of a free-form description: its first line that says something, without Markdown's decoration. */
export function titleOf(description: string): string | undefined {
  const lines = (statedTitle(description) ?? description.slice(0, 4000))
    // OpenZeppelin's Governor reads this suffix.
    .replace(/#proposer=0x[0-9a-fA-F]{40}$/, "")
    .replace(/<!--.*?-->/gs, "")
    // Some forms turn line breaks into a backslash and an n, or into spaces before the next heading.
    .split(/[\r\n]|\\n|\s(?=#{2,6}\s)|\s\s(?=#\s)/)
    .map(undecorated)
    .filter((line) => /[\p{L}\p{N}]/u.test(line));
  const line = lines.find((each) => !SECTION.test(each)) ?? lines[0];
  if (line === undefined || line.length <= TITLE_LENGTH) return line;
  return /^.{20,139}?[.!?](?= \p{Lu})/u.exec(line)?.[0] ?? oneLine(line);
}

/** The `title` of a description that is JSON, or that starts with front matter. */
function statedTitle(description: string): string | undefined {
  const start = description.slice(0, 4000).trimStart();
  if (start.startsWith("---")) return /^title: *["']?(.+?)["']?$/im.exec(start.slice(3).split("\n---")[0] ?? "")?.[1];
  if (!start.startsWith("{")) return undefined;
  try {
    const { title } = JSON.parse(description) as { title?: unknown };
    return typeof title === "string" ? title.slice(0, 4000) : undefined;
  } catch {
    return undefined;
  }
}

function undecorated(line: string): string {
  const plain = oneLine(line, 1000)
    .replace(/^#{1,6}(?![\d#])\s*/, "")
    .replace(/!\[[^\]]*\]\([^)]*\)|<\/?(?:h[1-6]|p|b|i|br|div|strong|em)\b[^<>]*>/gi, "")
    .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
    .replace(/\*\*|__|`|\s#+$/g, "")
    .replace(/\\([^\w\s])/g, "$1");
  return oneLine(plain, 1000).replace(/^title: /i, "");
}
