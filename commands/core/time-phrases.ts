// Finds where a time ends in a text such as "tomorrow 9am CET Please vote". times.ts says what the time means.

import { GB } from "chrono-node/en";
import { unreadableDay } from "./day-words.ts";
import { zoneCalled } from "./time-zones.ts";

const WEEKDAY = "(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?";
const MONTH =
  "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)";
const NEAR_DAY = "(?:today|tonight|tomm?orr?ow|tmrw?)";
const ORDINAL = String.raw`\d{1,2}(?:st|nd|rd|th|\.)?`;
const YEAR = String.raw`(?:(?:\.?,?\s|-)20\d\d)?`;
const NUMBER_WORD = "(?:one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve)";
const UNIT = "(?:s(?:ecs?|econds?)?|months?|m(?:ins?|inutes?)?|h(?:rs?|ours?)?|d(?:ays?)?|w(?:ks?|eeks?)?)";
const AMOUNT = String.raw`(?:\d{1,6}(?:[.,]\d{1,2})? ?|(?:half an|an?|${NUMBER_WORD}) )${UNIT}(?![a-z])`;
const AMOUNTS = String.raw`${AMOUNT}(?:(?: and)? ?(?=\d)${AMOUNT}){0,3}(?:(?<=\dh)[0-5]\d)?`;
const MERIDIEM = String.raw` ?[ap]\.?m\b\.?`;
/** A part ends with its word. The next part may follow a T, a Z or a sign directly, as in ISO times. */
const END = String.raw`(?:(?![\p{L}\d'’]|[.:/]\d)|(?=T\d|Z\b|UTC|GMT))`;

/** The parts of a time. Each may come once, in any order. */
const PARTS = {
  delay: String.raw`(?:in|after) ?${AMOUNTS}(?: from now)?|\+${AMOUNTS}|${AMOUNTS} (?:from now|later)`,
  weekday: `(?:(?:next|this|coming) )?${WEEKDAY}(?: (?:next|this) week)?`,
  date: [
    `(?:the )?day after tomorrow|${NEAR_DAY}`,
    String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?`,
    String.raw`\d\d?[-/]\d\d?[-/]\d\d(?:\d\d)?|\d\d?\. ?\d\d?\. ?20\d\d|\d\d?\.\d\d?\.\d\d(?![:.]\d)|\d\d?\. ?\d\d?\.(?= \D{0,3}\d)`,
    String.raw`\d\d?[/.]\d\d?(?=,? (?:at )?\d\d?(?:[:.h]\d\d|${MERIDIEM}))`,
    String.raw`(?:the )?${ORDINAL}(?: of)?[ \-]?${MONTH}${YEAR}|${MONTH}\.? (?:the )?${ORDINAL}${YEAR}`,
  ].join("|"),
  clock: [
    String.raw`\d\d?(?:[:.]\d\d(?::\d\d(?:\.\d{1,3})?)?)?${MERIDIEM}`,
    String.raw`\d\d?(?::\d\d(?::\d\d(?:\.\d{1,3})?)?|\.\d\d|h\d\d)h?`,
    String.raw`\d\d? ?o['’]?clock|(?<=(?:at|@) ?)\d\d?h?|(?<=\S )(?:1[3-9]|2[0-3])h|(?:12 )?(?:noon|midnight)|midday`,
  ].join("|"),
  partOfDay: "(?:in the |this )?(?:morning|afternoon|evening|night)",
};

type PartName = keyof typeof PARTS;
export type TimePhrase = Partial<Record<PartName | "zone", string>> & {
  text: string;
  /** What follows may be more of the time or the start of the words. */
  hasUnclearEnd?: boolean;
  /** A day after the time of day that is misspelt or in another language. */
  unknownDay?: string;
};

const JOINER = String.raw`(?:T(?=\d)|[ ,\-]*(?:(?:at|on|for) |@ ?)?)`;
const PART_PATTERNS = Object.entries(PARTS).map(
  ([name, source]) => [name as PartName, new RegExp(`${JOINER}(${source})${END}`, "iuy")] as const,
);

const OFFSET = String.raw`(?:(?:utc|gmt) ?[+\-] ?|[+\-])\d{1,4}(?::\d\d)?`;
const ZONE = new RegExp(
  String.raw`,? *(?:in )?([(\[])?(${OFFSET}|[a-z]+(?:/[\w+\-]+){1,2}|(?:\p{L}+ ){1,3}time|\p{L}+)(?![\p{L}\d])([)\]])?`,
  "iuy",
);
/** In lower case, these are ordinary words. */
const ALSO_WORDS = /^(west|wet|eat|et|ct|mt|wat)$/i;

/** Zones that the bot has no name for, such as "German time". */
const UNKNOWN_ZONE = /^(?:(?:\p{L}{3,}(?:an|ish|ese)|french|swiss|dutch|czech|greek|thai) time|мск)$/iu;

/** A place's name alone, such as "Paris", may as well begin the words. */
function isPlaceName(word: string): boolean {
  return (
    /^\p{L}+$/u.test(word) && zoneCalled(word)?.includes("/") === true && !/^(cet|eet|wet|uk|[ecmp]t)$/i.test(word)
  );
}

/** Whether a word after a clock time is meant as a zone, even one that the bot will refuse. */
function looksLikeZone(word: string): boolean {
  if (/\d|^(africa|america|asia|australia|europe|pacific|atlantic|indian|etc|us)\/|^(local|my|our) time$/i.test(word))
    return true;
  if (word !== word.toUpperCase() && ALSO_WORDS.test(word)) return false;
  if (zoneCalled(word) !== undefined) return !isPlaceName(word);
  if (UNKNOWN_ZONE.test(word)) return true;
  // In lower case, only what cannot be an ordinary word counts, such as "sgt" or "aest".
  const isAbbreviation = /^[A-Z]{2,5}$|^(?:[a-z]st|a[cew][sd]t|wi[bt]a?|[^\WaeiouyA-Z]{3,4})$/.test(word);
  return isAbbreviation && GB.parse(`12:00 ${word.toUpperCase()}`)[0]?.start.isCertain("timezoneOffset") === true;
}

function zoneAt(text: string, position: number): { zone: string; end: number } | undefined {
  ZONE.lastIndex = position;
  const [match = "", opening, words = "", closing] = ZONE.exec(text) ?? [];
  if (words && looksLikeZone(words))
    return { zone: words, end: position + match.length - (closing && !opening ? 1 : 0) };
  // In "CET Voting time", only the first word is the zone.
  const first = words.split(" ")[0] ?? "";
  return first !== words && looksLikeZone(first)
    ? { zone: first, end: position + match.indexOf(words) + first.length }
    : undefined;
}

/** After a delay only a time of day can follow, as in "in 2 days at 9am". Anything else begins the words. */
function canFollow(phrase: TimePhrase, name: PartName, match: string): boolean {
  if (phrase[name] !== undefined) return false;
  if (name === "delay") return phrase.text === "";
  if (phrase.delay) return name === "clock" && /^[ ,]*(at|@)|[:m]/i.test(match);
  const hasDay = phrase.date !== undefined || phrase.weekday !== undefined;
  return !(hasDay && phrase.clock && (name === "date" || name === "weekday"));
}

function extend(phrase: TimePhrase, text: string): TimePhrase | undefined {
  // A day that still lacks its time of day goes on after a dot or a colon, as in "sat. 9am".
  const awaitsClock = (phrase.weekday ?? phrase.date) !== undefined && !phrase.clock;
  const start = phrase.text.length + (awaitsClock && /^[.:],? /.test(text.slice(phrase.text.length)) ? 1 : 0);
  for (const [name, pattern] of PART_PATTERNS) {
    pattern.lastIndex = start;
    const [match, part] = pattern.exec(text) ?? [];
    if (match && canFollow(phrase, name, match)) return { ...phrase, [name]: part, text: text.slice(0, start) + match };
  }
  const found = phrase.clock && !phrase.zone ? zoneAt(text, phrase.text.length) : undefined;
  return found && { ...phrase, zone: found.zone, text: text.slice(0, found.end) };
}

/** The second half of a range, or a part that the bot does not read, as in "9am-10am" or "in 2 hours and a half". */
const MORE_TIME = new RegExp(
  String.raw`^ ?(?:(?:-|to|or|until|till) ?\d+(?::\d\d|${MERIDIEM})|or (?:so|\d+|${NUMBER_WORD})\b|and a half|(?:next|this) (?:week|month)|-?ish\b|\(?(?:utc|gmt)\S*)`,
  "i",
);

const SMALLER_AMOUNT = new RegExp(
  `^[ ,]+(?:and |plus |[&+] ?)?(${AMOUNT})(?! (?:left|remain|to |until|till|before))`,
  "i",
);
const LATER_DATE = new RegExp(String.raw`^ +\(?(?:on )?(?:${PARTS.date})${END}`, "iu");

/** A larger number for a shorter unit. */
function unitRank(amounts: string): number {
  const unit = /[a-z]+$/i.exec(amounts)?.[0] ?? "";
  return /^mo/i.test(unit) ? -1 : "wdhms".indexOf(unit.charAt(0).toLowerCase());
}

/** Whether the words after a time begin with a part that it lacks, as in "18:00 (tomorrow)" or "in 1 day, 6 hours". */
function goesOn({ delay, clock, date, weekday, zone }: TimePhrase, after: string): boolean {
  if (/^[.,]\d/.test(after)) return true;
  if (!clock) {
    const amount = SMALLER_AMOUNT.exec(after)?.[1];
    return delay !== undefined && amount !== undefined && unitRank(amount) > unitRank(delay);
  }
  if (!/m/i.test(clock) && /^[ ,([]+[ap]\.? ?m\b/i.test(after)) return true;
  const word = /^ *[-/|([][ ([]*([\p{L}/_]+(?:[+-]\d+)?)/u.exec(after)?.[1] ?? "";
  if (!zone && (looksLikeZone(word) || (isPlaceName(word) && /^ *[([]/.test(after)))) return true;
  if (date || delay) return false;
  if (weekday) return LATER_DATE.test(after);
  // A comma or a line break ends the time, unless a date follows it.
  return /^[,:;.!\n]/.test(after) ? /^, *(?:\d\d?\/\d|(?:on )?the \d)/i.test(after) : startsLikeTime(after);
}

function unclearEnd(phrase: TimePhrase, after: string): string | undefined {
  const { delay = "", clock, zone } = phrase;
  const lacksMinutes = clock ? /^\d+h?$/i.test(clock) : /h[a-z]*$/i.test(delay);
  const minutes = lacksMinutes ? /^ (?:[0-5]\d|fifteen|thirty)(?!\S)/i.exec(after) : undefined;
  const city = clock && !zone ? /^ (?:NYC?|LA|SF|HK)\b/.exec(after) : undefined;
  if (minutes || city) return (minutes ?? city)?.[0];
  const [words = "", first = "", second] = /^ (?:in )?(\p{L}+)(?: (\p{L}+))?/u.exec(after) ?? [];
  const isPlace = isPlaceName(first) || (second !== undefined && zoneCalled(`${first} ${second}`) !== undefined);
  const more = MORE_TIME.exec(after)?.[0] ?? (isPlace ? words : undefined);
  return more ?? (goesOn(phrase, after) ? /^(?:\s*\S+){1,4}/.exec(after)?.[0] : undefined);
}

/** Gives a phone's spaces and dashes their plain forms. The length stays the same. */
export function plainSpacing(text: string): string {
  return text.replace(/[\p{Zs}\t]/gu, " ").replace(/[‐‑–—−]/g, "-");
}

/** The time that a text starts with, in its parts. Its `text` is empty if there is none. */
export function timePhrase(typed: string): TimePhrase {
  const text = plainSpacing(typed.slice(0, 200));
  let phrase: TimePhrase = { text: "" };
  for (let next = extend(phrase, text); next; next = extend(phrase, text)) phrase = next;
  // "Morning, all" and "Sun is out" name no time.
  const { clock, date, delay, weekday = "" } = phrase;
  if (!clock && !date && !delay && /^(sun|)$/i.test(weekday)) return { text: "" };
  const after = text.slice(phrase.text.length);
  const unknown = date || delay || weekday ? undefined : unreadableDay(after);
  if (unknown) return { text: phrase.text + unknown.text, unknownDay: unknown.day };
  const more = unclearEnd(phrase, after);
  // Outside an ISO time, "9:00-10:00" is a range and not an offset.
  const isRange =
    /\d-\d/.test(phrase.text.slice(-(phrase.zone?.length ?? 0) - 1)) &&
    phrase.zone?.startsWith("-") &&
    !/^\d{4}-/.test(date ?? "");
  return more || isRange ? { text: phrase.text + (more ?? ""), hasUnclearEnd: true } : phrase;
}

const BEFORE_A_TIME =
  "at|on|by|for|from|around|about|before|after|until|when|the|every|early|late|first thing|starting|scheduled?|post|send|time|date";
/** Today and tomorrow in other languages, which the bot does not read. */
const FOREIGN_DAY = "heute|morgen|hoy|ma[ñn]ana|demain|aujourd|hoje|amanh[ãa]|oggi|domani|z[ií]tra|сегодня|завтра";
const HOLIDAY = "christmas|xmas|boxing day|new year|nye|easter|thanksgiving|halloween";
/** Before one of these, a number such as 1000 is a count and not a time of day. */
const COUNTED = "(?:holder|voter|vote|member|delegate|token|wallet|user|reason)s|addresses|people|of";

/** A day that the bot has no name for, and then a time, as in "Diwali 9am", "viernes 18:00" or "9 tomorrow". */
const UNKNOWN_DAY_AND_TIME = new RegExp(
  String.raw`^[^\p{L}\d]*(?:((?:[\p{L}'’\-]+,? ){1,4}?)@? ?(?:\d\d?(?:[:h]\d\d|${MERIDIEM}| ?o['’]?clock)|noon\b|midnight\b)|\d\d?,? (?:on |in the )?(?:${NEAR_DAY}|${WEEKDAY}|morning|afternoon|evening)\b)`,
  "iu",
);
/** With one of these before it, a time belongs to the words, as in "Voting ends 18:00". */
const TELLS_OF_A_TIME =
  /\b(?:vot(?:e|es|ing)|ends?|ending|clos(?:es?|ing)|opens?|starts|deadline|due|by|before|until|till|join|call|is|are)\b/i;

const STARTS_LIKE_TIME = new RegExp(
  String.raw`^[^\p{L}\d]*(?:(?:${BEFORE_A_TIME})[ :=]+)*(?:${[
    String.raw`(?:${FOREIGN_DAY})(?!\p{L})|[今明][天日晚]|\d+ ?(?:[年月時时点시]|uhr\b)`,
    String.raw`(?:utc|gmt|[a-z]{1,2}[esd]t)(?:[+\-]\d+)? \d\d?(?:[:.]\d\d|${MERIDIEM})|t[:+]\d|20\d{6}\b|\d\d?;\d\d`,
    String.raw`(?:(?:[01]\d|2[0-4])[0-5]\d|[1-9](?:15|30|45)|[6-9]00)(?![\d%]|[.,]\d| (?:${COUNTED})\b)`,
    String.raw`(?:${HOLIDAY})\b`,
    String.raw`(?:eod|eow|weekend|${WEEKDAY}s(?<=days)|next year|this eve)\b|(?<=after )(?:lunch|dinner)|in ${MONTH}\b|(?<=on the )\d+(?:st|nd|rd|th)`,
    String.raw`(?:(?:next|this|coming) )?(?:${NEAR_DAY}|(?!sun\b)${WEEKDAY}|yesterday|noon|midday|midnight|later|tomorr?\w*|2m[or]+w?|2nite)\b`,
    String.raw`(?:next|this) (?:week(?:end)?|month|morning|afternoon|evening)\b|(?:day|week) after\b|end of (?:the )?(?:day|week|month)`,
    String.raw`(?:in|within|after) ?(?:about |around |~)?(?:\d|(?:[\w\-]+ ){1,4}(?:sec|second|min|minute|hour|hr|day|week|month|year)s?\b|a (?:bit|while|moment))`,
    String.raw`${MONTH}\.? ?\d|${ORDINAL}(?: of)?[ \-]?${MONTH}\b|\d+(?:st|nd|rd|th)(?: at|,? \d)`,
    String.raw`\d+[:/\-]\d|\d\d?\.\d\d?(?![\d%a-z])|\d+(?: ?[ap]\.?m| ?o['’]?clock|h\d| ?(?:utc|gmt)\b)|${AMOUNT}`,
    String.raw`(?<=(?:at|@) ?)(?:\d|${NUMBER_WORD}\b)|${NUMBER_WORD}(?:${MERIDIEM}| o['’]?clock)|(?:half|quarter) (?:past|to)\b|\d{10}\b`,
  ].join("|")})`,
  "iu",
);

/** Whether words begin like a weekday, a date, a time of day or a delay, even one that cannot be read. */
export function startsLikeTime(text: string): boolean {
  // Any script's digits count, and so does a fraction such as ½.
  const plain = plainSpacing(text.slice(0, 200).normalize("NFKC"))
    .replace(/(?!\d)\p{Nd}/gu, "0")
    .replace(/\s+/g, " ");
  const [dayAndTime, day = ""] = UNKNOWN_DAY_AND_TIME.exec(plain) ?? [];
  if (unreadableDay(plain)) return true;
  return STARTS_LIKE_TIME.test(plain) || (dayAndTime !== undefined && !TELLS_OF_A_TIME.test(day));
}
