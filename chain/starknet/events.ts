// Reads events from one Starknet node. Both ends of every search are block hashes, which a node has to look up: given a
// number that it has yet to reach, Pathfinder answers with an empty list.
import { z } from "zod";
import { NodeError, PrunedHistoryError } from "../errors.ts";
import { createEventMatcher } from "../event-filter.ts";
import type { Bound, Piece, PieceReader } from "../event-search.ts";
import { createHistoryFinder } from "../history.ts";
import { BehindError, TransientError } from "../rpc/http.ts";
import { RpcError, type RpcNode } from "../rpc/json-rpc.ts";
import type { Topics } from "../rpc/subscription.ts";
import type { BlockRef, ChainEvent, EventFilter } from "../types.ts";
import { CODES, count, felt } from "./answers.ts";
import { blockId, heightOf, isHeld, lacksBlock, readHeader } from "./blocks.ts";
import {
  eventsInBlock,
  FullPageError,
  type Matcher,
  type Pager,
  parsePage,
  readQueries,
  StuckSearchError,
} from "./event-pages.ts";
import { ADDRESS_LIST_SIZES, createPlanner, type EventQuery } from "./event-queries.ts";
import { canonicalFelt } from "./felt.ts";

/** What a node turned out to accept. */
interface Abilities {
  pageSize: number;
  maxAddresses: number;
  /** Until then its search for events is taken to be broken, and blocks are read whole. */
  stuckUntil: number;
}

/**
 * The queries prepared for a list of filters. They are kept, since a follower asks with the same list at every block.
 */
interface PreparedSearch {
  addresses: string[];
  matches: Matcher;
  plan(blocks: number, maxAddresses: number): EventQuery[];
}

/** How many blocks are read whole in one step. */
const MAX_WHOLE_BLOCKS = 20;
const STUCK_RETRY_MS = 3_600_000;
/** Nodes limit the subscriptions of a socket. With more contracts, one subscription takes the keys of them all. */
const MAX_SUBSCRIPTIONS = 16;

const searches = new WeakMap<EventFilter[], PreparedSearch>();
const learned = new WeakMap<RpcNode, Abilities>();

function searchFor(wanted: EventFilter[]): PreparedSearch {
  let search = searches.get(wanted);
  if (!search) {
    const filters = wanted.map(({ address, keys }) => ({
      address: canonicalFelt(address),
      keys: keys.map((values) => values.map(canonicalFelt)),
    }));
    const addresses = [...new Set(filters.map(({ address }) => address))];
    search = { addresses, matches: createEventMatcher(filters), plan: createPlanner(filters) };
    searches.set(wanted, search);
  }
  return search;
}

function abilitiesOf(node: RpcNode): Abilities {
  const abilities = learned.get(node) ?? { pageSize: 1_000, maxAddresses: ADDRESS_LIST_SIZES[0], stuckUntil: 0 };
  learned.set(node, abilities);
  return abilities;
}

export const eventReader: PieceReader = {
  async read(node, filters, piece) {
    const [search, abilities] = [searchFor(filters), abilitiesOf(node)];
    if (Date.now() < abilities.stuckUntil) return readWholeBlocks(node, search, piece);
    try {
      return await searchPiece(node, search, piece);
    } catch (error) {
      if (!(error instanceof StuckSearchError)) throw error;
      // A pruned Pathfinder starts every page at its oldest block, so its search never reaches the range.
      await eventsInBlock(node, blockId(piece.last.number), search.matches).catch(() => Promise.reject(error));
      abilities.stuckUntil = Date.now() + STUCK_RETRY_MS;
      return readWholeBlocks(node, search, piece);
    }
  },
  mayBeTooLong: (error) =>
    error instanceof TooManyBlocksError ||
    error instanceof FullPageError ||
    (error instanceof RpcError ? isProviderCode(error.code) : /HTTP 413/.test(error.message)),
  lacksBlock,
  explainMissing: createHistoryFinder({
    height: heightOf,
    holds(node, block) {
      const filter = { from_block: blockId(block), to_block: blockId(block), address: "0x1", keys: [], chunk_size: 1 };
      return isHeld(node.call("starknet_getEvents", { filter }));
    },
  }),
};

/** Not one of Starknet's own errors, which are positive, nor a missing method or an internal error. */
function isProviderCode(code: number): boolean {
  return code < 0 && code !== -32601 && code !== -32603;
}

/** Whether the node lists a wanted event after the block, or has more to search, with no proof. */
export async function hasEventsAfter(node: RpcNode, filters: EventFilter[], after: number): Promise<boolean> {
  const [{ plan, matches }, { maxAddresses, pageSize }] = [searchFor(filters), abilitiesOf(node)];
  const pages = await Promise.all(
    plan(1, maxAddresses).map(({ addresses, keys }) => {
      const address = addresses.length > 1 ? addresses : addresses[0];
      const filter = { from_block: blockId(after), to_block: "latest", address, keys, chunk_size: pageSize };
      return node.call("starknet_getEvents", { filter }, parsePage);
    }),
  );
  return pages.some(
    ({ token, events }) =>
      token !== undefined || events.some(({ event }) => event.blockNumber > after && matches(event)),
  );
}

const eventNotice = z.object({ from_address: felt, keys: z.array(felt), block_number: count });
const headNotice = z.object({ block_number: count, timestamp: count });

export function eventTopics(filters: EventFilter[]): Topics {
  const { addresses, plan, matches } = searchFor(filters);
  const queries = plan(addresses.length > MAX_SUBSCRIPTIONS ? 1 : Number.POSITIVE_INFINITY, 1);
  return {
    events: queries.map(({ addresses: [from_address], keys }) => ({
      method: "starknet_subscribeEvents",
      params: { from_address, keys },
    })),
    heads: { method: "starknet_subscribeNewHeads", params: {} },
    noticeOf(result) {
      const event = eventNotice.safeParse(result).data;
      if (event)
        return matches({ address: event.from_address, keys: event.keys }) ? { block: event.block_number } : undefined;
      const head = headNotice.safeParse(result).data;
      return head && { block: head.block_number, timestamp: head.timestamp };
    },
  };
}

function withHash(node: RpcNode, { number, hash }: Bound): Promise<BlockRef> | BlockRef {
  return hash === undefined ? readHeader(node, number) : { number, hash };
}

async function searchPiece(node: RpcNode, { plan, matches }: PreparedSearch, piece: Piece): Promise<ChainEvent[]> {
  const abilities = abilitiesOf(node);
  const blocks = piece.last.number - piece.first.number + 1;
  const [to, first] = await Promise.all([
    withHash(node, piece.last),
    blocks > 1 ? withHash(node, piece.first) : undefined,
  ]);
  const from = first ?? to;

  async function run(queries: EventQuery[]): Promise<ChainEvent[]> {
    const pager: Pager = { node, abilities, from, to, matches, limit: piece.limit };
    return readQueries(pager, queries).catch(async (error: unknown) => {
      if (!(error instanceof RpcError && error.code === CODES.noBlock)) throw error;
      const reason = await eventReader.explainMissing(node, from.number);
      if (reason instanceof PrunedHistoryError) throw reason;
      throw new BehindError(`${node.host} does not have block ${to.number}, or has another in its place`);
    });
  }

  let refusal: RpcError | undefined;
  for (let size = abilities.maxAddresses; ; ) {
    const queries = plan(blocks, size);
    try {
      const events = await run(queries);
      // An internal error says nothing about lists.
      if (refusal && refusal.code !== -32603) abilities.maxAddresses = size;
      return events;
    } catch (error) {
      const longest = Math.max(...queries.map(({ addresses }) => addresses.length));
      const shorter = ADDRESS_LIST_SIZES.find((other) => other < longest);
      if (!(error instanceof RpcError && error.refusal.kind === "other") || shorter === undefined) throw error;
      [size, refusal] = [shorter, error];
    }
  }
}

class TooManyBlocksError extends NodeError {}

async function readWholeBlocks(
  node: RpcNode,
  { matches }: PreparedSearch,
  { first, last }: Piece,
): Promise<ChainEvent[]> {
  const length = last.number - first.number + 1;
  if (length > MAX_WHOLE_BLOCKS) throw new TooManyBlocksError(`${node.host} cannot search for events`);
  const lists = await Promise.all(
    Array.from({ length }, (_, index) =>
      eventsInBlock(node, blockId(first.number + index), matches).catch(async (error: unknown) => {
        // The header's error tells a pruned block from one still to come.
        if (error instanceof RpcError && error.code === CODES.noBlock) await readHeader(node, first.number + index);
        throw error;
      }),
    ),
  );
  if (last.hash !== undefined && (await readHeader(node, last.number)).hash !== last.hash) {
    throw new TransientError(`${node.host} has another block ${last.number} by now`);
  }
  return lists.flat();
}
