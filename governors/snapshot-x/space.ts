// What Snapshot X's rules need from a space's contracts. Starknet and EVM chains each implement it.

import type { BlockHeader, Chain, ChainEvent, EventFilter, TransactionCall } from "../../chain/types.ts";
import type { DelegationSource } from "../../governance/delegation.ts";
import type { Choice, Moment, Tally, Token, Vote } from "../../governance/model.ts";
import type { CallPreview, DecodeInput } from "../../governance/preview.ts";

/** By their number in the contracts. */
export const CHOICES: readonly Choice[] = ["no", "yes", "abstain"];
export const FINALIZATIONS = ["pending", "executed", "canceled"] as const;

/** Hex felts on Starknet. On an EVM chain, one element with all the bytes. */
export type Words = string[];

export interface Strategy {
  address: string;
  params: Words;
}

export type SpaceEvent =
  | { name: "created"; id: string; uri: string; payload: Words }
  | { name: "updated"; id: string; uri: string; payload: Words }
  | { name: "voted"; id: string; vote: Vote }
  /** Executed or canceled. */
  | { name: "finalized"; id: string }
  /** What the space's creation, or a change of its settings, added. */
  | { name: "settings"; authenticators?: string[]; strategies?: (Strategy & { uri: string })[]; spaceUri?: string };

/** A proposal as the space stores it. Its times are on the space's clock. */
export interface StoredProposal {
  author: string;
  start: number;
  minEnd: number;
  maxEnd: number;
  finalization: (typeof FINALIZATIONS)[number];
  /** The execution strategy, which judges the votes and runs the payload. Absent for address 0. */
  executor?: string;
  payloadHash: string;
  /** One bit for each voting strategy that counts on it. */
  strategyBits: bigint;
}

/** A proposal's payload, with the contract that runs it. */
export interface Execution {
  executor: string;
  /** The executor's own name for its kind, such as "SimpleQuorumTimelock". Empty if it gives none. */
  type: string;
  payload: Words;
}

/** Timestamps on Starknet, and block numbers on an EVM chain. */
export interface SpaceClock {
  now: number;
  /** Times still to come are estimates. */
  countsBlocks: boolean;
  timeOf(point: number, before?: { time: number; block: number }): Promise<number>;
  momentOf(point: number): Moment;
}

export type StrategyKind =
  | { kind: "token"; token: string }
  | { kind: "whitelist" }
  /** It proves balances on Ethereum to Starknet, and counts only for Ethereum addresses. */
  | { kind: "storage-proof" }
  | { kind: "other" };

export type VotingStrategy = Strategy & StrategyKind & { index: number };

export interface WhitelistEntry {
  /** On Starknet, 0 for its own addresses and 1 for Ethereum's. */
  type: number;
  address: bigint;
  votingPower: bigint;
}

/** A strategy that a vote names, with the voter's proof for it. */
export interface UserStrategy {
  index: number;
  params: Words;
}

export interface Space {
  chain: Chain;
  /** The proposal's page on Snapshot's site; undefined on a chain that the site does not serve. */
  pageOf(id: string): Promise<string | undefined>;
  clock(at: BlockHeader): Promise<SpaceClock>;

  filters: { all: EventFilter; settings: EventFilter };
  /** Undefined for an event of no interest; throws for one that is malformed. */
  parse(event: ChainEvent): SpaceEvent | undefined;
  /** A block at or before the space's creation. */
  firstBlock(): Promise<number>;

  proposalCount(at: number): Promise<number>;
  /** Undefined if the space has no such proposal. */
  proposal(id: string, at: number): Promise<StoredProposal | undefined>;
  tally(id: string, at: number): Promise<Required<Tally>>;
  /** The status getter's number; undefined where it reverts. */
  statusCode(id: string, at: number): Promise<number | undefined>;
  hasVoted(id: string, voter: string): Promise<boolean>;

  executorType(executor: string, at: number): Promise<string>;
  /** Undefined where the executor has none, or it cannot be read. */
  quorum(execution: Execution, at: number): Promise<bigint | undefined>;
  /** `listed` is what the proposal's metadata says that it runs, if that has arrived. */
  preview(execution: Execution, listed: unknown[] | undefined, settled: boolean): Promise<CallPreview[]>;
  decodeCall(input: DecodeInput): Promise<CallPreview>;
  executeCall(id: string, payload: Words): TransactionCall;

  timelock: {
    /** When a queued payload may run, or 0 if it is not queued. */
    readyAt(executor: string, payloadHash: string, at: number): Promise<number>;
    endings(executor: string): EventFilter;
    parseEnding(event: ChainEvent): { payloadHash: string; vetoed: boolean };
    executeCall(executor: string, payload: Words): TransactionCall;
  };

  activeStrategyBits(): Promise<bigint>;
  strategy(index: number): Promise<VotingStrategy>;
  token(address: string): Promise<Token>;
  /** What an address holds of a strategy's token, and who votes with that. Undefined if the token does not tell. */
  holding(token: string, holder: string): Promise<{ balance: bigint; delegate: string } | undefined>;
  delegateCall(token: string, delegatee: string): TransactionCall;
  delegations(token: Token): DelegationSource;
  /** An address's power at a point on the clock, or today. Undefined where the strategy refuses to say. */
  power(strategy: VotingStrategy, voter: string, point: number | undefined): Promise<bigint | undefined>;
  /** Whether the address is an Ethereum one on Starknet, which votes by signature on Snapshot's site. */
  isRemoteVoter(voter: string): boolean;

  whitelist: {
    leaf(entry: WhitelistEntry): bigint;
    /** The leaves are in order of their hashes, not of the list. */
    sortsLeaves: boolean;
    parent(smaller: bigint, larger: bigint): bigint;
    userParams(entry: WhitelistEntry, proof: bigint[]): Words;
  };

  /** Snapshot's own transaction authenticator, if it is deployed on this chain. */
  officialAuthenticator(): Promise<string | undefined>;
  /** Whether the space has enabled it, and a wallet votes through it with a transaction of its own. */
  takesTransactions(authenticator: string): Promise<boolean>;
  voteCall(vote: {
    authenticator: string;
    voter?: string;
    id: string;
    choice: Choice;
    strategies: UserStrategy[];
  }): TransactionCall;
}

/** Names a strategy across events and getters. Events do not give its index. */
export function strategyKey({ address, params }: Strategy): string {
  return [address, ...params].join(" ");
}

/** The part of a space that each chain's voting.ts implements. */
export type Voting = Pick<
  Space,
  | "hasVoted"
  | "activeStrategyBits"
  | "strategy"
  | "holding"
  | "delegateCall"
  | "delegations"
  | "power"
  | "isRemoteVoter"
  | "whitelist"
  | "officialAuthenticator"
  | "takesTransactions"
  | "voteCall"
>;
