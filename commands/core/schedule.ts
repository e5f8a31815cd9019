import { InputError } from "../../governance/model.ts";
import { LIMITS } from "./limits.ts";
import { quote } from "./words.ts";

const UNIT_MS = { m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };
const AMOUNT = String.raw`(\d{1,6}(?:\.\d{1,3})?) ?(m(?:ins?|inutes?)?|h(?:rs?|ours?)?|d(?:ays?)?|w(?:eeks?)?)`;
const DELAY = `${AMOUNT}(?: ?${AMOUNT}){0,3}`;
const MOMENT = String.raw`(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d(?:\.\d{1,3})?)?(?: ?(?:Z|UTC)|([+-]\d\d):?(\d\d))?`;

/** "in 2h", "in 1 day 6 hours", or an ISO time. */
export const WHEN = `in ${DELAY}|(?:at )?${MOMENT}`;

function delayMs(text: string): number | undefined {
  if (!new RegExp(`^(?:in )?${DELAY}$`, "i").test(text)) return undefined;
  return [...text.toLowerCase().matchAll(new RegExp(AMOUNT, "g"))].reduce(
    (sum, [, count, unit = ""]) => sum + Number(count) * UNIT_MS[unit.charAt(0) as keyof typeof UNIT_MS],
    0,
  );
}

/** With no zone it is UTC, never the server's own. */
function momentMs(text: string): number {
  const [, day, clock, seconds = "", hours, minutes] = new RegExp(`^(?:at )?${MOMENT}$`, "i").exec(text) ?? [];
  // Date.parse would take 30 February for a day in March.
  const isDay = day !== undefined && new Date(`${day}T00:00Z`).getUTCDate() === Number(day.slice(-2));
  return isDay ? Date.parse(`${day}T${clock}${seconds}${hours ? `${hours}:${minutes}` : "Z"}`) : Number.NaN;
}

/** Wall-clock milliseconds. Throws `InputError`. */
export function parseWhen(text: string, now: number): number {
  const delay = delayMs(text);
  const at = delay === undefined ? momentMs(text) : now + Math.round(delay);
  if (Number.isNaN(at)) throw new InputError(`${quote(text)} is not a time. Use “in 2h” or 2030-01-31T15:00 (UTC).`);
  if (at <= now) throw new InputError("That time has passed. A time with no zone is read as UTC.");
  if (at > now + LIMITS.scheduleDays * UNIT_MS.d) {
    throw new InputError(`That is too far off: the limit is ${LIMITS.scheduleDays} days.`);
  }
  return at;
}
