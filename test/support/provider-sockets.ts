// The provider's WebSocket side: plain calls, `eth_subscribe`, and Starknet's subscriptions to heads and events.
import type { Server } from "node:http";
import { type WebSocket, WebSocketServer } from "ws";

// biome-ignore lint/suspicious/noExplicitAny: requests are whatever the client sent
export type Json = any;

interface Provider {
  forward(method: string, params: Json): Promise<Json>;
  answer(call: Json, view?: undefined, work?: () => Promise<Json>): Promise<{ json: Json }>;
}

const POLL_MS = 20;
const hex = (number: number) => `0x${number.toString(16)}`;

export function serveSockets(server: Server, provider: Provider) {
  const { forward } = provider;
  const state = {
    /** False turns new sockets away. */
    accepting: true,
    /** False refuses subscriptions to events, and keeps those to heads. */
    events: true,
    /** True keeps sockets open, and sends no notice. */
    silent: false,
    subscriptions: 0,
    drop() {
      for (const socket of sockets.clients) socket.terminate();
    },
  };
  const sockets = new WebSocketServer({ server, verifyClient: () => state.accepting });
  let serial = 0;

  async function noticesOf(method: string, params: Json, block: number): Promise<Json[]> {
    const block_id = { block_number: block };
    if (method === "starknet_subscribeNewHeads") return [await forward("starknet_getBlockWithTxHashes", { block_id })];
    if (method === "starknet_subscribeEvents") {
      const filter = { from_block: block_id, to_block: block_id, address: params.from_address, keys: params.keys };
      return (await forward("starknet_getEvents", { filter: { ...filter, chunk_size: 1_000 } })).events;
    }
    if (params[0] === "newHeads") return [await forward("eth_getBlockByNumber", [hex(block), false])];
    return forward("eth_getLogs", [{ ...params[1], fromBlock: hex(block), toBlock: hex(block) }]);
  }

  async function subscribe(socket: WebSocket, method: string, params: Json) {
    const starknet = method.startsWith("starknet");
    const height = async () => Number(await forward(starknet ? "starknet_blockNumber" : "eth_blockNumber", []));
    const id = hex(++serial);
    let told = await height();
    async function notify() {
      while (socket.readyState === socket.OPEN) {
        await new Promise((resume) => setTimeout(resume, POLL_MS));
        for (const head = await height(); told < head; ) {
          for (const result of await noticesOf(method, params, ++told)) {
            const notice = starknet
              ? { method: method.replace("subscribe", "subscription"), params: { subscription_id: id, result } }
              : { method: "eth_subscription", params: { subscription: id, result } };
            if (!state.silent) socket.send(JSON.stringify({ jsonrpc: "2.0", ...notice }));
          }
        }
      }
    }
    state.subscriptions++;
    notify()
      .catch(() => socket.terminate())
      .finally(() => state.subscriptions--);
    return id;
  }

  async function handle(socket: WebSocket, call: Json) {
    const { id, method, params } = call;
    if (!/^(eth_subscribe|starknet_subscribe(Events|NewHeads))$/.test(method))
      return (await provider.answer(call)).json;
    const toEvents = method.endsWith("Events") || params[0] === "logs";
    if (toEvents && !state.events) return { jsonrpc: "2.0", id, error: { code: -32601, message: "Not supported" } };
    return (await provider.answer(call, undefined, () => subscribe(socket, method, params))).json;
  }

  sockets.on("connection", (socket) =>
    socket.on("message", (data) =>
      handle(socket, JSON.parse(String(data))).then(
        (answer) => socket.send(JSON.stringify(answer)),
        () => socket.terminate(),
      ),
    ),
  );
  return state;
}
