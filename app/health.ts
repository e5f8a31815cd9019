// The report behind /healthz and /readyz. A network is ready once its head is followed, whatever its DAOs' states.
import type { Config } from "../config/load.ts";
import type { Progress } from "../notifier/follow/follower.ts";
import { daoStatuses } from "../notifier/follow/status.ts";
import { readCursors, watchFeedId } from "../storage/feeds.ts";
import { listProblems } from "../storage/problems.ts";
import type { Store } from "../storage/store.ts";
import type { Health } from "../web/app.ts";

interface Position {
  block: number;
  head: number;
  movedAt: number;
}

export interface HealthTracker {
  note(network: string, progress: Progress): void;
  /** A network with no blocks has been polled. */
  notePoll(network: string): void;
  report(): Promise<Health>;
}

/** `activeOn` gives the keys of the DAOs that are followed on a network. */
export function createHealthTracker(
  store: Store,
  config: Config,
  activeOn: (network: string) => string[],
): HealthTracker {
  const startedAt = Date.now();
  const seen = new Map<string, Position>();
  const caughtUp = new Set<string>();
  const unusedAt = new Map<string, number>();

  /** Where another replica leads, the cursor that moved last tells. */
  async function stored(network: string): Promise<Position | undefined> {
    const cursors = await readCursors(store, [...activeOn(network), watchFeedId(network)]);
    const last = cursors.sort((a, b) => b.updatedAt - a.updatedAt)[0];
    return last && { block: last.block, head: last.head, movedAt: last.updatedAt };
  }

  async function stateOf(network: string, stallMs: number): Promise<Health["networks"][string]> {
    const [own, shared] = [seen.get(network), await stored(network)];
    const position = own && own.movedAt >= (shared?.movedAt ?? 0) ? own : shared;
    const trusted = own !== undefined || store.dialect === "postgres";
    if (position && trusted && position.block >= position.head && Date.now() - position.movedAt <= stallMs)
      caughtUp.add(network);
    // With no feed on a network, a replica that does not lead it has nothing to wait for.
    if (store.dialect === "postgres" && !position && activeOn(network).length === 0) unusedAt.set(network, Date.now());
    const stalled = Date.now() - Math.max(position?.movedAt ?? 0, unusedAt.get(network) ?? startedAt) > stallMs;
    const state = stalled ? "stalled" : caughtUp.has(network) || unusedAt.has(network) ? "ready" : "starting";
    const problems = (await listProblems(store.db, [{ network }])).map(({ text }) => text);
    return {
      current: position?.block ?? null,
      head: position?.head ?? null,
      state,
      ...(problems.length > 0 && { problems }),
    };
  }

  return {
    note(network, { block, head }) {
      const before = seen.get(network);
      seen.set(network, { block, head, movedAt: before?.block === block ? before.movedAt : Date.now() });
      if (block >= head) caughtUp.add(network);
    },
    notePoll(network) {
      seen.set(network, { block: 0, head: 0, movedAt: Date.now() });
      caughtUp.add(network);
    },
    async report() {
      const networks: Health["networks"] = {};
      for (const [id, { stall_seconds }] of Object.entries(config.networks))
        networks[id] = await stateOf(id, stall_seconds * 1000);
      const any = (state: string): boolean => Object.values(networks).some((network) => network.state === state);
      const daos = Object.fromEntries(await daoStatuses(store, Object.keys(config.daos)));
      return { state: any("stalled") ? "stalled" : any("starting") ? "starting" : "ready", networks, daos };
    },
  };
}
