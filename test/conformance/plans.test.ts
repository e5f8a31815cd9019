// The whole bot on the Starknet recordings, with no `from_block`, behind every kind of node and provider.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { serve } from "../../../shared/recordings/replay.mjs";
import { connectChains } from "../../app/daos.ts";
import { startBehindPlan } from "../support/behind-plan.ts";
import { PLANS } from "../support/plans.ts";
import { silent } from "../support/world.ts";

/** The recordings are short, so a pruned node keeps only this many blocks of them. */
const KEEP = 3;

const shallow = (depth) => (depth?.keep ? { ...depth, keep: KEEP } : depth);
const STARKNET_PLANS = Object.entries(PLANS)
  .filter(([name]) => /Pathfinder|Juno|alchemy|infura|quicknode|drpc|ankr|publicNode/.test(name))
  .map(([name, plan]) => [name, { ...plan, state: shallow(plan.state), history: shallow(plan.history) }]);

it.for(["konoha", "carmine", "ekubo", "oz-cairo"])(
  "%s goes live and loses no proposal behind any plan",
  async (name) => {
    const folder = fileURLToPath(new URL(`../../../shared/recordings/${name}`, import.meta.url));
    const { governor, address, proposals } = JSON.parse(readFileSync(`${folder}/expected.json`, "utf8"));
    const { block, id } = proposals.toSorted((a, b) => a.block - b.block).at(-1);
    const node = await serve(folder, { head: block - 1 });
    onTestFinished(node.close);
    const bots = await Promise.all(
      STARKNET_PLANS.map(([plan, limits]) =>
        startBehindPlan(plan, limits, { kind: "starknet", url: node.url }, { governor, address }),
      ),
    );
    for (const bot of bots) await bot.historyRead();

    node.setHead(block);
    for (const bot of bots) {
      const announced = () => bot.titles().filter((title) => title.includes("New proposal"));
      await bot.waitFor(() => announced().length > 0, "the alert");
      const ids = (await bot.proposals()).map((proposal) => proposal.id);
      expect([announced().length, (await bot.status()).problems], bot.name).toEqual([1, []]);
      // OpenZeppelin's contract has no list of the proposals whose events a node has pruned.
      if (name === "oz-cairo" && PLANS[bot.name].history) expect(ids, bot.name).toContain(id);
      else expect(ids.toSorted(), bot.name).toEqual([...new Set(proposals.map((one) => one.id))].toSorted());
    }
  },
);

it.for(["ekubo", "oz-cairo"])("recovers each %s proposal from state as its events tell it", async (name) => {
  const folder = fileURLToPath(new URL(`../../../shared/recordings/${name}`, import.meta.url));
  const { governor, address } = JSON.parse(readFileSync(`${folder}/expected.json`, "utf8"));
  const node = await serve(folder);
  onTestFinished(node.close);
  const bot = await startBehindPlan("archive", {}, { kind: "starknet", url: node.url }, { governor, address });
  await bot.historyRead();
  const { daos } = await connectChains(bot.config, { log: silent });
  const head = await daos[0].chain.head();
  const proposals = await bot.proposals();
  expect(proposals.length).toBeGreaterThan(2);
  for (const { id, proposer, status, tally, startsAt, endsAt, expiresAt } of proposals) {
    const recovered = await daos[0].governor.recover(id, head);
    expect(recovered).toMatchObject({ partial: true, proposer, tally, startsAt, endsAt });
    // Without its calls, a passed signal cannot be told from a proposal that expires.
    if (status !== "passed" || expiresAt !== undefined) expect(recovered.status).toBe(status);
    expect(daos[0].governor.nextStep(recovered)).toBeUndefined();
  }
  expect(await daos[0].governor.recover("999", head)).toBeUndefined();
});
