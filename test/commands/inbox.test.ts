import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { toSlashCommand } from "../../bot/discord/interactions.ts";
import { namedValues } from "../../commands/core/words.ts";
import { checkSlashCommands } from "../support/discord-rules.ts";
import { group, MEMBER, openDesk, PRIVATE } from "./desk.ts";

test("every command suits Discord's menu and is in the reference", async () => {
  const { inbox } = await openDesk();
  checkSlashCommands(inbox.commands.map(toSlashCommand) as never);
  const reference = readFileSync(new URL("../../docs/commands.md", import.meta.url), "utf8");
  expect(inbox.commands.length).toBeGreaterThanOrEqual(21);
  for (const { name, description, options } of inbox.commands) {
    expect(reference).toContain(`\`/${name}`);
    for (const words of [description, ...options.map((option) => option.description)]) {
      expect(words.length).toBeLessThanOrEqual(100);
    }
  }
});

test("an unknown command is answered only in private", async () => {
  const desk = await openDesk();
  for (const name of ["weather", "constructor", ""])
    expect(await desk.inbox.handle(desk.request(name, ""))).toBeUndefined();
  expect(await desk.refusal("/weather", PRIVATE)).toContain("/help");
});

test("a flood is refused, for a minute, and keeps out neither other chats nor admins", async () => {
  const desk = await openDesk({ rateLimit: true });
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const ask = (userId: string, more = {}) =>
    desk.inbox.handle(desk.request("start", "", { ...MEMBER, userId, ...more }));
  const spend = async (userId: string) => {
    for (let count = 0; count < 40; count++) expect((await ask(userId))?.refused).toBeUndefined();
  };

  await spend("2");
  expect(await desk.refusal("/start", MEMBER)).toBe(
    "Too many commands: the limit is 40 a minute each. Try again in 60 seconds.",
  );
  expect(await ask("2")).toBeUndefined();
  expect((await ask("2", { pressed: true }))?.refused).toBe(true);
  await spend("3");
  await spend("4");
  expect(await desk.refusal("/start", { userId: "5" })).toContain("120 a minute in a chat");
  expect((await desk.type("/subscribe")).refused).toBeUndefined();
  expect((await ask("5", { from: group("-2") }))?.refused).toBeUndefined();
  vi.advanceTimersByTime(60_000);
  await spend("2");
});

test("oversized arguments are refused before the node is asked", async () => {
  const desk = await openDesk();
  desk.konoha.propose();
  await desk.sync();
  const before = desk.node.totalRequests();
  expect(await desk.refusal(`/decode 0xda0 vote ${"1 ".repeat(2001)}`)).toContain("limit is 4,000 characters");
  expect(await desk.refusal(`/votingpower ${"a".repeat(301)}.stark`)).toContain("limit is 300 characters");
  expect(await desk.refusal(`/announce 0 ${"word ".repeat(201)}`)).toContain("limit is 1,000 characters");
  expect(await desk.refusal(`/title 0 ${"t".repeat(141)}`)).toContain("limit is 140 characters");
  expect(desk.node.totalRequests()).toBe(before);
});

test("a refusal that repeats what was typed does not make a command of it", async () => {
  const desk = await openDesk();
  const { message } = await desk.send("proposal", { id: "a” /flag “b" });
  expect(message.lines.flat().filter((span) => typeof span !== "string")).toEqual([
    { kind: "command", name: "proposals" },
  ]);
});

test("named values keep quotes, apostrophes, lists and JSON", () => {
  const { lead, values } = namedValues(`go a="x y=z" b=„q“ c=it's a dog d=[{"k": "v"}, 2] e=‘p q’ f= 5`);
  expect(lead).toBe("go");
  expect(Object.fromEntries(values)).toEqual({
    a: "x y=z",
    b: "q",
    c: "it's a dog",
    d: '[{"k": "v"}, 2]',
    e: "p q",
    f: "5",
  });
});

test("whatever is typed gets an answer that both platforms take, and no fault is logged", async () => {
  const desk = await openDesk({ daos: ["one", "two"] });
  desk.konoha.propose();
  await desk.sync();
  await desk.type("/subscribe one");
  const word = fc.oneof(
    fc.constantFrom(
      "0",
      "#0",
      "one",
      "two",
      "yes",
      "add",
      "list",
      "cancel",
      "0xda0",
      "vote",
      "in",
      "2h",
      "off",
      "signal",
    ),
    fc.constantFrom(
      '"',
      "“a b”",
      "=",
      "dao=",
      "id=0",
      "__proto__=1",
      "@everyone",
      "<b>",
      "https://x.example",
      "\n",
      "1e9",
      "9".repeat(78),
    ),
    fc.string({ unit: "binary", maxLength: 8 }),
  );
  const names = fc.constantFrom(...desk.inbox.commands.map(({ name }) => name));
  await fc.assert(
    fc.asyncProperty(names, fc.array(word, { maxLength: 5 }), async (name, words) => {
      const { refused, text } = await desk.send(name, words.join(" "));
      expect(text).toMatch(refused ? /^.+$/ : /\S/);
    }),
    { seed: 7, numRuns: 600 },
  );
});
