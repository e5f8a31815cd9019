// Shares a chat's rate limit between alerts and answers to commands. Answers stop well short of the limit, so that
// no number of commands can use up a chat's room for alerts.
import type { RateLimits, RateWindow } from "../../messages/platform.ts";
import { type ChatRef, type RecentRequests, updateReplyTimes } from "../../storage/chats.ts";
import type { Store } from "../../storage/store.ts";

/** Whose command is being answered. */
export type Rank = "member" | "admin";

/** Answers stop once this much of a long window is used. For a Telegram group's 20 a minute, that is 10 and 17. */
const SHARES: Record<Rank, number> = { member: 0.5, admin: 0.85 };
/** A window longer than this is a quota. A shorter one is a gap between requests. */
const MAX_GAP_MS = 10_000;
/** This many answers may come at once, since platforms allow short bursts. Later ones keep the gap. */
const MAX_BURST = 3;
/** An answer waits this much longer than an alert for the gap, so a waiting alert goes first. */
const ALERT_LEAD_MS = 300;
/** Allows for the difference between our clock and the platform's. */
const MARGIN_MS = 15;
/** An answer is counted before its request starts, and the platform sees it about this much later. */
const REQUEST_MS = 100;
/** A platform's second is taken to last this long, which leaves room for requests that start or arrive late. */
const PACED_SECOND_MS = 1042;

const sorted = (first: number[] = [], second: number[] = [], third: number[] = []): number[] =>
  first.concat(second, third).sort((a, b) => a - b);

/** The time between two of the bot's requests to a platform. */
export function intervalOf({ perSecond }: RateLimits): number {
  return PACED_SECOND_MS / perSecond;
}

/** When a window next has room, given the sorted times of the requests that count toward it. */
function roomAt({ count, ms }: RateWindow, times: number[]): number {
  const oldest = times.at(-count);
  return oldest === undefined ? 0 : oldest + ms + MARGIN_MS;
}

function gapEndsAt(windows: RateWindow[], { sends, edits, replies = [] }: RecentRequests): number {
  const last = replies.at(-1) ?? 0;
  const isBusy = replies.filter((time) => time > last - MAX_GAP_MS).length >= MAX_BURST;
  const times = sorted(sends, edits, isBusy ? replies : []);
  return Math.max(0, ...windows.filter(({ ms }) => ms <= MAX_GAP_MS).map((window) => roomAt(window, times)));
}

/** When there is next room within a part of each quota. */
function shareAt(windows: RateWindow[], share: number, times: number[]): number {
  const quotas = windows.filter(({ ms }) => ms > MAX_GAP_MS);
  return Math.max(0, ...quotas.map(({ count, ms }) => roomAt({ count: Math.floor(count * share), ms }, times)));
}

/**
 * When the outbox may next send or edit in a chat. Edits have a quota of their own, as they are reported to have on
 * Telegram. They stop short of it, so that a run of edits leaves room for an alert even if the two are counted together.
 */
export function readyAt(windows: RateWindow[], recent: RecentRequests, request: "sends" | "edits"): number {
  const { sends, edits, replies } = recent;
  const quotaAt =
    request === "sends" ? shareAt(windows, 1, sorted(sends, replies)) : shareAt(windows, SHARES.admin, sorted(edits));
  return Math.max(gapEndsAt(windows, recent), quotaAt);
}

function stillCounted(windows: RateWindow[], times: number[] | undefined, now: number): number[] {
  const longest = Math.max(0, ...windows.map(({ ms }) => ms));
  return (times ?? []).filter((time) => time + longest > now);
}

/** Records a request of the outbox. It counts from when its answer came, since the platform saw it before that. */
export function withRequest(
  windows: RateWindow[],
  recent: RecentRequests,
  request: "sends" | "edits",
  now: number,
): RecentRequests {
  return {
    ...recent,
    sends: stillCounted(windows, recent.sends, now),
    edits: stillCounted(windows, recent.edits, now),
    [request]: stillCounted(windows, [...(recent[request] ?? []), now], now),
  };
}

/** Why an answer cannot be posted yet, and how long to wait before asking again. */
export interface ReplyDelay {
  ms: number;
  /** The asker's share of the quota is used up. Otherwise the wait is only for the gap between posts. */
  overShare: boolean;
}

function replyDelay(windows: RateWindow[], recent: RecentRequests, rank: Rank, now: number): ReplyDelay | undefined {
  const quotaAt = shareAt(windows, SHARES[rank], sorted(recent.sends, recent.replies));
  if (quotaAt > now) return { ms: quotaAt - now, overShare: true };
  const inBurst = (recent.replies ?? []).filter((time) => time > now - MAX_GAP_MS).length < MAX_BURST;
  const gapAt = inBurst ? 0 : gapEndsAt(windows, recent) + ALERT_LEAD_MS;
  return gapAt > now ? { ms: gapAt - now, overShare: false } : undefined;
}

/** Counts one answer against a chat's budget, in the database so that replicas share it, or says why it must wait. */
export async function reserveReply(
  store: Store,
  chat: ChatRef,
  windows: RateWindow[],
  rank: Rank,
): Promise<ReplyDelay | undefined> {
  if (windows.every(({ ms }) => ms <= MAX_GAP_MS)) return undefined;
  let delay: ReplyDelay | undefined;
  await updateReplyTimes(store, chat, (recent) => {
    const now = Date.now();
    delay = replyDelay(windows, recent, rank, now);
    return delay ? undefined : [...stillCounted(windows, recent.replies, now), now + REQUEST_MS];
  });
  return delay;
}
