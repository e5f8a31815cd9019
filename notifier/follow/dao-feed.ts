import type { Logger } from "pino";
import { NodeError, reasonOf } from "../../chain/errors.ts";
import type { BlockRange, ChainEvent } from "../../chain/types.ts";
import { mapConcurrently } from "../../chain/waiting.ts";
import type { Dao, Fact } from "../../governance/governor.ts";
import type { Proposal } from "../../governance/model.ts";
import type { NewAlert } from "../../storage/alerts.ts";
import { toDocument } from "../../storage/document.ts";
import { type Cursor, REORG_HORIZON } from "../../storage/feeds.ts";
import { recipients } from "../../storage/people.ts";
import { listProposals, newestProposal, type TrackedProposal, trackedProposals } from "../../storage/proposals.ts";
import type { Store } from "../../storage/store.ts";
import { isReminder } from "../alerts/rules.ts";
import { decodeEvents, fillGaps, type Newest, newestAfter, owedAt, stillOwed } from "./dao-facts.ts";
import { eventNames, type Feed } from "./feed.ts";
import { createStateReader } from "./state-reader.ts";
import { followProposal, type Happening, mayHaveMoved, type Passage, type Story } from "./timeline.ts";

/** Proposals read at once. Their node calls travel in batches. */
const CONCURRENCY = 100;
/** The alerts that ask something of voters or answer them, and so ping the chat's role. */
const PINGS = new Set(["proposed", "opened", "ends-in-a-day", "ends-in-an-hour", "result"]);

/** A reminder follows the clock, not a block, so only the loss of what it reminds of undoes it. */
function anchorOf(kind: Happening["kind"]): NewAlert["anchor"] {
  if (kind === "not-executed") return "result";
  return isReminder(kind) ? "proposal" : "block";
}

function proposalAlert(dao: string, { kind, occasion, vote, block, proposal }: Happening): NewAlert {
  return {
    key: [dao, proposal.key, kind, occasion ?? ""].join(" "),
    alert: { type: "proposal", kind, proposal, vote },
    feed: dao,
    anchor: anchorOf(kind),
    block,
    audience: { subscribersOf: dao, setting: kind, ping: PINGS.has(kind) },
  };
}

async function followedVoteAlerts(store: Store, dao: Dao, votes: Story["votes"]): Promise<NewAlert[]> {
  if (votes.length === 0) return [];
  const voters = [...new Set(votes.map(({ vote }) => vote.voter))];
  const followers = await recipients(store.db, dao.network, "followed", voters);
  return followers.flatMap(({ person, chatId, address }) =>
    votes
      .filter(({ vote }) => vote.voter === address)
      .map(
        ({ vote, block, proposal }): NewAlert => ({
          key: [dao.id, proposal.key, "followed-vote", address, vote.choice, person].join(" "),
          alert: { type: "followed-vote", proposal, vote },
          feed: dao.id,
          anchor: "block",
          block,
          audience: { chatId, person },
        }),
      ),
  );
}

/** A reading that found nothing new needs no row in the undo log, and no post checked for an edit. */
function isSame(after: TrackedProposal, before: TrackedProposal | undefined): boolean {
  return (
    before !== undefined &&
    toDocument({ ...after, proposal: { ...after.proposal, asOf: before.proposal.asOf } }) === toDocument(before)
  );
}

function groupByProposal(facts: Fact[]): Map<string, Fact[]> {
  const groups = new Map<string, Fact[]>();
  for (const fact of facts) {
    if (!("proposalId" in fact)) continue;
    const group = groups.get(fact.proposalId) ?? [];
    group.push(fact);
    groups.set(fact.proposalId, group);
  }
  return groups;
}

export async function openDaoFeed(store: Store, dao: Dao, start: Cursor, log: Logger): Promise<Feed> {
  const { governor } = dao;
  const filters = await governor.filters();
  /** The proposals that can still change, oldest first. */
  const open = new Map((await trackedProposals(store.db, dao.id)).map((tracked) => [tracked.proposal.id, tracked]));
  const stored = await newestProposal(store, dao.id);
  let newest: Newest = stored
    ? { id: BigInt(stored.id), block: stored.created.block }
    : { id: -1n, block: start.origin + 1 };

  /** What the chain refuses for one proposal or event must not hold back the rest. A node's failure must. */
  async function unlessRefused<T>(what: object, work: Promise<T>): Promise<T | undefined> {
    try {
      return await work;
    } catch (error) {
      if (error instanceof NodeError) throw error;
      log.error({ dao: dao.id, ...what, reason: reasonOf(error) }, "Skipped what cannot be read from the contract");
      return undefined;
    }
  }

  /** `failed` gets the ids that could not be read. */
  async function followAll(facts: Fact[], passage: Passage, failed: string[]): Promise<Story[]> {
    const own = groupByProposal(facts);
    const closed = await trackedProposals(
      store.db,
      dao.id,
      [...own.keys()].filter((id) => !open.has(id)),
    );
    const known = new Map<string, TrackedProposal | undefined>();
    for (const [id, tracked] of open) if (own.has(id) || mayHaveMoved(tracked, passage)) known.set(id, tracked);
    for (const tracked of closed) known.set(tracked.proposal.id, tracked);
    for (const fact of facts) {
      if (fact.kind === "proposed" && !known.has(fact.proposalId)) known.set(fact.proposalId, undefined);
    }
    const stories = await mapConcurrently([...known], CONCURRENCY, async ([id, tracked]) => {
      const story = await unlessRefused({ proposal: id }, followProposal(id, tracked, own.get(id) ?? [], passage));
      if (!story) failed.push(id);
      return story;
    });
    return stories.filter((story) => story !== undefined);
  }

  async function noticeAlerts(events: ChainEvent[], stories: Story[]): Promise<NewAlert[]> {
    const proposals = async (): Promise<Proposal[]> => {
      const all = [...(await listProposals(store, dao.id)), ...stories.map((story) => story.tracked.proposal)];
      return [...new Map(all.map((proposal) => [proposal.id, proposal])).values()];
    };
    const names = eventNames(events);
    const alerts: NewAlert[] = [];
    for (const [index, event] of events.entries()) {
      const { transactionHash: transaction, blockNumber: block } = event;
      const notice = governor.notice && (await unlessRefused({ transaction }, governor.notice(event, proposals)));
      if (!notice) continue;
      const isAlarm = notice.kind === "unmatched-operation";
      alerts.push({
        key: [dao.id, notice.kind, names[index]].join(" "),
        alert: { type: "notice", notice, transaction },
        feed: dao.id,
        anchor: "block",
        block,
        audience: { subscribersOf: dao.id, setting: isAlarm ? "unmatched-operation" : "treasury", ping: isAlarm },
      });
    }
    return alerts;
  }

  async function filtersMoved(facts: Fact[]): Promise<boolean> {
    if (!facts.some((fact) => fact.kind === "changed" || fact.kind === "updated")) return false;
    return JSON.stringify(await governor.filters()) !== JSON.stringify(filters);
  }

  return {
    id: dao.id,
    filters,
    async examine(range: BlockRange, cursor, headers) {
      const { silentThrough } = cursor;
      const owed = owedAt(cursor);
      const failed: string[] = [];
      const silent = range.to.number <= silentThrough;
      // Of silent history, only what a reorg could replay needs remembering as told.
      const firstKept = silent ? silentThrough - REORG_HORIZON : 0;
      const decoded = decodeEvents(dao, filters, range.events, log);
      const facts = [...owed.facts, ...(await fillGaps(dao, { filters, facts: decoded, newest, range }, log))];
      const eventsOf = (kind: Fact["kind"]): ChainEvent[] =>
        facts.flatMap((fact) => (fact.kind === kind ? [fact.event] : []));
      const passage = {
        governor,
        range,
        headers,
        read: createStateReader(dao, headers),
        changedAt: eventsOf("changed").map((event) => event.blockNumber),
        silent,
        endsSilence: range.to.number === silentThrough,
      };
      const stories = await followAll(facts, passage, failed);
      const alerts = [
        ...stories.flatMap((story) => story.happenings.map((happening) => proposalAlert(dao.id, happening))),
        ...(await noticeAlerts(
          eventsOf("notice").filter((event) => event.blockNumber > firstKept || !silent),
          stories,
        )),
        ...(await followedVoteAlerts(
          store,
          dao,
          stories.flatMap((story) => story.votes),
        )),
      ];
      const read = stories.map((story) => story.tracked);
      const changed = read.filter((tracked) => !isSame(tracked, open.get(tracked.proposal.id)));
      const needsNewFilters = await filtersMoved(facts);
      return {
        proposals: changed.length > 0 ? { dao: dao.id, sequentialIds: governor.sequentialIds, changed } : undefined,
        alerts: alerts.filter((alert) => alert.block >= firstKept).sort((a, b) => a.block - b.block),
        memory: stillOwed(owed, facts, silent ? [] : failed),
        committed() {
          if (governor.sequentialIds) newest = newestAfter(facts, newest);
          for (const tracked of read) {
            if (tracked.final) open.delete(tracked.proposal.id);
            else open.set(tracked.proposal.id, tracked);
          }
          return needsNewFilters;
        },
      };
    },
  };
}
