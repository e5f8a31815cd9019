import { formatDateTime } from "../../governance/format.ts";
import type { Button, Message, Span } from "../../messages/message.ts";
import { cleanText } from "../text.ts";

const STYLES = { bold: "1", faint: "2", code: "36", info: "1", good: "1;32", bad: "1;31", warning: "1;33" };

type Paint = (style: keyof typeof STYLES, text: string) => string;

const colored: Paint = (style, text) => `\u001b[${STYLES[style]}m${text}\u001b[0m`;
const plain: Paint = (_, text) => text;

/** A message as text with no final newline. A button shows the link to open or the command to type. */
export function renderText(message: Message, { color = false }: { color?: boolean } = {}): string {
  const paint = color ? colored : plain;
  const lines = message.lines.map((line) => line.map((span) => renderSpan(span, paint)).join(""));
  if (message.title) lines.unshift(paint(message.tone ?? "info", cleanText(message.title)));
  const rows = (message.buttons ?? []).flatMap((row) => renderRow(row, paint));
  if (rows.length > 0) lines.push("", ...rows);
  return lines.join("\n");
}

function renderSpan(span: Span, paint: Paint): string {
  if (typeof span === "string") return cleanText(span);
  switch (span.kind) {
    case "bold":
    case "code":
      return paint(span.kind, cleanText(span.text));
    case "link":
      if (span.text === span.url) return cleanText(span.url);
      return `${cleanText(span.text)} ${paint("faint", `(${cleanText(span.url)})`)}`;
    case "command":
      return paint("code", `/${cleanText(span.name)}`);
    case "time":
      return formatDateTime(span.at);
  }
}

/** Links are long, so a row that has one takes a line for each button. */
function renderRow(row: Button[], paint: Paint): string[] {
  const buttons = row.map((button) => {
    const action =
      "url" in button ? paint("faint", cleanText(button.url)) : paint("code", `/${cleanText(button.command)}`);
    return `[${cleanText(button.label)}] ${action}`;
  });
  return row.every((button) => "command" in button) && row.length > 0 ? [buttons.join("   ")] : buttons;
}
