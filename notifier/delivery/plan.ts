import type { RateWindow } from "../../messages/platform.ts";
import type { Delivery, Plan, Recent } from "../../storage/outbox.ts";

// Which of a chat's deliveries goes next, and when.

/** More missed alerts than this become a digest, of at most `DIGEST_SIZE`. */
const MAX_SINGLE = 5;
const DIGEST_SIZE = 25;
/** An alert that has waited this long for its chat counts as missed. */
const MISSED_AFTER_MS = 10 * 60_000;
/** For the difference between our clock and the platform's. */
const MARGIN_MS = 15;
const NEVER_DIGESTED = new Set(["card", "digest", "feed", "problem"]);

export function hasWaitedLong(delivery: Delivery, now: number): boolean {
  return now - delivery.dueAt > MISSED_AFTER_MS;
}

/**
 * When a chat may next be sent to or edited in. A gap between requests binds both together; the longer windows are
 * counted apart, as Telegram does, so that a run of edits never uses up what an alert needs.
 */
export function readyAt(windows: RateWindow[], recent: Recent, request: keyof Recent): number {
  const all = [...(recent.sends ?? []), ...(recent.edits ?? [])].sort((a, b) => a - b);
  const times = windows.map(({ count, ms }) => {
    const oldest = (ms > 10_000 ? (recent[request] ?? []) : all).at(-count);
    return oldest === undefined ? 0 : oldest + ms + MARGIN_MS;
  });
  return Math.max(0, ...times);
}

/** A request counts from when its answer came, since the platform saw it at some time before that. */
export function withRequest(windows: RateWindow[], recent: Recent, request: keyof Recent, now: number): Recent {
  const longest = Math.max(0, ...windows.map((window) => window.ms));
  const within = (times: number[] = []): number[] => times.filter((time) => time + longest > now);
  return {
    sends: within(recent.sends),
    edits: within(recent.edits),
    [request]: within([...(recent[request] ?? []), now]),
  };
}

/** The missed alerts at the front of the queue. One that may have been posted already must go again as it was. */
function missedRun(sends: Delivery[], first: Delivery, now: number): Delivery[] {
  const queue = sends.filter((one) => one.topic === first.topic && !NEVER_DIGESTED.has(one.kind) && !one.person);
  const end = queue.findIndex((one) => one.unanswered > 0 || !(one.late || hasWaitedLong(one, now)));
  return queue[0] === first ? queue.slice(0, end < 0 ? undefined : end) : [];
}

/** Alerts go in order, and before edits. */
export function planChat(windows: RateWindow[], recent: Recent, due: Delivery[], now: number): Plan {
  const sends = due.filter((delivery) => delivery.post === null);
  const [send] = sends;
  const edit = due.find((delivery) => delivery.post !== null);
  const sendAt = send ? readyAt(windows, recent, "sends") : Number.POSITIVE_INFINITY;
  const editAt = edit ? readyAt(windows, recent, "edits") : Number.POSITIVE_INFINITY;
  if (send && sendAt <= now) {
    const missed = missedRun(sends, send, now);
    return { take: [send, ...(missed.length > MAX_SINGLE ? missed.slice(1, DIGEST_SIZE) : [])] };
  }
  return edit && editAt <= now ? { take: [edit] } : { waitUntil: Math.min(sendAt, editAt) };
}
