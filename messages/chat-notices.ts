// What the bot says about the chat itself: a greeting, and where to find an answer that it does not post there.
import type { Dao } from "../governance/governor.ts";
import { roleButton } from "./buttons.ts";
import { command, inRows, paragraphs } from "./lines.ts";
import type { Line, Message } from "./message.ts";

const MAX_SUBSCRIBE_BUTTONS = 6;

const NO_KEYS: Line = ["It never holds a key or asks for one: you vote in your own wallet."];

/** The one message with which the bot greets a group or a server. `followed` are the DAOs that the chat gets already. */
export function welcomeMessage(daos: Dao[], followed: Dao[]): Message {
  const title = "This bot posts DAO proposals, deadlines and results";
  const more: Line = [command("proposals"), " shows what is up for a vote, and ", command("help"), " lists the rest."];
  if (followed.length > 0) {
    const names = followed.map(({ name }) => name).join(", ");
    const next: Line = [`This chat gets the alerts of ${names}. An admin can choose them with `, command("settings")];
    return { title, lines: paragraphs([next], [more, NO_KEYS]) };
  }
  const each = daos.map(({ id, name }) => ({ label: `Subscribe to ${name}`, command: `subscribe dao=${id}` }));
  const listsEach = each.length > 0 && each.length <= MAX_SUBSCRIBE_BUTTONS;
  const next: Line = ["To get alerts here, an admin presses the button below, or sends ", command("subscribe")];
  return {
    title,
    lines: paragraphs([next], [more, NO_KEYS]),
    buttons: inRows(listsEach ? each : [{ label: "Subscribe", command: "subscribe" }], each.length > 3 ? 2 : 1),
  };
}

export function answerIsPrivate(name: string, url: string): Message {
  return {
    lines: [["The answer to ", command(name), " is only for the person who asked."]],
    buttons: [[{ label: "Read it in private", url }]],
  };
}

export function answerExpired(): Message {
  return {
    lines: [["That answer has expired, or was for someone else. Send the command again here: ", command("help")]],
  };
}

export function groupIsBusy(url: string): Message {
  return {
    lines: [["This group has had many commands, so the bot is keeping its next minute for alerts. Ask it in private."]],
    buttons: [[{ label: "Open the private chat", url }]],
    tone: "warning",
  };
}

export function roleOfferMessage(dao: Dao): Message {
  return {
    title: `Get pinged when ${dao.name} has a vote`,
    lines: [["Press the button to take the role that the alerts ping. Press it again to drop the role."]],
    buttons: [[roleButton(dao)]],
  };
}
