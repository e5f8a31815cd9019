import type { BlockHeader } from "../../../chain/types.ts";
import type { Reading } from "../../../governance/governor.ts";
import type { Outcome, Proposal, Tally } from "../../../governance/model.ts";
import type { PreviewContext } from "../../../previews/starknet/types.ts";
import { momentOf, now, timeOf } from "../common/clock.ts";
import { TYPES } from "./actions.ts";
import type { Deployment } from "./deployment.ts";
import { type Deadline, type Details, detailsOf } from "./details.ts";
import { type Origin, readOrigin } from "./origin.ts";
import { earlierThresholds, readApplied, readTally, readThresholds } from "./state.ts";
import { judge, statusOf, type Thresholds } from "./verdict.ts";

/** A proposal's state at the block being read. */
interface Standing {
  deadline: Deadline;
  ended: boolean;
  tally: Tally;
  thresholds: Thresholds;
}

/** A result as it was when voting produced it. */
interface Result {
  outcome: Outcome;
  thresholds: Thresholds;
  /** When it passed, if that was before the deadline. */
  passedAt?: number;
}

export async function readProposal(
  dao: Deployment,
  given: Reading,
  context: () => Promise<PreviewContext>,
): Promise<Proposal> {
  const reading = sinceProposed(given);
  const { previous, at } = reading;
  const { shape } = dao;
  const before = previous && detailsOf(previous);

  const [{ card, action, deadline }, tally, thresholds] = await Promise.all([
    originOf(dao, reading, context),
    previous && (before?.ended || !shape.governs) ? previous.tally : readTally(dao, BigInt(reading.id), at.number),
    previous && (before?.fixedResults || !shape.governs)
      ? storedThresholds(previous)
      : readThresholds(dao, BigInt(reading.id), at),
  ]);
  // Konoha takes no votes at the deadline's own second, yet gives no result until the next.
  const resultFrom = deadline.end + (shape.fixedResults ? 0 : 1);
  const ended = now(deadline.clock, at) >= resultFrom;
  const standing = { deadline, ended, tally, thresholds };

  const [today, { executed, spentId }, endsAt] = await Promise.all([
    verdictToday(dao, reading, standing),
    execution(dao, reading, tally, card.created.block),
    previous && before?.ended ? previous.endsAt : timeOf(dao.chain, deadline.clock, deadline.end, at),
  ]);
  const result = previous?.outcome
    ? { outcome: previous.outcome, thresholds: storedThresholds(previous) }
    : await findResult(dao, reading, standing, today, executed);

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
    tally,
    quorum: { needed: shown.quorum, counted: tally.for + tally.against },
    earlyPassAt: deadline.clock === "block" ? undefined : shown.earlyPass,
    startsAt: card.created.timestamp,
    endsAt,
    estimated: deadline.clock === "block" && !ended ? true : undefined,
    actionableAt: executable && action.type !== TYPES.signal ? (previous?.actionableAt ?? passedAt) : undefined,
    nextChange: ended || executed ? undefined : momentOf(deadline.clock, resultFrom),
    polled: executable && silentExecution ? true : undefined,
    details: { action, deadline, ended, spentId, fixedResults, silentExecution, negativeNo } satisfies Details,
  };
}

/** Mainnet's ids once restarted at zero. A proposal that takes a used id replaces the old one, as in the contract. */
function sinceProposed(reading: Reading): Reading {
  const start = reading.facts.findLastIndex((fact) => fact.kind === "proposed");
  return start < 0 ? reading : { id: reading.id, facts: reading.facts.slice(start), at: reading.at };
}

async function originOf(dao: Deployment, reading: Reading, context: () => Promise<PreviewContext>): Promise<Origin> {
  const { previous, facts, at } = reading;
  if (previous) {
    const { key, title, description, proposer, created, token, preview } = previous;
    const { action, deadline } = detailsOf(previous);
    return { card: { key, title, description, proposer, created, token, preview }, action, deadline };
  }
  if (facts[0]?.kind !== "proposed") throw new Error(`Proposal ${reading.id} was read before its Proposed event`);
  return readOrigin(dao, facts[0].event, at, context);
}

function storedThresholds(proposal: Proposal): Thresholds {
  return { quorum: proposal.quorum.needed, earlyPass: proposal.earlyPassAt };
}

/** The classes that count blocks changed their rules often and show none of them, so they are asked instead. */
function hasOwnRules({ shape }: Deployment, deadline: Deadline): boolean {
  return deadline.clock === "block" && shape.governs && shape.silentExecution;
}

async function verdictToday(dao: Deployment, { id, at }: Reading, standing: Standing): Promise<Outcome | undefined> {
  const { deadline, ended, tally, thresholds } = standing;
  const verdict = judge(tally, thresholds, ended);
  if (!hasOwnRules(dao, deadline)) return verdict;
  const status = (await dao.view("get_proposal_status", [BigInt(id)], at.number)).felt();
  if (status === 1n) return ended ? "passed" : "passed early";
  if (!ended) return undefined;
  return verdict === "passed" ? "no quorum" : verdict;
}

async function execution(
  dao: Deployment,
  { id, previous, facts, at }: Reading,
  tally: Tally,
  createdIn: number,
): Promise<{ executed: boolean; spentId: boolean }> {
  const spentId = previous ? detailsOf(previous).spentId : false;
  if (previous?.status === "executed" || facts.some((fact) => fact.kind === "updated")) {
    return { executed: true, spentId };
  }
  // The class before counts too: the upgrade that brought events in was itself executed without one.
  const eventsMayNotTell = dao.shape.silentExecution || !previous || detailsOf(previous).silentExecution;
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
  today: Outcome | undefined,
  executed: boolean,
): Promise<Result | undefined> {
  const { previous, at } = reading;
  const { deadline, ended, tally, thresholds } = standing;
  let result: Result | undefined = today && { outcome: today, thresholds };

  if (!hasOwnRules(dao, deadline)) {
    // The first block past the deadline may itself move the supply, so the result is taken from the block before it.
    const atDeadline = ended && previous ? await thresholdsAt(dao, at.number - 1, at, thresholds) : thresholds;
    const outcome = (previous && judge(tally, atDeadline, false)) ?? judge(tally, atDeadline, ended);
    result = (await missedEarlyPass(dao, reading, standing)) ?? (outcome && { outcome, thresholds: atDeadline });
  }
  // Whatever the supply has done since, it had passed when it was executed.
  if (executed && statusOf(result?.outcome) !== "passed")
    return { outcome: ended ? "passed" : "passed early", thresholds };
  return result;
}

async function thresholdsAt(dao: Deployment, block: number, at: BlockHeader, today: Thresholds): Promise<Thresholds> {
  if (dao.shape.fixedResults || !dao.shape.governs) return today;
  return (await earlierThresholds(dao, block, at)) ?? today;
}

/** History is not read at every vote, so this looks back at the last yes, which is when an early pass happens. */
async function missedEarlyPass(dao: Deployment, reading: Reading, standing: Standing): Promise<Result | undefined> {
  const { previous, facts, at } = reading;
  const { tally } = standing;
  const block = facts.findLast((fact) => fact.kind === "voted" && fact.vote.choice === "yes")?.event.blockNumber;
  const plausible = [standing.thresholds.earlyPass, previous?.earlyPassAt].some((half) => half && tally.for >= half);
  if (block === undefined || block === at.number || !plausible) return undefined;
  const [thresholds, passedAt] = await Promise.all([
    thresholdsAt(dao, block, at, standing.thresholds),
    timeOf(dao.chain, "block", block, at),
  ]);
  return judge(tally, thresholds, false) && { outcome: "passed early", thresholds, passedAt };
}

export function isFinal(proposal: Proposal): boolean {
  const { ended, fixedResults } = detailsOf(proposal);
  if (proposal.status === "executed") return true;
  if (!ended) return false;
  if (fixedResults) return proposal.actionableAt === undefined;
  // Supply decides only the quorum, so a proposal without a majority stays rejected.
  return proposal.status === "rejected" && proposal.tally.for <= proposal.tally.against;
}
