import { expect, it } from "vitest";
import { NodeError } from "../../chain/errors.ts";
import { selectorOf } from "../../chain/starknet/felt.ts";
import { createWebApp } from "../../web/app.ts";
import { until } from "../support/govcrier.ts";
import { createSpaceChain, DELAY, MAX_VOTING, TOKEN } from "../support/snapshot-x-chain.ts";
import { createWorld, silent } from "../support/world.ts";

async function started(options = {}, publicUrl = "https://vote.example.org") {
  const dao = createSpaceChain({ holders: { "0xa1": 400n * TOKEN }, ...options });
  const world = await createWorld({ dao, publicUrl });
  const chat = await world.subscribedChat();
  await world.start();
  return { dao, world, chat };
}

it("announces a proposal without its document, and edits every post when that arrives, with no new block", async () => {
  const { dao, world, chat } = await started();
  await world.after(() => dao.propose({ title: "Late news", withheld: true }));
  await world.after(() => dao.pass(DELAY));
  expect(world.titles(chat)).toEqual(["#1 New proposal: Untitled proposal", "#1 Voting is open: Untitled proposal"]);
  dao.gateway.release();
  await until(() => world.titles(chat).every((title) => title.endsWith("Late news")), "the edits");
  expect(world.texts(chat).join()).not.toContain("IPFS");
  expect(world.titles(chat)).toHaveLength(2);
});

it("has the page build the call for the connected account, with its whitelist proof", async () => {
  const { dao, world } = await started({ whitelist: { "0xa1": 50n * TOKEN, "0xb1": 1n } });
  dao.propose({ choices: ["Weekly", "Daily"] });
  await world.after(() => dao.pass(DELAY + 1));
  const app = createWebApp({ store: world.store, daos: world.daos, log: silent, clientScript: "" });
  const page = await until(async () => {
    const text = await (await app.request("/konoha~1~no")).text();
    return text.includes("authenticate_vote") && text;
  }, "the page to offer the vote");
  expect(page).toContain("Daily (Against)");
  expect(page).not.toContain("Copy call");
  const check = async (address) => (await app.request(`/konoha~1~no/check?address=${address}`)).json();
  expect(await check("0xa1")).toMatchObject({ call: { entrypoint: "authenticate_vote" } });
  expect(dao.send((await check("0xa1")).call, "0xa1")).toBe(450n * TOKEN);
  expect(await check("0xdead")).toMatchObject({
    outcome: "refused",
    reason: expect.stringContaining("no voting power"),
  });
});

it("leads to Snapshot's own page where the space takes only signatures", async () => {
  const { dao, world, chat } = await started({ signaturesOnly: true });
  dao.propose();
  await world.after(() => dao.pass(DELAY));
  const firstButton = () => world.server.messages(chat)[0].buttons.flat()[0];
  await until(() => firstButton().label === "Vote on Snapshot", "the button");
  expect(firstButton().url).toMatch(/^https:\/\/snapshot\.box\/#\/sn-sep:0x0+5bace\/proposal\/1$/);
});

it("gives a call in the chat only for a named voter, and otherwise the site", async () => {
  const { dao, world, chat } = await started({ whitelist: { "0xa1": 50n * TOKEN, "0xb1": 1n } }, "");
  dao.propose();
  await world.after(() => dao.pass(DELAY + 1));
  const answer = async (command) => (await world.server.say(chat, command)).text;
  expect(await answer("/vote 1 yes")).toContain("Open snapshot.box");
  expect(await answer("/vote 1 yes voter=0xa1")).toMatch(/authenticate_vote.*voter 0xa1.*0x2, 0x0, 0x0, 0x1, 0x6/s);
});

it("edits a voter's reason into its posts when it arrives late", async () => {
  const { dao, world, chat } = await started();
  const follower = world.server.createChat("private");
  for (const command of ["/link follow 0xa1", "/remindme on"]) await world.server.say(follower, command);
  await world.server.say(chat, "/settings large-vote on", { admin: true });
  const id = dao.propose();
  await world.after(() => dao.pass(DELAY + 1));
  dao.gateway.withhold(dao.gateway.add({ reason: "Too dear" }));
  await world.after(() => dao.vote(id, "0xa1", "no", "Too dear"));
  const posts = () => [chat, follower].flatMap(world.texts).filter((text) => text.includes("0xa1 voted Against"));
  expect(posts().map((text) => text.includes("Too dear"))).toEqual([false, false]);
  dao.gateway.release();
  await until(() => posts().every((text) => text.includes("“Too dear”")), "the edits");
  expect(posts()).toHaveLength(2);
});

it("calls a vote large by its share of all votes where there is no quorum", async () => {
  const holders = { "0xa1": 400n * TOKEN, "0xa2": 1n * TOKEN, "0xa3": 200n * TOKEN };
  const { dao, world, chat } = await started({ holders });
  await world.server.say(chat, "/settings large-vote on", { admin: true });
  const id = dao.propose();
  await world.after(() => dao.pass(DELAY + 1));
  for (const voter of Object.keys(holders)) await world.after(() => dao.vote(id, voter, "yes"));
  expect(world.texts(chat).flatMap((text) => /(0xa\d) voted/.exec(text)?.[1] ?? [])).toEqual(["0xa1", "0xa3"]);
});

it("alerts each time that an update changes the calls, and not when it changes only the text", async () => {
  const { dao, world, chat } = await started();
  const calling = (name: string) => ({
    executor: dao.executors.timelock,
    payload: [1, dao.token, selectorOf(name), 0, 77],
  });
  const [first, second] = [calling("transfer"), calling("approve")];
  const id = await world.after(() => dao.propose(first));
  for (const fields of [{ ...first, body: "Typo" }, second, first, second, {}])
    await world.after(() => dao.update(id, fields));
  expect(world.titles(chat).slice(1)).toEqual(Array(4).fill("#1 Calls changed: A proposal"));
  expect(world.texts(chat).slice(1)).toEqual(
    ["approve", "transfer", "approve", "now runs no calls"].map((words) => expect.stringContaining(words)),
  );
});

it("knows its whitelist after a restart with no live proposal, on a node that no longer has the space's creation", async () => {
  const { dao, world } = await started({ whitelist: { "0xa1": 50n * TOKEN, "0xb1": 7n } });
  await world.after(() => dao.propose());
  await world.after(() => dao.pass(DELAY + MAX_VOTING));
  await world.stop();
  const [followed] = world.daos;
  followed.governor = dao.governor({ ...followed.chain, events: () => Promise.reject(new NodeError("pruned")) });
  await world.start();
  await world.after(() => dao.pass(1));
  expect(await followed.governor.votingPower("0xb1", [])).toMatchObject({ power: 7n, notes: [] });
});
