// The whole bot on Anvil, with no `from_block`, behind every kind of EVM node and provider.
import { expect, onTestFinished, test } from "vitest";
import { deployDao, startAnvil } from "../support/anvil.ts";
import { startBehindPlan } from "../support/behind-plan.ts";
import { PLANS } from "../support/plans.ts";

const EVM_PLANS = Object.entries(PLANS).filter(([name]) => !/Pathfinder|Juno/.test(name));

test.for(["openzeppelin", "bravo"])("%s goes live and loses no proposal behind any plan", async (governor) => {
  const anvil = await startAnvil();
  onTestFinished(anvil.stop);
  const dao = await deployDao(anvil, { governor });
  await dao.closeVoting(await dao.propose("# Old"));
  await anvil.mine(150);
  const node = { kind: "evm", url: anvil.url };
  const bots = await Promise.all(
    EVM_PLANS.map(([name, plan]) => startBehindPlan(name, plan, node, { governor, address: dao.governor.address })),
  );

  await dao.propose("# New");
  for (const bot of bots) {
    await bot.waitFor(() => bot.titles().length > 0, "the alert");
    await bot.historyRead();
    const { history, problems } = await bot.status();
    const titles = (await bot.proposals()).map(({ title }) => title);
    expect([bot.titles(), problems], bot.name).toEqual([[expect.stringMatching(/^#\d+ New proposal: New$/)], []]);
    if (!PLANS[bot.name].history?.keep) expect(titles, bot.name).toEqual(["New", "Old"]);
    else {
      expect(history.state, bot.name).toBe("pruned");
      // Bravo's contract lists its proposals, and OpenZeppelin's does not.
      expect(titles, bot.name).toHaveLength(governor === "bravo" ? 2 : 1);
    }
  }
});
