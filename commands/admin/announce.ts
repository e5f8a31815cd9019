import { InputError } from "../../governance/model.ts";
import { code, command, dotted, inRows, paragraphs, say, time } from "../../messages/lines.ts";
import type { Line } from "../../messages/message.ts";
import { cancelAnnouncement, announce as queueCard, scheduledAnnouncements } from "../../storage/cards.ts";
import { chatAllowed } from "../../storage/chats.ts";
import { subscriptionsOf } from "../../storage/subscriptions.ts";
import { type ChatScope, type Command, choices } from "../core/command.ts";
import { daoCalled, daoOption } from "../core/daos.ts";
import { LIMITS } from "../core/limits.ts";
import { placeName } from "../core/place.ts";
import { checkCanPost } from "../core/posting.ts";
import { findSubject, proposalOption } from "../core/references.ts";
import { parseWhen, WHEN } from "../core/schedule.ts";
import type { Reply } from "../core/types.ts";

async function list({ context, caller }: ChatScope, note: Line = []): Promise<Reply> {
  const waiting = await scheduledAnnouncements(context.store, caller.from);
  const lines = waiting.map(({ id, dao, number, at }) =>
    dotted(code(String(id)), `${daoCalled(context, dao)?.name ?? dao} #${number}`, time(Math.floor(at / 1000))),
  );
  const buttons = waiting.map(({ id }) => ({ label: `Cancel ${id}`, command: `announce cancel ${id}` }));
  return {
    message: {
      lines: paragraphs([note], lines.length > 0 ? [["Scheduled here:"], ...lines] : [["Nothing is scheduled here."]]),
      buttons: inRows(buttons.slice(0, LIMITS.scheduledPerChat), 4),
    },
    replace: true,
  };
}

async function cancel(scope: ChatScope, id = ""): Promise<Reply> {
  if (!/^\d{1,15}$/.test(id) || !(await cancelAnnouncement(scope.context.store, scope.caller.from, Number(id)))) {
    throw new InputError("No such announcement is waiting here. /announce list gives their numbers.");
  }
  return list(scope, [`Canceled announcement ${id}.`]);
}

export const announce: Command = {
  name: "announce",
  description: "Post a proposal's card with your words, now or later",
  example: "5 in 2h Last call, please vote",
  admin: true,
  personal: true,
  options: [
    {
      ...proposalOption,
      description: "The proposal's number, or list, or cancel",
      suggest: async (scope, args) => [
        ...((await proposalOption.suggest?.(scope, args)) ?? []).slice(0, args.id ? undefined : 23),
        ...choices("list", "cancel"),
      ],
    },
    {
      name: "words",
      description: "Your words; after cancel, the announcement's number",
      takes: "prose",
      maxLength: LIMITS.announcementLength,
    },
    {
      name: "when",
      description: "Later: “in 2h”, or a time such as 2030-01-31T15:00 (UTC)",
      takes: "aside",
      shape: WHEN,
      aliases: ["at", "in"],
    },
    daoOption,
  ],

  async run(scope, args) {
    const { context, caller } = scope;
    const [, action, rest] = /^(list|cancel)\b\s*(.*)$/i.exec(args.id ?? "") ?? [];
    if (action) return /^list$/i.test(action) ? list(scope) : cancel(scope, rest || args.words);

    const { dao, proposal, number } = await findSubject(scope, args);
    const at = args.when === undefined || /^now$/i.test(args.when) ? undefined : parseWhen(args.when, Date.now());
    await checkCanPost(scope);
    if ((await scheduledAnnouncements(context.store, caller.from)).length >= LIMITS.scheduledPerChat) {
      throw new InputError(`The limit is ${LIMITS.scheduledPerChat} waiting announcements. See /announce list.`);
    }
    const mention = (await subscriptionsOf(context.store, caller.from)).find((one) => one.dao === dao.id)?.mention;
    // A chat that was paused or given up on has just been found open.
    await chatAllowed(context.store, caller.from);
    await queueCard(context.store, caller.from, dao.id, proposal, { words: args.words ?? "", at, mention });
    context.wakeOutbox();
    const where = scope.elsewhere ? ` in ${placeName(scope)}` : "";
    if (at === undefined) return { message: say(`Announcing proposal ${number}${where}.`) };
    const when = time(Math.floor(at / 1000));
    return {
      message: say(
        `Proposal ${number} will be announced${where} on `,
        when,
        ". To cancel: ",
        command("announce"),
        " list",
      ),
    };
  },
};
