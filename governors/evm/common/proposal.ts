// Reads where a proposal stands. Everything here can be asked of the latest state, so a pruned node will do.

import { ContractError } from "../../../chain/errors.ts";
import type { Fact } from "../../../governance/governor.ts";
import { isLive, type Moment, type Proposal, type Status } from "../../../governance/model.ts";
import { proposalKey, titleOf } from "../../../governance/proposal-text.ts";
import { type Count, contradictionOf, mismatchFields } from "../../common/mismatch.ts";
import type { Earlier } from "./clock.ts";
import type { Details } from "./details.ts";
import type { Family, Standing, State } from "./family.ts";
import { type Origin, type OriginContext, withEvents } from "./origin.ts";
import { outcomeOf } from "./outcome.ts";
import { previewOf, titleFromCalls } from "./preview.ts";
import { queuedFate } from "./queue.ts";
import type { Views } from "./views.ts";

/** Forks differ by a tick on when voting opens and ends, and another clock than the block number can lag by more. */
const MAX_CLOCK_SKEW = { own: 1, other: 20 };

/** The states that only some families have. "void" is a Bravo proposal whose id the governor itself refuses. */
const SPECIAL_STATES: Record<Exclude<State | "void", Status>, { status: Status; note?: string }> = {
  updatable: { status: "pending", note: "Its proposer can still change its text and calls." },
  objection: { status: "active" },
  vetoed: { status: "canceled", note: "It was vetoed." },
  void: { status: "canceled", note: "The governor refuses this id, so it can never be voted on." },
};

export function isSettled({ status }: Pick<Proposal, "status">): boolean {
  return status === "rejected" || status === "executed" || status === "canceled" || status === "expired";
}

export function meaningOf(state: State | "void"): { status: Status; note?: string } {
  return state in SPECIAL_STATES ? SPECIAL_STATES[state as keyof typeof SPECIAL_STATES] : { status: state as Status };
}

export async function stateOf(governor: Views, family: Family, id: bigint): Promise<State | "void"> {
  let number: bigint;
  try {
    number = await governor.get(`state(${family.idType})`, id);
  } catch (error) {
    // Uniswap's Bravo hands out the ids of its predecessor again, and then refuses them.
    const lastInherited = error instanceof ContractError ? await governor.find("initialProposalId()") : undefined;
    if (lastInherited !== undefined && id <= lastInherited) return "void";
    throw error;
  }
  const state = family.states[Number(number)];
  if (!state) throw new ContractError("reverted", `The governor gives proposal ${id} the unknown state ${number}`);
  return state;
}

function isResult(status: Status): status is "passed" | "rejected" {
  return status === "passed" || status === "rejected";
}

/**
 * Keeps the result that a vote had at its deadline, with today's answer beside it. Bravo, and OpenZeppelin before
 * 4.7.2, judge an old vote by today's quorum. An executed proposal stays executed, whatever they say later.
 */
function keptStatus(reported: Status, origin: Origin, previous?: Proposal): Pick<Proposal, "status" | "recomputed"> {
  if (origin.step === "executed" || previous?.status === "executed") return { status: "executed" };
  const flipped = previous && previous.status !== reported && isResult(previous.status) && isResult(reported);
  return flipped ? { status: previous.status, recomputed: reported } : { status: reported };
}

function countOf({ profile }: OriginContext, { tally, quorum, carried, shown }: Standing): Count {
  const counted = profile.quorumOf.reduce((sum, part) => sum + (tally[part] ?? 0n), 0n);
  return { tally, quorum: { needed: quorum, counted }, carried, earlyPassAt: shown?.earlyPassAt };
}

/** How many ticks after its start or deadline a proposal's state changes. */
const lagOf = ({ profile }: OriginContext): number => (profile.family.halfOpenPeriod ? 0 : 1);

function nextChange(context: OriginContext, state: State | "void", details: Details): Moment | undefined {
  const { clock } = context;
  // Never in the past, whatever a fork's `state` makes of the edges.
  const after = (point: number): Moment => clock.momentOf(Math.max(point + lagOf(context), clock.now + 1));
  const { status } = meaningOf(state);
  if (status === "pending") return after(details.snapshot);
  if (status !== "active") return undefined;
  return after(state === "active" ? (details.objectionsAfter ?? details.deadline) : details.deadline);
}

async function readTimes(
  { clock }: OriginContext,
  { snapshot, deadline }: Details,
  { formerDeadline }: Origin,
  previous?: Proposal,
): Promise<Pick<Proposal, "startsAt" | "endsAt" | "movedDeadline">> {
  const earlier = (time: "startsAt" | "endsAt"): Earlier | undefined =>
    previous && { time: previous[time], block: previous.asOf.block };
  const moved = deadline !== formerDeadline;
  const [startsAt, endsAt] = await Promise.all([
    clock.timeOf(snapshot, earlier("startsAt")),
    clock.timeOf(deadline, moved ? undefined : earlier("endsAt")),
  ]);
  return { startsAt, endsAt, movedDeadline: moved ? deadline : previous?.movedDeadline };
}

async function readWords(
  { setup, id, at }: OriginContext,
  origin: Origin,
  status: Status,
  previous?: Proposal,
): Promise<Pick<Proposal, "title" | "preview">> {
  if (previous && !origin.isNew) return { title: previous.title, preview: previous.preview };
  const preview = await previewOf(setup, origin.details, at.number, isSettled({ status }));
  const untitled = origin.details.actionsUnknown ? `Proposal ${id}` : titleFromCalls(preview);
  return { title: titleOf(origin.description ?? "") ?? untitled, preview };
}

/** Undefined in a family whose proposals cannot be edited. */
function callsDigest({ states }: Family, { actions, actionsUnknown }: Details): string | undefined {
  if (!states.includes("updatable") || actionsUnknown) return undefined;
  return proposalKey("", ...actions.flatMap(({ target, value, data }) => [target, value, data]));
}

export async function readProposal(
  context: OriginContext,
  known: Origin,
  facts: Fact[],
  previous?: Proposal,
): Promise<Proposal> {
  const { profile, governor, id, at, clock } = context;
  const { family } = profile;
  const origin = withEvents(context, known, facts);
  const state = await stateOf(governor, family, id);
  const { status: reported, note } = meaningOf(state);
  const query = { ...context, details: origin.details, partial: origin.partial === true };
  const standing = await family.standing({ ...query, state: state === "void" ? "canceled" : state });
  const details: Details = { ...origin.details, ...standing.details, family: family.name };

  const inQueue = reported === "queued" || reported === "expired";
  if (inQueue) details.queuedSince ??= previous?.asOf.block ?? origin.created.block;
  const fate = inQueue ? await queuedFate(context, details, standing.eta ?? 0) : {};
  const { status, recomputed } = keptStatus(fate.status ?? reported, origin, previous);
  const [times, words] = await Promise.all([
    readTimes(context, details, origin, previous),
    readWords(context, origin, status, previous),
  ]);

  const count = countOf(context, standing);
  const skew = clock.countsOwnBlocks ? MAX_CLOCK_SKEW.own : MAX_CLOCK_SKEW.other;
  const { mismatch, notes: warnings = [] } = mismatchFields(
    status === "executed" ? undefined : contradictionOf(reported, count, { ...details, now: clock.now, skew }),
  );
  const early = clock.now < details.deadline + lagOf(context);
  const wasQueued = details.queuedSince !== undefined;
  const notes = [
    ...warnings,
    ...(note ? [note] : []),
    ...(details.edited ? ["Its proposer edited it after proposing it. This is the latest version."] : []),
    ...(standing.shown?.notes ?? []),
  ];
  const expiresAt = status === "queued" || status === "expired" ? fate.expiresAt : undefined;
  const expires = status === "queued" && expiresAt !== undefined && expiresAt > at.timestamp;
  const hasStep = words.preview.length > 0 && !details.actionsUnknown;
  const passedAt = previous?.status === "passed" ? previous.actionableAt : Math.min(times.endsAt, at.timestamp);

  return {
    id: String(id),
    key: origin.key,
    description: origin.description,
    proposer: origin.proposer,
    created: origin.created,
    partial: origin.partial,
    asOf: { block: at.number, timestamp: at.timestamp },
    ...words,
    callsDigest: callsDigest(family, details),
    ...times,
    ...standing.shown,
    status,
    recomputed,
    outcome: outcomeOf({ status, early, wasQueued, before: previous?.outcome }, count),
    mismatch,
    notes: notes.length > 0 ? notes : undefined,
    tally: count.tally,
    quorum:
      previous?.outcome && !isLive({ status }) ? { ...count.quorum, needed: previous.quorum.needed } : count.quorum,
    token: profile.token,
    estimated: profile.clock !== "seconds" && isLive({ status }) ? true : undefined,
    actionableAt: status === "queued" ? standing.eta : status === "passed" && hasStep ? passedAt : undefined,
    expiresAt,
    nextChange: expires ? { timestamp: expiresAt } : nextChange(context, state, details),
    details,
  };
}
