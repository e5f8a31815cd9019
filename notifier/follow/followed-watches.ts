// Keeps a feed running for a network's watches while it has any, and reopens it when they change.
import type { Logger } from "pino";
import { reasonOf } from "../../chain/errors.ts";
import type { Problems } from "../../governance/problems.ts";
import type { Network } from "../../governance/watch.ts";
import { deleteFeed, readCursor, watchFeedId } from "../../storage/feeds.ts";
import type { Store } from "../../storage/store.ts";
import { watchesOn } from "../../storage/watches.ts";
import { watchCursor } from "./cursors.ts";
import { type FeedRunner, startFeedRunner } from "./feed-runner.ts";
import type { DaoOptions } from "./followed-dao.ts";
import { openWatchFeed } from "./watch-feed.ts";

interface WatchOptions {
  store: Store;
  network: Network;
  log: Logger;
  problems?: Problems;
  runner: DaoOptions["runner"];
}

export interface FollowedWatches {
  /** Takes in any change to the stored watches. The first watch starts after block `after`, or else at the head. */
  refresh(after: number | undefined): Promise<void>;
  runner(): FeedRunner | undefined;
}

export function followWatches(options: WatchOptions): FollowedWatches {
  const { store, network, log, problems } = options;
  const subject = { network: network.id };
  let runner: FeedRunner | undefined;
  let applied: string | undefined;

  function start(after: number | undefined): FeedRunner {
    return startFeedRunner({
      ...options.runner,
      async open() {
        const cursor = await watchCursor(store, network, async () => after ?? (await network.chain.head()).number);
        return { cursor, feed: await openWatchFeed(store, network, await watchesOn(store.db, network.id), log) };
      },
      onHealthy: () => void problems?.resolve(subject, "watches"),
      onFailure: (error) =>
        void problems?.report(subject, "watches", `The watches on ${network.id} cannot be read: ${reasonOf(error)}.`),
      onPruned: (from, to) =>
        void problems?.announce(
          subject,
          `The node no longer has blocks ${from} to ${to} of ${network.id}, so watches missed any events in them.`,
        ),
    });
  }

  return {
    runner: () => runner,
    async refresh(after) {
      const watches = await watchesOn(store.db, network.id);
      if (JSON.stringify(watches) === applied) return;
      // Not awaited: it commits nothing once stopped, and a slow node must not hold up the DAOs.
      void runner?.stop();
      runner = undefined;
      const id = watchFeedId(network.id);
      if (watches.length > 0) runner = start(after);
      // With no watch left, their cursor goes: a later watch must not replay the time between.
      else if (await readCursor(store.db, id)) await deleteFeed(store, id);
      applied = JSON.stringify(watches);
    },
  };
}
