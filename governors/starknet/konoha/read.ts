// Reads a proposal of Konoha, of Carmine's fork, or of our contracts as first released.
import type { BlockHeader } from "../../../chain/types.ts";
import type { Reading } from "../../../governance/governor.ts";
import type { Outcome, Proposal, Tally } from "../../../governance/model.ts";
import { mismatchFields } from "../../common/mismatch.ts";
import { momentOf, now, timeOf } from "../common/clock.ts";
import { TYPES } from "./actions.ts";
import { findMismatch } from "./contract-check.ts";
import type { Deployment } from "./deployment.ts";
import { type Details, detailsOf, type VotingDeadline } from "./details.ts";
import { transferNotes } from "./notes.ts";
import { type KonohaReading, readOrigin } from "./origin.ts";
import { earlierThresholds, readApplied, readDeadline, readStatus, readTally, readThresholds } from "./state.ts";
import { scheduledTransfers } from "./treasury.ts";
import { judge, statusOf, type Thresholds, type VoteStatus } from "./verdict.ts";

/** A proposal's state at the block being read. */
interface Standing {
  deadline: VotingDeadline;
  ended: boolean;
  tally: Tally;
  thresholds: Thresholds;
}

/** A result as it was when voting produced it. */
interface VotingResult {
  outcome: Outcome;
  thresholds: Thresholds;
  /** When it passed, if that was before the deadline. */
  passedAt?: number;
}

/** The result that the contract would give at the block being read. */
interface Verdict {
  today: Outcome | undefined;
  /** It is the contract's answer, and not computed from the tally. */
  fromContract: boolean;
  mismatch?: string;
}

/**
 * The first point on the clock at which the contract gives a result. Konoha takes no votes at the deadline's own
 * second, yet gives no result until the next.
 */
function resultFrom({ shape }: Deployment, deadline: VotingDeadline): number {
  return deadline.end + (shape.fixedResults ? 0 : 1);
}

function hasEnded(dao: Deployment, deadline: VotingDeadline, at: BlockHeader): boolean {
  return now(deadline.clock, at) >= resultFrom(dao, deadline);
}

export async function readProposal(dao: Deployment, reading: KonohaReading): Promise<Proposal> {
  const { previous, at } = reading;
  const { shape } = dao;
  const id = BigInt(reading.id);
  const before = previous && detailsOf(previous);

  const knownDeadline = Promise.resolve(before?.deadline ?? readDeadline(dao, id, at.number));
  const [{ card, action }, deadline, tally, thresholds, answer] = await Promise.all([
    readOrigin(dao, reading, { isSettled: async () => hasEnded(dao, await knownDeadline, at) }),
    knownDeadline,
    previous && (before?.ended || !shape.governs) ? previous.tally : readTally(dao, id, at.number),
    previous && (before?.fixedResults || !shape.governs) ? storedThresholds(previous) : readThresholds(dao, id, at),
    // Asked with the rest to save a round trip, except where it may turn out to be needless.
    isCheckable(dao, reading) && !before?.ended && !isWholeLife(reading) ? readStatus(dao, id, at.number) : undefined,
  ]);
  const standing = { deadline, ended: hasEnded(dao, deadline, at), tally, thresholds };

  const [verdict, { executed, spentId }, endsAt, transfers] = await Promise.all([
    verdictToday(dao, reading, standing, answer),
    execution(dao, reading, tally, card.created.block),
    previous && before?.ended ? previous.endsAt : timeOf(dao.chain, deadline.clock, deadline.end, at),
    scheduledTransfers(dao, action, reading),
  ]);
  const { today, mismatch } = verdict;
  // A contract that takes votes for longer than we expect is believed.
  const ended = standing.ended && !(mismatch && !today);
  const result = previous?.outcome
    ? { outcome: previous.outcome, thresholds: storedThresholds(previous) }
    : await findResult(dao, reading, standing, verdict, executed);

  const decided = statusOf(result?.outcome);
  const recomputed = executed || statusOf(today) === decided ? undefined : statusOf(today);
  const executable = !executed && !spentId && shape.governs && statusOf(today) === "passed";
  // While votes can still decide it, people need today's numbers; afterwards, the ones that decided it.
  const shown = result && recomputed !== "active" ? result.thresholds : thresholds;
  const passedAt = previous?.outcome ? at.timestamp : (result?.passedAt ?? Math.min(endsAt, at.timestamp));
  const { fixedResults, silentExecution, negativeNo } = shape;
  return {
    id: reading.id,
    ...card,
    asOf: { block: at.number, timestamp: at.timestamp },
    status: executed ? "executed" : decided,
    outcome: result?.outcome,
    recomputed,
    notes: transferNotes(transfers),
    scheduledTransfers: transfers,
    ...mismatchFields(executed ? undefined : mismatch),
    tally,
    quorum: { needed: shown.quorum, counted: tally.for + tally.against },
    earlyPassAt: deadline.clock === "block" ? undefined : shown.earlyPass,
    startsAt: card.created.timestamp,
    endsAt,
    estimated: deadline.clock === "block" && !ended ? true : undefined,
    actionableAt: executable && action.type !== TYPES.signal ? (previous?.actionableAt ?? passedAt) : undefined,
    nextChange: ended || executed ? undefined : momentOf(deadline.clock, resultFrom(dao, deadline)),
    polled: executable && silentExecution ? true : undefined,
    details: { action, deadline, ended, spentId, fixedResults, silentExecution, negativeNo } satisfies Details,
  };
}

/** Whether this one reading has to tell of everything since the proposal's creation in an earlier block. */
function isWholeLife({ previous, facts: [first], at, headers }: Reading): boolean {
  return !previous && headers !== undefined && first !== undefined && first.event.blockNumber < at.number;
}

function isSeenExecuted({ previous, facts }: Reading): boolean {
  return previous?.status === "executed" || facts.some((fact) => fact.kind === "updated");
}

function isCheckable({ shape }: Deployment, reading: Reading): boolean {
  return shape.governs && !isSeenExecuted(reading);
}

function storedThresholds(proposal: Proposal): Thresholds {
  return { quorum: proposal.quorum.needed, earlyPass: proposal.earlyPassAt };
}

/** The classes that count blocks changed their rules often and show none of them, so they are asked instead. */
function hasOwnRules({ shape }: Deployment, deadline: VotingDeadline): boolean {
  return deadline.clock === "block" && shape.governs && shape.silentExecution;
}

/**
 * Whether to check the computed status against the contract. After the deadline that is done only when the status
 * changes, so a finished proposal costs no calls.
 */
function needsCheck(reading: Reading, { ended, tally }: Standing, computed: Outcome | undefined): boolean {
  const { previous } = reading;
  if (!previous) return !ended || tally.for > tally.against;
  return previous.mismatch !== undefined || statusOf(computed) !== (previous.recomputed ?? previous.status);
}

async function verdictToday(
  dao: Deployment,
  reading: Reading,
  standing: Standing,
  knownAnswer: VoteStatus | undefined,
): Promise<Verdict> {
  const { deadline, ended, tally, thresholds } = standing;
  const computed = judge(tally, thresholds, ended);
  const ownRules = hasOwnRules(dao, deadline);
  const asks = ownRules || (isCheckable(dao, reading) && needsCheck(reading, standing, computed));
  const answer = knownAnswer ?? (asks ? await readStatus(dao, BigInt(reading.id), reading.at.number) : undefined);
  if (!answer) return { today: computed, fromContract: false };

  const compute = (at: BlockHeader): VoteStatus => statusOf(judge(tally, thresholds, hasEnded(dao, deadline, at)));
  const mismatch = ownRules ? undefined : await findMismatch(dao, reading.at, answer, compute);
  if (!ownRules && !mismatch) return { today: computed, fromContract: false };
  const failure = statusOf(computed) === "rejected" ? computed : ownRules ? "no quorum" : "rejected";
  const outcomes = {
    passed: ended ? "passed" : "passed early",
    rejected: ended || mismatch ? failure : undefined,
    active: undefined,
  } as const;
  return { today: outcomes[answer], fromContract: true, mismatch };
}

async function execution(
  dao: Deployment,
  reading: Reading,
  tally: Tally,
  createdIn: number,
): Promise<{ executed: boolean; spentId: boolean }> {
  const { id, previous, facts, at } = reading;
  const spentId = previous ? detailsOf(previous).spentId : false;
  if (isSeenExecuted(reading)) return { executed: true, spentId };
  // The class before counts too: the upgrade that brought events in was itself executed without one.
  const eventsMayNotTell =
    dao.shape.silentExecution || (previous ? detailsOf(previous).silentExecution : !isWholeLife(reading));
  if (spentId || !eventsMayNotTell || tally.for === 0n) return { executed: false, spentId };
  if (!dao.shape.governs && previous && detailsOf(previous).fixedResults) return { executed: false, spentId };
  const applied = await readApplied(dao, BigInt(id), at.number);
  const inherited = applied && at.number === createdIn && !facts.some((fact) => fact.kind === "voted");
  return { executed: applied && !inherited, spentId: inherited };
}

/** The first result of a proposal that had none at the last reading. */
async function findResult(
  dao: Deployment,
  reading: Reading,
  standing: Standing,
  { today, fromContract }: Verdict,
  executed: boolean,
): Promise<VotingResult | undefined> {
  const { previous } = reading;
  const { ended, tally, thresholds } = standing;
  let result: VotingResult | undefined = today && { outcome: today, thresholds };

  if (!fromContract) {
    const last = ended ? await lastVotingBlock(dao, reading, standing.deadline) : undefined;
    const atDeadline = last === undefined ? thresholds : await thresholdsAt(dao, last, reading.at, thresholds);
    const sawVoting = previous !== undefined || isWholeLife(reading) || dao.shape.fixedResults;
    const outcome = (sawVoting ? judge(tally, atDeadline, false) : undefined) ?? judge(tally, atDeadline, ended);
    const missed = await missedEarlyPass(dao, reading, standing, atDeadline);
    result = missed ?? (outcome && { outcome, thresholds: atDeadline });
  }
  // Whatever the supply has done since, it had passed when it was executed.
  if (executed && statusOf(result?.outcome) !== "passed")
    return { outcome: ended ? "passed" : "passed early", thresholds };
  return result;
}

/**
 * The block from which the result is taken: the one before the first past the deadline, which may itself move the
 * supply.
 */
async function lastVotingBlock(
  dao: Deployment,
  reading: Reading,
  deadline: VotingDeadline,
): Promise<number | undefined> {
  const { previous, facts, at, headers } = reading;
  if (previous) return at.number - 1;
  if (!isWholeLife(reading) || dao.shape.fixedResults) return undefined;
  const moment = momentOf(deadline.clock, resultFrom(dao, deadline));
  const first = await headers?.firstAt(moment, facts[0]?.event.blockNumber ?? 0, at.number);
  return first === undefined ? undefined : first - 1;
}

async function thresholdsAt(dao: Deployment, block: number, at: BlockHeader, today: Thresholds): Promise<Thresholds> {
  if (dao.shape.fixedResults || !dao.shape.governs) return today;
  return (await earlierThresholds(dao, block, at)) ?? today;
}

/** Looks for an early pass at the last yes vote, which is when one happens. History is not read at every vote. */
async function missedEarlyPass(
  dao: Deployment,
  reading: Reading,
  standing: Standing,
  atDeadline: Thresholds,
): Promise<VotingResult | undefined> {
  const { previous, facts, at } = reading;
  const { tally } = standing;
  const block = facts.findLast((fact) => fact.kind === "voted" && fact.vote.choice === "yes")?.event.blockNumber;
  // With no earlier reading to go by, allow for a supply that has doubled since.
  const unseen = isWholeLife(reading) && !dao.shape.fixedResults ? (atDeadline.earlyPass ?? 0n) / 2n : undefined;
  const halves = [standing.thresholds.earlyPass, previous?.earlyPassAt, unseen];
  const plausible = halves.some((half) => half && tally.for >= half);
  if (block === undefined || block === at.number || !plausible) return undefined;
  const thresholds = await thresholdsAt(dao, block, at, standing.thresholds);
  if (!judge(tally, thresholds, false)) return undefined;
  return { outcome: "passed early", thresholds, passedAt: await timeOf(dao.chain, "block", block, at) };
}

export function isFinal(proposal: Proposal): boolean {
  const { ended, fixedResults } = detailsOf(proposal);
  if (["executed", "canceled", "expired"].includes(proposal.status)) return true;
  if (!ended) return false;
  if (fixedResults) return proposal.actionableAt === undefined;
  // Supply decides only the quorum, so a proposal without a majority stays rejected.
  return proposal.status === "rejected" && proposal.tally.for <= proposal.tally.against;
}
