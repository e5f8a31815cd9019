/** A strict local Bot API server. chat-server.ts documents the API that it shares with the Discord one. */
import {
  type Answer,
  type ChatMessage,
  type ChatServer,
  commandBehind,
  createCore,
  createWindows,
  type Settings,
  type Speaker,
} from "./chat-server.ts";
import { checkTelegramMessage, refuse, type TelegramPayload } from "./telegram-rules.ts";

export { checkTelegramMessage };

const BOT = { id: 7000000001, is_bot: true, first_name: "govcrier", username: "crier_test_bot" };
const [ADMIN, MEMBER, ANONYMOUS_ADMIN] = ["101", "102", 1087968824];
const START_LINK = new RegExp(`^https://t\\.me/${BOT.username}\\?start=([\\w-]{1,64})$`);
const TYPES = { private: "private", group: "supergroup", basic: "group", forum: "supergroup", channel: "channel" };

interface Chat {
  id: string;
  kind: keyof typeof TYPES;
  state: "member" | "muted" | "kicked";
  lastId: number;
  topics?: Set<string>;
  closedTopics?: Set<string>;
  migratedTo?: string;
  /** The bot is an admin of this group, and may pin. */
  botIsAdmin?: boolean;
  /** A channel with a discussion group. */
  hasComments?: boolean;
}

/** A press or a hidden command, which a bot that is no admin may answer with an ephemeral message for 15 seconds. */
interface Asking {
  user: number;
  at: number;
}

interface Press extends Asking {
  answered?: boolean;
  popup?: string;
  url?: string;
}

interface TelegramSettings extends Settings {
  /** The Bot API's version. Before 9.5 there is no tg-time, and before 10.3 no ephemeral_message_parameters. */
  version?: number;
}

interface Params extends TelegramPayload {
  chat_id?: number | string;
  message_id?: number;
  message_thread_id?: number;
  reply_parameters?: { message_id?: number; ephemeral_message_id?: number; allow_sending_without_reply?: boolean };
  ephemeral_message_parameters?: { receiver_user_id: number; callback_query_id?: string };
  ephemeral_message_id?: number;
  receiver_user_id?: number;
  disable_notification?: boolean;
  user_id?: number;
  offset?: number;
  limit?: number;
  timeout?: number;
  url?: string;
  secret_token?: string;
  callback_query_id?: string;
  commands?: { command: string; description: string; is_ephemeral?: boolean }[];
  scope?: { type: string };
}

interface TelegramSpeaker extends Speaker {
  topic?: string;
  /** An admin who posts as the group. */
  anonymous?: boolean;
  /** The bot's message that this one replies to. */
  replyTo?: ChatMessage;
  /** Typed by hand or in an old app, so the group sees it even if the menu marks it as ephemeral. */
  visibly?: boolean;
  /** More fields for the update's message. */
  extra?: object;
}

export interface TelegramServer extends ChatServer {
  botName: string;
  /** A "basic" group is one that can still migrate. */
  createChat(kind?: keyof typeof TYPES, id?: string): string;
  createTopic(forum: string): string;
  deleteTopic(forum: string, topic: string): void;
  setTopicClosed(forum: string, topic: string, closed: boolean): void;
  change(chat: string, changes: Pick<Chat, "botIsAdmin" | "hasComments">): void;
  /** Tells the bot that it was added to a chat. */
  join(chat: string): void;
  /** Follows a link to the private chat with the bot, and presses Start. Resolves with the answer. */
  open(url: string, as?: Speaker): Promise<ChatMessage>;
  /** Gives the supergroup's id. */
  migrate(chat: string, options?: { silently?: boolean }): string;
  say(chat: string, text: string, as?: TelegramSpeaker): Promise<ChatMessage>;
  /** Command names by scope. */
  menus: Record<string, string[]>;
  /** What setWebhook registered. The server never calls it: pass `takeUpdates()` to the bot's handler. */
  webhook(): { url: string; secret?: string } | undefined;
  takeUpdates(): object[];
  pushUpdate(update: object): void;
  /** Answers every call of a method this way, or as usual again. */
  override(method: string, answer: Answer | undefined): void;
}

export async function startTelegramServer(settings: TelegramSettings = {}): Promise<TelegramServer> {
  const token = `${BOT.id}:local-test-token-of-no-value`;
  const core = createCore(settings, tooMany);
  const take = createWindows(core.now);
  const chats = new Map<string, Chat>();
  const admins = new Set([ADMIN]);
  const menus: Record<string, string[]> = {};
  const overrides = new Map<string, Answer | undefined>();
  const presses = new Map<string, Press>();
  const hiddenCommands = new Map<number, Asking>();
  const ephemerals: (ChatMessage & { receiver: number })[] = [];
  const registered = new Map<string, NonNullable<Params["commands"]>>();
  const { version = 10.3 } = settings;
  const sources = new WeakMap<ChatMessage, string>();
  const editTries = new WeakMap<ChatMessage, number>();
  let updates: { update_id: number }[] = [];
  let webhook: { url: string; secret?: string } | undefined;
  let serial = 1000;
  let poll = 0;

  const ok = (result: unknown): Answer => ({ status: 200, body: { ok: true, result } });
  const user = (id: string | number) => ({ id: Number(id), is_bot: false, first_name: `User ${id}` });
  const describe = ({ id, kind }: Chat) => ({ id: Number(id), type: TYPES[kind], is_forum: kind === "forum" });
  const envelope = (chat: Chat, id: string | number, topic?: string) => ({
    message_id: Number(id),
    date: Math.floor(Date.now() / 1000),
    chat: describe(chat),
    ...(topic && { message_thread_id: Number(topic), is_topic_message: true }),
  });

  function createChat(kind: Chat["kind"] = "group", given?: string) {
    const fresh = { private: chats.has(MEMBER) ? `${++serial}` : MEMBER, basic: `-${++serial}` }[kind as string];
    const id = given ?? fresh ?? `${-1_000_000_000_000 - serial}`;
    chats.set(id, { id, kind, state: "member", lastId: 0 });
    return id;
  }

  function known(id: unknown): Chat {
    const chat = chats.get(String(id));
    if (!chat) throw refuse(400, "chat not found");
    return chat;
  }

  function reachable(id: unknown): Chat {
    const chat = known(id);
    if (chat.migratedTo) {
      throw refuse(400, "group chat was upgraded to a supergroup chat", {
        migrate_to_chat_id: Number(chat.migratedTo),
      });
    }
    if (chat.state !== "kicked") return chat;
    if (chat.kind === "private") throw refuse(403, "bot was blocked by the user");
    throw refuse(403, `bot was kicked from the ${TYPES[chat.kind]} chat`);
  }

  function writable(id: unknown): Chat {
    const chat = reachable(id);
    if (chat.state !== "muted") return chat;
    if (chat.kind === "channel") throw refuse(400, "need administrator rights in the channel chat");
    throw refuse(400, "not enough rights to send text messages to the chat");
  }

  function botMember({ kind, state, botIsAdmin }: Chat) {
    if (state === "kicked") return { user: BOT, status: "kicked" };
    if (kind === "channel")
      return {
        user: BOT,
        status: "administrator",
        can_post_messages: state === "member",
        can_edit_messages: botIsAdmin,
      };
    if (state === "member" && botIsAdmin) return { user: BOT, status: "administrator", can_pin_messages: true };
    if (state === "member") return { user: BOT, status: "member" };
    return { user: BOT, status: "restricted", is_member: true, can_send_messages: false };
  }

  function write(params: Params, action: "send" | "edit", run: (chat: Chat) => Answer): Answer {
    const id = String(params.chat_id);
    return core.withFaults(id, action, () => {
      if (!settings.limits) return run(writable(id));
      const wait = take([["all", 30, 1000], [id, 1, 1000], ...(id.startsWith("-") ? [perMinute(id)] : [])]);
      if (wait === 0) return run(writable(id));
      core.api.stats.rateLimited++;
      return tooMany(wait);
    });
  }

  function check(params: Params) {
    if (version < 9.5 && params.text?.includes("<tg-time")) {
      throw refuse(400, 'can\'t parse entities: Unsupported start tag "tg-time" at byte offset 0');
    }
    return core.checked(() => checkTelegramMessage(params));
  }

  function sendEphemeral(chat: Chat, params: Params, topic?: string): Answer {
    const { receiver_user_id: receiver = 0, callback_query_id: pressId } = params.ephemeral_message_parameters ?? {};
    if (chat.kind === "private" || chat.kind === "channel") throw refuse(400, "ephemeral messages need a group");
    const asking = presses.get(pressId ?? "") ?? hiddenCommands.get(params.reply_parameters?.ephemeral_message_id ?? 0);
    if (!chat.botIsAdmin && !(asking?.user === receiver && core.now() - asking.at < 15_000)) {
      throw refuse(400, "CHAT_ADMIN_REQUIRED");
    }
    const id = ++serial;
    ephemerals.push({ ...check(params), id: `${id}`, chat: chat.id, edits: 0, topic, ephemeral: true, receiver });
    core.changed();
    return ok({ ...envelope(chat, 0, topic), from: BOT, ephemeral_message_id: id, receiver_user: user(receiver) });
  }

  const setPinned =
    (pinned: boolean) =>
    ({ chat_id, message_id }: Params) => {
      const chat = reachable(chat_id);
      if (chat.kind !== "private" && !chat.botIsAdmin)
        throw refuse(400, "not enough rights to manage pinned messages in the chat");
      const message = core.find(chat.id, String(message_id));
      if (!message) throw refuse(400, "message to pin not found");
      message.pinned = pinned;
      core.changed();
      return ok(true);
    };

  const methods: Record<string, (params: Params) => Answer | Promise<Answer>> = {
    getMe: () => ok(BOT),
    sendChatAction: ({ chat_id }) => ok(Boolean(writable(chat_id))),
    pinChatMessage: setPinned(true),
    unpinChatMessage: setPinned(false),
    getMyCommands: ({ scope }) => ok(registered.get(scope?.type ?? "default") ?? []),

    getChat({ chat_id }) {
      const chat = reachable(chat_id);
      const linked = chat.hasComments && { linked_chat_id: Number(chat.id) - 1 };
      return ok({ ...describe(chat), permissions: { can_send_messages: true }, ...linked });
    },

    deleteMessage({ chat_id, message_id }) {
      core.api.deleteMessage({ chat: reachable(chat_id).id, id: String(message_id) });
      return ok(true);
    },

    editEphemeralMessageText(params) {
      if (version < 10.2) throw refuse(404, "Not Found");
      const { ephemeral_message_id: id, receiver_user_id: receiver } = params;
      const message = ephemerals.find((one) => one.id === `${id}` && one.receiver === receiver);
      if (!message) throw refuse(400, "message to edit not found");
      Object.assign(message, check(params), { edits: message.edits + 1 });
      editTries.set(message, message.edits);
      return ok(true);
    },

    getChatMember({ chat_id, user_id = 0 }) {
      const chat = reachable(chat_id);
      if (user_id === BOT.id) return ok(botMember(chat));
      return ok({ user: user(user_id), status: admins.has(String(user_id)) ? "administrator" : "member" });
    },

    getChatAdministrators({ chat_id }) {
      if (reachable(chat_id).kind === "private") throw refuse(400, "there are no administrators in the private chat");
      return ok([...admins].map((id) => ({ user: user(id), status: "administrator" })));
    },

    sendMessage: (params) =>
      write(params, "send", (chat) => {
        const seen = check(params);
        const topic = params.message_thread_id?.toString();
        if (topic && !chat.topics?.has(topic)) throw refuse(400, "message thread not found");
        if (chat.closedTopics?.has(topic ?? "1")) throw refuse(400, "TOPIC_CLOSED");
        // An older server ignores the parameter that it does not know.
        if (params.ephemeral_message_parameters && version >= 10.3) return sendEphemeral(chat, params, topic);
        const { message_id: target, allow_sending_without_reply: optional } = params.reply_parameters ?? {};
        const replyTo = target && (core.find(chat.id, `${target}`) || asked.has(`${chat.id}/${target}`)) && `${target}`;
        if (target && !replyTo && !optional) throw refuse(400, "message to be replied not found");
        const message = {
          ...seen,
          id: `${++chat.lastId}`,
          chat: chat.id,
          edits: 0,
          topic,
          replyTo: replyTo || undefined,
          ...(params.disable_notification && { silent: true }),
          ...(chat.hasComments && { hasComments: seen.buttons.length === 0 }),
        };
        sources.set(message, params.text ?? "");
        core.store(message);
        return ok({ ...envelope(chat, message.id, topic), from: BOT, text: seen.text });
      }),

    editMessageText: (params) =>
      write(params, "edit", (chat) => {
        const seen = check(params);
        const message = core.find(chat.id, String(params.message_id));
        if (!message) throw refuse(400, "message to edit not found");
        editTries.set(message, (editTries.get(message) ?? 0) + 1);
        if (sources.get(message) === params.text && JSON.stringify(message.buttons) === JSON.stringify(seen.buttons)) {
          core.changed();
          throw refuse(400, "message is not modified: specified new message content and reply markup are the same");
        }
        sources.set(message, params.text ?? "");
        core.update(message, seen);
        return ok({ ...envelope(chat, message.id, message.topic), from: BOT, text: seen.text });
      }),

    answerCallbackQuery({ callback_query_id = "", text, url }) {
      const press = presses.get(callback_query_id);
      if (!press || press.answered)
        throw refuse(400, "query is too old and response timeout expired or query ID is invalid");
      if (text && text.length > 200) throw refuse(400, "MESSAGE_TOO_LONG");
      if (url && !START_LINK.test(url)) throw refuse(400, "URL_INVALID");
      Object.assign(press, { answered: true, popup: text, url });
      core.changed();
      return ok(true);
    },

    setMyCommands({ commands = [], scope }) {
      const valid = commands.every(
        (each) => /^[a-z\d_]{1,32}$/.test(each.command) && /^.{1,256}$/.test(each.description),
      );
      if (!valid || commands.length > 100) throw refuse(400, "BOT_COMMAND_INVALID");
      const known = commands.map(({ is_ephemeral, ...rest }) => (version >= 10.2 ? { ...rest, is_ephemeral } : rest));
      registered.set(scope?.type ?? "default", known);
      menus[scope?.type ?? "default"] = commands.map(({ command }) => command);
      return ok(true);
    },

    setWebhook({ url = "", secret_token: secret }) {
      if (!/^https:\/\/[^/:]+(:(443|80|88|8443))?(\/|$)/.test(url))
        throw refuse(400, "bad webhook: An HTTPS URL must be provided for webhook");
      if (secret && !/^[\w-]{1,256}$/.test(secret)) throw refuse(400, "secret token contains unallowed characters");
      webhook = { url, secret };
      core.changed();
      return ok(true);
    },

    deleteWebhook() {
      webhook = undefined;
      return ok(true);
    },

    async getUpdates({ offset = 0, limit = 100, timeout = 0 }) {
      if (webhook) throw refuse(409, "can't use getUpdates method while webhook is active; use deleteWebhook first");
      updates = updates.filter(({ update_id }) => update_id >= offset);
      const mine = ++poll;
      let expired = timeout === 0;
      const timer = setTimeout(() => {
        expired = true;
        core.changed();
      }, timeout * 1000).unref();
      core.changed();
      await core.until(() => expired || updates.length > 0 || poll !== mine);
      clearTimeout(timer);
      if (poll !== mine)
        throw refuse(409, "terminated by other getUpdates request; make sure that only one bot instance is running");
      return ok(updates.slice(0, limit));
    },
  };

  const { host, close } = await core.serve((request, body) => {
    const [, given, method = ""] = /^\/bot([^/]*)\/(\w+)$/.exec(request.url ?? "") ?? [];
    core.count(method);
    if (given !== token) throw refuse(401, "Unauthorized");
    const answer = overrides.get(method) ?? methods[method]?.(JSON.parse(body || "{}"));
    if (!answer) throw refuse(404, "Not Found");
    return answer;
  });

  /** The users' own messages, which the bot may reply to. */
  const asked = new Set<string>();

  function pushUpdate(update: object) {
    updates.push({ update_id: ++serial, ...update });
    core.changed();
  }

  function speaker(chat: Chat, { user: id, admin }: Speaker) {
    if (id && admin) admins.add(id);
    return user(id ?? (chat.kind === "private" ? chat.id : admin ? ADMIN : MEMBER));
  }

  const setState =
    (state: Chat["state"]) =>
    (id: string, { silently = false } = {}) => {
      const chat = Object.assign(known(id), { state });
      if (silently) return;
      pushUpdate({ my_chat_member: { chat: describe(chat), from: user(ADMIN), new_chat_member: botMember(chat) } });
    };

  const ephemeralSince = (count: number, chat: string, receiver: number) =>
    ephemerals.slice(count).find((one) => one.chat === chat && one.receiver === receiver);

  /** Whether an app would hide this command from the group, going by the menus. */
  function isHidden(text: string) {
    const name = /^\/(\w+)/.exec(text)?.[1];
    return registered.get("all_chat_administrators")?.some((one) => one.command === name && one.is_ephemeral);
  }

  const server: TelegramServer = {
    ...core.api,
    platform: "telegram",
    token,
    apiRoot: `http://${host}`,
    botName: BOT.username,
    admin: ADMIN,
    member: MEMBER,
    menus,
    close,
    createChat,
    pushUpdate,
    kick: setState("kicked"),
    revokeRights: setState("muted"),
    restore: setState("member"),
    webhook: () => webhook,
    takeUpdates: () => updates.splice(0),
    override: (method, answer) => void overrides.set(method, answer),
    listening: () => core.until(() => (poll > 0 || webhook) && (menus.all_private_chats ?? menus.default ?? [])),
    deleteTopic: (forum, topic) => void known(forum).topics?.delete(topic),

    change: (chat, changes) => void Object.assign(known(chat), changes),

    join(id) {
      const chat = known(id);
      const members = { old_chat_member: { user: BOT, status: "left" }, new_chat_member: botMember(chat) };
      pushUpdate({ my_chat_member: { chat: describe(chat), from: user(ADMIN), ...members } });
    },

    open(url, as = {}) {
      const [, payload] = START_LINK.exec(url) ?? [];
      if (!payload) throw new Error(`Not a link to the bot: ${url}`);
      const id = as.user ?? (as.admin ? ADMIN : MEMBER);
      return server.say(chats.has(id) ? id : createChat("private", id), `/start ${payload}`);
    },

    setTopicClosed(forum, topic, closed) {
      const chat = known(forum);
      chat.closedTopics ??= new Set();
      chat.closedTopics[closed ? "add" : "delete"](topic);
      const service = closed ? "forum_topic_closed" : "forum_topic_reopened";
      pushUpdate({ message: { ...envelope(chat, ++chat.lastId, topic), from: user(ADMIN), [service]: {} } });
    },

    createTopic(forum) {
      const chat = known(forum);
      const topic = `${++serial}`;
      chat.topics = new Set(chat.topics).add(topic);
      return topic;
    },

    migrate(id, { silently = false } = {}) {
      const [old, next] = [known(id), known(createChat())];
      old.migratedTo = next.id;
      if (!silently) {
        pushUpdate({ message: { ...envelope(old, ++old.lastId), migrate_to_chat_id: Number(next.id) } });
        pushUpdate({ message: { ...envelope(next, ++next.lastId), migrate_from_chat_id: Number(id) } });
      }
      return next.id;
    },

    say(id, text, as = {}) {
      const chat = known(id);
      const number = ++chat.lastId;
      const length = /^\/\w+(@\w+)?/.exec(text)?.[0].length;
      const isGroup = chat.kind !== "private" && chat.kind !== "channel";
      const message = {
        ...envelope(chat, number, as.topic),
        text,
        ...(length && { entities: [{ type: "bot_command", offset: 0, length }] }),
        ...(chat.kind !== "channel" && { from: as.anonymous ? user(ANONYMOUS_ADMIN) : speaker(chat, as) }),
        ...((chat.kind === "channel" || as.anonymous) && { sender_chat: describe(chat) }),
        ...(as.replyTo && { reply_to_message: { ...envelope(chat, as.replyTo.id), from: BOT, text: as.replyTo.text } }),
        ...as.extra,
      };
      const [earlier, asker] = [ephemerals.length, message.from?.id ?? 0];
      const hidden = isGroup && !as.visibly && !as.anonymous && isHidden(text);
      if (hidden) {
        hiddenCommands.set(++serial, { user: asker, at: core.now() });
        Object.assign(message, { message_id: 0, ephemeral_message_id: serial });
      } else asked.add(`${id}/${number}`);
      pushUpdate({ [chat.kind === "channel" ? "channel_post" : "message"]: message });
      // Only in a group does an answer say what it answers. Elsewhere it is taken to be the next message.
      const answers = (each: ChatMessage) =>
        isGroup && !hidden ? each.replyTo === `${number}` : Number(each.id) > number;
      const posted = () => (hidden && version >= 10.3 ? undefined : core.api.messages(id).find(answers));
      return core.until(() => ephemeralSince(earlier, id, asker) ?? posted());
    },

    async press(message, label, as = {}) {
      const chat = known(message.chat);
      const [id, data, lastId, tries] = [
        `${++serial}`,
        commandBehind(message, label),
        chat.lastId,
        editTries.get(message),
      ];
      const [from, earlier] = [speaker(chat, as), ephemerals.length];
      const press: Press = { user: from.id, at: core.now() };
      presses.set(id, press);
      // As it stands now, whatever the presser's copy says.
      const { buttons } = core.find(chat.id, message.id) ?? message;
      const keys = buttons.map((row) =>
        row.map(({ label, url, command }) => ({ text: label, url, callback_data: command })),
      );
      const markup = keys.length > 0 ? { reply_markup: { inline_keyboard: keys } } : {};
      const held = { ...envelope(chat, message.id, message.topic), from: BOT, text: message.text, ...markup };
      if (message.ephemeral) Object.assign(held, { message_id: 0, ephemeral_message_id: Number(message.id) });
      pushUpdate({ callback_query: { id, from, chat_instance: chat.id, data, message: held } });
      await core.until(() => press.answered);
      // The app follows such a link at once.
      if (press.url) return server.open(press.url, { user: String(from.id) });
      return core.until(() => {
        const blank = { links: [], live: [], pings: [], buttons: [], edits: 0 };
        if (press.popup) return { ...blank, id, chat: chat.id, text: press.popup, ephemeral: true };
        if (editTries.get(message) !== tries) return message;
        const posted = core.api.messages(chat.id).find((each) => Number(each.id) > lastId);
        return ephemeralSince(earlier, chat.id, from.id) ?? posted;
      });
    },
  };
  return server;
}

function perMinute(chat: string): [string, number, number] {
  return [`minute ${chat}`, 20, 60_000];
}

function tooMany(ms: number): Answer {
  const seconds = Math.ceil(ms / 1000);
  const { answer } = refuse(429, `Too Many Requests: retry after ${seconds}`, { retry_after: seconds });
  return { ...answer, headers: { "retry-after": String(seconds) } };
}
