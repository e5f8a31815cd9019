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

/** The title of a free-form description: its first line that says something, without Markdown's decoration. */
export function titleOf(description: string): string | undefined {
  for (const line of description.slice(0, 4000).split(/\r?\n|\\n/)) {
    const title = oneLine(
      line
        .replace(/^\s*#{1,6}\s*(?=\D)/, "")
        .replace(/!?\[([^\]]*)\]\([^)]*\)/g, "$1")
        .replace(/\*\*|__|`|\s#+\s*$/g, ""),
    );
    if (/[\p{L}\p{N}]/u.test(title)) return title;
  }
  return undefined;
}
