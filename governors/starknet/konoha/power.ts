// What an address's vote counts, and why that may differ from its balance.
import type { BlockHeader } from "../../../chain/types.ts";
import { formatAmount } from "../../../governance/format.ts";
import type { Ballot, Proposal, Token, VotingPower } from "../../../governance/model.ts";
import { balanceOf, supplyOf } from "../common/balances.ts";
import { now } from "../common/clock.ts";
import type { Deployment } from "./deployment.ts";
import { detailsOf } from "./details.ts";
import { choiceOf } from "./events.ts";
import { type Stake, stakesOf } from "./stakes.ts";

/** Proposing takes this fraction of the supply. */
const PROPOSER_SHARE = 200n;

export const DELEGATED_AWAY = "Delegated to others";

interface Weight {
  power: bigint;
  notes: string[];
  /** Completes "cannot vote: …" when the power is zero. */
  refusal: string;
}

interface Holding {
  balance: bigint;
  delegatedIn: bigint;
  delegatedOut: bigint;
  stakes: Stake[];
  /** The contract's own figure, where it has a view of it. */
  counted?: bigint;
  /** The part of `counted` that does not count in a vote for yet. */
  warming: bigint;
}

export async function readVotingPower(dao: Deployment, address: string, proposals: Proposal[]): Promise<VotingPower> {
  const { chain, shape, token } = dao;
  const [head, holding, supply, records] = await Promise.all([
    chain.head(),
    readHolding(dao, address),
    supplyOf(chain, token.address, "latest"),
    Promise.all(proposals.map((proposal) => readRecord(dao, address, proposal))),
  ]);
  const weight = weigh(dao, holding, head);
  const { balance, delegatedIn, delegatedOut, stakes } = holding;
  // Konoha wants a balance above the share. This repository's contracts want voting power that reaches it.
  const threshold = (shape.fixedResults ? supply - 1n : supply) / PROPOSER_SHARE + 1n;
  return {
    address,
    power: weight.power,
    token,
    parts: [
      { label: "Balance", amount: balance },
      ...(delegatedIn > 0n ? [{ label: "Delegated to it", amount: delegatedIn }] : []),
      ...(delegatedOut > 0n ? [{ label: DELEGATED_AWAY, amount: delegatedOut }] : []),
      ...stakes.map(({ votes, until }) => ({ label: "Stake", amount: votes, unlocksAt: until })),
    ],
    notes: [...weight.notes, ...records.flatMap((record) => smallerYesNote(record, token))],
    supply,
    proposing: { allowed: (shape.fixedResults ? weight.power : balance) >= threshold, threshold },
    ballots: Object.fromEntries(records.map((record) => [record.proposal.id, ballotOf(record, weight, head)])),
  };
}

async function readHolding(dao: Deployment, address: string): Promise<Holding> {
  const { chain, shape, token, view, storage } = dao;
  const account = [BigInt(address)];
  const ask = async (name: string): Promise<bigint | undefined> =>
    shape.has(name) ? (await view(name, account, "latest")).felt() : undefined;
  const adjusted = shape.has("get_adjusted_voting_power");
  const [balance, delegatedIn, delegatedOut = 0n, stakes, counted, warming = 0n] = await Promise.all([
    balanceOf(chain, token.address, address, "latest"),
    // Carmine's vote ignores delegation. Older classes count it, and have no view of it.
    adjusted
      ? 0n
      : ask("get_total_delegated_to").then((total) => total ?? storage("total_delegated_to", account, "latest")),
    ask("get_total_delegated_by"),
    stakesOf(dao, address),
    ask(shape.fixedResults ? "get_voting_power" : "get_adjusted_voting_power"),
    ask("get_warming_boost"),
  ]);
  return { balance, delegatedIn, delegatedOut, stakes, counted, warming };
}

function weigh({ shape, token }: Deployment, holding: Holding, head: BlockHeader): Weight {
  const { balance, delegatedIn, delegatedOut, stakes, counted, warming } = holding;
  const amount = (units: bigint): string => formatAmount(units, token);
  const holdsNone = `it holds no ${token.symbol}`;

  if (shape.fixedResults) {
    const refusal = delegatedOut > 0n ? "its votes are delegated to others" : holdsNone;
    const ended = stakes.filter(({ until }) => head.timestamp >= until);
    const spent = ended.reduce((sum, { votes, staked }) => sum + (votes > staked ? votes - staked : 0n), 0n);
    const notes = [
      warming > 0n &&
        `${amount(warming)} is a new staking boost. On proposals made within 7 days of the stake, it counts only in a vote against.`,
      shape.safeguards &&
        spent > 0n &&
        `${amount(spent)} is the boost of a stake whose lock has ended. Anyone can remove it.`,
    ].filter((note) => note !== false);
    return { power: counted ?? 0n, notes, refusal };
  }
  if (balance === 0n) {
    const note = `${amount(delegatedIn)} is delegated to it, but only a holder of ${token.symbol} can vote.`;
    return { power: 0n, notes: delegatedIn > 0n ? [note] : [], refusal: holdsNone };
  }
  if (counted === undefined) return { power: balance + delegatedIn, notes: [], refusal: holdsNone };

  const sum = (some: Stake[]): bigint => some.reduce((total, { votes }) => total + votes, 0n);
  const locked = sum(stakes.filter(({ until }) => head.timestamp < until));
  const [expired, unstaked] = [sum(stakes) - locked, balance - sum(stakes)];
  const notes = [
    expired > 0n &&
      `${amount(expired)} is in expired stakes, which do not count. Unstake and stake again to vote with it.`,
    unstaked > 0n && `${amount(unstaked)} did not come from a stake, so it does not count.`,
    counted < locked && `Team and investor votes are capped, so its ${amount(locked)} in stakes count for less.`,
  ].filter((note) => note !== false);
  const refusal = expired > 0n ? "its stakes have expired" : "only stakes that are still locked count, and it has none";
  return { power: counted, notes, refusal: locked > 0n ? "team and investor votes are capped" : refusal };
}

interface VoteRecord {
  proposal: Proposal;
  opinion: bigint;
  /** Where the weight differs from one proposal to the next. */
  weight?: bigint;
  /** What a vote for counts, where that can be less. */
  yesWeight?: bigint;
}

async function readRecord(
  { shape, view, storage }: Deployment,
  address: string,
  proposal: Proposal,
): Promise<VoteRecord> {
  const [voter, id] = [BigInt(address), BigInt(proposal.id)];
  const ask = async (name: string): Promise<bigint> => (await view(name, [voter, id], "latest")).felt();
  const [opinion, weight, yesWeight] = await Promise.all([
    shape.has("get_user_voted") ? ask("get_user_voted") : storage("proposal_voted_by", [id, voter], "latest"),
    shape.has("get_voting_power_on") ? ask("get_voting_power_on") : undefined,
    shape.has("get_yes_power_on") ? ask("get_yes_power_on") : undefined,
  ]);
  return { proposal, opinion, weight, yesWeight };
}

function smallerYesNote({ proposal, opinion, weight, yesWeight }: VoteRecord, token: Token): string[] {
  if (opinion !== 0n || yesWeight === undefined || yesWeight === weight) return [];
  return [
    `On #${proposal.id}, a vote for counts only ${formatAmount(yesWeight, token)}, since its boost was still new.`,
  ];
}

function ballotOf({ proposal, opinion, weight }: VoteRecord, { power, refusal }: Weight, head: BlockHeader): Ballot {
  if (opinion !== 0n) return { state: "voted", choice: choiceOf(opinion) };
  if (proposal.status === "canceled") return { state: "cannot-vote", reason: "the proposal was canceled" };
  const { clock, end } = detailsOf(proposal).deadline;
  if (now(clock, head) >= end) return { state: "cannot-vote", reason: "voting has ended" };
  if ((weight ?? power) > 0n) return { state: "can-vote", weight: weight ?? power };
  return { state: "cannot-vote", reason: power > 0n ? "it had no votes when the proposal was made" : refusal };
}
