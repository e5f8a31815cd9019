import { pino } from "pino";
import { expect, test } from "vitest";
import { encodeByteArray, selectorOf } from "../../../chain/starknet/felt.ts";
import { InputError } from "../../../governance/model.ts";
import { createEkubo } from "../../../governors/starknet/ekubo/governor.ts";
import { createStarknetPreviewer } from "../../../previews/starknet/previewer.ts";
import { createReader } from "../../support/governor-reader.ts";
import { mint, tokenClass } from "../../support/konoha-contracts.ts";
import { createStarknetNode } from "../../support/starknet-node.ts";

const [GOVERNOR, STAKER, TOKEN, VOTER] = ["0x60", "0x57", "0x70", "0xa"];
// Start delay, period, smoothing, quorum, threshold, execution delay and window.
const CONFIG = [100, 1000, 50, 60, 10, 200, 300];
const ONE_CALL = [1, TOKEN, selectorOf("symbol"), 0];

/** One proposal, with id 7, that ends with these votes. */
function setUp({
  yea = 0,
  nay = 0,
  calls = ONE_CALL,
  versioned = true,
  delegated = 0,
  average = 0,
  executed = 0,
} = {}) {
  const node = createStarknetNode();
  const info = (state) => [0, VOTER, created, state.timestamp > created + 1500 ? executed : 0, 0, yea, nay];
  const { timestamp: created } = node.mine((block) => {
    block.deploy(TOKEN, tokenClass("EXM"));
    mint(block.at(TOKEN), VOTER, 5n * 10n ** 18n);
    const [get_delegated, get_average_delegated] = [() => [delegated], () => [average]];
    block.deploy(STAKER, {
      abi: [],
      functions: {
        get_token: () => [TOKEN],
        get_staked: () => [0],
        get_delegated,
        get_average_delegated,
        get_average_delegated_over_last: get_average_delegated,
      },
    });
    block.deploy(GOVERNOR, {
      abi: [],
      functions: {
        get_staker: () => [STAKER],
        get_config: () => CONFIG.slice(0, versioned ? 7 : 5),
        get_vote: () => [0],
        get_proposal: info,
        ...(versioned && { get_proposal_with_config: (state) => [...info(state), 0, ...CONFIG] }),
      },
    });
    block.at(GOVERNOR).emit(["Proposed"], [7, VOTER, ...calls, ...(versioned ? [0] : [])]);
  });
  const [chain, log, settings] = [node.chain(), pino({ level: "silent" }), { labels: {}, tokens: [] }];
  const governor = createEkubo({
    chain,
    address: GOVERNOR,
    previewer: createStarknetPreviewer({ chain, settings, log }),
    settings,
    log,
  });
  const reader = createReader(chain, governor);
  const after = (seconds: number) => node.mine(undefined, { timestamp: created + seconds }) && reader.get("7");
  return { node, governor, reader, created, after };
}

test("each status starts at its exact second", async () => {
  const { after, governor, created } = setUp({ yea: 60 });
  const seen = [];
  for (const seconds of [99, 100, 1099, 1100, 1599, 1600]) seen.push(await after(seconds));
  expect(seen.map(({ status }) => status)).toEqual(["pending", "active", "active", "passed", "passed", "expired"]);
  expect(seen[3]).toMatchObject({ actionableAt: created + 1300, nextChange: { timestamp: created + 1600 } });
  expect(seen.map((proposal) => governor.isFinal(proposal))).toEqual([false, false, false, false, false, true]);
});

test.each([
  [60, 59, "passed"],
  [59, 58, "no quorum"],
  [0, 0, "no quorum"],
  [60, 60, "tie"],
  [10, 11, "rejected"],
])("%i for and %i against: %s", async (yea, nay, outcome) => {
  expect((await setUp({ yea, nay }).after(1100)).outcome).toBe(outcome);
});

test("a proposal with no calls has no step and does not expire", async () => {
  const { after, governor } = setUp({ yea: 60, calls: [0] });
  const proposal = await after(9999);
  expect(proposal.status).toBe("passed");
  expect(governor.nextStep(proposal)).toBeUndefined();
});

test("a class from before config versions is read too", async () => {
  expect(await setUp({ yea: 60, versioned: false }).after(9999)).toMatchObject({
    status: "passed",
    expiresAt: undefined,
  });
});

test("the last description gives the title, and leaves the key alone", async () => {
  const { node, reader } = setUp();
  const { key, title } = await reader.get("7");
  expect(title).toMatch(/EXM/);
  node.mine((block) => {
    for (const text of ["First", "# Second\nMore"])
      block.at(GOVERNOR).emit(["Described"], [7, ...encodeByteArray(text)]);
  });
  expect(await reader.get("7")).toMatchObject({ key, title: "Second", description: "# Second\nMore" });
});

test.each([
  [{}, 50, "voting has not opened yet"],
  [{}, 100, "it holds 5 EXM, not staked. Stake them once to vote on future proposals. It is too late for this one"],
  [{ delegated: 9 }, 100, "its votes were delegated after voting opened"],
  [{ average: 9 }, 1100, "voting has ended"],
])("with %j after %i seconds: %s", async (power, seconds, reason) => {
  const { after, governor } = setUp(power);
  expect((await governor.votingPower(VOTER, [await after(seconds)])).ballots).toEqual({
    7: { state: "cannot-vote", reason },
  });
});

test("no is zero, and there is no abstain", async () => {
  const { after, governor } = setUp();
  const proposal = await after(100);
  expect(governor.voteCall(proposal, "no").calldata).toEqual(["0x7", "0x0"]);
  expect(() => governor.voteCall(proposal, "abstain")).toThrow(InputError);
});

test("a list that claims more than the event holds is refused", () => {
  const event = { address: GOVERNOR, keys: [selectorOf("Proposed")], data: ["0x7", VOTER, "0xffffffffffff"] };
  expect(() => setUp().governor.decode(event)).toThrow(/malformed/);
});

test("what the contract lets happen against the rules that the bot knows is reported", async () => {
  expect((await setUp({ yea: 60, executed: 1 }).after(2000)).mismatch).toBeUndefined();
  expect(await setUp({ yea: 59, executed: 1 }).after(2000)).toMatchObject({
    status: "executed",
    mismatch: expect.stringContaining("seem to fall short"),
  });

  const { node, reader, created } = setUp();
  node.mine((block) => block.at(GOVERNOR).emit(["Voted"], [7, VOTER, 5, 1]), { timestamp: created + 1500 });
  expect((await reader.get("7")).mismatch).toContain("takes votes, although its deadline has passed");
});

test("reads delegations from the staker, whose two events order their fields differently", async () => {
  const { node, governor } = setUp();
  node.mine((block) => {
    block.at(STAKER).emit(["Staked"], [VOTER, 30, "0xb"]);
    block.at(STAKER).emit(["Withdrawn"], [VOTER, "0xb", "0xc", 10]);
  });
  const { filter, decode } = await governor.delegations();
  expect((await node.chain().events([filter], 0, node.head())).map(decode)).toEqual([
    { kind: "amount", holder: VOTER, delegate: "0xb", amount: 30n },
    { kind: "amount", holder: VOTER, delegate: "0xb", amount: -10n },
  ]);
});
