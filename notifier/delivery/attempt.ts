// Makes one request to a platform, and works out what its answer means for the delivery and for the chat.
import { reasonOf } from "../../chain/errors.ts";
import { backoff } from "../../chain/waiting.ts";
import {
  type ChatSender,
  DeliveryError,
  type DeliveryFailure,
  type Destination,
  type Post,
} from "../../messages/platform.ts";
import type { Job, Settlement } from "../../storage/outbox.ts";
import { readyAt, withRequest } from "./budget.ts";
import { nonceOf } from "./composer.ts";
import { bareContent, type Composed, type Content, showsSameMilestone } from "./content.ts";

/** In `shown` of an unsent delivery: the platform refused the full message. */
const REFUSED = "refused";
const FORBIDDEN_EDIT_RETRY_MS = 3_600_000;
/** The kinds of alert that ask nothing of the reader, and so arrive without a sound. */
const MINOR_KINDS = new Set([
  "quorum",
  "queued",
  "executed",
  "expired",
  "lead-changed",
  "large-vote",
  "power-shift",
  "board",
]);

export interface Attempt extends Settlement {
  failure?: DeliveryFailure & { reason: string };
}

/** A job that has something to post. */
export type Outgoing = Composed & { content: Content };

export function destinationOf(sender: ChatSender, { chat, isSupergroup, delivery }: Job): Destination {
  return { platform: sender.name, chat, topic: delivery.topic || undefined, isSupergroup };
}

/** Settles a job that needs no request. `state` "pending" hands it back as it was. */
export function withoutRequest(job: Job, state: "done" | "pending"): Settlement {
  const { post, shown, unanswered, dueAt } = job.delivery;
  const chat = { status: job.status, busyUntil: 0, failures: job.failures, recent: job.recent };
  return { job, delivery: { state, post, shown, unanswered, dueAt }, chat };
}

/**
 * Whether a post must be sent or edited. It need not be if it already shows the content. A published card allows few
 * edits, so changes to its tally alone are skipped.
 */
export function needsRequest(sender: ChatSender, composed: Composed): composed is Outgoing {
  const { job, content } = composed;
  const { post, shown } = job.delivery;
  if (!content || post === null) return content !== undefined;
  if (shown === content.fingerprint) return false;
  const savesEdits = content.message.hasLiveTally && sender.isPublished?.(destinationOf(sender, job), JSON.parse(post));
  return !(savesEdits && showsSameMilestone(shown, content));
}

async function request(
  sender: ChatSender,
  { job, content, replyTo }: Outgoing,
): Promise<Partial<Settlement["delivery"]>> {
  const { delivery } = job;
  const to = destinationOf(sender, job);
  const { message, fingerprint } = delivery.shown === REFUSED ? bareContent(content.message.title) : content;
  if (delivery.post !== null) {
    await sender.edit(to, JSON.parse(delivery.post), message);
    return { state: "done", shown: fingerprint };
  }
  const post = await sender.send(to, message, {
    nonce: nonceOf(job),
    // A locked thread must not keep the whole channel paused.
    replyTo: job.status === "paused" && replyTo?.thread ? undefined : replyTo,
    mention: delivery.mention ?? undefined,
    startThread: delivery.startThread === 1,
    silent: MINOR_KINDS.has(delivery.kind),
    pin: delivery.kind === "board",
    unansweredSince: delivery.unanswered > 0 ? delivery.createdAt : undefined,
  });
  // After a lost answer Discord returns the earlier post, which may show what has changed since.
  const mayBeOld = delivery.unanswered > 0 && delivery.revision > 0;
  return {
    state: mayBeOld ? "pending" : "done",
    post: JSON.stringify(post),
    shown: mayBeOld ? null : fingerprint,
    unanswered: 0,
  };
}

function delayChat({ chat }: Attempt, ms: number): void {
  chat.busyUntil = Math.max(chat.busyUntil, Math.ceil(Date.now() + ms));
}

/**
 * Settles a job whose message the platform refused. The first refusal is retried with a bare message, and the second is
 * final.
 */
function afterRejection({ job, delivery }: Attempt): void {
  if (job.delivery.shown !== REFUSED) delivery.shown = REFUSED;
  else Object.assign(delivery, { state: delivery.post ? "done" : "failed", shown: null });
}

function afterFailedSend(attempt: Attempt, failure: DeliveryFailure, retryMs: number): void {
  const { job, delivery, chat } = attempt;
  switch (failure.kind) {
    case "rate-limited":
      delayChat(attempt, failure.retryAfterMs);
      break;
    case "gone":
      chat.status = "gone";
      break;
    case "forbidden":
      chat.status = "paused";
      delayChat(attempt, backoff(chat.failures++, 2 * retryMs, 900 * retryMs));
      break;
    case "topic-closed": {
      // Waiting as long again as the alert has waited doubles the time between tries.
      const now = Date.now();
      const waitMs = Math.min(Math.max(now - delivery.dueAt, 2 * retryMs), 900 * retryMs);
      const closedTopics = { ...chat.recent.closedTopics, [job.delivery.topic]: now + waitMs };
      chat.recent = { ...chat.recent, closedTopics };
      break;
    }
    case "unavailable":
      // It may have gone through all the same.
      delivery.unanswered++;
      delayChat(attempt, backoff(chat.failures++, retryMs, 30 * retryMs));
      break;
    default:
      afterRejection(attempt);
  }
}

/**
 * Settles a job whose edit failed. A rate limit or a missing right delays that edit alone, and never the chat's alerts.
 */
function afterFailedEdit(attempt: Attempt, failure: DeliveryFailure, post: Post, retryMs: number): void {
  const { job, delivery, chat } = attempt;
  // A thread can be deleted while its channel lives on.
  if (failure.kind === "missing" || (failure.kind === "gone" && post.thread)) {
    // Someone deleted the post, and posting it again at each vote would fight them.
    Object.assign(delivery, { state: "failed", post: null });
  } else if (failure.kind === "gone") chat.status = "gone";
  else if (failure.kind === "rate-limited") {
    // Part of it may be done, such as the text of a forum post but not its name.
    Object.assign(delivery, { dueAt: Math.ceil(Date.now() + failure.retryAfterMs), shown: null });
    const others = Object.entries(chat.recent.limitedEdits ?? {}).filter(([, until]) => until > Date.now());
    chat.recent = { ...chat.recent, limitedEdits: Object.fromEntries([...others, [job.delivery.id, delivery.dueAt]]) };
  } else if (failure.kind === "forbidden" || failure.kind === "topic-closed") {
    delivery.dueAt = Date.now() + FORBIDDEN_EDIT_RETRY_MS;
  } else if (failure.kind === "unavailable") {
    delivery.shown = null;
    delayChat(attempt, backoff(chat.failures++, retryMs, 30 * retryMs));
  } else afterRejection(attempt);
}

function afterSuccess({ job, chat }: Attempt): void {
  Object.assign(chat, { status: "active", failures: 0 });
  if (job.delivery.post !== null || !chat.recent.closedTopics) return;
  const { [job.delivery.topic]: _reopened, ...closedTopics } = chat.recent.closedTopics;
  chat.recent = { ...chat.recent, closedTopics };
}

/** Sends or edits one post. Never throws. `retryMs` is the first wait after a failure. */
export async function attempt(sender: ChatSender, outgoing: Outgoing, retryMs: number): Promise<Attempt> {
  const { job } = outgoing;
  const { post } = job.delivery;
  const result: Attempt = withoutRequest(job, "pending");
  try {
    Object.assign(result.delivery, await request(sender, outgoing));
    afterSuccess(result);
  } catch (error) {
    const failure: DeliveryFailure = error instanceof DeliveryError ? error.failure : { kind: "unavailable" };
    result.failure = { ...failure, reason: reasonOf(error) };
    if (failure.kind === "migrated") result.chat.movedTo = failure.to;
    else if (post === null) afterFailedSend(result, failure, retryMs);
    else afterFailedEdit(result, failure, JSON.parse(post), retryMs);
  }
  const windows = sender.limits.perChat(job.chat);
  const recent = withRequest(windows, result.chat.recent, post === null ? "sends" : "edits", Date.now());
  const paced = Math.min(readyAt(windows, recent, "sends"), readyAt(windows, recent, "edits"));
  const isSupergroup = sender.isSupergroup?.(job.chat);
  Object.assign(result.chat, { recent, isSupergroup, busyUntil: Math.max(result.chat.busyUntil, paced) });
  return result;
}
