import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { commandInPayload, commandLink } from "../../bot/telegram/start-links.ts";
import { until, workspace } from "../support/govcrier.ts";
import { ALICE } from "../support/konoha-chain.ts";
import { createWorld } from "../support/world.ts";

async function withCard(options = {}, kind = "group", changes = {}) {
  const world = await createWorld(options);
  const chat = await world.subscribedChat(kind);
  world.server.change(chat, changes);
  await world.start();
  const id = await world.after(() => world.dao.propose());
  return { ...world, chat, id, card: world.server.messages(chat)[0] };
}

const urlOf = (message, label) => message.buttons.flat().find((button) => button.label === label).url;

test("personal commands, and the buttons in their answers, stay with the asker", async () => {
  const { server, chat, dao, card } = await withCard();
  const choices = await server.say(chat, "/vote 0");
  const call = await server.press(choices, "For");
  expect([choices.ephemeral, call.ephemeral, call.text]).toEqual([true, true, expect.stringContaining(dao.address)]);
  expect(await server.press(card, "Against")).toMatchObject({ ephemeral: true });
  await server.say(chat, `/link ${ALICE}`);
  expect(await server.say(chat, "/votingpower")).toMatchObject({
    ephemeral: true,
    text: expect.stringContaining("400"),
  });
  const panel = await server.say(chat, "/settings", { admin: true });
  expect(await server.press(panel, "Mute", { admin: true })).toMatchObject({ id: panel.id, edits: 1, ephemeral: true });
  expect(panel.text).toContain("Muted");
  expect(server.messages(chat)).toEqual([card]);
});

test("a visible command is answered behind a link that only its asker can use, unless the bot is an admin", async () => {
  const { server, chat, dao } = await withCard();
  const pointer = await server.say(chat, "/vote 0 yes", { visibly: true });
  expect(pointer.text).not.toContain(dao.address);
  const url = urlOf(pointer, "Read it in private");
  expect((await server.open(url, { admin: true })).text).toContain("was for someone else");
  expect((await server.open(url)).text).toContain(dao.address);
  expect((await server.say(chat, "/vote 99 yes", { visibly: true })).text).toContain("no proposal");
  server.change(chat, { botIsAdmin: true });
  expect(await server.say(chat, "/vote 0 yes", { visibly: true })).toMatchObject({ ephemeral: true });
});

test("a server that marks commands as ephemeral but posts the answer has it deleted, and is not trusted again", async () => {
  const { server, chat, dao, card } = await withCard({ server: { version: 10.2 } });
  for (const _ of [1, 2]) {
    expect(await server.press(card, "For")).toMatchObject({
      chat: server.member,
      text: expect.stringContaining(dao.address),
    });
  }
  expect([server.messages(chat), server.calls.deleteMessage]).toEqual([[card], 1]);
});

test("a link runs only what a proposal's buttons run", () => {
  const payloadOf = (line: string) => commandLink("bot", line)?.split("=")[1];
  fc.assert(
    fc.property(fc.stringMatching(/^[a-z0-9_-]{1,16}$/), fc.nat(9999), (dao, number) => {
      const args = `${number}~0a1b2c3d yes dao=${dao}`;
      expect(commandInPayload(payloadOf(`vote ${args}`))).toEqual({ name: "vote", args });
    }),
    { seed: 12 },
  );
  expect(payloadOf(`remindme 9999~0a1b2c3d dao=${"d".repeat(32)}`)).toMatch(/^[\w-]{1,64}$/);
  const crafted = ["unlink_all", "link_0xbad", "remindme_off", "flag_5-tab", "propose_5-tab", "", "vote_5-tab!"];
  expect(crafted.map(commandInPayload)).toEqual(crafted.map(() => undefined));
});

test("a card counts down by itself, and a server without tg-time gets it with plain times", async () => {
  expect((await withCard()).card.countdowns).toEqual([expect.any(Number)]);
  const { card, server, after, dao, chat } = await withCard({ server: { version: 9.4 } });
  expect([card.text, card.countdowns]).toEqual([expect.stringMatching(/Closes .* UTC\n/), undefined]);
  await after(() => dao.propose({ text: "Another" }));
  expect([server.messages(chat).length, server.calls.sendMessage]).toEqual([2, 3]);
});

test("a channel's posts keep their comments, with links in place of buttons", async () => {
  const { server, card, dao, id, after } = await withCard({}, "channel", { hasComments: true });
  expect(card).toMatchObject({ hasComments: true, text: expect.stringMatching(/For · Against\n.*Remind me$/) });
  await after(() => dao.vote(id, ALICE, "yes"));
  expect([card.edits, card.buttons, server.calls.getChat]).toEqual([1, [], 1]);
  const vote = card.links.find((url) => /start=vote.*yes/.test(url));
  expect((await server.open(vote)).text).toContain(dao.address);
  expect((await withCard({}, "channel")).card.buttons).not.toEqual([]);
});

test("a supergroup is asked for its type once at most, however often the bot starts", async () => {
  const database = join(workspace(), "govcrier.db");
  const before = await createWorld({ database });
  const [unknown, asking] = [await before.subscribedChat("group"), before.server.createChat("group")];
  await before.start();
  await before.after(() => before.dao.propose());
  await before.server.say(asking, "/subscribe", { admin: true });
  await before.stop();
  expect(before.server.calls.getChat).toBeGreaterThanOrEqual(1);

  const { server, dao, start, after } = await createWorld({ database, dao: before.dao });
  for (const chat of [unknown, asking]) server.createChat("group", chat);
  await start();
  await after(() => dao.propose({ text: "Another" }));
  expect([server.calls.sendMessage, server.calls.getChat]).toEqual([2, undefined]);
});

test("a closed topic pauses only itself, and gets its alerts in order when it reopens", async () => {
  const { server, dao, start } = await createWorld();
  const forum = server.createChat("forum");
  const [closed, open] = [server.createTopic(forum), server.createTopic(forum)];
  await start();
  for (const topic of [closed, open]) await server.say(forum, "/subscribe", { admin: true, topic });
  const alerts = (topic) =>
    server.messages(forum).flatMap((one) => (one.topic === topic && /^#0 [^:]+/.exec(one.text)) || []);
  server.setTopicClosed(forum, closed, true);
  dao.vote(dao.propose(), ALICE, "yes");
  await until(() => alerts(open).length === 2);
  expect([alerts(closed), alerts(undefined)]).toEqual([[], []]);
  void server.say(forum, "/status", { admin: true, topic: closed });
  await until(() => server.messages(forum).some(({ text, topic }) => text.startsWith("Status") && !topic));
  server.setTopicClosed(forum, closed, false);
  await until(() => alerts(closed).length === 2);
  expect(alerts(closed)).toEqual(alerts(open));
});
