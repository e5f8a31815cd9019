import { hash } from "starknet";
import { ContractError, unlessRefused } from "../../../chain/errors.ts";
import { selectorOf } from "../../../chain/starknet/felt.ts";
import type { BlockHeader } from "../../../chain/types.ts";
import type { Fact, Reading } from "../../../governance/governor.ts";
import type { Outcome, Proposal, Status, Tally } from "../../../governance/model.ts";
import { proposalKey, titleOf } from "../../../governance/proposal-text.ts";
import { contradictionOf, mismatchFields } from "../../common/mismatch.ts";
import { previewCalls } from "../common/calls.ts";
import { type Clock, creationOf, momentOf, now, timeOf } from "../common/clock.ts";
import type { FeltReader } from "../common/felt-reader.ts";
import { failureOf } from "../common/outcome.ts";
import { estimateBlock, previewBlock, UNKNOWN_CALLS, UNKNOWN_TITLE } from "../common/past.ts";
import { titleFromPreview } from "../common/titles.ts";
import type { OpenZeppelinContract } from "./contract.ts";
import { type Details, detailsOf } from "./details.ts";
import { parseCreated, parseEvent } from "./events.ts";

/** By the value of `state`. */
const STATES: Status[] = ["pending", "active", "canceled", "rejected", "passed", "queued", "executed"];
/** A node may answer as if in a block still to come, so the contract can be this far ahead of the header. */
const MAX_CLOCK_SKEW: Record<Clock, number> = { block: 1, timestamp: 120 };
const SIDES = { yes: "for", no: "against", abstain: "abstain" } as const;

type Card = Pick<Proposal, "key" | "title" | "description" | "proposer" | "created" | "token" | "preview" | "partial">;

async function readOrigin(contract: OpenZeppelinContract, reading: Reading): Promise<{ card: Card; details: Details }> {
  const { id, previous, facts, at } = reading;
  if (previous) {
    const { key, title, description, proposer, created, token, preview, partial } = previous;
    return {
      card: { key, title, description, proposer, created, token, preview, partial },
      details: detailsOf(previous),
    };
  }
  const [first] = facts;
  const parsed = first?.kind === "proposed" && parseEvent(first.event);
  if (!parsed) throw new Error(`Proposal ${id} was read before its ProposalCreated event`);
  const { proposer, calls, snapshot, deadline, description, descriptionFelts } = parseCreated(parsed);
  const [context, created, queuing] = await Promise.all([
    previewBlock(contract, first.event.blockNumber, at).then(contract.context),
    creationOf(contract.chain, first.event, at),
    contract.view("proposal_needs_queuing", [BigInt(id)], at.number),
  ]);
  const preview = await previewCalls(contract.previewer, calls, context);
  return {
    card: {
      // The id is itself a hash of the calls and the description.
      key: proposalKey(id),
      title: titleOf(description) ?? titleFromPreview(preview),
      description: description || undefined,
      proposer,
      created,
      token: context.votingToken,
      preview,
    },
    details: {
      calls,
      snapshot,
      deadline,
      prefix: parsed.prefix,
      needsQueuing: queuing.felt() !== 0n,
      quorumFixed: false,
      description: { felts: descriptionFelts },
    },
  };
}

/** Adds new votes to the tally, since the contract has no view of it. */
function addVotes(previous: Tally | undefined, facts: Fact[]): Required<Tally> {
  const tally = { for: 0n, against: 0n, abstain: 0n, ...previous };
  for (const fact of facts) if (fact.kind === "voted") tally[SIDES[fact.vote.choice]] += fact.vote.weight ?? 0n;
  return tally;
}

/**
 * The contract's `state`. Some nodes, a devnet among them, answer for an old block by today's clock. So before the
 * deadline the clock decides, unless the contract disagrees at the newest block.
 */
async function readStatus(
  { view, chain }: OpenZeppelinContract,
  { id, at }: Reading,
  { snapshot, deadline }: Details,
  clock: Clock,
): Promise<{ status: Status; deadline: number }> {
  const point = now(clock, at);
  const state = (await view("state", [BigInt(id)], at.number)).felt();
  const status = STATES[Number(state)];
  if (!status) throw new ContractError("reverted", `The governor gives proposal ${id} the unknown state ${state}`);

  const byClock = point < snapshot ? "pending" : "active";
  if (point <= deadline && status !== "canceled" && status !== byClock) {
    const nearEdge = (byClock === "pending" ? snapshot : deadline) - point <= MAX_CLOCK_SKEW[clock];
    const isAhead = STATES.indexOf(status) > STATES.indexOf(byClock);
    if (isAhead && (nearEdge || (await chain.head()).number > at.number)) return { status: byClock, deadline };
  }
  // An extension may have put the deadline back.
  const isOverdue = status === "active" && point > deadline;
  return { status, deadline: isOverdue ? (await view("proposal_deadline", [BigInt(id)], at.number)).time() : deadline };
}

async function readQueued({ view }: OpenZeppelinContract, { id, facts, at }: Reading): Promise<Details["queued"]> {
  const event = facts.find(
    (fact) => fact.kind === "updated" && parseEvent(fact.event)?.name === "ProposalQueued",
  )?.event;
  if (!event) return undefined;
  const operation = (await unlessRefused(view("get_timelock_id", [BigInt(id)], at.number)))?.hex();
  const eta = Number(event.data[0] ?? 0);
  // The governor forgets the operation once it is done.
  return { eta, transaction: event.transactionHash, operation: operation === "0x0" ? undefined : operation };
}

/** The tally as the simple counting component stores it. Each side is a u256, whose high half no real vote reaches. */
async function storedTally({ chain, address }: OpenZeppelinContract, id: string, at: number): Promise<Required<Tally>> {
  const side = (name: string): Promise<bigint> =>
    chain.storage(address, "Governor_proposals_votes", [BigInt(id), BigInt(selectorOf(`${name}_votes`))], at);
  const [yes, against, abstain] = await Promise.all([side("for"), side("against"), side("abstain")]);
  return { for: yes, against, abstain };
}

/**
 * Reads a proposal whose creation was never seen. The contract keeps a proposal's dates and state, but neither its
 * calls nor its text.
 */
export async function recoverProposal(
  contract: OpenZeppelinContract,
  id: string,
  at: BlockHeader,
): Promise<Proposal | undefined> {
  const ask = (name: string): Promise<FeltReader> => contract.view(name, [BigInt(id)], at.number);
  const snapshot = (await unlessRefused(ask("proposal_snapshot")))?.time();
  if (!snapshot) return undefined;
  const [{ token, clock }, deadline, proposer, delay] = await Promise.all([
    contract.voting(),
    ask("proposal_deadline"),
    unlessRefused(ask("proposal_proposer")),
    unlessRefused(contract.view("voting_delay", [], at.number)),
  ]);
  const point = Math.min(snapshot - (delay?.time() ?? 0), now(clock, at));
  const block = clock === "block" ? point : await estimateBlock(contract.chain, point, at);
  const created = { block, timestamp: await timeOf(contract.chain, clock, point, at), transaction: "" };
  const card = {
    key: proposalKey(id),
    title: UNKNOWN_TITLE,
    proposer: proposer?.hex(),
    created,
    token,
    preview: UNKNOWN_CALLS,
    partial: true,
  };
  const unknown = { calls: [], prefix: [], needsQueuing: false, description: { felts: [] } };
  const details = { ...unknown, snapshot, deadline: deadline.time(), quorumFixed: false };
  return readState(contract, { id, facts: [], at }, { card, details });
}

export async function readProposal(contract: OpenZeppelinContract, reading: Reading): Promise<Proposal> {
  return readState(contract, reading, await readOrigin(contract, reading));
}

async function readState(
  contract: OpenZeppelinContract,
  reading: Reading,
  { card, details }: { card: Card; details: Details },
): Promise<Proposal> {
  const { id, previous, facts, at } = reading;
  const { chain, view } = contract;
  const { clock } = await contract.voting();
  const { snapshot, calls } = details;
  const point = now(clock, at);
  const quorumFixed = point > snapshot;

  async function neededVotes(): Promise<bigint> {
    if (previous && details.quorumFixed === quorumFixed) return previous.quorum.needed;
    return quorumFixed ? (await view("quorum", [BigInt(snapshot)], at.number)).u256() : contract.expectedQuorum(at);
  }

  const [{ status, deadline }, needed, queued = details.queued] = await Promise.all([
    readStatus(contract, reading, details, clock),
    neededVotes(),
    readQueued(contract, reading),
  ]);
  const settled = previous && !previous.estimated && deadline === details.deadline;
  const [startsAt, endsAt] = settled
    ? [previous.startsAt, previous.endsAt]
    : await Promise.all([timeOf(chain, clock, snapshot, at), timeOf(chain, clock, deadline, at)]);

  const tally = card.partial ? await storedTally(contract, id, at.number) : addVotes(previous?.tally, facts);
  const quorum = { needed, counted: tally.for + tally.abstain };
  const schedule = { snapshot, deadline, now: point, skew: MAX_CLOCK_SKEW[clock] };
  const awaitsStep = status === "passed" || status === "queued";
  const changesAt =
    status === "pending"
      ? Math.max(snapshot, point + 1)
      : status === "active"
        ? Math.max(deadline, point) + 1
        : undefined;
  // A proposal with no calls is only a vote on its text.
  const passedAt = calls.length > 0 ? endsAt : undefined;
  return {
    id,
    ...card,
    asOf: { block: at.number, timestamp: at.timestamp },
    status,
    // One that was cancelled after it was queued had passed.
    outcome: outcomeOf(status, { tally, quorum }, previous) ?? (queued && "passed"),
    ...mismatchFields(contradictionOf(status, { tally, quorum }, schedule)),
    tally,
    quorum,
    startsAt,
    endsAt,
    movedDeadline: deadline === details.deadline ? previous?.movedDeadline : deadline,
    estimated: clock === "block" && point < deadline ? true : undefined,
    actionableAt: status === "queued" ? (queued?.eta ?? endsAt) : status === "passed" ? passedAt : undefined,
    nextChange: changesAt === undefined ? undefined : momentOf(clock, changesAt),
    details: {
      ...details,
      deadline,
      quorumFixed,
      queued,
      description: awaitsStep && !card.partial ? hashed(details.description) : details.description,
    } satisfies Details,
  };
}

function outcomeOf(
  status: Status,
  votes: Pick<Proposal, "tally" | "quorum">,
  previous?: Proposal,
): Outcome | undefined {
  if (status === "pending" || status === "active" || status === "canceled") return previous?.outcome;
  // Worked out anew each time: on a pruned node the state is known before all the votes are.
  return status === "rejected" ? failureOf(votes) : "passed";
}

export function hashed(description: Details["description"]): { hash: string } {
  return "hash" in description ? description : { hash: hash.computeHashOnElements(description.felts) };
}
