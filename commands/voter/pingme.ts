import { InputError } from "../../governance/model.ts";
import { say } from "../../messages/lines.ts";
import { subscriptionsOf } from "../../storage/subscriptions.ts";
import { type Command, choices } from "../core/command.ts";
import { daoOption, pickDao } from "../core/daos.ts";
import { senderOf } from "../core/posting.ts";
import { onOrOff, quote } from "../core/words.ts";

export const pingme: Command = {
  name: "pingme",
  description: "Take or drop the role that this channel's alerts ping",
  example: "on",
  personal: true,
  platform: "discord",
  options: [
    { name: "state", description: "on or off; without it, the other of the two", suggest: () => choices("on", "off") },
    daoOption,
  ],

  async run(scope, args) {
    const { context, caller } = scope;
    const { roles } = senderOf(scope);
    if (!roles || caller.isPrivate || caller.userId === undefined) {
      throw new InputError("Only a Discord server has roles. For private reminders, use /remindme.");
    }
    const wanted = args.state === undefined ? undefined : onOrOff(args.state);
    if (args.state !== undefined && wanted === undefined) {
      throw new InputError(`${quote(args.state)} is neither on nor off.`);
    }
    const dao = pickDao(scope, args.dao);
    const subscription = (await subscriptionsOf(context.store, caller.from)).find((one) => one.dao === dao.id);
    const role = subscription?.roleButton ? subscription.mention : undefined;
    if (!role) throw new InputError("This channel's admins have not opened a ping role to members. Try /remindme.");
    // The role may have gained permissions since it was set up.
    const problem = await roles.cannotAssign(caller.from, role);
    if (problem) throw new InputError(`The bot cannot hand out the ping role. Tell an admin: ${problem}`);
    const has = await roles.assign(caller.from, role, caller.userId, wanted);
    const done = has
      ? `You now have the ping role, and are pinged with ${dao.name}'s alerts. Press the button again to drop it.`
      : `You have dropped the ping role, and are no longer pinged with ${dao.name}'s alerts.`;
    return { message: { ...say(done), tone: "good" } };
  },
};
