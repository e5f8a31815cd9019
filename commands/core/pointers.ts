// Answers for what is not a command: a misspelt name, or plain words in a private chat. They only point, and never act.

import { bareValue, withoutInvisible } from "../../governance/typed/text.ts";
import { code, command, paragraphs } from "../../messages/lines.ts";
import type { Line, Message } from "../../messages/message.ts";
import { ADDRESS } from "./addresses.ts";
import { nearestName } from "./spelling.ts";
import { matchShape, quote } from "./words.ts";

/** Other names that people try, with the command that does it. */
const OTHER_NAMES = new Map([
  ["list", "proposals"],
  ["power", "votingpower"],
  ["balance", "votingpower"],
  ["commands", "help"],
  ["menu", "help"],
  ["stop", "unsubscribe"],
  ["mute", "settings"],
  ["timezone", "settings"],
  ["unflag", "flag"],
  ["execute", "vote"],
  ["wallet", "link"],
]);

/** What plain words may ask about. The first that fits gives the answer. */
const TOPICS: [RegExp, Line][] = [
  [
    /\b(seed|phrase|private key|mnemonic|password)\b/,
    ["Never send a key or a seed phrase to anyone, this bot included."],
  ],
  [
    /\b(power|balance|delegat\w*|can i vote|how many votes)\b/,
    [command("votingpower"), " shows whether you can vote, and with how much."],
  ],
  [
    /\b(stop|mute|unsubscribe|quiet)\b/,
    [command("unsubscribe"), " stops the alerts here, and ", command("remindme"), " off stops your reminders."],
  ],
  [/\bremind/, [command("remindme"), " reminds you before a vote ends."]],
  [/\b(alerts?|notif\w*|subscribe|updates)\b/, [command("subscribe"), " brings the alerts to this chat."]],
  [/\b(treasury|funds|money)\b/, [command("treasury"), " shows what the DAO holds."]],
  [/\bpropose\b|\b(make|create|submit)\b.*\bproposal/, [command("propose"), " helps you make a proposal."]],
  [
    /\b(vote|voting|yes|against)\b/,
    ["To vote, send ", command("proposals"), " and pick one, or send for example ", command("vote"), " 5 for"],
  ],
  [/\b(proposals?|open|live|active)\b/, [command("proposals"), " shows what is up for a vote."]],
  [/\b(wallet|address|link|connect)\b/, [command("link"), " with your address tells the bot which wallet is yours."]],
];

const MORE_HELP: Line = [command("help"), " lists all that the bot can do."];

/** One line that names the nearest command. */
export function unknownCommandText(typed: string, names: string[]): string {
  const word = bareValue(typed).toLowerCase();
  const nearest = OTHER_NAMES.get(word) ?? nearestName(word, names);
  const advice = nearest ? `Did you mean /${nearest}?` : "/help lists them.";
  return `There is no command ${quote(typed, 40)}. ${advice}`;
}

function pointerLines(text: string, names: string[]): Line[] {
  const words = text.split(/\s+/, 100);
  const address = words.map((word) => matchShape(ADDRESS, word)?.value).find((value) => value && value.length < 200);
  // A private key looks like a Starknet address, so it is not said back.
  if (address && (/0x|\.(eth|stark)$/i.test(address) || /^[0-9a-f]+$/i.test(address))) {
    return [
      ["To see the votes of that address, send it after ", command("votingpower")],
      ["If it is yours, send it after ", command("link"), " and the bot will remember it."],
    ];
  }
  const number = /^(?:prop\w*\s*)?[#№]?\s*(\d{1,9})$/i.exec(bareValue(text))?.[1];
  if (number) return [["To see that proposal, send ", command("proposal"), ` ${number}`]];
  const [first = "", ...others] = words.map((word) =>
    bareValue(word)
      .toLowerCase()
      .replace(/^[/\\]/, ""),
  );
  const topic = TOPICS.find(([pattern]) => pattern.test(text.toLowerCase()))?.[1];
  const name = names.includes(first) ? first : !topic && others.length === 0 && nearestName(first, names);
  if (name)
    return [
      [
        "Commands start with a slash. Try ",
        command(name),
        ...(others.length > 0 ? [" ", code(others.join(" ").slice(0, 100))] : []),
      ],
    ];
  return [topic ?? ["The bot understands only commands. ", command("proposals"), " shows what is up for a vote."]];
}

/** Points from plain words to the command that is most likely wanted. */
export function pointerMessage(text: string, names: string[]): Message {
  return { lines: paragraphs([...pointerLines(withoutInvisible(text).trim().slice(0, 1000), names), MORE_HELP]) };
}
