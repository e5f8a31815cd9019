import type { BlockHeader } from "../../../chain/types.ts";
import type { Reading } from "../../../governance/governor.ts";
import type { Proposal, Status } from "../../../governance/model.ts";
import { proposalKey, titleOf } from "../../../governance/proposal-text.ts";
import type { StarknetCall } from "../../../previews/starknet/types.ts";
import { mismatchFields } from "../../common/mismatch.ts";
import { encodeCalls, previewCalls } from "../common/calls.ts";
import { failureOf } from "../common/outcome.ts";
import { estimateBlock, previewBlock, UNKNOWN_CALLS, UNKNOWN_TITLE } from "../common/past.ts";
import { titleFromPreview } from "../common/titles.ts";
import type { EkuboContract, Stored } from "./contract.ts";
import { parseDescription, parseProposed } from "./events.ts";

interface Details {
  calls: StarknetCall[];
  smoothing: number;
}

export function detailsOf(proposal: Proposal): Details {
  return proposal.details as Details;
}

type Origin = Pick<Proposal, "key" | "proposer" | "token" | "preview" | "partial"> & {
  created: Omit<Proposal["created"], "timestamp">;
  calls: StarknetCall[];
};

async function readOrigin(contract: EkuboContract, { id, previous, facts, at }: Reading): Promise<Origin> {
  if (previous) return { ...previous, calls: detailsOf(previous).calls };
  if (facts[0]?.kind !== "proposed") throw new Error(`Proposal ${id} was read before its Proposed event`);
  const { event } = facts[0];
  const { proposer, calls } = parseProposed(event);
  const context = await contract.context(
    calls.length > 0 ? await previewBlock(contract, event.blockNumber, at) : at.number,
  );
  return {
    key: proposalKey(id, ...encodeCalls(calls)),
    proposer,
    created: { block: event.blockNumber, transaction: event.transactionHash },
    token: context.votingToken,
    preview: await previewCalls(contract.previewer, calls, context),
    calls,
  };
}

export async function readProposal(contract: EkuboContract, reading: Reading): Promise<Proposal> {
  const [origin, stored] = await Promise.all([
    readOrigin(contract, reading),
    contract.proposal(BigInt(reading.id), reading.at.number),
  ]);
  return proposalOf(reading, origin, stored);
}

/**
 * Reads a proposal whose creation was never seen. The contract keeps only a hash of a proposal's calls, and none of its
 * text.
 */
export async function recoverProposal(
  contract: EkuboContract,
  id: string,
  at: BlockHeader,
): Promise<Proposal | undefined> {
  const stored = await contract.findProposal(BigInt(id), at.number);
  if (!stored) return undefined;
  const [{ token }, block] = await Promise.all([contract.staking(), estimateBlock(contract.chain, stored.created, at)]);
  const unknown = { preview: UNKNOWN_CALLS, calls: [], partial: true };
  const origin = {
    key: proposalKey(id),
    proposer: stored.proposer,
    token,
    created: { block, transaction: "" },
    ...unknown,
  };
  return proposalOf({ id, facts: [], at }, origin, stored);
}

/**
 * How the chain contradicts the status worked out here, if it does. The contract has no view of a proposal's state, so
 * the evidence is what it let happen: a vote in this block, or an execution.
 */
function contradictionOf(
  { facts, at }: Reading,
  { executed, tally, config }: Stored,
  status: Status,
  endsAt: number,
): string | undefined {
  const takesVotes = facts.some(({ kind, event }) => kind === "voted" && event.blockNumber === at.number);
  if (takesVotes && status === "pending") return "takes votes, although its start is still to come";
  if (takesVotes && at.timestamp > endsAt) return "takes votes, although its deadline has passed";
  if (!executed) return undefined;
  if (at.timestamp < endsAt) return "was executed, although its deadline is still to come";
  // The first classes give only today's quorum.
  const lacksQuorum = config.executionWindow !== undefined && tally.for < config.quorum;
  return lacksQuorum || tally.for < tally.against ? "was executed, although its votes seem to fall short" : undefined;
}

function proposalOf(reading: Reading, origin: Origin, stored: Stored): Proposal {
  const { id, previous, facts, at } = reading;
  const { key, proposer, token, preview, created, calls, partial } = origin;
  const { tally, config } = stored;
  // The proposer may describe it late, or again.
  const description = facts.flatMap(({ event }) => parseDescription(event) ?? []).at(-1) ?? previous?.description;

  const startsAt = stored.created + config.startDelay;
  const endsAt = startsAt + config.votingPeriod;
  const actionableAt = endsAt + config.executionDelay;
  // A proposal with no calls is only a vote on its text, so nothing is lost when its window closes.
  const expires = (calls.length > 0 || partial) && config.executionWindow !== undefined;
  const expiresAt = expires ? actionableAt + (config.executionWindow ?? 0) : undefined;
  const quorum = { needed: config.quorum, counted: tally.for };
  // Classes from before July 2026 let a tie be executed. No view tells them apart, so only an execution shows it.
  const passed = stored.executed || (tally.for >= config.quorum && tally.for > tally.against);

  function statusNow(): [Status, until?: number] {
    if (stored.executed) return ["executed"];
    if (stored.canceled) return ["canceled"];
    if (at.timestamp < startsAt) return ["pending", startsAt];
    if (at.timestamp < endsAt) return ["active", endsAt];
    if (!passed) return ["rejected"];
    return expiresAt !== undefined && at.timestamp >= expiresAt ? ["expired"] : ["passed", expiresAt];
  }
  const [status, until] = statusNow();
  const decided = !stored.canceled && at.timestamp >= endsAt;

  return {
    id,
    key,
    title: titleOf(description ?? "") ?? (partial ? UNKNOWN_TITLE : titleFromPreview(preview)),
    description: description || undefined,
    proposer,
    created: { ...created, timestamp: stored.created },
    asOf: { block: at.number, timestamp: at.timestamp },
    status,
    outcome: decided ? (passed ? "passed" : failureOf({ tally, quorum })) : undefined,
    mismatch: previous?.mismatch,
    notes: previous?.notes,
    ...mismatchFields(contradictionOf(reading, stored, status, endsAt)),
    tally,
    quorum,
    token,
    startsAt,
    endsAt,
    actionableAt: status === "passed" && calls.length > 0 ? actionableAt : undefined,
    expiresAt: status === "passed" || status === "expired" ? expiresAt : undefined,
    nextChange: until === undefined ? undefined : { timestamp: until },
    partial,
    preview,
    details: { calls, smoothing: config.smoothing } satisfies Details,
  };
}
