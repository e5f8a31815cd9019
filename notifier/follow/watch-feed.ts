import type { Logger } from "pino";
import { NodeError, reasonOf } from "../../chain/errors.ts";
import { RpcError } from "../../chain/rpc/json-rpc.ts";
import type { BlockRange, ChainEvent } from "../../chain/types.ts";
import { mapConcurrently } from "../../chain/waiting.ts";
import type { CompiledWatch } from "../../chain/watch.ts";
import { compileRoot, type Network } from "../../governance/watch.ts";
import { knownAlertKeys } from "../../storage/alerts.ts";
import { fromDocument, toDocument } from "../../storage/document.ts";
import { watchFeedId } from "../../storage/feeds.ts";
import type { Store } from "../../storage/store.ts";
import { childrenOn, type StoredWatch, type WatchChild } from "../../storage/watches.ts";
import { type Sighting, throttleEvents, type WatchThrottle } from "../alerts/watch-noise.ts";
import { eventNames, type Feed } from "./feed.ts";

/** A factory's contracts past this many are not watched. */
const MAX_CHILDREN = 1000;
const RETRY_MS = 60_000;

interface Watcher {
  stored: StoredWatch;
  factory?: CompiledWatch;
  /** By address. Undefined for a factory's contract that has no such event. */
  targets: Map<string, CompiledWatch | undefined>;
}

/** Opens the feed that turns a network's watched events into alerts. */
export async function openWatchFeed(
  store: Store,
  network: Network,
  watches: StoredWatch[],
  log: Logger,
): Promise<Feed> {
  const id = watchFeedId(network.id);
  let retryAt = Number.POSITIVE_INFINITY;

  async function tryCompile(
    { id: watch }: StoredWatch,
    compiling: Promise<CompiledWatch>,
  ): Promise<CompiledWatch | undefined> {
    try {
      return await compiling;
    } catch (error) {
      // A node that is up and refuses one contract's code must not stop the whole network.
      if (error instanceof RpcError) retryAt = Date.now() + RETRY_MS;
      else if (error instanceof NodeError) throw error;
      log.warn({ watch, reason: reasonOf(error) }, "A watch cannot be applied to its contract");
      return undefined;
    }
  }

  async function compileChildren(stored: StoredWatch, addresses: string[]): Promise<Watcher["targets"]> {
    const compiled = await mapConcurrently(addresses, 50, (address) =>
      tryCompile(stored, network.compileWatch({ ...stored.watch, address })),
    );
    return new Map(addresses.map((address, index) => [address, compiled[index]]));
  }

  const children = await childrenOn(store.db, network.id);
  const watchers = await mapConcurrently(watches, 20, async (stored): Promise<Watcher> => {
    const root = await tryCompile(stored, compileRoot(network, stored.watch));
    if (!stored.watch.factory) return { stored, targets: new Map([[stored.watch.address, root]]) };
    const own = children.filter((child) => child.watchId === stored.id).map((child) => child.address);
    return { stored, factory: root, targets: await compileChildren(stored, own) };
  });

  function fieldsOf(compiled: CompiledWatch | undefined, event: ChainEvent): ReturnType<CompiledWatch["match"]> {
    try {
      return compiled?.match(event);
    } catch (error) {
      log.warn(
        { transaction: event.transactionHash, reason: reasonOf(error) },
        "Skipped an event that cannot be decoded",
      );
      return undefined;
    }
  }

  function newChildren({ stored, factory, targets }: Watcher, events: ChainEvent[]): WatchChild[] {
    const found = new Map<string, WatchChild>();
    for (const event of factory ? events : []) {
      const named = fieldsOf(factory, event)?.find((field) => field.name === stored.watch.factory?.field);
      const address = named && network.chain.parseAddress(named.value);
      if (!address || targets.has(address) || found.has(address)) continue;
      if (targets.size + found.size >= MAX_CHILDREN) log.warn({ watch: stored.id, address }, "A factory watch is full");
      else found.set(address, { watchId: stored.id, address, block: event.blockNumber });
    }
    return [...found.values()];
  }

  async function examineOne(
    watcher: Watcher,
    range: BlockRange,
  ): Promise<{ born: WatchChild[]; sightings: Sighting[] }> {
    const { stored } = watcher;
    const born = newChildren(watcher, range.events);
    const fresh = await compileChildren(
      stored,
      born.map((child) => child.address),
    );
    // The stream did not know of these contracts, so their first events are asked for apart.
    const missed = await mapConcurrently(born, 20, async ({ address, block }) => {
      const filters = fresh.get(address)?.filters;
      return filters ? network.chain.events(filters, block, range.to) : [];
    });
    const since = new Map(
      children.filter((child) => child.watchId === stored.id).map((child) => [child.address, child.block]),
    );
    const matches = [...range.events.filter((event) => !fresh.has(event.address)), ...missed.flat()]
      .filter((event) => event.blockNumber >= (since.get(event.address) ?? 0))
      .sort((a, b) => a.blockNumber - b.blockNumber)
      .flatMap((event) => {
        const compiled = watcher.targets.get(event.address) ?? fresh.get(event.address);
        const fields = fieldsOf(compiled, event);
        return compiled && fields ? [{ event, fields, name: compiled.event }] : [];
      });
    const names = eventNames(matches.map(({ event }) => event));
    const sightings = matches.map(
      ({ event, fields, name }, index): Sighting => ({
        key: `watch ${stored.id} ${names[index]}`,
        feed: id,
        anchor: "block",
        block: event.blockNumber,
        audience: { chatId: stored.chatId, topic: stored.topic },
        alert: {
          type: "watch",
          watch: stored.watch.name ?? name,
          event: name,
          address: event.address,
          fields: fields.map((field) => `${field.name}: ${field.value}`),
          transaction: event.transactionHash,
          more: 0,
        },
      }),
    );
    return { born, sightings };
  }

  return {
    filters: watchers.flatMap(({ factory, targets }) =>
      [factory, ...targets.values()].flatMap((one) => one?.filters ?? []),
    ),
    async examine(range, cursor) {
      const results = await mapConcurrently(watchers, 20, (watcher) => examineOne(watcher, range));
      const born = results.flatMap((result) => result.born);
      const before = fromDocument<Record<number, WatchThrottle>>(cursor.memory ?? "{}");
      const after: Record<number, WatchThrottle | undefined> = {};
      const known = await knownAlertKeys(
        store.db,
        results.flatMap(({ sightings }) => sightings.map(({ key }) => key)),
      );
      const alerts = watchers.flatMap(({ stored }, index) => {
        const sightings = results[index]?.sightings ?? [];
        const fresh = sightings.filter(({ key }) => !known.has(key));
        const earlier = before[stored.id];
        // A rewind may have taken back the event that was waiting to be summarised.
        const orphaned = earlier?.summary !== undefined && earlier.summary.block > cursor.block;
        const { told, noise } = throttleEvents(
          orphaned ? { ...earlier, summary: undefined } : earlier,
          fresh,
          range.to.timestamp,
        );
        after[stored.id] = noise;
        // What was posted before a rewind must be found again, however crowded the replay.
        return [...sightings.filter(({ key }) => known.has(key)), ...told];
      });
      return {
        children: born.length > 0 ? born : undefined,
        alerts: alerts.sort((a, b) => a.block - b.block),
        memory: toDocument(after),
        committed: () => born.length > 0 || Date.now() > retryAt,
      };
    },
  };
}
