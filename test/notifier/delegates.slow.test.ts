// Delegation on OpenZeppelin's real token and governor, from the chain to the chats.
import { parseEther } from "viem";
import { expect, onTestFinished, test } from "vitest";
import { createPollingSource } from "../../chain/polling-source.ts";
import { readSpan } from "../../storage/delegations.ts";
import { readCursor } from "../../storage/feeds.ts";
import { listProposals } from "../../storage/proposals.ts";
import { deployDao, startAnvil } from "../support/anvil.ts";
import { follow, log } from "../support/evm/follow.ts";
import { until } from "../support/govcrier.ts";
import { createWorld } from "../support/world.ts";

async function setUp({ hidePast = false } = {}) {
  const anvil = await startAnvil();
  onTestFinished(() => anvil.stop());
  const dao = await deployDao(anvil, { governor: "openzeppelin", period: 600 });
  const { address } = dao.governor;
  const { chain, governor } = follow({ url: anvil.url, address, fromBlock: 0 });
  await dao.token.send(dao.dave, "delegate", dao.bob);
  if (hidePast) {
    const { pastEvents } = chain;
    // The search of the token's past never gets anywhere, as on a busy token with years behind it.
    chain.pastEvents = async (filters, from, to) =>
      filters[0].address === address ? pastEvents(filters, from, to) : { from: to + 1, events: [] };
  }
  const world = await createWorld({ publicUrl: "https://vote.example.org" });
  Object.assign(world.daos[0], {
    kind: "openzeppelin",
    address,
    chain,
    governor,
    firstBlock: async () => dao.firstBlock,
  });
  world.network.chain = chain;
  await world.start({ wait: false, pollMs: 2, source: createPollingSource({ chain, pollMs: 20, log }) });
  const caughtUp = () =>
    until(async () => {
      const [span, cursor] = [await readSpan(world.store.db, "konoha"), await readCursor(world.store.db, "konoha")];
      const head = await chain.head();
      return cursor?.hash === head.hash && span?.last_block === head.number && (hidePast || span.state === "complete");
    }, "the delegations");
  await caughtUp();
  const { server } = world;
  const own = server.createChat("private");
  for (const text of [`/link ${dao.dave}`, "/remindme on"]) await server.say(own, text);
  const find = (chat: string, words: string) =>
    until(() => world.texts(chat).find((text) => text.includes(words)), words);
  const ask = async (text: string) => {
    const chat = server.createChat("group");
    await server.say(chat, text);
    return server.messages(chat).at(-1);
  };
  const short = (account: string) => `${account.slice(0, 6)}…${account.slice(-4)}`;
  return { anvil, dao, world, own, find, ask, short, caughtUp };
}

test("tells a holder what their delegate does, and a chat of a shift before the snapshot", async () => {
  const { anvil, dao, world, own, find, ask, short, caughtUp } = await setUp();
  const group = await world.subscribedChat();
  await world.server.say(group, "/settings power-shift on", { admin: true });
  expect((await ask("/delegates")).text).toMatch(/400 .*350 .*50 /s);

  const id = await dao.propose("Shifty");
  await dao.token.send(dao.dave, "delegate", dao.carol);
  expect(await find(own, "Your delegation changed")).toContain(`now delegates to ${short(dao.carol)}`);
  await find(group, `${short(dao.carol)} rose by 150`);
  await find(group, `${short(dao.bob)} fell by 150`);

  await dao.openVoting(id);
  await dao.vote(id, dao.bob, "yes");
  await anvil.mine(400);
  expect(await find(own, "Your delegate has not voted yet")).toContain(`${short(dao.carol)} can still vote`);
  await dao.governor.send(dao.carol, "castVoteWithReason", BigInt(id), 0, "Too costly");
  expect(await find(own, "Your delegate voted")).toMatch(/Against with 200 \w+: “Too costly”/);

  const [{ number }] = await listProposals(world.store, "konoha");
  const { text } = await ask(`/votes ${number}`);
  expect(text).toMatch(new RegExp(`2 votes.*Too costly.*not voted yet\n${short(dao.alice)} · 400`, "s"));
  expect(text).not.toContain("partial");
  expect(JSON.stringify(await ask(`/delegate ${dao.carol}`))).toContain(`konoha~delegate~${dao.carol}`);

  await caughtUp();
  const before = await anvil.snapshot();
  await dao.token.send(dao.dave, "delegate", dao.dave);
  expect(await find(own, "now delegates to itself")).toContain("rose by 150");
  await anvil.revert(before);
  await anvil.mine(3);
  await find(own, "Undone by a reorg");
  await caughtUp();
  expect((await ask("/delegates")).text).toMatch(/400 .*200 .*200 /s);

  await dao.token.send(dao.alice, "delegate", dao.dave);
  await find(own, "Your voting power changed");
  await dao.token.send(dao.alice, "transfer", dao.bob, parseEther("1"));
  await caughtUp();
  const told = world.store.db.selectFrom("alerts").select("kind").where("person", "is not", null);
  expect(await told.where("kind", "=", "power").execute()).toHaveLength(3);
  await world.server.say(own, "/unlink");
  expect(await told.execute()).toEqual([]);
});

test("asks the token for a delegate that is older than what has been read, and says that the list is partial", async () => {
  const { dao, own, find, ask, anvil, short } = await setUp({ hidePast: true });
  expect((await ask("/delegates")).text).toContain("partial");
  const id = await dao.propose("Old friends");
  await dao.openVoting(id);
  await anvil.mine(400);
  await find(own, `${short(dao.bob)} can still vote`);
  await dao.vote(id, dao.bob, "yes");
  await find(own, "Your delegate voted");
});
