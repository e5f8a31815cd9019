import { describe, expect, it } from "vitest";
import { chatState } from "../../storage/chats.ts";
import { countWaiting, nextJobAt } from "../../storage/outbox.ts";
import { subscriptionsOf } from "../../storage/subscriptions.ts";
import { until } from "../support/govcrier.ts";
import { ALICE } from "../support/konoha-chain.ts";
import { createWorld } from "../support/world.ts";

async function started(options) {
  const world = await createWorld(options);
  const [chat, other] = [await world.subscribedChat(), await world.subscribedChat()];
  await world.start();
  const statusOf = async (chat) => (await chatState(world.store, { platform: world.server.platform, chat }))?.status;
  return { ...world, chat, other, statusOf };
}

describe.for(["telegram", "discord"])("on %s", (platform) => {
  it.for(["server-error", "reset", "rate-limit"])("delivers once after a %s", async (fault) => {
    const { dao, server, chat, texts, settled } = await started({ platform });
    server.fail(fault, { chat });
    dao.propose();
    await server.waitForMessages(chat, 1);
    await settled();
    expect(texts(chat)).toHaveLength(1);
  });

  it("repeats a post after a lost answer only where there is no nonce", async () => {
    const { dao, server, chat, texts, after } = await started({ platform });
    server.fail("lost-answer", { chat });
    await after(() => dao.propose());
    expect(texts(chat)).toHaveLength(platform === "telegram" ? 2 : 1);
  });

  it("stops writing to a dead chat, and serves the others", async () => {
    const { dao, server, chat, other, texts, after, statusOf } = await started({ platform });
    server.kick(chat, { silently: true });
    await after(() => dao.propose());
    expect(await statusOf(chat)).toBe("gone");
    const asked = [];
    server.settings.fault = (request) => void asked.push(request.chat);
    await after(() => dao.propose({ text: "Another" }));
    expect([texts(other).length, asked]).toEqual([2, [other]]);
  });

  it("holds a chat's alerts while it lacks the rights, and resumes in order", async () => {
    const { dao, server, chat, other, titles, after, statusOf } = await started({ platform });
    server.revokeRights(chat, { silently: true });
    const id = await after(() => dao.propose());
    await after(() => dao.vote(id, ALICE, "yes"));
    expect([await statusOf(chat), titles(chat), titles(other).length]).toEqual(["paused", [], 2]);
    server.restore(chat, { silently: true });
    await server.waitForMessages(chat, 2);
    expect(titles(chat)).toEqual(titles(other));
  });

  it("never sends an alert that a reorg took back while it waited", async () => {
    const { dao, server, chat, titles, after, settled } = await started({ platform });
    server.revokeRights(chat, { silently: true });
    const fork = dao.node.head().number;
    await after(() => dao.propose({ text: "Orphan" }));
    await after(() => dao.reorg(fork) ?? dao.node.mineEmpty(2));
    server.restore(chat, { silently: true });
    dao.propose({ text: "Heir" });
    await until(() => titles(chat).includes("#0 New proposal: Heir"));
    await settled();
    // If the reorg met a try that was still unanswered, a correction goes out in case that try had landed.
    expect(titles(chat).filter((title) => !title.includes("Undone"))).toEqual(["#0 New proposal: Heir"]);
  });

  it("announces a proposal that comes back after its digest waited through a reorg", async () => {
    const { dao, server, chat, titles, after, stop, start, settled, store } = await started({ platform });
    server.revokeRights(chat, { silently: true });
    await stop();
    const fork = dao.node.head().number;
    for (let made = 0; made < 6; made++) dao.propose({ text: `Idea ${made}` });
    await start();
    await settled();
    await after(() => dao.reorg(fork) ?? dao.node.mineEmpty(7));
    // So that no try from before the reorg is still on its way.
    await stop();
    server.restore(chat, { silently: true });
    await start();
    await until(async () => (await countWaiting(store)).length === 0);
    dao.propose({ text: "Idea 0" });
    await until(() => titles(chat).length > 0);
    expect(titles(chat)).toEqual(["#0 New proposal: Idea 0"]);
  });

  it("leaves a post deleted, and sends the later alerts all the same", async () => {
    const { dao, server, chat, titles, after } = await started({ platform });
    const id = await after(() => dao.propose());
    server.deleteMessage(server.messages(chat)[0]);
    await after(() => dao.vote(id, ALICE, "yes"));
    expect(titles(chat)).toEqual([expect.stringContaining("Quorum reached")]);
  });

  it("sends a bare alert in place of one that the platform refuses", async () => {
    const { dao, server, chat, texts, after } = await started({ platform });
    const body =
      platform === "telegram"
        ? { ok: false, error_code: 400, description: "Bad Request: message is too long" }
        : { code: 200000, message: "Blocked" };
    server.fail({ status: 400, body }, { chat });
    await after(() => dao.propose());
    expect(texts(chat)).toEqual([expect.stringMatching(/^#0 New proposal.*\nThe details could not be shown/)]);
  });

  it("changes the copies already posted on /title and /flag, in that chat alone", async () => {
    const { dao, server, chat, other, after, settled } = await started({
      platform,
      publicUrl: "https://vote.example.org",
    });
    await after(() => dao.propose({ text: "Free money" }));
    const answer = await server.say(chat, "/proposal 0");
    await server.say(chat, "/title 0 Auditors", { admin: true });
    await server.say(chat, "/flag 0", { admin: true });
    const copies = () => server.messages(chat).filter(({ id }, index) => index === 0 || id === answer.id);
    await until(() => copies().every(({ text }) => /scam/i.test(text)), "both copies to be flagged");
    await settled();
    expect(copies().map(({ text }) => text.includes("Auditors"))).toEqual([true, true]);
    expect(copies().flatMap(({ buttons }) => buttons.flat().filter(({ label }) => /For|Against/.test(label)))).toEqual(
      [],
    );
    expect(server.messages(other)).toMatchObject([{ text: expect.stringContaining("Free money"), edits: 0 }]);
  });

  it("posts an announcement when its time comes, and holds up no alert meanwhile", async () => {
    const { dao, server, chat, texts, after, store } = await started({ platform });
    const id = await after(() => dao.propose());
    const options = { when: "in 2h", words: "Please vote" };
    await server.say(chat, platform === "telegram" ? "/announce 0 in 2h Please vote" : "/announce 0", {
      admin: true,
      options,
    });
    await after(() => dao.vote(id, ALICE, "yes"));
    expect(texts(chat).filter((text) => /^#0.*Please vote/s.test(text))).toEqual([]);
    expect(texts(chat).at(-1)).toContain("Quorum reached");
    await store.write(async (db) => {
      for (const table of ["deliveries", "chats"]) await db.updateTable(table).set({ due_at: Date.now() }).execute();
    });
    await until(
      () => /^#0.*Please vote.*For 400/s.test(texts(chat).at(-1)),
      "the announcement, with the tally as it stands",
    );
  });
});

it("follows a Telegram group to its new id", async () => {
  const world = await createWorld();
  const old = await world.subscribedChat("basic");
  await world.start();
  const id = await world.after(() => world.dao.propose());
  const chat = world.server.migrate(old, { silently: true });
  await world.after(() => world.dao.vote(id, ALICE, "yes"));
  expect(world.server.messages(chat)).toMatchObject([{ text: expect.stringContaining("Quorum reached"), edits: 0 }]);
  expect(world.server.messages(chat)[0].replyTo).toBeUndefined();
  expect(await subscriptionsOf(world.store, { platform: "telegram", chat })).toHaveLength(1);
});

it("pings the chat's role, and keeps a proposal's alerts in its Discord thread", async () => {
  const { dao, server, chat, after } = await started({ platform: "discord" });
  await server.say(chat, "/settings ping <@&123456789012345678>", { admin: true });
  await server.say(chat, "/settings threads on", { admin: true });
  const id = await after(() => dao.propose());
  const first = server.messages(chat).at(-1);
  expect(first).toMatchObject({
    text: expect.stringContaining("New proposal"),
    pings: [expect.stringContaining("123456789012345678")],
  });
  await after(() => dao.vote(id, ALICE, "yes"));
  expect(server.messages(first.thread)).toMatchObject([{ text: expect.stringContaining("Quorum reached"), pings: [] }]);
});

it("brings its posts up to date when it is added to a chat again", async () => {
  const { dao, server, chat, after, statusOf, texts } = await started({});
  const id = await after(() => dao.propose());
  server.kick(chat);
  await until(async () => (await statusOf(chat)) === "gone");
  await after(() => dao.vote(id, ALICE, "yes"));
  server.restore(chat);
  await until(() => texts(chat)[0].includes("For 400"), "the first post to be edited");
});

it("still waits as long as a 429 asked before it edits a post that a reorg has since undone", async () => {
  const { dao, server, chat, other, texts, after, store } = await started({});
  const fork = dao.node.head().number;
  const id = await after(() => dao.propose());
  let edits = 0;
  const body = { ok: false, error_code: 429, description: "Too Many Requests", parameters: { retry_after: 600 } };
  server.settings.fault = (request) => {
    if (request.chat !== chat || request.action !== "edit") return undefined;
    edits++;
    return { status: 429, body };
  };
  const onlyThatEditWaits = () => until(async () => (await nextJobAt(store, "telegram")) > Date.now() + 300_000);
  await after(() => dao.vote(id, ALICE, "yes"));
  await onlyThatEditWaits();
  const before = edits;
  dao.reorg(fork);
  dao.node.mineEmpty(3);
  await until(() => texts(other).every((text) => text.includes("Undone")));
  await onlyThatEditWaits();
  // The one further try is for the other post, which told of the quorum.
  expect([before, edits]).toEqual([1, 2]);
});
