import { encodeErrorResult, type Hex, namehash, pad, parseAbi, toEventSelector } from "viem";
import * as viemChains from "viem/chains";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ContractError, NodeError, PrunedStateError } from "../../../chain/errors.ts";
import { parseAddress } from "../../../chain/evm/address.ts";
import { createEvmChain } from "../../../chain/evm/chain.ts";
import { findDeployment } from "../../../chain/evm/first-block.ts";
import { mergeFilters } from "../../../chain/evm/log-filters.ts";
import { currencyOf, EXPLORERS } from "../../../chain/evm/networks.ts";
import { createPollingSource } from "../../../chain/polling-source.ts";
import type { SourceMessage } from "../../../chain/types.ts";
import { type Anvil, type Deployed, startAnvil } from "../../support/anvil.ts";
import { faultyNode, refusal, serve } from "../../support/evm/faulty-node.ts";
import { log } from "../../support/evm/follow.ts";

const TRANSFER = toEventSelector("Transfer(address,address,uint256)");
const OWNERSHIP = toEventSelector("OwnershipTransferred(address,address)");

let anvil: Anvil;
let token: Deployed;
let box: Deployed;
let owner: Hex;
let other: Hex;
const chainOf = (...rpc: string[]) => createEvmChain({ rpc, log });
const transfers = () => [{ address: token.address, keys: [[TRANSFER]] }];

beforeAll(async () => {
  anvil = await startAnvil(["--chain-id", "1"]);
  [owner, other] = anvil.accounts as [Hex, Hex];
  token = await anvil.deploy("NamedToken", "T", owner);
  box = await anvil.deploy("Box", owner);
  for (let amount = 1; amount <= 12; amount++) {
    await token.send(owner, "transfer", amount % 2 ? other : box.address, amount);
    await anvil.mine(7);
  }
});
afterAll(() => anvil.stop());

describe("events", () => {
  test("overlapping filters give each event once, in order, from few requests", async () => {
    const requests: string[] = [];
    const chain = createEvmChain({ rpc: [anvil.url], log, onRequest: (method) => requests.push(method) });
    const filters = [
      ...transfers(),
      { address: box.address, keys: [[OWNERSHIP]] },
      { address: token.address, keys: [[TRANSFER], [], [pad(other)]] },
    ];
    const events = await chain.events(filters, 0, await chain.head());
    expect(events.map(({ blockNumber }) => blockNumber)).toEqual([
      1,
      2,
      ...Array.from({ length: 12 }, (_, n) => 3 + 8 * n),
    ]);
    expect(requests.filter((method) => method === "eth_getLogs")).toHaveLength(2);
    expect(await chain.events(filters.slice(2), 0, await chain.head())).toHaveLength(6);
    expect(await chain.events(filters, 3, await chain.header(3))).toEqual([events[2]]);
  });

  test("many addresses are split among requests", () => {
    const filters = Array.from({ length: 250 }, (_, n) => ({ address: `0x${n}`, keys: [[TRANSFER], []] }));
    expect(mergeFilters(filters).map(({ address, topics }) => [address.length, topics])).toEqual(
      [100, 100, 50].map((size) => [size, [[TRANSFER]]]),
    );
  });

  test.each([
    ["query returned more than 10000 results", -32005],
    ["Block range is too large", -32062],
    ["something no one has seen before", -32603],
  ])("the range shrinks at %j, and stays short", async (message, code) => {
    let refused = 0;
    const url = await faultyNode(anvil, ({ method, params }) => {
      const { fromBlock, toBlock } = (params[0] ?? {}) as Record<string, string>;
      if (method !== "eth_getLogs" || !(Number(toBlock) - Number(fromBlock) >= 20)) return undefined;
      refused++;
      return refusal(message, code);
    });
    const [chain, direct] = [chainOf(url), chainOf(anvil.url)];
    const head = await chain.head();
    expect(await chain.events(transfers(), 0, head)).toEqual(await direct.events(transfers(), 0, head));
    expect(refused).toBe(3);
    await chain.events(transfers(), 50, head);
    expect(refused).toBe(3);
  });

  test("a node that refuses every range is an error", async () => {
    const chain = chainOf(
      await faultyNode(anvil, ({ method }) => (method === "eth_getLogs" ? refusal("not allowed") : undefined)),
    );
    await expect(chain.events(transfers(), 0, await chain.head())).rejects.toThrow(/refused eth_getLogs: not allowed/);
  });

  test("a node that is behind is not believed", async () => {
    const head = await chainOf(anvil.url).head();
    const behind = await faultyNode(anvil, ({ method, params }) => {
      if (method === "eth_getLogs")
        return "blockHash" in (params[0] as object) ? refusal("unknown block") : { result: [] };
      return method === "eth_getBlockByNumber" ? { result: null } : undefined;
    });
    await expect(chainOf(behind).events(transfers(), 0, head)).rejects.toThrow(/does not have block/);
    await expect(chainOf(behind).events(transfers(), head.number, head)).rejects.toThrow(/does not have block/);
    expect(await chainOf(behind, anvil.url).events(transfers(), 0, head)).toHaveLength(13);
  });

  test("the polling source rewinds at a reorg", async () => {
    const chain = chainOf(anvil.url);
    const base = await chain.head();
    const fork = await anvil.snapshot();
    await token.send(owner, "transfer", other, 1);
    const seen: SourceMessage[] = [];
    const request = {
      after: base,
      filters: transfers(),
      knownBlocks: async () => [base],
      signal: new AbortController().signal,
    };
    for await (const message of createPollingSource({ chain, pollMs: 10, log }).follow(request)) {
      if (message.type !== "idle") seen.push(message);
      if (message.type !== "range") continue;
      await anvil.revert(fork);
      await anvil.mine(3);
    }
    expect(seen).toMatchObject([
      { type: "range", events: [{ address: token.address }] },
      { type: "rewind", to: base.number },
    ]);
  });
});

describe("state", () => {
  test("a pruned node says so, and an archive behind it answers", async () => {
    const pruned = await startAnvil(["--prune-history", "4"]);
    try {
      const old = await pruned.deploy("Box", owner);
      await pruned.mine(60);
      const recent = await pruned.deploy("Box", owner);
      const chain = chainOf(pruned.url);
      await expect(chain.call({ to: old.address, data: old.data("fee") }, 2)).rejects.toThrow(PrunedStateError);
      await expect(findDeployment(chain, old.address)).rejects.toThrow(PrunedStateError);
      expect(await findDeployment(chain, recent.address)).toBe(62);
    } finally {
      await pruned.stop();
    }
    const geth = await faultyNode(anvil, ({ method }) =>
      method === "eth_getCode" ? refusal("missing trie node 1a2b (path )") : undefined,
    );
    await expect(chainOf(geth).code(box.address, (await anvil.head()).number - 1)).rejects.toThrow(PrunedStateError);
    expect(await chainOf(geth, anvil.url).code(box.address, 1)).toBe("0x");
  });

  test("a block still to come is a passing fault", async () => {
    const error = await chainOf(anvil.url)
      .balance(owner, 10_000)
      .catch((caught) => caught);
    expect([error instanceof NodeError, error instanceof PrunedStateError]).toEqual([true, false]);
    await expect(findDeployment(chainOf(anvil.url), other)).rejects.toThrow(ContractError);
  });

  test("a block that one of a URL's servers lacks is asked for again", async () => {
    let lagging = 1;
    const url = await faultyNode(anvil, ({ method }) =>
      method === "eth_getCode" && lagging-- > 0 ? refusal("header not found") : undefined,
    );
    expect(await chainOf(url).code(other, (await anvil.head()).number)).toBe("0x");
  });

  test("a malformed answer is the node's fault", async () => {
    const chain = chainOf(await faultyNode(anvil, () => ({ result: { number: "soon" } })));
    await expect(chain.head()).rejects.toThrow(/malformed answer/);
  });

  test("reverts come with their reasons", async () => {
    const reason = async (data: Hex, value = 0n) =>
      chainOf(anvil.url).dryRun({ to: box.address, entrypoint: "", calldata: [data], value, args: {} }, other);
    expect(
      await Promise.all([
        reason(box.data("enter")),
        reason(box.data("setFee", 1)),
        reason("0x12345678"),
        reason("0x", 10n ** 30n),
      ]),
    ).toEqual(
      [
        "Box: locked",
        `${other} is not the owner`,
        "it reverts with no reason",
        "the sender does not hold the coins that it sends",
      ].map((reason) => ({ outcome: "reverts", reason })),
    );
  });

  const paused = encodeErrorResult({ abi: parseAbi(["error EnforcedPause()"]) });
  test.each([
    [refusal("execution reverted"), "it reverts with no reason"],
    [refusal("execution reverted: missing trie node"), "missing trie node"],
    [refusal("VM execution error.", -32015, `Reverted ${paused}`), "the contract is paused"],
    [refusal("execution reverted", 3, "0xdeadbeef00"), "it reverts with the custom error 0xdeadbeef"],
    [refusal("invalid opcode: INVALID"), "it reverts with no reason"],
  ])("other nodes' reverts are understood: %j", async (answer, message) => {
    const chain = chainOf(await faultyNode(anvil, () => answer));
    await expect(chain.call({ to: box.address, data: "0x" }, 1)).rejects.toMatchObject({ reason: "reverted", message });
  });

  test("a transaction is followed to its end", async () => {
    const chain = chainOf(anvil.url);
    await anvil.rpc("evm_setAutomine", false);
    const send = (data: Hex) =>
      anvil.rpc<string>("eth_sendTransaction", { from: owner, to: box.address, data, gas: "0x20000" });
    const hashes = [await send(box.data("setFee", 1)), await send(box.data("enter"))];
    expect(await chain.transactionStatus(hashes[0] ?? "")).toEqual({ state: "pending" });
    await anvil.mine();
    await anvil.rpc("evm_setAutomine", true);
    expect(await Promise.all([...hashes, pad("0x1"), "nonsense"].map(chain.transactionStatus))).toEqual([
      { state: "accepted" },
      { state: "reverted", reason: "Box: locked" },
      { state: "unknown" },
      { state: "unknown" },
    ]);
  });
});

test("ENS names resolve on chain only", async () => {
  let fetched = 0;
  const gateway = await serve((_, response) => response.end(String(++fetched)));
  const resolver = anvil.at("Resolver", viemChains.mainnet.contracts.ensUniversalResolver.address);
  await anvil.rpc(
    "anvil_setCode",
    resolver.address,
    await anvil.rpc("eth_getCode", (await anvil.deploy("Resolver")).address, "latest"),
  );
  await resolver.send(owner, "set", namehash("alice.eth"), owner, "alice.eth", gateway);
  await resolver.send(owner, "set", namehash("other.eth"), other, "Alice.eth", gateway);

  const chain = chainOf(anvil.url);
  expect(await Promise.all([" Alice.ETH", "offchain.eth", "a b.eth", "alice"].map(chain.resolveName))).toEqual([
    owner,
    undefined,
    undefined,
    undefined,
  ]);
  expect(await Promise.all([owner, other, box.address].map(chain.nameOf))).toEqual(["alice.eth", undefined, undefined]);
  expect(fetched).toBe(0);
});

test("addresses are taken as people paste them", () => {
  const mixed = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";
  const pasted = [
    ` ${mixed}\n`,
    mixed.toUpperCase(),
    mixed.slice(2),
    pad(mixed),
    `eth:${mixed}`,
    `https://etherscan.io/address/${mixed}#code`,
  ];
  expect(new Set(pasted.map(parseAddress))).toEqual(new Set([mixed.toLowerCase()]));
  const wrong = [
    "",
    "0x1",
    mixed.slice(0, -1),
    `${mixed}0`,
    `https://etherscan.io/tx/0x${"ab".repeat(32)}`,
    `${mixed} ${mixed}`,
  ];
  expect(new Set(wrong.map(parseAddress))).toEqual(new Set([undefined]));
});

test("explorers and coins agree with viem's", async () => {
  for (const [id, url] of Object.entries(EXPLORERS)) {
    const known = Object.values(viemChains).find((chain) => chain.id === Number(id));
    expect(Object.values(known?.blockExplorers ?? {}).map((explorer) => explorer.url.replace(/\/$/, ""))).toContain(
      url,
    );
    expect(currencyOf(Number(id)).symbol).toBe(known?.nativeCurrency.symbol);
  }
  expect(await chainOf(anvil.url).explorerUrl("transaction", "0xab")).toBe("https://etherscan.io/tx/0xab");
  const own = createEvmChain({ rpc: [anvil.url], log, explorer: "https://scan.example/" });
  expect(await own.explorerUrl("write", "0xab")).toBe("https://scan.example/address/0xab#writeContract");
});
