import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { NodeError } from "../../../chain/errors.ts";
import { createJsonRpc, type JsonRpcOptions, RpcError } from "../../../chain/rpc/json-rpc.ts";
import { createSocketTransport } from "../../../chain/rpc/socket.ts";
import type { Failure } from "../../support/starknet-node.ts";
import { eventually, listeningNode, log } from "../reader.ts";

const client = (urls: string[], options: Partial<JsonRpcOptions> = {}) =>
  createJsonRpc({ urls, log, retryDelaysMs: [], ...options });

const HEIGHT = "starknet_blockNumber";

/** The first is at block 1 and the second at block 2, so an answer tells who gave it. */
async function twoNodes() {
  const [first, second] = [await listeningNode(), await listeningNode()];
  first.mineEmpty(1);
  second.mineEmpty(2);
  return { first, second, urls: [first.url, second.url] };
}

async function serve(answer: (request: IncomingMessage, response: ServerResponse) => void) {
  const server = createServer(answer);
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

test.each([
  [Number.POSITIVE_INFINITY, 3],
  [10, 60],
  [0, 240],
])("with batches of at most %d, 120 calls of one tick take at most %i requests", async (maxBatch, posts) => {
  const node = await listeningNode();
  node.mineEmpty(120);
  node.faults.maxBatch = maxBatch;
  const counted: string[] = [];
  const rpc = client([node.url], { onRequest: (method) => counted.push(method) });
  const numbers = Array.from({ length: 120 }, (_, number) => number);
  const blocks = await Promise.all(
    numbers.map((block_number) =>
      rpc.call<{ block_number: number }>("starknet_getBlockWithTxHashes", { block_id: { block_number } }),
    ),
  );
  expect(blocks.map(({ block_number }) => block_number)).toEqual(numbers);
  expect(node.traffic.posts).toBeLessThanOrEqual(posts);
  expect([counted.length, node.totalRequests()]).toEqual([120, 120]);
});

test.each<Failure>([429, 500, 503, 401, "garbage", "drop", "hang"])("fails over on %s", async (failure) => {
  const { first, urls } = await twoNodes();
  first.faults.down = failure;
  const rpc = client(urls, { timeoutMs: failure === "hang" ? 1_500 : 20_000 });
  expect([await rpc.call(HEIGHT, []), await rpc.call(HEIGHT, [])]).toEqual([2, 2]);
  expect(first.traffic.posts).toBe(1);
});

test("returns to the first node once it works again", async () => {
  const { first, urls } = await twoNodes();
  const rpc = client(urls, { setAsideMs: 20 });
  first.failNext(503);
  expect(await rpc.call(HEIGHT, [])).toBe(2);
  await eventually(async () => expect(await rpc.call(HEIGHT, [])).toBe(1));
});

test("tries a lone node again after a passing failure, but not after a refused key", async () => {
  const node = await listeningNode();
  const rpc = client([node.url], { retryDelaysMs: [1, 1, 1] });
  for (const failure of [429, "drop", { code: -32005, message: "Rate limit exceeded" }] as const)
    node.failNext(failure);
  expect(await rpc.call(HEIGHT, [])).toBe(0);
  node.failNext(401);
  await expect(rpc.call(HEIGHT, [])).rejects.toThrow("HTTP 401: it refuses the key");
});

test("the caller decides which errors are final", async () => {
  const { first, urls } = await twoNodes();
  const rpc = client(urls);
  first.failNext({ code: 20, message: "Contract not found" }, { times: 2 });
  expect(await rpc.call(HEIGHT, [])).toBe(2);
  await expect(rpc.call(HEIGHT, [], { isFinal: ({ code }) => code === 20 })).rejects.toBeInstanceOf(RpcError);
});

test("a pinned sequence starts over on the next node", async () => {
  const { first, urls } = await twoNodes();
  const answers = await client(urls).withNode(async (node) => {
    const one = await node.call(HEIGHT, []);
    first.faults.down = 502;
    return [one, await node.call(HEIGHT, [])];
  });
  expect(answers).toEqual([2, 2]);
});

test("never uses a node of another chain", async () => {
  const [main, other] = [await listeningNode(), await listeningNode({ chainId: "SN_OTHER" })];
  const rpc = client([main.url, other.url], { chainIdMethod: "starknet_chainId" });
  await rpc.call(HEIGHT, []);
  main.faults.down = 503;
  await expect(rpc.call(HEIGHT, [])).rejects.toBeInstanceOf(NodeError);
  expect(other.requests).toEqual({ starknet_chainId: 1 });
});

test("the signal ends calls in flight and refuses new ones", async () => {
  const node = await listeningNode();
  node.faults.down = "hang";
  const stopping = new AbortController();
  const rpc = client([node.url], { signal: stopping.signal, timeoutMs: 600_000 });
  const pending = rpc.call(HEIGHT, []);
  await eventually(() => expect(node.traffic.posts).toBe(1));
  stopping.abort();
  await expect(pending).rejects.toBeInstanceOf(NodeError);
  await expect(rpc.call(HEIGHT, [])).rejects.toBeInstanceOf(NodeError);
  expect(node.traffic.posts).toBe(1);
});

test("sends a URL's login as basic auth, reads gzip, and keeps its connection", async () => {
  const sockets = new Set();
  let id = 0;
  const host = await serve((request, response) => {
    sockets.add(request.socket);
    const body = JSON.stringify({ id: ++id, result: request.headers.authorization });
    response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(body));
  });
  const rpc = client([`http://ann:p%40ss@${host}/`]);
  await rpc.call("any", []);
  expect(await rpc.call("any", [])).toBe(`Basic ${btoa("ann:p@ss")}`);
  expect(sockets.size).toBe(1);
});

test("a socket that stays open and answers no call is replaced", async () => {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  const stop = new AbortController();
  onTestFinished(() => {
    stop.abort();
    server.close();
  });
  let connections = 0;
  server.on("connection", (socket) => {
    if (++connections > 1) socket.on("message", () => socket.send(JSON.stringify({ id: 1, result: 7 })));
  });
  const url = new URL(`ws://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  const transport = createSocketTransport(url, stop.signal);
  const ask = (timeoutMs: number) => transport({ url, body: JSON.stringify({ id: 1 }), timeoutMs });
  await expect(ask(10)).rejects.toThrow("did not answer");
  await eventually(async () => expect(JSON.parse((await ask(20_000)).body)).toEqual({ id: 1, result: 7 }));
});

test("no error holds a key, even one that the node echoes", async () => {
  const host = await serve(({ url, headers }, response) => {
    const echo = `starknet_call at ${url} with ${headers.authorization} (SECRET3)`;
    response.writeHead(400).end(JSON.stringify({ error: { code: -1, message: echo, data: { echo } } }));
  });
  const path = "/starknet/v2/SECRET1?key=SECRET2";
  const echoed = await client([`http://ann:SECRET3@${host}${path}`])
    .call("any", [])
    .catch((error) => error);
  const clean = "starknet_call at /starknet/v2/[hidden]?key=[hidden] with Basic [hidden] ([hidden])";
  expect(echoed).toMatchObject({ message: `${host} refused any: ${clean} (-1)`, data: { echo: clean } });

  const gone = await listeningNode();
  await gone.close();
  await expect(client([`${gone.url}/SECRET1`]).call("any", [])).rejects.toThrow(
    /^127\.0\.0\.1:\d+ could not be reached \(ECONNREFUSED\)$/,
  );
  expect(() => client([`ftp://${host}${path}`])).toThrow(/^An endpoint must be a URL that starts with http/);
});
