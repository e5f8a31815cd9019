// Reads pages of old blocks from SQD's v2 gateway. sqd-source.ts checks them against the node.
import { z } from "zod";
import { NodeError } from "../errors.ts";
import { createEventMatcher } from "../event-filter.ts";
import { type HttpReply, type HttpRequest, parseHttpUrl, parseJson, sendHttp, statusError } from "../rpc/http.ts";
import type { BlockHeader, ChainEvent, EventFilter } from "../types.ts";
import { pause } from "../waiting.ts";
import { count, felt } from "./answers.ts";
import { createPlanner } from "./event-queries.ts";

export interface SqdOptions {
  url: string;
  apiKey?: string;
}

/**
 * One page of a search. The worker decides where it ends, and always includes the first and last block that it
 * searched.
 */
interface Page {
  first: BlockHeader;
  last: BlockHeader;
  events: ChainEvent[];
}

/** SQD's v2 gateway: a router that names a worker for each block. */
interface SqdGateway {
  host: string;
  height(signal?: AbortSignal): Promise<number>;
  page(filters: EventFilter[], from: number, to: number, signal?: AbortSignal): Promise<Page>;
}

const ROUTER_TIMEOUT_MS = 5_000;
const WORKER_TIMEOUT_MS = 60_000;
/** Just under the gateway's limit of 50 requests in 10 seconds. */
const RATE = { requests: 48, perMs: 10_000 };
const MAX_KEY_POSITIONS = 4;

/** Numbers, hashes and indexes come unasked, and a worker refuses a query that names them. */
const FIELDS = {
  block: { parentHash: true, timestamp: true },
  transaction: { transactionHash: true },
  event: { fromAddress: true, keys: true, data: true },
};

const reply = z.array(
  z.object({
    header: z.object({ number: count, hash: felt, parentHash: felt, timestamp: count }),
    transactions: z.array(z.object({ transactionIndex: count, transactionHash: felt })).nullish(),
    events: z
      .array(
        z.object({
          transactionIndex: count,
          eventIndex: count,
          fromAddress: felt,
          keys: z.array(felt).nullish(),
          data: z.array(felt).nullish(),
        }),
      )
      .nullish(),
  }),
);

export function createSqdGateway({ url, apiKey }: SqdOptions, onSunset?: (date: string) => void): SqdGateway {
  const root = parseHttpUrl(url);
  const { host } = root;
  const sent: number[] = [];

  async function send(request: HttpRequest): Promise<HttpReply> {
    const due = sent.length < RATE.requests ? 0 : (sent.shift() ?? 0) + RATE.perMs;
    sent.push(Math.max(due, Date.now()));
    if (due > Date.now()) await pause(due - Date.now(), request.signal ?? new AbortController().signal);
    return sendHttp(request);
  }

  async function askRouter(path: string, signal?: AbortSignal): Promise<HttpReply> {
    const target = new URL(root);
    target.pathname = `${root.pathname.replace(/\/+$/, "")}/${path}`;
    const headers = apiKey ? { authorization: `Bearer ${apiKey}`, token: apiKey } : undefined;
    const answer = await send({ url: target, headers, timeoutMs: ROUTER_TIMEOUT_MS, signal });
    if (answer.status === 401 || answer.status === 403) {
      throw new NodeError(apiKey ? `${host} refused the key in SQD_API_KEY` : `${host} needs a key: set SQD_API_KEY`);
    }
    if (answer.status !== 200) throw statusError(host, answer);
    const sunset = answer.headers["x-sqd-sunset"];
    if (sunset) onSunset?.(String(sunset));
    return answer;
  }

  return {
    host,

    async height(signal) {
      const { body } = await askRouter("height", signal);
      if (!/^-?\d{1,15}$/.test(body.trim())) throw new NodeError(`${host} did not answer as an SQD gateway does`);
      return Number(body);
    },

    async page(filters, from, to, signal) {
      const route = await askRouter(`${from}/worker`, signal);
      const worker = parseHttpUrl(route.body.trim());
      // The key is for the router alone. What a worker needs, the router says in these headers.
      const passed = Object.entries(route.headers).filter(([name]) => name.startsWith("x-sqd-"));
      const answer = await send({
        url: worker,
        headers: Object.fromEntries(passed.map(([name, value]) => [name, String(value)])),
        body: JSON.stringify(queryOf(filters, from, to)),
        timeoutMs: WORKER_TIMEOUT_MS,
        signal,
      });
      if (answer.status !== 200) throw statusError(worker.host, answer);
      try {
        const page = readPage(answer.body, from, to);
        return { ...page, events: page.events.filter(createEventMatcher(filters)) };
      } catch {
        throw new NodeError(`${worker.host} gave a malformed page of blocks`);
      }
    },
  };
}

function queryOf(filters: EventFilter[], fromBlock: number, toBlock: number): object {
  const events = createPlanner(filters)(Number.POSITIVE_INFINITY, 256).map(({ addresses, keys }) => {
    // Here an empty list matches nothing, so a wildcard is left out.
    const lists = keys
      .slice(0, MAX_KEY_POSITIONS)
      .flatMap((values, i) => (values.length > 0 ? [[`key${i}`, values]] : []));
    return { fromAddress: addresses, ...Object.fromEntries(lists), transaction: true };
  });
  return { type: "starknet", fromBlock, toBlock, fields: FIELDS, events };
}

function readPage(body: string, from: number, to: number): Page {
  const blocks = reply.parse(parseJson(body));
  const numbers = blocks.map(({ header }) => header.number);
  const [first, last] = [blocks[0]?.header, blocks.at(-1)?.header];
  if (!first || !last || !numbers.every((number, i) => number > (numbers[i - 1] ?? from - 1) && number <= to)) {
    throw new RangeError("Blocks are out of order or out of range");
  }
  const events = blocks.flatMap(({ header, transactions, events }) => {
    const hashes = new Map(transactions?.map((sent) => [sent.transactionIndex, sent.transactionHash]));
    return (events ?? [])
      .sort((a, b) => a.transactionIndex - b.transactionIndex || a.eventIndex - b.eventIndex)
      .map((event): ChainEvent => {
        const transactionHash = hashes.get(event.transactionIndex);
        if (!transactionHash) throw new RangeError("An event came without its transaction");
        const [keys, data] = [event.keys ?? [], event.data ?? []];
        return { address: event.fromAddress, keys, data, blockNumber: header.number, transactionHash };
      });
  });
  return { first, last, events };
}
