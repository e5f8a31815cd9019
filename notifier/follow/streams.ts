// Reads a network's blocks once for all its feeds. Each feed has a backlog of its own, so none waits for another.
// A feed that is behind the live stream gets the blocks in between from a second, short stream.
import type { Logger } from "pino";
import { NodeError, PrunedHistoryError, reasonOf } from "../../chain/errors.ts";
import { withPriority } from "../../chain/rpc/priority.ts";
import type { BlockSource, EventFilter, FollowRequest, Rewind } from "../../chain/types.ts";
import { backoff, pause } from "../../chain/waiting.ts";
import type { Network } from "../../governance/watch.ts";
import { knownBlocks, lastSilentBlocks, newestKnown, REORG_HORIZON, rewindFeeds } from "../../storage/feeds.ts";
import type { Store } from "../../storage/store.ts";
import { type Backlog, createBacklog, createWakeQueue, deliver } from "./backlog.ts";
import type { FeedRange } from "./feed.ts";

/** How many blocks a test of some feeds' filters reads. */
const PROBE_BLOCKS = 100;
/** For this long, the source polls faster for a feed that starts ahead of it. */
const JOIN_HURRY_MS = 3000;

export type Position = FollowRequest["after"];

export interface StreamOptions extends Pick<FollowRequest, "deadlines" | "isIdle" | "signal"> {
  store: Store;
  network: Network;
  source: BlockSource;
  catchUpSource: BlockSource;
  log: Logger;
  retryMs: number;
  /** Where the live stream starts: at first, and after each reorg. */
  start(): Promise<Position>;
  /** Called before the blocks after `position` are handed to the feeds. */
  beforeBlocks(position: number): Promise<void>;
  onProgress(block: number, head: number): void;
  /** `failures` counts those in a row. It may throw, which ends `run`. */
  onFailure(error: unknown, failures: number): void;
}

export interface Streams {
  run(): Promise<void>;
  /** Counts the reorgs. A cursor that was read before the latest is out of date. */
  reorgs(): number;
  /** Whether the live stream's last try gave a message. While it fails, so will every feed. */
  isWorking(): boolean;
  subscribe(filters: EventFilter[], cursor: Position, onChange: () => void): Backlog;
  /** Has the live stream stop asking for the events of feeds that have left it. */
  forgetLeavers(): void;
  /** Throws if the node will not give these filters' events for the blocks after `block`. */
  probe(filters: EventFilter[], block: number): Promise<void>;
}

/** The live stream fails for these filters alone. */
export class FilterError extends NodeError {
  override name = "FilterError";
}

/** Runs a network's live stream, and a short catch-up stream for each feed that is behind it. */
export function createStreams(options: StreamOptions): Streams {
  const { store, network, log, retryMs } = options;
  const { chain } = network;
  const joining = new Set<Backlog>();
  const live = new Set<Backlog>();
  const wakeInTurn = createWakeQueue();
  let position: Position | undefined;
  let head = -1;
  let reorgs = 0;
  let failures = 0;
  /** Ends all streams, at a reorg. */
  let branch = new AbortController();
  let pendingRewind: { to: number; intact: boolean } | undefined;
  /** Reopens the live stream. Unset until that has given a message, so that many joins cannot starve it. */
  let reopen: (() => void) | undefined;

  async function requestRewind(from: Position, { to: fork, intact: isProven }: Rewind): Promise<void> {
    // A source also rewinds after a lagging node's head has dipped, although every block still has its hash.
    // Its own proof comes first, since asking again may reach the lagging server and make history look replaced.
    const intact = isProven || (await chain.header(from.number).catch(() => undefined))?.hash === (from.hash ?? "");
    const to = Math.min(pendingRewind?.to ?? from.number, Math.max(fork, from.number - REORG_HORIZON));
    pendingRewind = { to, intact: intact && pendingRewind?.intact !== false };
    const what = intact
      ? "The node's head fell back; reading the last blocks again"
      : "Blocks were replaced; reading them again";
    log[intact ? "debug" : "warn"]({ network: network.id, from: from.number, to }, what);
    branch.abort();
  }

  /** A DAO that was added or resumed after a fork has its silent blocks on the new branch already. Returns their hashes. */
  async function standingSilentBlocks(fork: number): Promise<string[]> {
    const blocks = await lastSilentBlocks(store, network.id, fork);
    // Where the node cannot say, an alert too many is better than one lost.
    const headers = await Promise.all(blocks.map(({ number }) => chain.header(number).catch(() => undefined)));
    return blocks.filter(({ hash }, index) => headers[index]?.hash === hash).map(({ hash }) => hash);
  }

  async function rewind(request: NonNullable<typeof pendingRewind>): Promise<void> {
    const { to: number, intact: keepHistory } = request;
    const header = keepHistory ? undefined : await chain.header(number).catch(() => undefined);
    const standing = await standingSilentBlocks(number);
    await rewindFeeds(store, network.id, { number, timestamp: header?.timestamp, keepHistory, standing });
    // A catch-up may have found a deeper fork meanwhile.
    if (pendingRewind !== request) return rewind(pendingRewind ?? request);
    reorgs++;
    for (const backlog of [...live, ...joining]) backlog.close();
    [pendingRewind, position, head, branch] = [undefined, undefined, -1, new AbortController()];
  }

  /**
   * Gives a position the hash that is stored for its block. The table keeps the first hash seen for a block, so where
   * feeds disagree it is the one that shows a reorg.
   */
  async function withKnownHash(after: Position): Promise<Position> {
    const known = await newestKnown(store.db, network.id, after.number);
    return known?.number === after.number ? known : after;
  }

  /** Stands in for the blocks after `after` that the nodes have pruned, and a few more, since their cut-off moves on. */
  async function prunedRange(after: number, { availableFrom }: PrunedHistoryError, until: number): Promise<FeedRange> {
    const latest = await chain.head();
    const margin = Math.min(Math.ceil((latest.number - availableFrom) / 4), 1000);
    const to = await chain.header(Math.min(Math.max(availableFrom + margin, after + 1), until, latest.number));
    return { type: "range", from: after + 1, to, events: [], head: latest.number, pruned: true };
  }

  /** A source's messages. Blocks that the nodes have pruned come as one range with no events. */
  async function* read(source: BlockSource, request: Omit<FollowRequest, "knownBlocks">) {
    const until = request.until ?? Number.POSITIVE_INFINITY;
    let { after } = request;
    while (after.number < until && !request.signal.aborted) {
      try {
        const known = () => knownBlocks(store, network.id, after.number);
        for await (const message of source.follow({ ...request, after, knownBlocks: known })) {
          if (message.type === "rewind") return await requestRewind(after, message);
          if (message.type === "range") after = message.to;
          yield message;
        }
        if (after.number < until && !request.signal.aborted)
          throw new NodeError(`The ${source.name} source ended unasked`);
      } catch (error) {
        if (!(error instanceof PrunedHistoryError) || error.availableFrom <= after.number) throw error;
        const range = await prunedRange(after.number, error, until);
        after = range.to;
        yield range;
      }
    }
  }

  async function catchUp(group: Backlog[], after: Position, until: number): Promise<void> {
    const signal = AbortSignal.any([options.signal, branch.signal]);
    const filters = group.flatMap((backlog) => backlog.filters);
    try {
      for await (const message of read(options.catchUpSource, {
        after: await withKnownHash(after),
        until,
        filters,
        signal,
      })) {
        if (message.type === "range") deliver(group, message);
        if (group.every((backlog) => backlog.closed)) return;
      }
    } catch (error) {
      for (const backlog of group) backlog.close(error);
    }
  }

  /** Adds the feeds that the live stream has reached, and starts a catch-up for those that it has passed. */
  function admit(at: number): void {
    const behind = new Map<number, Backlog[]>();
    for (const backlog of live) if (backlog.closed) live.delete(backlog);
    for (const backlog of joining) {
      if (backlog.start.number > at && !backlog.closed) continue;
      joining.delete(backlog);
      if (backlog.closed) continue;
      live.add(backlog);
      const { number } = backlog.start;
      if (number < at) behind.set(number, [...(behind.get(number) ?? []), backlog]);
    }
    for (const [number, group] of behind) {
      const hash = group.find((backlog) => backlog.start.hash)?.start.hash;
      void withPriority("people", () => catchUp(group, { number, hash }, at));
    }
  }

  function canAdmit(): boolean {
    return [...joining].some((backlog) => backlog.start.number <= (position?.number ?? -1));
  }

  function hasLeavers(): boolean {
    return [...live].some((backlog) => backlog.closed);
  }

  /** Follows the head until a feed joins or leaves, the chain reorganises or the source fails. */
  async function followHead(): Promise<void> {
    position ??= await withKnownHash(await options.start());
    admit(position.number);
    const joined = new AbortController();
    const signal = AbortSignal.any([options.signal, branch.signal, joined.signal]);
    const { deadlines, isIdle } = options;
    const filters = [...live].flatMap((backlog) => backlog.filters);
    for await (const message of read(options.source, { after: position, filters, deadlines, isIdle, signal })) {
      reopen = undefined;
      await options.beforeBlocks(position.number);
      if (message.type === "range") {
        position = message.to;
        deliver([...live], message);
      }
      [head, failures] = [message.head, 0];
      for (const backlog of live) backlog.noteHead(head);
      options.onProgress(position.number, head);
      if (canAdmit() || hasLeavers()) return;
      reopen = () => joined.abort();
    }
  }

  async function probe(filters: EventFilter[], block: number): Promise<void> {
    const latest = await chain.head();
    const to = block + PROBE_BLOCKS < latest.number ? await chain.header(block + PROBE_BLOCKS) : latest;
    await chain.events(filters, Math.min(block + 1, to.number), to);
  }

  /** The feeds whose events the node will not give, found by halving. */
  async function failingFeeds(group: Backlog[], block: number): Promise<Backlog[]> {
    const filters = group.flatMap((backlog) => backlog.filters);
    if (
      await probe(filters, block).then(
        () => true,
        () => false,
      )
    )
      return [];
    if (group.length === 1) return group;
    const half = Math.ceil(group.length / 2);
    return [...(await failingFeeds(group.slice(0, half), block)), ...(await failingFeeds(group.slice(half), block))];
  }

  /** Takes off the live stream any feeds that it fails for while it works for others. True if there were any. */
  async function dropFailingFeeds(error: unknown): Promise<boolean> {
    const feeds = [...live].filter((backlog) => !backlog.closed && backlog.filters.length > 0);
    if (!position || feeds.length < 2) return false;
    const block = position.number;
    // Were every feed to fail, halving would only add to the load on a node in trouble.
    const sample = [feeds[0], feeds[feeds.length >> 1], feeds.at(-1)] as Backlog[];
    const works = await Promise.any(sample.map(({ filters }) => probe(filters, block))).then(
      () => true,
      () => false,
    );
    const failing = works ? await failingFeeds(feeds, block) : [];
    for (const backlog of failing) backlog.close(new FilterError(reasonOf(error)));
    return failing.length > 0;
  }

  async function run(): Promise<void> {
    while (!options.signal.aborted) {
      try {
        if (pendingRewind) await rewind(pendingRewind);
        await followHead();
      } catch (error) {
        if (options.signal.aborted) return;
        if (failures > 0 && (await dropFailingFeeds(error))) continue;
        options.onFailure(error, ++failures);
        const waitMs = backoff(failures - 1, retryMs, 15 * retryMs);
        log.warn({ network: network.id, reason: reasonOf(error), waitMs }, "Cannot follow the chain; will try again");
        await pause(waitMs, options.signal);
      } finally {
        reopen = undefined;
      }
    }
  }

  return {
    run: () => withPriority("live", run),
    reorgs: () => reorgs,
    isWorking: () => failures === 0 && head >= 0,
    probe,
    forgetLeavers: () => (hasLeavers() ? reopen?.() : undefined),
    subscribe(filters, cursor, onChange) {
      const backlog = createBacklog(filters, cursor, (isEmpty) => (isEmpty ? wakeInTurn(onChange) : onChange()));
      joining.add(backlog);
      if (canAdmit()) reopen?.();
      else if (head >= 0) chain.pace.hurry(JOIN_HURRY_MS);
      return backlog;
    },
  };
}
