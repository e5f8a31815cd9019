// Shares a platform's overall rate limit between alerts and answers to commands. A fan-out uses nearly all of that
// limit, so an answer between its turns would be refused, or have an alert refused.
import { pause, within } from "../../chain/waiting.ts";
import type { ChatSender } from "../../messages/platform.ts";
import { hasJobBefore, reserveTime } from "../../storage/outbox.ts";
import type { Store } from "../../storage/store.ts";
import { intervalOf } from "./budget.ts";

/** Alerts count as going out if one is due within this time, which includes those that a 429 has just put off. */
const DUE_SOON_MS = 1500;
/** A chat that is busy for longer than this is not being served, but waiting out a failure. */
const MAX_BUSY_MS = 6000;
/** An answer goes without its turn if the database takes longer than this to book it. */
const MAX_BOOKING_MS = 200;
/** It also does so if the turn is further off than this, as it is while all alerts wait out a 429. */
const MAX_TURN_WAIT_MS = 2000;

/** How long an answer can wait. Once `signal` aborts, it goes at once. */
export interface ReplyWait {
  deadline: number;
  signal: AbortSignal;
}

/** Waits for an answer's turn, if alerts are going out. False if so many answers are waiting that it would be too late. */
export type AwaitReplyTurn = (sender: Pick<ChatSender, "name" | "limits">, wait: ReplyWait) => Promise<boolean>;

export function createReplyTurns(store: Store): AwaitReplyTurn {
  /** When each platform's next answer may book its turn. */
  const nextAt = new Map<string, number>();

  return async ({ name, limits }, { deadline, signal }) => {
    const interval = intervalOf(limits);
    const soon = { due: Date.now() + DUE_SOON_MS, free: Date.now() + MAX_BUSY_MS };
    if (interval === 0 || !(await hasJobBefore(store, name, soon))) return true;

    // Answers first queue among themselves, so that they take at most every second turn.
    const bookAt = Math.max(Date.now(), nextAt.get(name) ?? 0);
    if (bookAt > deadline) return false;
    nextAt.set(name, bookAt + 2 * interval);
    await pause(bookAt - Date.now(), signal);
    if (signal.aborted) return true;

    const now = Date.now();
    const turn = (await within(MAX_BOOKING_MS, reserveTime(store, name, now, interval, now + MAX_BOOKING_MS))) ?? now;
    if (turn - now <= MAX_TURN_WAIT_MS) await pause(turn - Date.now(), signal);
    return true;
  };
}
