import { afterAll, beforeAll, expect, test } from "vitest";
import { createEvmChain } from "../../../chain/evm/chain.ts";
import { MULTICALL3 } from "../../../chain/evm/multicall.ts";
import { type Anvil, type Deployed, startAnvil } from "../../support/anvil.ts";
import { createProvider } from "../../support/provider.ts";
import { log } from "../reader.ts";

let anvil: Anvil;
let getters: Deployed;

/** The getters are there from block 1, and Multicall3 from block 3 at the earliest. */
beforeAll(async () => {
  anvil = await startAnvil();
  getters = await anvil.deploy("AwkwardGetters");
  const code = await anvil.rpc("eth_getCode", (await anvil.deploy("Aggregator")).address, "latest");
  await anvil.mine();
  await anvil.rpc("anvil_setCode", MULTICALL3, code);
  await anvil.mine();
});
afterAll(() => anvil.stop());

function connect() {
  const { transport, calls } = createProvider(anvil.url);
  const chain = createEvmChain({ rpc: [anvil.url], log, transport });
  const read = (at, ...inputs) =>
    Promise.all(
      inputs.map((data) => chain.call({ to: getters.address, data }, at).then(Number, (error) => error.message)),
    );
  return { calls, read };
}

const twice = (count: number) => Array.from({ length: count }, (_, value) => getters.data("twice", value));

test("the reads of one tick are one call, and each keeps its own answer or revert", async () => {
  const { calls, read } = connect();
  expect(await read("latest", ...twice(3), getters.data("limited"))).toEqual([0, 2, 4, "RateLimited: rate limit hit"]);
  expect(calls).toEqual({ eth_getCode: 1, eth_call: 1 });
  expect((await read(4, ...twice(150))).at(-1)).toBe(298);
  expect(calls).toEqual({ eth_getCode: 1, eth_call: 3 });
});

test("blocks from before Multicall3 are read one by one, after one try", async () => {
  const { calls, read } = connect();
  for (const _ of [1, 2]) expect(await read(1, ...twice(2))).toEqual([0, 2]);
  expect(calls.eth_call).toBe(5);
});

test("a getter that burns the gas does not make the next one fail", async () => {
  const answers = await connect().read("latest", getters.data("burnGas"), getters.data("heavy"));
  expect(answers).toEqual(["it reverts with no reason", 1]);
});

test("a missing function is checked alone only once", async () => {
  const { calls, read } = connect();
  for (const _ of [1, 2])
    expect(await read("latest", "0x12345678", ...twice(1))).toEqual(["it reverts with no reason", 0]);
  expect(calls.eth_call).toBe(3);
});
