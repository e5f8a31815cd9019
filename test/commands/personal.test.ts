import { expect, test, vi } from "vitest";
import { linksOf, recipients } from "../../storage/people.ts";
import { ALICE, BOB, CAROL } from "../support/konoha-chain.ts";
import { DISCORD, MEMBER, openDesk, PRIVATE } from "./desk.ts";

test("what someone with linked addresses reads", async () => {
  const desk = await openDesk();
  desk.konoha.vote(desk.konoha.propose({ text: "Meet on Mondays" }), BOB, "no");
  await desk.sync();
  for (const line of [
    ...[
      "/votingpower",
      `/link ${BOB}`,
      "/remindme",
      `/link ${CAROL}`,
      `/link follow ${ALICE}`,
      "/link",
      "/votingpower",
    ],
    ...[`/unlink ${CAROL}`, `/unlink ${CAROL}`, "/remindme off", "/unlink"],
  ]) {
    await desk.type(line, PRIVATE);
  }
  await expect(desk.transcript()).toMatchFileSnapshot("snapshots/personal.txt");
});

test("what others can read never tells whether, or what, someone has linked", async () => {
  const desk = await openDesk();
  await desk.sync();
  const answers = async () => {
    const texts = [];
    for (const line of ["/votingpower", "/link", "/remindme", `/link ${BOB}`, `/unlink ${CAROL}`]) {
      texts.push((await desk.type(line, MEMBER)).text);
    }
    return texts;
  };
  const unlinked = await answers();
  await desk.type(`/link ${CAROL}`, PRIVATE);
  expect(await answers()).toEqual(unlinked);
  expect(unlinked.join()).not.toMatch(/b0b|ca401/);
  expect((await desk.type("/votingpower", PRIVATE)).text).toContain("0xb0b: 350");
  expect(await desk.refusal("/votingpower", { ...DISCORD, userId: "2" })).toContain("/link yours");
  expect(await desk.refusal(`/link ${BOB}`, { userId: undefined })).toContain("cannot tell who you are");
});

test("reminders go to the private chat, and /unlink erases everything", async () => {
  const desk = await openDesk();
  vi.spyOn(desk.context.daos[0].chain, "resolveName").mockImplementation(async (name) =>
    name === "bob.stark" ? BOB : undefined,
  );
  await desk.type("/link bob.stark", MEMBER);
  await desk.type("/link https://voyager.online/contract/0x000A11CE#events follow", PRIVATE);
  desk.closed.add("2");
  expect(await desk.refusal("/remindme", MEMBER)).toContain("Open a private chat");
  desk.closed.clear();
  await desk.type("/remindme on", MEMBER);
  expect(await recipients(desk.store.db, "testnet", "own")).toMatchObject([{ person: "telegram:2", address: BOB }]);
  expect(await recipients(desk.store.db, "testnet", "followed")).toMatchObject([{ address: ALICE }]);
  expect(await desk.store.db.selectFrom("chats").select("chat").execute()).toEqual([{ chat: "2" }]);

  await desk.type("/unlink", MEMBER);
  for (const table of ["links", "reminded", "chats"] as const) {
    expect(await desk.store.db.selectFrom(table).selectAll().execute()).toEqual([]);
  }
});

test("links are capped, and one that is there already does not count twice", async () => {
  const desk = await openDesk();
  desk.konoha.propose();
  await desk.sync();
  for (let count = 1; count <= 10; count++) await desk.type(`/link 0x${count}`, PRIVATE);
  expect((await desk.type("/link 0x01", PRIVATE)).refused).toBeUndefined();
  expect(await desk.refusal("/link follow 0x11", PRIVATE)).toContain("limit is 10");
  expect(await linksOf(desk.store, "telegram:2")).toHaveLength(10);
  expect((await desk.type("/votingpower", PRIVATE)).text.match(/cannot vote/g)).toHaveLength(10);
});
