import type { InlineKeyboardButton, InlineKeyboardMarkup } from "grammy/types";
import { formatDateTime } from "../../governance/format.ts";
import type { Button, Line, Message, Span } from "../../messages/message.ts";
import { fitLines, linkLine, prepareLine, sortButtons } from "../layout.ts";
import { findLiveText } from "./autolink.ts";
import { commandLink } from "./start-links.ts";

/**
 * The size limits of a message, less room for a line of mentions. Past 100 entities Telegram ignores `code`, and could
 * turn the text inside into links.
 */
const MAX = { text: 3900, entities: 95, html: 9000 };
const MAX_CALLBACK_BYTES = 64;
/** Dates further ahead are left as text, in case Telegram refuses them. */
const MAX_SECONDS_AHEAD = 1000 * 86_400;

export interface TelegramContent {
  text: string;
  parse_mode: "HTML";
  link_preview_options: { is_disabled: true };
  reply_markup?: InlineKeyboardMarkup;
}

export interface RenderOptions {
  /** Given outside private chats. Commands are shown as /name@bot, the form that reaches a bot in any group. */
  botName?: string;
  /** Puts every button in the text as a link, so that a channel's post keeps its comments. */
  buttonsAsLinks?: boolean;
  /** Leaves out the tg-time tag, which an older server refuses. */
  plainTimes?: boolean;
  /** The buttons to put in the text, after Telegram has refused one. */
  spellOut?: "links" | "all";
}

/** A stretch of visible text, and the tag around it. */
interface StyledText {
  text: string;
  tag?: "b" | "code" | "a" | "tg-time";
  attributes?: string;
  isCommand?: boolean;
}

/** Turns the buttons that must run in the private chat into links to it. */
function withPrivateLinks(rows: Button[][], { botName, buttonsAsLinks }: RenderOptions): Button[][] {
  const convert = (button: Button): Button => {
    if (!botName || "url" in button || !(button.inPrivate || buttonsAsLinks)) return button;
    const url = commandLink(botName, button.command);
    return url ? { label: button.label, url } : button;
  };
  return rows.map((row) => row.map(convert));
}

export function renderTelegram(message: Message, options: RenderOptions = {}): TelegramContent {
  const { spellOut } = options;
  const buttons = withPrivateLinks(message.buttons ?? [], options);
  // A menu, such as that of the settings, needs its buttons more than it needs comments.
  const asLinks = options.buttonsAsLinks && buttons.flat().every((button) => "url" in button);
  const { rows, spelledOut } = sortButtons(asLinks ? [] : buttons, (button) =>
    "url" in button ? !spellOut : spellOut !== "all" && Buffer.byteLength(button.command) <= MAX_CALLBACK_BYTES,
  );
  const title: Line[] = message.title ? [[{ kind: "bold", text: message.title }]] : [];
  const footer = asLinks ? [[], ...buttons.map(linkLine)] : spelledOut;
  const html = fitLines([...title, ...message.lines].map(prepareLine), footer, (lines) => toHtml(lines, options));
  return {
    text: html.trim() || "…",
    parse_mode: "HTML",
    link_preview_options: { is_disabled: true },
    ...(rows.length > 0 && { reply_markup: { inline_keyboard: rows.map((row) => row.map(toButton)) } }),
  };
}

function toButton(button: Button): InlineKeyboardButton {
  return "url" in button
    ? { text: button.label, url: button.url }
    : { text: button.label, callback_data: button.command };
}

function toHtml(lines: Line[], options: RenderOptions): string | undefined {
  const rows = lines.map((line) => preventAutolinks(line.flatMap((span) => toRuns(span, options))));
  const runs = rows.flat();
  const length = runs.reduce((sum, run) => sum + run.text.length, rows.length);
  const entities = runs.filter((run) => run.tag || run.isCommand).length;
  const html = rows.map((row) => row.map(toTag).join("")).join("\n");
  return length <= MAX.text && entities <= MAX.entities && html.length <= MAX.html ? html : undefined;
}

function timeRuns({ at, countdown }: Extract<Span, { kind: "time" }>, plain = false): StyledText[] {
  const text = formatDateTime(at);
  if (plain || !(at >= 1 && at < Date.now() / 1000 + MAX_SECONDS_AHEAD)) return [{ text }];
  const tagged = (shown: string, format: string): StyledText => ({
    text: shown,
    tag: "tg-time",
    attributes: ` unix="${Math.floor(at)}" format="${format}"`,
  });
  // An older app shows the tag's own text, which must not go stale as "in 2 days" would.
  return countdown ? [tagged(text, "Dt"), { text: " (" }, tagged("⏳", "r"), { text: ")" }] : [tagged(text, "Dt")];
}

function toRuns(span: Span, { botName, plainTimes }: RenderOptions): StyledText | StyledText[] {
  if (typeof span === "string") return { text: span };
  switch (span.kind) {
    case "bold":
      return { text: span.text, tag: "b" };
    case "code":
      return { text: span.text, tag: "code" };
    case "link":
      return { text: span.text, tag: "a", attributes: ` href="${escapeHtml(span.url)}"` };
    case "command":
      return { text: botName ? `/${span.name}@${botName}` : `/${span.name}`, isCommand: true };
    case "time":
      return timeRuns(span, plainTimes);
  }
}

/**
 * Puts into `code` whatever Telegram would link. It reads the whole line, as Telegram does, and splits bold text around
 * the code, which cannot nest in it.
 */
function preventAutolinks(runs: StyledText[]): StyledText[] {
  const live = findLiveText(runs.map((run) => run.text).join(""));
  const safe: StyledText[] = [];
  let offset = 0;
  for (const run of runs) {
    const marks = live.subarray(offset, offset + run.text.length);
    offset += run.text.length;
    if (run.isCommand || (run.tag && run.tag !== "b")) {
      safe.push(run);
      continue;
    }
    for (let start = 0; start < marks.length; ) {
      const change = marks.indexOf(marks[start] ? 0 : 1, start);
      const end = change < 0 ? marks.length : change;
      safe.push({ text: run.text.slice(start, end), tag: marks[start] ? "code" : run.tag });
      start = end;
    }
  }
  return safe;
}

function toTag({ text, tag, attributes = "" }: StyledText): string {
  return tag ? `<${tag}${attributes}>${escapeHtml(text)}</${tag}>` : escapeHtml(text);
}

function escapeHtml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");
}
