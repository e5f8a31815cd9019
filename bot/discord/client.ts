import {
  type APIUser,
  DiscordAPIError,
  HTTPError,
  RateLimitError,
  REST,
  type RESTOptions,
  type RouteLike,
  Routes,
} from "discord.js";
import { DeliveryError, type DeliveryFailure, TokenError } from "../../messages/platform.ts";
import { makeRequest } from "./transport.ts";

/** A look-up waits for a rate limit that is this short. Other requests never wait. */
const MAX_LOOKUP_WAIT_MS = 3000;

const JSON_TYPE = { "Content-Type": "application/json" };

export const CODES = {
  unknownChannel: 10003,
  unknownGuild: 10004,
  unknownMember: 10007,
  unknownMessage: 10008,
  unknownUser: 10013,
  unknownWebhook: 10015,
  alreadyCrossposted: 40033,
  forumChannel: 40058,
  tagRequired: 40067,
  missingAccess: 50001,
  cannotMessageUser: 50007,
  nonTextChannel: 50008,
  missingPermissions: 50013,
  archivedThread: 50083,
  noMutualGuilds: 50278,
  cannotReadHistory: 160002,
  threadExists: 160004,
  lockedThread: 160005,
  blockedByAutoMod: 200000,
  titleBlockedByAutoMod: 200001,
  harmfulLink: 240000,
};

const FAILURES: ["gone" | "forbidden" | "missing" | "rejected", number[]][] = [
  ["gone", [CODES.unknownChannel, CODES.unknownGuild, CODES.unknownUser, CODES.unknownWebhook]],
  ["forbidden", [CODES.missingAccess, CODES.missingPermissions, CODES.lockedThread, CODES.archivedThread]],
  ["forbidden", [CODES.cannotMessageUser, CODES.noMutualGuilds, CODES.unknownMember]],
  ["forbidden", [CODES.nonTextChannel, CODES.forumChannel, CODES.tagRequired]],
  ["missing", [CODES.unknownMessage]],
  ["rejected", [CODES.blockedByAutoMod, CODES.titleBlockedByAutoMod, CODES.harmfulLink]],
];

export interface DiscordClient {
  /** Makes one try, and throws where the library would wait. */
  rest: REST;
  /** Posts a body, which may be JSON already, and gives the id of what it made. */
  create(route: RouteLike, body: object | string): Promise<string>;
  /** The ids of the slash commands by name, once they are registered. A command is clickable only with its id. */
  commandIds: Map<string, string>;
  /** The bot's own account, fetched once. Throws `TokenError` or `DeliveryError`. */
  me(): Promise<APIUser>;
  /**
   * Turns a library error into one that is safe to throw or log. The library's own hold URLs with interaction tokens.
   */
  explain(error: unknown): DeliveryError;
}

export function restOptions(apiRoot: string | undefined): Partial<RESTOptions> {
  return {
    ...(apiRoot && { api: apiRoot.replace(/\/+$/, "") }),
    // The outbox paces alerts, across replicas too, and answers to interactions are exempt.
    globalRequestsPerSecond: Number.POSITIVE_INFINITY,
    // The library keeps a handler for each channel and each interaction that it has written to.
    handlerSweepInterval: 10_000,
  };
}

export function createClient(token: string, apiRoot: string | undefined): DiscordClient {
  const rest = new REST({
    ...restOptions(apiRoot),
    makeRequest,
    retries: 0,
    offset: 0,
    rejectOnRateLimit: ({ method, retryAfter }) => method !== "GET" || retryAfter > MAX_LOOKUP_WAIT_MS,
  }).setToken(token);
  let me: APIUser | undefined;

  function explain(error: unknown): DeliveryError {
    if (error instanceof DeliveryError) return error;
    // The library forgets its token after one 401, which a proxy may have sent by mistake.
    if (isUnauthorized(error)) rest.setToken(token);
    return new DeliveryError(classify(error), `Discord: ${describe(error).replaceAll(token, "[token]")}`);
  }

  return {
    rest,
    explain,
    commandIds: new Map(),
    async create(route, body) {
      const request = typeof body === "string" ? { body, passThroughBody: true, headers: JSON_TYPE } : { body };
      const { id } = (await rest.post(route, request)) as { id?: unknown };
      if (typeof id !== "string") throw new Error("no usable answer");
      return id;
    },
    async me() {
      try {
        me ??= (await rest.get(Routes.user())) as APIUser;
        return me;
      } catch (error) {
        const explained = explain(error);
        throw isUnauthorized(error) ? tokenError() : explained;
      }
    },
  };
}

export function tokenError(): TokenError {
  return new TokenError(
    "Discord refused the bot's token. Reset it on the developer portal's Bot page, and put it in DISCORD_BOT_TOKEN.",
  );
}

/** Whether Discord refused a request with one of these error codes. */
export function refusedWith(error: unknown, ...codes: number[]): boolean {
  return error instanceof DiscordAPIError && codes.includes(Number(error.code));
}

export function isSnowflake(text: string): boolean {
  return /^\d{1,20}$/.test(text);
}

function isUnauthorized(error: unknown): boolean {
  return error instanceof DiscordAPIError && error.status === 401;
}

function classify(error: unknown): DeliveryFailure {
  if (error instanceof RateLimitError) {
    return { kind: "rate-limited", retryAfterMs: Math.ceil(error.retryAfter) || 1000, global: error.global };
  }
  // With no code, the answer is a proxy's or Cloudflare's, and says nothing of the message or the chat.
  if (!(error instanceof DiscordAPIError) || !error.code || error.status === 401) return { kind: "unavailable" };
  const known = FAILURES.find(([, codes]) => refusedWith(error, ...codes));
  return { kind: known?.[0] ?? (error.status === 403 ? "forbidden" : "rejected") };
}

function describe(error: unknown): string {
  if (error instanceof RateLimitError) return "rate limited (429)";
  if (error instanceof DiscordAPIError) return `${error.message} (${error.code || error.status})`;
  if (error instanceof HTTPError) return `${error.message} (${error.status})`;
  return error instanceof Error ? error.message : "unknown failure";
}
