import { NodeError } from "../errors.ts";
import { createEventMatcher } from "../event-filter.ts";
import { TransientError } from "../rpc/http.ts";
import { type JsonRpc, RpcError, type RpcNode } from "../rpc/json-rpc.ts";
import type { BlockRef, Chain, ChainEvent, EventFilter } from "../types.ts";
import { blockReceipts, CODES } from "./answers.ts";
import { createPlanner, type EventQuery } from "./event-queries.ts";
import { canonicalFelt } from "./felt.ts";

/** Nodes before RPC 0.10 do not say where in its block an event is. */
interface Placed {
  event: ChainEvent;
  blockHash: unknown;
  transactionIndex: number | undefined;
  eventIndex: number | undefined;
}

/** What a node turned out to accept. */
interface Abilities {
  pageSize: number;
  addressLists: boolean;
}

interface Search {
  node: RpcNode;
  abilities: Abilities;
  from: number;
  to: BlockRef;
  matches(event: ChainEvent): boolean;
  /** A query stops paging once it has more events than this. */
  limit: number;
}

/** No honest node needs more empty pages in a row than a range has blocks. */
const SPARE_EMPTY_PAGES = 1_000;

/** What a list of filters comes to. A follower asks with the same list at every block. */
interface Prepared {
  matches: Search["matches"];
  plan(blocks: number, addressLists: boolean): EventQuery[];
}

function prepare(wanted: EventFilter[]): Prepared {
  const filters = wanted.map(({ address, keys }) => ({
    address: canonicalFelt(address),
    keys: keys.map((values) => values.map(canonicalFelt)),
  }));
  return { matches: createEventMatcher(filters), plan: createPlanner(filters) };
}

export function createEventReader(rpc: JsonRpc): Chain["events"] {
  const learned = new WeakMap<RpcNode, Abilities>();
  const known = new WeakMap<EventFilter[], Prepared>();

  return async (wanted, from, to, limit = Number.POSITIVE_INFINITY) => {
    if (wanted.length === 0 || from > to.number) return [];
    const prepared = known.get(wanted) ?? prepare(wanted);
    known.set(wanted, prepared);
    const { matches } = prepared;

    return rpc.withNode(async (node) => {
      const abilities = learned.get(node) ?? { pageSize: 1_000, addressLists: true };
      learned.set(node, abilities);
      const plan = (addressLists: boolean): EventQuery[] => prepared.plan(to.number - from + 1, addressLists);
      const run = (queries: EventQuery[]): Promise<ChainEvent[]> =>
        search({ node, abilities, from, to, matches, limit }, queries);

      const queries = plan(abilities.addressLists);
      try {
        return await run(queries);
      } catch (error) {
        if (!(error instanceof RpcError) || queries.every(({ addresses }) => addresses.length < 2)) throw error;
        const events = await run(plan(false));
        // An internal error says nothing about lists.
        if (error.code !== -32603) abilities.addressLists = false;
        return events;
      }
    });
  };
}

async function search(state: Search, queries: EventQuery[]): Promise<ChainEvent[]> {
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
    if (!(error instanceof RpcError && error.code === CODES.noBlock)) throw error;
    throw new TransientError(`${state.node.host} does not have block ${state.to.number}, or has another in its place`);
  }
}

async function readPages(state: Search, { addresses, keys }: EventQuery): Promise<Placed[]> {
  const { node, abilities, from, to } = state;
  const fault = (what: string): NodeError => new NodeError(`${node.host} ${what} while listing events`);
  const found: Placed[] = [];
  const tokens = new Set<string>();
  let token: string | undefined;
  let previous: Placed | undefined;
  let emptyPages = 0;

  while (found.length <= state.limit) {
    const filter = {
      from_block: { block_number: from },
      // A node that is behind cuts a range short without a word, but it cannot do so to one that ends at a hash.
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

    for (const placed of page.events) {
      const { blockNumber } = placed.event;
      if (blockNumber < from || blockNumber > to.number) continue;
      if (blockNumber === to.number && canonicalHash(placed.blockHash) !== to.hash) throw fault("mixed two branches");
      if (previous && !follows(placed, previous)) throw fault("repeated an event or lost their order");
      previous = placed;
      if (state.matches(placed.event)) found.push(placed);
    }

    token = page.token;
    if (token === undefined) break;
    emptyPages = page.events.length > 0 ? 0 : emptyPages + 1;
    if (tokens.has(token)) throw fault("repeated a page token");
    if (emptyPages > to.number - from + SPARE_EMPTY_PAGES) throw fault("sent endless empty pages");
    tokens.add(token);
  }
  return found;
}

function canonicalHash(hash: unknown): string | undefined {
  return typeof hash === "string" ? hash.toLowerCase().replace(/^0x0+(?=.)/, "0x") : undefined;
}

/** NaN within a block where the node gives no positions. */
function order(a: Placed, b: Placed): number {
  const blocks = a.event.blockNumber - b.event.blockNumber;
  const transactions = Number(a.transactionIndex) - Number(b.transactionIndex);
  return blocks || transactions || Number(a.eventIndex) - Number(b.eventIndex);
}

function follows(next: Placed, previous: Placed): boolean {
  return !(order(next, previous) <= 0);
}

/** Merges the answers to several queries into chain order. */
async function interleave({ node, matches }: Search, lists: Placed[][]): Promise<ChainEvent[]> {
  const firstList = new Map<number, Placed[]>();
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
    [...unordered].map(async ([blockNumber, block_hash]) => {
      const block = await node.call("starknet_getBlockWithReceipts", { block_id: { block_hash } }, blockReceipts.parse);
      return block.transactions.flatMap(({ receipt: { events, transaction_hash: transactionHash } }) =>
        events
          .map(({ from_address, keys, data }) => ({ address: from_address, keys, data, blockNumber, transactionHash }))
          .filter(matches),
      );
    }),
  );
  return lists
    .flat()
    .filter(({ event }) => !unordered.has(event.blockNumber))
    .sort((a, b) => order(a, b) || 0)
    .map(({ event }) => event)
    .concat(reread.flat())
    .sort((a, b) => a.blockNumber - b.blockNumber);
}

/** By hand and not with zod, since a first sync spends its time here. */
function parsePage(result: unknown): { events: Placed[]; token: string | undefined } {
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
