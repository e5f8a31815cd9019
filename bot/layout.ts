// Fits a message to a platform: its links, its buttons and its length.
import { truncate } from "../governance/format.ts";
import { dotted } from "../messages/lines.ts";
import type { Button, Line, Span } from "../messages/message.ts";
import { cleanLine, cleanText } from "./text.ts";

const CUT_NOTICE = "(Cut: too long for one message.)";
/** The most characters that either platform allows in a message. */
const MAX_TEXT = 4096;
const MAX_ROWS = 5;
const MAX_PER_ROW = 5;
const MAX_LABEL = 80;

/** The URL in its normal form, if the platforms would link it: they refuse other schemes and hosts like localhost. */
function linkableUrl(text: string): string | undefined {
  if (!URL.canParse(text)) return undefined;
  const { protocol, username, password, hostname, href } = new URL(text);
  const isPublic = /^[a-z0-9-]+(\.[a-z0-9-]+)+$|^\[/.test(hostname);
  return /^https?:$/.test(protocol) && isPublic && !username && !password && href.length <= 2048 ? href : undefined;
}

/** Cleans a line, and spells out each link that cannot be one, so that it can still be copied. */
export function prepareLine(line: Line): Line {
  return cleanLine(
    line.flatMap((span): Line => {
      if (typeof span === "string" || span.kind !== "link") return [span];
      const url = linkableUrl(span.url);
      if (url) return [{ ...span, url }];
      const code: Span = { kind: "code", text: span.url };
      return span.text === span.url ? [code] : [span.text, " (", code, ")"];
    }),
  );
}

/** The links among a row of buttons as a line of text, for readers who get no buttons. */
export function linkLine(row: Button[]): Line {
  const links = row.flatMap(
    (button): Line => ("url" in button ? [{ kind: "link", text: button.label, url: button.url }] : []),
  );
  return prepareLine(dotted(...links));
}

/** The buttons that a platform takes, and a line of text for each of the others. */
export function sortButtons(
  buttons: Button[][] | undefined,
  accepts: (button: Button) => boolean,
): { rows: Button[][]; spelledOut: Line[] } {
  const rows: Button[][] = [];
  const spelledOut: Line[] = [];
  for (const given of buttons ?? []) {
    const row: Button[] = [];
    for (const original of given) {
      const label = truncate(cleanText(original.label).trim(), MAX_LABEL) || "…";
      const action = "url" in original ? linkableUrl(original.url) : original.command;
      const button = action && ("url" in original ? { label, url: action } : { label, command: action });
      if (button && accepts(button) && rows.length < MAX_ROWS && row.length < MAX_PER_ROW) row.push(button);
      else {
        const text = "url" in original ? original.url : `/${original.command}`;
        spelledOut.push(cleanLine([`${label}: `, { kind: "code", text }]));
      }
    }
    if (row.length > 0) rows.push(row);
  }
  return { rows, spelledOut: spelledOut.length > 0 ? [[], ...spelledOut] : [] };
}

/**
 * Renders as much of `body` as fits, says so if that is not all, and ends with `footer`. `render` gives undefined for
 * what is too long. The cut comes before rendering, so it never falls inside markup.
 */
export function fitLines<T>(body: Line[], footer: Line[], render: (lines: Line[]) => T | undefined): T {
  const length = body.flat().reduce((sum, span) => sum + lengthOf(span), 0);
  const whole = length <= MAX_TEXT ? render([...body, ...footer]) : undefined;
  if (whole !== undefined) return whole;

  const cutAt = (count: number): T | undefined => render([...firstCharacters(body, count), [CUT_NOTICE], ...footer]);
  let best = cutAt(0);
  if (best === undefined) {
    if (footer.length === 0) throw new RangeError("There is no room for any text");
    return fitLines([...body, ...footer], [], render);
  }
  for (let low = 1, high = MAX_TEXT; low <= high; ) {
    const middle = (low + high) >> 1;
    const rendered = cutAt(middle);
    if (rendered === undefined) high = middle - 1;
    else [best, low] = [rendered, middle + 1];
  }
  return best;
}

function lengthOf(span: Span): number {
  if (typeof span === "string") return span.length;
  return "text" in span ? span.text.length : 1;
}

function firstCharacters(lines: Line[], count: number): Line[] {
  const kept: Line[] = [];
  let left = count;
  for (const line of lines) {
    if (left <= 0) break;
    const spans: Span[] = [];
    for (const span of line) {
      if (left <= 0) break;
      if (typeof span === "string") spans.push(truncate(span, left));
      else spans.push("text" in span ? { ...span, text: truncate(span.text, left) } : span);
      left -= lengthOf(span);
    }
    kept.push(spans);
    left -= 1;
  }
  return kept;
}
