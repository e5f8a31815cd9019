// Keeps answers to commands within Telegram's rate limits, and within their share of a group's budget.
import { pause } from "../../chain/waiting.ts";
import type { Caller, Inbox } from "../../commands/core/types.ts";
import type { TelegramClient } from "./client.ts";

const MAX_TRIES = 5;
/** An answer that comes later than this is no longer wanted. */
const MAX_WAIT_MS = 90_000;

/** The group's budget, or the bot's, has no room for this answer. */
export class NoRoomError extends Error {
  override name = "NoRoomError";
}

export interface Pacing {
  /** Makes a request, and again after each 429 that asks for a bearable wait. */
  retrying<T>(request: () => Promise<T>): Promise<T>;
  /**
   * As `retrying`, for a request that posts in the caller's chat. It takes its turn in the chat's budget first. An
   * admin waits for room; a member's answer, or one that would wait longer than `maxWaitMs`, throws `NoRoomError`.
   */
  posting<T>(inbox: Inbox, caller: Caller, request: () => Promise<T>, maxWaitMs?: number): Promise<T>;
  /** Waits for a turn among the alerts that are going out. Throws `NoRoomError` if that would take too long. */
  awaitTurn(inbox: Inbox, maxWaitMs?: number): Promise<void>;
}

/**
 * Keeps answers to commands within Telegram's rate limits. `giveUp` gives the signal that aborts when answers should no
 * longer wait. `stopping` aborts before it, and answers then go ahead of alerts, which the next start would still send.
 */
export function createPacing(client: TelegramClient, giveUp: () => AbortSignal, stopping: () => AbortSignal): Pacing {
  async function retrying<T>(request: () => Promise<T>, maxWaitMs = MAX_WAIT_MS): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await request();
      } catch (error) {
        const { failure } = client.explain(error);
        if (failure.kind !== "rate-limited" || failure.retryAfterMs > maxWaitMs || tries === MAX_TRIES) throw error;
        await pause(failure.retryAfterMs, giveUp());
        if (giveUp().aborted) throw error;
      }
    }
  }

  async function awaitTurn(inbox: Inbox, deadline: number): Promise<void> {
    if ((await inbox.awaitReplyTurn?.("telegram", { deadline, signal: stopping() })) === false) throw new NoRoomError();
  }

  async function awaitRoom(inbox: Inbox, caller: Caller, deadline: number): Promise<void> {
    for (let rank: "member" | "admin" = "member"; ; ) {
      const delay = await inbox.reserveReply?.(caller.from, rank);
      if (!delay) return awaitTurn(inbox, deadline);
      if (delay.overShare && rank === "member") {
        // Asking who is an admin costs a request, so it waits until the answer matters.
        if (!(await caller.isAdmin())) throw new NoRoomError();
        rank = "admin";
      } else {
        if (Date.now() + delay.ms > deadline || giveUp().aborted) throw new NoRoomError();
        await pause(delay.ms, giveUp());
      }
    }
  }

  return {
    retrying,
    awaitTurn: (inbox, maxWaitMs = MAX_WAIT_MS) => awaitTurn(inbox, Date.now() + maxWaitMs),
    posting(inbox, caller, request, maxWaitMs = MAX_WAIT_MS) {
      const deadline = Date.now() + maxWaitMs;
      return retrying(() => awaitRoom(inbox, caller, deadline).then(request), maxWaitMs);
    },
  };
}
