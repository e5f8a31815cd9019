import {
  Client,
  DiscordjsError,
  DiscordjsErrorCodes,
  Events,
  GatewayCloseCodes,
  GatewayDispatchEvents,
  GatewayIntentBits,
  Options,
  Routes,
  SimpleShardingStrategy,
} from "discord.js";
import type { Logger } from "pino";
import { z } from "zod";
import { aborted, backoff, pause, within } from "../../chain/waiting.ts";
import type { Inbox } from "../../commands/core/types.ts";
import { TokenError } from "../../messages/platform.ts";
import type { Channels } from "./channels.ts";
import { type DiscordClient, restOptions, tokenError } from "./client.ts";
import { answer, toSlashCommand } from "./interactions.ts";
import { watchMembership } from "./membership.ts";
import { answerDirectMessage, greet } from "./plain-messages.ts";

/** The longest wait between logins. It keeps the bot under the 1,000 a day past which Discord resets the token. */
const MAX_BACKOFF_MS = 120_000;
const CLOSE_MS = 2000;

const registeredSchema = z.array(z.object({ name: z.string(), id: z.string().regex(/^\d+$/) })).catch([]);

interface GatewayOptions {
  token: string;
  apiRoot: string | undefined;
  client: DiscordClient;
  channels: Channels;
  log: Logger;
}

/** Receives over the gateway until `signal` aborts. The library resumes a dropped connection itself. This starts again whenever it gives up. */
export async function listen(options: GatewayOptions, inbox: Inbox, signal: AbortSignal): Promise<void> {
  for (let failures = 0; !signal.aborted; failures++) {
    const startedAt = Date.now();
    try {
      await runSession(options, inbox, signal);
    } catch (error) {
      if (error instanceof TokenError) throw error;
      if (error instanceof DiscordjsError && error.code === DiscordjsErrorCodes.TokenInvalid) throw tokenError();
      options.log.warn({ reason: options.client.explain(error).message }, "Discord is not answering. Trying again");
      if (Date.now() - startedAt > MAX_BACKOFF_MS) failures = 0;
      await pause(backoff(failures, 500, MAX_BACKOFF_MS), signal);
    }
  }
}

async function runSession(options: GatewayOptions, inbox: Inbox, signal: AbortSignal): Promise<void> {
  const { token, apiRoot, client, channels, log } = options;
  const ended = new AbortController();
  signal.addEventListener("abort", () => ended.abort(), { signal: ended.signal });
  const gateway = createGateway(apiRoot, ended.signal);
  const underWay = new Set<Promise<void>>();
  const warn = (what: string) => (error: unknown) => log.warn({ reason: client.explain(error).message }, what);

  function track(start: () => Promise<void>): void {
    if (ended.signal.aborted) return;
    const work: Promise<void> = start()
      .catch(warn("Could not answer in Discord"))
      .finally(() => underWay.delete(work));
    underWay.add(work);
  }

  async function registerCommands(application: string): Promise<void> {
    const body = inbox.commands.filter(({ platform = "discord" }) => platform === "discord").map(toSlashCommand);
    for (let failures = 0; !ended.signal.aborted; failures++) {
      try {
        const registered = await gateway.rest.put(Routes.applicationCommands(application), { body });
        for (const { name, id } of registeredSchema.parse(registered)) client.commandIds.set(name, id);
        return;
      } catch (error) {
        warn("Could not register the slash commands")(error);
        if (client.explain(error).failure.kind !== "unavailable") return;
        await pause(backoff(failures, 500, MAX_BACKOFF_MS), ended.signal);
      }
    }
  }

  gateway.on(Events.InteractionCreate, (interaction) => track(() => answer(interaction, inbox, client.commandIds)));
  gateway.on(Events.GuildCreate, (guild) => track(() => greet(guild, inbox, client)));
  // The raw event needs no cached channel.
  gateway.ws.on(GatewayDispatchEvents.MessageCreate, (data) => track(() => answerDirectMessage(data, inbox, client)));
  watchMembership(gateway, channels, (event) => track(() => inbox.chatEvent(event)));
  gateway.once(Events.ClientReady, ({ application }) => void registerCommands(application.id));
  gateway.on(Events.Error, warn("Discord's connection failed"));
  gateway.on(Events.ShardError, warn("Discord's connection failed"));

  const lost = new Promise<never>((_, reject) => {
    gateway.on(Events.ShardDisconnect, ({ code }) =>
      reject(code === GatewayCloseCodes.AuthenticationFailed ? tokenError() : new Error(`closed with code ${code}`)),
    );
    gateway.login(token).catch(reject);
  });
  try {
    await Promise.race([lost, aborted(ended.signal)]);
  } finally {
    ended.abort();
    await Promise.all([...underWay, within(CLOSE_MS, gateway.destroy())]);
  }
}

function createGateway(apiRoot: string | undefined, ended: AbortSignal): Client {
  return new Client({
    intents: [GatewayIntentBits.Guilds, GatewayIntentBits.DirectMessages],
    shards: "auto",
    allowedMentions: { parse: [] },
    rest: restOptions(apiRoot),
    makeCache: Options.cacheWithLimits({
      MessageManager: 0,
      GuildEmojiManager: 0,
      GuildStickerManager: 0,
      UserManager: { maxSize: 0, keepOverLimit: (user) => user.id === user.client.user?.id },
      GuildMemberManager: { maxSize: 0, keepOverLimit: (member) => member.id === member.client.user?.id },
    }),
    ws: {
      // A shard that is destroyed between two connections still makes the next, and would hold the process open.
      // Each connection starts by asking for its session, so that is where it is stopped.
      buildStrategy(manager) {
        const { retrieveSessionInfo } = manager.options;
        manager.options.retrieveSessionInfo = (shard) =>
          ended.aborted ? new Promise(() => {}) : retrieveSessionInfo(shard);
        return new SimpleShardingStrategy(manager);
      },
    },
  });
}
