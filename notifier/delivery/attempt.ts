import { reasonOf } from "../../chain/errors.ts";
import { backoff } from "../../chain/waiting.ts";
import { type ChatSender, DeliveryError, type DeliveryFailure, type Post } from "../../messages/platform.ts";
import type { Job, Settlement } from "../../storage/outbox.ts";
import { bareWording, type Composed, nonceOf, type Wording } from "./composer.ts";
import { readyAt, withRequest } from "./plan.ts";

// One request to a platform, and what its answer means for the delivery and for the chat.

/** In `shown` of an unsent delivery: the platform refused the full message. */
const REFUSED = "refused";
const FORBIDDEN_EDIT_RETRY_MS = 3_600_000;

export interface Attempt extends Settlement {
  failure?: DeliveryFailure & { reason: string };
}

/** For a job that needs no request. `state` "pending" hands it back as it was. */
export function withoutRequest(job: Job, state: "done" | "pending"): Settlement {
  const { post, shown, unanswered, dueAt } = job.delivery;
  const chat = { status: job.status, busyUntil: 0, failures: job.failures, recent: job.recent };
  return { job, delivery: { state, post, shown, unanswered, dueAt }, chat };
}

export function needsRequest(composed: Composed): composed is Composed & { wording: Wording } {
  const { post, shown } = composed.job.delivery;
  return composed.wording !== undefined && !(post !== null && shown === composed.wording.fingerprint);
}

async function request(
  sender: ChatSender,
  { job, wording, replyTo }: Composed & { wording: Wording },
): Promise<Partial<Settlement["delivery"]>> {
  const { delivery } = job;
  const to = { platform: sender.name, chat: job.chat, topic: delivery.topic || undefined };
  const { message, fingerprint } = delivery.shown === REFUSED ? bareWording(wording.message.title) : wording;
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

function afterFailure(attempt: Attempt, failure: DeliveryFailure, retryMs: number, now: number): void {
  const { job, delivery, chat } = attempt;
  const post: Post | null = JSON.parse(delivery.post ?? "null");
  const wait = (ms: number): void => {
    chat.busyUntil = Math.max(chat.busyUntil, Math.ceil(now + ms));
  };
  // A thread can be deleted while its channel lives on.
  const kind = failure.kind === "gone" && post?.thread ? "missing" : failure.kind;
  if (failure.kind === "rate-limited") wait(failure.retryAfterMs);
  else if (failure.kind === "migrated") chat.movedTo = failure.to;
  else if (kind === "gone") chat.status = "gone";
  else if (kind === "forbidden" && post) delivery.dueAt = now + FORBIDDEN_EDIT_RETRY_MS;
  else if (kind === "forbidden") {
    chat.status = "paused";
    wait(backoff(chat.failures++, 2 * retryMs, 900 * retryMs));
  } else if (kind === "unavailable") {
    // It may have gone through all the same.
    if (post) delivery.shown = null;
    else delivery.unanswered++;
    wait(backoff(chat.failures++, retryMs, 30 * retryMs));
  } else if (kind === "missing" && post) {
    // Someone deleted the post, and posting it again at each vote would fight them.
    Object.assign(delivery, { state: "failed", post: null });
  } else if (job.delivery.shown !== REFUSED) delivery.shown = REFUSED;
  else Object.assign(delivery, { state: post ? "done" : "failed", shown: null });
}

/** Never throws. `retryMs` is the first wait after a failure. */
export async function attempt(
  sender: ChatSender,
  composed: Composed & { wording: Wording },
  retryMs: number,
): Promise<Attempt> {
  const { job } = composed;
  const result: Attempt = withoutRequest(job, "pending");
  try {
    Object.assign(result.delivery, await request(sender, composed));
    Object.assign(result.chat, { status: "active", failures: 0 });
  } catch (error) {
    const failure: DeliveryFailure = error instanceof DeliveryError ? error.failure : { kind: "unavailable" };
    result.failure = { ...failure, reason: reasonOf(error) };
    afterFailure(result, failure, retryMs, Date.now());
  }
  const windows = sender.limits.perChat(job.chat);
  const recent = withRequest(windows, job.recent, job.delivery.post === null ? "sends" : "edits", Date.now());
  const paced = Math.min(readyAt(windows, recent, "sends"), readyAt(windows, recent, "edits"));
  Object.assign(result.chat, { recent, busyUntil: Math.max(result.chat.busyUntil, paced) });
  return result;
}
