// A strict SQD v2 gateway on loopback that mirrors any Starknet JSON-RPC URL, as of each request for its height.
//
//   const sqd = await startSqdServer({ rpc: node.url, apiKey: "secret", behind: 5 });
//
// The router and the worker have a port each. A worker URL serves one query, for the block it was asked for, and needs
// the router's x-sqd-* header. Felts match as strings. A client's mistakes are refused and listed in `violations`.

import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { z } from "zod";
import { createChainMirror, type MirroredBlock, type MirroredEvent } from "./chain-mirror.ts";

interface SqdServerOptions {
  rpc: string;
  apiKey?: string;
  /** How far its height is below the node's head. */
  behind?: number;
  /** How many blocks a worker searches for one query. */
  pageBlocks?: number;
}

type Reply = [status: number, body: string, headers?: Record<string, string>];

const flags = (...names: string[]) =>
  z.strictObject(Object.fromEntries(names.map((name) => [name, z.boolean().optional()]))).optional();
const list = z.array(z.string()).optional();
const querySchema = z.strictObject({
  type: z.literal("starknet"),
  fromBlock: z.int().nonnegative(),
  toBlock: z.int().nonnegative().optional(),
  fields: z.strictObject({
    block: flags("parentHash", "timestamp"),
    transaction: flags("transactionHash"),
    event: flags("fromAddress", "keys", "data"),
  }),
  events: z
    .array(
      z.strictObject({
        fromAddress: list,
        key0: list,
        key1: list,
        key2: list,
        key3: list,
        transaction: z.boolean().optional(),
      }),
    )
    .max(100),
});
type Query = z.infer<typeof querySchema>;

const selected = (values: object, fields: Record<string, boolean | undefined> = {}) =>
  Object.fromEntries(Object.entries(values).filter(([name]) => fields[name]));

function blockJson({ number, hash, parentHash, timestamp, events }: MirroredBlock, query: Query) {
  const requestsFor = ({ address, keys }: MirroredEvent) =>
    query.events.filter(({ fromAddress, key0, key1, key2, key3 }) =>
      [fromAddress, key0, key1, key2, key3].every((values, i) => values?.includes([address, ...keys][i] ?? "") ?? true),
    );
  const found = events.filter((event) => requestsFor(event).length > 0);
  const withTransaction = found.filter((event) => requestsFor(event).some(({ transaction }) => transaction));
  const hashes = new Map(withTransaction.map((event) => [event.transactionIndex, event.transactionHash]));
  return {
    header: { number, hash, ...selected({ parentHash, timestamp }, query.fields.block) },
    transactions: [...hashes].map(([transactionIndex, transactionHash]) => ({
      transactionIndex,
      ...selected({ transactionHash }, query.fields.transaction),
    })),
    events: found.map(({ transactionIndex, indexInTransaction, address, keys, data }) => ({
      transactionIndex,
      eventIndex: indexInTransaction,
      ...selected({ fromAddress: address, keys, data }, query.fields.event),
    })),
  };
}

async function serve(answer: (request: IncomingMessage) => Promise<Reply>) {
  const server = createServer(async (request, response) => {
    const [status, body, headers] = await answer(request).catch((error): Reply => [500, String(error)]);
    response.writeHead(status, headers).end(body);
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => new Promise<void>((closed) => server.close(() => closed()).closeAllConnections()),
  };
}

export async function startSqdServer({ rpc, apiKey, behind = 0, pageBlocks = 16 }: SqdServerOptions) {
  const { blocks, sync } = createChainMirror(rpc);
  const tickets = new Map<string, number>();
  const violations: string[] = [];
  const stats = { heights: 0, routes: 0, queries: 0 };
  const faults = {
    /** Statuses for the next requests to the router, and to the worker. 200 lets one through. */
    router: [] as number[],
    worker: [] as number[],
    /** It keeps the blocks that it has, whatever happens to the chain. */
    frozen: false,
  };
  const height = () => Math.max(-1, blocks.length - 1 - behind);

  function violation(problem: string): Reply {
    violations.push(problem);
    return [400, problem];
  }

  const worker = await serve(async (request) => {
    const body = await text(request);
    const ticket = request.url?.slice("/query/".length) ?? "";
    const routedFor = tickets.get(ticket);
    tickets.delete(ticket);
    stats.queries++;
    if (request.headers.authorization || request.headers.token) return violation("The key was sent to a worker");
    if (request.headers["x-sqd-ticket"] !== ticket) return violation("The router's header was not passed on");
    const { data: query, error } = querySchema.safeParse(JSON.parse(body));
    if (!query) return violation(error.message);
    if (query.fromBlock !== routedFor) return violation("The worker was reused, or routed for another block");
    if (/"0x0[0-9a-f]/.test(body)) return violation("A felt has leading zeros");
    const injected = faults.worker.shift() ?? 200;
    if (injected !== 200) return [injected, "busy"];
    const last = Math.min(query.toBlock ?? height(), height(), query.fromBlock + pageBlocks - 1);
    const searched = blocks.slice(query.fromBlock, last + 1).map((block) => blockJson(block, query));
    const page = searched.filter(({ events }, i) => events.length > 0 || i === 0 || i === searched.length - 1);
    return [200, JSON.stringify(page), { "content-type": "application/json" }];
  });

  const router = await serve(async ({ url = "", headers }) => {
    const injected = faults.router.shift() ?? 200;
    if (injected !== 200) return [injected, "busy"];
    if (apiKey && (headers.authorization !== `Bearer ${apiKey}` || headers.token !== apiKey)) {
      return [403, JSON.stringify({ error: "CREDENTIALS_INVALID", message: `Unknown key ${headers.token}` })];
    }
    if (url === "/network/starknet/height") {
      stats.heights++;
      if (!faults.frozen) await sync();
      return [200, String(height())];
    }
    const block = Number(/^\/network\/starknet\/(\d+)\/worker$/.exec(url)?.[1]);
    if (Number.isNaN(block)) return [404, "Not found"];
    if (block > height()) return [503, `Not ready to serve block ${block}`];
    const ticket = String(++stats.routes);
    tickets.set(ticket, block);
    return [200, `${worker.origin}/query/${ticket}`, { "x-sqd-ticket": ticket }];
  });

  await sync();
  return {
    url: `${router.origin}/network/starknet`,
    faults,
    stats,
    violations,
    close: async () => void (await Promise.all([router.close(), worker.close()])),
  };
}
