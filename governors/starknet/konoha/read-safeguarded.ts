// Reads a proposal of our contracts, which have a delay, a window and cancelling, from their one view of it.
import type { BlockHeader } from "../../../chain/types.ts";
import type { Outcome, Proposal, Status, Tally } from "../../../governance/model.ts";
import { mismatchFields } from "../../common/mismatch.ts";
import { timeOf } from "../common/clock.ts";
import { TYPES } from "./actions.ts";
import { findMismatch } from "./contract-check.ts";
import type { Deployment } from "./deployment.ts";
import type { Details } from "./details.ts";
import { cancellationNote, type Delay, delayNote, scheduledNote, transferNotes } from "./notes.ts";
import { type KonohaReading, readOrigin } from "./origin.ts";
import { scheduledTransfers } from "./treasury.ts";
import { countedVotes, judge, statusOf, type Thresholds } from "./verdict.ts";

/** The variants of `ProposalState`, in order. "Scheduled" and "Ready" are both "passed" here. */
const STATES: Status[] = ["active", "rejected", "passed", "passed", "executed", "canceled", "expired"];

/** `ProposalView` of contracts/src/governance/lifecycle.cairo. */
interface Terms {
  status: Status;
  payload: bigint;
  type: bigint;
  proposer: string;
  block: number;
  endsAt: number;
  /** Absent for a proposal made before the upgrade that brought the safeguards. */
  delay?: Delay;
  thresholds: Thresholds;
  tally: Tally;
  canceledBy: string;
}

export async function readTerms({ view }: Deployment, id: bigint, at: number): Promise<Terms> {
  const felts = await view("get_proposal", [id], at);
  const status = STATES[Number(felts.felt())];
  if (!status) throw new Error(`The contract gives proposal ${id} a state that govcrier does not know`);
  const head = { payload: felts.felt(), type: felts.felt(), proposer: felts.hex(), block: felts.time() };
  const [endsAt, executableAt, expiresAt] = [felts.time(), felts.time(), felts.time()];
  const [supply, quorum, onlyYes] = [felts.felt(), felts.felt(), felts.felt() !== 0n];
  const tally = { for: felts.felt(), against: felts.felt() };
  const guardianCanCancel = felts.felt() === 0n;
  const majority = supply / 2n + 1n;
  return {
    ...head,
    status,
    endsAt,
    delay: executableAt === 0 ? undefined : { executableAt, expiresAt, guardianCanCancel },
    thresholds: { quorum, earlyPass: onlyYes && quorum > majority ? quorum : majority, onlyYes },
    tally,
    canceledBy: felts.hex(),
  };
}

function outcomeAt({ tally, thresholds, endsAt }: Terms, timestamp: number): Outcome | undefined {
  return judge(tally, thresholds, false) ?? judge(tally, thresholds, timestamp >= endsAt);
}

/** What follows from the votes and the clock. Only the contract can say that it is executed or canceled. */
function statusAt(terms: Terms, { timestamp }: BlockHeader): Status {
  if (terms.status === "executed" || terms.status === "canceled") return terms.status;
  const status = statusOf(outcomeAt(terms, timestamp));
  return status === "passed" && terms.delay && timestamp >= terms.delay.expiresAt ? "expired" : status;
}

/** When the last of these facts happened, or the time being read if there is none. */
function timeOfLast(dao: Deployment, { facts, at }: KonohaReading, kind: "voted" | "updated"): Promise<number> {
  return timeOf(dao.chain, "block", facts.findLast((fact) => fact.kind === kind)?.event.blockNumber ?? at.number, at);
}

/** A proposal that was canceled while its vote was open has no outcome. */
async function outcomeOf(
  dao: Deployment,
  reading: KonohaReading,
  terms: Terms,
  status: Status,
): Promise<Outcome | undefined> {
  if (status === "active") return undefined;
  if (status === "canceled") {
    if (reading.previous?.status === "canceled") return reading.previous.outcome;
    const outcome = outcomeAt(terms, await timeOfLast(dao, reading, "updated"));
    return statusOf(outcome) === "passed" ? outcome : undefined;
  }
  const outcome = outcomeAt(terms, reading.at.timestamp);
  const decided = status === "rejected" ? "rejected" : "passed";
  return statusOf(outcome) === decided ? outcome : decided;
}

async function executableFrom(
  dao: Deployment,
  reading: KonohaReading,
  terms: Terms,
  outcome?: Outcome,
): Promise<number> {
  const known = terms.delay?.executableAt ?? reading.previous?.actionableAt;
  if (known !== undefined) return known;
  return outcome === "passed early" ? Math.min(terms.endsAt, await timeOfLast(dao, reading, "voted")) : terms.endsAt;
}

function notesOf(dao: Deployment, terms: Terms, at: BlockHeader): string[] | undefined {
  const { status, delay, endsAt, canceledBy, proposer } = terms;
  if (status === "canceled") return [cancellationNote(canceledBy, { governance: dao.address, proposer })];
  if (delay && status === "active") return [delayNote(delay, endsAt)];
  return delay && status === "passed" && at.timestamp < delay.executableAt ? [scheduledNote(delay)] : undefined;
}

export async function readSafeguarded(dao: Deployment, reading: KonohaReading): Promise<Proposal> {
  const { id, at } = reading;
  const terms = await readTerms(dao, BigInt(id), at.number);
  const { tally, thresholds, endsAt } = terms;
  const isSettled = async (): Promise<boolean> => terms.status !== "active" && terms.status !== "passed";
  const [{ card, action }, mismatch] = await Promise.all([
    readOrigin(dao, reading, { proposer: terms.proposer, isSettled }),
    findMismatch(dao, at, terms.status, (header) => statusAt(terms, header)),
  ]);

  // A signal executes nothing, so it has no delay to wait for and nothing to lose when its window closes.
  const isSignal = action.type === TYPES.signal;
  const delay = isSignal ? undefined : terms.delay;
  const state = mismatch ? terms.status : statusAt(terms, at);
  const status = isSignal && state === "expired" ? "passed" : state;
  const outcome = await outcomeOf(dao, reading, terms, status);
  const transfers = status === "executed" ? await scheduledTransfers(dao, action, reading) : undefined;
  const awaitsExecution = status === "passed" && !isSignal;
  const milestones = status === "active" || status === "passed" ? [endsAt, delay?.executableAt, delay?.expiresAt] : [];
  const next = milestones.find((time) => time !== undefined && time > at.timestamp);
  return {
    id,
    ...card,
    asOf: { block: at.number, timestamp: at.timestamp },
    status,
    outcome,
    notes: transferNotes(transfers) ?? notesOf(dao, { ...terms, status, delay }, at),
    ...mismatchFields(mismatch),
    tally,
    quorum: { needed: thresholds.quorum, counted: countedVotes(tally, thresholds) },
    earlyPassAt: thresholds.earlyPass,
    startsAt: card.created.timestamp,
    endsAt,
    actionableAt: awaitsExecution ? await executableFrom(dao, reading, terms, outcome) : undefined,
    expiresAt: awaitsExecution || status === "expired" ? delay?.expiresAt : undefined,
    scheduledTransfers: transfers,
    nextChange: next === undefined ? undefined : { timestamp: next },
    details: {
      action,
      deadline: { clock: "timestamp", end: endsAt },
      ended: at.timestamp >= endsAt && status !== "active",
      spentId: false,
      fixedResults: true,
      silentExecution: false,
      negativeNo: false,
    } satisfies Details,
  };
}
