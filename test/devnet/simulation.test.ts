// What a simulation says will move, against the balances after the same calls have really run.
import { pino } from "pino";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createStarknetChain } from "../../chain/starknet/chain.ts";
import { createStarknetPreviewer } from "../../previews/starknet/previewer.ts";
import { call } from "../support/preview-dao.ts";
import { type Devnet, deployDao, startDevnet, type TestDao, tokens, u256 } from "./devnet.ts";

let devnet: Devnet;
let dao: TestDao;
beforeAll(async () => {
  devnet = await startDevnet();
  dao = await deployDao(devnet);
});
afterAll(() => devnet?.stop());

async function simulate(executor: string, calls: ReturnType<typeof call>[]) {
  const log = pino({ level: "silent" });
  const labels = { [dao.bob]: "Bob", [dao.carol]: "Carol", [dao.dave]: "Dave" };
  const settings = { labels, tokens: [dao.floatingToken], treasury: dao.treasury };
  const previewer = createStarknetPreviewer({ chain: createStarknetChain({ rpc: [devnet.url], log }), settings, log });
  const votingToken = await previewer.token(dao.votingToken);
  return (await previewer.calls(calls, { at: "latest", executor, votingToken }))[0].simulation;
}

/** Runs `execute`, and checks that each balance in the simulation moved by just that much. */
async function expectToMove({ balances }, execute: () => Promise<unknown>) {
  const read = () =>
    Promise.all(balances.map(async ({ account, token }) => (await devnet.call(token, "balance_of", [account]))[0]));
  const before = await read();
  await execute();
  const moved = (await read()).map((after, index) => String(after - before[index]));
  expect(moved).toEqual(balances.map(({ amount }) => amount));
}

test("an account's calls are simulated in order", async () => {
  const pay = (to: string, amount: number) => call(dao.floatingToken, "transfer", to, u256(tokens(amount)));
  expect(await simulate(dao.dave, [pay(dao.bob, 600), pay(dao.carol, 600)])).toEqual({
    outcome: "reverts",
    reason: expect.stringMatching(/balance/i),
  });

  const calls = [pay(dao.bob, 600), pay(dao.carol, 100)];
  const simulation = await simulate(dao.dave, calls);
  expect(simulation.changes).toEqual([
    "Dave loses 700 ACN (70% of its ACN)",
    "Bob gains 600 ACN",
    "Carol gains 100 ACN",
  ]);
  await expectToMove(simulation, async () => {
    for (const { target, calldata } of calls) await devnet.send(dao.dave, target, "transfer", calldata);
  });
});

test("a proposal on our governance is simulated before it has passed", async () => {
  const payment = call(dao.treasury, "send_tokens_to_address", dao.bob, u256(tokens(40_000)), dao.floatingToken);
  const id = await dao.proposeCustom("send_tokens_to_address", payment.calldata);
  const simulation = await simulate(dao.governance, [payment]);
  expect(simulation).toMatchObject({
    changes: ["The treasury loses 40,000 ACN (40% of its ACN)", "Bob gains 40,000 ACN"],
  });
  await expectToMove(simulation, () => dao.enact(id));
});
