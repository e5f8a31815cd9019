// A hosted provider, or a node with limits, in front of any Starknet or EVM JSON-RPC server.
//
//   const provider = await startProvider(anvil.url, PLANS.alchemy);   // provider.url, provider.socketUrl
//   const chain = node.chain({ transport: createProvider(node.transport, PLANS.quicknode).transport });
//   provider.plan.spent = true;                                       // a plan may change at any time
//
// `calls` counts what arrived by method, and `refused` what was turned down by the kind of limit. plans.ts has the plans.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { type HttpReply, parseJson, sendHttp, type Transport } from "../../chain/rpc/http.ts";
import type { Plan, Refusal } from "./plans.ts";
import { type Json, serveSockets } from "./provider-sockets.ts";

const STATE_METHODS =
  /^(eth_(call|getCode|getBalance|getStorageAt|simulateV1)|starknet_(call|getStorageAt|getClass.*|getNonce))$/;
const SEARCH_METHODS = /^(eth_getLogs|starknet_getEvents)$/;
const BLOCK_METHODS = /^(eth_getBlockByNumber|starknet_getBlockWith.*)$/;
const NO_BLOCK = { code: 24, message: "Block not found" };
const hex = (number: number) => `0x${number.toString(16)}`;

class Refused {
  readonly refusal: Refusal;
  constructor(refusal: Refusal) {
    this.refusal = refusal;
  }
}

export function createProvider(upstream: string | Transport, initial: Plan = {}) {
  const plan = { ...initial };
  const calls: Record<string, number> = {};
  const refused: Record<string, number> = {};
  const url = new URL(typeof upstream === "string" ? upstream : "http://127.0.0.1/in-process");
  const send = typeof upstream === "string" ? sendHttp : upstream;
  const arrivals: number[] = [];
  let bucket = { units: Number.POSITIVE_INFINITY, at: Date.now() };
  let seed = 1;

  /** Asks the server behind, with no limit. */
  async function forward(method: string, params: Json): Promise<Json> {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    const reply = parseJson((await send({ url, body, timeoutMs: 20_000 })).body) as Json;
    const { result, error } = reply ?? { error: { code: -32603, message: "The upstream server failed" } };
    if (error) throw new Refused(error);
    return result;
  }

  function refuse(kind: string, refusal: Refusal): never {
    refused[kind] = (refused[kind] ?? 0) + 1;
    throw new Refused(refusal);
  }

  function charge(method: string) {
    calls[method] = (calls[method] ?? 0) + 1;
    if (plan.spent && plan.quota) refuse("quota", plan.quota);
    const { rate } = plan;
    const now = Date.now();
    if (rate && "calls" in rate) {
      while (arrivals.length > 0 && (arrivals[0] as number) <= now - rate.perMs) arrivals.shift();
      if (arrivals.length >= rate.calls) refuse("rate", rate.refusal);
      arrivals.push(now);
    } else if (rate) {
      const units = Math.min(rate.bucket, bucket.units + ((now - bucket.at) * rate.unitsPerSecond) / 1000);
      if (units < rate.price(method)) refuse("rate", rate.refusal);
      bucket = { units: units - rate.price(method), at: now };
    }
  }

  /** The chain as one of the provider's servers sees it, `lag` blocks behind. */
  function viewOf(starknet: boolean, lag: number) {
    let known: Promise<number> | undefined;
    const head = () => {
      known ??= forward(starknet ? "starknet_blockNumber" : "eth_blockNumber", []).then((n) => Math.max(0, n - lag));
      return known;
    };
    async function numberOf(id: Json): Promise<number> {
      if (id === undefined || id === "latest") return head();
      if (id.block_hash) return (await forward("starknet_getBlockWithTxHashes", { block_id: id })).block_number;
      if (!id.blockHash) return id.block_number ?? Number(id);
      const block = await forward("eth_getBlockByHash", [id.blockHash, false]);
      return block ? Number(block.number) : refuse("lag", { code: -32000, message: "unknown block" });
    }
    const oldest = async ({ keep, from }: { keep?: number; from?: number }) =>
      from ?? Math.max(0, (await head()) - (keep ?? 0));
    return { starknet, lag, head, numberOf, oldest };
  }

  type View = ReturnType<typeof viewOf>;

  async function requireHeld(kind: "state" | "history", view: View, block: number) {
    const limit = plan[kind];
    const oldest = limit ? await view.oldest(limit) : 0;
    if (!limit || block >= oldest) return;
    refuse(kind, view.starknet && !limit.sold ? NO_BLOCK : limit.refusal(block, oldest));
  }

  async function readAtBlock(view: View, method: string, params: Json) {
    const isState = STATE_METHODS.test(method);
    const position = isState ? params.length - 1 : 0;
    const block = await view.numberOf(view.starknet ? params.block_id : params[position]);
    if (block > (await view.head())) {
      if (!view.starknet && !isState) return null;
      refuse("lag", view.starknet ? NO_BLOCK : { code: -32000, message: "header not found" });
    }
    if (isState) await requireHeld("state", view, block);
    else if (!plan.history?.keepsHeaders) await requireHeld("history", view, block);
    if (view.lag === 0) return forward(method, params);
    return forward(
      method,
      view.starknet ? { ...params, block_id: { block_number: block } } : params.with(position, hex(block)),
    );
  }

  function checkRange(from: number, to: number) {
    if (plan.range && to - from + 1 > plan.range.blocks) refuse("range", plan.range.refusal(from, to));
  }

  async function getLogs(view: View, filter: Json) {
    const [from, to] = await Promise.all(
      [filter.fromBlock, filter.toBlock].map((id) => view.numberOf(filter.blockHash ? filter : id)),
    );
    const head = (await view.head()) - (plan.lag?.logsOnly ?? 0);
    if (to > head && filter.blockHash) refuse("lag", { code: -32000, message: "unknown block" });
    if (to > head && plan.lag?.refusal) refuse("lag", plan.lag.refusal);
    if (plan.needsAddress && !filter.address) refuse("address", plan.needsAddress);
    checkRange(from, to);
    await requireHeld("history", view, from);
    if (from > head) return [];
    const logs = await forward("eth_getLogs", [
      filter.blockHash ? filter : { ...filter, toBlock: hex(Math.min(to, head)) },
    ]);
    if (plan.results && logs.length > plan.results.logs) refuse("results", plan.results.refusal);
    return logs;
  }

  async function getEvents(view: View, filter: Json) {
    const [from, head] = await Promise.all([view.numberOf(filter.from_block), view.head()]);
    // Pathfinder holds the next block as pre-confirmed, and answers before it has looked at the range's end.
    if (from > head && !filter.from_block.block_hash && plan.lag?.pathfinder) return { events: [] };
    const to = await view.numberOf(filter.to_block);
    const isUnknown = (id: Json, block: number) => id?.block_hash && block > head;
    if (isUnknown(filter.from_block, from) || isUnknown(filter.to_block, to)) refuse("lag", NO_BLOCK);
    checkRange(from, to);
    const to_block = to > head || view.lag > 0 ? { block_number: Math.min(to, head) } : filter.to_block;
    const { history } = plan;
    if (!history?.scan || filter.from_block.block_hash) await requireHeld("history", view, from);
    if (history?.scan) return searchFromOldest(filter, await view.oldest(history), Math.min(to, head), history.scan);
    const page = await forward("starknet_getEvents", { filter: { ...filter, to_block } });
    return plan.endsEarly?.() ? { events: page.events.slice(0, -1) } : page;
  }

  /** A pruned Pathfinder starts at its oldest block, whatever the range or the token says. */
  async function searchFromOldest(filter: Json, oldest: number, to: number, scan: number) {
    const last = Math.min(to, oldest + scan - 1);
    const range = { from_block: { block_number: oldest }, to_block: { block_number: last } };
    const page = await forward("starknet_getEvents", {
      filter: { ...filter, ...range, continuation_token: undefined },
    });
    return last < to ? { continuation_token: `${last + 1}-0`, ...page } : page;
  }

  async function run(view: View, method: string, params: Json) {
    const limited =
      plan.range || plan.results || plan.state || plan.history || plan.lag || plan.endsEarly || plan.needsAddress;
    if (!limited) return forward(method, params);
    if (SEARCH_METHODS.test(method)) return view.starknet ? getEvents(view, params.filter) : getLogs(view, params[0]);
    if (STATE_METHODS.test(method) || BLOCK_METHODS.test(method)) return readAtBlock(view, method, params);
    if (method.endsWith("_blockNumber")) return view.starknet ? view.head() : hex(await view.head());
    return forward(method, params);
  }

  /** One call's answer, and the refusal in it if there is one. */
  async function answer({ id, method, params }: Json, view = viewOf(method.startsWith("starknet"), 0), work = run) {
    try {
      charge(method);
      return { json: { jsonrpc: "2.0", id, result: await work(view, method, params) } };
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      const { code, message, data } = error.refusal;
      return { json: { jsonrpc: "2.0", id, error: { code, message, data } }, refusal: error.refusal };
    }
  }

  function replyOf(json: Json, refusal?: Refusal): HttpReply {
    const headers = refusal?.retryAfter ? { "retry-after": String(refusal.retryAfter) } : {};
    return { status: refusal?.status ?? 200, headers, body: JSON.stringify(json) };
  }

  async function respond(body: string): Promise<HttpReply> {
    const parsed = JSON.parse(body);
    const batch: Json[] = [parsed].flat();
    if (plan.latencyMs) await new Promise((resume) => setTimeout(resume, plan.latencyMs));
    if (plan.batch && batch.length > plan.batch.calls) {
      refused.batch = (refused.batch ?? 0) + 1;
      const { code, message } = plan.batch.refusal;
      const refusals = batch.map(({ id }) => ({ jsonrpc: "2.0", id, error: { code, message } }));
      return replyOf(plan.batch.each ? refusals : { ...refusals[0], id: null }, plan.batch.refusal);
    }
    // Each request goes to one of the provider's servers, of which some may be behind.
    seed = (seed * 48_271) % 2_147_483_647;
    const lag = plan.lag && seed % plan.lag.every === 0 ? plan.lag.blocks : 0;
    const view = viewOf(batch[0].method.startsWith("starknet"), lag);
    const answers = await Promise.all(batch.map((call) => answer(call, view)));
    const refusals = answers.map(({ refusal }) => refusal);
    if (!Array.isArray(parsed)) return replyOf(answers[0]?.json, refusals[0]);
    const whole = refusals.find((refusal) => refusal?.wholeBatch);
    if (whole) return replyOf({ jsonrpc: "2.0", id: null, error: { code: whole.code, message: whole.message } }, whole);
    return replyOf(answers.map(({ json }) => json));
  }

  const transport: Transport = ({ body = "" }) => respond(body);
  const totalCalls = () => Object.values(calls).reduce((sum, count) => sum + count, 0);
  return { plan, calls, refused, totalCalls, transport, respond, answer, forward };
}

/** The provider on loopback, over HTTP and WebSocket. */
export async function startProvider(upstream: string | Transport, plan: Plan = {}) {
  const provider = createProvider(upstream, plan);
  const server = createServer(async (request, response) => {
    try {
      const { status, headers, body } = await provider.respond(await text(request));
      response.writeHead(status, { "content-type": "application/json", ...headers }).end(body);
    } catch {
      response.writeHead(502).end();
    }
  });
  const sockets = serveSockets(server, provider);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    ...provider,
    sockets,
    url: `http://${host}/`,
    socketUrl: `ws://${host}/`,
    close() {
      sockets.drop();
      server.close().closeAllConnections();
    },
  };
}
