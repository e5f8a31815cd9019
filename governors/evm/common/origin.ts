// What a proposal is, as opposed to where it stands: its text, calls and schedule, from its events or from state.

import { type Hex, keccak256 } from "viem";
import { NodeError } from "../../../chain/errors.ts";
import type { BlockHeader } from "../../../chain/types.ts";
import { truncate } from "../../../governance/format.ts";
import type { Fact } from "../../../governance/governor.ts";
import type { Proposal } from "../../../governance/model.ts";
import { proposalKey } from "../../../governance/proposal-text.ts";
import type { Clock } from "./clock.ts";
import { type Details, detailsOf } from "./details.ts";
import { GOVERNOR_TOPICS, governorFacts, proposalEventOf, textOf } from "./events.ts";
import type { ProposalQuery } from "./family.ts";

const MAX_DESCRIPTION_LENGTH = 50_000;

export interface Origin extends Pick<Proposal, "key" | "description" | "proposer" | "created" | "partial"> {
  details: Details;
  /** The deadline before the events that were just applied. */
  formerDeadline: number;
  /** Its text or calls are new, so its title and preview must be made again. */
  isNew: boolean;
  /** The furthest step that those events show. */
  step?: "queued" | "executed";
}

/** What is known before a proposal's own details are. */
export type OriginContext = Omit<ProposalQuery, "state" | "details" | "partial"> & { at: BlockHeader; clock: Clock };

function descriptionOf({ profile }: OriginContext, bytes: Hex): string | undefined {
  const text = textOf(bytes);
  return truncate(profile.family.readableText?.(text) ?? text, MAX_DESCRIPTION_LENGTH) || undefined;
}

export function storedOrigin(previous: Proposal): Origin {
  const { key, description, proposer, created, partial } = previous;
  const details = detailsOf(previous);
  return { key, description, proposer, created, partial, details, formerDeadline: details.deadline, isNew: false };
}

export async function createdOrigin(context: OriginContext, facts: Fact[]): Promise<Origin> {
  const { setup, profile, id, at } = context;
  const event = facts.find(({ kind }) => kind === "proposed")?.event;
  const creation = event && proposalEventOf(event)?.creation;
  if (!creation) throw new TypeError(`Proposal ${id} is read before its creation`);
  const given: Details = { ...creation.details, descriptionHash: keccak256(creation.description), queues: false };
  const [{ timestamp }, details = given] = await Promise.all([
    event.blockNumber === at.number ? at : setup.chain.header(event.blockNumber),
    profile.family.expand?.({ ...context, details: given, partial: false }, creation.description),
  ]);
  const calls = given.actions.flatMap(({ target, value, data }) => [target, value, data]);
  return {
    // Of the proposal as it was made, so that its posts and links outlast an edit.
    key: proposalKey(String(id), given.descriptionHash, ...calls),
    description: descriptionOf(context, creation.description),
    proposer: creation.proposer,
    created: { block: event.blockNumber, timestamp, transaction: event.transactionHash },
    details,
    formerDeadline: details.deadline,
    isNew: true,
  };
}

/** Applies a proposal's later events: edits, moved deadlines, and the votes that the contract gives no total for. */
export function withEvents(context: OriginContext, origin: Origin, facts: Fact[]): Origin {
  const result = { ...origin, details: { ...origin.details } };
  const { details } = result;
  const approvals = { ...details.approvals };
  const overrides = [...(details.overrides ?? [])];
  for (const fact of facts) {
    if (fact.kind === "voted") {
      const { voter, weight = 0n, options = [] } = fact.vote;
      for (const option of options) approvals[option] = (approvals[option] ?? 0n) + weight;
      if (context.profile.overridable && proposalEventOf(fact.event)?.overrides) overrides.push({ voter, weight });
    } else if (fact.kind === "updated") {
      const { changes, description, step } = proposalEventOf(fact.event) ?? {};
      Object.assign(details, changes);
      if (description) result.description = descriptionOf(context, description);
      if (changes?.edited) result.isNew = true;
      if (step === "queued") details.queuedSince ??= fact.event.blockNumber;
      result.step = step ?? result.step;
    }
  }
  if (details.module?.rules?.kind === "approval") details.approvals = approvals;
  if (overrides.length > 0) details.overrides = overrides;
  return result;
}

/** A proposal's creation, if it is in the one block where the schedule puts it. Nodes may lack logs that old. */
async function creationAt({ setup, id }: OriginContext, block: number): Promise<Fact | undefined> {
  const { chain, address } = setup;
  try {
    const events = await chain.events([{ address, keys: [GOVERNOR_TOPICS] }], block, await chain.header(block));
    return events
      .flatMap((event) => governorFacts(event))
      .find((fact) => fact.kind === "proposed" && fact.proposalId === String(id));
  } catch (error) {
    if (error instanceof NodeError) return undefined;
    throw error;
  }
}

/** The origin of a proposal whose creation was never seen. Undefined if the contract has no such proposal. */
export async function recoveredOrigin(context: OriginContext): Promise<Origin | undefined> {
  const { profile, governor, id, at, clock } = context;
  const stored = await profile.family.stored(governor, id);
  if (!stored) return undefined;
  const { snapshot, deadline, proposer, actions, descriptionHash = "0x" } = stored;
  const madeAt = stored.createdAt ?? snapshot - Number((await governor.find("votingDelay()")) ?? 0n);
  const point = Math.max(0, Math.min(madeAt, clock.now));

  const creation = clock.countsOwnBlocks ? await creationAt(context, point) : undefined;
  if (creation) {
    const origin = await createdOrigin(context, [creation]);
    const partial = profile.family.needsAllEvents || profile.overridable || undefined;
    // The contract has the calls as last edited.
    return { ...origin, partial, details: { ...origin.details, deadline, actions: actions ?? origin.details.actions } };
  }
  return {
    key: proposalKey(String(id), String(snapshot)),
    proposer,
    created: {
      block: clock.countsOwnBlocks ? point : at.number,
      timestamp: await clock.timeOf(point),
      transaction: "",
    },
    partial: true,
    details: { actions: actions ?? [], actionsUnknown: !actions, descriptionHash, snapshot, deadline, queues: false },
    formerDeadline: deadline,
    isNew: true,
  };
}
