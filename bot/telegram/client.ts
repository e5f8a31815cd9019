import { Api, GrammyError, HttpError, type Transformer } from "grammy";
import type { UserFromGetMe } from "grammy/types";
import { exchange, textOf } from "../../chain/rpc/exchange.ts";
import { DeliveryError, type DeliveryFailure, type Destination, TokenError } from "../../messages/platform.ts";

export const POLL_SECONDS = 30;
const REQUEST_SECONDS = 20;

/** The kinds of failure, by the text of Telegram's error. Its codes are unreliable: many a 403 arrives as a 400. */
const FAILURES: [RegExp, "gone" | "forbidden" | "topic-closed" | "missing"][] = [
  [/TOPIC_CLOSED/, "topic-closed"],
  [/bot was (blocked|kicked)|is deactivated|can't initiate conversation|bot is not a member|chat was deleted/, "gone"],
  [/chat not found|not enough rights|have no rights|need administrator rights|thread not found/, "forbidden"],
  [/TOPIC_DELETED|CHAT_(WRITE_FORBIDDEN|RESTRICTED|SEND_\w+_FORBIDDEN|ADMIN_REQUIRED)/, "forbidden"],
  [/message to edit not found|message can't be edited|no text in the message to edit|MESSAGE_ID_INVALID/, "missing"],
];

/** Fits grammY, which declares its signals with the types of a polyfill. */
export type ApiSignal = Parameters<Api["getMe"]>[0];

/**
 * Sends grammY's calls as JSON, in place of its own client. That one also searches each payload for files, which the bot
 * never sends, and costs enough CPU to slow a large fan-out.
 */
function jsonTransport(apiRoot: string, token: string, timeoutSeconds: number): Transformer {
  const { origin, pathname } = new URL(`${apiRoot.replace(/\/+$/, "")}/bot${token}/`);
  return async (_grammyClient, method, payload, signal) => {
    try {
      const reply = await exchange({
        origin,
        path: pathname + method,
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify(payload ?? {}),
        timeoutMs: timeoutSeconds * 1000,
        signal: signal as AbortSignal | undefined,
      });
      return JSON.parse(textOf(reply));
    } catch (error) {
      throw new HttpError(`No answer to ${method}`, error);
    }
  };
}

export interface TelegramClient {
  api: Api;
  /** The API client for long polling, whose timeout outlasts a poll. */
  pollApi: Api;
  /** The bot's own account, fetched once. Throws `TokenError` or `DeliveryError`. */
  me(signal?: AbortSignal): Promise<UserFromGetMe>;
  /** Turns a grammY error into one that is safe to throw or log. grammY's own hold the token. */
  explain(error: unknown): DeliveryError;
}

export function createClient(token: string, apiRoot: string | undefined): TelegramClient {
  function connect(timeoutSeconds: number): Api {
    const api = new Api(token);
    api.config.use(jsonTransport(apiRoot ?? "https://api.telegram.org", token, timeoutSeconds));
    return api;
  }

  const api = connect(REQUEST_SECONDS);
  let me: Promise<UserFromGetMe> | undefined;

  function explain(error: unknown): DeliveryError {
    if (error instanceof DeliveryError) return error;
    return new DeliveryError(classify(error), `Telegram: ${describe(error).replaceAll(token, "[token]")}`);
  }

  return {
    api,
    pollApi: connect(POLL_SECONDS + REQUEST_SECONDS),
    explain,
    async me(signal) {
      try {
        me ??= api.getMe(signal as ApiSignal);
        return await me;
      } catch (error) {
        me = undefined;
        throw asTokenError(error) ?? explain(error);
      }
    },
  };
}

/** A public chat may also be given as its @name. */
export function chatId({ chat }: Destination): number | string {
  return /^-?\d{1,16}$/.test(chat) ? Number(chat) : chat;
}

/** The parameter that puts a message in a forum's topic. General is topic 1, and cannot be named. */
export function threadOf({ topic }: Destination): { message_thread_id?: number } {
  return topic && topic !== "1" ? { message_thread_id: Number(topic) } : {};
}

/** Recognizes a refused token. Telegram answers a malformed one with a 404. */
export function asTokenError(error: unknown): TokenError | undefined {
  if (error instanceof TokenError) return error;
  if (!(error instanceof GrammyError) || ![401, 404].includes(error.error_code)) return undefined;
  return new TokenError("Telegram refused the bot's token. Copy it again from @BotFather into TELEGRAM_BOT_TOKEN.");
}

export function refusedWith(error: unknown, description: RegExp): boolean {
  return error instanceof GrammyError && description.test(error.description);
}

function classify(error: unknown): DeliveryFailure {
  if (!(error instanceof GrammyError)) return { kind: "unavailable" };
  const { error_code: code, description, parameters } = error;
  if (code === 429) return { kind: "rate-limited", retryAfterMs: (parameters.retry_after ?? 1) * 1000, global: false };
  if (parameters.migrate_to_chat_id) return { kind: "migrated", to: String(parameters.migrate_to_chat_id) };
  if (code !== 400 && code !== 403) return { kind: code === 413 ? "rejected" : "unavailable" };
  const known = FAILURES.find(([words]) => words.test(description));
  return { kind: known?.[1] ?? (code === 403 ? "forbidden" : "rejected") };
}

function describe(error: unknown): string {
  if (error instanceof GrammyError) return `${error.description} (${error.error_code})`;
  if (!(error instanceof HttpError)) return error instanceof Error ? error.message : "unknown failure";
  const { code } = Object(error.error) as { code?: unknown };
  return typeof code === "string" ? `no answer (${code})` : "no usable answer";
}
