import { getAddress } from "viem";
import { expect, test } from "vitest";
import { readVoteTotals } from "../../storage/votes.ts";
import { until } from "../support/govcrier.ts";
import { createHubWorld } from "../support/snapshot-world.ts";

const voter = (index: number) => `0x${(index + 1).toString(16).padStart(40, "0")}`;

test("a poll's past votes are fetched in pages, and a later vote replaces the voter's first", async () => {
  const world = await createHubWorld();
  const { hub } = world;
  const id = hub.propose("dao.eth");
  // More than a page of them share one second.
  for (let index = 0; index < 1200; index++) hub.vote(id, getAddress(voter(index)), 1, 1);
  await world.start();
  await until(async () => (await readVoteTotals(world.store.db, "polls", id)).count === 1200);
  hub.pass(5);
  await world.after(() => hub.vote(id, getAddress(voter(7)), 2, 50, { reason: "I changed my mind" }));
  const votes = await world.json("votes", { id: "1" });
  expect(votes).toHaveLength(1200);
  expect(votes[0]).toEqual({
    voter: voter(7),
    choice: "no",
    weight: String(50n * 10n ** 18n),
    reason: "I changed my mind",
  });
});

test("votes among options are listed in the poll's words, and encrypted ones make the list partial", async () => {
  const world = await createHubWorld();
  const { hub } = world;
  await world.start();
  const open = await world.after(() => hub.propose("dao.eth", { type: "approval", choices: ["Tea", "Cake"] }));
  const hidden = await world.after(() => hub.propose("dao.eth", { privacy: "shutter" }));
  await world.after(() => [hub.vote(open, voter(0), [1, 2], 3), hub.vote(hidden, voter(0), 1, 3)]);
  expect(await world.json("votes", { id: "1" })).toMatchObject([{ choice: "Tea, Cake", options: ["1", "2"] }]);
  expect(await world.page("/polls~1~view")).toContain("All votes");
  expect(await world.page("/polls~2~view")).toContain("encrypted until voting ends, so this list is partial");
});
