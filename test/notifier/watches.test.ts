import { expect, it } from "vitest";
import { until } from "../support/govcrier.ts";
import { createWorld } from "../support/world.ts";

const ADDRESS = "core::starknet::contract_address::ContractAddress";

function emitting(name: string, members: [string, string, "key" | "data"][]) {
  const event = {
    type: "event",
    kind: "struct",
    name: `app::${name}`,
    members: members.map(([name, type, kind]) => ({ name, type, kind })),
  };
  const root = {
    type: "event",
    kind: "enum",
    name: "app::Event",
    variants: [{ name, type: event.name, kind: "nested" }],
  };
  return { abi: [event, root], functions: {} };
}

const pool = emitting("Swap", [
  ["trader", ADDRESS, "key"],
  ["amount", "core::integer::u128", "data"],
]);
const factory = emitting("Created", [["pool", ADDRESS, "data"]]);

async function watching(command: string) {
  const world = await createWorld();
  const { node } = world.dao;
  node.mine((block) => {
    block.deploy("0xf00", pool);
    block.deploy("0xfac", factory);
  });
  await world.start();
  const chat = world.server.createChat();
  await world.server.say(chat, command, { admin: true });
  return {
    ...world,
    node,
    chat,
    swap: (block, at: string, trader: string, amount: number) => block.at(at).emit(["Swap", trader], [amount]),
    amounts: () => world.texts(chat).map((text) => /amount: (\d+)/.exec(text)?.[1] ?? text.split("\n")[0]),
  };
}

it("announces the events that match, from the very next block", async () => {
  const { node, swap, after, amounts } = await watching("/watch add 0xf00 Swap trader=0xa,0xb");
  await after(() =>
    node.mine((block) => ["0xa", "0xc", "0xb"].map((trader, index) => swap(block, "0xf00", trader, index))),
  );
  expect(amounts()).toEqual(["0", "2"]);
});

it("watches a factory's contract from its first block, across a restart and a reorg", async () => {
  const world = await watching("/watch add 0xfac Swap factory=Created.pool");
  const { node, swap, after, amounts } = world;
  const create = (address: string, amount: number) =>
    node.mine((block) => {
      block.deploy(address, pool);
      block.at("0xfac").emit(["Created"], [address]);
      swap(block, address, "0xa", amount);
    });
  await after(() => create("0xc1", 1));
  await world.stop();
  node.mine((block) => swap(block, "0xc1", "0xa", 2));
  await world.start();
  const fork = node.head().number;
  await after(() => create("0xc2", 3));
  expect(amounts()).toEqual(["1", "2", "3"]);

  node.reorg(fork);
  // On the new branch that contract is not the factory's.
  node.mine((block) => block.deploy("0xc2", pool));
  await after(() => node.mine((block) => [swap(block, "0xc2", "0xa", 4), swap(block, "0xc1", "0xa", 5)]));
  expect(amounts()).toEqual(["1", "2", "Undone by a reorg", "5"]);
});

it("summarises a noisy watch, and counts every event", async () => {
  const world = await watching("/watch add 0xf00 Swap");
  const { node, swap, after, amounts } = world;
  for (let amount = 1; amount <= 12; amount++)
    await after(() => node.mine((block) => swap(block, "0xf00", "0xa", amount)));
  await world.stop();
  await world.start();
  await after(() => node.mine(undefined, { seconds: 600 }));
  expect(amounts()).toEqual(["1", "2", "3", "4", "5", "12"]);
  expect(world.texts(world.chat).at(-1)).toContain("6 more events");
});

it("keeps every post that a rewind's replay finds again, however many", async () => {
  const { node, swap, after, amounts } = await watching("/watch add 0xf00 Swap");
  for (let amount = 1; amount <= 8; amount++) {
    await after(() => node.mine((block) => swap(block, "0xf00", "0xa", amount), { seconds: 200 }));
  }
  const polls = () => node.requests.starknet_getBlockWithTxHashes;
  const before = polls();
  node.faults.lag = 8;
  await until(() => polls() > before + 5);
  node.faults.lag = 0;
  await after(() => node.mine());
  expect(amounts()).toEqual(["1", "2", "3", "4", "5", "6", "7", "8"]);
});
