// What `govcrier doctor` says of nodes with limits, and that `start` refuses what it refuses.
import { expect, test } from "vitest";
import { doctor } from "../../cli/doctor/doctor.ts";
import { historyCost } from "../../cli/doctor/estimates.ts";
import { deployDao, startAnvil } from "../support/anvil.ts";
import { run, workspace } from "../support/govcrier.ts";
import { PLANS } from "../support/plans.ts";
import { startProvider } from "../support/provider.ts";
import { refuse as refuseWith } from "../support/starknet-node.ts";
import { closing, configOf, log, stage } from "./stage.ts";

async function examine(document) {
  const lines: string[] = [];
  const code = await doctor(configOf(document), log, (line) => lines.push(line)).then(
    () => 0,
    (error) => error.exitCode,
  );
  return { code, text: lines.join("\n") };
}

async function behind(plan, { network = {}, url = "url", prepare = (_node) => {} } = {}) {
  const { dao, document } = await stage();
  dao.propose();
  dao.node.mineEmpty(3_000);
  prepare(dao.node);
  const provider = await closing(startProvider(dao.node.transport, plan));
  return examine(document({ network: { rpc: [provider[url]], poll_ms: undefined, ...network } }));
}

test.for([
  [
    {},
    ["whole history", "at any block", "no rate limit", "about 9,600 calls a day, and 17,000 while", "under a minute"],
  ],
  [PLANS.quicknode, ["at most 5 blocks", "about 15 calls a second", "minutes and about 1,800 calls"]],
  [{ range: { blocks: 2_500, refusal: () => ({ code: -32603, message: "Timed out" }) } }, ["at most 750 blocks"]],
  [PLANS.drpc, ["batches of 3 calls"]],
  [
    PLANS.publicNode,
    ["history only from block 2,902", "state of about the last 100 blocks", "are read from the contract"],
  ],
  [PLANS.prunedJuno, ["note  networks.main.rpc[0]", "history only from block 2,874, which is the last 4 minutes"]],
])("it says what a node's limits mean (%#)", async ([plan, phrases]) => {
  const { code, text } = await behind(plan);
  for (const phrase of phrases) expect(text).toContain(phrase);
  expect(code).toBe(0);
});

test("it passes a node whose searches for the newest blocks often reach a server that is behind", async () => {
  let refusals = 7;
  const prepare = (node) => {
    node.faults.before = (method, params) => {
      const isAtHead = method === "starknet_getEvents" && params.filter.to_block.block_hash === node.head().hash;
      if (isAtHead && refusals-- > 0) refuseWith(24, "Block not found");
    };
  };
  const { code, text } = await behind({}, { prepare });
  expect([code, refusals < 0], text).toEqual([0, true]);
});

test("it warns of a poll_ms that a free plan cannot afford, and tries a subscription", async () => {
  const { text } = await behind({}, { network: { poll_ms: 1_000 }, url: "socketUrl" });
  expect(text).toContain("about 130,000 calls a day.\n      That may spend a free plan's quota");
  expect(text).toContain("It takes subscriptions");
});

const answering = (name: string, answer: () => unknown) => ({
  prepare(node) {
    node.faults.tamper = (method, result) => (method === name ? answer() : result);
  },
});
const refuse = () => {
  throw new Error("not on this plan");
};

test.for([
  [{}, answering("starknet_getEvents", refuse), 78, "The bot cannot work without that call"],
  [{}, answering("starknet_syncing", () => ({ highest_block_num: 9_000 })), 75, "is still syncing"],
  [PLANS.publicNode, { network: { poll_ms: 600_000 } }, 78, "events would be gone before the next poll"],
  [{ ...PLANS.alchemy, spent: true }, {}, 75, "has no calls left in its plan's quota"],
])("it fails a node that the bot could not follow (%#)", async ([plan, options, code, text]) => {
  expect(await behind(plan, options)).toMatchObject({ code, text: expect.stringContaining(text) });
});

test("on an EVM chain, it warns that proposals older than the node's logs may be missing", async () => {
  const anvil = await startAnvil();
  await closing(Promise.resolve({ close: anvil.stop }));
  const dao = await deployDao(anvil, { governor: "openzeppelin" });
  await anvil.mine(150);
  const provider = await closing(startProvider(anvil.url, { ...PLANS.reth, range: PLANS.alchemy.range }));
  const { code, text } = await examine({
    networks: { main: { kind: "evm", rpc: [provider.url] } },
    daos: { dao: { network: "main", governor: "openzeppelin", address: dao.governor.address } },
  });
  for (const phrase of ["at most 10 blocks", "the last 20 minutes", "may be missing"]) expect(text).toContain(phrase);
  expect(code).toBe(0);
});

test("years of history in ten-block searches are spread over days", () => {
  const node = { search: { blocks: 10, ms: 80 }, blocksPerSearch: 10 };
  expect(historyCost("evm", node, 1_000_000, 0)).toMatchObject({ rationed: true, seconds: 10 * 86_400 });
});

test.for([{ address: "0xda001" }, { address: "0x123" }, { governor: "ekubo" }])(
  "start refuses %j, as doctor does",
  async (entry) => {
    const { document } = await stage();
    const { code, text } = await examine(document({ entry }));
    const started = await run(workspace(document({ entry })), ["start"]);
    expect([code, started.code]).toEqual([78, 78]);
    expect(started.stderr).toContain(/^FAIL +(.*)$/m.exec(text)[1]);
  },
);
