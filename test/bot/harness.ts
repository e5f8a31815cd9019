import { pino } from "pino";
import { onTestFinished } from "vitest";
import { createDiscord } from "../../bot/discord/platform.ts";
import { createTelegram } from "../../bot/telegram/platform.ts";
import type { ChatEvent, ChatPlatform, CommandRequest, Inbox, Reply } from "../../commands/core/types.ts";
import type { Message } from "../../messages/message.ts";
import { DeliveryError, type Post } from "../../messages/platform.ts";
import type { ChatServer, Settings } from "../support/chat-server.ts";
import { startDiscordServer } from "../support/discord-server.ts";
import { startTelegramServer } from "../support/telegram-server.ts";

export const text = (words: string): Message => ({ lines: [[words]] });
export const SOON = { timeout: 60_000, interval: 10 };

export const MENU: Message = {
  title: "Menu",
  lines: [["Page 1, see ", { kind: "command", name: "echo" }]],
  buttons: [
    [
      { label: "Next", command: "page 2" },
      { label: "Echo", command: "echo from a button" },
      { label: "Guarded", command: "guarded" },
      { label: "Mine", command: "mine" },
    ],
  ],
};

/** A small bot that keeps a record of what reaches it. */
export function createTestInbox() {
  const requests: CommandRequest[] = [];
  const events: ChatEvent[] = [];
  const posts: Post[] = [];
  const gate = { open: () => {} };
  const opened = new Promise<void>((resolve) => {
    gate.open = resolve;
  });
  const words = ({ args }: CommandRequest) => (typeof args === "string" ? args : Object.values(args).join(" "));
  const handlers: Record<string, (request: CommandRequest) => Promise<Reply>> = {
    echo: async (request) => ({ message: text(`echo ${words(request)}`) }),
    menu: async () => ({ message: MENU, onPosted: async (post) => void posts.push(post) }),
    page: async (request) => ({ message: text(`Page ${words(request)}`), replace: true }),
    mine: async () => ({ message: { ...MENU, title: "Yours" }, replace: true }),
    slow: () => opened.then(() => ({ message: text("at last") })),
    guarded: async (request) =>
      (await request.isAdmin()) ? { message: text("done") } : { message: text("Admins only."), refused: true },
  };
  const inbox: Inbox = {
    commands: Object.keys(handlers).map((name) => ({
      name,
      description: `The ${name} command`,
      options: [{ name: "words", description: "Any words", autocomplete: true }],
      admin: name === "guarded",
      personal: name === "mine",
    })),
    async handle(request) {
      requests.push(request);
      return handlers[request.name]?.(request);
    },
    complete: async () => [],
    chatEvent: async (event) => void events.push(event),
  };
  return { inbox, requests, events, posts, gate };
}

type Options = Parameters<typeof createTelegram>[0];

async function setUp<Server extends ChatServer, Bot extends ChatPlatform>(
  server: Server,
  create: (options: Options) => Bot,
  options: Partial<Options>,
) {
  const logged: string[] = [];
  const log = pino({ level: "trace" }, { write: (line) => void logged.push(line) });
  const bot = create({ token: server.token, apiRoot: server.apiRoot, log, ...options });
  const test = createTestInbox();
  const stopping = new AbortController();
  let finished: Promise<void> | undefined;
  let nonces = 0;
  const stop = () => {
    stopping.abort();
    return finished;
  };
  onTestFinished(async () => {
    test.gate.open();
    await stop()?.catch(() => undefined);
    await server.close();
  });
  const to = (chat: string, topic?: string) => ({ platform: server.platform, chat, ...(topic && { topic }) });
  const run = () => (finished = bot.listen(test.inbox, stopping.signal));
  return {
    ...test,
    server,
    bot,
    logged,
    to,
    run,
    stop,
    listen: () => Promise.race([run(), server.listening()]),
    send: (chat: string, message = text("hello"), more = {}) =>
      bot.send(to(chat), message, { nonce: `nonce-${++nonces}`, ...more }),
  };
}

export const telegram = async (settings?: Settings, options: Partial<Options> = {}) =>
  setUp(await startTelegramServer(settings), createTelegram, options);

export const discord = async (settings?: Settings, options: Partial<Options> = {}) =>
  setUp(await startDiscordServer(settings), createDiscord, options);

export async function failureOf(attempt: Promise<unknown>) {
  const error = await attempt.then(
    () => new Error("The attempt succeeded"),
    (thrown) => thrown,
  );
  if (!(error instanceof DeliveryError)) throw error;
  return error.failure;
}
