import { type AlertSetting, DEFAULT_ALERTS } from "../../governance/alerts.ts";
import { InputError } from "../../governance/model.ts";
import { bareValue, straighten } from "../../governance/typed/text.ts";
import { command, say } from "../../messages/lines.ts";
import type { Message } from "../../messages/message.ts";
import { EVERY_ALERT, settingsMessage } from "../../messages/settings.ts";
import { type Settings, saveSettings, subscriptionsOf } from "../../storage/subscriptions.ts";
import { saveTimeZone, timeZoneOf } from "../../storage/time-zones.ts";
import { type ChatScope, type Command, choices } from "../core/command.ts";
import { daoOption, pickDao } from "../core/daos.ts";
import { channelOption, placeName } from "../core/place.ts";
import { senderOf } from "../core/posting.ts";
import { formatInZone, zoneCalled } from "../core/time-zones.ts";
import { keyword, meansClear, onOrOff, quote } from "../core/words.ts";
import { announceChanges, checkRoleButton, settingsWarnings } from "./settings-effects.ts";
import { alertCalled, OTHER_SETTINGS, readSetting } from "./settings-words.ts";

const ALERT_SETS = new Map<string, readonly AlertSetting[]>([
  ["all", EVERY_ALERT],
  ["default", DEFAULT_ALERTS],
  ["none", []],
  ["off", []],
  ["on", DEFAULT_ALERTS],
]);

function switchedOn(value: string): boolean {
  const on = value === "" || onOrOff(value);
  if (on === undefined)
    throw new InputError(`${quote(value)} is neither on nor off. For example: /settings large-vote on`);
  return on;
}

/** A named set, exactly these (`a,b`), or changes to what is on (`+a -b`) or to a named set (`all -b`). */
function chosenAlerts(value: string, current: AlertSetting[]): AlertSetting[] {
  const words = straighten(value).match(/(?:(?<![^\s,(])[+-] ?)?[a-z][^\s,]*/gi) ?? [];
  if (words.length === 0) throw new InputError("Say which alerts. For example: /settings alerts proposed, result");
  const set = ALERT_SETS.get(keyword(value));
  if (set) return [...set];
  const first = keyword(words[0] ?? "");
  const base = /^(on|off)$/.test(first) ? undefined : ALERT_SETS.get(first);
  const changes = words.slice(base ? 1 : 0);
  const isRelative = changes.every((word) => /^[+-]/.test(word));
  if (base && !isRelative) {
    throw new InputError(
      "Put + or - before each alert that you add or leave out. For example: /settings alerts all -quorum",
    );
  }
  const chosen = new Set(base ?? (isRelative ? current : []));
  for (const word of changes) {
    const kind = alertCalled(word.replace(/^[+-]/, ""));
    if (word.startsWith("-")) chosen.delete(kind);
    else chosen.add(kind);
  }
  return [...chosen];
}

function mentionOf(scope: ChatScope, value: string): string | undefined {
  if (meansClear(value)) return undefined;
  const mention = senderOf(scope).parseMention(
    value.match(/<@&\d+>/g)?.join(" ") ??
      value
        .split(/[\s,]+/)
        .map(bareValue)
        .join(" "),
  );
  if (mention !== undefined) return mention;
  const whom = scope.caller.from.platform === "discord" ? "one role, picked with @," : "a few @names,";
  throw new InputError(`Give ${whom} or off. For example: /settings ping @voters`);
}

function change(scope: ChatScope, name: string, value: string, { alerts }: Settings): Partial<Settings> {
  switch (name) {
    case "mute":
      return { muted: switchedOn(value) };
    case "unmute":
      return { muted: false };
    case "ping":
      // With no role, the button has nothing to hand out.
      return { mention: mentionOf(scope, value), ...(meansClear(value) && { roleButton: false }) };
    case "board":
      return { board: switchedOn(value) };
    case "briefing":
      return { briefing: switchedOn(value) };
    case "role-button":
      if (scope.caller.from.platform !== "discord") throw new InputError("Only Discord has a role to ping.");
      return { roleButton: switchedOn(value) };
    case "alerts":
      return { alerts: chosenAlerts(value, alerts) };
    case "threads":
      if (scope.caller.from.platform !== "discord") throw new InputError("Only Discord has a thread per proposal.");
      return { threads: switchedOn(value) };
    default: {
      const kind = alertCalled(name);
      const others = alerts.filter((one) => one !== kind);
      return { alerts: switchedOn(value) ? [...others, kind] : others };
    }
  }
}

/** Sets the chat's zone, or only shows it. It belongs to the chat and not to a DAO, so it needs no subscription. */
async function timeZoneMessage(scope: ChatScope, value: string): Promise<Message> {
  const { context, caller } = scope;
  const current = await timeZoneOf(context.store, caller.from);
  const zone =
    value === "" ? current : meansClear(value) ? "UTC" : zoneCalled(value.replace(/^[(<[“"'‘]+|[^\p{L}\d]+$/gu, ""));
  if (zone === undefined) {
    throw new InputError(
      `The bot cannot tell which time zone ${quote(value)} is. Name a large city or an offset, as in /settings timezone Europe/Berlin or UTC+2`,
    );
  }
  if (zone !== current) await saveTimeZone(context.store, caller.from, zone);
  const state = `Times typed in ${placeName(scope)} are read in ${zone}. It is now ${formatInZone(Date.now(), zone)}.`;
  return value === "" ? say(`${state} To change it: `, command("settings"), " timezone Europe/Berlin") : say(state);
}

export const settings: Command = {
  name: "settings",
  description: "Choose this chat's alerts, whom to ping and the time zone, or mute",
  example: "large-vote on",
  admin: true,
  personal: true,
  options: [
    {
      name: "setting",
      description: `${OTHER_SETTINGS.join(", ")}, or one alert's name`,
      // Typed words all go to `value`, since the name may be several words and may come last.
      takes: "aside",
      suggest: () => choices(...OTHER_SETTINGS, ...EVERY_ALERT),
    },
    // No suggestions: Discord offers no roles to pick in an option that has them.
    {
      name: "value",
      description: "on or off; whom to ping; a time zone; or all, default, none or a list of alerts",
      takes: "list",
    },
    daoOption,
    channelOption,
  ],

  async run(scope, args) {
    const { context, caller } = scope;
    const setting = readSetting(`${args.setting ?? ""} ${args.value ?? ""}`);
    if (setting?.name === "timezone") return { message: await timeZoneMessage(scope, setting.value) };
    const who = scope.elsewhere ? placeName(scope) : "This chat";
    if (scope.followed.length === 0) throw new InputError(`${who} gets no alerts yet. Start with /subscribe.`);
    const dao = pickDao(scope, args.dao);
    const current = (await subscriptionsOf(context.store, caller.from)).find((one) => one.dao === dao.id);
    if (!current) throw new InputError(`${who} does not follow ${dao.name}. Start with /subscribe ${dao.id}.`);

    const changed = { ...current, ...(setting && change(scope, setting.name, setting.value, current)) };
    if (setting) {
      await checkRoleButton(scope, current, changed);
      await saveSettings(context.store, caller.from, dao.id, changed);
      await announceChanges(scope, dao, current, changed);
    }
    const timeZone = await timeZoneOf(context.store, caller.from);
    const shown = { ...changed, timeZone, warnings: await settingsWarnings(scope, changed) };
    return { message: settingsMessage(dao, shown, caller.from.platform, placeName(scope)), replace: true };
  },
};
