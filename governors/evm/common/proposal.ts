import { ContractError } from "../../../chain/errors.ts";
import { contractAt } from "../../../chain/evm/contract.ts";
import type { At } from "../../../chain/evm/types.ts";
import type { BlockHeader } from "../../../chain/types.ts";
import { truncate } from "../../../governance/format.ts";
import type { Reading } from "../../../governance/governor.ts";
import {
  isLive,
  type Moment,
  type Outcome,
  type Proposal,
  type Status,
  type Tally,
} from "../../../governance/model.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import { oneLine, proposalKey, titleOf } from "../../../governance/proposal-text.ts";
import type { Action } from "../../../previews/evm/types.ts";
import { COMPOUND_TIMELOCK_ABI, GOVERNOR_ABI } from "./abi.ts";
import type { Clock } from "./clock.ts";
import { type Details, detailsOf } from "./dialect.ts";
import { creationOf, QUEUED_TOPIC } from "./events.ts";
import type { Setup } from "./profile.ts";
import { fateOnCompoundTimelock } from "./timelock.ts";

/** By the number that `state` returns. */
const STATUSES: readonly Status[] = [
  "pending",
  "active",
  "canceled",
  "rejected",
  "passed",
  "queued",
  "expired",
  "executed",
];
const DESCRIPTION_LENGTH = 50_000;

type Origin = Pick<Proposal, "id" | "key" | "description" | "proposer" | "created"> & { details: Details };

export function isSettled({ status }: Pick<Proposal, "status">): boolean {
  return status === "rejected" || status === "executed" || status === "canceled" || status === "expired";
}

export async function statusAt({ chain, address }: Setup, id: string, at: At): Promise<Status> {
  const state = await contractAt(chain, address, GOVERNOR_ABI, at).get("state", BigInt(id));
  const status = STATUSES[state];
  if (!status) throw new ContractError("reverted", `The governor gives proposal ${id} the unknown state ${state}`);
  return status;
}

export async function previewOf(setup: Setup, actions: Action[], status: Status, at: At): Promise<CallPreview[]> {
  if (executesNothing(actions)) return [];
  const context = { ...(await setup.previewContext(at)), settled: isSettled({ status }) };
  return setup.previewer.calls(actions, context);
}

/** Governors refuse a proposal without calls, so a signal is made with an empty one. */
function executesNothing(actions: Action[]): boolean {
  return actions.every(({ data, value }) => data === "0x" && value === 0n);
}

/** Everything here can be asked of the latest state, so that a pruned node can tell of a proposal long finished. */
export async function readProposal(setup: Setup, reading: Reading, clock: Clock): Promise<Proposal> {
  const { id, previous, at } = reading;
  const origin = previous ? { ...previous, details: detailsOf(previous) } : await originOf(setup, reading);
  const { snapshot, actions } = origin.details;
  const [profile, reported, standing, timelock] = await Promise.all([
    setup.profile(),
    statusAt(setup, id, at.number),
    setup.dialect.standing(BigInt(id), Math.min(snapshot, clock.now - 1), at.number),
    setup.timelock(at.number),
  ]);
  const deadline = standing.deadline ?? origin.details.deadline;
  const details: Details = { ...origin.details, deadline, queues: standing.queues ?? timelock !== undefined };

  let status = reported;
  let expiresAt: number | undefined;
  if (timelock && (reported === "queued" || reported === "expired")) {
    const queuing = reading.facts.find(({ event }) => event.keys[0] === QUEUED_TOPIC)?.event.blockNumber;
    const queuedSince = details.queuedSince ?? queuing ?? previous?.asOf.block ?? origin.created.block;
    details.queuedSince = queuedSince;
    const grace = await contractAt(setup.chain, timelock, COMPOUND_TIMELOCK_ABI, at.number).find("GRACE_PERIOD");
    if (grace !== undefined) {
      expiresAt = standing.eta + Number(grace);
      status =
        (await fateOnCompoundTimelock(setup, timelock, { ...details, queuedSince }, standing.eta, at)) ?? reported;
    }
  }
  // Bravo, and OpenZeppelin before 4.7.2, judge an old vote by today's quorum.
  const flipped = previous && previous.status !== status && isResult(previous.status) && isResult(status);
  if (flipped) status = previous.status;

  const earlier = (time?: number) =>
    previous && time !== undefined ? { time, block: previous.asOf.block } : undefined;
  const [startsAt, endsAt, preview] = await Promise.all([
    clock.timeOf(snapshot, earlier(previous?.startsAt)),
    clock.timeOf(deadline, deadline === origin.details.deadline ? earlier(previous?.endsAt) : undefined),
    previous?.preview ?? previewOf(setup, actions, status, at.number),
  ]);
  const { tally } = standing;
  const counted = profile.quorumOf.reduce((sum, part) => sum + (tally[part] ?? 0n), 0n);
  const quorum = previous?.outcome ? { ...previous.quorum, counted } : { needed: standing.quorum, counted };

  return {
    id,
    key: origin.key,
    title: previous?.title ?? titleOf(origin.description ?? "") ?? untitled(preview),
    description: origin.description,
    proposer: origin.proposer,
    created: origin.created,
    asOf: { block: at.number, timestamp: at.timestamp },
    status,
    outcome: outcomeOf(status, tally, quorum, clock.now <= deadline, previous?.outcome),
    recomputed: flipped && isResult(reported) ? reported : undefined,
    tally,
    quorum,
    token: profile.token,
    startsAt,
    endsAt,
    estimated: profile.clock === "blocks" && isLive({ status }) ? true : undefined,
    actionableAt: actionableAt(
      status,
      standing.eta,
      executesNothing(actions) ? undefined : Math.min(endsAt, at.timestamp),
      previous,
    ),
    expiresAt: status === "queued" || status === "expired" ? expiresAt : undefined,
    nextChange: nextChange(status, details, clock, at, expiresAt),
    preview,
    details,
  };
}

function isResult(status: Status): status is "passed" | "rejected" {
  return status === "passed" || status === "rejected";
}

async function originOf({ chain }: Setup, { id, facts, at }: Reading): Promise<Origin> {
  const event = facts.find(({ kind }) => kind === "proposed")?.event;
  if (!event) throw new TypeError(`Proposal ${id} is read before its creation`);
  const { proposer, description, ...details } = creationOf(event);
  const { timestamp } = event.blockNumber === at.number ? at : await chain.header(event.blockNumber);
  const calls = details.actions.flatMap(({ target, value, data }) => [target, value, data]);
  return {
    id,
    key: proposalKey(id, details.descriptionHash, ...calls),
    description: truncate(description, DESCRIPTION_LENGTH) || undefined,
    proposer,
    created: { block: event.blockNumber, timestamp, transaction: event.transactionHash },
    details: { ...details, queues: false },
  };
}

export function untitled([first, ...others]: CallPreview[]): string {
  return first
    ? oneLine(`${first.summary}${others.length > 0 ? `, and ${others.length} more` : ""}`)
    : "Untitled signal";
}

function outcomeOf(
  status: Status,
  tally: Tally,
  quorum: Proposal["quorum"],
  early: boolean,
  before?: Outcome,
): Outcome | undefined {
  if (isLive({ status })) return undefined;
  if (status === "canceled") return before;
  if (status !== "rejected") return before?.startsWith("passed") ? before : early ? "passed early" : "passed";
  if (before) return before;
  // No votes do not count toward quorum, so a proposal that was voted down usually lacks that as well.
  if (tally.against > tally.for) return "rejected";
  if (quorum.counted < quorum.needed) return "no quorum";
  return tally.against === tally.for ? "tie" : "rejected";
}

function actionableAt(
  status: Status,
  eta: number,
  passedAt: number | undefined,
  previous?: Proposal,
): number | undefined {
  if (status === "queued") return eta;
  if (status !== "passed") return undefined;
  return previous?.status === "passed" ? previous.actionableAt : passedAt;
}

function nextChange(
  status: Status,
  details: Details,
  clock: Clock,
  at: BlockHeader,
  expiresAt?: number,
): Moment | undefined {
  // Never in the past, whatever a fork's `state` makes of the edges.
  const after = (point: number): Moment => clock.momentOf(Math.max(point, clock.now) + 1);
  if (status === "pending") return after(details.snapshot);
  if (status === "active") return after(details.deadline);
  return status === "queued" && expiresAt !== undefined && expiresAt > at.timestamp
    ? { timestamp: expiresAt }
    : undefined;
}
