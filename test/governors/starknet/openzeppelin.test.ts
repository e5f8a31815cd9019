import { pino } from "pino";
import { describe, expect, test } from "vitest";
import { encodeByteArray, selectorOf } from "../../../chain/starknet/felt.ts";
import { createOpenZeppelinCairo } from "../../../governors/starknet/openzeppelin/governor.ts";
import { createStarknetPreviewer } from "../../../previews/starknet/previewer.ts";
import { createReader } from "../../support/governor-reader.ts";
import { mint, tokenClass } from "../../support/konoha-contracts.ts";
import { createStarknetNode, revert } from "../../support/starknet-node.ts";

const [GOVERNOR, TIMELOCK, TOKEN, VOTER] = ["0x60", "0x71", "0x70", "0xa"];
const CALL = [TOKEN, selectorOf("symbol"), 0];
const STATE = { pending: 0, active: 1, canceled: 2, defeated: 3, succeeded: 4, queued: 5, executed: 6 };

/** One proposal, with id 7, in block 1. Blocks are ten seconds apart; the snapshot is block 3 and the deadline block 6. */
function setUp({ blocks = false, prefix = [], timelock = true } = {}) {
  const node = createStarknetNode({ startTime: 0, blockSeconds: 10 });
  const [snapshot, deadline] = blocks ? [3, 6] : [30, 60];
  const stored =
    (key, fallback = 0) =>
    (state) => [state.get(key) ?? fallback];
  const byClock = (now) => (now < snapshot ? STATE.pending : now <= deadline ? STATE.active : STATE.defeated);
  const past = (value) => (state) =>
    (blocks ? state.blockNumber : state.timestamp) > snapshot ? [value, 0] : revert("future Lookup");
  node.mine((block) => {
    const { functions } = tokenClass("EXM");
    const clock = blocks && { CLOCK_MODE: () => encodeByteArray("mode=blocknumber&from=starknet::SN_MAIN") };
    block.deploy(TOKEN, {
      abi: [],
      functions: { ...functions, ...clock, get_votes: () => [0, 0], delegates: () => [0] },
    });
    mint(block.at(TOKEN), VOTER, 500n * 10n ** 18n);
    block.deploy(GOVERNOR, {
      abi: [],
      functions: {
        token: () => [TOKEN],
        ...(timelock && { timelock: () => [TIMELOCK], get_timelock_id: () => [0x0b] }),
        proposal_needs_queuing: () => [Number(timelock)],
        proposal_deadline: stored("deadline", deadline),
        proposal_threshold: () => [1, 0],
        state: (state) => [state.get("state") ?? byClock(blocks ? state.blockNumber : state.timestamp)],
        has_voted: stored("voted"),
        quorum: past(40),
        get_votes: past(0),
      },
    });
    const data = [1, ...CALL, 0, snapshot, deadline, ...encodeByteArray("# A title")];
    block.at(GOVERNOR).emit([...prefix, "ProposalCreated", 7, VOTER], data);
  });
  const [chain, log, settings] = [node.chain(), pino({ level: "silent" }), { labels: {}, tokens: [] }];
  const previewer = createStarknetPreviewer({ chain, settings, log });
  const governor = createOpenZeppelinCairo({ chain, address: GOVERNOR, previewer, settings, log });
  const reader = createReader(chain, governor);
  const next = (act = () => {}) => node.mine((block) => act(block.at(GOVERNOR), block.at(TIMELOCK))) && reader.get("7");
  const vote =
    (support, weight, reason = "") =>
    (contract) => {
      contract.set("voted", 1);
      contract.emit([...prefix, "VoteCast", VOTER], [7, support, weight, 0, ...encodeByteArray(reason)]);
    };
  return { node, governor, reader, next, vote };
}

describe.each([{}, { blocks: true }, { prefix: ["GovernorEvent"] }])("with %j", (options) => {
  test("voting runs from the snapshot through the deadline", async () => {
    const { governor, next } = setUp(options);
    const seen = [];
    for (let block = 2; block <= 7; block++) seen.push(await next());
    expect(seen.map(({ status }) => status)).toEqual(["pending", "active", "active", "active", "active", "rejected"]);
    for (const proposal of seen) expect(proposal).toMatchObject({ title: "A title", startsAt: 30, endsAt: 60 });
    expect(seen[0]).toMatchObject({
      estimated: options.blocks,
      nextChange: options.blocks ? { block: 3 } : { timestamp: 30 },
    });
    expect(seen[5]).toMatchObject({ outcome: "no quorum", quorum: { needed: 40n }, estimated: undefined });
    expect(governor.isFinal(seen[5])).toBe(true);
  });

  test("votes add up, and a ballot says how one was cast or why none can be", async () => {
    const { node, governor, next, vote } = setUp(options);
    const ballot = async (proposal) => (await governor.votingPower(VOTER, [proposal])).ballots[7];
    node.mineEmpty(1);
    expect(await ballot(await next())).toEqual({ state: "cannot-vote", reason: "voting has not opened yet" });
    expect(await ballot(await next())).toEqual({
      state: "cannot-vote",
      reason:
        "it holds 500 EXM, not delegated. Activate them once to vote on future proposals. It is too late for this one",
    });
    await next(vote(0, 5));
    const proposal = await next(vote(2, 30));
    expect(proposal).toMatchObject({ tally: { for: 0n, against: 5n, abstain: 30n }, quorum: { counted: 30n } });
    expect(await ballot(proposal)).toEqual({ state: "voted", choice: "abstain" });
  });
});

test("without a timelock, a passed proposal is executed at once", async () => {
  const { node, governor, next } = setUp({ timelock: false });
  node.mineEmpty(5);
  const passed = await next((contract) => contract.set("state", STATE.succeeded));
  expect(governor.nextStep(passed)).toMatchObject({ label: "Execute", call: { to: GOVERNOR, entrypoint: "execute" } });
  expect((await governor.treasury()).address).toBe(GOVERNOR);
});

test("the timelock's own events show an operation with no proposal, and a cancellation", async () => {
  const { node, governor, reader, next } = setUp();
  node.mineEmpty(5);
  const queued = await next((contract, timelock) => {
    contract.set("state", STATE.queued);
    for (const operation of [0x0b, 0xbad]) timelock.emit(["CallScheduled", operation, 0], [...CALL, 0, 100]);
    contract.emit(["ProposalQueued", 7], [170]);
  });
  expect(queued).toMatchObject({ status: "queued", outcome: "passed", actionableAt: 170 });
  expect(reader.notices.map(({ kind }) => kind)).toEqual(["unmatched-operation"]);

  const cancelled = { address: TIMELOCK, keys: [selectorOf("CallCancelled"), "0xb"], data: [] };
  expect(governor.decode(cancelled)).toMatchObject([{ kind: "changed" }]);
  expect(await next((contract) => contract.set("state", STATE.canceled))).toMatchObject({
    status: "canceled",
    outcome: "passed",
  });
});

test("a deadline that was put back is followed", async () => {
  const { node, next } = setUp();
  node.mineEmpty(5);
  const extended = await next((contract) => {
    contract.set("state", STATE.active);
    contract.set("deadline", 200);
  });
  expect(extended).toMatchObject({ status: "active", endsAt: 200, movedDeadline: 200, nextChange: { timestamp: 201 } });
});

test("a vote keeps its reason", async () => {
  const { governor } = setUp();
  const event = {
    address: GOVERNOR,
    keys: [selectorOf("VoteCast"), VOTER],
    data: [7, 1, 5, 0, ...encodeByteArray("Cheap")],
  };
  expect(governor.decode(event)).toMatchObject([{ vote: { choice: "yes", weight: 5n, reason: "Cheap" } }]);
});

test("a state that the votes do not explain is shown, and reported", async () => {
  const { node, next, vote } = setUp();
  node.mineEmpty(1);
  expect((await next(vote(1, 50))).mismatch).toBeUndefined();
  node.mineEmpty(3);
  expect(await next()).toMatchObject({ status: "rejected", mismatch: expect.stringContaining("seem to pass it") });
});

test("a result before the deadline is shown, and reported", async () => {
  const { node, next } = setUp({ blocks: true });
  node.mineEmpty(1);
  expect(await next((contract) => contract.set("state", STATE.succeeded))).toMatchObject({
    status: "passed",
    mismatch: expect.stringContaining("deadline is still to come"),
  });
});

test("reads delegations from the voting token", async () => {
  const { node, governor } = setUp();
  node.mine((block) => {
    block.at(TOKEN).emit(["DelegateChanged", VOTER, "0xb", "0x0"], []);
    block.at(TOKEN).emit(["DelegateVotesChanged", "0xb"], [5, 1, 2, 0]);
  });
  const { filter, decode } = await governor.delegations();
  expect((await node.chain().events([filter], 0, node.head())).map(decode)).toEqual([
    { kind: "chosen", holder: VOTER, delegate: undefined },
    { kind: "power", delegate: "0xb", before: 2n ** 128n + 5n, after: 2n },
  ]);
});
