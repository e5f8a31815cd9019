// Reads a governor by the terms of the Governor interface, with no storage and no chats, and keeps every reading.

import { PrunedStateError } from "../../chain/errors.ts";
import type { BlockHeader, Chain } from "../../chain/types.ts";
import type { Fact, Governor } from "../../governance/governor.ts";
import type { Notice, Proposal } from "../../governance/model.ts";

export interface Change {
  before?: Proposal;
  after: Proposal;
}

export function createReader(chain: Chain, governor: Governor, fromBlock = 0) {
  const proposals = new Map<string, Proposal>();
  const changes: Change[] = [];
  const notices: Notice[] = [];
  let next = fromBlock;

  const isDue = ({ nextChange }: Proposal, at: BlockHeader) =>
    nextChange && ("block" in nextChange ? at.number >= nextChange.block : at.timestamp >= nextChange.timestamp);

  async function read(id: string, facts: Fact[], at: BlockHeader) {
    const previous = proposals.get(id);
    const after = await governor.read({ id, previous, facts, at }).catch(async (error) => {
      if (!(error instanceof PrunedStateError)) throw error;
      return governor.read({ id, previous, facts, at: await chain.head() });
    });
    proposals.set(id, after);
    changes.push({ before: previous, after });
  }

  /** Up to the head. Live, everything that is not final is read at every block; as history, as seldom as allowed. */
  async function sync(mode: "live" | "history" = "live") {
    const head = await chain.head();
    if (head.number < next) return;
    const events = await chain.events(await governor.filters(), next, head);
    const facts = events.flatMap((event) => governor.decode(event));
    const unread = new Map<string, Fact[]>();
    for (; next <= head.number; next++) {
      const at = await chain.header(next);
      const everything = mode === "live" || next === head.number;
      const due = new Set<string>();
      for (const [id, proposal] of proposals) {
        if (isDue(proposal, at) || (everything && !governor.isFinal(proposal))) due.add(id);
      }
      const here = facts.filter(({ event }) => event.blockNumber === at.number);
      for (const fact of here) {
        if (!("proposalId" in fact)) continue;
        unread.set(fact.proposalId, [...(unread.get(fact.proposalId) ?? []), fact]);
        if (fact.kind !== "voted") due.add(fact.proposalId);
      }
      if (everything) for (const id of unread.keys()) due.add(id);
      await Promise.all([...due].map((id) => read(id, unread.get(id) ?? [], at)));
      for (const id of due) unread.delete(id);
      for (const { event } of here.filter(({ kind }) => kind === "notice")) {
        const notice = await governor.notice?.(event, async () => [...proposals.values()]);
        if (notice) notices.push(notice);
      }
    }
  }

  return {
    sync,
    changes,
    notices,
    all: () => [...proposals.values()],
    /** Syncs, and gives one proposal. */
    async get(id: string, mode?: "live" | "history") {
      await sync(mode);
      return proposals.get(id) as Proposal;
    },
  };
}
