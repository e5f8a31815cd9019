// Reads the words after /settings, such as "large-vote on" or "turn off large votes".

import type { AlertSetting } from "../../governance/alerts.ts";
import { InputError } from "../../governance/model.ts";
import { bareValue, straighten } from "../../governance/typed/text.ts";
import { EVERY_ALERT } from "../../messages/settings.ts";
import { didYouMean } from "../core/spelling.ts";
import { keyword, OFF, ON, quote } from "../core/words.ts";

/** The settings that are not one alert. */
export const OTHER_SETTINGS = ["alerts", "ping", "mute", "timezone", "board", "briefing", "threads", "role-button"];

const FILLER = /^(?:turn|switch|set|change|the|a|to|is|for|this|chat|and|please|pl[sz]|thanks|)$/i;
const SWITCH = new RegExp(`^(?:${ON}|${OFF})$`);

/** A name without its hyphens, spaces or plural, so that "large votes" is "large-vote". */
function squeeze(name: string): string {
  return keyword(straighten(name))
    .replace(/[\s_-]/g, "")
    .replace(/s$/, "");
}

function unknownSetting(typed: string, names: string[]): InputError {
  const advice = didYouMean(keyword(typed), names) || ` Use one of: ${names.join(", ")}.`;
  return new InputError(`There is no setting ${quote(typed)}.${advice}`);
}

export function alertCalled(typed: string): AlertSetting {
  const kind = EVERY_ALERT.find((one) => squeeze(one) === squeeze(typed));
  if (!kind) throw unknownSetting(typed, ["all", "default", "none", ...EVERY_ALERT]);
  return kind;
}

/** The first run of words that names a setting, and the other words. */
function findName(words: string[], names: string[]): { name: string; others: string[] } | undefined {
  for (let start = 0; start < words.length; start++) {
    for (let length = 4; length > 0; length--) {
      const typed = squeeze(words.slice(start, start + length).join(""));
      const name = names.find((one) => squeeze(one) === typed);
      if (name) return { name, others: words.toSpliced(start, length) };
    }
  }
  return undefined;
}

/** The setting that the words name, wherever it stands, and its value. Undefined if there are no words. */
export function readSetting(text: string): { name: string; value: string } | undefined {
  const words = text
    .replace(/^\s*(tz|zone)\b/i, "timezone")
    .split(/[\s=]+/)
    .filter((word) => bareValue(word) !== "" || word === "+");
  const meaningful = (all: string[]): string[] => all.filter((word) => !FILLER.test(bareValue(word)));
  const [first] = meaningful(words);
  if (first === undefined) return undefined;
  const names = [...OTHER_SETTINGS, "unmute", ...EVERY_ALERT];
  const found = findName(words, names);
  if (!found) throw unknownSetting(meaningful(words).find((word) => !SWITCH.test(keyword(word))) ?? first, names);
  // "quorum alerts off" and "alerts quorum off" both switch one alert.
  const others = meaningful(found.others).filter((word) => squeeze(word) !== "alert");
  const alert = found.name === "alerts" ? findName(others, EVERY_ALERT) : undefined;
  if (alert && SWITCH.test(keyword(alert.others.join(" ")))) return { name: alert.name, value: alert.others.join(" ") };
  return { name: found.name, value: others.join(" ") };
}
