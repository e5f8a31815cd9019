import { type Hex, maxUint256, parseEther, zeroAddress } from "viem";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createEvmChain } from "../../../chain/evm/chain.ts";
import { allWarnings, isIncomplete } from "../../../governance/preview.ts";
import { withPreviewDeadline } from "../../../governance/preview-deadline.ts";
import type { EvmPreviewContext } from "../../../previews/evm/types.ts";
import { type Anvil, deployDao, startAnvil, type TestDao, TIMELOCK_DELAY } from "../../support/anvil.ts";
import { faultyNode, refusal, serve } from "../../support/evm/faulty-node.ts";
import { log } from "../../support/evm/follow.ts";
import { account } from "./offline.ts";
import { calldata, previewerFor } from "./preview-bench.ts";

let anvil: Anvil;
let dao: TestDao;
let context: EvmPreviewContext;

beforeAll(async () => {
  anvil = await startAnvil();
  dao = await deployDao(anvil, { governor: "openzeppelin" });
  context = {
    at: "latest",
    governor: dao.governor.address,
    executor: dao.executor,
    votingToken: { address: dao.token.address, symbol: "GOV", decimals: 18 },
    clock: "blocks",
    labels: { [dao.executor]: "the timelock", [dao.bob]: "Bob", [dao.carol]: "Carol" },
  };
});
afterAll(() => anvil.stop());

const action = (target: string, data: Hex, value = 0n) => ({ target, data, value });
const pay = (to: string, amount: string) =>
  action(dao.token.address, dao.token.data("transfer", to, parseEther(amount)));
const nodeWithout = (...methods: string[]) =>
  faultyNode(anvil, ({ method }) => (methods.includes(method) ? refusal("no such method", -32601) : undefined));

async function withCode(byte: string, code: string): Promise<Hex> {
  await anvil.rpc("anvil_setCode", account(byte), `0x${code}`);
  return account(byte);
}

describe("a simulation", () => {
  test("by either method matches the balances and the owner after a real execution", async () => {
    const box = await anvil.deploy("Box", dao.executor);
    // Whatever it is called with, it passes its coins on to Dave.
    const forwarder = await withCode("f0", `5f5f5f5f3473${dao.dave.slice(2)}5af100`);
    const actions = [
      pay(dao.bob, "30"),
      action(dao.token.address, dao.token.data("approve", dao.executor, parseEther("5"))),
      action(dao.token.address, dao.token.data("transferFrom", dao.executor, dao.carol, parseEther("5"))),
      action(forwarder, "0x12345678", parseEther("6")),
      action(box.address, box.data("transferOwnership", dao.bob)),
    ];
    const id = await dao.propose("Many things", actions);
    const previews = await previewerFor(anvil.url).calls(actions, context);
    const [traced] = await previewerFor(await nodeWithout("eth_simulateV1")).calls(actions, context);
    const { simulation } = previews[0];
    expect(traced.simulation).toEqual(simulation);
    expect(simulation.changes).toEqual([
      "The timelock loses 35 GOV (17.5% of its GOV)",
      "The timelock loses 6 ETH (60% of its ETH)",
      "Bob gains 30 GOV",
      "Carol gains 5 GOV",
      expect.stringMatching(/^0x\S+ gains 6 ETH$/),
      // OpenZeppelin's token logs no approval when an allowance is spent.
      "Allow the timelock to spend 5 GOV from the timelock (2.5% of its GOV)",
      expect.stringMatching(/^Transfer ownership of 0x\S+ to Bob$/),
    ]);

    await dao.pass(id);
    await dao.queue(id);
    await anvil.passTime(TIMELOCK_DELAY);
    const balances = () =>
      Promise.all(
        simulation.balances.map(async ({ account, token }) =>
          token
            ? dao.token.read<bigint>("balanceOf", account)
            : BigInt(await anvil.rpc<Hex>("eth_getBalance", account, "latest")),
        ),
      );
    const before = await balances();
    await dao.execute(id);
    const moved = (await balances()).map((after, index) => String(after - before[index]));
    expect(moved).toEqual(simulation.balances.map(({ amount }) => amount));
    expect((await box.read<string>("owner")).toLowerCase()).toBe(dao.bob);
  });

  test("finds an owner that a call with no name changes with no event", async () => {
    // With a selector alone it returns slot 0, and with an argument it stores that there.
    const quiet = await withCode("f1", "36600414600d576004355f55005b5f545f5260205ff3");
    const [preview] = await previewerFor(anvil.url).calls(
      [action(quiet, calldata("mystery(address)", dao.bob))],
      context,
    );
    expect(preview.warnings).toContain("Changes the owner: Bob will control 0xf1f1…f1f1.");
  });

  test("says which call reverts, and why", async () => {
    const [first] = await previewerFor(anvil.url).calls([pay(dao.bob, "100"), pay(dao.bob, "150")], context);
    expect(first.simulation).toEqual({
      outcome: "reverts",
      reason: "call 2 fails: the timelock does not hold enough of the token",
    });
  });

  test("says which calls it had to leave out", async () => {
    const actions = [pay(dao.bob, "1"), action(dao.governor.address, dao.governor.data("setVotingPeriod", 50))];
    const [first] = await previewerFor(anvil.url).calls(actions, context);
    expect(first.simulation.notes).toEqual(["Call 2 is left out: only the governor's own execution can make it."]);
  });

  test("does not say that a proposal reverts for want of a call that was left out", async () => {
    const [governor, token] = [dao.governor.address, dao.token.address];
    const allow = dao.token.data("approve", dao.executor, parseEther("1"));
    const actions = [
      pay(governor, "1"),
      action(governor, dao.governor.data("relay", token, 0n, allow)),
      action(token, dao.token.data("transferFrom", governor, dao.bob, parseEther("1"))),
    ];
    const [first, , last] = await previewerFor(anvil.url).calls(actions, context);
    expect(first.simulation).toEqual({
      outcome: "unavailable",
      reason: "only the governor's own execution can make call 2",
    });
    expect(last.warnings).toContainEqual(expect.stringMatching(/^Would fail without call 2, /));
  });

  test("that the node cannot do is said to be missing", async () => {
    const [first] = await previewerFor(await nodeWithout("eth_simulateV1", "debug_traceCall")).calls(
      [pay(dao.bob, "1")],
      context,
    );
    expect(first).toMatchObject({ function: "transfer", simulation: { outcome: "unavailable" } });
    expect(first.incomplete).toBeUndefined();
  });
});

test("a large mint cannot pass as many small ones", async () => {
  const part = ((await dao.token.read<bigint>("totalSupply")) * 6n) / 100n;
  const mint = action(dao.token.address, calldata("mint(address,uint256)", dao.bob, part));
  const previews = await previewerFor(anvil.url).calls([mint, mint], context);
  expect(allWarnings(previews).filter((warning) => warning.startsWith("Mints"))).toEqual([
    "Mints a large amount: it adds 12% to the supply. That counts the calls before this one.",
  ]);
});

test("an empty call is a signal only if it can run no code", async () => {
  const previewer = previewerFor(anvil.url);
  const empty = (target: string) => action(target, "0x");
  expect(await previewer.calls([zeroAddress, dao.bob, dao.executor, dao.governor.address].map(empty), context)).toEqual(
    [],
  );
  const previews = await previewer.calls([dao.bob, await withCode("f2", "60015f55")].map(empty), context);
  expect(allWarnings(previews)).toEqual([
    "An empty call runs any receive or fallback function of 0xf2f2…f2f2, and what that does is unknown.",
  ]);
});

test("a token with no decimals is an NFT only if it says so", async () => {
  // Each answers one selector with one word, and reverts at any other.
  const answering = (selector: string, word: string) => `5f3560e01c63${selector}146011575f5ffd5b7f${word}5f5260205ff3`;
  const token = await withCode("f3", answering("95d89b41", "4f4c44".padEnd(64, "0")));
  const nft = await withCode("f4", answering("01ffc9a7", "1".padStart(64, "0")));
  const approve = async (target: string, amount: bigint) =>
    (
      await previewerFor(anvil.url).calls([action(target, calldata("approve(address,uint256)", dao.bob, amount))], {
        ...context,
        settled: true,
      })
    )[0];
  expect((await approve(token, maxUint256)).warnings).toEqual([
    expect.stringMatching(/^Unlimited approval: Bob .* OLD /),
  ]);
  expect((await approve(nft, 7n)).summary).toBe("Allow Bob to move NFT #7 of 0xf4f4…f4f4");
});

test("a bridged call is read on its own chain if that is configured, and goes on without it if that fails", async () => {
  const base = await startAnvil(["--chain-id", "8453"]);
  try {
    // The first contract of each chain has the same address: GOV here, and this token there.
    const token = await base.deploy("NamedToken", "THERE", dao.bob);
    expect(token.address).toBe(dao.token.address);
    const message = calldata(
      "sendMessage(address,bytes,uint32)",
      token.address,
      token.data("transfer", dao.bob, 2_500_000),
      1,
    );
    const summaryWith = async (url: string) => {
      const evmNodes = async (id: number) => (id === 8453 ? createEvmChain({ rpc: [url], log }) : undefined);
      const previewer = previewerFor(anvil.url, {}, { evmNodes });
      return (await previewer.calls([action("0x866e82a600a1414e583f7f13623f1ac5d58b0afa", message)], context))[0]
        .summary;
    };
    expect(await summaryWith(base.url)).toMatch(/^On Base: Send 2.5 THERE \(0x\S+\) from the bridge to 0x/);
    const failing = await faultyNode(base, ({ method }) => (method === "eth_call" ? refusal("down") : undefined));
    expect(await summaryWith(failing)).toMatch(/^On Base: Send 2,500,000 base units of 0x/);
  } finally {
    await base.stop();
  }
});

test("a preview that misses its deadline is raw, and marked to be tried again", async () => {
  const previewer = previewerFor(await serve(() => {}));
  const previews = await withPreviewDeadline(50, () => previewer.calls([pay(dao.bob, "1")], context));
  expect(previews).toMatchObject([{ raw: { selector: "0xa9059cbb" }, warnings: [expect.any(String)] }]);
  expect(isIncomplete(previews)).toBe(true);
});
