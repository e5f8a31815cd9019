import { plural } from "../governance/format.ts";
import { ContractError, NodeError } from "../governance/governor.ts";
import { InputError } from "../governance/model.ts";
import { oneLine } from "../governance/proposal-text.ts";
import { isOperators } from "../governance/registry.ts";
import { WatchError } from "../governance/watch.ts";
import { welcomeMessage } from "../messages/chat-notices.ts";
import { command as commandSpan } from "../messages/lines.ts";
import type { Line } from "../messages/message.ts";
import { DeliveryError } from "../messages/platform.ts";
import { reserveReply } from "../notifier/delivery/budget.ts";
import { createReplyTurns } from "../notifier/delivery/reply-turns.ts";
import { chatAllowed, chatMigrated, chatRemoved } from "../storage/chats.ts";
import { subscriptionsOf } from "../storage/subscriptions.ts";
import { announce } from "./admin/announce.ts";
import { daos } from "./admin/daos.ts";
import { flag } from "./admin/flag.ts";
import { operator } from "./admin/operator.ts";
import { settings } from "./admin/settings.ts";
import { subscribe } from "./admin/subscribe.ts";
import { title } from "./admin/title.ts";
import { unsubscribe } from "./admin/unsubscribe.ts";
import { watch } from "./admin/watch.ts";
import { readArguments, tidyArguments } from "./core/arguments.ts";
import type { Command, Suggestion } from "./core/command.ts";
import type { CommandContext } from "./core/context.ts";
import { LIMITS } from "./core/limits.ts";
import { homeScope, pickedScope, samePlace } from "./core/place.ts";
import { pointerMessage, unknownCommandText } from "./core/pointers.ts";
import { createRateLimiter, type Refusal } from "./core/rate-limit.ts";
import type { CommandRequest, CommandSpec, Inbox, Reply } from "./core/types.ts";
import { keyword, quote } from "./core/words.ts";
import { READ_COMMANDS } from "./read.ts";
import { cancel } from "./voter/cancel.ts";
import { createHelp, start } from "./voter/help.ts";
import { INTENT_COMMANDS } from "./voter/intents.ts";
import { link } from "./voter/link.ts";
import { pingme } from "./voter/pingme.ts";
import { propose } from "./voter/propose.ts";
import { remindme } from "./voter/remindme.ts";
import { status } from "./voter/status.ts";
import { unlink } from "./voter/unlink.ts";

const MAX_SUGGESTIONS = 25;

const EXPLAINED: Command[] = [
  ...Object.values(READ_COMMANDS),
  ...INTENT_COMMANDS,
  ...[propose, cancel, link, unlink, remindme, pingme, status, daos],
  ...[subscribe, unsubscribe, settings, announce, title, flag, watch, operator],
];
/** In the order of the platforms' menus. */
const LISTED = [...EXPLAINED, createHelp(EXPLAINED)];
const BY_NAME = new Map([...LISTED, start].map((command) => [command.name, command]));

function specOf({ name, description, admin, personal, mayBePublic, platform, options }: Command): CommandSpec {
  return {
    name,
    description,
    admin,
    personal,
    mayBePublic,
    platform,
    options: options.map(({ name, description, required, picksChannel, suggest }) => ({
      name,
      description,
      required,
      picksChannel,
      autocomplete: suggest !== undefined,
    })),
  };
}

/** One line, in which our own commands can be tapped. What a person typed is quoted, and stays text. */
function refusal(text: string): Reply {
  const line: Line = oneLine(text, 600)
    .split(/(“[^”]*”|"[^"]*"|(?<=^| )\/[a-z]+\b)/)
    .map((part) => (part.startsWith("/") && BY_NAME.has(part.slice(1)) ? commandSpan(part.slice(1)) : part));
  return { message: { lines: [line.filter((span) => span !== "")], tone: "warning" }, refused: true };
}

function pointer({ name, args }: CommandRequest): Reply {
  const names = LISTED.map((command) => command.name);
  if (name !== "") return refusal(unknownCommandText(name, names));
  return { message: pointerMessage(typeof args === "string" ? args : "", names) };
}

function slowDown(request: CommandRequest, { who, seconds, first }: Refusal): Reply | undefined {
  // Every refusal in a group would use up the posts that its alerts need.
  if (!first && !request.isPrivate && !request.pressed && typeof request.args === "string") return undefined;
  const limit =
    who === "user" ? `${LIMITS.commandsPerUser} a minute each` : `${LIMITS.commandsPerChat} a minute in a chat`;
  return refusal(`Too many commands: the limit is ${limit}. Try again in ${plural(seconds, "second")}.`);
}

function narrow(suggestions: Suggestion[], typed = ""): Suggestion[] {
  const wanted = typed.toLowerCase();
  return suggestions
    .filter(({ label, value }) => `${label} ${value}`.toLowerCase().includes(wanted))
    .slice(0, MAX_SUGGESTIONS);
}

/**
 * Creates the one entry point for chat commands. It checks limits and rights, parses arguments and runs the command.
 */
export function createInbox(context: CommandContext, options: { rateLimit?: false } = {}): Inbox {
  const { store, log } = context;
  const limiter = options.rateLimit === false ? undefined : createRateLimiter();
  const awaitTurn = createReplyTurns(store);

  /** The arguments stay out of the log, since they can tie a person to an address. */
  function explain(error: unknown, command: string): string {
    if (error instanceof InputError || error instanceof WatchError) return error.message;
    if (error instanceof ContractError) return `The contract refused: ${quote(error.message, 300)}`;
    if (error instanceof NodeError || error instanceof DeliveryError) {
      log.warn({ command, reason: error.message }, "A command could not be answered");
      return error instanceof NodeError
        ? "The bot cannot reach the chain's node right now. Try again in a minute."
        : "The bot could not check that with the chat service. Try again in a minute.";
    }
    log.error({ command, err: error }, "A command failed");
    return "Something went wrong on the bot's side. Try again, and tell its operator if it keeps happening.";
  }

  async function run(command: Command, request: CommandRequest): Promise<Reply> {
    if (command.admin && !request.isPrivate && !(await request.isAdmin())) {
      return refusal(`Only this chat's admins can use /${command.name}.`);
    }
    const home = await homeScope(context, request, command);
    const args = await readArguments(command, home);
    const scope = args.channel === undefined ? home : await pickedScope(context, request, args.channel);
    const { message, replace, onPosted } = await command.run(scope, args);
    return {
      message: samePlace(message, scope, args),
      replace: replace && request.pressed,
      onPosted:
        onPosted &&
        ((post) =>
          onPosted(scope.elsewhere?.adopt?.(post) ?? post).catch((err: unknown) =>
            log.error({ err }, "Could not track a card"),
          )),
    };
  }

  return {
    commands: LISTED.map(specOf),

    async handle(request) {
      const command = BY_NAME.get(keyword(request.name));
      // In a group it may be meant for another bot.
      if (!command && !request.isPrivate && !request.addressed) return undefined;
      const limited = limiter?.command(request, command?.admin === true);
      if (limited) return slowDown(request, limited);
      if (!command) return pointer(request);
      return run(command, request).catch((error: unknown) => refusal(explain(error, command.name)));
    },

    async complete(request, name) {
      const command = BY_NAME.get(request.name);
      const option = command?.options.find((one) => one.name === name);
      if (!command || !option?.suggest || limiter?.allowsSuggestion(request) === false) return [];
      try {
        if (command.admin && !(await request.isAdmin())) return [];
        const args = tidyArguments(command, typeof request.args === "string" ? {} : request.args);
        return narrow(await option.suggest(await homeScope(context, request, command), args), args[name]);
      } catch (error) {
        // Half-typed arguments are often wrong, and a suggestion has no way to say so.
        if (!(error instanceof InputError)) explain(error, command.name);
        return [];
      }
    },

    async welcome(chat) {
      const subscribed = (await subscriptionsOf(store, chat).catch(() => [])).map(({ dao }) => dao);
      return welcomeMessage(
        context.daos.filter(isOperators),
        context.daos.filter(({ id }) => subscribed.includes(id)),
      );
    },

    async reserveReply(chat, rank) {
      const windows = (limiter && context.senders[chat.platform]?.limits.perChat(chat.chat)) ?? [];
      // While the database fails no alert is sent either, and the answer may say what is wrong.
      return reserveReply(store, chat, windows, rank).catch(() => undefined);
    },

    async awaitReplyTurn(platform, wait) {
      const sender = limiter && context.senders[platform];
      return !sender || awaitTurn(sender, wait).catch(() => true);
    },

    async chatEvent(event) {
      try {
        if (event.kind === "removed") return await chatRemoved(store, event);
        await (event.kind === "migrated" ? chatMigrated(store, event, event.to) : chatAllowed(store, event));
        context.wakeOutbox();
      } catch (error) {
        log.error({ err: error, event }, "Could not record a change to a chat");
      }
    },
  };
}
