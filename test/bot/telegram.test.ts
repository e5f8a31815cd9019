import { expect, test } from "vitest";
import { createKeyedQueues } from "../../bot/telegram/queues.ts";
import { refuse } from "../support/telegram-rules.ts";
import { failureOf, MENU, SOON, telegram, text } from "./harness.ts";

test.each([
  [403, "bot was blocked by the user", "gone"],
  [403, "user is deactivated", "gone"],
  [403, "bot can't initiate conversation with a user", "gone"],
  [403, "bot was kicked from the channel chat", "gone"],
  [403, "bot is not a member of the supergroup chat", "gone"],
  [403, "the group chat was deleted", "gone"],
  [403, "something new", "forbidden"],
  [400, "chat not found", "forbidden"],
  [400, "not enough rights to send text messages to the chat", "forbidden"],
  [400, "need administrator rights in the channel chat", "forbidden"],
  [400, "CHAT_WRITE_FORBIDDEN", "forbidden"],
  [400, "message thread not found", "forbidden"],
  [400, "TOPIC_CLOSED", "topic-closed"],
  [400, "message is too long", "rejected"],
  [400, "text must be non-empty", "rejected"],
  [400, "can't parse entities: Unmatched end tag", "rejected"],
  [400, "message to edit not found", "missing"],
  [400, "message can't be edited", "missing"],
  [400, "there is no text in the message to edit", "missing"],
  [500, "Internal Server Error", "unavailable"],
])("%i %s is %s", async (code, description, kind) => {
  const { server, send } = await telegram();
  server.fail(refuse(code, description).answer);
  expect(await failureOf(send(server.createChat()))).toEqual({ kind });
});

test("429s from two chats at once are taken as the whole bot's", async () => {
  const { server, send } = await telegram();
  server.fail("rate-limit", { times: 5 });
  const failures = await Promise.all(Array.from({ length: 5 }, () => failureOf(send(server.createChat()))));
  expect(failures).toContainEqual({ kind: "rate-limited", retryAfterMs: 1000, global: true });
});

test("a migration shows in sends, in the rights check and as an event", async () => {
  const { server, bot, send, listen, events, to: at } = await telegram();
  const chat = server.createChat("basic");
  await listen();
  const to = server.migrate(chat);
  expect(await failureOf(send(chat))).toEqual({ kind: "migrated", to });
  expect(await bot.cannotPost(at(chat))).toContain(to);
  await expect.poll(() => events, SOON).toEqual(Array(2).fill({ kind: "migrated", platform: "telegram", chat, to }));
});

test("keeps to a forum's topic, and falls back to General when it is gone", async () => {
  const { server, bot, listen, requests, to } = await telegram();
  const forum = server.createChat("forum");
  const topic = server.createTopic(forum);
  await listen();
  expect((await server.say(forum, "/echo", { topic })).topic).toBe(topic);
  await server.say(forum, "/echo", { extra: { message_thread_id: 77 } });
  expect(requests.map(({ from }) => from)).toEqual(
    [to(forum, topic), to(forum)].map((place) => ({ ...place, isSupergroup: true })),
  );
  server.deleteTopic(forum, topic);
  await bot.send(to(forum, topic), text("alert"), { nonce: "1" });
  expect(server.messages(forum).at(-1)).toMatchObject({ text: "alert", topic: undefined });
});

test.each([
  ["BUTTON_URL_INVALID", [[{ label: "Preview", command: "preview 5" }]]],
  ["BUTTON_DATA_INVALID", []],
])("%s loses neither the message nor the link", async (description, buttons) => {
  const { server, send } = await telegram();
  const chat = server.createChat();
  server.fail(refuse(400, description).answer);
  const row = [
    { label: "For", url: "http://127.0.0.1:3000/5" },
    { label: "Preview", command: "preview 5" },
  ];
  await send(chat, { ...text("Vote"), buttons: [row] });
  expect(server.messages(chat)).toMatchObject([
    { text: expect.stringContaining("For: http://127.0.0.1:3000/5"), buttons },
  ]);
});

test("a chat that speaks is an admin only of itself", async () => {
  const { server, listen, requests } = await telegram();
  const [group, channel] = [server.createChat(), server.createChat("channel")];
  await listen();
  expect((await server.say(group, "/guarded", { anonymous: true })).text).toBe("done");
  expect((await server.say(channel, "/guarded")).text).toBe("done");
  const asChannel = { admin: true, extra: { sender_chat: { id: Number(channel), type: "channel" } } };
  expect((await server.say(group, "/guarded", asChannel)).text).toBe("Admins only.");
  expect(requests.map(({ userId }) => userId)).toEqual([undefined, undefined, undefined]);
});

test("falls back on the list of admins, and refuses when neither answers", async () => {
  const { server, listen } = await telegram();
  const chat = server.createChat();
  await listen();
  server.override("getChatMember", refuse(400, "CHAT_ADMIN_REQUIRED").answer);
  expect((await server.say(chat, "/guarded", { admin: true })).text).toBe("done");
  expect((await server.say(chat, "/guarded")).text).toBe("Admins only.");
  server.override("getChatAdministrators", refuse(500, "Internal Server Error").answer);
  expect((await server.say(chat, "/guarded", { admin: true })).text).toBe("Admins only.");
});

test("a channel's reader cannot post to it by pressing a button", async () => {
  const { server, listen, send } = await telegram();
  const channel = server.createChat("channel");
  await listen();
  await send(channel, MENU);
  const [menu] = server.messages(channel);
  // The first answer waits behind a link, which opens the private chat.
  const { chat: alone, text: answer } = await server.press(menu, "Echo");
  expect([alone, answer]).toEqual([server.member, "echo from a button"]);
  expect((await server.press(menu, "Echo")).text).toMatch(/in your private chat/);
  expect((await server.press(menu, "Guarded")).text).toBe("Admins only.");
  expect(server.messages(alone)).toMatchObject(Array(2).fill({ text: "echo from a button" }));
  expect(server.messages(channel)).toHaveLength(1);
});

test("names the missing right in a channel, and a block in a private chat", async () => {
  const { server, bot, to } = await telegram();
  const [channel, alone] = [server.createChat("channel"), server.createChat("private")];
  expect(await bot.cannotPost(to(channel))).toBeUndefined();
  server.revokeRights(channel);
  server.kick(alone);
  expect(await bot.cannotPost(to(channel))).toMatch(/Post messages/);
  expect(await bot.cannotPost(to(alone))).toMatch(/press Start/);
});

test("takes only commands that are meant for it, in order", async () => {
  const { server, listen, requests } = await telegram();
  const chat = server.createChat();
  await listen();
  server.pushUpdate({ message: { chat: "not a chat" } });
  void server.say(chat, "/echo@other_bot no");
  void server.say(chat, "echo no");
  void server.say(chat, "/echo no", { extra: { forward_origin: { type: "user" } } });
  void server.say(chat, "/start carmine");
  void server.say(chat, `/Echo@${server.botName.toUpperCase()}  a\nb`);
  const menu = await server.say(chat, "/menu");
  expect(requests.map(({ name, args }) => [name, args])).toEqual([
    ["start", "carmine"],
    ["echo", "a\nb"],
    ["menu", ""],
  ]);
  expect(menu.live).toEqual([`/echo@${server.botName}`]);
  expect(server.menus.default).not.toContain("guarded");
  expect(server.menus.all_chat_administrators).toContain("guarded");
});

test("an answer waits out a 429, and keeps its place", async () => {
  const { server, listen } = await telegram();
  const chat = server.createChat();
  await listen();
  server.fail("rate-limit");
  await Promise.all([server.say(chat, "/echo 1"), server.say(chat, "/echo 2")]);
  expect(server.messages(chat).map((message) => message.text)).toEqual(["echo 1", "echo 2"]);
});

test("a press that nothing handles is still answered", async () => {
  const { server, listen, send } = await telegram();
  const chat = server.createChat();
  await listen();
  await send(chat, { ...text("old"), buttons: [[{ label: "Old", command: "retired" }]] });
  void server.press(server.messages(chat)[0], "Old");
  await expect.poll(() => server.calls.answerCallbackQuery, SOON).toBe(1);
});

test("polls on after a conflict, and confirms what it took before stopping", async () => {
  const { server, run, stop, logged } = await telegram();
  server.override("getUpdates", refuse(409, "terminated by other getUpdates request").answer);
  void run();
  await expect.poll(() => logged.join(), SOON).toMatch(/Another program/);
  server.override("getUpdates", undefined);
  await server.say(server.createChat(), "/echo");
  await stop();
  expect(server.takeUpdates()).toEqual([]);
});

test("a webhook checks its secret and takes each update once", async () => {
  const webhook = { url: "https://bot.example.org/telegram", secret: "s3cret" };
  const { server, bot, inbox, listen } = await telegram({}, { webhook });
  const chat = server.createChat();
  void server.say(chat, "/echo once");
  const update = JSON.stringify(server.takeUpdates()[0]);
  const post = async (body: string, secret?: string) => {
    const headers = secret ? { "X-Telegram-Bot-Api-Secret-Token": secret } : undefined;
    return (await bot.handleWebhook(new Request(webhook.url, { method: "POST", body, headers }), inbox)).status;
  };
  expect([await post(update), await post(update, "wrong"), await post("{", "s3cret")]).toEqual([401, 401, 400]);
  expect(await Promise.all([post(update, "s3cret"), post(update, "s3cret")])).toEqual([200, 200]);
  expect(await server.waitForMessages(chat, 1)).toMatchObject([{ text: "echo once" }]);
  await listen();
  expect(server.webhook()).toEqual(webhook);
  expect(server.calls).toMatchObject({ sendMessage: 1 });
  expect(server.calls.getUpdates).toBeUndefined();
});

test("queues bound how many chats run at once", async () => {
  const queues = createKeyedQueues(3);
  let [running, most, done] = [0, 0, 0];
  for (let task = 0; task < 40; task++) {
    void queues.run(String(task % 10), async () => {
      most = Math.max(most, ++running);
      await new Promise(setImmediate);
      running--;
      done++;
    });
  }
  await queues.drainTo(0);
  expect({ most, done, left: queues.depth("0") }).toEqual({ most: 3, done: 40, left: 0 });
});

test("a press cannot run a command that the message has no button for", async () => {
  const { server, listen, send, requests } = await telegram();
  const chat = server.createChat();
  await listen();
  await send(chat, { lines: [["An alert"]], buttons: [[{ label: "For", command: "echo yes" }]] });
  const [alert] = server.messages(chat);
  const altered = { ...alert, buttons: [[{ label: "For", command: "page 2" }]] };
  expect((await server.press(altered, "For")).text).toBe("That button is no longer there.");
  expect([alert.text, requests]).toEqual(["An alert", []]);
});
