import { describe, expect, test } from "vitest";
import { createDispatcher } from "../../notifier/delivery/dispatcher.ts";
import { nextBriefingAt } from "../../notifier/delivery/scheduler.ts";
import { updateBoards } from "../../storage/overviews.ts";
import { prune } from "../../storage/prune.ts";
import { until } from "../support/govcrier.ts";
import { ALICE, BOB } from "../support/konoha-chain.ts";
import { createWorld, silent } from "../support/world.ts";

const ADMIN = { admin: true };
const DAY = 86_400;

describe.for(["telegram", "discord"])("on %s", (platform) => {
  async function started(options = {}) {
    const world = await createWorld({ platform, ...options });
    const { server, dao } = world;
    const chat = await world.subscribedChat();
    await world.start();
    return {
      ...world,
      chat,
      set: (words: string) => server.say(chat, `/settings ${words}`, ADMIN),
      pass: (seconds: number) => world.after(() => dao.node.mine(undefined, { seconds })),
      posts: (title: string) => server.messages(chat).filter(({ text }) => text.split("\n")[0].includes(title)),
    };
  }

  test("a new chat is greeted once, with a button that lets an admin subscribe", async () => {
    const { server, dao, after, titles } = await started();
    const chat = platform === "telegram" ? server.createChat() : server.join();
    if (platform === "telegram") server.join(chat);
    const [welcome] = await server.waitForMessages(chat, 1);
    expect((await server.press(welcome, "Subscribe to Konoha")).text).toContain("admins");
    expect((await server.press(welcome, "Subscribe to Konoha", ADMIN)).text).toContain("Subscribed to Konoha");
    server.restore(chat);
    await after(() => dao.propose());
    expect(titles(chat).filter((title) => /^This bot|^#0/.test(title))).toHaveLength(2);
  });

  test("a limited edit delays only itself, and minor alerts are silent", async () => {
    const { server, dao, chat, after } = await started({ server: { retryAfterMs: 3_600_000 } });
    const id = await after(() => dao.propose());
    server.settings.fault = ({ action }) => (action === "edit" ? "rate-limit" : undefined);
    await after(() => dao.vote(id, ALICE, "yes"));
    await after(() => dao.propose({ text: "Another" }));
    expect(server.messages(chat).map(({ edits, silent }) => [edits, silent === true])).toEqual([
      [0, false],
      [0, true],
      [0, false],
    ]);
  });

  test('"Remind me" brings one private reminder at each stage, with no address linked', async () => {
    const { server, dao, chat, after, pass, titles, store } = await started();
    await after(() => dao.propose());
    await after(() => dao.propose({ text: "Not asked about" }));
    const [card] = server.messages(chat);
    const { url } = card.buttons.flat().find(({ label }) => label === "Remind me");
    expect((await (url ? server.open(url) : server.press(card, "Remind me"))).text).toContain("Reminder set");
    const direct = platform === "telegram" ? server.member : server.privateChatOf(server.member);
    await pass(card.countdowns[0] - dao.node.head().timestamp - 7200);
    await server.waitForMessages(direct, 2);
    await pass(5400);
    await server.waitForMessages(direct, 3);
    await pass(DAY);
    await until(async () => (await store.db.selectFrom("proposal_reminders").selectAll().execute()).length === 0);
    const stages = [/^#0 Reminder set/, /^#0 .*24 hours/, /^#0 .*1 hour/];
    expect(titles(direct)).toEqual(stages.map((stage) => expect.stringMatching(stage)));
    const late = platform === "telegram" ? "/remindme 0" : "/remindme on 0";
    expect((await server.say(direct, late)).text).toContain("has ended");
  });

  test("the board is pinned once, follows votes, flags and results, and says when it is turned off", async () => {
    const { server, dao, chat, set, after, pass, posts, store } = await started();
    if (platform === "telegram") server.change(chat, { botIsAdmin: true });
    else server.grant("pin");
    expect((await set("board on")).text).not.toContain("⚠️");
    await until(() => posts("live votes")[0]?.pinned);
    const [board] = posts("live votes");
    expect(board).toMatchObject({ silent: true, text: expect.stringContaining("Nothing is up for a vote") });
    const id = await after(() => dao.propose({ text: "Auditors" }));
    await after(() => dao.vote(id, ALICE, "yes"));
    await until(() => /#0 Auditors\nCloses.*For 400/s.test(board.text));
    expect(board.countdowns).toHaveLength(1);
    await server.say(chat, "/flag 0", ADMIN);
    await until(() => board.text.includes("scam"));
    await prune(store, Date.now() + 29 * DAY * 1000);
    await pass(30 * DAY);
    await until(() => board.text.includes("Nothing is up for a vote"));
    expect(posts("live votes")).toEqual([board]);
    await set("board off");
    expect([board.pinned, board.text]).toEqual([false, expect.stringContaining("turned off")]);
  });

  test("a board that cannot be pinned is posted all the same, with a warning to the admin", async () => {
    const { set, posts } = await started();
    expect((await set("board on")).text).toMatch(/cannot pin the board.*Pin messages/i);
    await until(() => posts("live votes").length === 1);
  });

  test("the briefing comes at once and then each week, with what opened, ended and closes next", async () => {
    const { dao, set, after, pass, posts, store } = await started();
    const id = await after(() => dao.propose({ text: "Auditors" }));
    await after(() => dao.vote(id, ALICE, "yes"));
    await after(() => dao.vote(id, BOB, "no"));
    expect(posts("briefing")).toEqual([]);
    await set("timezone Asia/Tokyo");
    await set("briefing on");
    await until(() => posts("briefing").length === 1);
    // Monday at 09:00 in Tokyo is midnight in UTC.
    const [{ briefing_at: nextAt }] = await store.db.selectFrom("subscriptions").select("briefing_at").execute();
    expect(new Date(nextAt * 1000).toUTCString()).toMatch(/^Mon.* 00:00:00/);
    expect(posts("briefing")[0].text).toMatch(
      /Opened this week\n#0 Auditors.*No vote ended.*next\n#0 Auditors · Closes/s,
    );
    await set("large-vote on");
    await pass(8 * DAY);
    await until(() => posts("briefing").length === 2);
    expect(posts("briefing")[1].text).toMatch(/Ended this week\n#0 Auditors · Passed.*Nothing is up for a vote/s);
    await set("briefing off");
    await set("board on");
    await pass(8 * DAY);
    await after(() => dao.propose({ text: "Later" }));
    await until(() => posts("live votes")[0]?.text.includes("Later"));
    expect(posts("briefing")).toHaveLength(2);
  });
});

test.for([
  ["2026-12-24T12:00Z", "UTC", "2026-12-28T09:00Z"],
  ["2026-12-28T08:00Z", "UTC", "2027-01-04T09:00Z"],
  ["2026-12-24T12:00Z", "Asia/Kathmandu", "2026-12-28T03:15Z"],
  ["2027-03-22T08:00Z", "Europe/Prague", "2027-03-29T07:00Z"],
])("after %s, the next briefing in %s is at %s", ([now, zone, next]) => {
  expect(nextBriefingAt(Date.parse(now) / 1000, zone)).toBe(Date.parse(next) / 1000);
});

test("a replica posts the board of a DAO that it had not heard of", async () => {
  const { server, store, bot, daos, subscribedChat } = await createWorld();
  const chat = await subscribedChat();
  await store.db.updateTable("subscriptions").set({ board: 1 }).execute();
  await updateBoards(store, "konoha", "empty");
  const known = [];
  const refreshDaos = async () => void known.push(...daos);
  const replica = createDispatcher({ store, sender: bot, daos: known, refreshDaos, networks: [], log: silent });
  const stop = new AbortController();
  const running = replica.run(stop.signal);
  const [board] = await server.waitForMessages(chat, 1);
  stop.abort();
  await running;
  expect(board.text).toContain("Nothing is up for a vote");
});
