import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { TokenError } from "../../messages/platform.ts";
import { refuse } from "../support/discord-rules.ts";
import { discord, failureOf, SOON, text } from "./harness.ts";

const CARD = { title: "#5 Fund the audit", lines: [["Voting is open"]] };

test.each([
  [404, 10003, "gone"],
  [404, 10004, "gone"],
  [404, 10015, "gone"],
  [403, 50001, "forbidden"],
  [403, 50013, "forbidden"],
  [403, 160005, "forbidden"],
  [400, 50083, "forbidden"],
  [403, 50007, "forbidden"],
  [403, 50278, "forbidden"],
  [400, 50008, "forbidden"],
  [400, 40058, "forbidden"],
  [400, 40067, "forbidden"],
  [400, 50035, "rejected"],
  [400, 50006, "rejected"],
  [403, 200000, "rejected"],
  [400, 240000, "rejected"],
  [404, 10008, "rejected"],
  [401, 0, "unavailable"],
  [403, 0, "unavailable"],
])("%i with code %i is %s, and the next send works", async (status, code, kind) => {
  const { server, send } = await discord();
  const chat = server.createChat();
  server.fail(refuse(status, code, "Refused").answer);
  expect(await failureOf(send(chat))).toEqual({ kind });
  await send(chat);
  expect(server.messages(chat)).toHaveLength(1);
});

test("a repeat after a lost answer makes no second message or thread", async () => {
  const { server, send } = await discord();
  const chat = server.createChat();
  const options = { nonce: "same", startThread: true };
  server.fail("lost-answer");
  await failureOf(send(chat, CARD, options));
  const post = await send(chat, CARD, options);
  expect(await send(chat, CARD, options)).toEqual(post);
  expect(server.messages(chat)).toMatchObject([{ id: post.id }]);
  expect(server.threads(chat)).toEqual([{ id: post.thread, name: CARD.title }]);
});

test("replies go into a post's thread while it lasts", async () => {
  const { server, bot, send, to } = await discord();
  const chat = server.createChat();
  const post = await send(chat, CARD, { startThread: true });
  const reply = await send(chat, text("Ending soon"), { replyTo: post });
  server.change(post.thread, { archived: true });
  await bot.edit(to(chat), reply, text("Ended"));
  await bot.edit(to(chat), post, text("Passed"));
  expect(server.messages(post.thread)).toMatchObject([{ text: "Ended" }]);
  server.kick(post.thread);
  expect(await failureOf(bot.edit(to(chat), reply, text("again")))).toEqual({ kind: "missing" });
  await send(chat, text("Executed"), { replyTo: post });
  expect(server.messages(chat)).toMatchObject([{ text: "Passed" }, { text: "Executed", replyTo: post.id }]);
});

test("lacking the right to start threads or to reply costs no message", async () => {
  const { server, send } = await discord();
  const chat = server.createChat();
  server.change(chat, { denied: ["threads", "history"] });
  const post = await send(chat, CARD, { startThread: true });
  await send(chat, text("Passed"), { replyTo: post });
  expect(post.thread).toBeUndefined();
  expect(server.messages(chat)).toHaveLength(2);
});

test("a forum gets a post for each proposal", async () => {
  const { server, bot, send, to } = await discord();
  const forum = server.createChat("forum");
  const post = await send(forum, CARD);
  await send(forum, text("Passed"), { replyTo: post });
  await send(forum, text("A digest"));
  expect(server.threads(forum)[0].name).toBe(CARD.title);
  // One look-up finds that it is a forum, and one reads its tags.
  expect(server.calls["GET /channels/:id"]).toBe(2);
  await bot.edit(to(forum), post, text("Closed"));
  expect(server.threads(forum).map(({ name }) => name)).toEqual(["Closed", "A digest"]);
  expect(server.messages(post.thread)).toMatchObject([{ text: "Closed" }, { text: "Passed" }]);
});

test("an announcement is published, also with no gateway, and a failure to publish is only logged", async () => {
  const { server, send, logged } = await discord();
  const chat = server.createChat("announcement");
  const post = await send(chat, CARD);
  await expect.poll(() => server.messages(chat)[0].published, SOON).toBe(true);
  await send(chat, text("Passed"), { replyTo: post });
  server.override("POST /channels/:id/messages/:id/crosspost", refuse(403, 50013, "Missing Permissions").answer);
  await send(chat);
  expect(server.messages(chat).map(({ published }) => published)).toEqual([true, true, undefined]);
  expect(logged.join()).toMatch(/Could not publish/);
});

test("the rights check names what is wrong", async () => {
  const { server, bot, to } = await discord();
  const [chat, forum] = [server.createChat(), server.createChat("forum")];
  const thread = server.createThread(chat);
  const check = (id: string) => bot.cannotPost(to(id));
  expect([await check(thread), await check(forum)]).toEqual([undefined, undefined]);
  expect(await check(server.createChat("category"))).toMatch(/category/);
  expect(await check("general")).toMatch(/no such channel/);
  server.change(forum, { requiresTag: true });
  expect(await check(forum)).toMatch(/requires a tag/);
  server.change(thread, { locked: true });
  expect(await check(thread)).toMatch(/locked/);
  server.change(chat, { denied: ["sendInThreads", "embed"] });
  expect(await check(thread)).toMatch(/: Send Messages in Threads, Embed Links\.$/);
  expect(await check(chat)).toMatch(/: Embed Links\.$/);
  server.change(chat, { denied: ["view"] });
  expect(await check(chat)).toMatch(/View Channel/);
});

test("registers commands as Discord wants them", async () => {
  const { server, inbox, listen } = await discord();
  inbox.commands[0].options.push({ name: "first", description: "x".repeat(200), required: true });
  await listen();
  expect(server.commands()[0]).toMatchObject({
    contexts: [0, 1],
    options: [{ name: "first" }, { autocomplete: true }],
  });
  const guarded = server.commands().filter((command) => command.default_member_permissions === "32");
  expect(guarded.map(({ name }) => name)).toEqual(["guarded"]);
});

test("a personal answer never shows to others", async () => {
  const { server, listen, requests } = await discord();
  const chat = server.createChat();
  await listen();
  const mine = await server.say(chat, "/mine");
  expect(await server.press(mine, "Next")).toMatchObject({ id: mine.id, text: "Page 2", ephemeral: true });
  const menu = await server.say(chat, "/menu");
  expect(await server.press(menu, "Mine")).toMatchObject({ ephemeral: true });
  expect(await server.press(menu, "Echo")).toMatchObject({ ephemeral: true });
  expect(server.messages(chat)).toMatchObject([{ id: menu.id, edits: 0 }]);
  expect(requests.map(({ unseenByOthers }) => unseenByOthers)).toEqual([true, true, false, true, false]);
});

test("a command slower than the three-second deadline is answered", async () => {
  const { server, listen, gate } = await discord();
  await listen();
  const answer = server.say(server.createChat(), "/slow");
  await sleep(3100);
  gate.open();
  expect((await answer).text).toBe("at last");
});

test("suggestions are cut to Discord's limits", async () => {
  const { server, inbox, listen } = await discord();
  inbox.complete = async ({ args }, option) => [
    { label: "too long a value", value: "9".repeat(101) },
    ...Array.from({ length: 30 }, (_, n) => ({ label: `${option} ${args[option]} ${"x".repeat(200)}`, value: `${n}` })),
  ];
  await listen();
  const choices = await server.complete(server.createChat(), "echo", { words: "fu" });
  expect(choices).toHaveLength(25);
  expect(choices[0]).toEqual({ name: expect.stringMatching(/^words fu x+…$/), value: "0" });
});

test("a server's outage is not a removal, but leaving it is", async () => {
  const { server, listen, events } = await discord();
  const chat = server.createChat();
  await listen();
  server.gateway.dispatch("GUILD_DELETE", { id: server.guild, unavailable: true });
  await server.say(server.createChat("private"), "/echo");
  expect(events).toEqual([]);
  server.gateway.dispatch("GUILD_DELETE", { id: server.guild });
  await expect.poll(() => events, SOON).toEqual([{ kind: "removed", platform: "discord", chat }]);
});

test("rides out an outage at the start and a dropped connection, and stops at a revoked token", async () => {
  const { server, run, logged } = await discord();
  const chat = server.createChat();
  server.override("GET /gateway/bot", { status: 502, body: "Bad Gateway" });
  const finished = run();
  await expect.poll(() => logged.join(), SOON).toMatch(/not answering/);
  server.override("GET /gateway/bot", undefined);
  await server.listening();
  server.gateway.drop();
  expect((await server.say(chat, "/echo again")).text).toBe("echo again");
  server.gateway.drop(4004);
  await expect(finished).rejects.toThrow(TokenError);
});

test("stopping between two connections makes no further one", async () => {
  const { server, listen, stop } = await discord();
  await listen();
  server.gateway.drop();
  await sleep(100);
  await stop();
  await sleep(1000);
  expect(server.gateway.connections()).toBe(0);
});

test("the global limit is reported as global", async () => {
  const { server, send } = await discord({ limits: true, now: () => 0 });
  await Promise.all(Array.from({ length: 50 }, () => send(server.createChat())));
  expect(await failureOf(send(server.createChat()))).toMatchObject({ kind: "rate-limited", global: true });
});
