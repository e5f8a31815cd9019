// One proposal's state, from a view where the class has one and from storage where it has not.
import { PrunedStateError, unlessRefused } from "../../../chain/errors.ts";
import type { BlockHeader } from "../../../chain/types.ts";
import type { Tally } from "../../../governance/model.ts";
import type { Deployment, Electorate } from "./deployment.ts";
import type { VotingDeadline } from "./details.ts";
import type { Thresholds, VoteStatus } from "./verdict.ts";

export async function readDeadline(
  { shape, view, storage }: Deployment,
  id: bigint,
  at: number,
): Promise<VotingDeadline> {
  let timestamp: bigint | undefined;
  if (shape.deadlineInDetails) timestamp = (await view("get_proposal_details", [id], at)).rest()[2];
  timestamp ??= await storage("proposal_vote_end_timestamp", [id], at);
  if (timestamp !== 0n) return { clock: "timestamp", end: Number(timestamp) };
  return { clock: "block", end: Number(await storage("proposal_vote_ends", [id], at)) };
}

export async function readTally({ shape, view, storage }: Deployment, id: bigint, at: number): Promise<Tally> {
  if (shape.has("get_vote_counts")) {
    const counts = await view("get_vote_counts", [id], at);
    return { for: counts.felt(), against: counts.felt() };
  }
  const [yes, no] = await Promise.all([
    storage("proposal_total_yay", [id], at),
    storage("proposal_total_nay", [id], at),
  ]);
  return { for: yes, against: no };
}

export async function readApplied({ shape, view, storage }: Deployment, id: bigint, at: number): Promise<boolean> {
  const applied = shape.has("is_proposal_applied")
    ? (await view("is_proposal_applied", [id], at)).felt()
    : await storage("proposal_applied", [id], at);
  return applied !== 0n;
}

/** The contract's own result. Undefined if it refuses to give one. */
export async function readStatus({ view }: Deployment, id: bigint, at: number): Promise<VoteStatus | undefined> {
  const status = (await unlessRefused(view("get_proposal_status", [id], at)))?.felt();
  if (status === undefined) return undefined;
  return status === 0n ? "active" : status === 1n ? "passed" : "rejected";
}

function thresholdsOf({ shape }: Deployment, { supply, quorumPercent }: Electorate): Thresholds {
  // The contract compares votes × 100 with supply × percent, so the quorum rounds up. Half the supply rounds down.
  return { quorum: (supply * quorumPercent + 99n) / 100n, earlyPass: shape.earlyPass ? supply / 2n : undefined };
}

export async function readThresholds(dao: Deployment, id: bigint, at: BlockHeader): Promise<Thresholds> {
  if (!dao.shape.fixedResults) return thresholdsOf(dao, await dao.electorate(at));
  const [quorum, supply] = await Promise.all([
    dao.view("get_proposal_quorum", [id], at.number),
    dao.view("get_proposal_supply", [id], at.number),
  ]);
  return { quorum: quorum.felt(), earlyPass: supply.felt() / 2n + 1n };
}

/** The thresholds at a block before `at`; undefined where the node no longer has its state. */
export async function earlierThresholds(
  dao: Deployment,
  block: number,
  at: BlockHeader,
): Promise<Thresholds | undefined> {
  // The hash of `at` fixes its ancestors as well, so it serves to name them.
  try {
    return thresholdsOf(
      dao,
      await dao.electorate({ number: block, hash: `${at.hash}:${block}` }, await dao.electorate(at)),
    );
  } catch (error) {
    if (error instanceof PrunedStateError) return undefined;
    throw error;
  }
}
