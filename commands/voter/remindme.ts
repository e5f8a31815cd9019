import { InputError } from "../../governance/model.ts";
import { command, paragraphs, say } from "../../messages/lines.ts";
import { linksOf, setReminders } from "../../storage/people.ts";
import { personOf } from "../core/addresses.ts";
import { type Command, choices } from "../core/command.ts";
import { senderOf } from "../core/posting.ts";
import { onOrOff, quote } from "../core/words.ts";

export const remindme: Command = {
  name: "remindme",
  description: "Get a private reminder when you can still vote and have not",
  example: "off",
  personal: true,
  options: [{ name: "state", description: "on (the default) or off", suggest: () => choices("on", "off") }],

  async run(scope, { state = "on" }) {
    const { context, caller } = scope;
    const person = personOf(scope);
    const on = onOrOff(state);
    if (on === undefined) throw new InputError(`${quote(state)} is neither on nor off.`);
    if (!on) {
      await setReminders(context.store, person, undefined);
      return { message: say("Reminders are off.") };
    }

    const sender = senderOf(scope);
    const chat = caller.isPrivate ? caller.from : await sender.privateChat(caller.userId ?? "");
    if (!caller.isPrivate && (await sender.cannotPost(chat))) {
      throw new InputError("The bot cannot write to you yet. Open a private chat with it, and send /remindme there.");
    }
    await setReminders(context.store, person, chat);
    const linked = caller.unseenByOthers && (await linksOf(context.store, person)).length > 0;
    return {
      message: {
        title: "Reminders are on",
        lines: paragraphs(
          [
            ["You get a private message when:"],
            ["• a vote is ending, and you can still vote"],
            ["• a stake unlocks, or a vesting is claimable"],
            ["• an address that you follow votes"],
          ],
          [
            linked ? [] : ["They need your address: ", command("link"), " ADDRESS"],
            ["To stop: ", command("remindme"), " off"],
          ],
        ),
        tone: "good",
      },
    };
  },
};
