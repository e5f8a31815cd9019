import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, it } from "vitest";
import { NodeError } from "../../chain/errors.ts";
import { MismatchError } from "../../notifier/follow/cursors.ts";
import { daoStatuses } from "../../notifier/follow/status.ts";
import { addAlerts } from "../../storage/alerts.ts";
import { continueFanOut } from "../../storage/fan-outs.ts";
import { openStore } from "../../storage/open.ts";
import { listProposals } from "../../storage/proposals.ts";
import { subscribe } from "../../storage/subscriptions.ts";
import { newDatabase } from "../support/database.ts";
import { until, workspace } from "../support/govcrier.ts";
import { ALICE, createKonohaChain } from "../support/konoha-chain.ts";
import { refuse } from "../support/starknet-node.ts";
import { createWorld, followed } from "../support/world.ts";

const REFUSAL = { code: -32000, message: "No calls to that contract" };

async function withNeighbour(changes = {}, options = {}) {
  const world = await createWorld();
  const neighbour = createKonohaChain({ node: world.dao.node, address: "0xda1" });
  world.daos.push({ ...followed(neighbour, world.network.chain, "neighbour"), name: "Next Door", ...changes });
  const [chat, operator] = [await world.subscribedChat(), world.server.createChat("private")];
  let follower;
  const onStart = (started) => (follower = started);
  await world.start({ operatorChats: [{ platform: "telegram", chat: operator }], onStart, ...options });
  const stateOf = async (id) => (await daoStatuses(world.store, [id])).get(id);
  return { ...world, neighbour, chat, operator, stateOf, follower };
}

it.for([
  ["reads", (method, params) => method === "starknet_call" && params.request.contract_address === "0xda1"],
  [
    "events",
    (method, params) => method === "starknet_getEvents" && [params.filter.address ?? "0xda1"].flat().includes("0xda1"),
  ],
])("goes on beside a DAO whose %s the node refuses, names it, and catches it up afterwards", async ([, isRefused]) => {
  const { dao, neighbour, server, chat, operator, titles, texts, stateOf, settled } = await withNeighbour();
  dao.node.faults.before = (method, params) => {
    if (isRefused(method, params)) refuse(REFUSAL.code, REFUSAL.message);
  };
  neighbour.propose({ text: "Held up" });
  dao.propose({ text: "Healthy" });
  await server.waitForMessages(chat, 1);
  await server.waitForMessages(operator, 1);
  expect(titles(chat)).toEqual(["#0 New proposal: Healthy"]);
  expect(texts(operator)[0]).toMatch(/neighbour has a problem\s+Next Door cannot be read: .*No calls to that contract/);
  expect([(await stateOf("neighbour")).state, (await stateOf("konoha")).state]).toEqual(["failing", "live"]);
  expect((await server.say(server.createChat(), "/status")).text).toContain("Next Door cannot be read");

  dao.node.faults.before = undefined;
  await server.waitForMessages(operator, 2);
  await settled();
  expect(titles(chat)).toEqual(["#0 New proposal: Healthy", "#0 New proposal: Held up"]);
  expect(titles(operator)).toEqual(["neighbour has a problem", "neighbour has recovered"]);
});

it("does not wait for a DAO whose read never ends", async () => {
  const { dao, neighbour, daos, server, chat, titles } = await withNeighbour();
  let release;
  daos[1].governor.read = () => new Promise((_, reject) => (release = () => reject(new NodeError("Timed out"))));
  dao.block(() => dao.propose({ text: "Before" }));
  neighbour.propose();
  await until(() => release);
  dao.propose({ text: "After" });
  await server.waitForMessages(chat, 2);
  expect(titles(chat)).toEqual(["#0 New proposal: Before", "#1 New proposal: After"]);
  daos[1].governor.read = () => Promise.reject(new NodeError("Timed out"));
  release();
});

it("disables only the DAO whose address is wrong, and stores no cursor for it", async () => {
  const check = () => Promise.reject(new MismatchError("daos.neighbour.address has no contract"));
  const { dao, server, chat, operator, titles, stateOf } = await withNeighbour({ check }, { wait: false });
  await server.waitForMessages(operator, 1);
  await until(async () => (await stateOf("konoha")).state === "live");
  dao.propose({ text: "Healthy" });
  await server.waitForMessages(chat, 1);
  expect(titles(chat)).toEqual(["#0 New proposal: Healthy"]);
  const problems = ["Next Door is not followed. daos.neighbour.address has no contract"];
  expect(await stateOf("neighbour")).toMatchObject({ state: "disabled", block: null, problems });
});

it("lets a DAO leave a running follower, and tells what it missed when it joins again", async () => {
  const { dao, neighbour, daos, server, chat, titles, follower, settled } = await withNeighbour();
  await follower.remove("neighbour");
  neighbour.propose({ text: "While away" });
  dao.propose({ text: "Healthy" });
  await server.waitForMessages(chat, 1);
  follower.add(daos[1]);
  await settled();
  await follower.rereadHistory("neighbour");
  await settled();
  expect(titles(chat)).toEqual(["#0 New proposal: Healthy", "#0 New proposal: While away"]);
});

it("posts the raw call when a preview is late, and edits the post once it is ready", async () => {
  const { dao, after, server, chat, texts, store } = await withNeighbour({}, { livePreviewMs: 30 });
  const classHash = await after(() => dao.block((block) => block.declare({ abi: [], functions: {} })));
  dao.node.faults.before = (method) => method === "starknet_getClass" && refuse(REFUSAL.code, REFUSAL.message);
  await after(() => dao.propose({ type: 6, payload: BigInt(classHash) }));
  const [raw] = await listProposals(store, "konoha");
  const [posted] = texts(chat);
  expect(raw.preview).toMatchObject([{ incomplete: true }]);
  dao.node.faults.before = undefined;
  await until(() => texts(chat)[0] !== posted, "the edit");
  const [finished] = await listProposals(store, "konoha");
  expect(finished.preview[0].incomplete).toBeUndefined();
  expect(finished.title).not.toBe(raw.title);
  expect(server.messages(chat)).toHaveLength(1);
});

it("keeps only what a vote changed in the undo log, and undoes the vote with it", async () => {
  const { dao, after, store, start } = await createWorld({ shape: "govcrier" });
  await start();
  const id = await after(() => dao.propose({ title: "Long", description: "word ".repeat(4000) }));
  const [before, fork] = [await listProposals(store, "konoha"), dao.node.head().number];
  await after(() => dao.vote(id, ALICE, "yes"));
  const steps = await store.db.selectFrom("proposal_undo").select("previous").where("to_block", ">", fork).execute();
  expect(steps.map(({ previous }) => previous.length < 500)).toEqual([true]);
  await after(() => dao.reorg(fork) ?? dao.node.mineEmpty(2));
  expect(await listProposals(store, "konoha")).toEqual(before);
});

it("answers reads while another program holds SQLite's lock, and writes once it is free", async () => {
  const path = join(workspace(), "locked.db");
  const store = await openStore(path);
  const other = new Database(path).exec("begin immediate");
  const writing = subscribe(store, { platform: "telegram", chat: "1" }, "konoha");
  await new Promise((resolve) => setTimeout(resolve, 50));
  const subscriptions = () => store.db.selectFrom("subscriptions").select("dao").execute();
  expect(await subscriptions()).toEqual([]);
  other.exec("rollback").close();
  await writing;
  expect(await subscriptions().finally(store.close)).toEqual([{ dao: "konoha" }]);
});

it("addresses a large audience in parts, each chat once and its alerts in order", async () => {
  const store = await openStore(await newDatabase());
  const chats = Array.from({ length: 4500 }, (_, index) => index + 1);
  await store.write(async (db) => {
    const chat = { platform: "telegram", status: "active", busy_until: 0, failures: 0, recent: "" };
    const subscription = { topic: "", dao: "dao", standing: 0, turned_on: ",", turned_off: ",", muted: 0, threads: 0 };
    for (let from = 0; from < chats.length; from += 500) {
      const ids = chats.slice(from, from + 500);
      await db
        .insertInto("chats")
        .values(ids.map((id) => ({ ...chat, chat: String(id) })))
        .execute();
      await db
        .insertInto("subscriptions")
        .values(ids.map((id) => ({ ...subscription, chat_id: id })))
        .execute();
    }
  });
  const alert = { type: "notice", notice: { kind: "unmatched-operation", summary: "", warnings: [] }, transaction: "" };
  const audience = { subscribersOf: "dao", setting: "unmatched-operation", ping: false };
  const add = (key) =>
    store.write((db) => addAlerts(db, [{ key, alert, anchor: "none", block: 0, audience }], { now: 1 }));
  const deliveries = () => store.db.selectFrom("deliveries").select(["alert_id", "chat_id"]).orderBy("id").execute();
  await add("first");
  expect((await deliveries()).length).toBeLessThan(2500);
  await add("second");
  while (await continueFanOut(store));
  const received = new Map(chats.map((id) => [id, []]));
  for (const { alert_id, chat_id } of await deliveries().finally(store.close)) received.get(chat_id).push(alert_id);
  expect(new Set([...received.values()].map(String))).toEqual(new Set(["1,2"]));
});

it("adds watches only in the chats that the operator allows", async () => {
  const watchChats = [];
  const { server, dao, start } = await createWorld({ watchChats });
  await start();
  const [stranger, operator] = [server.createChat("private", "501"), server.createChat("private", "502")];
  watchChats.push({ platform: "telegram", chat: operator });
  const add = async (chat) => (await server.say(chat, `/watch add ${dao.votingToken} Transfer`)).text;
  expect(await add(stranger)).toContain("Watches cannot be added in this chat");
  expect(await add(operator)).not.toContain("cannot be added");
});
