import { LRUCache } from "lru-cache";
import { LIMITS } from "./limits.ts";
import type { Caller } from "./types.ts";

const WINDOW_MS = 60_000;
/** Past this many, the count that was used longest ago is forgotten early. */
const MAX_KEYS = 20_000;

export interface Refusal {
  who: "user" | "chat";
  seconds: number;
  /** The first of this minute. */
  first: boolean;
}

interface RateLimiter {
  /** `urgent` commands skip the chat's limit, so that a flood cannot keep its admins from acting. */
  command(caller: Caller, urgent: boolean): Refusal | undefined;
  allowsSuggestion(caller: Caller): boolean;
}

/** Limits how many commands a person and a chat may send. It counts by the minute, from each key's first command. */
export function createRateLimiter(): RateLimiter {
  const windows = new LRUCache<string, { until: number; count: number }>({ max: MAX_KEYS });

  function count(key: string, limit: number, who: Refusal["who"]): Refusal | undefined {
    const now = Date.now();
    const current = windows.get(key);
    const window = current && current.until > now ? current : { until: now + WINDOW_MS, count: 0 };
    windows.set(key, window);
    window.count += 1;
    if (window.count <= limit) return undefined;
    return { who, seconds: Math.ceil((window.until - now) / 1000), first: window.count === limit + 1 };
  }

  const user = ({ from, userId }: Caller): string => `${from.platform} ${userId ?? `in ${from.chat}`}`;
  return {
    command: (caller, urgent) =>
      count(`user ${user(caller)}`, LIMITS.commandsPerUser, "user") ??
      (urgent ? undefined : count(`chat ${caller.from.platform} ${caller.from.chat}`, LIMITS.commandsPerChat, "chat")),
    allowsSuggestion: (caller) => !count(`suggest ${user(caller)}`, LIMITS.suggestionsPerUser, "user"),
  };
}
