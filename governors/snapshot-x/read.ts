import type { BlockHeader, ChainEvent } from "../../chain/types.ts";
import type { Reading } from "../../governance/governor.ts";
import { isLive, type Outcome, type Proposal, type Tally } from "../../governance/model.ts";
import { proposalKey } from "../../governance/proposal-text.ts";
import { describe, previewOf, type Sources, UNTITLED } from "./describe.ts";
import { type Details, detailsOf, hasUsualRule, isRelayer, isTimelock, runsNothing } from "./details.ts";
import type { Execution, Space, SpaceClock, SpaceEvent, StoredProposal } from "./space.ts";
import { readTimelock, standingOf, verdictOf } from "./status.ts";

/** How long a new proposal's alert waits for its documents. What comes later is edited into the post. */
const FIRST_WAIT_MS = 1000;
/** Later readings take only what has arrived in the meantime. */
const LATER_WAIT_MS = 20;
/** A timelock is asked at every block until this long after the calls could have run, and then only now and then. */
const TIMELOCK_POLL_SECONDS = 2 * 86_400;
/** The status getter's numbers for a proposal that is accepted, early or at the end, or executed. */
const ACCEPTED_CODES = [2, 3, 4];

type Content = Extract<SpaceEvent, { name: "created" | "updated" }>;
type Identity = Pick<Proposal, "key" | "created" | "url">;

async function identityOf(space: Space, { id, facts, at }: Reading, stored: StoredProposal): Promise<Identity> {
  const event = facts.find(({ kind }) => kind === "proposed")?.event;
  const parsed = event && space.parse(event);
  if (!event || parsed?.name !== "created") throw new Error(`Proposal ${id} was read before its ProposalCreated event`);
  const { blockNumber: block, transactionHash: transaction } = event;
  const [{ timestamp }, url] = await Promise.all([block === at.number ? at : space.chain.header(block), space.pageOf(id)]);
  // From its first content, so that its posts and links outlast an update.
  return { key: proposalKey(id, stored.author, parsed.uri, ...parsed.payload), created: { block, timestamp, transaction }, url };
}

async function executionOf(space: Space, { executor }: StoredProposal, { payload }: Content, at: BlockHeader): Promise<Execution | undefined> {
  return executor === undefined ? undefined : { executor, payload, type: await space.executorType(executor, at.number) };
}

/** Where the executor has a rule that we do not know, the space's getter has the last word. */
async function readVerdict(
  space: Space,
  { id, at }: Reading,
  { execution }: Details,
  tally: Required<Tally>,
  quorum: bigint,
): Promise<Outcome> {
  const code = hasUsualRule(execution) ? undefined : await space.statusCode(id, at.number);
  if (code === undefined) return verdictOf(tally, quorum);
  return ACCEPTED_CODES.includes(code) ? "passed" : "rejected";
}

async function timelockOf(space: Space, { previous, facts, at }: Reading, details: Details, createdIn: number): Promise<Details["timelock"]> {
  const { execution, finalization, payloadHash, timelock } = details;
  if (!execution || !isTimelock(execution) || finalization !== "executed") return undefined;
  if (timelock && timelock.state !== "queued") return timelock;
  const isFinalizing = ({ event }: { event: ChainEvent }): boolean => space.parse(event)?.name === "finalized";
  const queuedIn = facts.find(isFinalizing)?.event.blockNumber ?? timelock?.since ?? createdIn;
  // It was still in the queue at the last reading, so the search need not start before that.
  const since = previous && timelock?.readyAt !== undefined ? previous.asOf.block : queuedIn;
  const state = await readTimelock(space, { executor: execution.executor, payloadHash }, since, at);
  return state.state === "queued" ? { ...state, since: queuedIn } : state;
}

async function scheduleOf(
  clock: SpaceClock,
  { start, maxEnd }: Details,
  previous: Proposal | undefined,
): Promise<Pick<Proposal, "startsAt" | "endsAt" | "estimated">> {
  const earlier = (field: "startsAt" | "endsAt"): { time: number; block: number } | undefined =>
    previous && { time: previous[field], block: previous.asOf.block };
  const [startsAt, endsAt] = await Promise.all([clock.timeOf(start, earlier("startsAt")), clock.timeOf(maxEnd, earlier("endsAt"))]);
  return { startsAt, endsAt, estimated: (clock.countsBlocks && clock.now < maxEnd) || undefined };
}

/** Only an executor with a quorum of its own can accept a proposal between its minimum and maximum ends. */
function canEndEarly({ execution, minEnd, maxEnd }: Details): boolean {
  return minEnd < maxEnd && execution?.type.startsWith("SimpleQuorum") === true;
}

function nextChangeOf(clock: SpaceClock, details: Details): Proposal["nextChange"] {
  const points = [details.start, ...(canEndEarly(details) ? [details.minEnd] : []), details.maxEnd];
  const next = points.find((point) => point > clock.now);
  return next === undefined || details.finalization !== "pending" ? undefined : clock.momentOf(next);
}

/** When a passed or queued proposal can take its next step, if it has calls to run. */
export function withNextStep(proposal: Proposal): Proposal {
  const { status, preview, endsAt, asOf } = proposal;
  const { timelock, execution } = detailsOf(proposal);
  if (timelock?.state === "queued") {
    const actionableAt = timelock.readyAt ?? endsAt;
    return { ...proposal, actionableAt, polled: asOf.timestamp < actionableAt + TIMELOCK_POLL_SECONDS || undefined };
  }
  const hasCalls = !runsNothing(execution) && preview.length > 0;
  return { ...proposal, actionableAt: status === "passed" && hasCalls ? endsAt : undefined };
}

export async function readProposal(sources: Sources, reading: Reading): Promise<Proposal> {
  const { space, settings } = sources;
  const { id, previous, facts, at } = reading;
  const [stored, tally, clock] = await Promise.all([space.proposal(id, at.number), space.tally(id, at.number), space.clock(at)]);
  if (!stored) throw new Error(`The space has no proposal ${id} at block ${at.number}`);

  const content = facts
    .flatMap(({ kind, event }) => (kind === "voted" ? [] : [space.parse(event)]))
    .findLast((event): event is Content => event?.name === "created" || event?.name === "updated");
  const { key, created, url } = previous ?? (await identityOf(space, reading, stored));
  const known: Details = {
    ...({ uri: "", hasText: false, hasUnit: false, ...(previous && detailsOf(previous)) }),
    ...stored,
    ...(content && { uri: content.uri, execution: await executionOf(space, stored, content, at), hasText: false, labels: undefined }),
  };

  const { execution } = known;
  const [read, timelock, schedule, token] = await Promise.all([
    execution && hasUsualRule(execution) ? space.quorum(execution, at.number) : undefined,
    timelockOf(space, reading, known, created.block),
    scheduleOf(clock, known, previous),
    previous?.token ?? settings.strategies(stored.strategyBits).then(settings.chainUnit),
  ]);
  // A relayer's quorum is on another network, whose node may be down for a while.
  const lastKnown = previous && !content && !known.quorumUnknown ? previous.quorum.needed : undefined;
  const quorum = read ?? lastKnown;
  const verdict = await readVerdict(space, reading, known, tally, quorum ?? 0n);
  const standing = standingOf({ ...known, timelock }, clock.now, verdict, previous?.outcome);
  const mayEnd = standing.status === "active" && canEndEarly(known) && clock.now >= known.minEnd;

  const bare: Proposal = {
    id,
    key,
    created,
    url,
    proposer: stored.author,
    asOf: { block: at.number, timestamp: at.timestamp },
    title: UNTITLED,
    preview: [],
    ...(previous && !content && { title: previous.title, description: previous.description, preview: previous.preview }),
    ...standing,
    ...schedule,
    tally,
    quorum: { needed: previous?.outcome ? previous.quorum.needed : (quorum ?? 0n), counted: tally.for + tally.abstain },
    token,
    nextChange: nextChangeOf(clock, known),
    details: {
      ...known,
      timelock,
      quorumUnknown: (isRelayer(execution) && quorum === undefined) || undefined,
      acceptedEarly: (mayEnd && verdict === "passed") || undefined,
    } satisfies Details,
  };
  // A reading with no facts of its own may follow a change of the space's authenticators.
  const recheckVoting = isLive(bare) && facts.length === 0;
  const waitMs = content || recheckVoting && detailsOf(bare).hasText ? FIRST_WAIT_MS : LATER_WAIT_MS;
  const described = await describe(sources, bare, { waitMs, recheckVoting });
  const lacksPreview = content !== undefined && !detailsOf(described).hasText;
  return withNextStep(lacksPreview ? { ...described, preview: await previewOf(space, described, undefined) } : described);
}
