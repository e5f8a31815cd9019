import fc from "fast-check";
import { expect, it } from "vitest";
import { withPriority } from "../../../chain/rpc/priority.ts";
import { createHub } from "../../../governors/snapshot/hub.ts";
import { baseUnits } from "../../../governors/snapshot/rows.ts";
import { safeCallsIn } from "../../../governors/snapshot/transactions.ts";
import { createPoller } from "../../../notifier/off-chain/poller.ts";
import { openStore } from "../../../storage/open.ts";
import { countProposals } from "../../../storage/proposals.ts";
import { inVirtualTime, wait } from "../../simulation/clock.ts";
import { createSnapshotHub } from "../../support/snapshot-hub.ts";
import { connectHub } from "../../support/snapshot-world.ts";
import { silent } from "../../support/world.ts";

const FIELD = 'space(id: "dao.eth") { name }';
const clientOf = (hub, options = {}) =>
  createHub({ url: "http://127.0.0.1", transport: hub.transport, paced: false, ...options });

it("stays well within the hub's limit with 120 spaces, the shortest poll_ms and a flood of commands", async () => {
  const store = await openStore(":memory:");
  await inVirtualTime(async () => {
    const hub = createSnapshotHub();
    const stop = new AbortController();
    const { source, spaceDao } = connectHub({ transport: hub.transport, signal: stop.signal });
    const daos = Array.from({ length: 120 }, (_, index) => spaceDao(`dao${index}`, `dao${index}.eth`));
    for (const { address } of daos) hub.addSpace(address);
    let isReady = false;
    const onPoll = () => {
      isReady = true;
    };
    const running = createPoller({
      store,
      network: "snapshot",
      source,
      daos,
      log: silent,
      signal: stop.signal,
      pollMs: 1,
      onPoll,
    }).run();
    while (!isReady) {
      withPriority("people", () => daos[0].governor.votingPower(`0x${"1".repeat(40)}`, [])).catch(() => {});
      await wait(1000);
    }
    for (const { address } of daos) hub.propose(address);
    await wait(20_000);
    stop.abort();
    await running;
    for (const { id } of daos) expect((await countProposals(store, id)).live).toBe(1);
    expect(hub.busiestMinute()).toBeLessThanOrEqual(75);
    expect(hub.requests.filter(({ status }) => status !== 200)).toEqual([]);
  }, 3_600_000).finally(store.close);
});

it("waits as long as the hub says when others have used up the limit", () =>
  inVirtualTime(async () => {
    const hub = createSnapshotHub({ perMinute: 1 });
    const client = clientOf(hub);
    await client.query("Space", [FIELD]);
    await wait(20_000);
    for (let tries = 0; tries < 3; tries++)
      await expect(client.query("Space", [FIELD])).rejects.toThrow("too many requests");
    await wait(61_000);
    await client.query("Space", [FIELD]);
    expect(hub.requests.map(({ status }) => status)).toEqual([200, 429, 200]);
  }, 3_600_000));

it("sends the API key, and names it without its value when it is refused", async () => {
  const hub = createSnapshotHub({ apiKey: "right-key", perMinute: 0 });
  expect(await clientOf(hub, { apiKey: "right-key" }).query("Space", [FIELD])).toEqual([null]);
  await expect(clientOf(hub, { apiKey: "wrong-key" }).query("Space", [FIELD])).rejects.toThrow(
    /^127.0.0.1 refuses the key in SNAPSHOT_API_KEY\. Correct it, or remove it$/,
  );
});

it.for([500, 200, "garbage"])("takes no answer from a failure (%s)", async (failure) => {
  const hub = createSnapshotHub();
  hub.failNext(failure);
  await expect(clientOf(hub).query("Space", [FIELD])).rejects.toMatchObject({ name: "NodeError" });
});

it("reads a long past whole, even where many proposals share a second", async () => {
  const hub = createSnapshotHub();
  hub.addSpace("dao.eth");
  const ids = Array.from({ length: 1300 }, (_, index) =>
    hub.propose("dao.eth", { created: index < 100 ? index + 1 : index < 1200 ? 500 : index }),
  );
  const past = await connectHub({ transport: hub.transport, paced: false }).source.history(["dao.eth", "none.eth"]);
  expect([...past.keys()]).toEqual(["dao.eth"]);
  expect(
    past
      .get("dao.eth")
      .map(({ id }) => id)
      .sort(),
  ).toEqual(ids.toSorted());
  expect(past.get("dao.eth")[0].id).toBe(ids[0]);
});

it("turns a score into base units without changing its digits", () => {
  expect([0, 0.1, 2596030.8990968247, 1e21, 1e-19].map(baseUnits)).toEqual([
    0n,
    10n ** 17n,
    25960308990968247n * 10n ** 8n,
    10n ** 39n,
    0n,
  ]);
  const sameNumber = (score: number) => Number(`${baseUnits(score)}e-18`) === score;
  fc.assert(fc.property(fc.double({ min: 0.1, max: 1e30, noNaN: true }), sameNumber), { seed: 1 });
});

const call = { to: `0x${"1".repeat(40)}`, value: "5", data: "0x", operation: "0" };

it.for([
  [
    "SafeSnap",
    {
      safeSnap: {
        safes: [{ network: "100", txs: [{ mainTransaction: call, transactions: [{ ...call, value: "1" }] }] }],
      },
    },
    100,
  ],
  ["SafeSnap with bare batches", { safeSnap: { safes: [{ network: 100, txs: [[call]] }] } }, 100],
  ["the oldest SafeSnap", { safeSnap: { txs: [[call]] } }, 10],
  ["oSnap", { oSnap: { safes: [{ network: "137", transactions: [{ ...call, value: 5 }] }] } }, 137],
  ["read-only execution", { readOnlyExecution: { safes: [{ chainId: 8453, transactions: [call] }] } }, 8453],
])("finds the call of %s", ([, plugins, chainId]) => {
  expect(safeCallsIn(plugins, "10")).toMatchObject([
    { chainId, actions: [{ target: call.to, value: 5n, data: "0x" }], malformed: 0 },
  ]);
});

it("counts the transactions that are malformed, and takes any JSON as plugins", () => {
  const txs = [{ mainTransaction: { ...call, value: "-1" } }, { mainTransaction: call }, null];
  expect(safeCallsIn({ safeSnap: { safes: [{ txs }, { txs: [] }] } }, "1")).toMatchObject([
    { actions: [{ value: 5n }], malformed: 2 },
  ]);
  fc.assert(
    fc.property(fc.jsonValue(), (value) =>
      Array.isArray(safeCallsIn({ safeSnap: { safes: [{ txs: [value] }, value] }, oSnap: value }, "")),
    ),
    { seed: 1 },
  );
});
