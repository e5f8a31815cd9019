// Reads one DAO's delegations: forwards to the block that its feed has reached, and backwards through its past.
import type { Logger } from "pino";
import { PrunedHistoryError, reasonOf } from "../../chain/errors.ts";
import type { BlockHeader, ChainEvent } from "../../chain/types.ts";
import type { DelegationSource } from "../../governance/delegation.ts";
import { addAlerts } from "../../storage/alerts.ts";
import {
  type DelegationEvent,
  type DelegationSpan,
  forgetDelegations,
  readSpan,
  saveDelegations,
  writeSpan,
} from "../../storage/delegations.ts";
import { toDocument } from "../../storage/document.ts";
import { newestKnown, readCursor } from "../../storage/feeds.ts";
import type { Db, Store } from "../../storage/store.ts";
import { powerAlerts } from "../alerts/delegate-alerts.ts";
import type { FollowedDao } from "../follow/cursors.ts";

/** One step forwards ends at about this many events, which bounds memory and the time that a write takes. */
const MAX_EVENTS = 5000;

type Block = Omit<BlockHeader, "parentHash">;

export interface DelegationReader {
  /** Takes a step towards the feed's block. Returns how many blocks it read, and whether more are left. */
  readNew(): Promise<{ blocks: number; more: boolean }>;
  /** Takes a step into the past. False if there was none to take. */
  readOld(): Promise<boolean>;
}

/** Reads a DAO's delegation events in short steps, forwards to the feed's block and backwards into the past. */
export function createDelegationReader(store: Store, dao: FollowedDao, log: Logger): DelegationReader {
  const { chain } = dao;
  /** A pruned past is tried again once at each start, in case the node is now a better one. */
  let hasMetPruning = false;

  function decode(source: DelegationSource, events: ChainEvent[]): DelegationEvent[] {
    return events.flatMap((event) => {
      const { blockNumber: block, transactionHash: transaction } = event;
      try {
        const delegation = source.decode(event);
        return delegation ? [{ delegation, block, transaction }] : [];
      } catch (error) {
        log.warn({ dao: dao.id, transaction, reason: reasonOf(error) }, "Skipped a delegation that cannot be decoded");
        return [];
      }
    });
  }

  /** Writes only if neither a reorg nor another process has changed the span since it was read. */
  function commit(span: DelegationSpan | undefined, write: (db: Db) => Promise<void>): Promise<void> {
    return store.write(async (db) => {
      if (toDocument((await readSpan(db, dao.id)) ?? null) === toDocument(span ?? null)) await write(db);
    });
  }

  async function feedBlock(): Promise<Block | undefined> {
    const cursor = await readCursor(store.db, dao.id);
    return cursor?.hash ? { number: cursor.block, hash: cursor.hash, timestamp: cursor.timestamp } : undefined;
  }

  /** Whether no reorg has taken the block from the feed. */
  async function isStillFollowed(db: Db, { number, hash }: Block): Promise<boolean> {
    const [cursor, known] = [await readCursor(db, dao.id), await newestKnown(db, dao.network, number)];
    return cursor !== undefined && cursor.block >= number && (cursor.hash === hash || known?.hash === hash);
  }

  /** Starts an empty span at the feed's block. All before that is history, and is not announced. */
  function startAt(before: DelegationSpan | undefined, source: DelegationSource, at: Block): Promise<void> {
    return commit(before, async (db) => {
      if (!(await isStillFollowed(db, at))) return;
      await forgetDelegations(db, dao.id);
      await writeSpan(db, {
        dao: dao.id,
        contract: source.filter.address,
        token: source.token,
        first_block: null,
        reached: at.number + 1,
        last_block: at.number,
        last_timestamp: at.timestamp,
        state: "reading",
      });
    });
  }

  async function readUpTo(span: DelegationSpan, source: DelegationSource, target: Block): Promise<Block> {
    const from = span.last_block + 1;
    const found = await chain.events([source.filter], from, target, target.number > from ? MAX_EVENTS : undefined);
    // A list over the limit is complete only before its last block.
    const cut = target.number > from && found.length > MAX_EVENTS ? found.at(-1)?.blockNumber : undefined;
    const to = cut === undefined ? target : await chain.header(Math.max(cut - 1, from));
    const whole = cut === from ? await chain.events([source.filter], from, to) : found;
    const secondsPerBlock = (to.timestamp - span.last_timestamp) / (to.number - span.last_block);
    const events = decode(source, whole)
      .filter(({ block }) => block <= to.number)
      .map((event) => ({
        ...event,
        timestamp: Math.round(to.timestamp - (to.number - event.block) * secondsPerBlock),
      }));
    await commit(span, async (db) => {
      if (!(await isStillFollowed(db, target))) return;
      await saveDelegations(db, dao.id, events, false);
      await writeSpan(db, { ...span, last_block: to.number, last_timestamp: to.timestamp });
      // Blocks that passed while the DAO was paused count as history.
      const silentThrough = (await readCursor(db, dao.id))?.silentThrough ?? -1;
      const news = events.filter(({ block }) => block > silentThrough);
      await addAlerts(db, await powerAlerts(db, dao, source.token, news), { now: Date.now() });
    });
    return to;
  }

  async function readBefore(span: DelegationSpan, source: DelegationSource): Promise<void> {
    const first = span.first_block ?? 0;
    const { from, events } = await chain.pastEvents([source.filter], first, span.reached - 1);
    // The deployment takes many calls to find, so it is looked for only if one search was not enough.
    const first_block = span.first_block ?? (from > 0 ? ((await dao.deploymentOf?.(span.contract)) ?? 0) : 0);
    await commit(span, async (db) => {
      await saveDelegations(db, dao.id, decode(source, events), true);
      await writeSpan(db, { ...span, first_block, reached: from, state: from <= first_block ? "complete" : "reading" });
    });
  }

  return {
    async readNew() {
      const [source, target] = [await dao.governor.delegations?.(), await feedBlock()];
      const nothing = { blocks: 0, more: false };
      if (!source || !target) return nothing;
      const span = await readSpan(store.db, dao.id);
      if (span?.contract !== source.filter.address) return startAt(span, source, target).then(() => nothing);
      if (span.last_block >= target.number) return nothing;
      try {
        const to = await readUpTo(span, source, target);
        return { blocks: to.number - span.last_block, more: to.number < target.number };
      } catch (error) {
        if (!(error instanceof PrunedHistoryError)) throw error;
        // With a gap in them, the stored delegations no longer tell who has what.
        return startAt(span, source, target).then(() => nothing);
      }
    },

    async readOld() {
      const span = await readSpan(store.db, dao.id);
      if (!span || span.state === "complete" || (span.state === "pruned" && hasMetPruning)) return false;
      const source = await dao.governor.delegations?.();
      if (source?.filter.address !== span.contract) return false;
      try {
        await readBefore(span, source);
      } catch (error) {
        if (!(error instanceof PrunedHistoryError)) throw error;
        hasMetPruning = true;
        await commit(span, (db) => writeSpan(db, { ...span, state: "pruned" }));
      }
      return true;
    },
  };
}

/** Reads all of a DAO's delegations that the nodes have, for a read command. */
export async function syncDelegations(store: Store, dao: FollowedDao, log: Logger, signal: AbortSignal): Promise<void> {
  const reader = createDelegationReader(store, dao, log);
  for (let more = true; more && !signal.aborted; ) more = (await reader.readNew()).more || (await reader.readOld());
}
