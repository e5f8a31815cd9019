// Gives a proposal that history has read again the key that it had before.
import type { Logger } from "pino";
import { PrunedHistoryError } from "../../chain/errors.ts";
import type { EventFilter } from "../../chain/types.ts";
import type { Proposal } from "../../governance/model.ts";
import type { FormerKey } from "../../storage/former-keys.ts";
import type { FollowedDao } from "./cursors.ts";
import { decodeEvents } from "./facts.ts";
import type { ProposalUpdate } from "./timeline.ts";

interface Source {
  dao: FollowedDao;
  log: Logger;
  filters(): Promise<EventFilter[]>;
}

/** Whether the former proposal's creation is still on the chain. A reorg may have given its id to another. */
async function isStillCreated({ dao, log, ...source }: Source, former: FormerKey): Promise<boolean> {
  const { chain } = dao;
  const filters = await source.filters();
  try {
    const events = await chain.events(filters, former.block, await chain.header(former.block));
    const own = events.filter(({ transactionHash }) => transactionHash === former.transaction_hash);
    return decodeEvents(dao, filters, own, log).some(
      (fact) => fact.kind === "proposed" && fact.proposalId === former.id,
    );
  } catch (error) {
    if (error instanceof PrunedHistoryError) return false;
    throw error;
  }
}

/** The update under the former key, if it is provably the same proposal. Otherwise old buttons must not lead to it. */
export async function withFormerKey(
  source: Source,
  update: ProposalUpdate,
  former: FormerKey,
): Promise<ProposalUpdate> {
  const { key, partial, created } = update.tracked.proposal;
  if (key === former.key) return update;
  const isSame = partial ? await isStillCreated(source, former) : created.transaction === former.transaction_hash;
  if (!isSame) return update;
  const keyed = <T extends { proposal: Proposal }>(item: T): T => ({
    ...item,
    proposal: { ...item.proposal, key: former.key },
  });
  return { ...update, tracked: keyed(update.tracked), alerts: update.alerts.map(keyed) };
}
