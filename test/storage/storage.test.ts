import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { sql } from "kysely";
import { expect, it, onTestFinished } from "vitest";
import { withoutRequest } from "../../notifier/delivery/attempt.ts";
import { annotate, annotationsFor } from "../../storage/cards.ts";
import { chatMigrated, chatRemoved, chatState } from "../../storage/chats.ts";
import { copyStore } from "../../storage/copy.ts";
import { fromDocument, toDocument } from "../../storage/document.ts";
import {
  advanceFeeds,
  CursorMoved,
  createFeed,
  knownBlocks,
  lastSilentBlocks,
  REORG_HORIZON,
  readCursors,
  rewindFeeds,
} from "../../storage/feeds.ts";
import { openStore } from "../../storage/open.ts";
import { claimJobs, reserveTime, settleJobs } from "../../storage/outbox.ts";
import { listProposals } from "../../storage/proposals.ts";
import { prune } from "../../storage/prune.ts";
import { applyConfiguredChats, saveSettings, subscribe, subscriptionsOf } from "../../storage/subscriptions.ts";
import { newDatabase } from "../support/database.ts";
import { workspace } from "../support/govcrier.ts";
import { ALICE } from "../support/konoha-chain.ts";
import { createWorld } from "../support/world.ts";

const chat = (id: string) => ({ platform: "telegram", chat: id });

async function open(location?: string) {
  const store = await openStore(location ?? (await newDatabase()));
  onTestFinished(store.close);
  return store;
}

const onDisk = () => newDatabase(join(workspace(), "test.db"));
const count = async (store, table) => (await store.db.selectFrom(table).selectAll().execute()).length;

it("gives back any document, bigints and all", () => {
  const value = fc.array(
    fc.oneof(
      fc.bigInt(),
      fc.string({ unit: "binary" }),
      fc.record({ amount: fc.bigInt({ min: 0n, max: 2n ** 256n }) }),
    ),
  );
  fc.assert(
    fc.property(value, (items) => void expect(fromDocument(toDocument(items))).toEqual(items)),
    { seed: 1 },
  );
});

it("keeps hostile text as text", async () => {
  const store = await open();
  const title = "'); drop table chats; -- \u0000 $1 ? 🎉";
  await annotate(store, "dao", "key", chat("1"), { title });
  expect((await annotationsFor(store, "dao", ["key"], chat("1")))("key")).toEqual({ title });
});

it("lets no chat change what another sees, or lift the DAO's flag", async () => {
  const store = await open();
  await annotate(store, "dao", "key", "all", { title: "Official", flag: {} });
  await annotate(store, "dao", "key", chat("1"), { title: "Ours", flag: undefined });
  const seenBy = async (id) => (await annotationsFor(store, "dao", ["key"], chat(id)))("key");
  expect([await seenBy("1"), await seenBy("2")]).toEqual([
    { title: "Ours", flag: {} },
    { title: "Official", flag: {} },
  ]);
});

it("drops a standing chat that has left the config, and keeps one that subscribed itself", async () => {
  const store = await open();
  await subscribe(store, chat("3"), "dao");
  await applyConfiguredChats(store, "dao", [chat("1"), chat("2")], true);
  await saveSettings(store, chat("1"), "dao", { alerts: ["result"], muted: false, threads: false });
  await applyConfiguredChats(store, "dao", [], false);
  expect(await subscriptionsOf(store, chat("2"))).toHaveLength(1);
  await applyConfiguredChats(store, "dao", [chat("1")], true);
  expect(await Promise.all(["1", "2", "3"].map((id) => subscriptionsOf(store, chat(id))))).toMatchObject([
    [{ fromConfig: true, alerts: ["result"] }],
    [],
    [{ fromConfig: false }],
  ]);
});

it("moves a migrated group once, and knows it by the old id that the config still has", async () => {
  const store = await open();
  await applyConfiguredChats(store, "dao", [chat("-1")], true);
  await chatMigrated(store, chat("-1"), "-100");
  await chatMigrated(store, chat("-1"), "-100");
  await chatRemoved(store, chat("-1"));
  await applyConfiguredChats(store, "dao", [chat("-1")], true);
  expect(await count(store, "subscriptions")).toBe(1);
  expect(await subscriptionsOf(store, chat("-100"))).toHaveLength(1);
  expect(await chatState(store, chat("-100"))).toEqual({ status: "active", waiting: 0 });
});

it("writes nothing for a cursor that another process has moved", async () => {
  const world = await createWorld();
  await world.start();
  const [stale] = await readCursors(world.store, ["konoha"]);
  await world.after(() => world.dao.pass(1));
  const to = { number: 99, hash: "0x99", timestamp: 1 };
  const advance = {
    network: "sim",
    from: 99,
    to,
    head: 99,
    late: false,
    feeds: [{ cursor: stale, changes: { alerts: [] } }],
  };
  await expect(advanceFeeds(world.store, advance)).rejects.toThrow(CursorMoved);
  expect(await knownBlocks(world.store, "sim", 100)).not.toContainEqual({ number: 99, hash: "0x99" });
});

it("gives each chat to one claimant, and to another once the lease runs out", async () => {
  const world = await createWorld({ database: await onDisk() });
  for (let made = 0; made < 30; made++)
    await subscribe(world.store, { platform: "discord", chat: String(made) }, "konoha");
  await world.start();
  world.dao.propose();
  await world.synced();
  const claim = async (now: number) => {
    const plan = (_chat, _recent, due) => ({ take: [due[0]] });
    const { jobs } = await claimJobs(world.store, {
      platform: "discord",
      limit: 10,
      now,
      leaseUntil: now + 5000,
      plan,
    });
    return jobs;
  };
  const now = Date.now();
  const jobs = (await Promise.all([claim(now), claim(now), claim(now), claim(now)])).flat();
  expect([jobs.length, new Set(jobs.map((job) => job.chat)).size]).toEqual([30, 30]);
  expect(await claim(now + 4999)).toEqual([]);
  expect((await claim(now + 5000)).map((job) => job.delivery.unanswered)).toEqual(Array(10).fill(1));
});

it("still owes an alert that a reorg undid during a refused try, and that then came back", async () => {
  const { store, dao, start, synced } = await createWorld();
  await subscribe(store, { platform: "discord", chat: "1" }, "konoha");
  await start();
  const claim = async () => {
    const [now, plan] = [Date.now(), (_chat, _recent, due) => ({ take: [due[0]] })];
    return (await claimJobs(store, { platform: "discord", limit: 1, now, leaseUntil: now + 5000, plan })).jobs;
  };
  const fork = dao.node.head().number;
  dao.propose({ text: "Back again" });
  await synced();
  const [refused] = await claim();
  dao.reorg(fork);
  dao.node.mineEmpty(2);
  await synced();
  await settleJobs(store, "discord", [withoutRequest(refused, "pending")]);
  expect(await claim()).toEqual([]);
  dao.propose({ text: "Back again" });
  await synced();
  expect(await claim()).toMatchObject([{ delivery: { kind: "proposed", state: "standing", post: null } }]);
});

it("keeps a DAO's past silent through a reorg that came before the DAO was added, and no other", async () => {
  const store = await open();
  for (const [id, hash] of [
    ["earlier", "0x01d"],
    ["later", "0xe3"],
  ])
    await createFeed(store, "sim", { id, identity: id, after: { number: 15, hash }, hasHistory: true });
  const standing = (await lastSilentBlocks(store, "sim", 6)).map(({ hash }) => hash).filter((hash) => hash === "0xe3");
  await rewindFeeds(store, "sim", { number: 6, keepHistory: false, standing });
  const cursors = await readCursors(store, ["earlier", "later"]);
  expect(Object.fromEntries(cursors.map(({ id, silentThrough }) => [id, silentThrough]))).toEqual({
    earlier: 6,
    later: 15,
  });
});

it("doubts an alert of a replaced block that an earlier rewind has already gone back past", async () => {
  const { dao, store, start, stop, after } = await createWorld();
  await start();
  const fork = dao.node.head().number;
  await after(() => [dao.propose(), dao.node.mineEmpty(3)]);
  await stop();
  const stateAfter = async (number: number) => {
    await rewindFeeds(store, "sim", { number, keepHistory: false, standing: [] });
    const [{ block }] = await readCursors(store, ["konoha"]);
    const alert = await store.db.selectFrom("alerts").select("state").where("kind", "=", "proposed").executeTakeFirst();
    return [block, alert.state];
  };
  expect(await stateAfter(dao.node.head().number - 1)).toEqual([fork, "standing"]);
  expect(await stateAfter(fork)).toEqual([fork, "doubted"]);
});

it("books a platform's time without overlap", async () => {
  const store = await open();
  const starts = await Promise.all([1, 2, 3, 4].map(() => reserveTime(store, "telegram", 1.8e12, 34.5)));
  expect(starts.map((start) => start - 1.8e12).sort((a, b) => a - b)).toEqual([0, 34.5, 69, 103.5]);
});

it("prunes finished posts, old hashes and undo steps, and nothing that is still needed", async () => {
  const world = await createWorld();
  const { dao, store, after } = world;
  const [reader, absent] = [await world.subscribedChat(), await world.subscribedChat()];
  await world.start();
  const old = await after(() => dao.propose({ text: "Old" }));
  world.server.revokeRights(absent, { silently: true });
  await after(() => dao.passDeadline(old));
  const live = await after(() => dao.propose({ text: "Live" }));
  for (let step = 0; step < 3; step++) await after(() => dao.node.mineEmpty(REORG_HORIZON));

  await prune(store);
  expect(await count(store, "deliveries")).toBe(6);
  const undo = await store.db.selectFrom("proposal_undo").select("to_block").execute();
  expect(undo.filter((step) => step.to_block < REORG_HORIZON)).toEqual([]);
  const hashes = await knownBlocks(store, "sim", Number.MAX_SAFE_INTEGER);
  expect(hashes.filter(({ number }) => number <= dao.node.head().number - REORG_HORIZON)).toHaveLength(1);

  await prune(store, Date.now() + 31 * 86_400_000);
  // The old proposal's posts go, but for those still owed to one chat, and the live one's posts still get edits.
  expect(await count(store, "deliveries")).toBe(4);
  await after(() => dao.vote(live, ALICE, "yes"));
  expect(world.texts(reader)[2]).toContain("For 400");
  expect(await listProposals(store, "konoha")).toHaveLength(2);
});

it("copies every table both ways, and the copy goes on where the original stood", async () => {
  const first = await createWorld();
  const group = await first.subscribedChat();
  await first.start();
  const id = await first.after(() => first.dao.propose());
  await first.stop();
  const [file, database] = [await open(join(workspace(), "copy.db")), await onDisk()];
  const rows = await copyStore(first.store, file);
  const target = await open(database);
  expect(await copyStore(file, target)).toBe(rows);
  await expect(copyStore(file, target)).rejects.toThrow(/already holds/);
  for (const { name } of await file.db.introspection.getTables()) {
    const contents = async (store) =>
      (await sql`select * from ${sql.table(name)}`.execute(store.db)).rows.map((row) => JSON.stringify(row)).sort();
    expect(await contents(target), name).toEqual(await contents(first.store));
  }

  const second = await createWorld({ database, dao: first.dao });
  second.server.createChat("group", group);
  const sent = [];
  second.server.settings.onMessage = ({ text }, action) => action === "send" && sent.push(text);
  await second.start();
  await second.after(() => second.dao.vote(id, ALICE, "yes"));
  expect(sent).toEqual([expect.stringContaining("Quorum reached")]);
});

it("lets one holder have a lock, until it lets go", async () => {
  const location = await onDisk();
  const [one, other] = [await open(location), await open(location)];
  const lock = await one.tryLock("start");
  expect(await other.tryLock("start")).toBeUndefined();
  await lock.release();
  const next = await other.tryLock("start");
  expect(next.lost.aborted).toBe(false);
  await next.release();
});

it("refuses a database from a newer version, and leaves it untouched", async () => {
  const location = await onDisk();
  const store = await openStore(location);
  await store.db.insertInto("migrations").values({ name: "9999-future" }).execute();
  await store.close();
  const bytes = () => (store.dialect === "sqlite" ? readFileSync(location).toString("base64") : "");
  const before = bytes();
  await expect(openStore(location)).rejects.toMatchObject({
    lasting: true,
    message: expect.stringMatching(/newer govcrier.*9999-future/),
  });
  expect(bytes()).toBe(before);
});

it("refuses a file that is not a database", async () => {
  const path = join(workspace(), "notes.txt");
  writeFileSync(path, "These are my notes, and long enough to be taken for a header.".repeat(20));
  await expect(openStore(path)).rejects.toMatchObject({ lasting: true, message: "file is not a database" });
});

it("refuses another program's database", async () => {
  const location = await onDisk();
  const store = await openStore(location);
  await store.db.deleteFrom("migrations").execute();
  await store.close();
  await expect(openStore(location)).rejects.toMatchObject({
    lasting: true,
    message: expect.stringContaining("another program"),
  });
});
