import { parseEther } from "viem";
import { expect, onTestFinished, test } from "vitest";
import { compileEvmWatch } from "../../../chain/evm/watch.ts";
import { createPollingSource } from "../../../chain/polling-source.ts";
import { syncOnce } from "../../../notifier/follow/follower.ts";
import { openStore } from "../../../storage/open.ts";
import { listProposals } from "../../../storage/proposals.ts";
import { deployDao, startAnvil, TIMELOCK_DELAY } from "../../support/anvil.ts";
import { follow, log } from "../../support/evm/follow.ts";

test.each([
  ["openzeppelin", "an archive", []],
  ["openzeppelin", "a pruned node", ["--prune-history", "8"]],
  ["bravo", "a pruned node", ["--prune-history", "8"]],
] as const)("the notifier follows %s on %s", async (kind, _, flags) => {
  const [anvil, store] = await Promise.all([startAnvil([...flags]), openStore(":memory:")]);
  onTestFinished(async () => void (await Promise.all([anvil.stop(), store.close()])));
  const dao = await deployDao(anvil, { governor: kind });
  const { address } = dao.governor;
  const { chain, governor } = follow({
    url: anvil.url,
    governor: kind,
    address,
    fromBlock: 0,
  });
  const followed = { id: "dao", name: "DAO", network: "anvil", address, chain, governor, labels: {}, ownChats: [] };
  const sync = () =>
    syncOnce({
      store,
      network: { id: "anvil", chain, compileWatch: async (spec) => compileEvmWatch(spec) },
      source: createPollingSource({ chain, pollMs: 10, log }),
      daos: [{ ...followed, kind, firstBlock: async () => dao.firstBlock }],
      log,
      signal: new AbortController().signal,
    });

  const old = await dao.propose("Old");
  await dao.pass(old);
  await dao.queue(old);
  await anvil.passTime(TIMELOCK_DELAY);
  await dao.execute(old);
  await dao.closeVoting(await dao.propose("Ignored"));
  await anvil.mine(50);
  await sync();
  expect((await listProposals(store, "dao")).toSorted((a, b) => a.number - b.number)).toMatchObject([
    { title: "Old", status: "executed", outcome: "passed", tally: { for: parseEther("400") } },
    { title: "Ignored", status: "rejected", outcome: "no quorum" },
  ]);

  const id = await dao.propose("New");
  const send = async () => {
    const stored = (await listProposals(store, "dao")).find((each) => each.id === id) ?? expect.unreachable();
    await anvil.send(dao.dave, (governor.nextStep(stored) ?? expect.unreachable()).call);
  };
  for (const step of [
    () => dao.openVoting(id),
    () => dao.vote(id, dao.alice, "yes"),
    () => dao.closeVoting(id),
    send,
    () => anvil.passTime(TIMELOCK_DELAY),
    send,
  ]) {
    await sync();
    await step();
  }
  await sync();
  const alerts = await store.db.selectFrom("alerts").select("kind").where("silent", "=", 0).orderBy("id").execute();
  const kinds = alerts.map((alert) => alert.kind).filter((each) => !/^(ends-in|large-vote|lead-changed)/.test(each));
  expect(kinds).toEqual(["proposed", "opened", "quorum", "result", "queued", "executed"]);
});
