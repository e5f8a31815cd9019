// Finds proposals whose creation a node left out, by the contract's own list or by a gap in ids that count up.
import type { Logger } from "pino";
import { PrunedHistoryError, unlessRefused } from "../../chain/errors.ts";
import type { BlockHeader, EventFilter } from "../../chain/types.ts";
import type { Fact } from "../../governance/governor.ts";
import type { Proposal } from "../../governance/model.ts";
import type { Cursor } from "../../storage/feeds.ts";
import type { FollowedDao } from "./cursors.ts";
import { decodeEvents, isProposalFact } from "./facts.ts";
import type { FeedRange } from "./feed.ts";
import { isPruned } from "./state-reader.ts";

/** At most this many lost proposals are fetched in one range. */
const MAX_LOST = 200;
/** How far back the logs are searched at once. History searches the rest in the background. */
const MAX_SEARCH_BLOCKS = 2000;

/** The DAO's newest proposal, and a block up to which no later one was made. */
export interface NewestProposal {
  id?: string;
  block: number;
}

export interface Reconciled {
  /** The range's facts, with those of the lost proposals that a second search of the logs has found. */
  facts: Fact[];
  /** Lost proposals that only the contract could tell of. */
  recovered: Proposal[];
  /** The first block that history must search, since some creation is still missing. */
  searchFrom?: number;
  newest: NewestProposal;
  /** The contract was asked for its list of proposals, and gave one. */
  isListed: boolean;
}

interface ReconcileRequest {
  filters: EventFilter[];
  facts: Fact[];
  range: FeedRange;
  cursor: Cursor;
  newest: NewestProposal;
  /** Ask the contract even if the facts show no gap. */
  ask: boolean;
  isStored(id: string): Promise<boolean>;
}

/** The ids between the newest known one and the highest that these facts tell of. */
function idsUpToHighest(facts: Fact[], newest: NewestProposal): string[] {
  const after = BigInt(newest.id ?? -1);
  const highest = facts
    .filter(isProposalFact)
    .reduce((most, { proposalId }) => (BigInt(proposalId) > most ? BigInt(proposalId) : most), after);
  const count = Number(highest - after < MAX_LOST ? highest - after : MAX_LOST);
  return Array.from({ length: count }, (_, index) => String(highest - BigInt(count - 1 - index)));
}

/** Asks at a block or, where the nodes have pruned its state, at the head. */
async function atOrLater<T>(
  dao: FollowedDao,
  at: BlockHeader,
  ask: (at: BlockHeader) => Promise<T> | undefined,
): Promise<T | undefined> {
  const answer = async (block: BlockHeader): Promise<T | undefined> => unlessRefused(Promise.resolve(ask(block)));
  return answer(at).catch(async (error: unknown) => {
    if (!isPruned(error)) throw error;
    return answer(await dao.chain.head());
  });
}

/** Whether a recovered proposal existed at a block. Its `created` is only an estimate, so the contract is asked first. */
export async function isOlderThan(
  { chain, governor }: FollowedDao,
  { id, created }: Proposal,
  block: number,
): Promise<boolean> {
  try {
    return (await unlessRefused(Promise.resolve(governor.recover?.(id, await chain.header(block))))) !== undefined;
  } catch (error) {
    if (isPruned(error)) return created.block <= block;
    throw error;
  }
}

async function searchLogs(
  dao: FollowedDao,
  { filters, range }: ReconcileRequest,
  from: number,
  log: Logger,
): Promise<Fact[]> {
  if (range.pruned || from > range.to.number) return [];
  try {
    return decodeEvents(dao, filters, await dao.chain.events(filters, from, range.to), log);
  } catch (error) {
    if (error instanceof PrunedHistoryError) return [];
    throw error;
  }
}

/** Finds the proposals whose creation event a node left out, from gaps in the ids and from the contract's own list. */
export async function reconcile(dao: FollowedDao, request: ReconcileRequest, log: Logger): Promise<Reconciled> {
  const { governor } = dao;
  const { facts, range, cursor, newest } = request;
  const createdIn = (some: Fact[]): string[] =>
    some.flatMap((fact) => (fact.kind === "proposed" ? [fact.proposalId] : []));
  const created = new Set(createdIn(facts));
  const counted = governor.sequentialIds ? idsUpToHighest(facts, newest) : [];
  const hasGap = counted.some((id) => !created.has(id));
  const listed =
    request.ask || hasGap ? await atOrLater(dao, range.to, (at) => governor.proposalIds?.(at, newest.id)) : undefined;
  const isListed = listed !== undefined;
  const ids = listed?.slice(-MAX_LOST) ?? counted;
  const lastId = ids.at(-1) ?? (governor.sequentialIds ? undefined : [...created].at(-1));
  const next = { id: lastId ?? newest.id, block: listed || lastId ? range.to.number : newest.block };

  const lost: string[] = [];
  for (const id of ids) if (!created.has(id) && !(await request.isStored(id))) lost.push(id);
  if (lost.length === 0) return { facts, recovered: [], newest: next, isListed };

  const earliest = Math.max(Math.min(newest.block, range.from), cursor.silentThrough + 1);
  const from = Math.max(earliest, range.to.number - MAX_SEARCH_BLOCKS);
  const again = await searchLogs(dao, request, from, log);
  const found = new Set(createdIn(again).filter((id) => lost.includes(id)));
  const isFound = (fact: Fact): boolean => isProposalFact(fact) && found.has(fact.proposalId);
  const recovered: Proposal[] = [];
  // Newest first, down to one from before the DAO went live. That one and the older ones are for history to find.
  for (const id of lost.filter((one) => !found.has(one)).reverse()) {
    const proposal = await atOrLater(dao, range.to, (at) => governor.recover?.(id, at));
    if (!proposal || (await isOlderThan(dao, proposal, cursor.silentThrough))) break;
    recovered.unshift(proposal);
  }
  const count = found.size + recovered.length;
  if (count > 0 && !range.pruned)
    log.warn({ dao: dao.id, found: count }, "A source had left out proposals; read them again");
  const stillMissing = recovered.length > 0 || (from > earliest && found.size < lost.length);
  return {
    facts: [...facts.filter((fact) => !isFound(fact)), ...again.filter(isFound)].sort(
      (a, b) => a.event.blockNumber - b.event.blockNumber,
    ),
    recovered,
    searchFrom: stillMissing ? earliest : undefined,
    newest: next,
    isListed,
  };
}
