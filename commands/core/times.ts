// Reads the time of an announcement. chrono does the calendar work. What it would have to guess is refused first.

import { GB, type ParsedResult } from "chrono-node/en";
import { InputError } from "../../governance/model.ts";
import { LIMITS } from "./limits.ts";
import { plainSpacing, type TimePhrase, timePhrase } from "./time-phrases.ts";
import { formatInZone, momentOf, offsetAt, type TimeZone, zoneCalled } from "./time-zones.ts";
import { quote } from "./words.ts";

type ParsedComponents = ParsedResult["start"];

const DAY_MS = 86_400_000;
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const UNITS: Record<string, string> = { s: "seconds", m: "minutes", h: "hours", d: "days", w: "weeks" };

export const TIME_EXAMPLES = "Write a time such as “in 2h”, “tomorrow 9am” or “26 Dec 18:00”.";

function notATime(text: string): InputError {
  return new InputError(`${quote(text)} is not a time that the bot can read. ${TIME_EXAMPLES}`);
}

/** Spells out a date in digits. With dots the day comes first. With slashes or dashes it must be plain which is the day. */
function plainDate(date: string): string {
  const [, first = "", mark, second = "", third] = /^(\d+)([-/.]) ?(\d+)(?:[-/.] ?(\d+)?)?$/.exec(date) ?? [];
  if (!mark) {
    const spelt = date.replace(/^(the )?day after tomorrow$/i, "in 2 days").replace(/^tom+or+ow$/i, "tomorrow");
    // In "Dec 25", chrono would take the 25 for a year.
    const words = spelt
      .replace(/\bthe /i, "")
      .replace(/[-., ]+/g, " ")
      .trim();
    return words.replace(/^([a-z]{3,}) (\d\w*)/i, "$2 $1");
  }
  const named = (day = "", month = "", year = ""): string =>
    `${day} ${MONTHS[Number(month) - 1] ?? "?"} ${year.length === 2 ? "20" : ""}${year}`.trim();
  if (first.length === 4) return named(third, second, first);
  if (mark === "." || Number(first) > 12 || Number(first) === Number(second)) return named(first, second, third);
  if (Number(second) > 12) return named(second, first, third);
  throw new InputError(
    `${quote(date)} could be two dates. Write “${named(first, second)}” or “${named(second, first)}”.`,
  );
}

/** Writes a time of day as chrono reads it for certain. */
function plainClock({ clock = "", date, weekday, delay, partOfDay, text }: TimePhrase): string {
  const hasDay = Boolean(date ?? weekday ?? delay);
  if (/midnight/i.test(clock) && hasDay) {
    throw new InputError("Midnight could be the start or the end of that day. Write 00:00 or 23:59.");
  }
  const [, hour, mark, minutes = "00", rest = ""] = /^(\d+)(?:([:.h])(\d\d))?(.*)$/i.exec(clock) ?? [];
  if (hour === undefined || /noon|midnight/i.test(rest)) return /midnight/i.test(clock) ? "00:00" : "12:00";
  const meridiem = /([ap])\.?m/i.exec(rest)?.[1];
  const isLate = /afternoon|evening|night/i.test(`${partOfDay} ${date}`);
  if (!meridiem && !mark && Number(hour) >= 1 && Number(hour) <= 12 && !partOfDay && !isLate) {
    throw new InputError(`${quote(text)} could be morning or evening. Write ${hour}am or ${hour}pm.`);
  }
  // "10.01" alone may be a date, and "tonight at 1" is tomorrow.
  const isUnclear = (mark === "." && !hasDay && !meridiem && !/^(at|@)/i.test(text)) || (meridiem && Number(hour) > 12);
  if (
    isUnclear ||
    Number(hour) > 23 ||
    (/night/i.test(`${partOfDay} ${date}`) && Number(hour) % 12 < 6 && !/p/i.test(meridiem ?? "") && Number(hour) < 13)
  ) {
    throw notATime(text);
  }
  const suffix = meridiem ? `${meridiem}m` : isLate && Number(hour) < 12 ? "pm" : "";
  return `${hour}:${minutes}${/^:\d\d/.exec(rest)?.[0] ?? ""}${suffix}`;
}

function plainDelay(delay: string): string {
  const amounts = delay
    .toLowerCase()
    .replace(/^(in|after|\+) ?| (from now|later)$/g, "")
    .replace(/(\dh)(\d\d)$/, "$1$2m")
    .replace(/(\d),(\d)/g, "$1.$2")
    .replace(/(\d) ?(?!month)([smhdw])[a-z]*/g, (_, digit, unit) => `${digit} ${UNITS[unit]} `);
  return `in ${amounts.replace(/\s+/g, " ").trim()}`;
}

/** In "in 2h 24 hours left", the second amount belongs to the words. */
function hasFallingUnits(delay = ""): boolean {
  const sizes = (plainDelay(delay).match(/month|week|day|hour|min|sec/g) ?? []).map((unit) =>
    "month week day hour min sec".indexOf(unit),
  );
  return sizes.every((size, index) => size > (sizes[index - 1] ?? -1));
}

/** Chrono's reading of the whole text. It would otherwise skip the words that it does not know. */
function parseWhole(plain: string, typed: string, now: number, offset: number): ParsedComponents {
  const [result, other] = GB.parse(plain, { instant: new Date(now), timezone: offset }, { forwardDate: true });
  if (!result || other || result.end || result.text.length < plain.length) throw notATime(typed);
  return result.start;
}

function onTheClock(phrase: TimePhrase, zone: TimeZone, now: number): number {
  const { text, date, weekday, delay } = phrase;
  if (!phrase.clock) {
    throw new InputError(`${quote(text)} needs a time of day, as in ${quote(`${delay ?? date ?? weekday} 9am`)}.`);
  }
  if (delay && !/^in [\w ]+ (day|week)s?$/.test(plainDelay(delay))) throw notATime(text);
  const day = delay
    ? plainDelay(delay)
    : date
      ? plainDate(date)
      : weekday?.replace(/^coming /i, "").replace(/\b(tue|wed|thu)[a-z]*/i, "$1");
  const parts = parseWhole([day, plainClock(phrase)].filter(Boolean).join(" at "), text, now, offsetAt(zone, now));
  const part = (name: Parameters<ParsedComponents["get"]>[0]): number => parts.get(name) ?? 0;
  const clock = Date.UTC(part("year"), part("month") - 1, part("day"), part("hour"), part("minute"), part("second"));
  const at = momentOf(zone, clock);
  if (at === undefined)
    throw new InputError(`The clocks of ${zone} skip that time, as summer time begins. Pick another.`);
  const understood = formatInZone(at, zone);
  if (weekday && !new RegExp(`\\b${understood.slice(0, 3)}`, "i").test(weekday)) {
    throw new InputError(`The weekday does not fit the date: that is ${understood}.`);
  }
  return at;
}

function zoneOf({ zone: name }: TimePhrase, chatZone: TimeZone): TimeZone {
  const zone = name === undefined || /^(local|our) time$/i.test(name) ? chatZone : zoneCalled(name);
  if (zone) return zone;
  throw new InputError(
    `The bot cannot tell which time zone ${quote(name ?? "")} is. Write one such as UTC+2 or Europe/Berlin.`,
  );
}

/** A time to come, in Unix milliseconds, and the zone that it was read in. Throws `InputError`. */
export function parseWhen(text: string, now: number, chatZone: TimeZone): { at: number; zone: TimeZone } {
  const typed = plainSpacing(text).replace(/\s+/g, " ");
  // A delay that stands alone needs no "in".
  const phrase = [timePhrase(typed), timePhrase(`in ${typed}`)].find((one) => one.text.endsWith(typed));
  if (!phrase) throw notATime(text);
  if (phrase.unknownDay) {
    throw new InputError(
      `The bot cannot read the day ${quote(phrase.unknownDay)}. Write it in English, as in “Monday 9am” or “26 Dec 18:00”.`,
    );
  }
  if (phrase.hasUnclearEnd || !hasFallingUnits(phrase.delay)) {
    throw new InputError(
      `The bot cannot tell where the time ends in ${quote(text)}. Give one time, with any zone as UTC+2 or Europe/Berlin, and then a comma.`,
    );
  }
  const zone = zoneOf(phrase, chatZone);
  const at =
    phrase.delay && !phrase.clock
      ? parseWhole(plainDelay(phrase.delay), text, now, 0).date().getTime()
      : onTheClock(phrase, zone, now);
  if (!(at <= now + LIMITS.scheduleDays * DAY_MS)) {
    const read = Number.isNaN(at) || phrase.delay ? "That" : formatInZone(at, zone);
    throw new InputError(`${read} is too far off: the limit is ${LIMITS.scheduleDays} days.`);
  }
  if (at <= now) throw new InputError(`That time has passed: it was read as ${formatInZone(at, zone)}.`);
  return { at, zone };
}
