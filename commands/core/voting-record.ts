// Who voted how, and who holds the votes, from storage alone. The commands, the pages and the API all ask here.
import { isBasic } from "../../governance/choices.ts";
import { formatAmount, formatDateTime, plural } from "../../governance/format.ts";
import type { Dao } from "../../governance/governor.ts";
import type { Proposal, Token, Vote } from "../../governance/model.ts";
import type { Json } from "../../governance/preview.ts";
import type { DelegateRecord, Ranking, VoteSummary } from "../../messages/votes.ts";
import { type Delegate, type DelegationSpan, listDelegates, readSpan } from "../../storage/delegations.ts";
import { readCursor } from "../../storage/feeds.ts";
import { readHistory } from "../../storage/histories.ts";
import { newestProposal } from "../../storage/proposals.ts";
import type { Store } from "../../storage/store.ts";
import { listVotes, votableProposals, votesBy } from "../../storage/vote-lists.ts";
import { areListed, readVoteTotals, type VoteTotals } from "../../storage/votes.ts";

/** Participation is counted over this many of the newest proposals that have ended. */
const PARTICIPATION_PROPOSALS = 20;
const MAX_LIVE_PROPOSALS = 30;
const MAX_DELEGATES = 500;
/** Where no delegation is known, the largest voters of this many proposals stand in for delegates. */
const [RANKED_PROPOSALS, MAX_RANKED_VOTERS] = [10, 100];
/** Delegations that are this many seconds behind the DAO's other news say so. */
const STALE_AFTER = 3600;

function turnoutOf({ tally }: Pick<Proposal, "tally">): bigint {
  return tally.for + tally.against + (tally.abstain ?? 0n);
}

function offChainGap({ offChain }: Proposal, { count }: VoteTotals): string | undefined {
  if (!offChain || offChain.deleted || count === offChain.voters) return undefined;
  if (offChain.shielded) return "The votes are encrypted until voting ends, so this list is partial.";
  return `This list is partial: it has ${count.toLocaleString("en-US")} of the ${plural(offChain.voters, "vote")} that Snapshot counts.`;
}

/** Compares a proposal's stored votes with its own tally. */
export async function summarizeVotes({ db }: Store, dao: Dao, proposal: Proposal): Promise<VoteSummary> {
  const totals = await readVoteTotals(db, dao.id, proposal.id);
  const { count, unweighed, tally } = totals;
  if (proposal.offChain) {
    const gap = offChainGap(proposal, totals);
    return { count, unweighed, hasAllVoters: gap === undefined, gap };
  }
  const history = await readHistory(db, dao.id);
  const isSearched =
    !history ||
    history.state === "complete" ||
    (!proposal.partial && history.reached <= proposal.created.block) ||
    (history.first_block ?? 0) > proposal.asOf.block;
  const hasTally = isBasic(proposal) || turnoutOf(proposal) > 0n;
  const addsUp = (["for", "against", "abstain"] as const).every((side) => tally[side] === (proposal.tally[side] ?? 0n));
  if (unweighed === 0 && (hasTally ? addsUp : isSearched)) return { count, unweighed, hasAllVoters: true };

  const [stored, counted] = [turnoutOf({ tally }), turnoutOf(proposal)];
  const amounts = `Its votes add up to ${formatAmount(stored, proposal.token)}, and the contract counts ${formatAmount(counted, proposal.token)}.`;
  const summary = (gap: string, hasAllVoters = false): VoteSummary => ({ count, unweighed, hasAllVoters, gap });
  if (!isSearched) {
    const why = history.state === "pruned" ? "the node keeps no older blocks" : "the bot is still reading older votes";
    return summary(`This list is partial: ${why}.${hasTally && unweighed === 0 ? ` ${amounts}` : ""}`);
  }
  if (unweighed > 0)
    return summary(`This list is partial: the weight of ${plural(unweighed, "vote")} is not known.`, true);
  if (stored < counted) return summary(`This list is partial. ${amounts}`);
  return summary(
    `This list does not match the tally, as when holders override their delegate's vote. ${amounts}`,
    true,
  );
}

function spanGap({ state, last_timestamp }: DelegationSpan, now: number): string | undefined {
  if (state === "reading") return "This list is partial: the bot is still reading older delegations.";
  if (state === "pruned") return "This list is partial: the node keeps no older delegations.";
  return now - last_timestamp > STALE_AFTER ? `The amounts are those of ${formatDateTime(last_timestamp)}.` : undefined;
}

/** Recent voters, each with the weight of its latest vote among the largest. */
async function largestVoters({ db }: Store, dao: Dao): Promise<Delegate[]> {
  const powers = new Map<string, bigint>();
  for (const { id } of await votableProposals(db, dao.id, RANKED_PROPOSALS)) {
    for (const { voter, weight } of await listVotes(db, dao.id, id, { limit: MAX_RANKED_VOTERS }))
      if (weight && !powers.has(voter)) powers.set(voter, weight);
  }
  const voters = [...powers].map(([address, power]) => ({ address, power }));
  return voters.sort((a, b) => Number(b.power - a.power)).slice(0, MAX_RANKED_VOTERS);
}

/** The largest delegates or, where none is known, the largest recent voters. */
export async function rankDelegates(store: Store, dao: Dao): Promise<Ranking> {
  const span = await readSpan(store.db, dao.id);
  const gap = span && spanGap(span, (await readCursor(store.db, dao.id))?.timestamp ?? 0);
  const delegates = span ? await listDelegates(store.db, dao.id, { limit: MAX_DELEGATES }) : [];
  if (span && delegates.length > 0) return { basis: "delegations", token: span.token, delegates, gap };
  const token: Token = (await newestProposal(store, dao.id))?.token ?? { address: "", symbol: "votes", decimals: 0 };
  return { basis: "votes", token, delegates: await largestVoters(store, dao), gap };
}

/** The largest of `ranking` that have not voted on a proposal. */
export async function notYetVoted(store: Store, dao: Dao, proposal: Proposal, ranking: Ranking): Promise<Delegate[]> {
  const addresses = ranking.delegates.map(({ address }) => address);
  const voted = new Set((await votesBy(store.db, dao.id, addresses, [proposal.id])).map(({ vote }) => vote.voter));
  return ranking.delegates.filter(({ address }) => !voted.has(address));
}

/** Adds to each delegate its participation, and its votes on recent proposals, newest first. */
export async function withRecords(store: Store, dao: Dao, delegates: Delegate[]): Promise<DelegateRecord[]> {
  const recent = await votableProposals(store.db, dao.id, PARTICIPATION_PROPOSALS + MAX_LIVE_PROPOSALS);
  const ended = recent.filter(({ live }) => !live).slice(0, PARTICIPATION_PROPOSALS);
  const counted = recent.filter((proposal) => proposal.live || ended.includes(proposal));
  const stored = await votesBy(
    store.db,
    dao.id,
    delegates.map(({ address }) => address),
    counted.map(({ id }) => id),
  );
  const cast = new Map(stored.map(({ proposal_id, vote }) => [`${vote.voter} ${proposal_id}`, vote]));
  return delegates.map((delegate) => {
    const votes = counted.flatMap((proposal) => {
      const vote = cast.get(`${delegate.address} ${proposal.id}`);
      return vote ? [{ proposal, vote }] : [];
    });
    const voted = votes.filter(({ proposal }) => !proposal.live).length;
    return { ...delegate, participation: { voted, proposals: ended.length }, votes };
  });
}

/** A sentence if the votes that participation is counted from may be incomplete. */
export async function participationGap({ db }: Store, dao: Dao): Promise<string | undefined> {
  const recent = await votableProposals(db, dao.id, PARTICIPATION_PROPOSALS);
  const history = await readHistory(db, dao.id);
  const isPartial = dao.governor.allVotes
    ? !(await areListed(
        db,
        dao.id,
        recent.map(({ id }) => id),
      ))
    : history !== undefined && history.state !== "complete";
  return isPartial ? "Participation may be too low, since the bot does not have all the older votes." : undefined;
}

/** `choice` is yes, no or abstain where those are the choices, and otherwise what was chosen, in the proposal's words. */
export function voteJson({ voter, choice, label, weight, reason, split, options }: Vote): Record<string, Json> {
  return {
    voter,
    choice: label ?? choice,
    weight: weight?.toString() ?? null,
    reason: reason ?? null,
    ...(split && { split: { yes: String(split.for), no: String(split.against), abstain: String(split.abstain) } }),
    ...(options && { options }),
  };
}

export function delegateJson(dao: Dao, { address, power, participation }: DelegateRecord): Record<string, Json> {
  return { address, name: dao.labels[address] ?? null, power: String(power), participation: { ...participation } };
}
