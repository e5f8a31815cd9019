import { InputError, isLive } from "../../governance/model.ts";
import { say } from "../../messages/lines.ts";
import type { Message } from "../../messages/message.ts";
import { DeliveryError, type Destination } from "../../messages/platform.ts";
import { proposalReminderMessage, remindersOnMessage } from "../../messages/reminders.ts";
import { linksOf, setReminders } from "../../storage/people.ts";
import { addProposalReminder } from "../../storage/proposal-reminders.ts";
import { personOf } from "../core/addresses.ts";
import { type Args, type ChatScope, type Command, choices } from "../core/command.ts";
import { daoOption, progressOf } from "../core/daos.ts";
import { postNow, senderOf } from "../core/posting.ts";
import { findSubject, proposalOption, type StoredSubject } from "../core/references.ts";
import { OFF, ON, onOrOff, quote } from "../core/words.ts";

/** The last reminder goes out this many seconds before a vote closes. */
const LAST_REMINDER = 3600;

const CLOSED_CHAT = {
  discord:
    "Discord does not let the bot send you a direct message. In this server's menu, open Privacy Settings and allow Direct Messages. Then send /remindme again.",
  other: "The bot cannot write to you yet. Open a private chat with it, and send /remindme there.",
};

/** Sends the first private message, since only a send shows whether the person's private chat is open. */
async function openPrivateChat(scope: ChatScope, message: Message): Promise<Destination> {
  const { caller } = scope;
  if (caller.isPrivate) return caller.from;
  try {
    const chat = await senderOf(scope).privateChat(caller.userId ?? "");
    await postNow(scope, chat, message);
    return chat;
  } catch (error) {
    if (!(error instanceof DeliveryError) || !["gone", "forbidden"].includes(error.failure.kind)) throw error;
    throw new InputError(caller.from.platform === "discord" ? CLOSED_CHAT.discord : CLOSED_CHAT.other);
  }
}

async function remindableSubject(scope: ChatScope, args: Args): Promise<StoredSubject> {
  const subject = await findSubject(scope, args);
  const { dao, proposal, number, annotation } = subject;
  if (annotation.flag) throw new InputError(`#${number} is flagged as a scam, so the bot reminds nobody of it.`);
  if (!isLive(proposal)) throw new InputError(`Voting on #${number} has ended. /proposals shows what is open.`);
  const { now } = await progressOf(scope, dao);
  if (proposal.endsAt - Math.max(now, proposal.startsAt) <= LAST_REMINDER) {
    throw new InputError(`#${number} has an hour or less for voting, too little for a reminder. Use /vote ${number}.`);
  }
  return subject;
}

export const remindme: Command = {
  name: "remindme",
  description: "Get a private reminder before a vote closes",
  example: "off",
  personal: true,
  options: [
    {
      name: "state",
      description: "on (the default) or off",
      shape: `${ON}|${OFF}`,
      fillers: "me|turn|reminders?",
      suggest: () => choices("on", "off"),
    },
    { ...proposalOption, description: "One proposal to be reminded of, by its number", required: false },
    daoOption,
  ],

  async run(scope, args) {
    const { store } = scope.context;
    const person = personOf(scope);
    const { state = "on" } = args;
    const on = onOrOff(state);
    if (on === undefined) throw new InputError(`${quote(state)} is neither on nor off. For example: /remindme off`);
    if (!on && args.id !== undefined) {
      const how = scope.caller.repliedTo ? ", send this on its own and not as a reply" : "";
      throw new InputError(
        `Nothing was changed: the bot cannot stop one proposal's reminder alone. To stop all your reminders${how}: /remindme off`,
      );
    }
    if (!on) {
      await setReminders(store, person, undefined);
      return { message: say("Reminders are off.") };
    }

    const subject = args.id === undefined ? undefined : await remindableSubject(scope, args);
    const links = await linksOf(store, person);
    const isLinked = subject
      ? links.some(({ network, relation }) => network === subject.dao.network && relation === "own")
      : links.length > 0;
    const confirm = (linked: boolean): Message =>
      subject ? proposalReminderMessage(subject, linked) : remindersOnMessage(linked);
    await setReminders(store, person, await openPrivateChat(scope, confirm(isLinked)));
    if (subject) await addProposalReminder(store, person, subject.dao.id, subject.proposal.key);
    // Others must not learn whether the asker has linked an address.
    return { message: confirm(isLinked && scope.caller.unseenByOthers) };
  },
};
