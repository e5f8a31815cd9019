import { plural, shortHex } from "../governance/format.ts";
import type { CallPreview } from "../governance/preview.ts";
import { oneLine } from "../governance/proposal-text.ts";
import { bold, code, firstLines } from "./lines.ts";
import type { Line, Span } from "./message.ts";

const INDENT = "\u00a0\u00a0";
const STYLE_COST = 30;

function everyCall(calls: CallPreview[]): CallPreview[] {
  return calls.flatMap((call) => [call, ...everyCall(call.nested ?? [])]);
}

/** Each once, those of nested calls too. */
export function warningsOf(calls: CallPreview[]): string[] {
  return [...new Set(everyCall(calls).flatMap((call) => call.warnings))];
}

export function warningLines(warnings: string[], limit: number, length = 240): Line[] {
  const lines = warnings.map((warning): Line => [`⚠️ ${oneLine(warning, length)}`]);
  return firstLines(lines, limit, (count) => `⚠️ …and ${plural(count, "more warning")}`);
}

/** For a card: what it does, unless `title` says just that, and its warnings. */
export function summaryLines(calls: CallPreview[], title: string): Line[] {
  const told = calls.length === 1 && calls[0]?.summary === title;
  const summaries = calls.map((call): Line => [`${calls.length > 1 ? "• " : ""}${oneLine(call.summary, 240)}`]);
  return [
    ...(told ? [] : firstLines(summaries, 4, (count) => `…and ${plural(count, "more call")}`)),
    ...warningLines(warningsOf(calls), 4),
  ];
}

function targetLine({ target, targetName, function: name, libraryCall, guessed, raw }: CallPreview): Line {
  if (target === null) return [];
  // An address can be made to match another's two ends, so one with no name is shown whole.
  const named = targetName !== undefined && targetName !== shortHex(target);
  const where = named ? oneLine(targetName, 60) : code(target);
  if (name === null || raw) return named ? [] : [libraryCall ? "Class " : "To ", where];
  const guess = guessed ? " (a guess from common signatures)" : "";
  return ["Calls ", code(oneLine(name, 100)), libraryCall ? " as a library call, from " : " on ", where, guess];
}

function rawLines({ raw }: CallPreview, limit: number): Line[] {
  if (!raw) return [];
  const words = raw.calldata.map((word): Line => [code(oneLine(word, limit * 70))]);
  return [
    [bold("Not decoded."), " The raw call:"],
    raw.selector ? ["Selector ", code(raw.selector)] : [],
    ...firstLines(words, limit, (count) => `…and ${plural(count, "more value")}`),
  ];
}

/** `room` is how many arguments to show; with none, only the summaries are left. */
function oneCall(call: CallPreview, label: string, room: number, length: number): Line[] {
  const details = call.details.map((detail): Line => [`${INDENT}${oneLine(detail, length)}`]);
  const summary = `${label && `${label} `}${oneLine(call.summary, length)}`;
  return [
    [room > 0 ? bold(summary) : summary],
    ...(room > 0 ? [targetLine(call), ...firstLines(details, room), ...rawLines(call, room)] : []),
    ...(call.nested ?? []).flatMap((inner, index) => oneCall(inner, `${label}${index + 1}.`, room, length)),
  ];
}

/** In characters. Telegram also caps a message's styled stretches, so each of those counts for more. */
function size(lines: Line[]): number {
  const weigh = (span: Span): number =>
    typeof span === "string" ? span.length : STYLE_COST + ("text" in span ? span.text.length : 0);
  return lines.flat().reduce((sum, span) => sum + weigh(span), lines.length);
}

/** The room for calls in a chat's message. The command line has no such limit. */
export function callBudget(inChat: boolean): number {
  return inChat ? 2500 : 1_000_000;
}

/** Every call in as much detail as fits `budget` characters. Warnings come first, so that no cut can hide one. */
export function callParagraphs(calls: CallPreview[], budget: number, title?: string): Line[][] {
  const told = calls.length === 1 && calls[0]?.summary === title;
  const all = warningsOf(calls);
  // They share up to two thirds of the room, so a lone list of entry points is shown whole.
  const count = Math.min(all.length, Math.floor(budget / 300));
  const warnings = warningLines(all, count, Math.floor((budget * 2) / 3 / Math.max(count, 1)));
  const layout = (room: number, length: number): Line[][] =>
    calls.map((call, index) =>
      oneCall(call, calls.length > 1 ? `${index + 1}.` : "", room, length).slice(told ? 1 : 0),
    );
  for (const [room, length] of [
    [budget, budget],
    [12, 300],
    [3, 200],
  ] as const) {
    const groups = [warnings, ...layout(room, length)];
    if (size(groups.flat()) <= budget) return groups;
  }
  const summaries = layout(0, 160).flat();
  let shown = Math.min(summaries.length, 30);
  while (shown > 1 && size(warnings) + size(summaries.slice(0, shown)) > budget) shown -= 1;
  const list = firstLines(summaries, shown, (count) => `…and ${plural(count, "more call")}`);
  return [warnings, list, [["The arguments are too long to show here."]]];
}
