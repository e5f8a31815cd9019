// Learns how many calls a second a node takes, and shares them out by priority. There is no limit until the node
// refuses a call.
import { backoff } from "../waiting.ts";
import type { Priority } from "./priority.ts";

export interface RateLimit {
  /** The calls allowed each second; undefined while the node has shown no limit. */
  perSecond(): number | undefined;
  /** How many calls of this priority may go out now. */
  room(priority: Priority): number;
  /** How long until there may be more room. */
  waitMs(): number;
  /** How long the node has asked to be left alone. */
  pausedMs(): number;
  noteSent(calls: number): void;
  /** Calls had to wait for room, so a higher rate would be of use. */
  noteFull(): void;
  noteAnswered(calls: number): void;
  noteRefused(refusal: { sentAt: number; retryAfterMs: number; perSecond?: number }): void;
}

/** The share of the rate that each priority may fill, so that more urgent calls find room at once. */
export const RATE_SHARES: Record<Priority, number> = { live: 1, people: 0.85, history: 0.7 };

/** A little over a second, since calls arrive closer together than they left. */
const WINDOW_MS = 1_050;
/** A rate, in calls a second, below that of any provider's plan. A refusal under it says nothing about the limit. */
const MIN_PLAN_RATE = 5;
const SLOW_GROWTH_MS = 30_000;
const FORGET_AFTER_MS = 3_600_000;
const MAX_PAUSE_MS = 3_600_000;

/** Learns a node's rate limit from its refusals, and shares the rate out by priority. */
export function createRateLimit(): RateLimit {
  const sent = createWindow();
  const answered = createWindow();
  let rate = Number.POSITIVE_INFINITY;
  /** The rate at which the node last refused. Above it the rate grows slowly. */
  let ceiling = Number.POSITIVE_INFINITY;
  /** The node has named its rate. Trying a higher one would only draw a refusal, and a pause that alerts must share. */
  let isNamed = false;
  let changedAt = 0;
  let refusedAt = Number.NEGATIVE_INFINITY;
  let refusalsInARow = 0;
  let pausedUntil = 0;
  const pausedMs = (): number => Math.max(0, pausedUntil - Date.now());

  function lower(named: number | undefined): void {
    const accepted = answered.count();
    const first = rate === Number.POSITIVE_INFINITY;
    const measured = first ? Math.max(accepted, MIN_PLAN_RATE) : Math.min(rate, Math.max(accepted, rate / 2));
    const limit = first && named ? named : Math.min(named ?? measured, measured);
    if (named || accepted >= MIN_PLAN_RATE) ceiling = named ?? limit;
    isNamed = Boolean(named);
    rate = Math.max(1, limit * 0.9);
  }

  return {
    pausedMs,
    perSecond: () => (Number.isFinite(rate) ? Math.round(Number.isFinite(ceiling) ? ceiling : rate) : undefined),
    room(priority) {
      if (pausedMs() > 0) return 0;
      if (Date.now() - refusedAt > FORGET_AFTER_MS) rate = ceiling = Number.POSITIVE_INFINITY;
      return Math.max(0, Math.max(1, Math.floor(rate * RATE_SHARES[priority])) - sent.count());
    },
    waitMs: () => pausedMs() || sent.nextExpiryMs(),
    noteSent: sent.add,
    noteFull() {
      if (isNamed && rate >= ceiling) return;
      const steadyMs = Date.now() - Math.max(changedAt, pausedUntil);
      if (steadyMs < (rate < ceiling ? WINDOW_MS : SLOW_GROWTH_MS)) return;
      rate = rate < ceiling ? Math.min(ceiling, rate * 1.5) : rate * 1.1;
      changedAt = Date.now();
    },
    noteAnswered(calls) {
      answered.add(calls);
      if (pausedMs() === 0) refusalsInARow = 0;
    },
    noteRefused({ sentAt, retryAfterMs, perSecond }) {
      const now = Date.now();
      pausedUntil = Math.max(pausedUntil, now + Math.min(retryAfterMs, MAX_PAUSE_MS));
      // Calls that left before the last refusal came back are refused for the same reason.
      if (sentAt <= refusedAt) return;
      lower(perSecond);
      if (retryAfterMs === 0) pausedUntil = Math.max(pausedUntil, now + backoff(refusalsInARow, 250, 8_000));
      refusalsInARow++;
      refusedAt = changedAt = now;
    },
  };
}

interface Window {
  add(calls: number): void;
  count(): number;
  nextExpiryMs(): number;
}

/** Counts the calls of the last second. */
function createWindow(): Window {
  const entries: { at: number; calls: number }[] = [];
  let total = 0;

  function count(): number {
    const now = Date.now();
    // An entry from the future means that the clock was set back.
    while (entries[0] && (entries[0].at + WINDOW_MS <= now || entries[0].at > now))
      total -= entries.shift()?.calls ?? 0;
    return total;
  }

  return {
    count,
    add(calls) {
      total = count() + calls;
      entries.push({ at: Date.now(), calls });
    },
    nextExpiryMs: () => Math.max(1, (entries[0]?.at ?? 0) + WINDOW_MS - Date.now()),
  };
}
