import { reasonOf } from "../../chain/errors.ts";
import { pause } from "../../chain/waiting.ts";
import { createPersonalReminders } from "../alerts/personal.ts";
import { type FollowerOptions, follow } from "./follower.ts";
import { createMonitor, type MonitorOptions } from "./monitor.ts";

export interface NetworkOptions extends FollowerOptions, Pick<MonitorOptions, "stallMs" | "operatorChats"> {
  wakeOutbox(): void;
  /** How often to look for a stall and for private reminders. */
  checkMs?: number;
}

/** All that the leader of a network does, until `signal` aborts. */
export async function runNetwork(options: NetworkOptions): Promise<void> {
  const { store, network, daos, log, wakeOutbox, checkMs = 1000 } = options;
  const ended = new AbortController();
  const signal = AbortSignal.any([options.signal, ended.signal]);
  const monitor = createMonitor({ ...options, network: network.id });

  async function repeat(checks: { check(): Promise<boolean> }[]): Promise<void> {
    for (await pause(checkMs, signal); !signal.aborted; await pause(checkMs, signal)) {
      for (const one of checks) {
        try {
          if (await one.check()) wakeOutbox();
        } catch (error) {
          if (!signal.aborted)
            log.warn({ network: network.id, reason: reasonOf(error) }, "A check failed; will try again");
        }
      }
    }
  }

  const checks = [repeat([monitor]), repeat(daos.map((dao) => createPersonalReminders(store, dao, log)))];
  try {
    await follow({
      ...options,
      onProgress(progress) {
        if (progress.news) wakeOutbox();
        monitor.note(progress);
        options.onProgress?.(progress);
      },
    });
  } finally {
    ended.abort();
    await Promise.all(checks);
  }
}
