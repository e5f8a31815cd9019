import type { AlertSetting } from "../governance/alerts.ts";
import type { Dao } from "../governance/governor.ts";
import { bold, code, command, inRows, paragraphs } from "./lines.ts";
import type { Button, Message } from "./message.ts";
import type { PlatformName } from "./platform.ts";

/** A button's label, short enough for five in a row on a phone, and what it stands for. */
const ALERTS: Record<AlertSetting, [label: string, meaning: string]> = {
  proposed: ["New", "new proposals"],
  opened: ["Opened", "voting opens"],
  quorum: ["Quorum", "quorum"],
  extended: ["Extended", "extended voting"],
  "ends-in-a-day": ["24 h", "24 hours to go"],
  "ends-in-an-hour": ["1 h", "1 hour to go"],
  result: ["Result", "results"],
  "not-executed": ["Stalled", "stalled execution"],
  flipped: ["Flipped", "flipped results"],
  queued: ["Queued", "queueing"],
  executed: ["Executed", "execution"],
  canceled: ["Canceled", "cancellation"],
  expired: ["Expired", "expiry"],
  "unmatched-operation": ["Timelock", "timelock operations with no proposal"],
  majority: ["Majority", "one address gaining a majority"],
  "lead-changed": ["Lead", "lead changes"],
  "large-vote": ["Big vote", "large votes"],
  "power-shift": ["Shift", "shifts of voting power before a snapshot"],
  "near-early-pass": ["Near pass", "close to an early pass"],
  treasury: ["Treasury", "treasury transfers"],
};

export const EVERY_ALERT = Object.keys(ALERTS) as AlertSetting[];

interface Settings {
  alerts: AlertSetting[];
  mention?: string;
  muted: boolean;
  threads: boolean;
  board: boolean;
  briefing: boolean;
  roleButton: boolean;
  timeZone: string;
  /** What will not work as it is set, each with its fix. */
  warnings: string[];
}

const onOff = (on: boolean): string => (on ? " on" : " off");

export function settingsMessage(dao: Dao, settings: Settings, platform: PlatformName, place: string): Message {
  const { alerts, mention, muted, threads, board, briefing, roleButton, warnings } = settings;
  const toggle = (label: string, name: string, on: boolean): Button => ({
    label: on ? `✓ ${label}` : label,
    command: `settings ${name} ${on ? "off" : "on"} dao=${dao.id}`,
  });
  const meanings = (on: boolean): string =>
    EVERY_ALERT.filter((kind) => alerts.includes(kind) === on)
      .map((kind) => ALERTS[kind][1])
      .join(", ") || "none";
  const isDiscord = platform === "discord";
  const buttons = [
    ...EVERY_ALERT.map((kind) => toggle(ALERTS[kind][0], kind, alerts.includes(kind))),
    toggle("Board", "board", board),
    toggle("Weekly", "briefing", briefing),
    ...(isDiscord ? [toggle("Threads", "threads", threads), toggle("Role button", "role-button", roleButton)] : []),
    { ...toggle("", "mute", muted), label: muted ? "Unmute" : "Mute" },
  ];
  return {
    title: `${dao.name} alerts in ${place}`,
    lines: paragraphs(
      warnings.map((warning) => [`⚠️ ${warning}`]),
      [muted ? [bold("Muted."), " Nothing is posted until you unmute."] : []],
      [
        [bold("On:"), ` ${meanings(true)}`],
        [bold("Off:"), ` ${meanings(false)}`],
      ],
      [
        [bold("Ping:"), " ", mention ? code(isDiscord ? `role ${mention}` : mention) : "no one"],
        [bold("Time zone:"), ` ${settings.timeZone}`],
        [bold("A pinned board of live votes:"), onOff(board)],
        [bold("A weekly briefing:"), onOff(briefing)],
        isDiscord ? [bold("A thread per proposal:"), onOff(threads)] : [],
        isDiscord ? [bold("A button to take the ping role:"), onOff(roleButton)] : [],
      ],
      [["Press to switch one. To ping: ", command("settings"), isDiscord ? " ping @role" : " ping @name"]],
    ),
    // A message has at most five rows, so the last one is always full.
    buttons: [...inRows(buttons.slice(0, -5), 5), buttons.slice(-5)],
  };
}
