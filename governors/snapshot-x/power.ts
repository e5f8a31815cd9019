// A voter's power is the sum over the strategies that the vote names. A strategy that is left out is lost for good.
import { type Ballot, InputError, type Proposal, type VotingPower } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { undelegatedNotes } from "./delegation.ts";
import { ifReady, type Sources } from "./describe.ts";
import { detailsOf } from "./details.ts";
import type { UserStrategy, VotingStrategy, Words } from "./space.ts";
import type { Whitelists } from "./whitelist.ts";

/** How long a person waits for a whitelist, for advice on delegating, and for a strategy's name. */
const WHITELIST_WAIT_MS = 6000;
const ADVICE_WAIT_MS = 6000;
const NAME_WAIT_MS = 1000;
const MAX_NAME_LENGTH = 40;

export interface PowerSources extends Sources {
  whitelists: Whitelists;
}

/** A voter's power in one strategy. `amount` is absent if it could not be read. */
interface StrategyPower {
  strategy: VotingStrategy;
  amount?: bigint;
  /** Builds the voter's parameters, where the strategy needs any. */
  proof?(): Promise<Words | undefined>;
}

async function shareOf(
  { space, whitelists }: PowerSources,
  strategy: VotingStrategy,
  voter: string,
  point: number | undefined,
): Promise<StrategyPower> {
  if (strategy.kind !== "whitelist") return { strategy, amount: await space.power(strategy, voter, point) };
  const list = await ifReady(WHITELIST_WAIT_MS, whitelists(strategy));
  const entry = list?.entryOf(voter);
  if (!list || !entry) return { strategy, amount: list && 0n };
  return { strategy, amount: entry.votingPower, proof: () => list.proofOf(entry) };
}

/** A voter's power in each strategy, at a point on the space's clock or today. */
async function sharesOf(sources: PowerSources, bits: bigint, voter: string, point?: number): Promise<StrategyPower[]> {
  const strategies = await sources.settings.strategies(bits);
  return Promise.all(strategies.map((strategy) => shareOf(sources, strategy, voter, point)));
}

function sum(shares: StrategyPower[]): bigint {
  return shares.reduce((total, { amount = 0n }) => total + amount, 0n);
}

async function nameOf({ space, settings }: PowerSources, strategy: VotingStrategy): Promise<string> {
  if (strategy.kind === "token") return `Delegated ${(await space.token(strategy.token)).symbol}`;
  const given = (await ifReady(NAME_WAIT_MS, settings.metadata(strategy)))?.name ?? "";
  const usual = { whitelist: "Whitelist", "storage-proof": "Balance on Ethereum", other: "Custom rule" }[strategy.kind];
  return `${oneLine(given, MAX_NAME_LENGTH) || usual} (strategy ${strategy.index})`;
}

async function unreadNames(sources: PowerSources, shares: StrategyPower[]): Promise<string[]> {
  const unread = new Map(
    shares.flatMap(({ strategy, amount }) => (amount === undefined ? [[strategy.index, strategy]] : [])),
  );
  return Promise.all([...unread.values()].map((strategy) => nameOf(sources, strategy)));
}

async function ballotOf(
  sources: PowerSources,
  proposal: Proposal,
  voter: string,
  now: number,
): Promise<{ ballot: Ballot; shares: StrategyPower[] }> {
  const { start, maxEnd, finalization, strategyBits } = detailsOf(proposal);
  const refused = (reason: string, shares: StrategyPower[] = []): { ballot: Ballot; shares: StrategyPower[] } => ({
    ballot: { state: "cannot-vote", reason },
    shares,
  });
  if (await sources.space.hasVoted(proposal.id, voter)) return { ballot: { state: "voted" }, shares: [] };
  if (finalization === "canceled") return refused("the proposal was canceled");
  if (now < start) return refused("voting has not opened yet");
  if (now >= maxEnd || finalization === "executed") return refused("voting has ended");
  const shares = await sharesOf(sources, strategyBits, voter, start);
  const weight = sum(shares);
  if (weight > 0n) return { ballot: { state: "can-vote", weight }, shares };
  const readAll = shares.every(({ amount }) => amount !== undefined);
  return refused(
    readAll
      ? "it had no voting power when voting opened, so it is too late for this one"
      : "it has no power in the strategies that could be read",
    shares,
  );
}

export async function readVotingPower(
  sources: PowerSources,
  address: string,
  proposals: Proposal[],
): Promise<VotingPower> {
  const { space, settings } = sources;
  for (const proposal of proposals) settings.remember(detailsOf(proposal).found);
  const [bits, { now }] = await Promise.all([space.activeStrategyBits(), space.chain.head().then(space.clock)]);
  const [shares, ballots] = await Promise.all([
    sharesOf(sources, bits, address),
    Promise.all(
      proposals.map(async (proposal) => ({ id: proposal.id, ...(await ballotOf(sources, proposal, address, now)) })),
    ),
  ]);
  const strategies = shares.map(({ strategy }) => strategy);
  const held = shares.flatMap(({ strategy, amount }) => (amount ? [{ strategy, amount }] : []));
  const [token, parts, unread, undelegated = []] = await Promise.all([
    ifReady(NAME_WAIT_MS, settings.unit(strategies)).then((unit) => unit ?? settings.chainUnit(strategies)),
    Promise.all(held.map(async ({ strategy, amount }) => ({ label: await nameOf(sources, strategy), amount }))),
    unreadNames(sources, [...shares, ...ballots.flatMap((one) => one.shares)]),
    ifReady(ADVICE_WAIT_MS, undelegatedNotes(sources, address)),
  ]);
  const notes = unread.map((name) => `The bot could not read ${name}, so the real power may be higher.`);
  notes.push(...undelegated);
  if (space.isRemoteVoter(address)) notes.push("This is an Ethereum address, so it votes on Snapshot's site.");
  return {
    address,
    power: sum(shares),
    token,
    parts,
    notes,
    ballots: Object.fromEntries(ballots.map(({ id, ballot }) => [id, ballot])),
  };
}

/** Every strategy in which the voter has power, with its proof. Throws `InputError` rather than leave one out. */
export async function strategiesForVote(
  sources: PowerSources,
  proposal: Proposal,
  voter: string,
): Promise<UserStrategy[]> {
  const { space } = sources;
  const { start, strategyBits } = detailsOf(proposal);
  const { now } = await space.clock(await space.chain.head());
  const shares = await sharesOf(sources, strategyBits, voter, now < start ? undefined : start);
  const proven = await Promise.all(
    shares.map(async (share) => {
      const params = share.amount && share.proof ? await share.proof() : [];
      return { ...share, params: params ?? [], amount: params && share.amount };
    }),
  );
  const unread = await unreadNames(sources, proven);
  if (unread.length > 0) {
    const elsewhere = proposal.url ? `, or vote at ${proposal.url}` : "";
    throw new InputError(
      `The bot could not read ${unread.join(" or ")}. A vote without it would lose that power for good. Try again later${elsewhere}`,
    );
  }
  const named = proven
    .filter(({ amount }) => amount)
    .map(({ strategy, params }) => ({ index: strategy.index, params }));
  if (named.length === 0) throw new InputError("That address has no voting power on this proposal.");
  return named;
}
