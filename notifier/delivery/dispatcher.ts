import { reasonOf } from "../../chain/errors.ts";
import { pause } from "../../chain/waiting.ts";
import type { ChatSender } from "../../messages/platform.ts";
import {
  claimJobs,
  type Job,
  nextJobAt,
  renewLeases,
  reserveTime,
  type Settlement,
  settleJobs,
} from "../../storage/outbox.ts";
import { createWakeSignal } from "../wake-signal.ts";
import { type Attempt, attempt, destinationOf, needsRequest, type Outgoing, withoutRequest } from "./attempt.ts";
import { intervalOf } from "./budget.ts";
import { createComposer } from "./composer.ts";
import type { ComposerOptions } from "./content.ts";
import { planChat } from "./plan.ts";

const MAX_IN_FLIGHT = 256;
/** Chats claimed at a time. Small batches cost little more, and let commands be answered in between. */
const MAX_BATCH = 16;
/** A request later than this for its turn takes a new one, or a stall would release a burst. */
const MAX_LATENESS_MS = 20;
/** How long before its turn a request's look-up starts, so that no turn goes unused while it is answered. */
const LOOK_UP_LEAD_MS = 500;

export interface DispatcherOptions extends ComposerOptions {
  sender: ChatSender;
  onAttempt?(attempt: Attempt): void;
  /** How often to look for what other processes have queued. */
  pollMs?: number;
  /** The first wait after a failure. */
  retryMs?: number;
  /** How long the chats of a dispatcher that died stay claimed. */
  leaseMs?: number;
  /** How long a stop goes on delivering what is due. */
  drainMs?: number;
}

/** Delivers one platform's part of the outbox, within that platform's rate limits. */
export interface Dispatcher {
  /** Tells it that there is something new in the outbox. */
  wake(): void;
  /** Delivers until `signal` aborts, then drains. It rides out failures of the platform and of the database. */
  run(signal: AbortSignal): Promise<void>;
}

export function createDispatcher(options: DispatcherOptions): Dispatcher {
  const { store, sender, log, pollMs = 500, retryMs = 1000, leaseMs = 5000, drainMs = 5000 } = options;
  const platform = sender.name;
  const compose = createComposer(options, platform);
  const wakeSignal = createWakeSignal();
  const interval = intervalOf(sender.limits);
  const batchSize = Math.min(Math.ceil(sender.limits.perSecond / 10), MAX_BATCH);
  /** The jobs that are claimed and not yet settled, by their chat's id. */
  const claimed = new Map<number, Job>();
  let finished: Settlement[] = [];
  let settling = false;
  /** Claiming before this would only book the platform's time further ahead. */
  let pacedUntil = 0;
  let stopAt = Number.POSITIVE_INFINITY;

  /** Records answers in groups. While the database fails it keeps them, since a forgotten post would be sent again. */
  async function settleFinished(): Promise<void> {
    settling = true;
    await new Promise(setImmediate);
    while (finished.length > 0) {
      const batch = finished;
      finished = [];
      try {
        await settleJobs(store, platform, batch);
      } catch (error) {
        log.error({ platform, reason: reasonOf(error) }, "Cannot record what was delivered");
        if (Date.now() < stopAt) {
          finished.push(...batch);
          await pause(retryMs);
          continue;
        }
      }
      for (const { job } of batch) claimed.delete(job.delivery.chatId);
      wakeSignal.wake();
    }
    settling = false;
  }

  function finish(settlement: Settlement): void {
    finished.push(settlement);
    if (!settling) void settleFinished();
  }

  /** Waits for a request's turn. False if the dispatcher stops first. */
  async function awaitTurn(first: number): Promise<boolean> {
    for (let [turn, tries] = [first, 0]; ; tries++) {
      while (turn > Date.now() && turn < stopAt) await pause(Math.min(turn - Date.now(), pollMs));
      if (turn >= stopAt) return false;
      if (Date.now() - turn <= MAX_LATENESS_MS || tries === 2) return true;
      turn = await reserveTime(store, platform, Date.now(), interval).catch(() => turn);
    }
  }

  async function deliver(composed: Outgoing, turn: number): Promise<void> {
    if (interval > 0 && !(await awaitTurn(turn))) return finish(withoutRequest(composed.job, "pending"));
    const result = await attempt(sender, composed, retryMs);
    const { failure } = result;
    if (failure) log.warn({ platform, chat: composed.job.chat, ...failure }, "A delivery failed");
    if (failure?.kind === "rate-limited" && failure.global) {
      await reserveTime(store, platform, Date.now() + failure.retryAfterMs, 0).catch(() => {});
    }
    options.onAttempt?.(result);
    finish(result);
  }

  /**
   * Delivers a job once its look-up is done. That takes an unknown time, so the request books its turn only afterwards.
   */
  async function deliverAfter(lookUp: Promise<unknown>, outgoing: Outgoing): Promise<void> {
    await lookUp;
    const now = Date.now();
    await deliver(outgoing, interval > 0 ? await reserveTime(store, platform, now, interval).catch(() => now) : now);
  }

  /** Gives each request its turn under the platform's overall limit. If it throws, none has started. */
  async function startRequests(requests: Outgoing[]): Promise<void> {
    if (requests.length === 0) return;
    const lookUps = requests.map(({ job, content }) => sender.prepare?.(destinationOf(sender, job), content.message));
    const ready = requests.filter((_, index) => !lookUps[index]);
    const now = Date.now();
    const turn = interval > 0 ? await reserveTime(store, platform, now, ready.length * interval) : now;
    for (const [index, request] of ready.entries()) void deliver(request, turn + index * interval);
    for (const [index, request] of requests.entries()) if (lookUps[index]) void deliverAfter(lookUps[index], request);
    // Batches with look-ups are claimed at twice the pace, until they are far enough ahead of their turns.
    pacedUntil =
      ready.length < requests.length
        ? Math.max(turn - LOOK_UP_LEAD_MS, now + (requests.length * interval) / 2)
        : turn + (requests.length - 2) * interval;
  }

  /** Starts the next batch, and returns when to look for another; undefined if nothing is waiting. */
  async function startBatch(): Promise<number | undefined> {
    const now = Date.now();
    const { jobs, more } = await claimJobs(store, {
      platform,
      limit: batchSize,
      now,
      leaseUntil: now + leaseMs,
      plan: (chat, recent, due) => planChat(sender.limits.perChat(chat), recent, due, now),
    });
    // A lease can run out while the database is failing; the chat's request is still under way here.
    const mine = jobs.filter((job) => !claimed.has(job.delivery.chatId));
    for (const job of mine) claimed.set(job.delivery.chatId, job);
    try {
      const composed = await compose(mine);
      const requests = composed.filter((one) => needsRequest(sender, one));
      await startRequests(requests);
      const started = new Set(requests.map(({ job }) => job));
      for (const job of mine) if (!started.has(job)) finish(withoutRequest(job, "done"));
    } catch (error) {
      for (const job of mine) finish(withoutRequest(job, "pending"));
      throw error;
    }
    return more ? now : nextJobAt(store, platform);
  }

  async function step(): Promise<"idle" | "busy"> {
    if (pacedUntil > Date.now()) await pause(Math.min(pacedUntil - Date.now(), pollMs));
    else if (claimed.size + batchSize > MAX_IN_FLIGHT) await wakeSignal.wait(pollMs);
    else {
      const next = (await startBatch()) ?? Number.POSITIVE_INFINITY;
      if (next > stopAt && claimed.size === 0) return "idle";
      // SQLite answers without yielding, so a long run of batches would starve everything else.
      if (next <= Date.now()) await new Promise(setImmediate);
      else await wakeSignal.wait(Math.min(next - Date.now(), pollMs));
    }
    return "busy";
  }

  return {
    wake: wakeSignal.wake,
    async run(signal) {
      const stop = (): void => {
        stopAt = Date.now() + drainMs;
        wakeSignal.wake();
      };
      stopAt = Number.POSITIVE_INFINITY;
      if (signal.aborted) stop();
      signal.addEventListener("abort", stop, { once: true });
      const renewal = setInterval(() => {
        if (claimed.size === 0) return;
        renewLeases(store, () => [...claimed.values()], Date.now() + leaseMs).catch(() => {});
      }, leaseMs / 3);
      while (Date.now() < stopAt) {
        try {
          if ((await step()) === "idle") break;
        } catch (error) {
          log.error({ platform, reason: reasonOf(error) }, "Cannot read the outbox; will try again");
          if (signal.aborted) break;
          await pause(retryMs, signal);
        }
      }
      while (claimed.size > 0) await wakeSignal.wait(pollMs);
      clearInterval(renewal);
    },
  };
}
