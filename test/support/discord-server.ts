/** A strict local Discord: REST and gateway. chat-server.ts documents the API that it shares with the Telegram one. */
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
import { startGateway } from "./discord-gateway.ts";
import {
  checkDiscordMessage,
  checkSlashCommands,
  type DiscordPayload,
  ensure,
  fits,
  refuse,
  type SlashCommand,
} from "./discord-rules.ts";

export { checkDiscordMessage };

const BOT = { id: "900000000000000001", username: "crier_test_bot", discriminator: "0", avatar: null, bot: true };
const [GUILD, ADMIN, MEMBER] = ["900000000000000002", "900000000000000003", "900000000000000004"];
const [MANAGERS, BOT_ROLE] = ["900000000000000005", "900000000000000006"];
const TYPES = { group: 0, private: 1, category: 4, announcement: 5, thread: 11, forum: 15 };
const BITS = {
  manage: 1n << 5n,
  view: 1n << 10n,
  send: 1n << 11n,
  embed: 1n << 14n,
  history: 1n << 16n,
  threads: 1n << 35n,
  sendInThreads: 1n << 38n,
};
const EVERYONE = Object.values(BITS).reduce((all, bit) => all | bit) & ~BITS.manage;
/** What the bot has only after `grant`. */
const EXTRAS = { mentionEveryone: 1n << 17n, manageRoles: 1n << 28n, manageThreads: 1n << 34n, pin: 1n << 51n };
const [EPHEMERAL, SILENT] = [64, 4096];
const HOUR_MS = 3_600_000;
const NONCE_MS = 120_000;

type Right = keyof typeof BITS;

interface Channel {
  id: string;
  kind: keyof typeof TYPES;
  name?: string;
  parent?: string;
  deleted?: boolean;
  /** Taken from the bot by an overwrite. A thread follows its parent. */
  denied?: Right[];
  locked?: boolean;
  archived?: boolean;
  requiresTag?: boolean;
  /** A forum's tags by name, and those applied to a post. */
  tags?: string[];
  owner?: string;
  createdAt?: string;
  /** From everyone but the bot and the server's owner, who is `admin`. */
  hidden?: boolean;
}

interface Interaction {
  chat: string;
  type: number;
  at: number;
  held?: ChatMessage;
  callback?: { type: number; ephemeral: boolean };
  original?: ChatMessage;
  answer?: ChatMessage;
  choices?: { name: string; value: string }[];
}

interface Body extends DiscordPayload {
  name?: string;
  message?: DiscordPayload;
  recipient_id?: string;
  archived?: boolean;
  applied_tags?: string[];
  type?: number;
  data?: DiscordPayload & { choices?: Interaction["choices"] };
}

interface RoleOptions {
  id?: string;
  mentionable?: boolean;
  permissions?: string;
  position?: number;
  members?: number;
}

export interface DiscordServer extends ChatServer {
  guild: string;
  createChat(kind?: keyof typeof TYPES, id?: string): string;
  createThread(parent: string): string;
  /** A channel's threads or a forum's posts, oldest first. Read them with `messages`. */
  threads(parent: string): { id: string; name?: string; tags?: string[] }[];
  /** Where a user's direct messages go. */
  privateChatOf(user: string): string;
  change(
    chat: string,
    changes: Pick<Channel, "denied" | "locked" | "archived" | "requiresTag" | "tags" | "hidden">,
  ): void;
  /** A new role is below the bot's and not mentionable, unless the options say otherwise. */
  createRole(options?: RoleOptions): string;
  rolesOf(user: string): string[];
  grant(permission: keyof typeof EXTRAS): void;
  /** Tells the bot that it was added to another server, and gives that server's one channel. */
  join(): string;
  /** Types plain words in a direct message. Resolves with the bot's answer. */
  write(chat: string, text: string): Promise<ChatMessage>;
  /** Words fill the options in order, the last taking the rest; or name them in `options`. */
  say(chat: string, text: string, as?: Speaker & { options?: Record<string, string> }): Promise<ChatMessage>;
  /** The last of `options` is the one being typed. */
  complete(chat: string, command: string, options: Record<string, string>): Promise<{ name: string; value: string }[]>;
  commands(): SlashCommand[];
  gateway: ReturnType<typeof startGateway>;
  /** Answers every call of a route this way, or as usual again. */
  override(route: string, answer: Answer | undefined): void;
}

export async function startDiscordServer(settings: Settings = {}): Promise<DiscordServer> {
  const token = "local.test-token.of-no-value";
  const core = createCore(settings, (ms) => tooMany(ms, false));
  const take = createWindows(core.now);
  const channels = new Map<string, Channel>();
  const directChats = new Map<string, string>();
  const nonces = new Map<string, { at: number; message: ChatMessage }>();
  const buckets = new Map<string, { resetAt: number; left: number }>();
  const interactions = new Map<string, Interaction>();
  const overrides = new Map<string, Answer | undefined>();
  let commands: SlashCommand[] | undefined;
  let serial = 910_000_000_000_000_000n;

  const nextId = () => String(++serial);
  const ok = (body: unknown): Answer => ({ status: 200, body });
  const user = (id: string) => ({ id, username: `user${id.slice(-3)}`, discriminator: "0", avatar: null });
  const holders = new Map([[BOT.id, [BOT_ROLE]]]);
  const rolesOf = (id: string) => holders.get(id) ?? [];
  const member = (who: { id: string }) => ({
    user: who,
    roles: rolesOf(who.id),
    joined_at: "2024-01-01T00:00:00Z",
    flags: 0,
  });
  const botRole = { id: BOT_ROLE, name: "Bot", permissions: "0", position: 5, flags: 0 };
  const has = (permission: keyof typeof EXTRAS) => Boolean(BigInt(botRole.permissions) & EXTRAS[permission]);
  const roles: (typeof botRole & RoleOptions)[] = [
    botRole,
    { id: GUILD, name: "@everyone", permissions: String(EVERYONE), position: 0, flags: 0 },
    { id: MANAGERS, name: "Managers", permissions: String(BITS.manage), position: 1, flags: 0 },
  ];
  const denied = (channel: Channel) => (channels.get(channel.parent ?? "") ?? channel).denied ?? [];

  function describe(channel: Channel) {
    const { id, kind, parent, name = "channel", locked = false, archived = false } = channel;
    if (kind === "private") return { id, type: TYPES.private, recipients: [user(MEMBER)] };
    const common = { id, type: TYPES[kind], guild_id: GUILD, name, flags: channel.requiresTag ? 16 : 0 };
    const tags = channel.tags ?? [];
    if (parent) {
      const metadata = { locked, archived, create_timestamp: channel.createdAt };
      return {
        ...common,
        parent_id: parent,
        owner_id: channel.owner,
        applied_tags: tags.map(tagId),
        thread_metadata: metadata,
      };
    }
    if (kind === "forum") Object.assign(common, { available_tags: tags.map((tag) => ({ id: tagId(tag), name: tag })) });
    const deny = String(denied(channel).reduce((all, right) => all | BITS[right], 0n));
    const view = String(channel.hidden ? BITS.view : 0n);
    const overwrites = [
      { id: GUILD, type: 0, allow: "0", deny: view },
      { id: BOT.id, type: 1, allow: view, deny },
    ];
    return { ...common, permission_overwrites: overwrites.filter((one) => one.allow !== "0" || one.deny !== "0") };
  }

  function describeMessage({ id, chat, ephemeral }: ChatMessage) {
    return { id, channel_id: chat, type: 0, author: BOT, content: "", flags: ephemeral ? EPHEMERAL : 0 };
  }

  function describeGuild() {
    const all = [...channels.values()].filter(({ kind, deleted }) => kind !== "private" && !deleted);
    return {
      id: GUILD,
      name: "Test server",
      owner_id: ADMIN,
      roles,
      members: [member(BOT)],
      channels: all.filter(({ parent }) => !parent).map(describe),
      threads: all.filter(({ parent, archived }) => parent && !archived).map(describe),
    };
  }

  function announce(channel: Channel, event: "CREATE" | "UPDATE" | "DELETE") {
    if (channel.kind === "private" || !gateway.isConnected()) return;
    gateway.dispatch(`${channel.parent ? "THREAD" : "CHANNEL"}_${event}`, describe(channel));
  }

  function add(channel: Channel) {
    channels.set(channel.id, channel);
    announce(channel, "CREATE");
    return channel.id;
  }

  function privateChatOf(id: string) {
    const chat = directChats.get(id) ?? add({ id: nextId(), kind: "private" });
    directChats.set(id, chat);
    return chat;
  }

  function visible(id: string, ...rights: Right[]): Channel {
    const channel = channels.get(id);
    if (!channel || channel.deleted) throw refuse(404, 10003, "Unknown Channel");
    if (denied(channel).includes("view")) throw refuse(403, 50001, "Missing Access");
    if (!rights.some((right) => denied(channel).includes(right))) return channel;
    if (channel.kind === "private") throw refuse(403, 50007, "Cannot send messages to this user");
    throw refuse(403, 50013, "Missing Permissions");
  }

  function existing(chat: string, id: string): ChatMessage {
    const message = core.find(chat, id);
    if (!message) throw refuse(404, 10008, "Unknown Message");
    return message;
  }

  /** A role that no test has made is taken to be mentionable. */
  function notifies(mention: string, chat: string) {
    const role = roles.find(({ id }) => mention === `<@&${id}>`);
    if (!role) return true;
    const tooLarge = channels.get(chat)?.parent && (role.members ?? 0) > 250;
    return (role.mentionable || has("mentionEveryone")) && !tooLarge;
  }

  function tagsNamed(forum: Channel, ids: string[] = []) {
    if (forum.requiresTag && ids.length === 0) {
      throw refuse(400, 40067, "A tag is required to create a forum post in this channel");
    }
    const names = ids.flatMap((id) => forum.tags?.find((tag) => tagId(tag) === id) ?? []);
    ensure(names.length === ids.length && ids.length <= 5, "unknown tags, or over five");
    return names;
  }

  /** The limits that hold whether or not `settings.limits` is on, since they are for one post or one thread. */
  function limited(key: string, count: number, ms: number, code?: number): Answer | undefined {
    const wait = take([[key, count, ms]]);
    if (wait === 0) return undefined;
    core.api.stats.rateLimited++;
    const answer = tooMany(wait, false);
    return { ...answer, body: { ...(answer.body as object), code } };
  }

  const setPinned = (pinned: boolean) => (_: Body, chat: string, id: string) => {
    if (visible(chat).kind !== "private" && !has("pin")) throw refuse(403, 50013, "Missing Permissions");
    existing(chat, id).pinned = pinned;
    return { status: 204 };
  };

  const setRole = (held: boolean) => (_: Body, __: string, userId: string, roleId: string) => {
    const role = roles.find(({ id }) => id === roleId);
    if (!role) throw refuse(404, 10011, "Unknown Role");
    if (!has("manageRoles") || role.position >= botRole.position) throw refuse(403, 50013, "Missing Permissions");
    holders.set(userId, [...rolesOf(userId).filter((id) => id !== roleId), ...(held ? [roleId] : [])]);
    return { status: 204 };
  };

  function create(chat: string, payload: DiscordPayload, fields: Partial<ChatMessage> = {}): ChatMessage {
    const message = { ...core.checked(() => checkDiscordMessage(payload)), id: nextId(), chat, edits: 0, ...fields };
    message.pings = message.pings.filter((mention) => notifies(mention, chat));
    if ((payload.flags ?? 0) & SILENT) message.silent = true;
    if (!message.ephemeral) core.store(message);
    return message;
  }

  function edit(message: ChatMessage, payload: DiscordPayload) {
    const seen = core.checked(() => checkDiscordMessage(payload));
    const changes = { ...seen, buttons: payload.components ? seen.buttons : message.buttons };
    if (message.ephemeral) Object.assign(message, changes, { edits: message.edits + 1 });
    else core.update(message, changes);
    return message;
  }

  /** Each channel has a bucket of five requests in five seconds for each kind of write. */
  function write(chat: string, action: "send" | "edit", run: () => ChatMessage | Answer): Answer {
    const answer = () => {
      const result = run();
      return "status" in result ? result : ok(describeMessage(result));
    };
    return core.withFaults(chat, action, () => {
      if (!settings.limits) return answer();
      const [key, now] = [`${action} ${chat}`, core.now()];
      const last = buckets.get(key);
      const bucket = last && last.resetAt > now ? last : { resetAt: now + 5000, left: 5 };
      buckets.set(key, bucket);
      const isFull = bucket.left === 0;
      if (isFull) core.api.stats.rateLimited++;
      else bucket.left--;
      const result = isFull ? tooMany(bucket.resetAt - now, false) : answer();
      const headers = {
        "x-ratelimit-bucket": action,
        "x-ratelimit-limit": "5",
        "x-ratelimit-remaining": String(bucket.left),
        "x-ratelimit-reset-after": ((bucket.resetAt - now) / 1000).toFixed(3),
      };
      return { ...result, headers: { ...result.headers, ...headers } };
    });
  }

  function postMessage(chat: string, body: Body): ChatMessage {
    const channel = visible(chat, channels.get(chat)?.parent ? "sendInThreads" : "send", "embed");
    if (channel.kind === "forum" || channel.kind === "category")
      throw refuse(400, 50008, "Cannot send messages in a non-text channel");
    if (channel.locked) throw refuse(403, 160005, "Thread is locked");
    // A nonce is taken to span channels, the stricter reading.
    const earlier = body.enforce_nonce && body.nonce ? nonces.get(body.nonce) : undefined;
    if (earlier && core.now() - earlier.at < NONCE_MS) return existing(earlier.message.chat, earlier.message.id);
    const reference = body.message_reference;
    if (reference && denied(channel).includes("history")) {
      throw refuse(400, 160002, "Cannot reply without permission to read message history");
    }
    const replyTo = reference && core.find(chat, reference.message_id)?.id;
    ensure(!reference || replyTo || reference.fail_if_not_exists === false, "unknown message to reply to");
    channel.archived = false;
    const message = create(chat, body, { replyTo });
    if (body.nonce) nonces.set(body.nonce, { at: core.now(), message });
    return message;
  }

  function acknowledged(key: string): Interaction {
    const interaction = interactions.get(key);
    if (!interaction?.callback) throw refuse(404, 10015, "Unknown Webhook");
    return interaction;
  }

  function settle(interaction: Interaction, message: ChatMessage): Answer {
    interaction.answer ??= message;
    core.changed();
    return ok(describeMessage(message));
  }

  function writeOriginal(interaction: Interaction, payload: DiscordPayload): Answer {
    const { callback, held, chat } = interaction;
    const target = interaction.original ?? (callback && callback.type >= 6 ? held : undefined);
    interaction.original = target ? edit(target, payload) : create(chat, payload, { ephemeral: callback?.ephemeral });
    return settle(interaction, interaction.original);
  }

  const routes: Record<string, (body: Body, ...ids: string[]) => Answer> = {
    "GET /users/@me": () => ok(BOT),
    "GET /gateway/bot": () => {
      const limit = { total: 1000, remaining: 1000, reset_after: 86_400_000, max_concurrency: 1 };
      return ok({ url: `ws://${host}`, shards: 1, session_start_limit: limit });
    },
    "GET /guilds/:id/roles": () => ok(roles),
    "GET /guilds/:id/members/:id": (_, __, id) => ok(member(user(id))),
    "GET /channels/:id": (_, chat) => ok(describe(visible(chat))),
    "GET /guilds/:id/roles/member-counts": () =>
      ok(Object.fromEntries(roles.map(({ id, members = 0 }) => [id, members]))),
    "GET /guilds/:id/threads/active": () => ok({ threads: describeGuild().threads, members: [] }),
    "PUT /guilds/:id/members/:id/roles/:id": setRole(true),
    "DELETE /guilds/:id/members/:id/roles/:id": setRole(false),
    "PUT /channels/:id/messages/pins/:id": setPinned(true),
    "DELETE /channels/:id/messages/pins/:id": setPinned(false),
    "PATCH /channels/:id": ({ archived, name, applied_tags: tags, flags }, chat) => {
      const thread = visible(chat);
      if (thread.locked) throw refuse(403, 160005, "Thread is locked");
      if (thread.archived && archived !== false) throw refuse(400, 50083, "Thread is archived");
      if (flags !== undefined && !has("manageThreads")) throw refuse(403, 50013, "Missing Permissions");
      ensure(name === undefined || fits(name, 100), "name is empty or over 100");
      const refusal = name === undefined ? undefined : limited(`rename ${chat}`, 2, 600_000);
      if (refusal) return refusal;
      if (tags) thread.tags = tagsNamed(visible(thread.parent ?? ""), tags);
      if (flags !== undefined) existing(chat, chat).pinned = flags === 2;
      return ok(describe(Object.assign(thread, { archived: archived ?? thread.archived, name: name ?? thread.name })));
    },
    "POST /users/@me/channels": ({ recipient_id = "" }) => ok({ id: privateChatOf(recipient_id), type: TYPES.private }),
    "POST /channels/:id/messages": (body, chat) => write(chat, "send", () => postMessage(chat, body)),
    "PATCH /channels/:id/messages/:id": (body, chat, id) =>
      write(chat, "edit", () => {
        if (visible(chat).archived) throw refuse(400, 50083, "Thread is archived");
        const message = existing(chat, id);
        return (message.published && limited(`published ${id}`, 3, HOUR_MS, 20022)) || edit(message, body);
      }),
    "POST /channels/:id/messages/:id/crosspost": (_, chat, id) => {
      const message = existing(visible(chat, "send").id, id);
      if (visible(chat).kind !== "announcement") throw refuse(400, 50024, "Cannot execute action on this channel type");
      if (message.replyTo) throw refuse(400, 50068, "Invalid message type");
      if (message.published) throw refuse(400, 40033, "This message has already been crossposted");
      return (
        limited(`publish ${chat}`, 10, HOUR_MS) ?? ok(describeMessage(Object.assign(message, { published: true })))
      );
    },
    "POST /channels/:id/messages/:id/threads": ({ name }, chat, id) => {
      const { kind } = visible(chat, "threads");
      if (kind !== "group" && kind !== "announcement")
        throw refuse(400, 50024, "Cannot execute action on this channel type");
      if (existing(chat, id).thread) throw refuse(400, 160004, "A thread has already been created for this message");
      ensure(fits(name, 100), "name is empty or over 100");
      existing(chat, id).thread = add({ id, kind: "thread", parent: chat, name, owner: BOT.id });
      return ok(describe(visible(id)));
    },
    "POST /channels/:id/threads": ({ name, message = {}, applied_tags }, chat) =>
      write(chat, "send", () => {
        const forum = visible(chat, "send", "embed");
        const tags = applied_tags || forum.requiresTag ? tagsNamed(forum, applied_tags) : undefined;
        ensure(forum.kind === "forum" && fits(name, 100), "a forum post needs a forum and a name");
        core.checked(() => checkDiscordMessage(message));
        const id = add({
          id: nextId(),
          kind: "thread",
          parent: chat,
          name,
          tags,
          owner: BOT.id,
          createdAt: new Date().toISOString(),
        });
        return ok({ ...describe(visible(id)), message: describeMessage(create(id, message, { id, thread: id })) });
      }),
    "PUT /applications/:id/commands": (body) => {
      const given = body as SlashCommand[];
      core.checked(() => checkSlashCommands(given));
      commands = given;
      core.changed();
      return ok(given.map((command) => ({ ...command, id: nextId(), application_id: BOT.id, type: 1 })));
    },
    "POST /interactions/:id/:token/callback": ({ type = 0, data = {} }, _, key) => {
      const interaction = interactions.get(key);
      if (interaction?.callback) throw refuse(400, 40060, "Interaction has already been acknowledged");
      if (!interaction || performance.now() - interaction.at > 3000) throw refuse(404, 10062, "Unknown interaction");
      ensure({ 2: [4, 5], 3: [4, 5, 6, 7], 4: [8] }[interaction.type]?.includes(type), "wrong type of response");
      const { choices = [], flags = 0 } = data;
      ensure(
        choices.length <= 25 && choices.every(({ name, value }) => fits(name, 100) && fits(value, 100)),
        "bad choices",
      );
      Object.assign(interaction, { choices, callback: { type, ephemeral: Boolean(flags & EPHEMERAL) } });
      if (type === 4 || type === 7) writeOriginal(interaction, data);
      core.changed();
      return { status: 204 };
    },
    "PATCH /webhooks/:id/:token/messages/@original": (body, _, key) => writeOriginal(acknowledged(key), body),
    "POST /webhooks/:id/:token": (body, _, key) => {
      const interaction = acknowledged(key);
      return settle(interaction, create(interaction.chat, body, { ephemeral: Boolean((body.flags ?? 0) & EPHEMERAL) }));
    },
  };

  const { server, host, close } = await core.serve((request, body) => {
    const ids: string[] = [];
    const path = decodeURIComponent(request.url ?? "")
      .replace(/^\/api\/v10|\?.*/g, "")
      .replace(/(?<=\/)(\d+|token-\d+)(?=\/|$)/g, (id) => (ids.push(id) && id.startsWith("token") ? ":token" : ":id"));
    const route = `${request.method} ${path}`;
    core.count(route);
    if (!path.includes(":token")) {
      if (request.headers.authorization !== `Bot ${token}`) throw refuse(401, 0, "401: Unauthorized");
      const wait = settings.limits ? take([["all", 50, 1000]]) : 0;
      if (wait > 0) core.api.stats.rateLimited++;
      if (wait > 0) return tooMany(wait, true);
    }
    const answer = overrides.get(route) ?? routes[route]?.(JSON.parse(body || "{}"), ...ids);
    if (!answer) throw refuse(404, 0, "404: Not Found");
    return answer;
  });

  const gateway = startGateway({
    server,
    token,
    url: `ws://${host}`,
    changed: core.changed,
    greeting: () => [
      [
        "READY",
        { v: 10, user: BOT, application: { id: BOT.id, flags: 0 }, guilds: [{ id: GUILD, unavailable: true }] },
      ],
      ["GUILD_CREATE", describeGuild()],
    ],
  });
  const listening = () => core.until(() => gateway.isConnected() && commands?.map(({ name }) => name));

  async function interact(chat: string, type: number, data: object, as: Speaker, held?: ChatMessage) {
    await listening();
    const channel = channels.get(chat) as Channel;
    const owner = channel.kind === "private" ? [...directChats].find(([, id]) => id === chat)?.[0] : undefined;
    const who = user(as.user ?? owner ?? (as.admin ? ADMIN : MEMBER));
    const manages = as.admin || who.id === ADMIN;
    const rights = {
      roles: manages ? [MANAGERS] : [],
      permissions: String(manages ? EVERYONE | BITS.manage : EVERYONE),
    };
    const id = nextId();
    const interaction: Interaction = { chat, type, held, at: performance.now() };
    interactions.set(`token-${id}`, interaction);
    gateway.dispatch("INTERACTION_CREATE", {
      ...{ id, type, data, token: `token-${id}`, application_id: BOT.id, version: 1, locale: "en-US" },
      ...{ channel_id: chat, channel: describe(channel), entitlements: [], authorizing_integration_owners: {} },
      ...(channel.kind === "private" ? { user: who } : { guild_id: GUILD, member: { ...member(who), ...rights } }),
      app_permissions: String(EVERYONE),
      message: held && describeMessage(held),
    });
    return interaction;
  }

  const optionsOf = (name: string) => commands?.find((command) => command.name === name)?.options ?? [];
  const slash = (name: string, options: Record<string, string>, focused?: string) => ({
    id: BOT.id,
    type: 1,
    name,
    options: Object.entries(options).map(([key, value]) => ({
      type: optionsOf(name).find((option) => option.name === key)?.type ?? 3,
      name: key,
      value,
      focused: key === focused,
    })),
  });

  function change(chat: string, changes: Partial<Channel>, silently = false) {
    const channel = channels.get(chat) as Channel;
    const wasDeleted = channel.deleted;
    Object.assign(channel, changes);
    if (!silently) announce(channel, channel.deleted ? "DELETE" : wasDeleted ? "CREATE" : "UPDATE");
  }

  return {
    ...core.api,
    platform: "discord",
    token,
    apiRoot: `http://${host}/api`,
    guild: GUILD,
    admin: ADMIN,
    member: MEMBER,
    gateway,
    listening,
    change,
    privateChatOf,
    commands: () => commands ?? [],
    override: (route, answer) => void overrides.set(route, answer),
    createChat: (kind = "group", id) =>
      kind === "private" && !id && !directChats.has(MEMBER) ? privateChatOf(MEMBER) : add({ id: id ?? nextId(), kind }),
    createThread: (parent) => add({ id: nextId(), kind: "thread", parent }),
    threads: (chat) =>
      [...channels.values()].filter(({ parent }) => parent === chat).map(({ id, name, tags }) => ({ id, name, tags })),
    kick: (chat, options) => change(chat, { deleted: true }, options?.silently),
    revokeRights: (chat, options) => change(chat, { denied: ["send", "sendInThreads"] }, options?.silently),
    restore: (chat, options) => change(chat, { deleted: false, denied: [] }, options?.silently),

    rolesOf,
    grant(permission) {
      botRole.permissions = String(BigInt(botRole.permissions) | EXTRAS[permission]);
    },

    createRole(options) {
      const role = { id: nextId(), name: "Voters", permissions: "0", position: 2, flags: 0, ...options };
      roles.push(role);
      return role.id;
    },

    join() {
      const [id, channel] = [nextId(), { id: nextId(), kind: "group" as const }];
      channels.set(channel.id, channel);
      const everyone = { id, name: "@everyone", permissions: String(EVERYONE), position: 0, flags: 0 };
      const own = { id, roles: [everyone], channels: [{ ...describe(channel), guild_id: id }], threads: [] };
      gateway.dispatch("GUILD_CREATE", { ...describeGuild(), ...own, system_channel_id: channel.id });
      return channel.id;
    },

    async write(chat, content) {
      await listening();
      const before = core.api.messages(chat).length;
      const message = { id: nextId(), channel_id: chat, type: 0, author: user(MEMBER), content };
      if (gateway.intents() & (1 << 12)) gateway.dispatch("MESSAGE_CREATE", message);
      return core.until(() => core.api.messages(chat)[before]);
    },

    async say(chat, text, as = {}) {
      await listening();
      const [name = "", ...words] = text.replace(/^\//, "").trim().split(/\s+/);
      const specs = optionsOf(name).filter(({ type }) => type === 3);
      const typed = specs
        .slice(0, words.length)
        .map((spec, index) => [spec.name, index === specs.length - 1 ? words.slice(index).join(" ") : words[index]]);
      const interaction = await interact(chat, 2, slash(name, { ...Object.fromEntries(typed), ...as.options }), as);
      return core.until(() => interaction.answer);
    },

    async press(message, label, as = {}) {
      const data = { component_type: 2, custom_id: commandBehind(message, label) };
      const interaction = await interact(message.chat, 3, data, as, message);
      return core.until(() => interaction.answer);
    },

    async complete(chat, name, options) {
      const interaction = await interact(chat, 4, slash(name, options, Object.keys(options).at(-1)), {});
      return core.until(() => interaction.choices);
    },

    close() {
      gateway.drop();
      return close();
    },
  };
}

/** A tag's id, made from its name. */
const tagId = (name: string) =>
  BigInt(`0x${Buffer.from(name).toString("hex")}`)
    .toString()
    .slice(-18);

function tooMany(ms: number, global: boolean): Answer {
  return {
    status: 429,
    body: { message: "You are being rate limited.", retry_after: ms / 1000, global },
    headers: {
      "retry-after": String(ms / 1000),
      "x-ratelimit-scope": global ? "global" : "user",
      ...(global && { "x-ratelimit-global": "true" }),
    },
  };
}
