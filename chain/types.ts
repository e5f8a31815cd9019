// What the rest of the bot knows of a chain and of a source of its blocks.
// Hashes, addresses, keys and words are lower-case hex. On Starknet they have no leading zeros; on an EVM chain they
// keep their full width. Timestamps are Unix seconds.

import type { Pace } from "./pace.ts";

export interface BlockRef {
  number: number;
  hash: string;
}

export interface BlockHeader extends BlockRef {
  parentHash: string;
  timestamp: number;
}

export interface ChainEvent {
  address: string;
  /** An EVM log's topics. */
  keys: string[];
  /** Felts on Starknet. An EVM log's data is one element. */
  data: string[];
  blockNumber: number;
  transactionHash: string;
}

/** One list per key position: any value within a list, every position. An empty list matches anything. */
export interface EventFilter {
  address: string;
  keys: string[][];
}

/** A call for a wallet to sign. */
export interface TransactionCall {
  to: string;
  /** The function's name on Starknet, its signature on an EVM chain. */
  entrypoint: string;
  /** Hex felts on Starknet. On an EVM chain one element: the whole input, selector included. */
  calldata: string[];
  value?: bigint;
  /** On Starknet, calls that the same transaction makes first, such as an approval. */
  before?: TransactionCall[];
  /** The same arguments by name, as a person would enter them in an explorer's form. */
  args: Record<string, string>;
}

export type DryRun = { outcome: "succeeds" } | { outcome: "reverts"; reason: string } | { outcome: "unknown" };

export type TransactionStatus = { state: "unknown" | "pending" | "accepted" } | { state: "reverted"; reason: string };

export type ExplorerPage = "address" | "transaction" | "class" | "write";

/** Every matching event from block `from` to the last block that was asked for, in chain order. */
interface PastEvents {
  from: number;
  events: ChainEvent[];
}

/** A node's plan has run out of calls, or has calls again. */
export interface QuotaChange {
  host: string;
  state: "spent" | "restored";
  /** When it ran out, in Unix milliseconds. */
  since: number;
  /** Whether another of the network's nodes still has quota. */
  hasSpare: boolean;
}

/** What a node has refused so far. A limit that it has not shown is undefined. */
export interface NodeLimits {
  callsPerSecond?: number;
  callsPerBatch?: number;
  blocksPerSearch?: number;
}

/** What a subscription tells of: a new block, with its time, or a wanted event, without. */
export interface Notice {
  block: number;
  timestamp?: number;
}

export interface Subscription {
  /** Whether notices of blocks are wanted beside those of events. */
  everyBlock: boolean;
  /** `hasEvents` is false if the node refused to tell of events, and tells of every block instead. */
  onNotice(notice: Notice, hasEvents: boolean): void;
  onOpen(): void;
  signal: AbortSignal;
}

/** What block sources and `govcrier doctor` need to know of a chain's nodes. */
export interface Nodes {
  /** Those of the node in use. */
  limits(): NodeLimits;
  /** How many blocks the node in use searches in a few calls. */
  stepBlocks(): number;
  /** A cheap hint, with no proof, of whether there are wanted events after the block. */
  hasEventsAfter(filters: EventFilter[], block: number): Promise<boolean>;
  /** Whether a contract can still be read as it was at the block. */
  hasState(block: number): Promise<boolean>;
  /** Subscribes to new blocks and events. It does nothing unless a node's URL is a WebSocket's. */
  subscribe(filters: EventFilter[], subscription: Subscription): void;
  /** For a source that learns of blocks elsewhere: cached reads are dropped at each new head. */
  noteHead(head: BlockRef): void;
}

/** What every kind of chain can answer. Methods throw the errors of errors.ts. */
export interface Chain {
  kind: "starknet" | "evm";
  /** Hex, as wallets report it. */
  chainId(): Promise<string>;
  /** The latest accepted block. */
  head(): Promise<BlockHeader>;
  /** The block that a node which is still syncing has to reach; undefined if it is not, or will not say. */
  syncingTo(): Promise<number | undefined>;
  header(number: number): Promise<BlockHeader>;
  /**
   * Every matching event from block `from` to `to` inclusive, in chain order, each once.
   * It may stop once it has more than `limit`: a longer list than that is complete only before its last event's block.
   */
  events(filters: EventFilter[], from: number | BlockRef, to: BlockRef, limit?: number): Promise<ChainEvent[]>;
  /**
   * The newest part of blocks `from` to `to`, as much as the node gives in a few requests. Call it again with `to`
   * just below the answer's `from` to walk back. It throws `PrunedHistoryError` only when block `to` itself is gone.
   */
  pastEvents(filters: EventFilter[], from: number, to: number): Promise<PastEvents>;
  pace: Pace;
  /** Absent on a network that has no node. */
  nodes?: Nodes;
  /** Reports quotas that are spent now, and each later change. Returns a function that stops the reports. */
  onQuota(listener: (change: QuotaChange) => void): () => void;
  /** The canonical form of an address as people paste it: any case or padding, or an explorer URL. */
  parseAddress(text: string): string | undefined;
  /** A `.stark` or ENS name's address; undefined where there is none, or no naming service. */
  resolveName(name: string): Promise<string | undefined>;
  nameOf(address: string): Promise<string | undefined>;
  /** A page on the block explorer; undefined on a chain with no known explorer. */
  explorerUrl(page: ExplorerPage, id: string): Promise<string | undefined>;
  dryRun(call: TransactionCall, from?: string): Promise<DryRun>;
  transactionStatus(hash: string): Promise<TransactionStatus>;
}

/** Every matching event of the blocks `from` to `to`. Each range starts where the one before it ended. */
export interface BlockRange {
  type: "range";
  from: number;
  to: BlockHeader;
  events: ChainEvent[];
  /** The highest block the source knows of. `to.number >= head` means that the reader has caught up. */
  head: number;
}

/** Blocks after `to` may have changed. It ends the stream: the reader rolls back and follows anew. */
export interface Rewind {
  type: "rewind";
  to: number;
  /** Only the head fell back. The source has seen that the last block still has its hash. */
  intact?: boolean;
}

/** The source is alive and has nothing after the cursor. */
interface Idle {
  type: "idle";
  head: number;
}

export type SourceMessage = BlockRange | Rewind | Idle;

/** A block's number, or a time on the chain's clock. */
export type Deadline = { block: number } | { timestamp: number };

export interface FollowRequest {
  /** The last block already handled (-1 before genesis). Without a hash it is taken on trust. */
  after: { number: number; hash?: string };
  /** End the stream with the range that ends exactly at this block. */
  until?: number;
  filters: EventFilter[];
  /** Some of the blocks handled so far, newest first, for finding where a reorg began. */
  knownBlocks(): Promise<BlockRef[]>;
  /**
   * The moments at which a proposal will change or a reminder fall due with no event. The source polls faster around
   * them. It is asked before every poll, so it must be cheap.
   */
  deadlines?(): Deadline[];
  /** True when only an event can bring news. The source then saves calls by reporting empty blocks less often. */
  isIdle?(): boolean;
  /** Ends the stream promptly, without an error. */
  signal: AbortSignal;
}

export interface BlockSource {
  name: string;
  /**
   * Streams the chain from a block on. It throws when it cannot go on, and the reader then follows again from its
   * cursor.
   */
  follow(request: FollowRequest): AsyncIterable<SourceMessage>;
}
