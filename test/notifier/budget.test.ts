import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { readyAt, reserveReply } from "../../notifier/delivery/budget.ts";
import { recentOf } from "../../storage/chats.ts";
import { openStore } from "../../storage/open.ts";
import { newDatabase } from "../support/database.ts";
import { until } from "../support/govcrier.ts";
import { ALICE } from "../support/konoha-chain.ts";
import { createWorld } from "../support/world.ts";

const GROUP = [
  { count: 1, ms: 1000 },
  { count: 20, ms: 60_000 },
];

test("whatever is asked, members get 10 answers a minute, admins 17, and an alert waits only for the gap", async () => {
  const store = await openStore(await newDatabase());
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(async () => {
    vi.useRealTimers();
    await store.close();
  });
  let [chats, mostByMembers, mostInAll] = [0, 0, 0];
  const asks = fc.array(fc.tuple(fc.constantFrom("member", "admin"), fc.nat(2500)), { minLength: 50, maxLength: 80 });
  await fc.assert(
    fc.asyncProperty(asks, async (steps) => {
      const chat = { platform: "telegram", chat: `-${++chats}` };
      const granted: number[] = [];
      for (const [rank, pauseMs] of steps) {
        vi.advanceTimersByTime(pauseMs);
        if (await reserveReply(store, chat, GROUP, rank)) continue;
        const inMinute = granted.push(Date.now()) - granted.findIndex((at) => at > Date.now() - 60_000);
        if (rank === "member") mostByMembers = Math.max(mostByMembers, inMinute);
        mostInAll = Math.max(mostInAll, inMinute);
        const row = await store.db.selectFrom("chats").selectAll().where("chat", "=", chat.chat).executeTakeFirst();
        expect(readyAt(GROUP, recentOf(row), "sends") - Date.now()).toBeLessThan(1200);
      }
    }),
    { seed: 12, numRuns: 8 },
  );
  expect([mostByMembers, mostInAll]).toEqual([10, 17]);
});

test("edits leave room for alerts, and alerts never wait for them", () => {
  const edits = Array.from({ length: 17 }, (_, index) => 1000 * index);
  expect(readyAt(GROUP, { edits }, "edits")).toBeGreaterThan(60_000);
  expect(readyAt(GROUP, { edits }, "sends")).toBeLessThan(18_000);
});

/** A group whose server enforces 20 posts a minute. Its clock skips the second between posts, to keep the test quick. */
async function limitedGroup(version = 10.3) {
  let clock = 0;
  const world = await createWorld({ rateLimit: true, server: { limits: true, version, now: () => clock } });
  world.server.settings.fault = () => {
    clock += 1000;
  };
  world.bot.limits = { perSecond: Infinity, perChat: () => GROUP.slice(1) };
  const chat = await world.subscribedChat();
  await world.start();
  return { ...world, chat };
}

test("30 /help from one member hold up neither an alert nor an admin", async () => {
  const { server, dao, chat, after, titles, texts } = await limitedGroup(10.1);
  for (let sent = 0; sent < 30; sent++) void server.say(chat, "/help");
  await until(() => texts(chat).some((text) => text.includes("keeping its next minute for alerts")));
  await after(() => dao.propose());
  expect((await server.say(chat, "/flag 0", { admin: true })).text).toMatch(/scam/);
  expect(titles(chat).filter((title) => title.includes("New proposal"))).toHaveLength(1);
  expect([server.messages(chat).length, server.stats.rateLimited]).toEqual([10 + 1 + 1 + 1, 0]);
});

test.for([10.3, 10.1])("25 presses of a vote button each get their call in private, on Bot API %d", async (version) => {
  const { server, dao, chat, after, titles } = await limitedGroup(version);
  const id = await after(() => dao.propose());
  const [card] = server.messages(chat);
  const answers = [];
  for (let user = 200; user < 225; user++) answers.push(await server.press(card, "For", { user: `${user}` }));
  await after(() => dao.vote(id, ALICE, "yes"));
  expect(answers.filter(({ text }) => !text.includes(dao.address))).toEqual([]);
  expect(answers.filter(({ ephemeral }) => ephemeral)).toHaveLength(version === 10.3 ? 9 : 0);
  expect(titles(chat)).toEqual([expect.stringContaining("New proposal"), expect.stringContaining("Quorum reached")]);
  expect(server.stats.rateLimited).toBe(0);
});
