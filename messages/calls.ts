// Shows call previews and their simulation in chat messages and on the command line.
import { plural, shortHex } from "../governance/format.ts";
import { mayStillRun, type Proposal } from "../governance/model.ts";
import { allWarnings, type CallPreview, type Simulation } from "../governance/preview.ts";
import { oneLine } from "../governance/proposal-text.ts";
import { bold, code, firstLines } from "./lines.ts";
import type { Line, Span } from "./message.ts";

const INDENT = "\u00a0\u00a0";
const STYLE_COST = 30;

export function warningLines(warnings: string[], limit: number, length = 240): Line[] {
  const lines = warnings.map((warning): Line => [`⚠️ ${oneLine(warning, length)}`]);
  return firstLines(lines, limit, (count) => `⚠️ …and ${plural(count, "more warning")}`);
}

export const NO_CHANGES = "No tokens move, and no contract reports a new owner, role or code. Other state may change.";

/** The heading of a simulation. `fresh` is false for a stored simulation, which ran on the state of its own day. */
export function simulationTitle(fresh: boolean): string {
  return fresh ? "Simulation at today's state" : "Simulation when the bot first saw it";
}

/** Leaves out the simulation of a proposal that has run or never will, since it says nothing of that. */
export function callsToShow({ status }: Pick<Proposal, "status">, calls: CallPreview[]): CallPreview[] {
  return mayStillRun(status) ? calls : calls.map(({ simulation: _, ...call }) => call);
}

function changeLines(changes: string[], limit: number): Line[] {
  const lines = changes.map((change): Line => [`${INDENT}${oneLine(change, 160)}`]);
  return firstLines(lines, limit, (count) => `${INDENT}…and ${plural(count, "more change")}`);
}

function noteLines(notes: string[]): Line[] {
  return firstLines(
    notes.map((note): Line => [note]),
    3,
  );
}

function simulationLines(simulation: Simulation | undefined, limit: number, fresh: boolean): Line[] {
  if (!simulation) return [];
  if (simulation.outcome === "unavailable") return [[`Not simulated: ${oneLine(simulation.reason, 200)}.`]];
  const title = bold(`${simulationTitle(fresh)}:`);
  if (simulation.outcome !== "succeeds") return [[title, ` it reverts (${oneLine(simulation.reason, 200)}).`]];
  const { changes, notes } = simulation;
  return [[title], ...changeLines(changes.length > 0 ? changes : [NO_CHANGES], limit), ...noteLines(notes)];
}

/** For the card of a proposal that may still run: what moved in its simulation, if anything did, and what that left out. */
export function movementLines(proposal: Pick<Proposal, "status" | "preview">): Line[] {
  const simulation = callsToShow(proposal, proposal.preview)[0]?.simulation;
  if (simulation?.outcome !== "succeeds" || simulation.changes.length === 0) return [];
  return [[`${simulationTitle(false)}:`], ...changeLines(simulation.changes, 4), ...noteLines(simulation.notes)];
}

/** For a card: what it does, unless `title` says just that, and its warnings. */
export function summaryLines(calls: CallPreview[], title: string): Line[] {
  const told = calls.length === 1 && calls[0]?.summary === title;
  const summaries = calls.map((call): Line => [`${calls.length > 1 ? "• " : ""}${oneLine(call.summary, 240)}`]);
  return [
    ...(told ? [] : firstLines(summaries, 4, (count) => `…and ${plural(count, "more call")}`)),
    ...warningLines(allWarnings(calls), 4),
  ];
}

function targetLine({ target, targetName, function: name, libraryCall, guessed, raw, chain }: CallPreview): Line {
  if (target === null) return [];
  // An address can be made to match another's two ends, so one with no name is shown whole.
  const named = targetName !== undefined && targetName !== shortHex(target);
  const where = named ? oneLine(targetName, 60) : code(target);
  const there = chain ? `, on ${chain}` : "";
  if (name === null || raw) return named ? [] : [libraryCall ? "Class " : "To ", where, there];
  const guess = guessed ? " (a guess from common signatures)" : "";
  return ["Calls ", code(oneLine(name, 100)), libraryCall ? " as a library call, from " : " on ", where, there, guess];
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

/** The lines for one call. `room` is how many arguments to show; with none, only the summaries are left. */
function oneCall(call: CallPreview, label: string, room: number, length: number): Line[] {
  const details = call.details.map((detail): Line => [`${INDENT}${oneLine(detail, length)}`]);
  const summary = `${label && `${label} `}${oneLine(call.summary, length)}`;
  return [
    [room > 0 ? bold(summary) : summary],
    ...(room > 0 ? [targetLine(call), ...firstLines(details, room), ...rawLines(call, room)] : []),
    ...(call.nested ?? []).flatMap((inner, index) => oneCall(inner, `${label}${index + 1}.`, room, length)),
  ];
}

/**
 * How much of a message some lines take, in characters. Styled spans count for more, since Telegram caps their number
 * too.
 */
function size(lines: Line[]): number {
  const weigh = (span: Span): number =>
    typeof span === "string" ? span.length : STYLE_COST + ("text" in span ? span.text.length : 0);
  return lines.flat().reduce((sum, span) => sum + weigh(span), lines.length);
}

/** The room for calls in a chat's message. The command line has no such limit. */
export function callBudget(inChat: boolean): number {
  return inChat ? 2500 : 1_000_000;
}

/** Every call in as much detail as fits `budget` characters. What a simulation found and the warnings come first, so that no cut can hide them. */
export function callParagraphs(calls: CallPreview[], budget: number, title?: string, fresh = true): Line[][] {
  const simulation = simulationLines(calls[0]?.simulation, Math.floor(budget / 400), fresh);
  const described = describedCalls(calls, budget - Math.min(size(simulation), budget / 2), title);
  return calls[0]?.simulation?.outcome === "unavailable" ? [...described, simulation] : [simulation, ...described];
}

function describedCalls(calls: CallPreview[], budget: number, title?: string): Line[][] {
  const told = calls.length === 1 && calls[0]?.summary === title;
  const all = allWarnings(calls);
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
