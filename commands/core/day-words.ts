// Recognizes a day that is misspelt or in another language, so that it is asked about and not left among the words.

import { withoutAccents } from "../../governance/typed/text.ts";
import { editDistance } from "./spelling.ts";

const LANGUAGES = ["de", "es", "fr", "it", "pt", "nl", "cs", "pl", "ru", "uk", "tr"];
const LOOSE_SPELLINGS = /^(?:weds|tmw|tomo|tomm?o?rr?w|tmrrw|tonite)$/i;

/** The names that a language gives to the seven weekdays or the twelve months, each by its first word. */
function namesIn(language: string, part: "weekday" | "month"): string[] {
  const { format } = new Intl.DateTimeFormat(language, { [part]: "long", timeZone: "UTC" });
  return Array.from({ length: part === "weekday" ? 7 : 12 }, (_, index) => {
    const date = part === "weekday" ? Date.UTC(2024, 0, 1 + index) : Date.UTC(2024, index);
    return withoutAccents(format(date)).replace(/-.*/, "");
  });
}

let known: { days: string[]; months: string[]; foreignDays: Set<string> } | undefined;

/** Made at the first use, since it loads the data of a dozen languages. */
function knownNames(): NonNullable<typeof known> {
  known ??= {
    days: [...namesIn("en", "weekday"), "today", "tonight", "tomorrow"],
    // One slip turns a shorter month, such as June, into an ordinary word.
    months: namesIn("en", "month").filter((name) => name.length > 4),
    foreignDays: new Set(LANGUAGES.flatMap((language) => namesIn(language, "weekday"))),
  };
  return known;
}

function isMisspelling(typed: string, names: string[]): boolean {
  const word = withoutAccents(typed);
  const slips = (name: string): number => (name.length > 6 && word.length > 5 && name[0] === word[0] ? 2 : 1);
  return !names.includes(word) && names.some((name) => editDistance(word, name) <= slips(name));
}

const FIRST_WORDS =
  /^([ ,\-/([]*(?:(?:on|next|this|coming|the) )*)((\d\d?(?:st|nd|rd|th|\.)? (?:of )?)?(\p{L}{3,12})(?!\p{L})( \d\d?(?!\d))?)/iu;

/** The day that a text starts with, if the bot cannot read it, and the text up to its end. */
export function unreadableDay(text: string): { day: string; text: string } | undefined {
  const [, lead = "", date = "", dayBefore, word = "", dayAfter] = FIRST_WORDS.exec(text) ?? [];
  const { days, months, foreignDays } = knownNames();
  if ((dayBefore || dayAfter) && isMisspelling(word, months)) return { day: date, text: lead + date };
  const isDay = foreignDays.has(withoutAccents(word)) || LOOSE_SPELLINGS.test(word) || isMisspelling(word, days);
  return isDay && !dayBefore ? { day: word, text: lead + word } : undefined;
}
