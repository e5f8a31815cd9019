import { createHash, timingSafeEqual } from "node:crypto";
import type { BotCommand } from "grammy/types";
import type { Logger } from "pino";
import { aborted, backoff, pause, within } from "../../chain/waiting.ts";
import type { ChatPlatform, CommandSpec, Inbox } from "../../commands/core/types.ts";
import { type ApiSignal, asTokenError, createClient, POLL_SECONDS, refusedWith } from "./client.ts";
import { createComments } from "./comments.ts";
import { createContentWriter } from "./content.ts";
import { createEphemeral, GROUP_MENU } from "./ephemeral.ts";
import { createReceiver } from "./receiver.ts";
import { createSender } from "./sender.ts";
import { type BotUser, UPDATE_TYPES, updateSchema } from "./updates.ts";

const MAX_BACKOFF_MS = 30_000;
/**
 * How long a webhook request is held open. Telegram sends an update again if its request hangs, perhaps to another
 * replica.
 */
const MAX_WEBHOOK_MS = 5000;

interface TelegramOptions {
  token: string;
  apiRoot?: string;
  log: Logger;
  /** Receive by webhook in place of long polling. */
  webhook?: { url: string; secret: string };
}

export interface TelegramPlatform extends ChatPlatform {
  /** Handles one webhook request. It works on any replica, whether or not that one listens. */
  handleWebhook(request: Request, inbox: Inbox): Promise<Response>;
}

export function createTelegram({ token, apiRoot, log, webhook }: TelegramOptions): TelegramPlatform {
  const client = createClient(token, apiRoot);
  const comments = createComments(client);
  const writer = createContentWriter(client, comments);
  const sender = createSender(client, writer, log);
  const receiver = createReceiver({ client, sender, ephemeral: createEphemeral(client, writer), comments, log });

  /** Repeats a request until it is answered. Undefined once `signal` aborts. */
  async function persist<T>(signal: AbortSignal, request: (signal: ApiSignal) => Promise<T>): Promise<T | undefined> {
    for (let failures = 0; !signal.aborted; failures++) {
      try {
        return await request(signal as ApiSignal);
      } catch (error) {
        if (signal.aborted) break;
        const refusal = asTokenError(error);
        if (refusal) throw refusal;
        const { failure, message: reason } = client.explain(error);
        log.warn({ reason }, adviceOn(error));
        await pause(
          failure.kind === "rate-limited" ? failure.retryAfterMs : backoff(failures, 500, MAX_BACKOFF_MS),
          signal,
        );
      }
    }
    return undefined;
  }

  /** Sets the command menus. Commands work without them, so a failure here stops nothing. */
  async function registerCommands(specs: CommandSpec[], signal: AbortSignal): Promise<void> {
    const commands = specs.filter(({ platform = "telegram" }) => platform === "telegram");
    const everyone = commands.filter(({ admin }) => !admin);
    const menus = [
      ["default", everyone.map(toMenuItem)],
      ["all_private_chats", commands.map(toMenuItem)],
      [GROUP_MENU, everyone.map(toGroupMenuItem)],
      ["all_chat_administrators", commands.map(toGroupMenuItem)],
    ] as const;
    await Promise.all(
      menus.map(([type, menu]) => client.api.setMyCommands(menu, { scope: { type } }, signal as ApiSignal)),
    ).catch((error: unknown) => {
      if (!signal.aborted) log.warn({ reason: client.explain(error).message }, "Could not set Telegram's command menu");
    });
  }

  async function poll(bot: BotUser, inbox: Inbox, signal: AbortSignal): Promise<void> {
    await persist(signal, (stop) => client.api.deleteWebhook({}, stop));
    let offset: number | undefined;
    while (!signal.aborted) {
      const query = { offset, timeout: POLL_SECONDS, allowed_updates: UPDATE_TYPES };
      for (const raw of (await persist(signal, (stop) => client.pollApi.getUpdates(query, stop))) ?? []) {
        offset = raw.update_id + 1;
        const update = updateSchema.safeParse(raw);
        if (update.success) void receiver.receive(update.data, bot, inbox);
        else log.warn({ update: raw.update_id }, "Skipped a Telegram update that could not be read");
      }
      await receiver.hasRoom();
    }
    if (offset === undefined) return;
    // Only a later poll confirms an update. Without this one, the next start would answer the last batch again.
    await client.api
      .getUpdates({ offset, limit: 1, timeout: 0 }, AbortSignal.timeout(2000) as ApiSignal)
      .catch(() => log.debug("Could not confirm the last Telegram updates"));
  }

  return {
    ...sender,
    isSupergroup: comments.isSupergroup,
    identify: async () => `@${(await client.me()).username}`,

    async listen(inbox, signal) {
      const me = await persist(signal, () => client.me(signal));
      if (!me) return;
      await registerCommands(inbox.commands, signal);
      try {
        if (!webhook) return await poll(me, inbox, signal);
        const settings = { secret_token: webhook.secret, allowed_updates: UPDATE_TYPES };
        await persist(signal, (stop) => client.api.setWebhook(webhook.url, settings, stop));
        await aborted(signal);
      } finally {
        await receiver.drain();
      }
    },

    async handleWebhook(request, inbox) {
      const status = (code: number): Response => new Response(null, { status: code });
      const secret = request.headers.get("x-telegram-bot-api-secret-token");
      if (!webhook || !secret || !timingSafeEqual(digest(secret), digest(webhook.secret))) return status(401);
      const update = updateSchema.safeParse(await request.json().catch(() => undefined));
      if (!update.success) return status(400);
      const me = await client.me().catch(() => undefined);
      if (!me) return status(503);
      await within(MAX_WEBHOOK_MS, receiver.receive(update.data, me, inbox));
      return status(200);
    },
  };
}

function adviceOn(error: unknown): string {
  if (refusedWith(error, /^Conflict/))
    return "Another program receives this Telegram bot's updates. Stop one of the two";
  if (refusedWith(error, /webhook|secret token/i)) return "Telegram refused the webhook. Check its URL and secret";
  return "Telegram is not answering. Trying again";
}

function toMenuItem({ name, description }: CommandSpec): BotCommand {
  return { command: name, description };
}

/** In a group, a personal command is hidden from the other members as it is typed. */
function toGroupMenuItem(spec: CommandSpec): BotCommand {
  return { ...toMenuItem(spec), ...(spec.personal && { is_ephemeral: true }) };
}

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}
