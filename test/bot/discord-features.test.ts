import { expect, test } from "vitest";
import { subscribe } from "../../storage/subscriptions.ts";
import { until } from "../support/govcrier.ts";
import { ALICE, BOB } from "../support/konoha-chain.ts";
import { createWorld } from "../support/world.ts";

const ADMIN = { admin: true };

async function started(kind = "group", changes = {}) {
  const world = await createWorld({ platform: "discord", publicUrl: "https://vote.example.org" });
  const chat = await world.subscribedChat(kind);
  world.server.change(chat, changes);
  await world.start();
  const set = (words: string, where = chat) => world.server.say(where, `/settings ${words}`, ADMIN);
  const endVoting = () => world.after(() => world.dao.node.mine(undefined, { seconds: 30 * 86_400 }));
  return { ...world, chat, set, endVoting };
}

test("a published card has its links in the text, and saves its edits for a flag and the result", async () => {
  const { server, dao, chat, after, endVoting } = await started("announcement");
  const id = await after(() => dao.propose());
  const [card] = server.messages(chat);
  expect(card.published).toBe(true);
  expect(card.links).toEqual(expect.arrayContaining(card.buttons[0].map(({ url }) => url)));
  await after(() => dao.vote(id, ALICE, "yes"));
  await after(() => dao.vote(id, BOB, "no"));
  expect(card.edits).toBe(0);
  await server.say(chat, "/flag 0", ADMIN);
  await until(() => /scam/.test(card.text));
  expect(card.links.filter((url) => url.includes("vote.example.org"))).toEqual([]);
  await endVoting();
  expect([card.edits, card.text]).toEqual([2, expect.stringMatching(/Passed.*For 400/s)]);
});

test("a forum that requires tags gets posts that are renamed and tagged as the proposal moves", async () => {
  const tags = ["Ideas", "🗳 Active", "Passed", "Scam"];
  const { server, dao, chat, after, endVoting } = await started("forum", { requiresTag: true, tags });
  const id = await after(() => dao.propose({ text: "Untidy" }));
  const post = () => server.threads(chat)[0];
  expect(post()).toMatchObject({ name: "#0 New proposal: Untidy", tags: ["🗳 Active"] });
  await server.say(post().id, "/title 0 Auditors", ADMIN);
  await until(() => post().name.includes("Auditors"));
  await after(() => dao.vote(id, ALICE, "yes"));
  expect(server.calls["PATCH /channels/:id"]).toBe(1);
  await endVoting();
  expect(post().tags).toEqual(["Passed"]);
  await server.say(post().id, "/flag 0", ADMIN);
  await until(() => post().name.includes("scam"));
  expect(post().tags).toEqual(["Scam"]);

  // A third rename in ten minutes is limited, and neither the post's text nor another alert waits for it.
  await server.say(post().id, "/flag 0 off", ADMIN);
  await until(() => server.stats.rateLimited === 1);
  expect(server.messages(post().id)[0].text).not.toContain("scam");
  await after(() => dao.propose({ text: "Next" }));
  expect(server.threads(chat)).toHaveLength(2);
});

test("a forum post is not repeated after a lost answer, and is not skipped after a reset", async () => {
  const { server, dao, chat, after } = await started("forum");
  server.fail("lost-answer", { chat });
  const id = await after(() => dao.propose({ text: "One" }));
  server.fail("reset", { chat });
  await after(() => dao.propose({ text: "Two" }));
  await after(() => dao.vote(id, ALICE, "yes"));
  const posts = server.threads(chat);
  expect(posts.map(({ name }) => name)).toEqual(["#0 New proposal: One", "#1 New proposal: Two"]);
  expect(server.messages(posts[0].id).map(({ text }) => /For 400/.test(text))).toEqual([true, true]);
});

test("a role that cannot be pinged is reported when it is set", async () => {
  const { server, set, store, chat } = await started();
  const [locked, large] = [server.createRole(), server.createRole({ mentionable: true, members: 251 })];
  expect((await set(`ping <@&${locked}>`)).text).toContain("Allow anyone to @mention");
  expect((await set("ping <@&123456789012345678>")).text).toContain("no such role");
  expect((await set(`ping <@&${large}>`)).text).not.toContain("⚠️");
  const thread = server.createThread(chat);
  await subscribe(store, { platform: "discord", chat: thread }, "konoha");
  expect((await set(`ping <@&${large}>`, thread)).text).toContain("over 250 members");
  server.grant("mentionEveryone");
  expect((await set(`ping <@&${locked}>`)).text).not.toContain("⚠️");
});

test("an alert that pings goes in the channel, where a large role is notified", async () => {
  const { server, dao, chat, set, after, endVoting } = await started();
  const role = server.createRole({ mentionable: true, members: 1000 });
  await set(`ping <@&${role}>`);
  await set("threads on");
  await after(() => dao.propose());
  await endVoting();
  expect(server.messages(chat).at(-1)).toMatchObject({
    text: expect.stringContaining("Rejected"),
    pings: [`<@&${role}>`],
  });
});

test("members take and drop the ping role, but never one with a moderator's permissions", async () => {
  const { server, dao, chat, set, after } = await started();
  const role = server.createRole({ mentionable: true });
  expect((await set("role-button on")).text).toContain("Choose the role first");
  await set(`ping <@&${role}>`);
  expect((await server.say(chat, "/pingme")).text).toContain("have not opened");
  expect((await set("role-button on")).text).toContain("Manage Roles");
  server.grant("manageRoles");
  await set("role-button on");
  await after(() => dao.propose());
  const [offer, card] = server.messages(chat);
  expect(await server.press(offer, "Ping role")).toMatchObject({ ephemeral: true });
  expect(server.rolesOf(server.member)).toEqual([role]);
  await server.press(card, "Ping role");
  expect(server.rolesOf(server.member)).toEqual([]);

  expect((await set(`ping <@&${server.createRole({ permissions: "4" })}>`)).text).toContain("moderator's permissions");
  expect((await set(`ping <@&${server.createRole({ position: 9 })}>`)).text).toContain("above that role");
  await set("role-button off");
  await server.press(offer, "Ping role");
  expect(server.rolesOf(server.member)).toEqual([]);
});

test("closed direct messages are reported by /remindme", async () => {
  const { server, chat, store } = await started();
  const direct = server.privateChatOf(server.member);
  server.revokeRights(direct);
  expect((await server.say(chat, "/remindme")).text).toContain("allow Direct Messages");
  expect(await store.db.selectFrom("reminded").selectAll().execute()).toEqual([]);
  server.restore(direct);
  await server.say(chat, "/remindme");
  expect(server.messages(direct)).toMatchObject([{ text: expect.stringContaining("Reminders are on") }]);
});

test("commands in an answer can be clicked, and words in a direct message get an answer", async () => {
  const { server, chat } = await started();
  await until(async () => (await server.say(chat, "/help")).live.some((one) => /^<\/proposals:\d+>$/.test(one)));
  expect((await server.write(server.createChat("private"), "hello there")).text).toContain("/help");
});
