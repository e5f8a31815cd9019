import { plural } from "../../governance/format.ts";
import type { Dao } from "../../governance/governor.ts";
import { command, inRows, paragraphs } from "../../messages/lines.ts";
import type { Message } from "../../messages/message.ts";
import { countProposals } from "../../storage/proposals.ts";
import { subscribe as addSubscription, subscriptionsOf } from "../../storage/subscriptions.ts";
import type { Command } from "../core/command.ts";
import { listed, onlyDaoOption, pickDao } from "../core/daos.ts";
import { channelOption, placeName } from "../core/place.ts";
import { checkCanPost } from "../core/posting.ts";

function chooseMessage(daos: Dao[]): Message {
  const buttons = daos.slice(0, 15).map(({ id, name }) => ({ label: name, command: `subscribe dao=${id}` }));
  return {
    lines: [
      [
        "Which DAO? Press one, or send ",
        command("subscribe"),
        ` with one of: ${listed(
          daos.map(({ id }) => id),
          40,
        )}.`,
      ],
    ],
    buttons: inRows(buttons, 3),
  };
}

export const subscribe: Command = {
  name: "subscribe",
  description: "Post a DAO's alerts in this chat",
  example: "",
  admin: true,
  options: [onlyDaoOption, channelOption],
  staysInThread: ({ isForum }) => !isForum,

  async run(scope, args) {
    const { context, caller } = scope;
    if (args.dao === undefined && context.daos.length > 1) return { message: chooseMessage(context.daos) };
    const dao = pickDao(scope, args.dao);
    await checkCanPost(scope);
    const isNew = await addSubscription(context.store, caller.from, dao.id);
    // A paused chat has just resumed.
    context.wakeOutbox();
    const muted = (await subscriptionsOf(context.store, caller.from)).some((one) => one.dao === dao.id && one.muted);
    const { live } = await countProposals(context.store, dao.id);
    const where = scope.elsewhere ? `in ${placeName(scope)}` : "here";
    const promise = scope.elsewhere?.isForum
      ? `Each proposal will get its own post ${where}, with its deadlines and result.`
      : `Proposals, deadlines and results will be posted ${where}.`;
    return {
      message: {
        title: `${isNew ? "Subscribed" : "Already subscribed"} to ${dao.name}`,
        lines: paragraphs([
          [muted ? `Its alerts are muted ${where}.` : promise],
          live > 0 ? [`${plural(live, "proposal")} ${live === 1 ? "is" : "are"} live now: `, command("proposals")] : [],
          ["To choose the alerts: ", command("settings"), args.channel ? ", with that channel" : ""],
        ]),
        tone: "good",
      },
    };
  },
};
