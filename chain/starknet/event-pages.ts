// Pages through `starknet_getEvents`, and checks that the pages make one list in chain order.
import { NodeError } from "../errors.ts";
import { RpcError, type RpcNode } from "../rpc/json-rpc.ts";
import type { BlockRef, ChainEvent } from "../types.ts";
import { blockReceipts, CODES } from "./answers.ts";
import type { EventQuery } from "./event-queries.ts";
import { canonicalFelt } from "./felt.ts";

export type Matcher = (event: Pick<ChainEvent, "address" | "keys">) => boolean;

/** The node's pages go round in a circle. */
export class StuckSearchError extends NodeError {}

/** The last page was full and had no token, so the node may have stopped at its limit. */
export class FullPageError extends NodeError {}

/** An event with its position in its block. Nodes before RPC 0.10 do not give the position. */
interface PositionedEvent {
  event: ChainEvent;
  blockHash: unknown;
  transactionIndex: number | undefined;
  eventIndex: number | undefined;
}

export interface Pager {
  node: RpcNode;
  /** Lowered when the node refuses a page as too big. */
  abilities: { pageSize: number };
  from: BlockRef;
  to: BlockRef;
  matches: Matcher;
  /** A query stops paging once it has more events than this. */
  limit: number;
}

/** No honest node needs more empty pages in a row than a range has blocks. */
const SPARE_EMPTY_PAGES = 1_000;

/** The events of all the queries, in chain order. */
export async function readQueries(state: Pager, queries: EventQuery[]): Promise<ChainEvent[]> {
  try {
    const lists = await Promise.all(queries.map((query) => readPages(state, query)));
    if (lists.length === 1) return lists.flat().map(({ event }) => event);
    // Past the point where one query stopped, the others would leave holes.
    const stopped = lists.filter((list) => list.length > state.limit);
    const last = Math.min(...stopped.map((list) => list.at(-1)?.event.blockNumber ?? 0));
    return (await interleave(state, lists)).filter(({ blockNumber }) => blockNumber <= last);
  } catch (error) {
    // Stops the other queries.
    state.limit = -1;
    throw error;
  }
}

async function readPages(state: Pager, { addresses, keys }: EventQuery): Promise<PositionedEvent[]> {
  const { node, abilities, from, to } = state;
  const fault = (what: string): NodeError => new NodeError(`${node.host} ${what} while listing events`);
  const found: PositionedEvent[] = [];
  const tokens = new Set<string>();
  let token: string | undefined;
  let previous: PositionedEvent | undefined;
  let emptyPages = 0;

  while (found.length <= state.limit) {
    const filter = {
      from_block: { block_hash: from.hash },
      to_block: { block_hash: to.hash },
      address: addresses.length > 1 ? addresses : addresses[0],
      keys,
      chunk_size: abilities.pageSize,
      continuation_token: token,
    };
    let page: ReturnType<typeof parsePage>;
    try {
      page = await node.call("starknet_getEvents", { filter }, parsePage);
    } catch (error) {
      if (!(error instanceof RpcError && error.code === CODES.pageTooBig && filter.chunk_size > 1)) throw error;
      abilities.pageSize = Math.min(abilities.pageSize, filter.chunk_size >> 1);
      continue;
    }

    if (page.token !== undefined && tokens.has(page.token)) {
      throw new StuckSearchError(`${node.host} repeated a page token while listing events`);
    }
    for (const placed of page.events) {
      const { blockNumber } = placed.event;
      if (blockNumber < from.number || blockNumber > to.number) continue;
      if (blockNumber === to.number && canonicalHash(placed.blockHash) !== to.hash) throw fault("mixed two branches");
      if (previous && !follows(placed, previous)) throw fault("repeated an event or lost their order");
      previous = placed;
      if (state.matches(placed.event)) found.push(placed);
    }

    token = page.token;
    const mayBeCut = page.events.length === filter.chunk_size && page.events.at(-1)?.event.blockNumber !== to.number;
    if (token === undefined && mayBeCut && from.number < to.number)
      throw new FullPageError(`${node.host} ended a listing on a full page`);
    if (token === undefined) break;
    emptyPages = page.events.length > 0 ? 0 : emptyPages + 1;
    if (emptyPages > to.number - from.number + SPARE_EMPTY_PAGES) throw fault("sent endless empty pages");
    tokens.add(token);
  }
  return found;
}

function canonicalHash(hash: unknown): string | undefined {
  return typeof hash === "string" ? hash.toLowerCase().replace(/^0x0+(?=.)/, "0x") : undefined;
}

/** NaN within a block where the node gives no positions. */
function order(a: PositionedEvent, b: PositionedEvent): number {
  const blocks = a.event.blockNumber - b.event.blockNumber;
  const transactions = Number(a.transactionIndex) - Number(b.transactionIndex);
  return blocks || transactions || Number(a.eventIndex) - Number(b.eventIndex);
}

function follows(next: PositionedEvent, previous: PositionedEvent): boolean {
  return !(order(next, previous) <= 0);
}

/** Merges the answers to several queries into chain order. */
async function interleave({ node, matches }: Pager, lists: PositionedEvent[][]): Promise<ChainEvent[]> {
  const firstList = new Map<number, PositionedEvent[]>();
  const unordered = new Map<number, unknown>();
  for (const list of lists) {
    for (const { event, blockHash, eventIndex } of list) {
      const first = firstList.get(event.blockNumber) ?? list;
      firstList.set(event.blockNumber, first);
      if (first !== list && eventIndex === undefined) unordered.set(event.blockNumber, blockHash);
    }
  }
  // Only the receipts tell the order of a block that several queries found events in.
  const reread = await Promise.all(
    [...unordered.values()].map((block_hash) => eventsInBlock(node, { block_hash }, matches)),
  );
  return lists
    .flat()
    .filter(({ event }) => !unordered.has(event.blockNumber))
    .sort((a, b) => order(a, b) || 0)
    .map(({ event }) => event)
    .concat(reread.flat())
    .sort((a, b) => a.blockNumber - b.blockNumber);
}

/** A block's wanted events, out of its receipts. */
export async function eventsInBlock(node: RpcNode, block_id: unknown, matches: Matcher): Promise<ChainEvent[]> {
  const block = await node.call("starknet_getBlockWithReceipts", { block_id }, blockReceipts.parse);
  const blockNumber = block.block_number;
  return block.transactions.flatMap(({ receipt: { events, transaction_hash: transactionHash } }) =>
    events
      .map(({ from_address, keys, data }) => ({ address: from_address, keys, data, blockNumber, transactionHash }))
      .filter(matches),
  );
}

/** Checks a page of events. It does so by hand and not with zod, since a first sync spends its time here. */
export function parsePage(result: unknown): { events: PositionedEvent[]; token: string | undefined } {
  const { events, continuation_token } = result as { events: Record<string, unknown>[]; continuation_token?: unknown };
  const position = (value: unknown): number | undefined => (Number.isInteger(value) ? (value as number) : undefined);
  return {
    token: continuation_token ? String(continuation_token) : undefined,
    events: events.map((raw) => {
      const blockNumber = position(raw.block_number);
      if (blockNumber === undefined) throw new TypeError("An event has no block");
      return {
        event: {
          address: canonicalFelt(raw.from_address),
          keys: (raw.keys as unknown[]).map(canonicalFelt),
          data: (raw.data as unknown[]).map(canonicalFelt),
          blockNumber,
          transactionHash: canonicalFelt(raw.transaction_hash),
        },
        blockHash: raw.block_hash,
        transactionIndex: position(raw.transaction_index),
        eventIndex: position(raw.event_index),
      };
    }),
  };
}
