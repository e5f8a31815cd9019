// Reads logs from one EVM node, and makes it prove that it held the blocks. A node that is behind cuts a range short
// without a word.
import { type Hex, numberToHex, zeroAddress } from "viem";
import type { z } from "zod";

import { createEventMatcher } from "../event-filter.ts";
import type { Bound, Piece, PieceReader } from "../event-search.ts";
import { createHistoryFinder } from "../history.ts";
import { BehindError, TransientError } from "../rpc/http.ts";
import { RpcError, type RpcNode } from "../rpc/json-rpc.ts";
import type { Topics } from "../rpc/subscription.ts";
import type { ChainEvent, EventFilter } from "../types.ts";
import * as answers from "./answers.ts";
import { type Block, heightOf, highestBlockOf, lacksBlock, readBlock } from "./blocks.ts";
import { createBloomTest } from "./bloom.ts";
import { type LogQuery, mergeFilters } from "./log-filters.ts";

type Log = z.output<typeof answers.logs>[number];

/**
 * The queries prepared for a list of filters. They are kept, since a follower asks with the same list at every block.
 */
interface LogSearch {
  queries: LogQuery[];
  /** Fewer queries, which leave out long lists of addresses. */
  broadQueries: LogQuery[];
  wants(log: Pick<Log, "address" | "topics">): boolean;
  mayBeIn(bloom: Hex): boolean;
}

/** One URL may stand for many servers, and any of them may be this many blocks behind the others. */
const MAX_SERVER_LAG = 128;
/** Where a search cannot share a batch with its proof, this many of the node's newest blocks are checked one by one. */
const MAX_CHECKED_BLOCKS = 10;
/** Broad queries are used for at most this many blocks, and while they bring at most this many unwanted logs. */
const MAX_BROAD_BLOCKS = 1_000;
const MAX_UNWANTED_LOGS = 500;
const BROAD_RETRY_MS = 3_600_000;

const searches = new WeakMap<EventFilter[], LogSearch>();
const broadRetryAt = new WeakMap<RpcNode, number>();

function searchFor(filters: EventFilter[]): LogSearch {
  let search = searches.get(filters);
  if (!search) {
    const matches = createEventMatcher(filters);
    search = {
      queries: mergeFilters(filters),
      broadQueries: mergeFilters(filters, { broad: true }),
      wants: ({ address, topics }) => matches({ address, keys: topics }),
      mayBeIn: createBloomTest(filters),
    };
    searches.set(filters, search);
  }
  return search;
}

export const logReader: PieceReader = {
  async read(node, filters, piece) {
    const logs = await readPiece(node, searchFor(filters), piece);
    return inChainOrder(node, logs, piece);
  },
  // Providers refuse a range in dozens of wordings, so any refusal is met with a shorter one.
  mayBeTooLong: (error) => error instanceof RpcError || /HTTP (400|413)|too large/.test(error.message),
  lacksBlock,
  explainMissing: createHistoryFinder({
    height: heightOf,
    holds: (node, block) =>
      node.call("eth_getLogs", [{ address: zeroAddress, ...rangeOf(block, block) }]).then(
        () => true,
        (error: unknown) => !lacksBlock(error) && Promise.reject(error),
      ),
  }),
};

/** Whether the node lists a wanted log after the block, with no proof. */
export async function hasLogsAfter(node: RpcNode, filters: EventFilter[], after: number): Promise<boolean> {
  // From the block itself, since Geth refuses a range that starts past its head.
  const logs = await askForLogs(node, searchFor(filters), { fromBlock: numberToHex(after), toBlock: "latest" }, true);
  return logs.some(({ blockNumber }) => blockNumber > after);
}

export function logTopics(filters: EventFilter[]): Topics {
  const { queries, wants } = searchFor(filters);
  return {
    events: queries.map((query) => ({ method: "eth_subscribe", params: ["logs", query] })),
    heads: { method: "eth_subscribe", params: ["newHeads"] },
    noticeOf(notice) {
      const [log] = answers.logs.safeParse([notice]).data ?? [];
      if (log) return wants(log) ? { block: log.blockNumber } : undefined;
      const head = answers.block.safeParse(notice).data;
      return head ? { block: head.number, timestamp: head.timestamp } : undefined;
    },
  };
}

function rangeOf(first: number, last: number): object {
  return { fromBlock: numberToHex(first), toBlock: numberToHex(last) };
}

async function readPiece(node: RpcNode, search: LogSearch, { first, last }: Piece): Promise<Log[]> {
  if (first.number === last.number && last.hash !== undefined) return readByHash(node, search, last);
  if (highestBlockOf(node) < last.number) await requireBlock(node, last);
  const isShort = last.number - first.number < MAX_BROAD_BLOCKS;
  const ask = (): Promise<Log[]> => askForLogs(node, search, rangeOf(first.number, last.number), isShort);
  if (highestBlockOf(node) - last.number > MAX_SERVER_LAG) return ask();

  // A batch goes to one server, so the header in it shows that this server has the last block.
  const { calls, wereSplit } = node.together(() => [requireBlock(node, last), ask()] as const);
  const [proof, listed] = await Promise.allSettled(calls);
  if (proof.status === "rejected") throw proof.reason;
  if (listed.status === "rejected") throw listed.reason;
  if (wereSplit()) return [...listed.value, ...(await readNewestByHash(node, search, first.number, proof.value))];
  // A node may have a header a moment before its logs. The header's bloom tells when to ask again.
  const { logsBloom, ...block } = proof.value;
  const hasLast = listed.value.some(({ blockNumber }) => blockNumber === last.number);
  if (hasLast || !logsBloom || !search.mayBeIn(logsBloom)) return listed.value;
  return [...listed.value, ...(await readByHash(node, search, block))];
}

/**
 * Reads again the blocks of a range that a server which is behind may have left out. Their headers' blooms tell which
 * of them can hold a wanted log.
 */
async function readNewestByHash(node: RpcNode, search: LogSearch, first: number, last: Block): Promise<Log[]> {
  const from = Math.max(first, highestBlockOf(node) - MAX_CHECKED_BLOCKS + 1);
  const earlier = Array.from({ length: Math.max(0, last.number - from) }, (_, index) => readBlock(node, from + index));
  const blocks = [...(await Promise.all(earlier)), last];
  if (blocks.slice(1).some(({ parentHash }, index) => parentHash !== blocks[index]?.hash)) {
    throw new TransientError(`${node.host} mixed two branches while listing events`);
  }
  const likely = blocks.filter(({ logsBloom }) => !logsBloom || search.mayBeIn(logsBloom));
  return (await Promise.all(likely.map((block) => readByHash(node, search, block)))).flat();
}

/** Reads one block's logs by its hash, so that a node which lacks the block has to say so. */
function readByHash(node: RpcNode, search: LogSearch, block: Bound): Promise<Log[]> {
  return askForLogs(node, search, { blockHash: block.hash }, true).catch(async (error: unknown) => {
    if (error instanceof RpcError && !lacksBlock(error)) await requireBlock(node, block);
    throw error;
  });
}

async function requireBlock(node: RpcNode, { number, hash }: Bound): Promise<Block> {
  const block = await readBlock(node, number);
  if (hash !== undefined && block.hash !== hash) {
    throw new BehindError(`${node.host} does not have block ${number}, or has another in its place`);
  }
  return block;
}

/** The wanted logs of a range. Its first calls are made at once, so that they can share a batch. */
async function askForLogs(node: RpcNode, search: LogSearch, range: object, isShort: boolean): Promise<Log[]> {
  const { queries, broadQueries, wants } = search;
  const ask = async (list: LogQuery[]): Promise<Log[]> =>
    (
      await Promise.all(list.map((query) => node.call("eth_getLogs", [{ ...query, ...range }], answers.logs.parse)))
    ).flat();
  const broad = isShort && broadQueries.length < queries.length && Date.now() >= (broadRetryAt.get(node) ?? 0);
  if (!broad) return (await ask(queries)).filter(wants);

  const all = await ask(broadQueries).catch((error: unknown) => {
    if (error instanceof RpcError) return undefined;
    throw error;
  });
  const logs = (all ?? (await ask(queries))).filter(wants);
  if (!all || all.length - logs.length > MAX_UNWANTED_LOGS) broadRetryAt.set(node, Date.now() + BROAD_RETRY_MS);
  if (all) return logs;
  // These calls travelled apart from their proof, so the caller asks again.
  throw new TransientError(`${node.host} wants addresses in a search for logs`);
}

function inChainOrder(node: RpcNode, found: Log[], { first, last }: Piece): ChainEvent[] {
  const logs = found.filter((log) => !log.removed && log.blockNumber >= first.number && log.blockNumber <= last.number);
  if (last.hash !== undefined && logs.some((log) => log.blockNumber === last.number && log.blockHash !== last.hash)) {
    throw new TransientError(`${node.host} mixed two branches while listing events`);
  }
  const once = new Map(logs.map((log) => [`${log.transactionHash} ${log.logIndex}`, log]));
  return [...once.values()]
    .sort((a, b) => a.blockNumber - b.blockNumber || a.transactionIndex - b.transactionIndex || a.logIndex - b.logIndex)
    .map(({ address, topics: keys, data, blockNumber, transactionHash }) => ({
      address,
      keys,
      data: [data],
      blockNumber,
      transactionHash,
    }));
}
