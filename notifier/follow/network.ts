// All that the leader of a network does: follow it, watch for stalls and spent quotas, and send private reminders.

import { setMaxListeners } from "node:events";
import { reasonOf } from "../../chain/errors.ts";
import { withPriority } from "../../chain/rpc/priority.ts";
import { pause } from "../../chain/waiting.ts";
import { recipients } from "../../storage/people.ts";
import { createProblems } from "../alerts/operator.ts";
import { createPersonalReminders, type PersonalReminders } from "../alerts/personal.ts";
import { createUpkeep } from "../votes/upkeep.ts";
import type { FollowedDao } from "./cursors.ts";
import { createFollower, type Follower, type FollowerOptions } from "./follower.ts";
import { completeProposals, completeReasons } from "./late-documents.ts";
import { createMonitor, type MonitorOptions } from "./monitor.ts";
import { reportQuotas } from "./quota.ts";

export interface NetworkOptions extends FollowerOptions, Pick<MonitorOptions, "stallMs" | "operatorChats"> {
  wakeOutbox(): void;
  /** Gets the running follower, through which DAOs can join and leave. */
  onStart?(follower: Follower): void;
  /** How often to look for a stall and for private reminders. */
  checkMs?: number;
}

/** Does the work of a network's leader until `signal` aborts. */
export async function runNetwork(options: NetworkOptions): Promise<void> {
  const { store, network, log, signal, wakeOutbox, checkMs = 1000, problems = createProblems(options) } = options;
  // Each loop below waits on it, which Node would take for a leak.
  setMaxListeners(0, signal);
  const monitor = createMonitor({ ...options, network: network.id });
  const quotas = reportQuotas(store, network, problems);
  let hasAnswered = false;
  const follower = createFollower({
    ...options,
    problems,
    onNews: wakeOutbox,
    onProgress(progress) {
      if (!hasAnswered) void attempt(quotas.clearOld);
      hasAnswered = true;
      monitor.note(progress);
      options.onProgress?.(progress);
    },
  });

  /** `check` returns true if it queued a message. */
  async function attempt(check: () => Promise<unknown>): Promise<void> {
    try {
      if (await check()) wakeOutbox();
    } catch (error) {
      if (!signal.aborted) log.warn({ network: network.id, reason: reasonOf(error) }, "A check failed; will try again");
    }
  }

  async function repeat(check: () => Promise<unknown>): Promise<void> {
    for (await pause(checkMs, signal); !signal.aborted; await pause(checkMs, signal)) await attempt(check);
  }

  const reminders = new WeakMap<FollowedDao, PersonalReminders>();
  const checking = new Map<FollowedDao, Promise<void>>();

  /** Starts a check for each DAO that has none under way, so that a slow one delays no other. */
  async function checkReminders(): Promise<void> {
    if ((await recipients(store.db, network.id, "own")).length === 0) return;
    for (const dao of follower.daos().filter((one) => !checking.has(one))) {
      const own = reminders.get(dao) ?? createPersonalReminders(store, dao, log);
      reminders.set(dao, own);
      checking.set(
        dao,
        withPriority("history", () => attempt(own.check)).finally(() => checking.delete(dao)),
      );
    }
  }

  /** Gives the same sort of check for one kind of document that had not arrived when it was first needed. */
  function documentCheck(complete: typeof completeProposals): () => Promise<void> {
    const completing = new Set<FollowedDao>();
    return async () => {
      for (const dao of follower.daos().filter((one) => one.governor.complete && !completing.has(one))) {
        completing.add(dao);
        const work = withPriority("history", () => attempt(() => complete(store, dao, signal, wakeOutbox)));
        void work.then(() => pause(checkMs, signal)).finally(() => completing.delete(dao));
      }
    };
  }

  const upkeep = createUpkeep({ ...options, daos: follower.daos });
  const following = follower.run();
  options.onStart?.(follower);
  await Promise.all([
    following,
    repeat(monitor.check),
    repeat(checkReminders),
    repeat(documentCheck(completeProposals)),
    repeat(documentCheck(completeReasons)),
    repeat(() => withPriority("history", upkeep)),
  ]);
  quotas.stop();
  await Promise.all(checking.values());
}
