// One off-chain DAO's stored state: what a poll must know of it, and how the poll's findings are committed.
import type { Dao } from "../../governance/governor.ts";
import type { Proposal } from "../../governance/model.ts";
import type { KnownProposal, OffChainSource, SpaceChanges, SpaceRequest } from "../../governance/off-chain.ts";
import type { NewAlert } from "../../storage/alerts.ts";
import type { Cursor } from "../../storage/feeds.ts";
import { allTrackedProposals, commitPoll, startPolledFeed } from "../../storage/off-chain.ts";
import { type TrackedProposal, trackedProposals } from "../../storage/proposals.ts";
import type { Store } from "../../storage/store.ts";
import { followedVoteAlerts, proposalAlert } from "../alerts/dao-alerts.ts";
import { MismatchError } from "../follow/cursors.ts";
import { dueReminder, type Update, updateOf } from "./changes.ts";

export interface SpaceFeed {
  dao: Dao;
  /** The version of the cursor that it was built from. If the cursor has another, it must be opened anew. */
  version: number;
  request(since: number): SpaceRequest;
  /** Stores the changes with their alerts and any reminders that are due. False if there was nothing to store. */
  commit(cursor: Cursor, found: SpaceChanges, poll: { timestamp: number; late: boolean }): Promise<boolean>;
}

/** An off-chain DAO's `address` is its space. */
function spaceIdentity({ address }: Pick<Dao, "address">): string {
  return `the Snapshot space ${address}`;
}

/** Refuses to add one space's history to another's. */
export function checkSpaceIdentity(dao: Dao, stored: Cursor | undefined): void {
  if (!stored || stored.identity === spaceIdentity(dao)) return;
  throw new MismatchError(
    `daos.${dao.id}: the database holds it as ${stored.identity}, but the config gives ${spaceIdentity(dao)}. ` +
      "If the change is meant, use a new key or a new database.",
  );
}

export function unknownSpace({ id, address }: Dao): MismatchError {
  return new MismatchError(`daos.${id}.space: Snapshot has no space "${address}". Check its spelling.`);
}

/** Stores a space's past without announcing it. */
export function importHistory(
  store: Store,
  source: OffChainSource,
  dao: Dao,
  past: Proposal[],
  timestamp: number,
): Promise<void> {
  const tracked = past.map(
    (proposal) => updateOf(undefined, proposal, { votes: [], final: source.isFinal(proposal), now: timestamp }).after,
  );
  return startPolledFeed(store, { id: dao.id, network: dao.network, identity: spaceIdentity(dao), timestamp }, tracked);
}

async function alertsOf(store: Store, dao: Dao, updates: Update[]): Promise<NewAlert[]> {
  const posts = updates.flatMap(({ after: { proposal }, news }) =>
    news.map((item) => proposalAlert(dao.id, { ...item, block: 0, proposal })),
  );
  const votes = updates.flatMap(({ after: { proposal }, votes }) =>
    votes.map((vote) => ({ vote, block: 0, proposal })),
  );
  // There are no blocks that a reorg could undo, so nothing ties these to one.
  return [...posts, ...(await followedVoteAlerts(store.db, dao, votes))].map((alert) => ({
    ...alert,
    anchor: "proposal",
  }));
}

export async function openSpaceFeed(
  store: Store,
  source: OffChainSource,
  dao: Dao,
  { version }: Cursor,
): Promise<SpaceFeed> {
  const known = new Map<string, KnownProposal>();
  /** Only these can have a reminder due. */
  const active = new Map<string, TrackedProposal>();

  function remember(tracked: TrackedProposal): void {
    const { id, created, offChain, status } = tracked.proposal;
    known.set(id, {
      created: created.timestamp,
      revision: offChain?.revision ?? "",
      final: tracked.final,
      deleted: offChain?.deleted === true,
    });
    if (status === "active") active.set(id, tracked);
    else active.delete(id);
  }
  for await (const tracked of allTrackedProposals(store, dao.id)) remember(tracked);

  async function updatesOf({ proposals, votes }: SpaceChanges, now: number): Promise<Update[]> {
    const changed = new Set(proposals.map(({ id }) => id));
    const reminded = [...active.values()]
      .filter((tracked) => !changed.has(tracked.proposal.id) && dueReminder(tracked, now))
      .map(({ proposal }) => ({ ...proposal, asOf: { block: 0, timestamp: now } }));
    const all = [...proposals, ...reminded];
    const stored = await trackedProposals(
      store.db,
      dao.id,
      all.map(({ id }) => id),
    );
    const before = new Map(stored.map((tracked) => [tracked.proposal.id, tracked]));
    return all.map((proposal) =>
      updateOf(before.get(proposal.id), proposal, {
        votes: votes.get(proposal.id) ?? [],
        final: source.isFinal(proposal),
        now,
      }),
    );
  }

  const feed: SpaceFeed = {
    dao,
    version,
    request: (since) => ({
      space: dao.address,
      since,
      known,
      load: async (ids) => (await trackedProposals(store.db, dao.id, ids)).map(({ proposal }) => proposal),
    }),
    async commit(cursor, found, { timestamp, late }) {
      const changes = await updatesOf(found, timestamp);
      if (changes.length === 0) return false;
      await commitPoll(store, cursor, { timestamp, late, changes, alerts: await alertsOf(store, dao, changes) });
      feed.version = cursor.version + 1;
      for (const { after } of changes) remember(after);
      return true;
    },
  };
  return feed;
}
