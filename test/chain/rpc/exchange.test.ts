import { getEventListeners, once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { exchange } from "../../../chain/rpc/exchange.ts";

async function serve(answer) {
  const server = createServer(answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;
  const get = (options = {}) => exchange({ origin, path: "/", method: "GET", headers: {}, ...options });
  return { server, get };
}

test("gives the final status, the headers and a body that is cut inside a character", async () => {
  const bytes = Buffer.from("🗳".repeat(50_000));
  const { get } = await serve((_request, response) => {
    response.writeEarlyHints({ link: "</a>; rel=preload" });
    response.writeHead(429, { "Retry-After": "3" }).write(bytes.subarray(0, 3), () => response.end(bytes.subarray(3)));
  });
  const { signal } = new AbortController();
  const { status, headers, bytes: got } = await get({ signal });
  expect([status, headers["retry-after"], headers.link, got.equals(bytes)]).toEqual([429, "3", undefined, true]);
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test.for([
  ["timed out", { timeoutMs: 200 }],
  ["too large", { maxBytes: 9 }],
])("hangs up on a body that never ends: %s", async ([code, limit]) => {
  const { server, get } = await serve((_request, response) => response.write("0123456789"));
  const hungUp = once(server, "connection").then(([socket]) => new Promise((closed) => socket.on("close", closed)));
  await expect(get(limit)).rejects.toMatchObject({ code });
  await hungUp;
});

test("a body that the server cuts short is a failure", async () => {
  const { get } = await serve((_request, response) =>
    response.writeHead(200, { "content-length": 10 }).write("01234", () => response.destroy()),
  );
  await expect(get()).rejects.toMatchObject({ code: "UND_ERR_SOCKET" });
});

test("a request that is given up before it has a connection is never sent", async () => {
  const paths = [];
  const { server, get } = await serve((request, response) => response.end(String(paths.push(request.url))));
  const stop = new AbortController();
  const hungUp = once(server, "connection").then(([socket]) => new Promise((closed) => socket.on("close", closed)));
  const early = get({ path: "/early", signal: stop.signal });
  stop.abort();
  await expect(early).rejects.toMatchObject({ code: "aborted" });
  await expect(get({ path: "/late", signal: stop.signal })).rejects.toMatchObject({ code: "aborted" });
  await hungUp;
  await get({ path: "/next" });
  expect(paths).toEqual(["/next"]);
});

test("a header that cannot be sent is a failure that does not repeat its value", async () => {
  const { get } = await serve((_request, response) => response.end());
  const error = await get({ headers: { authorization: "secret\nkey" } }).catch((thrown) => thrown);
  expect([error.code, error.message.includes("secret")]).toEqual(["UND_ERR_INVALID_ARG", false]);
});
