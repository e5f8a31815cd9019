import type { APIActionRowComponent, APIButtonComponent, APIEmbed } from "discord.js";
import { truncate } from "../../governance/format.ts";
import type { Button, Message } from "../../messages/message.ts";
import { fitLines, linkLine, prepareLine, sortButtons } from "../layout.ts";
import { renderText } from "../terminal/render.ts";
import { cleanText } from "../text.ts";
import { escapeText, toMarkdown } from "./markdown.ts";

/**
 * The size limits of a message. A command leaves room in its `custom_id` for the prefix that tells equal buttons apart.
 */
const MAX = { title: 256, description: 4096, url: 512, command: 96, threadName: 100 };
const COLORS = { info: 0x5865f2, good: 0x2ea043, bad: 0xda3633, warning: 0xd29922 };
// As numbers, so that rendering does not load discord.js.
const ACTION_ROW = 1;
const BUTTON = 2;
const SECONDARY_STYLE = 2;
const LINK_STYLE = 5;

export interface DiscordContent {
  embeds: APIEmbed[];
  /** Always given, since an edit keeps what it leaves out. */
  components: APIActionRowComponent<APIButtonComponent>[];
}

/**
 * A message as it is published. Followers' copies have no buttons, so its links go in the text too. Its tally is not
 * edited at each vote, and it says so.
 */
export function forFollowers(message: Message): Message {
  const links = (message.buttons ?? []).map(linkLine).filter((line) => line.length > 0);
  const note = message.hasLiveTally ? [["This post is updated when the vote ends, not at each vote."]] : [];
  if (links.length + note.length === 0) return message;
  // Links go first, where the cut of a long message cannot take them.
  return { ...message, lines: [...links, ...(links.length > 0 ? [[]] : []), ...message.lines, [], ...note] };
}

/**
 * Renders a `Message` as the body of a Discord message. With `commandIds`, the commands that a message names can be
 * clicked.
 */
export function renderDiscord(message: Message, commandIds?: Map<string, string>): DiscordContent {
  const { rows, spelledOut } = sortButtons(message.buttons, (button) =>
    "url" in button ? button.url.length <= MAX.url : button.command.length <= MAX.command,
  );
  const title = renderTitle(message.title ?? "");
  const description = fitLines(message.lines.map(prepareLine), spelledOut, (lines) => {
    const text = lines.map((line) => toMarkdown(line, commandIds)).join("\n");
    return text.length <= MAX.description ? text.trim() : undefined;
  });
  const embed: APIEmbed = {
    ...(title && { title }),
    ...((description || !title) && { description: description || "…" }),
    color: COLORS[message.tone ?? "info"],
  };
  const usedIds = new Set<string>();
  return {
    embeds: [embed],
    components: rows.map((row) => ({ type: ACTION_ROW, components: row.map((button) => toButton(button, usedIds)) })),
  };
}

/** The command line that a pressed button stands for. */
export function commandOf(customId: string): string {
  return customId.replace(/^\d+\|/, "");
}

/** The name of a message's thread. Names take no markup, so nothing is escaped. */
export function threadName({ title, lines }: Message): string {
  const name = title ? cleanText(title) : renderText({ lines: lines.slice(0, 1) });
  return truncate(name.trim(), MAX.threadName) || "Governance";
}

function renderTitle(title: string): string {
  const text = cleanText(title).trim();
  for (let length = MAX.title; ; length--) {
    const escaped = escapeText(truncate(text, length));
    if (escaped.length <= MAX.title) return escaped;
  }
}

function toButton(button: Button, usedIds: Set<string>): APIButtonComponent {
  if ("url" in button) return { type: BUTTON, style: LINK_STYLE, label: button.label, url: button.url };
  const id = usedIds.has(button.command) ? `${usedIds.size}|${button.command}` : button.command;
  usedIds.add(id);
  return { type: BUTTON, style: SECONDARY_STYLE, label: button.label, custom_id: id };
}
