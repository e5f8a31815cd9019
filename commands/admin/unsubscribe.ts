import type { Dao } from "../../governance/governor.ts";
import { InputError } from "../../governance/model.ts";
import { command, paragraphs } from "../../messages/lines.ts";
import { unsubscribe as removeSubscription, subscriptionsOf } from "../../storage/subscriptions.ts";
import type { ChatScope, Command } from "../core/command.ts";
import { daoCalled, listed, onlyDaoOption, pickDao } from "../core/daos.ts";
import { fromNode } from "../core/node.ts";
import { channelOption, placeName } from "../core/place.ts";
import { quote } from "../core/words.ts";
import { retireBoard } from "./settings-effects.ts";

/** The DAO that is named, or the followed one at an address or a link, as /subscribe reads them. */
async function daoToDrop(scope: ChatScope, who: string, text: string | undefined): Promise<Dao> {
  const finder = scope.context.registry?.finder;
  if (!finder || text === undefined || daoCalled(scope, text)) return pickDao(scope, text);
  const located = await fromNode(scope, finder.locate(text, undefined));
  if (!located || "choices" in located) return pickDao(scope, text);
  const found = scope.followed.filter((dao) =>
    located.locations.some(({ network, address }) => dao.network === network && dao.address === address),
  );
  const [dao, other] = found;
  if (dao && !other) return dao;
  const cause = dao ? "follows several DAOs at" : "is not subscribed to";
  const keys = listed((dao ? found : scope.followed).map(({ id }) => id));
  throw new InputError(`${who} ${cause} ${quote(text)}. Send /unsubscribe with one of: ${keys}.`);
}

export const unsubscribe: Command = {
  name: "unsubscribe",
  description: "Stop a DAO's alerts in this chat",
  example: "",
  admin: true,
  options: [{ ...onlyDaoOption, takesPhrase: true, maxLength: 1000 }, channelOption],

  async run(scope, args) {
    const { context, caller } = scope;
    const who = scope.elsewhere ? placeName(scope) : "This chat";
    if (scope.followed.length === 0) throw new InputError(`${who} is not subscribed to anything.`);
    const dao = await daoToDrop(scope, who, args.dao);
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
