// Time zones as people name them, and the conversion between a zone's clock and UTC.

import { formatDate } from "../../governance/format.ts";
import { withoutAccents } from "../../governance/typed/text.ts";

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;

/** A place's name such as "Europe/Berlin", or "UTC" with any fixed offset, such as "UTC+05:30". */
export type TimeZone = string;

/** Names that follow a region's summer time. People write CET all year. */
const REGIONS: Record<string, TimeZone> = {
  cet: "Europe/Berlin",
  eet: "Europe/Athens",
  wet: "Europe/Lisbon",
  "central european": "Europe/Berlin",
  "eastern european": "Europe/Athens",
  uk: "Europe/London",
  et: "America/New_York",
  eastern: "America/New_York",
  ct: "America/Chicago",
  central: "America/Chicago",
  mt: "America/Denver",
  mountain: "America/Denver",
  pt: "America/Los_Angeles",
  pacific: "America/Los_Angeles",
  india: "Asia/Kolkata",
  kolkata: "Asia/Kolkata",
  kyiv: "Europe/Kyiv",
  beijing: "Asia/Shanghai",
};

/** Hours ahead of UTC. Abbreviations with several meanings, such as IST and CST, are left out. */
const ABBREVIATIONS: Record<string, number> = {
  ...{ z: 0, utc: 0, gmt: 0, bst: 1, west: 1, wat: 1, cest: 2, sast: 2, eest: 3, msk: 3, eat: 3, brt: -3 },
  ...{ edt: -4, est: -5, cdt: -5, mdt: -6, mst: -7, pdt: -7, pst: -8, hst: -10 },
  ...{ wib: 7, ict: 7, sgt: 8, hkt: 8, jst: 9, kst: 9, aest: 10, aedt: 11, nzst: 12, nzdt: 13 },
};

const OFFSET = /^(?:utc|gmt)?([+-])(\d{1,2})(?::?([0-5]\d))?$/;

function fixedZone(minutes: number): TimeZone {
  const [hours, rest] = [Math.floor(Math.abs(minutes) / 60), Math.abs(minutes) % 60];
  const twoDigits = (value: number): string => String(value).padStart(2, "0");
  return minutes === 0 ? "UTC" : `UTC${minutes < 0 ? "-" : "+"}${twoDigits(hours)}:${twoDigits(rest)}`;
}

function fixedOffset(text: string): number | undefined {
  const [, sign, hours, minutes = "0"] = OFFSET.exec(text.toLowerCase()) ?? [];
  return sign && Number(hours) <= 14 ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) : undefined;
}

let places: Map<string, TimeZone> | undefined;

/** By its full name or its city. */
function placeZone(name: string): TimeZone | undefined {
  places ??= new Map(
    Intl.supportedValuesOf("timeZone").flatMap((zone) => [
      [zone.toLowerCase(), zone],
      [zone.toLowerCase().replace(/.*\//, ""), zone],
    ]),
  );
  if (places.has(name) || !name.includes("/")) return places.get(name);
  try {
    // The list leaves out aliases, such as US/Eastern.
    return new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

/** The zone of "Europe/Berlin", "New York", "CET" or "UTC+2". Undefined for an unknown or ambiguous name. */
export function zoneCalled(text: string): TimeZone | undefined {
  const name = withoutAccents(text)
    .replace(/[−–—]/g, "-")
    .replace(/(\s+(standard|summer|daylight))?\s+time$/, "")
    .trim();
  if (Object.hasOwn(REGIONS, name)) return REGIONS[name];
  const hours = Object.hasOwn(ABBREVIATIONS, name) ? ABBREVIATIONS[name] : undefined;
  const offset = hours === undefined ? fixedOffset(name.replace(/\s/g, "")) : hours * 60;
  return offset === undefined ? placeZone(name.replace(/\s+/g, "_")) : fixedZone(offset);
}

/** How many minutes the zone's clocks are ahead of UTC at a moment. */
export function offsetAt(zone: TimeZone, at: number): number {
  if (zone.startsWith("UTC")) return fixedOffset(zone) ?? 0;
  const parts = new Intl.DateTimeFormat("en", { timeZone: zone, timeZoneName: "longOffset" }).formatToParts(at);
  return fixedOffset(parts.find(({ type }) => type === "timeZoneName")?.value ?? "") ?? 0;
}

/**
 * The first moment at which the zone's clocks show a time, which is given as if it were UTC. Undefined for a time that
 * they skip when summer time begins.
 */
export function momentOf(zone: TimeZone, clock: number): number | undefined {
  return [clock - DAY_MS, clock + DAY_MS]
    .map((near) => clock - offsetAt(zone, near) * MINUTE_MS)
    .find((at) => at + offsetAt(zone, at) * MINUTE_MS === clock);
}

/** "Friday 25 Dec 2026 at 09:00 (Europe/Berlin)". */
export function formatInZone(at: number, zone: TimeZone): string {
  const clock = new Date(at + offsetAt(zone, at) * MINUTE_MS);
  const weekday = clock.toLocaleDateString("en", { weekday: "long", timeZone: "UTC" });
  const label = zone.startsWith("UTC") ? zone : `(${zone})`;
  return `${weekday} ${formatDate(clock.getTime() / 1000)} at ${clock.toISOString().slice(11, 16)} ${label}`;
}
