// Takes one proposal through a range of blocks, reading it only where something can have happened to it.
import type { BlockRange } from "../../chain/types.ts";
import type { Fact } from "../../governance/governor.ts";
import { isLive, type Proposal, type Vote } from "../../governance/model.ts";
import type { TrackedProposal } from "../../storage/proposals.ts";
import { type News, newsBetween, reminderAt, reminderName } from "../alerts/rules.ts";
import type { FollowedDao } from "./cursors.ts";
import { type Headers, hasReached } from "./headers.ts";
import type { StateReader } from "./state-reader.ts";

/** In one range a proposal is read after at most this many of its votes, and as many changes to its DAO. */
const MAX_STOPS = 24;
/** A proposal is read again after this many chain seconds, in case of a change that no event tells of. */
const REFRESH_AFTER = 3600;

/** What all of a DAO's proposals share in one range of blocks. */
export interface RangeContext {
  governor: FollowedDao["governor"];
  range: Pick<BlockRange, "from" | "to" | "head">;
  headers: Headers;
  read: StateReader;
  /** The blocks at which something changed for the whole DAO. */
  changedAt: number[];
  /** The range is history: it is never announced, so only its outcome matters. */
  silent: boolean;
}

/** The part of a range's context that needs no node. */
type RangeFacts = Pick<RangeContext, "range" | "changedAt" | "silent">;

export interface ProposalAlert extends News {
  block: number;
  proposal: Proposal;
}

/** What a range did to a proposal. */
export interface ProposalUpdate {
  tracked: TrackedProposal;
  alerts: ProposalAlert[];
  votes: { vote: Vote; block: number; proposal: Proposal }[];
}

/** Picks evenly spread items, always including the last. */
function sample(blocks: number[], most: number): number[] {
  const distinct = [...new Set(blocks)];
  const step = Math.ceil(distinct.length / most);
  return distinct.filter((_, index) => (distinct.length - 1 - index) % step === 0);
}

/** The blocks at which a proposal's own facts call for a read. In history that is only after the last of its votes. */
function stopsAtFacts(facts: Fact[], { silent, governor, range }: RangeContext): number[] {
  if (silent && governor.readsPastAtOnce) return facts.length > 0 ? [range.to.number] : [];
  const blocksOf = (votes: boolean): number[] =>
    facts.filter((fact) => (fact.kind === "voted") === votes).map((fact) => fact.event.blockNumber);
  return [...blocksOf(false), ...sample(blocksOf(true), silent ? 1 : MAX_STOPS)];
}

function needsFinalRead(tracked: TrackedProposal, { range, silent }: RangeFacts): boolean {
  const { proposal } = tracked;
  if (tracked.final || proposal.asOf.block >= range.to.number) return false;
  if (silent) return true;
  const underWay = isLive(proposal) || proposal.actionableAt !== undefined;
  return proposal.polled === true || (underWay && range.to.timestamp - proposal.asOf.timestamp >= REFRESH_AFTER);
}

/**
 * The reminder that has fallen due, if any. Reminders wait for the head, since one that fell due during downtime may no
 * longer apply.
 */
function dueReminder(tracked: TrackedProposal, { range, silent }: RangeFacts): News | undefined {
  if (!silent && range.to.number < range.head) return undefined;
  const kind = reminderAt(tracked.proposal, range.to.timestamp);
  const occasion = kind && reminderName(kind, tracked.proposal);
  return kind && occasion && !tracked.reminded.includes(occasion) ? { kind, occasion } : undefined;
}

export function comingChange({ nextChange, asOf }: Proposal): Proposal["nextChange"] {
  return nextChange && !hasReached(nextChange, asOf) ? nextChange : undefined;
}

/** Whether a proposal with no facts of its own can have anything to tell in this range. It asks no node. */
export function mayHaveMoved(tracked: TrackedProposal, context: RangeFacts): boolean {
  const { number: block, timestamp } = context.range.to;
  const change = comingChange(tracked.proposal);
  return (
    (change !== undefined && hasReached(change, { block, timestamp })) ||
    context.changedAt.length > 0 ||
    needsFinalRead(tracked, context) ||
    dueReminder(tracked, context) !== undefined
  );
}

/** The update after one more reading of the proposal, which has taken in the facts `taken`. */
export function withReading(
  before: Partial<ProposalUpdate>,
  { proposal, taken, block }: { proposal: Proposal; taken: Fact[]; block: number },
  { governor, silent }: Pick<RangeContext, "governor" | "silent">,
): ProposalUpdate {
  const cast = silent ? [] : taken.filter((fact) => fact.kind === "voted");
  const { news, memory } = newsBetween(
    before.tracked,
    proposal,
    cast.map((fact) => fact.vote),
  );
  // History skips from vote to vote. Were a reorg to replay them one by one, it would find this and tell it.
  if (silent && proposal.quorum.counted >= proposal.quorum.needed) news.push({ kind: "quorum" });
  return {
    tracked: { ...memory, proposal, final: governor.isFinal(proposal) },
    alerts: [...(before.alerts ?? []), ...news.map((item) => ({ ...item, block, proposal }))],
    votes: [...(before.votes ?? []), ...cast.map(({ vote, event }) => ({ vote, block: event.blockNumber, proposal }))],
  };
}

/** Adds the reminder that has fallen due by the end of the range, if one has. */
export function withReminder(update: ProposalUpdate, context: RangeContext): ProposalUpdate {
  const { tracked } = update;
  const reminder = dueReminder(tracked, context);
  if (!reminder?.occasion) return update;
  const asOf = { block: context.range.to.number, timestamp: context.range.to.timestamp };
  return {
    ...update,
    tracked: { ...tracked, reminded: [...tracked.reminded, reminder.occasion] },
    alerts: [...update.alerts, { ...reminder, block: asOf.block, proposal: { ...tracked.proposal, asOf } }],
  };
}

/** Reads a proposal at its events, at its deadlines and where its DAO changed. `known` is absent for a new one. */
export async function followProposal(
  id: string,
  known: TrackedProposal | undefined,
  facts: Fact[],
  context: RangeContext,
): Promise<ProposalUpdate> {
  const { range, headers } = context;
  const ownStops = stopsAtFacts(facts, context);
  const daoStops = sample(context.changedAt, MAX_STOPS);
  let update: Partial<ProposalUpdate> = { tracked: known };
  let waiting = facts;
  let done = Math.min(known ? range.from : Number.POSITIVE_INFINITY, ...ownStops) - 1;

  async function nextStop(): Promise<number | undefined> {
    const { tracked } = update;
    const stops = [...ownStops, ...(tracked && !tracked.final ? daoStops : [])].filter((block) => block > done);
    const stop = stops.length > 0 ? Math.min(...stops) : undefined;
    if (!tracked) return stop;
    const change = comingChange(tracked.proposal);
    const deadline = change && (await headers.firstAt(change, done + 1, stop ?? range.to.number));
    const last = done < range.to.number && needsFinalRead(tracked, context) ? range.to.number : undefined;
    return deadline ?? stop ?? last;
  }

  for (let block = await nextStop(); block !== undefined; block = await nextStop()) {
    done = block;
    const before = update.tracked;
    // An id that is proposed again is a new proposal, which has taken the old one's place in the contract.
    const creation = waiting.findLastIndex((fact) => fact.kind === "proposed" && fact.event.blockNumber <= done);
    if (creation >= 0) waiting = waiting.slice(creation);
    else if (!before || (before.proposal.asOf.block >= block && waiting.length === 0)) continue;
    // One that was recovered from the contract is completed by its creation, and is the same proposal to its readers.
    const recovered = creation >= 0 && before?.proposal.partial ? before.proposal : undefined;
    if (creation >= 0 && !recovered) update = { ...update, tracked: undefined };

    const previous = creation >= 0 ? undefined : before?.proposal;
    const at = Math.max(block, recovered?.asOf.block ?? 0);
    const { proposal, taken } = await context.read({ id, previous, facts: waiting, block: at });
    waiting = waiting.slice(taken.length);
    const key = recovered?.key ?? previous?.key ?? proposal.key;
    update = withReading(update, { proposal: { ...proposal, key }, taken, block }, context);
  }
  const { tracked, alerts = [], votes = [] } = update;
  if (!tracked) throw new Error(`proposal ${id} was never proposed`);
  return withReminder({ tracked, alerts, votes }, context);
}
