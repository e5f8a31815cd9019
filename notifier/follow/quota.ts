// Tells the operator when a node's plan has run out of calls, and when it has calls again.
import type { Problems } from "../../governance/problems.ts";
import type { Network } from "../../governance/watch.ts";
import { listProblems } from "../../storage/problems.ts";
import type { Store } from "../../storage/store.ts";

const TOPIC = "quota of ";

export interface QuotaReports {
  /** Call once the nodes have answered. It ends the reports that an earlier process left and that no longer hold. */
  clearOld(): Promise<void>;
  stop(): void;
}

/** Tells the operator when a node's quota is spent, and when it has calls again. */
export function reportQuotas(store: Store, { id, chain }: Network, problems: Problems): QuotaReports {
  const subject = { network: id };
  const spent = new Set<string>();
  const stop = chain.onQuota(({ host, state, hasSpare }) => {
    const topic = TOPIC + host;
    if (state === "restored") {
      spent.delete(topic);
      return void problems.resolve(subject, topic);
    }
    spent.add(topic);
    const next = hasSpare
      ? "The bot is using another of the network's nodes."
      : "No alert can go out until it renews. Add another rpc URL, or raise the plan; missed alerts will follow.";
    void problems.report(subject, topic, `The quota of ${host} is spent. ${next}`);
  });
  return {
    stop,
    async clearOld() {
      for (const { topic } of await listProblems(store.db, [subject])) {
        if (topic.startsWith(TOPIC) && !spent.has(topic)) await problems.resolve(subject, topic);
      }
    },
  };
}
