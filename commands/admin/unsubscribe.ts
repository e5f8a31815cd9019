import { InputError } from "../../governance/model.ts";
import { command, paragraphs } from "../../messages/lines.ts";
import { unsubscribe as removeSubscription, subscriptionsOf } from "../../storage/subscriptions.ts";
import type { Command } from "../core/command.ts";
import { onlyDaoOption, pickDao } from "../core/daos.ts";
import { channelOption, placeName } from "../core/place.ts";
import { retireBoard } from "./settings-effects.ts";

export const unsubscribe: Command = {
  name: "unsubscribe",
  description: "Stop a DAO's alerts in this chat",
  example: "",
  admin: true,
  options: [onlyDaoOption, channelOption],

  async run(scope, args) {
    const { context, caller } = scope;
    const who = scope.elsewhere ? placeName(scope) : "This chat";
    if (scope.followed.length === 0) throw new InputError(`${who} is not subscribed to anything.`);
    const dao = pickDao(scope, args.dao);
    const subscription = (await subscriptionsOf(context.store, caller.from)).find((one) => one.dao === dao.id);
    if (!subscription) throw new InputError(`${who} is not subscribed to ${dao.name}.`);
    await retireBoard(scope, dao);
    await removeSubscription(context.store, caller.from, dao.id);
    const comesBack = [
      "The bot's config lists this chat, so it is subscribed again at the next start. For lasting quiet, subscribe and use ",
      command("settings"),
      " mute.",
    ];
    const done = `Unsubscribed ${scope.elsewhere ? `${who} ` : ""}from ${dao.name}.`;
    return {
      message: { lines: paragraphs([[done], subscription.fromConfig ? comesBack : []]) },
    };
  },
};
