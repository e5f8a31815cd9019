// Finds proposals in the contract's state, for when their events cannot be had.
import { unlessRefused } from "../../../chain/errors.ts";
import type { BlockHeader } from "../../../chain/types.ts";
import type { Proposal } from "../../../governance/model.ts";
import { timeOf } from "../common/clock.ts";
import { estimateBlock } from "../common/past.ts";
import { type Deployment, defaultParams } from "./deployment.ts";
import type { VotingDeadline } from "./details.ts";
import type { Creation } from "./origin.ts";
import { readTerms } from "./read-safeguarded.ts";
import { readDeadline } from "./state.ts";

const MAX_LISTED = 200;
/** A contract that seems to hold more than this answers the same for every id. */
const MAX_PROPOSALS = 1_000_000;

/**
 * A proposal's deadline. Undefined if there is no such proposal. Konoha answers with zeros for one, and our contracts
 * refuse.
 */
async function deadlineOf(dao: Deployment, id: number | string, at: BlockHeader): Promise<VotingDeadline | undefined> {
  const deadline = await unlessRefused(readDeadline(dao, BigInt(id), at.number));
  return deadline?.end ? deadline : undefined;
}

/**
 * Counts the proposals. Konoha has no getter for that, but its ids have no gaps, so this takes ever longer steps from
 * `known` and then bisects.
 */
async function searchCount(dao: Deployment, known: number, at: BlockHeader): Promise<number | undefined> {
  let [count, step] = [known, 1];
  for (; await deadlineOf(dao, count + step - 1, at); step *= 2) {
    count += step;
    if (count > MAX_PROPOSALS) return undefined;
  }
  for (step /= 2; step >= 1; step /= 2) if (await deadlineOf(dao, count + step - 1, at)) count += step;
  // A fork may keep its deadlines elsewhere, so finding none proves nothing.
  return count || undefined;
}

export async function listProposalIds(dao: Deployment, at: BlockHeader, after?: string): Promise<string[] | undefined> {
  if (!dao.shape.governs) return undefined;
  const first = after === undefined ? 0 : Number(after) + 1;
  const count = dao.shape.has("get_proposal_count")
    ? Number((await dao.view("get_proposal_count", [], at.number)).felt())
    : await searchCount(dao, first, at);
  if (count === undefined) return undefined;
  const from = Math.max(first, count - MAX_LISTED);
  return Array.from({ length: Math.max(0, count - from) }, (_, index) => String(from + index));
}

/** Guesses that the proposal had today's voting time. */
async function estimateCreated(
  dao: Deployment,
  deadline: VotingDeadline,
  at: BlockHeader,
): Promise<Proposal["created"]> {
  const [endsAt, params] = await Promise.all([
    timeOf(dao.chain, deadline.clock, deadline.end, at),
    defaultParams(dao, at.number),
  ]);
  const timestamp = Math.min(at.timestamp, endsAt - Number(params.proposal_voting_seconds));
  return { block: await estimateBlock(dao.chain, timestamp, at), timestamp, transaction: "" };
}

/** How a proposal came to be, as far as the contract's state tells. Undefined if it has no such proposal. */
export async function creationFromState(dao: Deployment, id: string, at: BlockHeader): Promise<Creation | undefined> {
  const deadline = dao.shape.governs && (await deadlineOf(dao, id, at));
  if (!deadline) return undefined;
  const [details, estimate, terms] = await Promise.all([
    dao.view("get_proposal_details", [BigInt(id)], at.number),
    estimateCreated(dao, deadline, at),
    dao.shape.safeguards ? readTerms(dao, BigInt(id), at.number) : undefined,
  ]);
  return {
    proposed: { id: BigInt(id), payload: details.felt(), type: details.felt() },
    block: at.number,
    created: async () => ({ ...estimate, block: terms?.block ?? estimate.block }),
    sender: async () => undefined,
    partial: true,
  };
}
