import type { BlockRange } from "../../chain/types.ts";
import type { Fact, Governor } from "../../governance/governor.ts";
import { isLive, type Proposal, type Vote } from "../../governance/model.ts";
import type { TrackedProposal } from "../../storage/proposals.ts";
import { type News, newsBetween, reminderAt, reminderName } from "../alerts/rules.ts";
import { type Headers, hasReached } from "./headers.ts";
import type { StateReader } from "./state-reader.ts";

/** In one range a proposal is read after at most this many of its votes, and as many changes to its DAO. */
const MAX_STOPS = 24;
/** A safety net for a change that no event tells of, in chain seconds. */
const REFRESH_AFTER = 3600;

/** What all of a DAO's proposals share in one range of blocks. */
export interface Passage {
  governor: Governor;
  range: BlockRange;
  headers: Headers;
  read: StateReader;
  /** The blocks at which something changed for the whole DAO. */
  changedAt: number[];
  silent: boolean;
  /** The range is the last of the silent history. */
  endsSilence: boolean;
}

export interface Happening extends News {
  block: number;
  proposal: Proposal;
}

export interface Story {
  tracked: TrackedProposal;
  happenings: Happening[];
  votes: { vote: Vote; block: number; proposal: Proposal }[];
}

/** Evenly spread, and always with the last. */
function sample(blocks: number[], most: number): number[] {
  const distinct = [...new Set(blocks)];
  const step = Math.ceil(distinct.length / most);
  return distinct.filter((_, index) => (distinct.length - 1 - index) % step === 0);
}

function needsLastLook(tracked: TrackedProposal, { range, silent, endsSilence }: Passage): boolean {
  const { proposal } = tracked;
  if (tracked.final || proposal.asOf.block >= range.to.number) return false;
  if (silent) return endsSilence;
  const underWay = isLive(proposal) || proposal.actionableAt !== undefined;
  return proposal.polled === true || (underWay && range.to.timestamp - proposal.asOf.timestamp >= REFRESH_AFTER);
}

/** Reminders wait for the head: one that fell due during downtime may no longer apply. */
function dueReminder(tracked: TrackedProposal, { range, silent, endsSilence }: Passage): News | undefined {
  if (silent ? !endsSilence : range.to.number < range.head) return undefined;
  const kind = reminderAt(tracked.proposal, range.to.timestamp);
  const occasion = kind && reminderName(kind, tracked.proposal);
  return kind && occasion && !tracked.reminded.includes(occasion) ? { kind, occasion } : undefined;
}

function comingChange({ nextChange, asOf }: Proposal): Proposal["nextChange"] {
  return nextChange && !hasReached(nextChange, asOf) ? nextChange : undefined;
}

/** Whether a proposal with no facts of its own can have anything to tell in this range. It asks no node. */
export function mayHaveMoved(tracked: TrackedProposal, passage: Passage): boolean {
  const { number: block, timestamp } = passage.range.to;
  const change = comingChange(tracked.proposal);
  return (
    (change !== undefined && hasReached(change, { block, timestamp })) ||
    (passage.changedAt.length > 0 && !passage.silent) ||
    needsLastLook(tracked, passage) ||
    dueReminder(tracked, passage) !== undefined
  );
}

/**
 * Takes one proposal through a range of blocks. It is read only where something can have happened to it: at its
 * events, at its deadlines, and in silent history after the last of its votes rather than each.
 */
export async function followProposal(
  id: string,
  known: TrackedProposal | undefined,
  facts: Fact[],
  passage: Passage,
): Promise<Story> {
  const { governor, range, headers, silent } = passage;
  const blocksOf = (wanted: (fact: Fact) => boolean): number[] =>
    facts.filter(wanted).map((fact) => fact.event.blockNumber);
  const ownStops = [
    ...blocksOf((fact) => fact.kind !== "voted"),
    ...sample(
      blocksOf((fact) => fact.kind === "voted"),
      silent ? 1 : MAX_STOPS,
    ),
  ];
  const daoStops = silent ? [] : sample(passage.changedAt, MAX_STOPS);
  const happenings: Happening[] = [];
  const votes: Story["votes"] = [];
  let tracked = known;
  let waiting = facts;
  let done = Math.min(range.from, ...ownStops) - 1;

  async function nextStop(): Promise<number | undefined> {
    const stops = [...ownStops, ...(tracked && !tracked.final ? daoStops : [])].filter((block) => block > done);
    const stop = stops.length > 0 ? Math.min(...stops) : undefined;
    if (!tracked) return stop;
    const change = comingChange(tracked.proposal);
    const deadline = change && (await headers.firstAt(change, done + 1, stop ?? range.to.number));
    const lastLook = done < range.to.number && needsLastLook(tracked, passage) ? range.to.number : undefined;
    return deadline ?? stop ?? lastLook;
  }

  for (let block = await nextStop(); block !== undefined; block = await nextStop()) {
    done = block;
    // An id that is proposed again is a new proposal, which has taken the old one's place in the contract.
    const fresh = waiting.findLastIndex((fact) => fact.kind === "proposed" && fact.event.blockNumber <= done);
    if (fresh >= 0) [tracked, waiting] = [undefined, waiting.slice(fresh)];
    else if (!tracked || (tracked.proposal.asOf.block >= block && waiting.length === 0)) continue;

    const { proposal, taken } = await passage.read({ id, previous: tracked?.proposal, facts: waiting, block });
    waiting = waiting.slice(taken.length);
    const cast = silent ? [] : taken.flatMap((fact) => (fact.kind === "voted" ? [fact] : []));
    const { news, memory } = newsBetween(
      tracked,
      proposal,
      cast.map((fact) => fact.vote),
    );
    // History skips from vote to vote. Were a reorg to replay them one by one, it would find this and tell it.
    if (silent && proposal.quorum.counted >= proposal.quorum.needed) news.push({ kind: "quorum" });
    tracked = { ...memory, proposal, final: governor.isFinal(proposal) };
    for (const item of news) happenings.push({ ...item, block, proposal });
    for (const { vote, event } of cast) votes.push({ vote, block: event.blockNumber, proposal });
  }
  if (!tracked) throw new Error(`proposal ${id} was never proposed`);

  const reminder = dueReminder(tracked, passage);
  if (reminder?.occasion) {
    const asOf = { block: range.to.number, timestamp: range.to.timestamp };
    tracked = { ...tracked, reminded: [...tracked.reminded, reminder.occasion] };
    happenings.push({ ...reminder, block: asOf.block, proposal: { ...tracked.proposal, asOf } });
  }
  return { tracked, happenings, votes };
}
