// Reads a proposal at a block: what the space stores and counts, and then what its documents say.
import type { BlockHeader } from "../../chain/types.ts";
import type { Reading } from "../../governance/governor.ts";
import { isLive, type Outcome, type Proposal, type Tally } from "../../governance/model.ts";
import { proposalKey } from "../../governance/proposal-text.ts";
import { describe, previewOf, type Sources, UNTITLED } from "./describe.ts";
import { type Details, detailsOf, hasUsualRule, isRelayer, isTimelock, runsNothing } from "./details.ts";
import type { Space, SpaceClock, SpaceEvent, StoredProposal } from "./space.ts";
import { readTimelock, standingOf, verdictOf } from "./status.ts";

/** How long a new proposal's alert waits for its documents. What comes later is edited into the post. */
const FIRST_WAIT_MS = 1000;
/** While a document is missing, later readings take only what has arrived in the meantime. */
const LATER_WAIT_MS = 20;
/** A timelock is asked at every block until this long after the calls could have run, and then only now and then. */
const TIMELOCK_POLL_SECONDS = 2 * 86_400;
/** The status getter's numbers for a proposal that is accepted, early or at the end, or executed. */
const ACCEPTED_CODES = [2, 3, 4];

type Identity = Pick<Proposal, "key" | "created" | "url" | "partial">;
type Content = Pick<Extract<SpaceEvent, { name: "created" }>, "uri" | "payload">;

/** What the reading's facts say besides votes. */
interface NonVoteFacts {
  creation?: Content & { block: number; transaction: string };
  /** The newest text and payload. */
  content?: Content;
  finalizedIn?: number;
}

function newsIn(space: Space, { facts }: Reading): NonVoteFacts {
  const news: NonVoteFacts = {};
  for (const { kind, event } of facts) {
    const parsed = kind === "voted" ? undefined : space.parse(event);
    if (parsed?.name === "finalized") news.finalizedIn = event.blockNumber;
    if (parsed?.name === "created" || parsed?.name === "updated") news.content = parsed;
    if (parsed?.name === "created")
      news.creation = { ...parsed, block: event.blockNumber, transaction: event.transactionHash };
  }
  return news;
}

function headerOf(space: Space, block: number, at: BlockHeader): Promise<BlockHeader> {
  return block === at.number ? Promise.resolve(at) : space.chain.header(block);
}

async function identityOf(
  space: Space,
  { id, previous, at }: Reading,
  { author }: StoredProposal,
  { creation }: NonVoteFacts,
): Promise<Identity> {
  if (previous) return { key: previous.key, created: previous.created, url: previous.url, partial: previous.partial };
  const url = await space.pageOf(id);
  if (!creation) {
    return {
      key: proposalKey(id, author),
      created: { block: at.number, timestamp: at.timestamp, transaction: "" },
      url,
      partial: true,
    };
  }
  const { uri, payload, block, transaction } = creation;
  const { timestamp } = await headerOf(space, block, at);
  // The key is made from the first content, so that posts and links outlast an update.
  return { key: proposalKey(id, author, uri, ...payload), created: { block, timestamp, transaction }, url };
}

async function detailsAt(
  space: Space,
  { previous, at }: Reading,
  stored: StoredProposal,
  { content }: NonVoteFacts,
): Promise<Details> {
  const before = previous && detailsOf(previous);
  if (before && !content) return { ...before, ...stored };
  const { executor } = stored;
  const type = executor === undefined ? "" : await space.executorType(executor, at.number);
  return {
    ...stored,
    uri: content?.uri,
    execution: executor === undefined ? undefined : { executor, type, payload: content?.payload ?? [] },
    hasText: false,
    hasUnit: before?.hasUnit ?? false,
    voting: before?.voting,
    found: before?.found,
  };
}

/**
 * Reads the executor's quorum. Undefined where it cannot be read, which for a relayer means that Ethereum's node is
 * missing or down.
 */
async function readQuorum(
  space: Space,
  { previous, at }: Reading,
  details: Details,
  news: NonVoteFacts,
): Promise<bigint | undefined> {
  const { execution, quorumUnknown } = details;
  const quorum = execution && hasUsualRule(execution) ? await space.quorum(execution, at.number) : undefined;
  return quorum ?? (news.content || quorumUnknown ? undefined : previous?.quorum.needed);
}

/** Judges the votes. Where the executor has a rule that govcrier does not know, the space's status getter decides. */
async function readVerdict(
  space: Space,
  { id, at }: Reading,
  { execution }: Details,
  tally: Required<Tally>,
  quorum = 0n,
): Promise<Outcome> {
  const code = hasUsualRule(execution) ? undefined : await space.statusCode(id, at.number);
  if (code === undefined) return verdictOf(tally, quorum);
  return ACCEPTED_CODES.includes(code) ? "passed" : "rejected";
}

/**
 * Whether a proposal may pass before its maximum end. Only an executor with a quorum of its own can accept a proposal
 * between its minimum and maximum ends.
 */
function canEndEarly({ execution, minEnd, maxEnd }: Details): boolean {
  return minEnd < maxEnd && execution?.type.startsWith("SimpleQuorum") === true;
}

/** The outcome that is settled already: by an earlier reading, or by an execution before the maximum end. */
async function settledOutcome(
  space: Space,
  { previous, at }: Reading,
  details: Details,
  { finalizedIn }: NonVoteFacts,
): Promise<Outcome | undefined> {
  if (previous?.outcome || finalizedIn === undefined || details.finalization !== "executed" || !canEndEarly(details)) {
    return previous?.outcome;
  }
  const { now } = await space.clock(await headerOf(space, finalizedIn, at));
  return now < details.maxEnd ? "passed early" : undefined;
}

async function timelockOf(
  space: Space,
  { previous, at }: Reading,
  details: Details,
  news: NonVoteFacts,
): Promise<Details["timelock"]> {
  const { execution, finalization, payloadHash, timelock } = details;
  if (!execution || !isTimelock(execution) || finalization !== "executed") return undefined;
  if (timelock && timelock.state !== "queued") return timelock;
  // If it was still in the queue at the last reading, the search need not start before that.
  const lastSeen = timelock?.readyAt === undefined ? timelock?.since : undefined;
  const since = news.finalizedIn ?? lastSeen ?? previous?.asOf.block ?? news.creation?.block ?? at.number;
  const state = await readTimelock(space, { executor: execution.executor, payloadHash }, since, at);
  return state.state === "queued" && state.readyAt === timelock?.readyAt && timelock ? timelock : state;
}

async function scheduleOf(
  clock: SpaceClock,
  details: Details,
  previous: Proposal | undefined,
): Promise<Pick<Proposal, "startsAt" | "endsAt" | "estimated" | "nextChange">> {
  const { start, minEnd, maxEnd, finalization } = details;
  const timeOf = (point: number, field: "startsAt" | "endsAt"): Promise<number> =>
    clock.timeOf(point, previous && { time: previous[field], block: previous.asOf.block });
  const [startsAt, endsAt] = await Promise.all([timeOf(start, "startsAt"), timeOf(maxEnd, "endsAt")]);
  const next = [start, ...(canEndEarly(details) ? [minEnd] : []), maxEnd].find((point) => point > clock.now);
  return {
    startsAt,
    endsAt,
    estimated: (clock.countsBlocks && clock.now < maxEnd) || undefined,
    nextChange: next !== undefined && finalization === "pending" ? clock.momentOf(next) : undefined,
  };
}

/** Adds when a passed or queued proposal can take its next step, if it has calls to run and they are known. */
export function withNextStep(proposal: Proposal): Proposal {
  const { status, preview, endsAt, asOf } = proposal;
  const { timelock, execution, uri } = detailsOf(proposal);
  if (timelock?.state === "queued") {
    const actionableAt = timelock.readyAt ?? endsAt;
    return { ...proposal, actionableAt, polled: asOf.timestamp < actionableAt + TIMELOCK_POLL_SECONDS || undefined };
  }
  const hasCalls = !runsNothing(execution) && uri !== undefined && preview.length > 0;
  return { ...proposal, actionableAt: status === "passed" && hasCalls ? endsAt : undefined };
}

/** Everything that the chain alone decides. Undefined if the space has no such proposal. */
async function readState(
  { space, settings }: Sources,
  reading: Reading,
  news: NonVoteFacts,
): Promise<Proposal | undefined> {
  const { id, previous, at } = reading;
  const [stored, tally, clock] = await Promise.all([
    space.proposal(id, at.number),
    space.tally(id, at.number),
    space.clock(at),
  ]);
  if (!stored) return undefined;
  const [identity, details] = await Promise.all([
    identityOf(space, reading, stored, news),
    detailsAt(space, reading, stored, news),
  ]);
  const [quorum, timelock, settled, schedule, token] = await Promise.all([
    readQuorum(space, reading, details, news),
    timelockOf(space, reading, details, news),
    settledOutcome(space, reading, details, news),
    scheduleOf(clock, details, previous),
    previous?.token ?? settings.strategies(stored.strategyBits).then(settings.chainUnit),
  ]);
  const verdict = await readVerdict(space, reading, details, tally, quorum);
  const standing = standingOf({ ...details, timelock }, clock.now, verdict, settled);
  const mayEndNow = standing.status === "active" && canEndEarly(details) && clock.now >= details.minEnd;
  const text = news.content ? undefined : previous;
  return {
    id,
    ...identity,
    title: text?.title ?? UNTITLED,
    description: text?.description,
    preview: text?.preview ?? [],
    callsDigest: runsNothing(details.execution) ? "" : proposalKey(stored.executor ?? "", stored.payloadHash),
    proposer: stored.author,
    asOf: { block: at.number, timestamp: at.timestamp },
    ...standing,
    ...schedule,
    tally,
    quorum: { needed: previous?.outcome ? previous.quorum.needed : (quorum ?? 0n), counted: tally.for + tally.abstain },
    token,
    details: {
      ...details,
      timelock,
      quorumUnknown: (isRelayer(details.execution) && quorum === undefined) || undefined,
      acceptedEarly: (mayEndNow && verdict === "passed") || undefined,
    } satisfies Details,
  };
}

/**
 * Reads a proposal at a block. Without `previous` or a `proposed` fact, the result is `partial`. Undefined if the space
 * has no such proposal.
 */
export async function readProposal(sources: Sources, reading: Reading): Promise<Proposal | undefined> {
  const news = newsIn(sources.space, reading);
  const state = await readState(sources, reading, news);
  if (!state) return undefined;
  const waitMs = reading.previous?.incomplete && !news.content ? LATER_WAIT_MS : FIRST_WAIT_MS;
  // A reading with no facts of its own may follow a change of the space's authenticators.
  const described = await describe(sources, state, {
    waitMs,
    recheckVoting: isLive(state) && reading.facts.length === 0,
  });
  const lacksPreview = news.content !== undefined && !detailsOf(described).hasText;
  return withNextStep(
    lacksPreview ? { ...described, preview: await previewOf(sources.space, described, undefined) } : described,
  );
}
