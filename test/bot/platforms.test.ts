import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import type { Message } from "../../messages/message.ts";
import { TokenError } from "../../messages/platform.ts";
import { discord, failureOf, SOON, telegram, text } from "./harness.ts";

const CARD: Message = {
  title: "#5 Fund the audit",
  lines: [["12,500.5 STRK to 0x12ab…cd34 · ", { kind: "link", text: "Explorer", url: "https://example.org/tx/1" }]],
  buttons: [
    [
      { label: "For", url: "https://vote.example.org/5/yes" },
      { label: "Preview", command: "preview 5" },
    ],
  ],
};

describe.each([
  { name: "Telegram", start: telegram, mention: "@alice_dao", ping: "@alice_dao" },
  { name: "Discord", start: discord, mention: "<@&900000000000000077>", ping: "<@&900000000000000077>" },
])("$name", ({ start, mention, ping }) => {
  test("sends, edits and replies with one request each", async () => {
    const { server, bot, send, to } = await start();
    const chat = server.createChat();
    const post = await send(chat, CARD);
    expect(server.messages(chat)).toMatchObject([
      {
        id: post.id,
        text: "#5 Fund the audit\n12,500.5 STRK to 0x12ab…cd34 · Explorer",
        links: ["https://example.org/tx/1"],
        live: [],
        buttons: CARD.buttons,
      },
    ]);
    await bot.edit(to(chat), post, text("Passed"));
    await send(chat, text("Executed"), { replyTo: post });
    expect(server.messages(chat)).toMatchObject([{ text: "Passed", edits: 1, buttons: [] }, { replyTo: post.id }]);
    expect((server.calls["GET /channels/:id"] ?? server.calls.getChat ?? 0) + 3).toBe(server.stats.requests);
    await expect(bot.edit(to(chat), post, text("Passed"))).resolves.toBeUndefined();
  });

  test("a deleted post cannot be edited, and a reply to it goes out plain", async () => {
    const { server, bot, send, to } = await start();
    const chat = server.createChat();
    const post = await send(chat);
    server.deleteMessage({ chat, id: post.id });
    expect(await failureOf(bot.edit(to(chat), post, text("new")))).toEqual({ kind: "missing" });
    await send(chat, text("result"), { replyTo: post });
    expect(server.messages(chat)).toMatchObject([{ text: "result", replyTo: undefined }]);
  });

  test("pings only whom the admin asked for", async () => {
    const { server, bot, send } = await start();
    const chat = server.createChat();
    const message = text("@everyone @mallory <@&1> <@2>");
    await send(chat, message, { mention: bot.parseMention(` ${mention} `) });
    await send(chat, message);
    await send(chat, message, { mention: "<b>@everyone" });
    expect(server.messages(chat).map(({ pings }) => pings)).toEqual([[ping], [], []]);
    expect(["", "alice", "<b>", "https://example.org"].map(bot.parseMention)).toEqual(Array(4).fill(undefined));
  });

  test.each([
    ["server-error", { kind: "unavailable" }, 0],
    ["reset", { kind: "unavailable" }, 0],
    ["lost-answer", { kind: "unavailable" }, 1],
    ["rate-limit", { kind: "rate-limited", retryAfterMs: 7000, global: false }, 0],
  ] as const)("makes one try under %s", async (fault, failure, stored) => {
    const { server, send } = await start({ retryAfterMs: 7000 });
    const chat = server.createChat();
    server.fail(fault);
    expect(await failureOf(send(chat))).toEqual(failure);
    expect(server.stats.requests).toBe(1);
    expect(server.messages(chat)).toHaveLength(stored);
  });

  test("the limits that it states are the ones enforced", async () => {
    const { server, bot, send } = await start({ limits: true, now: () => 0 });
    const chat = server.createChat();
    const allowed = bot.limits.perChat(chat)[0]?.count ?? 0;
    for (let sent = 0; sent < allowed; sent++) await send(chat);
    expect(await failureOf(send(chat))).toMatchObject({ kind: "rate-limited", global: false });
    const others = Array.from({ length: bot.limits.perSecond - allowed }, () => server.createChat());
    await Promise.all(others.map((other) => send(other)));
    expect(await failureOf(send(server.createChat()))).toMatchObject({ kind: "rate-limited" });
  });

  test("tells lost rights from a lost chat, and checks both without posting", async () => {
    const { server, bot, send, to } = await start();
    const chat = server.createChat();
    expect(await bot.cannotPost(to(chat))).toBeUndefined();
    server.revokeRights(chat);
    expect(await failureOf(send(chat))).toEqual({ kind: "forbidden" });
    expect(await bot.cannotPost(to(chat))).toMatch(/send messages/i);
    server.kick(chat);
    expect(await failureOf(send(chat))).toEqual({ kind: "gone" });
    expect(await bot.cannotPost(to(chat))).toMatch(/Check/);
    expect(server.messages(chat)).toEqual([]);
  });

  test("reaches a user's private chat", async () => {
    const { server, bot, send } = await start();
    const chat = server.createChat("private");
    const destination = await bot.privateChat(server.member);
    expect(await bot.cannotPost(destination)).toBeUndefined();
    await send(destination.chat);
    expect(server.messages(chat)).toHaveLength(1);
  });

  test("a refused token stops listening, but costs no chat its alerts", async () => {
    const { server, bot, send, run } = await start({}, { token: "1:wrong" });
    await expect(bot.identify()).rejects.toThrow(TokenError);
    await expect(run()).rejects.toThrow(TokenError);
    expect(await failureOf(send(server.createChat()))).toEqual({ kind: "unavailable" });
  });

  test("keeps the token out of errors and logs in an outage", async () => {
    const { server, bot, send, run, stop, logged, to } = await start();
    const chat = server.createChat();
    server.fail({
      status: 400,
      body: { ok: false, error_code: 400, description: server.token, code: 1, message: server.token },
    });
    const errors = [await send(chat).catch((error) => error)];
    await server.close();
    errors.push(await send(chat).catch((error) => error), await bot.identify().catch((error) => error));
    errors.push(await bot.cannotPost(to(chat)));
    void run();
    await expect.poll(() => logged.join(), SOON).toMatch(/is not answering/);
    await stop();
    expect(errors.map(String)).toEqual(Array(4).fill(expect.stringMatching(/Telegram|Discord/)));
    expect(inspect([errors, logged], { depth: null, showHidden: true })).not.toContain(server.token);
  });

  test("registers its commands and answers them", async () => {
    const { server, bot, listen, requests, posts, to } = await start();
    const [group, alone] = [server.createChat(), server.createChat("private")];
    expect(await bot.identify()).toContain("crier_test_bot");
    expect(await listen()).toContain("guarded");
    expect((await server.say(group, "/echo two words")).text).toBe("echo two words");
    await server.say(alone, "/echo");
    expect(requests).toMatchObject([
      { name: "echo", from: to(group), userId: server.member, isPrivate: false, unseenByOthers: false },
      { name: "echo", from: to(alone), userId: server.member, isPrivate: true, unseenByOthers: true },
    ]);

    const menu = await server.say(group, "/menu");
    await expect.poll(() => posts, SOON).toEqual([{ id: menu.id }]);
    await bot.edit(to(group), { id: menu.id }, text("kept up to date"));
    expect(menu.text).toBe("kept up to date");
  });

  test("checks admins on each command and each press, and refuses a press in private", async () => {
    const { server, listen } = await start();
    const chat = server.createChat();
    await listen();
    expect((await server.say(chat, "/guarded")).text).toBe("Admins only.");
    expect((await server.say(chat, "/guarded", { admin: true })).text).toBe("done");
    expect((await server.say(server.createChat("private"), "/guarded")).text).toBe("done");
    const menu = await server.say(chat, "/menu", { admin: true });
    expect(await server.press(menu, "Guarded")).toMatchObject({ text: "Admins only.", ephemeral: true });
    expect((await server.press(menu, "Guarded", { admin: true })).text).toBe("done");
  });

  test("a press runs its command, and can replace the message", async () => {
    const { server, listen, requests } = await start();
    await listen();
    const menu = await server.say(server.createChat(), "/menu");
    expect((await server.press(menu, "Echo")).text).toBe("echo from a button");
    expect(await server.press(menu, "Next")).toMatchObject({ id: menu.id, text: "Page 2", edits: 1, buttons: [] });
    expect(requests.at(-1)).toMatchObject({ name: "page", args: "2", pressed: true, unseenByOthers: false });
  });

  test("a slow command holds up no other chat, and is finished before stopping", async () => {
    const { server, listen, stop, gate, requests } = await start();
    const [slow, quick] = [server.createChat(), server.createChat()];
    await listen();
    void server.say(slow, "/slow");
    await server.say(quick, "/echo");
    await expect.poll(() => requests, SOON).toHaveLength(2);
    const stopped = stop();
    setTimeout(gate.open, 50);
    await stopped;
    expect(server.messages(slow)).toMatchObject([{ text: "at last" }]);
  });

  test("reports regained rights and removal", async () => {
    const { server, listen, events } = await start();
    const chat = server.createChat();
    await listen();
    server.revokeRights(chat);
    server.restore(chat);
    server.kick(chat);
    const { platform } = server;
    await expect
      .poll(() => events, SOON)
      .toEqual([
        { kind: "allowed", platform, chat },
        { kind: "removed", platform, chat },
      ]);
  });
});
