// Chooses which of a chat's deliveries goes next, and when.
import type { RateWindow } from "../../messages/platform.ts";
import type { RecentRequests } from "../../storage/chats.ts";
import type { Delivery, Plan } from "../../storage/outbox.ts";
import { readyAt } from "./budget.ts";

/** More missed alerts than this become a digest. */
const MAX_SINGLE = 5;
const MAX_DIGEST_SIZE = 25;
/** An alert that has waited this long for its chat counts as missed. */
const MISSED_AFTER_MS = 10 * 60_000;
const NEVER_DIGESTED = new Set(["card", "digest", "feed", "problem", "board", "briefing"]);

export function hasWaitedLong(delivery: Delivery, now: number): boolean {
  return now - delivery.dueAt > MISSED_AFTER_MS;
}

/** The missed alerts at the front of the queue. One that may have been posted already must go again as it was. */
function missedRun(sends: Delivery[], first: Delivery, now: number): Delivery[] {
  const queue = sends.filter((one) => one.topic === first.topic && !NEVER_DIGESTED.has(one.kind) && !one.person);
  const end = queue.findIndex((one) => one.unanswered > 0 || !(one.late || hasWaitedLong(one, now)));
  return queue[0] === first ? queue.slice(0, end < 0 ? undefined : end) : [];
}

/**
 * Picks what to send to a chat next. Alerts go in order, and before edits. Those for a closed topic wait, while the
 * chat's other topics go on.
 */
export function planChat(windows: RateWindow[], recent: RecentRequests, due: Delivery[], now: number): Plan {
  const [unsent, posted] = [due.filter(({ post }) => post === null), due.filter(({ post }) => post !== null)];
  const retryAt = ({ id, post, topic }: Delivery): number =>
    (post === null ? recent.closedTopics?.[topic] : recent.limitedEdits?.[id]) ?? 0;
  const firstRetryAt = (deliveries: Delivery[]): number =>
    deliveries.reduce((soonest, delivery) => Math.min(soonest, retryAt(delivery)), Number.POSITIVE_INFINITY);
  const sends = unsent.filter((delivery) => retryAt(delivery) <= now);
  const [send] = sends;
  const edit = posted.find((delivery) => retryAt(delivery) <= now);
  const sendAt = send ? readyAt(windows, recent, "sends") : firstRetryAt(unsent);
  const editAt = edit ? readyAt(windows, recent, "edits") : firstRetryAt(posted);
  if (send && sendAt <= now) {
    const missed = missedRun(sends, send, now);
    return { take: [send, ...(missed.length > MAX_SINGLE ? missed.slice(1, MAX_DIGEST_SIZE) : [])] };
  }
  return edit && editAt <= now ? { take: [edit] } : { waitUntil: Math.min(sendAt, editAt) };
}
