import { starknetId } from "starknet";
import { expect, test } from "vitest";
import { NodeError, PrunedStateError } from "../../../chain/errors.ts";
import { createStarknetChain } from "../../../chain/starknet/chain.ts";
import { selectorOf } from "../../../chain/starknet/felt.ts";
import { findDeployment } from "../../../chain/starknet/first-block.ts";
import { createStarknetNode, revert, type SimulatedClass, type StarknetNode } from "../../support/starknet-node.ts";
import { DAO, listeningNode, log } from "../reader.ts";

const dao: SimulatedClass = {
  hash: "0xc1a55",
  abi: [{ type: "function", name: "tally" }],
  functions: {
    tally: (state, [id = 0n]) => [state.load("tallies", [id])],
    vote: (state) => (state.caller === "0xa11ce" ? [] : revert("NOT_A_MEMBER")),
  },
};

/** Deployed in block 6; the tally is 1 in block 7 and 2 from block 8 to the head, 20. */
function withDao<T extends StarknetNode>(node: T) {
  node.mineEmpty(5);
  node.mine((block) => block.deploy(DAO, dao));
  for (const tally of [1, 2]) node.mine((block) => block.at(DAO).store("tallies", [4], tally));
  node.mineEmpty(12);
  return node;
}

test("reads state at any block in one batch, and a class once", async () => {
  const node = withDao(createStarknetNode());
  const chain = node.chain();
  const read = await Promise.all([
    chain.call(DAO, "tally", [4n], 7),
    chain.storage(DAO, "tallies", [4n], "latest"),
    chain.classHashAt(DAO, 6),
    chain.contractClass("0xc1a55"),
    chain.head(),
  ]);
  const contractClass = { abi: dao.abi, selectors: [selectorOf("tally"), selectorOf("vote")] };
  expect(read).toEqual([[1n], 2n, "0xc1a55", contractClass, node.head()]);
  await chain.contractClass("0xc1a55");
  expect(node.traffic.posts).toBe(1);
});

test("tells the chain's refusals from the node's failures", async () => {
  const node = withDao(createStarknetNode());
  const chain = node.chain();
  const vote = () => chain.call(DAO, "vote", [], "latest");
  await expect(vote()).rejects.toMatchObject({ name: "ContractError", reason: "reverted", message: "NOT_A_MEMBER" });
  await expect(chain.call(DAO, "tally", [], 5)).rejects.toMatchObject({ reason: "no-contract" });
  await expect(chain.call(DAO, "absent", [], 6)).rejects.toMatchObject({ reason: "no-function" });
  await expect(chain.contractClass("0x1")).rejects.toMatchObject({ reason: "no-class" });

  const error = { error: "0x454e545259504f494e545f4e4f545f464f554e44" };
  node.failNext({ code: 40, message: "Contract error", data: { revert_error: { selector: "0x4142", error } } });
  await expect(vote()).rejects.toMatchObject({ reason: "no-function" });
  node.failNext({ code: -32000, message: "Not recorded" });
  await expect(vote()).rejects.toBeInstanceOf(NodeError);
  node.faults.tamper = () => ["seven"];
  await expect(chain.call(DAO, "tally", [], 6)).rejects.toThrow("malformed answer to starknet_call");
});

test("tells pruned state from a block that has yet to arrive, and asks another node first", async () => {
  const [first, archive] = [withDao(await listeningNode()), withDao(await listeningNode())];
  Object.assign(first.faults, { keep: 3, lag: 2 });
  await expect(first.chain().call(DAO, "tally", [4n], 7)).rejects.toBeInstanceOf(PrunedStateError);
  await expect(first.chain().call(DAO, "tally", [4n], 20)).rejects.toMatchObject({ name: "NodeError" });

  const both = createStarknetChain({ rpc: [first.url, archive.url], log });
  expect([await both.call(DAO, "tally", [4n], 7), await both.call(DAO, "tally", [4n], 20)]).toEqual([[1n], [2n]]);
});

test("a block that arrives between two questions is not taken for a pruned one", async () => {
  const node = withDao(createStarknetNode());
  node.faults.before = (method) => method === "starknet_blockNumber" && node.mineEmpty(2);
  expect(await node.chain().call(DAO, "tally", [4n], 21)).toEqual([2n]);
});

test.for([0, 200])("a server that lags behind its URL's others is not taken for pruned, %d blocks on", async (more) => {
  const node = withDao(createStarknetNode());
  node.mineEmpty(more);
  node.faults.keep = 100;
  node.faults.before = (method) => {
    node.faults.lag = method === "starknet_blockNumber" ? 0 : 3;
  };
  const error = await node
    .chain()
    .call(DAO, "tally", [4n], 19 + more)
    .catch((thrown) => thrown);
  expect(error.message).toContain("has yet to process");
});

test("dry runs", async () => {
  const node = withDao(createStarknetNode());
  const chain = node.chain();
  const call = { to: DAO, entrypoint: "vote", calldata: ["0x04"], args: {} };
  expect(await chain.dryRun(call, "0xa11ce")).toEqual({ outcome: "succeeds" });
  expect(await chain.dryRun(call, "0xb0b")).toEqual({ outcome: "reverts", reason: "NOT_A_MEMBER" });
  expect(await chain.dryRun(call)).toEqual({ outcome: "reverts", reason: "NOT_A_MEMBER" });
  node.failNext({ code: -32601, message: "Method not found" }, { method: "starknet_simulateTransactions" });
  expect(await chain.dryRun(call, "0xa11ce")).toEqual({ outcome: "unknown" });
  node.failNext({ code: -32000, message: "Not recorded" });
  expect(await chain.dryRun(call)).toEqual({ outcome: "unknown" });
});

test("transactions", async () => {
  const node = createStarknetNode();
  node.mine((block) => {
    block.transaction({ hash: "0x1", sender: "0xa11ce" });
    block.transaction({ hash: "0x2", reverted: "Failure reason:\n0x6c617465 ('late')." });
  });
  const chain = node.chain();
  expect(await Promise.all(["0x1", "0x2", "0x3"].map(chain.transactionStatus))).toEqual([
    { state: "accepted" },
    { state: "reverted", reason: "late" },
    { state: "unknown" },
  ]);
  expect(await Promise.all(["0x1", "0x3"].map(chain.senderOf))).toEqual(["0xa11ce", undefined]);
});

test("a name counts only if it points back at its address", async () => {
  const node = createStarknetNode();
  const alice = starknetId.useEncoded("alice");
  const functions: SimulatedClass["functions"] = {
    address_to_domain: (_, [address]) => (address === 0xcn ? [0] : [1, alice]),
    domain_to_address: (_, calldata) => [`${calldata}` === `1,${alice},0` ? 0xa : 0],
  };
  node.mine((block) => block.deploy("0x1d", { abi: [], functions }));
  const chain = node.chain({ namingContract: "0x1d" });
  expect(await Promise.all(["0xa", "0xb", "0xc"].map(chain.nameOf))).toEqual(["alice.stark", undefined, undefined]);
  const asked = node.totalRequests();
  expect([await chain.resolveName("Alice.stark"), await chain.nameOf("0xa")]).toEqual(["0xa", "alice.stark"]);
  expect(await chain.resolveName("al_ice.stark")).toBeUndefined();
  expect(node.totalRequests()).toBe(asked);
  expect(await chain.resolveName("bob.stark")).toBeUndefined();
});

test("a known chain has Voyager links, and is asked only once for a naming contract that it lacks", async () => {
  const node = createStarknetNode({ chainId: "SN_SEPOLIA" });
  const chain = node.chain();
  expect(await chain.explorerUrl("transaction", "0x1")).toBe("https://sepolia.voyager.online/tx/0x1");
  expect([await chain.nameOf("0xa"), await chain.resolveName("alice.stark")]).toEqual([undefined, undefined]);
  expect(node.requests).toEqual({ starknet_chainId: 1, starknet_call: 1 });
  expect(await createStarknetNode().chain().explorerUrl("address", "0x1")).toBeUndefined();
  const own = node.chain({ explorer: "https://scan.example/" });
  expect(await own.explorerUrl("address", "0x1")).toBe("https://scan.example/contract/0x1");
});

test.each([
  [" 0X00AbC ", "0xabc"],
  [`${"0".repeat(61)}abc`, "0xabc"],
  ["https://voyager.online/contract/0x0abc?tab=1#read", "0xabc"],
  ["https://voyager.online/tx/0xabc", undefined],
  ["123", undefined],
  [`0x${"f".repeat(63)}`, undefined],
])("parses the address %s", (text, address) => {
  expect(createStarknetNode().chain().parseAddress(text)).toBe(address);
});

test("finds a contract's first block as far as the node keeps state", async () => {
  const node = withDao(createStarknetNode());
  expect(await findDeployment(node.chain(), DAO)).toBe(6);
  await expect(findDeployment(node.chain(), "0x404")).rejects.toMatchObject({ reason: "no-contract" });
  node.faults.keep = 15;
  expect(await findDeployment(node.chain(), DAO)).toBe(6);
  node.faults.keep = 14;
  expect(await findDeployment(node.chain(), DAO)).toBeUndefined();
});
