import type { Logger } from "pino";
import { formatDuration } from "../../governance/format.ts";
import type { Place } from "../../storage/chats.ts";
import type { Store } from "../../storage/store.ts";
import { tellOperator } from "../alerts/operator.ts";
import type { Progress } from "./follower.ts";

const REPORT_EVERY_MS = 5000;

export interface MonitorOptions {
  store: Store;
  network: string;
  /** With no new block for this long, the feed has stalled. */
  stallMs: number;
  operatorChats: Place[];
  log: Logger;
}

/** Watches a follower: logs how a long sync is going, and tells the operator of a stall and of its end. */
export interface Monitor {
  note(progress: Progress): void;
  /** True if it queued a message. */
  check(): Promise<boolean>;
}

/** Logs a long sync's progress and time left, by its pace so far. */
export function createSyncReporter(network: string, log: Logger): (progress: Progress) => void {
  let start: { block: number; at: number } | undefined;
  let reportedAt = 0;
  return ({ block, head }) => {
    const now = Date.now();
    if (block >= head) start = undefined;
    else if (!start || block < start.block) [start, reportedAt] = [{ block, at: now }, now];
    else if (now - reportedAt >= REPORT_EVERY_MS && block > start.block) {
      reportedAt = now;
      const percent = Math.floor((100 * (block - start.block)) / (head - start.block));
      const left = formatDuration((((now - start.at) / (block - start.block)) * (head - block)) / 1000);
      log.info({ network, block, head }, `Syncing: ${percent}%, about ${left} left`);
    }
  };
}

export function createMonitor({ store, network, stallMs, operatorChats, log }: MonitorOptions): Monitor {
  const report = createSyncReporter(network, log);
  let block: number | undefined;
  let movedAt = Date.now();
  let announcedReady = false;
  /** When the last block came before the stall that the operator has been told of. */
  let stalledSince: number | undefined;

  async function tell(state: "stalled" | "recovered", since: number): Promise<void> {
    const seconds = Math.round((Date.now() - since) / 1000);
    const alert = { type: "feed", network, state, block: block ?? 0, seconds } as const;
    await store.write((db) => tellOperator(db, operatorChats, alert, [network, state, since].join(" ")));
    log[state === "stalled" ? "error" : "info"]({ network, block, seconds }, `The feed has ${state}`);
  }

  return {
    note(progress) {
      if (progress.block !== block) [block, movedAt] = [progress.block, Date.now()];
      report(progress);
      if (announcedReady || progress.block < progress.head) return;
      announcedReady = true;
      log.info({ network, block }, "Following the chain");
    },
    async check() {
      if (stalledSince === undefined && Date.now() - movedAt > stallMs) {
        const since = movedAt;
        await tell("stalled", since);
        stalledSince = since;
      } else if (stalledSince !== undefined && movedAt > stalledSince) {
        await tell("recovered", stalledSince);
        stalledSince = undefined;
      } else return false;
      return true;
    },
  };
}
