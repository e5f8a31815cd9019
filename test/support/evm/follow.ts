import { pino } from "pino";
import { createEvmChain } from "../../../chain/evm/chain.ts";
import type { Fact } from "../../../governance/governor.ts";
import type { Notice, Proposal, Vote } from "../../../governance/model.ts";
import { createEvmGovernor } from "../../../governors/evm/governor.ts";
import { createEvmPreviewer } from "../../../previews/evm/previewer.ts";
import type { EvmPreviewSettings } from "../../../previews/evm/settings.ts";

export const log = pino({ level: "silent" });

interface Options {
  url: string;
  governor?: string;
  address: string;
  fromBlock: number;
  settings?: Partial<EvmPreviewSettings>;
  sourcify?: string;
}

/** A governor, and the least of a notifier: `sync` reads at the head whatever the new blocks may have moved. */
export function follow({ url, governor: kind = "auto", address, fromBlock, sourcify, ...options }: Options) {
  const requests: string[] = [];
  const chain = createEvmChain({ rpc: [url], log, onRequest: (method) => requests.push(method) });
  const settings = { labels: {}, tokens: [], ...options.settings };
  const previewer = createEvmPreviewer({ chain, settings, sourcify, log });
  const governor = createEvmGovernor({ chain, address, previewer, settings, log }, kind);
  const proposals = new Map<string, Proposal>();
  const notices: Notice[] = [];
  const votes: Vote[] = [];
  let next = fromBlock;

  async function sync(): Promise<void> {
    const at = await chain.head();
    const facts: Fact[] = (await chain.events(await governor.filters(), next, at)).flatMap(governor.decode);
    next = at.number + 1;
    const ids = new Set(facts.flatMap((fact) => ("proposalId" in fact ? fact.proposalId : [])));
    const changed = facts.some(({ kind }) => kind === "changed");
    for (const proposal of proposals.values()) {
      const { nextChange } = proposal;
      const due =
        nextChange && ("block" in nextChange ? at.number >= nextChange.block : at.timestamp >= nextChange.timestamp);
      if (due || (changed && !governor.isFinal(proposal))) ids.add(proposal.id);
    }
    for (const id of ids) {
      const own = facts.filter((fact) => "proposalId" in fact && fact.proposalId === id);
      proposals.set(id, await governor.read({ id, previous: proposals.get(id), facts: own, at }));
    }
    for (const fact of facts) {
      if (fact.kind === "voted") votes.push(fact.vote);
      const notice =
        fact.kind === "notice" && (await governor.notice?.(fact.event, async () => [...proposals.values()]));
      if (notice) notices.push(notice);
    }
  }

  async function proposal(id: string): Promise<Proposal> {
    await sync();
    const found = proposals.get(id);
    if (!found) throw new Error(`Proposal ${id} was not seen`);
    return found;
  }

  return { chain, governor, previewer, requests, notices, votes, sync, proposal };
}
