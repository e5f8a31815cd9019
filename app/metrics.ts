import { Counter, collectDefaultMetrics, Gauge, Registry } from "prom-client";
import type { Attempt } from "../notifier/delivery/attempt.ts";
import { countWaiting } from "../storage/outbox.ts";
import type { Store } from "../storage/store.ts";
import type { HealthTracker } from "./health.ts";

export interface Metrics {
  nodeRequest(network: string, method: string): void;
  delivery(platform: string, attempt: Attempt): void;
  command(platform: string, name: string): void;
  read(): Promise<{ contentType: string; body: string }>;
}

export function createMetrics(store: Store, health: HealthTracker): Metrics {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  const spec = (name: string, help: string, ...labelNames: string[]) => ({
    name: `govcrier_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  const requests = new Counter(spec("node_requests_total", "Calls made to nodes", "network", "method"));
  const deliveries = new Counter(
    spec("deliveries_total", "Sends and edits, by result", "platform", "request", "result"),
  );
  const commands = new Counter(spec("commands_total", "Commands answered", "platform", "command"));
  const current = new Gauge(spec("current_block", "The last block handled", "network"));
  const head = new Gauge(spec("head_block", "The highest block known", "network"));
  const ready = new Gauge(spec("network_ready", "1 while the network is followed and not stalled", "network"));
  const daoLive = new Gauge(spec("dao_live", "1 while the DAO is followed at the head", "dao"));
  const historyComplete = new Gauge(spec("dao_history_complete", "1 once all of the DAO's past is stored", "dao"));
  const waiting = new Gauge(spec("outbox_waiting", "Posts still to be sent", "platform"));

  return {
    nodeRequest: (network, method) => requests.inc({ network, method }),
    delivery: (platform, { job, failure }) =>
      deliveries.inc({
        platform,
        request: job.delivery.post === null ? "send" : "edit",
        result: failure?.kind ?? "ok",
      }),
    command: (platform, command) => commands.inc({ platform, command }),
    async read() {
      const { networks, daos = {} } = await health.report();
      for (const [dao, { state, history }] of Object.entries(daos)) {
        daoLive.set({ dao }, Number(state === "live"));
        historyComplete.set({ dao }, Number(history.state === "complete"));
      }
      for (const [network, state] of Object.entries(networks)) {
        if (state.current !== null) current.set({ network }, state.current);
        if (state.head !== null) head.set({ network }, state.head);
        ready.set({ network }, Number(state.state === "ready"));
      }
      const counts = new Map((await countWaiting(store)).map((row) => [row.platform, row.waiting]));
      for (const platform of ["telegram", "discord"]) waiting.set({ platform }, counts.get(platform) ?? 0);
      return { contentType: registry.contentType, body: await registry.metrics() };
    },
  };
}
