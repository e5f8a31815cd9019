import { numberToHex } from "viem";
import type { z } from "zod";
import { NodeError } from "../errors.ts";
import { createEventMatcher } from "../event-filter.ts";
import { TransientError } from "../rpc/http.ts";
import { type JsonRpc, RpcError, type RpcNode } from "../rpc/json-rpc.ts";
import type { BlockRef, Chain, ChainEvent } from "../types.ts";
import * as answers from "./answers.ts";
import { type LogQuery, mergeFilters } from "./log-filters.ts";

type Log = z.output<typeof answers.logs>[number];

/** How many blocks a node takes in one request, as far as we have learned. */
interface Reach {
  span: number;
  /** Requests of that span that it has answered in a row. */
  streak: number;
}

/** A refusal may have come from a busy stretch of blocks, so after this many answers the span doubles again. */
const STREAK_TO_GROW = 16;
const HISTORY_GONE = /pruned|history.*(unavailable|not available)/i;

export function createLogReader(rpc: JsonRpc): Chain["events"] {
  const learned = new WeakMap<RpcNode, Reach>();

  /** The logs of as many blocks from `from` on as the node will give at once, and the last of those blocks. */
  async function readSome(node: RpcNode, queries: LogQuery[], from: number, to: BlockRef): Promise<[Log[], number]> {
    const reach = learned.get(node) ?? { span: Number.POSITIVE_INFINITY, streak: 0 };
    learned.set(node, reach);
    const wanted = Math.min(reach.span, to.number - from + 1);
    // Providers refuse a range in dozens of wordings, so any refusal is met with a shorter one.
    for (let span = wanted; ; span = Math.floor(span / 2)) {
      try {
        const logs = await readSpan(node, queries, from, from + span - 1, to);
        if (span < wanted) Object.assign(reach, { span, streak: 0 });
        else if (span === reach.span && ++reach.streak === STREAK_TO_GROW)
          Object.assign(reach, { span: span * 2, streak: 0 });
        return [logs, from + span - 1];
      } catch (error) {
        if (span === 1 || !isRefusal(error)) throw error;
      }
    }
  }

  return async (filters, from, to, limit = Number.POSITIVE_INFINITY) => {
    const queries = mergeFilters(filters);
    const matches = createEventMatcher(filters);
    const events: ChainEvent[] = [];
    let next = from;
    const unfinished = (): boolean => queries.length > 0 && next <= to.number && events.length <= limit;

    async function readOn(node: RpcNode): Promise<void> {
      if (next < to.number) await requireBlock(node, to);
      while (unfinished()) {
        const [logs, last] = await readSome(node, queries, next, to);
        for (const { address, topics: keys, data, blockNumber, transactionHash } of logs) {
          if (matches({ address, keys })) events.push({ address, keys, data: [data], blockNumber, transactionHash });
        }
        next = last + 1;
      }
    }

    // What has been read is kept when a node fails, and a long range outlasts rate limits while it gets further.
    while (unfinished()) {
      const before = next;
      await rpc.withNode(readOn).catch((error: unknown) => {
        if (!(error instanceof TransientError) || next === before) throw error;
      });
    }
    return events;
  };
}

function isRefusal(error: unknown): boolean {
  if (error instanceof RpcError) return !HISTORY_GONE.test(error.detail);
  return error instanceof NodeError && /HTTP (400|413)|too large/.test(error.message);
}

/** A node that is behind cuts a range short without a word, so it must show that it has the last block. */
async function requireBlock(node: RpcNode, { number, hash }: BlockRef): Promise<void> {
  const block = await node.call("eth_getBlockByNumber", [numberToHex(number), false], answers.block.parse);
  if (block?.hash !== hash) {
    throw new TransientError(`${node.host} does not have block ${number}, or has another in its place`);
  }
}

async function readSpan(node: RpcNode, queries: LogQuery[], first: number, last: number, to: BlockRef): Promise<Log[]> {
  const ask = (range: object): Promise<Log[][]> =>
    Promise.all(queries.map((query) => node.call("eth_getLogs", [{ ...query, ...range }], answers.logs.parse)));
  let lists: Log[][];
  if (first === to.number) {
    // Asked by hash, a node that lacks the block has to say so.
    lists = await ask({ blockHash: to.hash }).catch(async (error: unknown) => {
      if (error instanceof RpcError) await requireBlock(node, to);
      throw error;
    });
  } else {
    // Behind one URL may be many nodes; a batch goes to one of them.
    const range = { fromBlock: numberToHex(first), toBlock: numberToHex(last) };
    [, lists] = await Promise.all([last === to.number && requireBlock(node, to), ask(range)]);
  }

  const logs = lists.flat().filter((log) => !log.removed && log.blockNumber >= first && log.blockNumber <= last);
  if (logs.some((log) => log.blockNumber === to.number && log.blockHash !== to.hash)) {
    throw new TransientError(`${node.host} mixed two branches while listing events`);
  }
  const once = new Map(logs.map((log) => [`${log.transactionHash} ${log.logIndex}`, log]));
  return [...once.values()].sort(
    (a, b) => a.blockNumber - b.blockNumber || a.transactionIndex - b.transactionIndex || a.logIndex - b.logIndex,
  );
}
