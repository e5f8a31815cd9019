// Turns a DAO's events into facts, and keeps the facts of a proposal that could not be read for another try.
import type { Logger } from "pino";
import { reasonOf } from "../../chain/errors.ts";
import type { ChainEvent, EventFilter } from "../../chain/types.ts";
import type { Fact } from "../../governance/governor.ts";
import { fromDocument, toDocument } from "../../storage/document.ts";
import type { Cursor } from "../../storage/feeds.ts";
import type { ProposalFact } from "../../storage/pending-facts.ts";
import type { FollowedDao } from "./cursors.ts";

/** In how many ranges a proposal that the contract would not answer for is tried, before its facts are given up. */
const MAX_TRIES = 30;

/** Turns events into facts. An event that cannot be decoded is logged and skipped. */
export function decodeEvents(dao: FollowedDao, filters: EventFilter[], events: ChainEvent[], log: Logger): Fact[] {
  if (events.length === 0) return [];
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

export function isProposalFact(fact: Fact): fact is ProposalFact {
  return "proposalId" in fact;
}

export function groupByProposal(facts: Fact[]): Map<string, ProposalFact[]> {
  const groups = new Map<string, ProposalFact[]>();
  for (const fact of facts.filter(isProposalFact)) {
    const group = groups.get(fact.proposalId) ?? [];
    group.push(fact);
    groups.set(fact.proposalId, group);
  }
  return groups;
}

/** The facts of the proposals that could not be read, and how often each has been tried. Kept in the cursor's memory. */
export interface Retries {
  facts: Fact[];
  tries: Record<string, number>;
}

export function loadRetries({ memory, block }: Cursor): Retries {
  const { facts = [], tries = {} } = fromDocument<Partial<Retries>>(memory ?? "{}");
  // A rewind may have taken some of them back.
  return { facts: facts.filter((fact) => fact.event.blockNumber <= block), tries };
}

/** The cursor's memory after a range in which the proposals `failed` could not be read. */
export function remainingRetries(before: Retries, facts: Fact[], failed: string[]): string {
  const counted = failed.map((id) => [id, (before.tries[id] ?? 0) + 1] as const);
  const tries = Object.fromEntries(counted.filter(([, count]) => count < MAX_TRIES));
  return toDocument({ facts: facts.filter((fact) => isProposalFact(fact) && fact.proposalId in tries), tries });
}
