import { InputError } from "../governance/model.ts";
import { command, paragraphs } from "../messages/lines.ts";
import { unsubscribe as removeSubscription, subscriptionsOf } from "../storage/subscriptions.ts";
import type { Command } from "./command.ts";
import { daoOption, pickDao } from "./daos.ts";

export const unsubscribe: Command = {
  name: "unsubscribe",
  description: "Stop a DAO's alerts in this chat",
  example: "",
  admin: true,
  options: [daoOption],

  async run(scope, args) {
    const { context, caller } = scope;
    if (scope.followed.length === 0) throw new InputError("This chat is not subscribed to anything.");
    const dao = pickDao(scope, args.dao);
    const subscription = (await subscriptionsOf(context.store, caller.from)).find((one) => one.dao === dao.id);
    if (!subscription) throw new InputError(`This chat is not subscribed to ${dao.name}.`);
    await removeSubscription(context.store, caller.from, dao.id);
    const comesBack = [
      "The bot's config lists this chat, so it is subscribed again at the next start. For lasting quiet, subscribe and use ",
      command("settings"),
      " mute.",
    ];
    return {
      message: { lines: paragraphs([[`Unsubscribed from ${dao.name}.`], subscription.standing ? comesBack : []]) },
    };
  },
};
