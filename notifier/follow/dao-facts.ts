import type { Logger } from "pino";
import { reasonOf } from "../../chain/errors.ts";
import type { BlockRange, ChainEvent, EventFilter } from "../../chain/types.ts";
import type { Dao, Fact } from "../../governance/governor.ts";
import { fromDocument, toDocument } from "../../storage/document.ts";
import type { Cursor } from "../../storage/feeds.ts";

/** An event that cannot be decoded is logged and skipped. */
export function decodeEvents(dao: Dao, filters: EventFilter[], events: ChainEvent[], log: Logger): Fact[] {
  const addresses = new Set(filters.map((filter) => filter.address));
  const facts: Fact[] = [];
  for (const event of events) {
    if (!addresses.has(event.address)) continue;
    try {
      facts.push(...dao.governor.decode(event));
    } catch (error) {
      const where = { dao: dao.id, block: event.blockNumber, transaction: event.transactionHash };
      log.warn({ ...where, reason: reasonOf(error) }, "Skipped an event that cannot be decoded");
    }
  }
  return facts;
}

/** The highest proposal seen, and its block. Before any, the id is -1 and the block is the feed's first. */
export interface Newest {
  id: bigint;
  block: number;
}

/** Whether these facts tell of a proposal whose creation was not seen, for ids that count up by one. */
function hasGap(facts: Fact[], newest: Newest): boolean {
  let highest = newest.id;
  for (const fact of facts) {
    if (!("proposalId" in fact)) continue;
    const id = BigInt(fact.proposalId);
    if (id > highest + (fact.kind === "proposed" ? 1n : 0n)) return true;
    if (id > highest) highest = id;
  }
  return false;
}

/** A gap in the ids means that a node dropped an event, so the blocks since the newest proposal are read again. */
export async function fillGaps(
  dao: Dao,
  { filters, facts, newest, range }: { filters: EventFilter[]; facts: Fact[]; newest: Newest; range: BlockRange },
  log: Logger,
): Promise<Fact[]> {
  if (!dao.governor.sequentialIds || !hasGap(facts, newest)) return facts;
  const events = await dao.chain.events(filters, Math.min(newest.block, range.from), range.to);
  const again = decodeEvents(dao, filters, events, log).filter(
    (fact) => fact.event.blockNumber >= range.from || ("proposalId" in fact && BigInt(fact.proposalId) > newest.id),
  );
  const count = (list: Fact[]): number => list.filter((fact) => fact.kind === "proposed").length;
  if (count(again) <= count(facts)) return facts;
  log.warn({ dao: dao.id, found: count(again) - count(facts) }, "A source had left out proposals; read them again");
  return again;
}

export function newestAfter(facts: Fact[], newest: Newest): Newest {
  let result = newest;
  for (const fact of facts) {
    // A vote counts too: if a re-read did not find its proposal, that was made before the feed's first block.
    if ("proposalId" in fact && BigInt(fact.proposalId) > result.id) {
      result = { id: BigInt(fact.proposalId), block: fact.event.blockNumber };
    }
  }
  return result;
}

/** In how many ranges a proposal that the contract would not answer for is tried, before its facts are given up. */
const MAX_TRIES = 30;

/** The facts of such proposals, carried in the feed's memory. */
interface Owed {
  facts: Fact[];
  tries: Record<string, number>;
}

export function owedAt({ memory, block }: Cursor): Owed {
  const { facts = [], tries = {} } = fromDocument<Partial<Owed>>(memory ?? "{}");
  // A rewind may have taken some of them back.
  return { facts: facts.filter((fact) => fact.event.blockNumber <= block), tries };
}

export function stillOwed(before: Owed, facts: Fact[], failed: string[]): string {
  const counted = failed.map((id) => [id, (before.tries[id] ?? 0) + 1] as const);
  const tries = Object.fromEntries(counted.filter(([, count]) => count < MAX_TRIES));
  return toDocument({ facts: facts.filter((fact) => "proposalId" in fact && fact.proposalId in tries), tries });
}
