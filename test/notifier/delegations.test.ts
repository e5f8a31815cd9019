import { expect, test } from "vitest";
import { delegatesOf, listDelegates, readSpan } from "../../storage/delegations.ts";
import { until } from "../support/govcrier.ts";
import { ALICE, BOB, CAROL, TOKEN } from "../support/konoha-chain.ts";
import { createWorld } from "../support/world.ts";

test("amounts that are delegated and taken back add up across history, new blocks and a reorg", async () => {
  const world = await createWorld({ shape: "govcrier" });
  const { dao, store } = world;
  const emit = (name: string, ...data) => dao.block((block) => block.at(dao.address).emit(["VotesEvent", name], data));
  const isRead = async () => {
    const span = await readSpan(store.db, "konoha");
    return span?.state === "complete" && span.last_block === dao.node.head().number;
  };
  const powers = async () => {
    await world.settled();
    await until(isRead, "the delegations");
    const delegates = await listDelegates(store.db, "konoha", { limit: 9 });
    return delegates.map(({ address, power }) => `${address} ${power / TOKEN}`);
  };
  emit("Delegated", ALICE, BOB, 30n * TOKEN);
  emit("Delegated", ALICE, CAROL, 20n * TOKEN);
  await world.start({ pollMs: 1 });
  expect(await powers()).toEqual([`${BOB} 30`, `${CAROL} 20`]);

  await world.after(() => dao.pass(5));
  const fork = dao.node.head().number;
  emit("DelegationWithdrawn", ALICE, BOB, 30n * TOKEN);
  expect(await powers()).toEqual([`${CAROL} 20`]);
  expect((await delegatesOf(store.db, "konoha", [ALICE])).get(ALICE)).toEqual([CAROL]);

  dao.reorg(fork);
  dao.pass(7);
  emit("Delegated", BOB, CAROL, 15n * TOKEN);
  expect(await powers()).toEqual([`${CAROL} 35`, `${BOB} 30`]);
});
