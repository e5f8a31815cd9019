import { describe, expect, test } from "vitest";
import { DEFAULT_ALERTS } from "../../governance/alerts.ts";
import { subscriptionsOf } from "../../storage/subscriptions.ts";
import { watchesOf } from "../../storage/watches.ts";
import { ADDRESS, eventEnum, U256 } from "../support/cairo-abi.ts";
import { ALICE, BOB } from "../support/konoha-chain.ts";
import { DISCORD, group, MEMBER, openDesk, PRIVATE } from "./desk.ts";

const OTHER = { from: group("-2") };

/** A token at 0x70 that is also a factory, and one open proposal. */
async function deskWithProposal(options?: Parameters<typeof openDesk>[0]) {
  const desk = await openDesk(options);
  const event = (name: string, keys: string[]) => ({
    type: "event",
    kind: "struct",
    name: `token::${name}`,
    members: [
      ...keys.map((key) => ({ name: key, type: ADDRESS, kind: "key" })),
      { name: "value", type: U256, kind: "data" },
    ],
  });
  const events = eventEnum("token::Event", { Transfer: "token::Transfer", Made: "token::Made" });
  desk.node.mine((block) =>
    block.deploy("0x70", {
      abi: [event("Transfer", ["from", "to"]), event("Made", ["pool", "address"]), events],
      functions: {},
    }),
  );
  for (const konoha of desk.chains) konoha.propose({ text: "Meet on Mondays" });
  await desk.sync();
  return desk;
}

test("what a moderator reads", async () => {
  const desk = await deskWithProposal();
  for (const line of [
    ...["/subscribe", "/settings", "/title 0 Weekly calls https://forum.example.org/t/7", "/proposal 0"],
    ...["/flag 0 Not from the team", "/proposal 0", "/proposals", "/vote 0 yes", "/flag 0 off", "/title 0 clear"],
    ...[
      "/announce list",
      "/announce 0 Please vote",
      "/watch",
      `/watch add 0x70 Transfer to=${ALICE},${BOB} label=Gifts`,
    ],
    ...["/watch 0x70 Swap factory=Made.pool", "/watch 0x70 Transfer value=1", "/watch list", "/unsubscribe"],
  ]) {
    await desk.type(line);
  }
  await expect(desk.transcript()).toMatchFileSnapshot("snapshots/moderator.txt");
});

test("only admins change anything, by command or by button", async () => {
  const desk = await deskWithProposal();
  await desk.type("/subscribe");
  await desk.type("/watch 0x70 Transfer");
  await desk.type("/announce 0 in 2h");
  const admins = desk.inbox.commands.filter(({ admin }) => admin).map(({ name }) => name);
  expect(admins).toEqual(["subscribe", "unsubscribe", "settings", "announce", "title", "flag", "watch"]);
  const state = async () => [
    await subscriptionsOf(desk.store, group()),
    await watchesOf(desk.store, group()),
    await desk.outbox(),
  ];
  const before = await state();

  for (const name of admins) expect(await desk.refusal(`/${name} 0`, MEMBER)).toContain("Only this chat's admins");
  for (const line of ["/settings", "/watch list", "/announce list"]) {
    const reply = await desk.type(line);
    for (const { label } of reply.message.buttons?.flat() ?? []) {
      expect((await desk.press(reply, label, MEMBER)).text).toContain("Only this chat's admins");
    }
  }
  expect(await desk.inbox.complete(desk.request("watch", {}, MEMBER), "number")).toEqual([]);
  expect(await state()).toEqual(before);
  expect((await desk.type("/subscribe", { ...MEMBER, ...PRIVATE })).text).toContain("Subscribed");
});

describe("subscriptions", () => {
  test("need a chat that the bot can post in, and belong to one topic", async () => {
    const desk = await openDesk();
    await desk.sync();
    desk.closed.add("-2");
    expect(await desk.refusal("/subscribe", OTHER)).toBe("The bot cannot post here. Allow it to send messages.");
    const topic = { from: { ...group(), topic: "7" } };
    await desk.type("/subscribe", topic);
    expect((await desk.type("/subscribe", topic)).text).toContain("Already subscribed");
    await desk.refusal("/unsubscribe");
    desk.konoha.propose();
    await desk.sync();
    expect(await desk.outbox()).toMatchObject([{ chat: "-1", kind: "proposed" }]);
    await desk.type("/unsubscribe", topic);
    expect(await desk.outbox()).toEqual([]);
  });

  test("follow a group that migrates, and wait while the bot is removed", async () => {
    const desk = await openDesk();
    await desk.type("/subscribe");
    await desk.inbox.chatEvent({ kind: "migrated", ...group(), to: "-2" });
    expect((await desk.type("/status", OTHER)).text).toContain("· subscribed here");
    await desk.inbox.chatEvent({ kind: "removed", ...OTHER.from });
    expect((await desk.type("/status", OTHER)).text).toContain("Alerts are paused");
    await desk.inbox.chatEvent({ kind: "allowed", ...OTHER.from });
    expect((await desk.type("/status", OTHER)).text).not.toContain("Alerts are paused");
  });

  test("have settings that are typed or pressed, even for the longest DAO id", async () => {
    const desk = await deskWithProposal({ daos: ["a".repeat(24)] });
    await desk.type("/subscribe");
    const after = async (args: string) => {
      expect((await desk.type(`/settings ${args}`)).refused).toBeUndefined();
      return (await subscriptionsOf(desk.store, group()))[0];
    };
    expect((await after("alerts result, proposed")).alerts).toEqual(["proposed", "result"]);
    expect((await after("alerts +large-vote -result")).alerts).toEqual(["proposed", "large-vote"]);
    expect((await after("Quorum on")).alerts).toEqual(["proposed", "quorum", "large-vote"]);
    expect((await after("alerts=none")).alerts).toEqual([]);
    expect((await after("alerts default")).alerts).toEqual(DEFAULT_ALERTS);
    expect((await after("ping @alice @bobby")).mention).toBe("@alice @bobby");
    expect((await after("ping off")).mention).toBeUndefined();
    expect((await after("mute")).muted).toBe(true);
    expect((await after("mute=off")).muted).toBe(false);
    for (const args of ["ping everyone", "ping", "threads on", "quorum maybe", "nosuch", "alerts nosuch"]) {
      await desk.refusal(`/settings ${args}`);
    }

    const panel = await desk.type("/settings");
    await desk.press(panel, "✓ Timelock");
    // A second press on a stale panel asks for the same thing, and does not switch it back.
    expect((await desk.press(panel, "✓ Timelock")).replace).toBe(true);
    expect((await after("")).alerts).toEqual(DEFAULT_ALERTS.slice(0, -1));

    await desk.type("/subscribe", DISCORD);
    expect((await desk.send("settings", { setting: "threads", value: "on" }, DISCORD)).text).toContain("proposal: on");
  });
});

describe("/title and /flag", () => {
  test("reach this chat's copies and no other chat", async () => {
    const desk = await deskWithProposal();
    await (await desk.type("/proposal 0")).onPosted?.({ id: "10" });
    await (await desk.type("/proposal 0", OTHER)).onPosted?.({ id: "20" });
    await desk.type("/title 0 Konoha’s “big” week");
    await desk.type("/flag 0");
    expect(await desk.outbox()).toMatchObject([{ chat: "-1", post: '{"id":"10"}' }]);
    const here = await desk.type("/proposal 0");
    expect(here.message).toMatchObject({ title: "#0 ⚠️ Flagged as a scam: Konoha’s “big” week", buttons: [] });
    expect(await desk.refusal("/vote 0")).toContain("flagged");
    expect((await desk.type("/vote 0 yes", OTHER)).message.title).toBe("#0 Vote For: Meet on Mondays");
  });

  test("from the DAO's own chat reach every chat, and no other can lift the flag", async () => {
    const desk = await deskWithProposal({ ownChats: ["telegram:-1"] });
    expect((await desk.type("/flag 0 Drains the treasury")).text).toContain("in every chat");
    expect(await desk.refusal("/flag 0 off", OTHER)).toContain("only they can lift");
    expect((await desk.type("/proposal 0", PRIVATE)).text).toContain("Drains the treasury");
    await desk.type("/flag 0 off");
    expect((await desk.type("/vote 0 yes", OTHER)).refused).toBeUndefined();
  });

  test("take a DAO's name as a word, unless the DAO has to be named", async () => {
    const desk = await deskWithProposal({ daos: ["one", "two"] });
    const titleAfter = async (args: string) => {
      await desk.type(`/title ${args}`);
      return (await desk.type("/proposal one 0")).message.title;
    };
    expect(await titleAfter("0 One First try")).toBe("#0 First try");
    expect(await titleAfter("0 Second try one")).toBe("#0 Second try");
    await desk.type("/subscribe one");
    expect(await titleAfter("0 Two is more than one")).toBe("#0 Two is more than one");
    expect(await titleAfter("0 “A quoted title” https://forum.example.org/t?id=7")).toBe("#0 A quoted title");
    expect(await titleAfter("0 link=clear")).toBe("#0 A quoted title");
    expect(await titleAfter("one 0 clear")).toBe("#0 Meet on Mondays");
  });
});

describe("/announce", () => {
  test("queues the card with the words as typed, and the chat's ping", async () => {
    const desk = await deskWithProposal();
    await desk.type("/subscribe");
    await desk.type("/settings ping @voters");
    await desk.type("/announce #0 It's “urgent”: a=b\n\nVoting ends in 2h");
    const [queued] = await desk.outbox();
    expect(queued).toMatchObject({ kind: "card", mention: "@voters" });
    expect(queued.at).toBeLessThanOrEqual(Date.now());
    expect(JSON.parse(queued.document).words).toBe("It's “urgent”: a=b\n\nVoting ends in 2h");
  });

  test("can be scheduled, listed and canceled, by its own chat alone", async () => {
    const desk = await deskWithProposal();
    const day = new Date(Date.now() + 3 * 86_400_000).toISOString().slice(0, 10);
    const start = Date.now();
    await desk.type("/announce 0 in 1 day 6h Last call");
    await desk.type(`/announce 0 at ${day} 15:00 Last call`);
    await desk.send("announce", { id: "0", when: `${day}T15:00:00+02:00`, words: "Last call" });
    const queued = await desk.outbox();
    expect(queued.map(({ document }) => JSON.parse(document).words)).toEqual(Array(3).fill("Last call"));
    expect(queued[0].at - 30 * 3_600_000).toSatisfy((at: number) => at >= start && at <= Date.now());
    expect([queued[1].at, queued[2].at]).toEqual([Date.parse(`${day}T15:00Z`), Date.parse(`${day}T13:00Z`)]);

    await desk.refusal("/announce cancel 1", OTHER);
    await desk.press(await desk.type("/announce list"), "Cancel 1");
    await desk.type("/announce cancel 3");
    expect(await desk.outbox()).toEqual([queued[1]]);
    expect(await desk.refusal("/announce 0 in 91 days")).toContain("90 days");
    expect(await desk.refusal("/announce 0 2099-02-30T10:00")).toContain("is not a time");
    for (let count = 1; count < 20; count++) await desk.type("/announce 0 in 2h");
    expect(await desk.refusal("/announce 0 in 2h")).toContain("limit is 20");
    expect((await desk.type("/announce list")).message.buttons?.flat()).toHaveLength(20);
  });
});

describe("/watch", () => {
  test("stores filters and factories as typed, and refuses fields that are not keys", async () => {
    const desk = await deskWithProposal();
    await desk.type(`/watch add 0x0070 Transfer to=${ALICE}, ${BOB} label="Big gifts" from=0x1`);
    await desk.type("/watch 0x70 Made address=0x5");
    await desk.send("watch", { address: "0x70", event: "Swap", factory: "Made.pool", filter: "who=0x1" });
    expect((await watchesOf(desk.store, group())).map(({ watch }) => watch)).toEqual([
      { address: "0x70", event: "Transfer", name: "Big gifts", where: { to: [ALICE, BOB], from: ["0x1"] } },
      { address: "0x70", event: "Made", where: { address: ["0x5"] } },
      { address: "0x70", event: "Swap", factory: { event: "Made", field: "pool" }, where: { who: ["0x1"] } },
    ]);
    expect(await desk.refusal("/watch 0x70 Transfer value=1")).toMatch(/from, to/);
    expect(await desk.refusal("/watch 0x70 Swap factory=Made.pair")).toContain("pool, address, value");
    for (const filter of ["to", "to=", "to=0x1 to=0x2", "factory=Made"])
      await desk.refusal(`/watch 0x70 Transfer ${filter}`);
  });

  test("is capped, and one chat cannot remove another's", async () => {
    const desk = await deskWithProposal();
    for (let count = 1; count <= 10; count++) await desk.type(`/watch 0x70 Transfer to=0x${count}`);
    expect(await desk.refusal("/watch 0x70 Transfer")).toContain("limit is 10");
    await desk.refusal("/watch remove 1", OTHER);
    await desk.press(await desk.type("/watch"), "Remove 1");
    await desk.type("/watch remove 2");
    expect((await watchesOf(desk.store, group())).map(({ id }) => id)).toEqual([3, 4, 5, 6, 7, 8, 9, 10]);
  });
});

test("/watch drops no number that was typed", async () => {
  const desk = await deskWithProposal();
  expect(await desk.refusal("/watch add 0x70 Transfer 1000")).toContain("“1000” is not a filter");
  for (const to of ["0xa", "0xb"]) await desk.type(`/watch 0x70 Transfer to=${to}`);
  for (const numbers of ["1 2", "1, 2", "#1 and #2"])
    expect(await desk.refusal(`/watch remove ${numbers}`)).toContain("one watch at a time");
  expect(await watchesOf(desk.store, group())).toHaveLength(2);
});
