import { InputError } from "../../governance/model.ts";
import { bold, code, command, paragraphs } from "../../messages/lines.ts";
import type { Line, Message } from "../../messages/message.ts";
import { OPERATOR_CODE } from "../../storage/operators.ts";
import { becomeOperator } from "../admin/operator.ts";
import { type ChatScope, type Command, choices } from "../core/command.ts";
import { listed, visibleDaos } from "../core/daos.ts";
import { unknownCommandText } from "../core/pointers.ts";

const NO_KEYS = "It never holds a key or asks for one: you sign in your own wallet.";

function introduction(scope: ChatScope): Line {
  const names = listed(visibleDaos(scope).map(({ name }) => name));
  return [`This bot follows the governance of ${names || "DAOs"}. ${NO_KEYS}`];
}

function overview(scope: ChatScope, commands: Command[]): Message {
  const entries = (admin: boolean): Line[] =>
    commands
      .filter((one) => (one.admin === true) === admin)
      .filter(({ platform }) => platform === undefined || platform === scope.caller.from.platform)
      .map(({ name, description }) => [command(name), ` ${description}`]);
  return {
    lines: paragraphs(
      [introduction(scope)],
      entries(false),
      [[bold(scope.caller.isPrivate ? "Alerts and moderation" : "For this chat's admins")], ...entries(true)],
      [["More on one of them: ", command("help"), " vote"]],
    ),
  };
}

function details({ caller }: ChatScope, { name, description, example, options, admin }: Command): Message {
  const usable = options.filter(({ picksChannel }) => !picksChannel || caller.managedChannel);
  return {
    lines: paragraphs(
      [[command(name), ` ${description}.${admin ? " For a chat's admins." : ""}`]],
      usable.map((option) => [code(option.name), ` ${option.description}`]),
      [example ? ["For example: ", code(`/${name} ${example}`)] : []],
    ),
  };
}

export function createHelp(commands: Command[]): Command {
  return {
    name: "help",
    description: "List the commands, or explain one",
    example: "vote",
    personal: true,
    mayBePublic: true,
    options: [
      {
        name: "command",
        description: "A command to explain",
        fillers: "me|with|command",
        suggest: () => choices(...commands.map(({ name }) => name)),
      },
    ],

    async run(scope, args) {
      const name = args.command?.replace(/^\//, "").toLowerCase();
      if (name === undefined || name === "help") return { message: overview(scope, commands) };
      const found = commands.find((one) => one.name === name);
      const names = commands.map((one) => one.name);
      if (!found) throw new InputError(unknownCommandText(name, names));
      return { message: details(scope, found) };
    },
  };
}

/** What Telegram sends when someone opens a chat with the bot. */
export const start: Command = {
  name: "start",
  description: "Say what the bot is for",
  example: "",
  options: [{ name: "payload", description: "What the link that opened the chat carried", takes: "prose" }],

  async run(scope, { payload = "" }) {
    if (OPERATOR_CODE.test(payload)) return becomeOperator(scope, payload);
    return {
      message: {
        lines: paragraphs(
          [introduction(scope)],
          [
            [command("proposals"), " shows what is up for a vote."],
            [command("subscribe"), " brings the alerts to this chat."],
            [command("link"), " and ", command("remindme"), " remind you before a vote ends."],
            [command("help"), " lists the rest."],
          ],
        ),
      },
    };
  },
};
