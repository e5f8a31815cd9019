import { plural } from "../../governance/format.ts";
import { InputError } from "../../governance/model.ts";
import type { RegisteredDao } from "../../governance/registry.ts";
import { bold, code, command, dotted, inRows, paragraphs } from "../../messages/lines.ts";
import type { Line } from "../../messages/message.ts";
import { removeDao } from "../../notifier/registry.ts";
import { countSubscribers } from "../../storage/daos.ts";
import type { Args, ChatScope, Command } from "../core/command.ts";
import { daoCalled, noSuchDao, visibleDaos } from "../core/daos.ts";
import { isInOperatorChat, isOperator } from "../core/operators.ts";
import { pageOf, pageOption, searchDaos, searchText } from "../core/paging.ts";
import type { Reply } from "../core/types.ts";
import { quote } from "../core/words.ts";

const PAGE_SIZE = 10;

/** What the operator is told of a DAO. */
function standing({ added }: RegisteredDao, chats = 0): string {
  const origin = added ? `added by ${added.by === "chat" ? "a chat" : "an operator"}` : "in the config";
  return `${origin}, ${added?.followed === false ? "paused as nobody follows it" : plural(chats, "chat")}`;
}

async function list(scope: ChatScope, args: Args): Promise<Reply> {
  const { context, caller, followed } = scope;
  // Other chats' DAOs are not shown to a group just because an operator asks there.
  const seesAll = (await isOperator(scope)) && (caller.isPrivate || (await isInOperatorChat(scope)));
  const search = searchText(args.search);
  const found = searchDaos(seesAll ? context.daos : visibleDaos(scope), search);
  const { items, position, turns } = pageOf(found, PAGE_SIZE, args.page, search ? `daos search="${search}"` : "daos");
  const chats = await countSubscribers(context.store.db, seesAll ? items.map(({ id }) => id) : []);
  const entry = (dao: RegisteredDao): Line[] => [
    [bold(dao.name)],
    dotted(
      code(dao.id),
      dao.network,
      seesAll ? standing(dao, chats.get(dao.id)) : followed.includes(dao) ? "subscribed here" : "",
    ),
  ];
  const none = args.search ? `No DAO has ${quote(args.search)} in its name.` : "There is no DAO yet.";
  return {
    message: {
      title: plural(found.length, "DAO"),
      lines: paragraphs(items.length > 0 ? items.flatMap(entry) : [[none]], [
        position ? [`${position}. To search, send `, command("daos"), " with a part of the name."] : [],
        [command("subscribe"), " brings a DAO's alerts to a chat."],
        seesAll && items.some(({ added }) => added)
          ? [command("daos"), " remove KEY takes one off the bot, for every chat."]
          : [],
      ]),
      buttons: inRows(turns, 2),
    },
    replace: args.page !== undefined,
  };
}

async function remove(scope: ChatScope, name: string | undefined): Promise<Reply> {
  const { context } = scope;
  if (!(await isOperator(scope)))
    throw new InputError("Only the bot's operator can remove a DAO. To stop its alerts in this chat, use /unsubscribe");
  if (name === undefined)
    throw new InputError("Give the DAO's key, as /daos lists it. For example: /daos remove uniswap");
  const dao = context.daos.find(({ id }) => id.toLowerCase() === name.toLowerCase()) ?? daoCalled(scope, name);
  if (!dao) throw new InputError(noSuchDao(name, visibleDaos(scope)));
  if (!dao.added)
    throw new InputError(`${dao.name} is in the bot's config. Delete [daos.${dao.id}] there, and restart the bot.`);
  const chats = await removeDao(context.store, dao.id);
  await context.registry?.refresh();
  context.wakeOutbox();
  const told = chats ? ` The bot is telling ${plural(chats, "chat")} that its alerts have stopped.` : "";
  return { message: { lines: [[`Removed ${dao.name}.${told} Only an operator can add it again.`]], tone: "good" } };
}

export const daos: Command = {
  name: "daos",
  description: "List or search the DAOs; the bot's operator can also remove one",
  example: "",
  personal: true,
  mayBePublic: true,
  options: [
    { name: "action", description: "list (the default), or remove", takes: "aside", shape: "list|remove|delete" },
    { name: "search", description: "A part of a name; or the key of the DAO to remove", takes: "list" },
    pageOption,
  ],

  run(scope, args) {
    const { action = "list" } = args;
    if (/^(remove|delete)$/i.test(action)) return remove(scope, args.search);
    if (/^list$/i.test(action)) return list(scope, args);
    throw new InputError(`${quote(action)} is neither list nor remove.`);
  },
};
