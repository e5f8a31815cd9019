// What a new DAO starts with, and its encoding for the governance contract's constructor.
import { encodeByteArray, toHex } from "../../chain/starknet/felt.ts";
import { classHashOf } from "./classes.ts";

/** Amounts are in base units. */
export interface Holder {
  address: string;
  /** Voting tokens with no lock, redeemable for floating ones. */
  votes: bigint;
  /** Floating tokens. */
  tokens: bigint;
}

export interface CurvePoint {
  seconds: number;
  /** Votes for each 100 tokens staked. */
  rate: number;
}

export interface Genesis {
  /** Of the floating token. */
  name: string;
  symbol: string;
  /** The token to stake in place of a new one. There are then no holders and no treasury tokens. */
  existingToken?: string;
  holders: Holder[];
  treasuryTokens: bigint;
  guardian?: string;
  quorumPercent: number;
  minQuorum: bigint;
  votingSeconds: number;
  delaySeconds: number;
  windowSeconds: number;
  maxOpenProposals: number;
  curve: CurvePoint[];
}

export function totalVotes(holders: Holder[]): bigint {
  return holders.reduce((sum, { votes }) => sum + votes, 0n);
}

/** `Genesis` of contracts/src/governance/contract.cairo. */
export function constructorCalldata(genesis: Genesis): string[] {
  return [
    ...(["VotingToken", "FloatingToken", "Treasury"] as const).map(classHashOf),
    ...encodeByteArray(genesis.name),
    ...encodeByteArray(genesis.symbol),
    genesis.holders.length,
    ...genesis.holders.flatMap(({ address, votes, tokens }) => [address, votes, tokens]),
    genesis.treasuryTokens,
    genesis.guardian ?? 0,
    genesis.quorumPercent,
    genesis.votingSeconds,
    genesis.delaySeconds,
    genesis.windowSeconds,
    genesis.minQuorum,
    genesis.maxOpenProposals,
    genesis.curve.length,
    ...genesis.curve.flatMap(({ seconds, rate }) => [seconds, rate]),
    genesis.existingToken ?? 0,
  ].map((felt) => toHex(BigInt(felt)));
}
