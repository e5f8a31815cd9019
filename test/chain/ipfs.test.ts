import { pino } from "pino";
import { expect, it, onTestFinished, vi } from "vitest";
import { createIpfs } from "../../chain/ipfs.ts";
import { createIpfsGateway } from "../support/ipfs-gateway.ts";

async function stage(options = {}) {
  const [first, second] = [createIpfsGateway(), createIpfsGateway()];
  const servers = [await first.listen(), await second.listen()];
  onTestFinished(() => Promise.all(servers.map((server) => server.close())));
  const urls = servers.map(({ url }) => url);
  return { first, second, urls, ipfs: createIpfs({ gateways: urls, log: pino({ level: "silent" }), ...options }) };
}

it.for([
  ["lacks it", undefined],
  ["sends a web page", { status: 200, headers: {}, body: "<html>" }],
  ["sends too much", { status: 200, headers: {}, body: JSON.stringify({ title: "x".repeat(2_000_000) }) }],
])("goes on to the next gateway when one %s, and then remembers the document", async ([, reply]) => {
  const { first, second, ipfs } = await stage();
  first.faults.reply = reply;
  const uri = second.add({ title: "Hello" });
  expect(await Promise.all([ipfs.document(uri), ipfs.document(uri)])).toEqual([{ title: "Hello" }, { title: "Hello" }]);
  await ipfs.document(uri);
  expect([first.requests, second.requests]).toEqual([[`/ipfs/${uri.slice(7)}`], [`/ipfs/${uri.slice(7)}`]]);
});

it("gives up on gateways that hang", async () => {
  const { first, second, ipfs } = await stage({ timeoutMs: 50 });
  for (const gateway of [first, second]) gateway.faults.hang = true;
  expect(await ipfs.document(first.add({}))).toBeUndefined();
});

it("follows no redirect, and fetches nothing but a CID", async () => {
  const { first, second, urls } = await stage();
  const ipfs = createIpfs({ gateways: [urls[0]], log: pino({ level: "silent" }) });
  const uri = second.add({});
  first.faults.reply = { status: 302, headers: { location: `${urls[1]}/ipfs/${uri.slice(7)}` }, body: "" };
  for (const other of [uri, `${urls[1]}/ipfs/${uri.slice(7)}`, "ipfs://a/../../admin", "ipfs://a?b", "ipfs://@host"]) {
    expect(await ipfs.document(other)).toBeUndefined();
  }
  expect([first.requests.length, second.requests]).toEqual([1, []]);
});

it("asks again for a missing document, but not at once", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  const { first, ipfs } = await stage();
  const uri = first.withhold(first.add({ title: "Late" }));
  await ipfs.document(uri);
  first.release(uri);
  expect(await ipfs.document(uri)).toBeUndefined();
  vi.advanceTimersByTime(2000);
  expect(await ipfs.document(uri)).toEqual({ title: "Late" });
});
