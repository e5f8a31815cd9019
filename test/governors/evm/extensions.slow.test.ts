import {
  concat,
  encodeAbiParameters,
  getContractAddress,
  keccak256,
  parseEther,
  slice,
  stringToHex,
  toFunctionSelector,
  toHex,
  zeroHash,
} from "viem";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { detectGovernor } from "../../../governors/evm/detect.ts";
import {
  type Anvil,
  BLOCK_SECONDS,
  type DaoOptions,
  deployDao,
  startAnvil,
  TIMELOCK_DELAY,
} from "../../support/anvil.ts";
import { follow } from "../../support/evm/follow.ts";
import { readJson, workspace } from "../../support/govcrier.ts";

const gov = (amount: number) => parseEther(String(amount));
const DAY = 86_400;

let anvil: Anvil;
beforeAll(async () => {
  anvil = await startAnvil();
});
afterAll(() => anvil.stop());

async function open(options: Partial<DaoOptions>) {
  const dao = await deployDao(anvil, { governor: "openzeppelin", ...options });
  const newBot = () => follow({ url: anvil.url, address: dao.governor.address, fromBlock: dao.firstBlock });
  const bot = newBot();
  const ballot = async (id: string, account: string) =>
    (await bot.governor.votingPower(account, [await bot.proposal(id)])).ballots[id];
  async function takeStep(id: string, label: string) {
    const step = bot.governor.nextStep(await bot.proposal(id)) ?? expect.unreachable();
    expect(step.label).toBe(label);
    await anvil.send(dao.dave, step.call);
  }
  return { dao, bot, newBot, ballot, takeStep };
}

test("sequential ids start anywhere, are listed, and lead to a proposal whose creation was missed", async () => {
  const { dao, bot } = await open({ extension: ["SequentialGovernor", 393n] });
  expect(await bot.governor.proposalIds?.(await bot.chain.head())).toEqual([]);
  expect([await dao.propose("First"), await dao.propose("Second")]).toEqual(["394", "395"]);
  const head = await bot.chain.head();
  expect(bot.governor.sequentialIds).toBe(true);
  expect(await bot.governor.proposalIds?.(head)).toEqual(["394", "395"]);
  expect(await bot.governor.proposalIds?.(head, "394")).toEqual(["395"]);
  expect(await bot.governor.recover?.("395", head)).toEqual(await bot.proposal("395"));
});

test("a fractional voter may cast the rest of its weight", async () => {
  const { dao, bot, ballot } = await open({ extension: ["SequentialGovernor", 0n] });
  const id = await dao.propose("Split");
  await dao.openVoting(id);
  const parts = concat([50, 100, 0].map((part) => toHex(gov(part), { size: 16 })));
  await dao.governor.send(dao.alice, "castVoteWithReasonAndParams", BigInt(id), 255, "As our users voted", parts);
  expect(await ballot(id, dao.alice)).toEqual({ state: "can-vote", weight: gov(250) });
  expect(bot.votes).toEqual([
    {
      ...{ voter: dao.alice, choice: "yes", weight: gov(150), reason: "As our users voted" },
      split: { against: gov(50), for: gov(100), abstain: 0n },
    },
  ]);
  await anvil.send(dao.alice, bot.governor.voteCall(await bot.proposal(id), "no"));
  expect((await bot.proposal(id)).tally).toEqual({ against: gov(300), for: gov(100), abstain: 0n });
  expect(await ballot(id, dao.alice)).toEqual({ state: "voted" });
});

test("a holder overrides its delegate, who loses that weight", async () => {
  const { dao, bot, ballot } = await open({ extension: ["OverridableGovernor"] });
  await dao.token.send(dao.dave, "delegate", dao.bob);
  const id = await dao.propose("Override");
  await dao.openVoting(id);
  const vote = async (voter: string, choice: "yes" | "no") => {
    const proposal = await bot.proposal(id);
    await anvil.send(voter, await (bot.governor.voteCallFor?.(proposal, choice, voter) ?? expect.unreachable()));
  };
  expect([await ballot(id, dao.dave), await ballot(id, dao.bob)]).toEqual([
    { state: "can-vote", weight: gov(150) },
    { state: "can-vote", weight: gov(350) },
  ]);
  await vote(dao.dave, "no");
  expect([await ballot(id, dao.dave), await ballot(id, dao.bob)]).toEqual([
    { state: "voted" },
    { state: "can-vote", weight: gov(200) },
  ]);
  await vote(dao.bob, "yes");
  expect((await bot.proposal(id)).tally).toEqual({ for: gov(200), against: gov(150), abstain: 0n });
  expect(await ballot(id, dao.bob)).toEqual({ state: "voted" });
});

test("`vote --voter` gives a holder who has delegated the override, and its delegate the plain vote", async () => {
  const { dao, bot } = await open({ extension: ["OverridableGovernor"] });
  await dao.token.send(dao.dave, "delegate", dao.bob);
  const id = await dao.propose("Override");
  const folder = workspace({
    networks: { anvil: { kind: "evm", rpc: [anvil.url] } },
    daos: { dao: { network: "anvil", governor: "openzeppelin", address: dao.governor.address } },
  });
  const callFor = async (voter: string, choice: string) =>
    (await readJson(folder, "vote", "1", choice, "--voter", voter)).call;
  const early = await callFor(dao.dave, "no");
  await dao.openVoting(id);
  const [holder, delegate] = [await callFor(dao.dave, "no"), await callFor(dao.bob, "yes")];
  expect([holder.entrypoint, delegate.entrypoint]).toEqual([
    "castOverrideVote(uint256,uint8,string)",
    "castVote(uint256,uint8)",
  ]);
  expect(early).toEqual(holder);
  await anvil.send(dao.dave, holder);
  await anvil.send(dao.bob, delegate);
  expect((await bot.proposal(id)).tally).toEqual({ for: gov(200), against: gov(150), abstain: 0n });
});

test("a voter cannot claim another choice or weight with parameters that the governor ignores", async () => {
  const { dao, bot } = await open({ extension: ["PlainGovernor"] });
  const id = await dao.propose("Plain");
  await dao.openVoting(id);
  const parts = concat([1_000_000, 0, 0].map((part) => toHex(gov(part), { size: 16 })));
  await dao.governor.send(dao.bob, "castVoteWithReasonAndParams", BigInt(id), 1, "", parts);
  expect((await bot.proposal(id)).tally.for).toBe(gov(200));
  expect(bot.votes).toEqual([{ voter: dao.bob, choice: "yes", weight: gov(200) }]);
});

test("a super quorum ends the vote early, and is no mismatch", async () => {
  const { dao, bot } = await open({ extension: ["SuperQuorumGovernor"] });
  const id = await dao.propose("Quick");
  await dao.openVoting(id);
  await dao.vote(id, dao.alice, "yes");
  expect(await bot.proposal(id)).toMatchObject({ status: "active", earlyPassAt: gov(500) });
  await dao.vote(id, dao.bob, "yes");
  expect(await bot.proposal(id)).toMatchObject({ status: "passed", outcome: "passed early", mismatch: undefined });
});

test("a rule that the bot does not know shows the contract's answer, and is reported", async () => {
  const { dao, bot } = await open({ extension: ["StricterGovernor"] });
  const id = await dao.propose("Close");
  await dao.openVoting(id);
  await dao.vote(id, dao.alice, "yes");
  await dao.vote(id, dao.bob, "no");
  await dao.closeVoting(id);
  expect(await bot.proposal(id)).toMatchObject({
    status: "rejected",
    mismatch: expect.stringContaining("failed, although its votes seem to pass it"),
    notes: [expect.stringContaining("The contract's answer is the one that counts")],
  });
});

test("a clock that is not this chain's is taken from clock()", async () => {
  await anvil.mine(200);
  const { dao, bot } = await open({ extension: ["PlainGovernor"], ticks: [20_000_000, 2] });
  await anvil.mine(20);
  const id = await dao.propose("Elsewhere");
  const { endsAt, created } = await bot.proposal(id);
  expect(Math.abs(endsAt - created.timestamp - 70 * BLOCK_SECONDS)).toBeLessThan(8 * BLOCK_SECONDS);
  for (let block = 0; block < 75; block++) {
    await anvil.mine();
    const status = ["pending", "active", "", "rejected"][await dao.governor.read<number>("state", BigInt(id))];
    const { mismatch, status: read } = await bot.proposal(id);
    // The moment to look again is a time, so a change can be seen a block late.
    if (read !== status) await anvil.mine();
    expect([(await bot.proposal(id)).status, mismatch]).toEqual([status, undefined]);
  }
  expect((await bot.proposal(id)).status).toBe("rejected");
});

describe("with an AccessManager", () => {
  async function openManaged() {
    const [admin] = anvil.accounts;
    const manager = await anvil.deploy("Manager");
    const target = await anvil.deploy("Managed", manager.address);
    const opened = await open({ extension: ["AccessGovernor", manager.address] });
    const calls = [target.data("setFee", 5n), target.data("setLimit", 7n)];
    await manager.send(
      admin,
      "setTargetFunctionRole",
      target.address,
      calls.map((data) => slice(data, 0, 4)),
      1n,
    );
    await manager.send(admin, "grantRole", 1n, opened.dao.governor.address, DAY);
    const id = await opened.dao.propose(
      "Fees",
      calls.map((data) => ({ target: target.address, data })),
    );
    return { ...opened, manager, target, calls, id };
  }

  test("delayed calls are not said to fail, and are queued and executed", async () => {
    const { dao, bot, takeStep, target, id } = await openManaged();
    const { preview } = await bot.proposal(id);
    expect(preview.flatMap(({ warnings }) => warnings).join()).not.toMatch(/fail|revert/i);
    expect(preview[0]?.simulation?.outcome).not.toBe("reverts");
    await dao.pass(id);
    await takeStep(id, "Queue");
    const eta = (await anvil.head()).timestamp + DAY;
    expect(await bot.proposal(id)).toMatchObject({ status: "queued", actionableAt: eta, expiresAt: eta + 7 * DAY });
    await anvil.passTime(DAY);
    await takeStep(id, "Execute");
    expect([(await bot.proposal(id)).status, await target.read("fee")]).toEqual(["executed", 5n]);
  });

  test("a proposal with no delayed call is executed without being queued", async () => {
    const { dao, takeStep } = await openManaged();
    const id = await dao.propose("Pay");
    await dao.pass(id);
    await takeStep(id, "Execute");
  });

  test.each(["canceled", "expired"])("an operation that is %s there ends the proposal", async (status) => {
    const { dao, bot, newBot, takeStep, manager, target, calls, id } = await openManaged();
    await dao.pass(id);
    await takeStep(id, "Queue");
    await bot.sync();
    if (status === "expired") await anvil.passTime(8 * DAY);
    else await manager.send(dao.admin, "cancel", dao.governor.address, target.address, calls[1]);
    expect(await dao.governor.read("state", BigInt(id))).toBe(5);
    for (const reader of [bot, newBot()])
      expect(await reader.proposal(id)).toMatchObject({ status, outcome: "passed" });
  });
});

test("a second governor of the same timelock raises no alarm, and an impostor does", async () => {
  const { dao, bot } = await open({});
  const timelock = dao.timelock ?? expect.unreachable();
  const rules = { token: dao.token.address, delay: 1, period: 3, threshold: 0n };
  const [second, impostor] = [
    await anvil.deploy("ControllerGovernor", rules, timelock.address),
    await anvil.deploy("Impostor"),
  ];
  for (const { address } of [second, impostor]) {
    await timelock.send(dao.admin, "grantRole", keccak256(stringToHex("PROPOSER_ROLE")), address);
  }
  const calls = [[dao.bob], [1n], ["0x"]];
  const { logs } = await second.send(dao.alice, "propose", ...calls, "Pay");
  await anvil.mine();
  await second.send(dao.alice, "castVote", BigInt(slice(logs[0].data, 0, 32)), 1);
  await anvil.mine(3);
  await second.send(dao.alice, "queue", ...calls, keccak256(stringToHex("Pay")));
  await bot.sync();
  expect(bot.notices).toEqual([]);

  const schedule = timelock.data("scheduleBatch", ...calls, zeroHash, zeroHash, TIMELOCK_DELAY);
  await impostor.send(dao.admin, "schedule", timelock.address, schedule);
  await bot.sync();
  expect(bot.notices).toMatchObject([{ kind: "unmatched-operation" }]);
});

test("Uniswap's Governor Alpha goes from pending to executed by the bot's calls", async () => {
  const own = await startAnvil(["--prune-history", "64"]);
  try {
    const [admin, alice, bob] = own.accounts;
    const token = await own.deploy("uniswap/Uni", alice, admin, (await own.head()).timestamp + DAY);
    const address = getContractAddress({ from: admin, nonce: 2n }).toLowerCase();
    const timelock = await own.deploy("uniswap/Timelock", address, TIMELOCK_DELAY);
    await own.deploy("uniswap/GovernorAlpha", timelock.address, token.address);
    await token.send(alice, "transfer", timelock.address, gov(100));
    await token.send(alice, "transfer", bob, gov(5));
    const { governor, chain, proposal, votes, notices } = follow({
      url: own.url,
      governor: "bravo",
      address,
      fromBlock: 0,
    });
    expect(await detectGovernor(chain, address)).toMatchObject({ family: "alpha" });
    for (const voter of [alice, bob])
      await own.send(voter, (await governor.intents.delegate.prepare({}, voter.toLowerCase())).call);

    await own.send(
      alice,
      (await governor.draft("transfer", { token: "uni", to: bob, amount: "10", title: "Pay Bob" })).call,
    );
    expect(await proposal("1")).toMatchObject({
      status: "pending",
      title: "Pay Bob",
      quorum: { needed: gov(40_000_000) },
    });
    await own.mine(2);
    const active = await proposal("1");
    expect(governor.choices).toEqual(["yes", "no"]);
    expect(() => governor.voteCall(active, "abstain")).toThrow("no abstain");
    expect((await governor.votingPower(bob, [active])).ballots[1]).toEqual({ state: "can-vote", weight: gov(5) });
    await own.send(alice, governor.voteCall(active, "yes"));
    await own.send(bob, governor.voteCall(active, "no"));
    expect((await proposal("1")).tally).toEqual({ for: gov(999_999_895), against: gov(5) });
    expect(votes.map(({ choice }) => choice)).toEqual(["yes", "no"]);
    expect((await governor.votingPower(bob, [active])).ballots[1]).toEqual({ state: "voted", choice: "no" });

    // Its voting period is a constant 40,320 blocks, which take too long to mine, so end the vote in its storage.
    const record = BigInt(keccak256(encodeAbiParameters([{ type: "uint256" }, { type: "uint256" }], [1n, 3n])));
    const now = toHex((await own.head()).number, { size: 32 });
    await own.rpc("anvil_setStorageAt", address, toHex(record + 8n, { size: 32 }), now);
    await own.mine();
    const passed = await governor.read({ id: "1", previous: active, facts: [], at: await chain.head() });
    expect(passed).toMatchObject({ status: "passed", outcome: "passed", mismatch: undefined });
    await own.send(bob, governor.nextStep(passed).call);
    await own.passTime(TIMELOCK_DELAY);
    await own.send(bob, governor.nextStep(await proposal("1")).call);
    expect([(await proposal("1")).status, await token.read("balanceOf", bob), notices]).toEqual([
      "executed",
      gov(15),
      [],
    ]);
  } finally {
    await own.stop();
  }
});

const NUMBER = toHex(1, { size: 32 });
const text = (value: string) => encodeAbiParameters([{ type: "string" }], [value]);

test.each([
  ["Aave v3", { "getProposalsCount()": NUMBER, "getPowerStrategy()": NUMBER }],
  ["Aragon", { "votesLength()": NUMBER, "token()": NUMBER }],
  ["Azorius", { "totalProposalCount()": NUMBER }],
  ["Tornado Cash", { "torn()": NUMBER, "proposals(uint256)": concat(Array(8).fill(NUMBER)) }],
  ["an election", { "COUNTING_MODE()": text("support=for&params=account&counting=fractional") }],
  ["a timelock", { "getMinDelay()": NUMBER }],
  ["no governor that govcrier knows", { "state(uint256)": NUMBER }],
])("a contract is refused as %s, whatever the config says", async (name, answers) => {
  const contract = await anvil.deploy("Getters");
  for (const [getter, answer] of Object.entries(answers)) {
    await contract.send(anvil.accounts[0], "answer", toFunctionSelector(getter), answer);
  }
  const { chain, governor } = follow({ url: anvil.url, governor: "bravo", address: contract.address, fromBlock: 0 });
  expect(await detectGovernor(chain, contract.address)).toMatchObject({
    supported: false,
    reason: expect.stringContaining(name),
  });
  await expect(governor.filters()).rejects.toThrow(name);
});

test("a Bravo proposal whose id the governor refuses is shown as canceled", async () => {
  const { dao, bot } = await open({ governor: "bravo" });
  await dao.governor.send(dao.admin, "setInitialProposalId", 1n);
  const [refused, real] = [await dao.propose("Filler"), await dao.propose("Real")];
  expect(await bot.proposal(refused)).toMatchObject({
    status: "canceled",
    notes: [expect.stringContaining("refuses this id")],
  });
  expect((await bot.proposal(real)).status).toBe("pending");
  expect(await bot.governor.proposalIds?.(await bot.chain.head())).toEqual([real]);
});
