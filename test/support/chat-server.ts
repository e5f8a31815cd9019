/**
 * What the local Telegram and Discord servers share. Both are a `ChatServer`:
 *
 *   const server = await startTelegramServer({ limits: true, latencyMs: 100 });
 *   const bot = createTelegram({ token: server.token, apiRoot: server.apiRoot, log });
 *   const chat = server.createChat();
 *   const answer = await server.say(chat, "/subscribe", { admin: true });
 *   server.fail("lost-answer", { chat });
 *   const [first] = await server.waitForMessages(chat, 1);
 */
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/** A message as its reader sees it. */
export interface Seen {
  /** Without markup. On Discord: content, title and description, each on its own line. */
  text: string;
  /** The targets of explicit links. */
  links: string[];
  /** What the platform would link, format or mention by itself, such as "/help" or "evil.com". */
  live: string[];
  /** The times, in Unix seconds, to which the reader's app counts down. */
  countdowns?: number[];
  /** Who would be notified. */
  pings: string[];
  buttons: { label: string; url?: string; command?: string }[][];
}

export interface ChatMessage extends Seen {
  id: string;
  chat: string;
  edits: number;
  replyTo?: string;
  topic?: string;
  /** For the asker alone: an ephemeral message, or Telegram's popup. Not listed by `messages`. */
  ephemeral?: boolean;
  /** It arrived without a sound. */
  silent?: boolean;
  pinned?: boolean;
  /** Telegram: readers can comment on this post of a channel. */
  hasComments?: boolean;
  /** Discord: the thread started from it, and whether it was crossposted. */
  thread?: string;
  published?: boolean;
}

export type Fault =
  | "rate-limit"
  | "server-error"
  /** The message is stored, and then the connection drops. */
  | "lost-answer"
  /** The connection drops, and nothing is stored. */
  | "reset"
  | Answer;

export interface Answer {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

export interface Speaker {
  /** Defaults to `admin` or `member` of the server. */
  user?: string;
  admin?: boolean;
}

/** These can be given at the start, and changed at any time through `server.settings`. */
export interface Settings {
  /** Enforce the platform's rate limits with 429s. Off by default. */
  limits?: boolean;
  /** How long each answer is held back. */
  latencyMs?: number;
  /** The wait that an injected "rate-limit" asks for. One second by default; Telegram rounds up to seconds. */
  retryAfterMs?: number;
  /** The clock of the rate limits and of Discord's nonces. */
  now?(): number;
  /** Called for each accepted send or edit, before it is answered. */
  onMessage?(message: ChatMessage, action: "send" | "edit"): void;
  /** Asked before each send or edit. */
  fault?(request: { chat: string; action: "send" | "edit" }): Fault | undefined;
}

export interface ChatServer {
  platform: "telegram" | "discord";
  token: string;
  apiRoot: string;
  /** The ids of an admin and of a plain member of every group. */
  admin: string;
  member: string;
  settings: Settings;
  /** Requests by Telegram method or by Discord route ("POST /channels/:id/messages"). */
  calls: Record<string, number>;
  /** All requests; the 429s that the limits caused; and the 400s for payloads that break the rules. */
  stats: { requests: number; rateLimited: number; invalid: string[] };
  /** A group (the default) is a Telegram supergroup or a Discord text channel. A private chat is `member`'s. */
  createChat(kind?: "group" | "private", id?: string): string;
  /** The bot's lasting messages, oldest first. Edits change them in place. */
  messages(chat: string): ChatMessage[];
  waitForMessages(chat: string, count: number): Promise<ChatMessage[]>;
  /** Resolves once the bot receives, with the names of its registered commands. */
  listening(): Promise<string[]>;
  /** Types a command. Resolves with the bot's answer, and never if it stays silent. */
  say(chat: string, text: string, as?: Speaker): Promise<ChatMessage>;
  /** Presses the first button whose label contains `label`. Resolves with the edited, new or ephemeral message. */
  press(message: ChatMessage, label: string, as?: Speaker): Promise<ChatMessage>;
  /** Fails the next sends or edits, in one chat or in any. */
  fail(fault: Fault, options?: { chat?: string; times?: number }): void;
  /** The bot is removed for good (on Discord, the channel is deleted). With `silently`, it gets no event. */
  kick(chat: string, options?: { silently?: boolean }): void;
  revokeRights(chat: string, options?: { silently?: boolean }): void;
  /** Undoes `kick` and `revokeRights`. */
  restore(chat: string, options?: { silently?: boolean }): void;
  deleteMessage(message: Pick<ChatMessage, "chat" | "id">): void;
  close(): Promise<void>;
}

/** A payload that the platform refuses. */
export class Refusal extends Error {
  readonly answer: Answer;

  constructor(message: string, answer: Answer) {
    super(message);
    this.answer = answer;
  }
}

class Dropped extends Error {}

/** Sliding windows, the strictest reading of "at most N in a second". */
export function createWindows(now: () => number) {
  const times = new Map<string, number[]>();
  /** Counts a request against each window, or against none, and then gives the milliseconds to wait. */
  return (windows: [key: string, count: number, ms: number][]): number => {
    const at = now();
    const wait = Math.max(0, ...windows.map(([key, count, ms]) => (times.get(key)?.at(-count) ?? -Infinity) + ms - at));
    if (wait === 0) for (const [key, count] of windows) times.set(key, [...(times.get(key) ?? []), at].slice(-count));
    return wait;
  };
}

export function createCore(settings: Settings, rateLimit: (ms: number) => Answer) {
  const stored = new Map<string, ChatMessage[]>();
  const planned: { fault: Fault; chat?: string; times: number }[] = [];
  const watchers = new Set<() => void>();
  const calls: Record<string, number> = {};
  const stats = { requests: 0, rateLimited: 0, invalid: [] as string[] };
  const messages = (chat: string) => stored.get(chat) ?? [];

  function changed() {
    for (const watcher of watchers) watcher();
  }

  function until<T>(check: () => T | undefined | false): Promise<T> {
    return new Promise((resolve) => {
      const watcher = () => {
        const found = check();
        if (!found) return;
        watchers.delete(watcher);
        resolve(found);
      };
      watchers.add(watcher);
      watcher();
    });
  }

  function nextFault(chat: string, action: "send" | "edit") {
    const plan = planned.find((each) => each.times > 0 && (each.chat ?? chat) === chat);
    if (plan) plan.times--;
    return plan?.fault ?? settings.fault?.({ chat, action });
  }

  return {
    changed,
    until,
    now: () => settings.now?.() ?? performance.now(),

    count(name: string) {
      stats.requests++;
      calls[name] = (calls[name] ?? 0) + 1;
    },

    /** Runs a send or an edit, under the next injected fault. */
    withFaults(chat: string, action: "send" | "edit", run: () => Answer): Answer {
      const fault = nextFault(chat, action);
      if (!fault) return run();
      if (fault === "rate-limit") return rateLimit(settings.retryAfterMs ?? 1000);
      if (fault === "server-error") return { status: 502, body: "<html>Bad Gateway</html>" };
      if (typeof fault === "object") return fault;
      if (fault === "lost-answer") run();
      throw new Dropped();
    },

    store(message: ChatMessage) {
      if (!stored.get(message.chat)?.push(message)) stored.set(message.chat, [message]);
      settings.onMessage?.(message, "send");
      changed();
    },

    update(message: ChatMessage, seen: Seen) {
      Object.assign(message, { countdowns: undefined }, seen, { edits: message.edits + 1 });
      settings.onMessage?.(message, "edit");
      changed();
    },

    find: (chat: string, id: string) => messages(chat).findLast((message) => message.id === id),

    /** Serves JSON on a free loopback port. */
    async serve(handle: (request: IncomingMessage, body: string) => Answer | Promise<Answer>) {
      const server: Server = createServer({ keepAliveTimeout: 120_000 }, (request, response) => {
        let text = "";
        request.setEncoding("utf8");
        request.on("data", (chunk) => {
          text += chunk;
        });
        request.on("end", async () => {
          let answer: Answer | undefined;
          try {
            answer = await handle(request, text);
          } catch (error) {
            if (error instanceof Refusal) answer = error.answer;
            else if (!(error instanceof Dropped)) throw error;
          }
          if (settings.latencyMs) await sleep(settings.latencyMs);
          if (!answer) return void request.socket.destroy();
          const { status, body, headers } = answer;
          const type = typeof body === "string" ? "text/html" : "application/json";
          response.writeHead(status, body === undefined ? headers : { "content-type": type, ...headers });
          response.end(typeof body === "string" ? body : JSON.stringify(body));
        });
      });
      await new Promise<void>((resolve) => server.listen({ port: 0, host: "127.0.0.1", backlog: 4096 }, resolve));
      const close = () =>
        new Promise<void>((resolve) => {
          server.close(() => resolve());
          server.closeAllConnections();
        });
      return { server, host: `127.0.0.1:${(server.address() as AddressInfo).port}`, close };
    },

    /** Runs a payload check, and keeps a record if it fails. */
    checked<T>(check: () => T): T {
      try {
        return check();
      } catch (error) {
        if (error instanceof Refusal) stats.invalid.push(error.message);
        throw error;
      }
    },

    api: {
      settings,
      calls,
      stats,
      messages: (chat: string) => [...messages(chat)],
      waitForMessages: (chat: string, count: number) =>
        until(() => messages(chat).length >= count && [...messages(chat)]),
      fail(fault: Fault, { chat, times = 1 }: { chat?: string; times?: number } = {}) {
        planned.push({ fault, chat, times });
      },
      deleteMessage({ chat, id }: Pick<ChatMessage, "chat" | "id">) {
        stored.set(
          chat,
          messages(chat).filter((message) => message.id !== id),
        );
      },
    },
  };
}

export function commandBehind(message: ChatMessage, label: string): string {
  const command = message.buttons.flat().find((button) => button.label.includes(label) && button.command)?.command;
  if (!command) throw new Error(`No command button "${label}" among ${JSON.stringify(message.buttons)}`);
  return command;
}

/** Remembers the last result, since a fan-out sends one payload thousands of times. */
export function rememberLast<T>(compute: (input: string) => T): (input: string) => T {
  let last: { input: string; result: T } | undefined;
  return (input) => {
    if (last?.input !== input) last = { input, result: compute(input) };
    return last.result;
  };
}
