import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { startsLikeTime, timePhrase } from "../../commands/core/time-phrases.ts";
import { zoneCalled } from "../../commands/core/time-zones.ts";
import { parseWhen } from "../../commands/core/times.ts";

/** A Thursday. */
const NOW = Date.parse("2026-12-24T15:20:00Z");
const read = (text: string, zone = "UTC", now = NOW) =>
  new Date(parseWhen(text, now, zone).at).toISOString().slice(0, 16);

const READ: Record<string, string[]> = {
  "2026-12-25T09:00": [
    ...[
      "tomorrow 9am",
      "Tomorrow at 9 AM",
      "9am tomorrow",
      "tomorrow, 9:00",
      "tmrw 09:00",
      "tommorow 9 a.m.",
      "9am",
      "at 9:00",
    ],
    ...[
      "friday 9am",
      "on Fri at 9:00",
      "Friday 25 Dec 9am",
      "tomorrow morning at 9",
      "tomorrow @ 9am",
      "tomorrow at 9 in the morning",
    ],
    ...[
      "25.12.2026 9:00",
      "25. 12. 2026 9:00",
      "25.12. 9:00",
      "25.12 9:00",
      "25.12.26 9.00",
      "25/12/2026 9:00",
      "12/25/2026 9am",
      "12/25 9am",
    ],
    ...[
      "2026-12-25 9:00",
      "2026‑12‑25 9:00",
      "2026/12/25 09:00",
      "2026-12-25T09:00Z",
      "2026-12-25T09:00:00.000Z",
      "2026-12-25 09:00UTC",
      "2026-12-25 at 9am",
    ],
    ...[
      "Dec 25 9am",
      "December 25th, 2026 at 9:00",
      "the 25th of December at 9am",
      "25 dec 9h00",
      "in 1 day at 9am",
      "9:00 on 25 Dec",
    ],
  ],
  "2026-12-26T18:00": [
    "2026-12-26 06:00 PM",
    "saturday 6pm",
    "day after tomorrow 18:00",
    "Sat evening 6:00",
    "26 Dec at 18",
    "sat 18h",
  ],
  "2026-12-26T17:00": [
    "CET",
    "cet",
    "in CET",
    "Central European Time",
    "(CET)",
    "Europe/Berlin",
    "Prague time",
    "GMT+1",
  ].map((zone) => `2026-12-26 18:00 ${zone}`),
  "2026-12-26T16:00": [" UTC+2", " +02:00", "+0200", " utc +2", " EET", " CEST"].map(
    (zone) => `2026-12-26 18:00${zone}`,
  ),
  "2026-12-26T23:00": [" EST", " ET", "-05:00", " New York time", " UTC−5"].map((zone) => `2026-12-26 18:00${zone}`),
  "2026-12-24T16:20": [
    "in an hour",
    "in 1h",
    "in 60 minutes",
    "in one hour",
    "after 1 hr",
    "1 hour from now",
    "+1h",
    "in 60m",
  ],
  "2026-12-24T16:50": ["in 1.5h", "in 1,5 hours", "in 1h30", "in 1h 30m", "in 1h30m", "in 1 hour and 30 minutes"],
  "2026-12-24T21:00": ["tonight at 9", "today 9pm", "21:00", "at 21", "this evening at 9"],
  "2026-12-25T12:00": ["noon", "tomorrow at noon", "tomorrow 12pm"],
  "2027-01-04T09:00": ["4.1.2027 9:00", "4 Jan 9am"],
};

test.each(Object.entries(READ))("%s can be written in many ways, and ends where the words begin", (moment, texts) => {
  for (const text of texts) {
    expect.soft(timePhrase(`${text} Vote now`).text, text).toHaveLength(text.length);
    expect.soft(() => expect(read(text), text).toBe(moment), text).not.toThrow();
  }
});

test.each([
  ["tomorrow", "needs a time of day"],
  ["tomorrow morning", "needs a time of day"],
  ["26.12.2026", "needs a time of day"],
  ["tomorrow at 9", "9am or 9pm"],
  ["01/02/2027 9:00", "“01 feb” or “02 jan”"],
  ["friday midnight", "00:00 or 23:59"],
  ["tomorrow 9am IST", "which time zone"],
  ["tomorrow 9am Europe/Atlantis", "which time zone"],
  ["tomorrow 9am UTC+99", "which time zone"],
  ["Monday 25 Dec 9am", "that is Friday 25 Dec"],
  ...[
    "tomorrow 9:00-10:00",
    "tomorrow 9am-10am",
    "tomorrow 9am Paris is",
    "in 2h 24 hours",
    "in 2 hours and a half",
    "9am next week",
  ].map((text) => [text, "where the time ends"]),
  ["today 9am", "has passed"],
  ["23 Dec 9am", "Dec 2027 at 09:00 UTC is too far off"],
  ["in 999999 weeks", "too far off"],
  ...[
    "30.2.2027 9:00",
    "25.13.2026 9:00",
    "tomorrow 25:00",
    "tomorrow 9:75",
    "18:00 pm",
    "10.01",
    "in 2h at 9am",
    "in a few hours",
    "tonight at 1",
  ].map((text) => [text, "not a time"]),
])("%s is refused", (text, reason) => {
  expect(() => read(text)).toThrow(reason);
});

describe("in a chat's zone", () => {
  test("a time is read by its clocks, across the change to summer time", () => {
    const friday = Date.parse("2027-03-26T12:00Z");
    expect(read("tomorrow 9am", "Europe/Berlin", friday)).toBe("2027-03-27T08:00");
    expect(read("monday 9am", "Europe/Berlin", friday)).toBe("2027-03-29T07:00");
    expect(() => read("sunday 2:30", "Europe/Berlin", friday)).toThrow("skip that time");
    // It is already Friday there.
    expect(read("tomorrow 9am", "Pacific/Auckland")).toBe("2026-12-25T20:00");
  });

  test("any moment, written as that zone's clocks show it, is read back", () => {
    const zones = fc.constantFrom(...Intl.supportedValuesOf("timeZone"));
    const locales = fc.constantFrom("sv-SE", "de-DE", "en-GB", "en-US");
    fc.assert(
      fc.property(zones, locales, fc.integer({ min: 1, max: 60 * 24 * 60 }), (timeZone, locale, minutes) => {
        const at = NOW + minutes * 60_000;
        const dateStyle = locale.startsWith("en") ? "long" : "short";
        const text = new Date(at).toLocaleString(locale, { timeZone, dateStyle, timeStyle: "short" });
        expect(parseWhen(text, NOW, timeZone).at, text).toBe(at);
        expect(parseWhen(`${text} ${timeZone}`, NOW, "UTC").at, text).toBe(at);
      }),
      { seed: 12, numRuns: 150 },
    );
  });

  test("the zone can be a place, a city, an abbreviation or an offset", () => {
    const names = [
      "europe/prague",
      "New York",
      "PT",
      "JST",
      "utc+5:30",
      "GMT",
      "Asia/Kolkata",
      "IST",
      "constructor",
      "+15",
    ];
    expect(names.map(zoneCalled)).toEqual([
      ...["Europe/Prague", "America/New_York", "America/Los_Angeles", "UTC+09:00", "UTC+05:30", "UTC"],
      ...[expect.stringMatching(/^Asia/), undefined, undefined, undefined],
    ]);
  });
});

test("ordinary words are not taken for a time, and what begins like one is noticed", () => {
  const isTime = (text: string) => timePhrase(text).text !== "" || startsLikeTime(text);
  const words = [
    "Last call",
    "May we remind you",
    "In favour? Vote",
    "Morning all",
    "50% have voted",
    "Monitor this",
    "A big vote",
    "At last",
  ];
  expect(words.filter(isTime)).toEqual([]);
  const times = [
    "in a few hours",
    "next week",
    "2h",
    "2 days left",
    "in twenty minutes",
    "by Friday",
    "at nine",
    "12/26",
    "later today",
    "Monday's call",
  ];
  expect(times.filter((text) => !isTime(text))).toEqual([]);
});

test.each([
  ...["2morrow 9am", "morgen 9:00", "mañana 9:00", "18 Uhr", "in ½ hour", "after lunch", "EOD", "this eve"],
  ...["on the weekend", "next year", "Mondays 9am", "on the 26th", "in January", "T+2h", "٩:٣٠", "<t:1798300000:F>"],
  ...["UTC 18:00", "CET 18:00", "schedule tomorrow 9am", "starting tomorrow", "first thing tomorrow", "early tomorrow"],
  ...["20261226 18:00", "2026年12月26日 18:00", "18;00", "1800,"],
  ...["1800", "0915 please", "930", "1745Z", "at 1800", "9 tomorrow", "Christmas", "Christmas 9am", "Diwali at noon"],
  ...["New Year’s Eve 18:00", "viernes 18:00", "fridya 9 pm", "St Patrick's Day, 9am"],
])("%s is never taken for words", (time) => {
  expect(startsLikeTime(`${time} Vote`)).toBe(true);
});

test.each([
  "Post your vote",
  "Time to vote",
  "1000 holders voted",
  "Late votes count",
  "Ends 18:00",
  "Send it",
  "5 reasons to vote",
  "500 ETH is at stake",
  "18000 voted",
  "Voting closes at 9pm",
  "Please vote by 18:00",
])("%s is only words", (words) => expect(startsLikeTime(words)).toBe(false));

test("no part of a time is left among the words", () => {
  for (const time of ["9pm sgt", "9pm aest", "9pm msk", "9pm MSK", "9pm WIB", "9pm NYC", "in 2 hours 30"]) {
    expect(timePhrase(`${time} Vote`).text).toBe(time);
  }
  for (const time of ["9pm NYC", "in 2 hours 30"]) expect(() => read(time)).toThrow("cannot tell where the time ends");
  expect([read("26-Dec-2026 18:00"), read("next Tues 9am")]).toEqual(["2026-12-26T18:00", "2026-12-29T09:00"]);
});

test.each([
  ...["18:00 (tomorrow)", "18:00 / 26 Dec", "18:00 on the 28th", "9am in 2 days", "9am 28/12", "9am, 28/12"],
  ...["9am 28.12", "9am on Christmas", "monday 9am 4 Jan", "tomorrow 6:30 (pm)", "tomorrow 6:30, pm"],
  ...["tomorrow 9:00 p m", "tomorrow at 18 30", "tomorrow at 18,30", "tomorrow 9am - CET", "tomorrow 9am (Berlin)"],
  ...["tomorrow 9am UTC+5.5", "tomorrow 9am German time", "tomorrow 9am МСК", "tomorrow night 1am"],
  ...["in 2 hours, 30 minutes", "in 1 day, 6 hours", "in 1 week and a day", "in one hour thirty"],
])("%s is not scheduled for a part of what it says", (time) => {
  expect(() => read(timePhrase(`${time} Vote`).text)).toThrow(/cannot tell|not a time/);
});

test.each(["tomorrow 9am  CET", "tomorrow 9am [CET]"])("%s keeps its zone", (time) => {
  expect(read(timePhrase(`${time} Vote`).text)).toBe("2026-12-25T08:00");
});

test.each([
  ["18:00", ", 2 days left"],
  ["18:00", "\nTomorrow is the last day"],
  ["18:00", " - Vote now"],
  ["18:00", " (last call)"],
  ["18:00", " 500 holders have voted"],
  ["tomorrow 9am", " 2 days left"],
  ["tomorrow at 18", ", 30 votes are missing"],
  ["in 1 day", ", 6 hours left"],
  ["in 2h", ", 24 hours and it is over"],
])("%s ends before %j", (time, words) => expect(timePhrase(time + words).text).toBe(time));

test("a city may be written with its accents", () => {
  expect(["São Paulo", "Zürich"].map(zoneCalled)).toEqual(["America/Sao_Paulo", "Europe/Zurich"]);
});

test.each([
  ...["9am mondya", "18:00 Montag", "18:00, on wensday", "9am next Firday", "9am CET (tomorrw)", "9am tommorw"],
  ...["9am todya", "9am weds", "18:00 sábado", "18:00 пятница", "18:00 26 Decmber", "9am Janury 4"],
])("%s is not scheduled for another day", (time) => {
  expect(() => read(timePhrase(`${time} Vote`).text)).toThrow("cannot read the day");
});

test("a misspelt day is never taken for words, and words that only resemble one are", () => {
  expect(["mondya", "on Thrusday"].filter((day) => !startsLikeTime(`${day} Vote`))).toEqual([]);
  for (const words of ["Money talks", "Friendly reminder", "Sunny days", "Tight race", "Holiday vote", "5 marks"]) {
    expect([timePhrase(`9am ${words}`).text, startsLikeTime(words)]).toEqual(["9am", false]);
  }
});

test.each(["sat. 9am", "Sat., 26 Dec. 9:00", "26 Dec. 2026 at 9am", "Saturday: 9am"])(
  "%s goes on after its punctuation",
  (time) => expect(read(timePhrase(`${time} Vote`).text)).toBe("2026-12-26T09:00"),
);
