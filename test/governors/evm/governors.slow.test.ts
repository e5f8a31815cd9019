import { concat, type Hex, keccak256, parseEther, slice, stringToHex, toHex, zeroHash } from "viem";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { findDeployment } from "../../../chain/evm/first-block.ts";
import type { Step } from "../../../governance/governor.ts";
import { detectGovernor } from "../../../governors/evm/detect.ts";
import {
  type Anvil,
  BLOCK_SECONDS,
  type DaoOptions,
  deployDao,
  startAnvil,
  type TestDao,
  TIMELOCK_DELAY,
} from "../../support/anvil.ts";
import { follow } from "../../support/evm/follow.ts";

const gov = (amount: number) => parseEther(String(amount));

const KINDS: [string, DaoOptions][] = [
  ["OpenZeppelin, blocks", { governor: "openzeppelin", clock: "blocks", timelock: "controller" }],
  ["OpenZeppelin, seconds", { governor: "openzeppelin", clock: "seconds", timelock: "controller" }],
  [
    "OpenZeppelin, the getters of 4.8",
    { governor: "openzeppelin", clock: "blocks", timelock: "controller", older: true },
  ],
  ["OpenZeppelin, Compound's timelock", { governor: "openzeppelin", clock: "seconds", timelock: "compound" }],
  ["OpenZeppelin, no timelock", { governor: "openzeppelin", clock: "blocks", timelock: "none" }],
  ["OpenZeppelin 4.9", { governor: "openzeppelin", clock: "seconds", timelock: "controller", version: 4 }],
  ["GovernorCompatibilityBravo", { governor: "openzeppelin", clock: "blocks", timelock: "compound", version: 4 }],
  ["Bravo", { governor: "bravo", clock: "blocks", timelock: "compound" }],
];

let anvil: Anvil;
beforeAll(async () => {
  anvil = await startAnvil();
});
afterAll(() => anvil.stop());

describe.each(KINDS)("%s", (_, options) => {
  const bravo = options.governor === "bravo";
  const likeBravo = bravo || (options.version === 4 && options.timelock === "compound");
  let dao: TestDao;
  let bot: ReturnType<typeof follow>;
  const newBot = () =>
    follow({ url: anvil.url, governor: options.governor, address: dao.governor.address, fromBlock: dao.firstBlock });

  beforeAll(async () => {
    dao = await deployDao(anvil, options);
  });
  beforeEach(async () => {
    const snapshot = await anvil.snapshot();
    bot = newBot();
    return () => anvil.revert(snapshot);
  });

  async function take(id: string, label: Step["label"]) {
    const step = bot.governor.nextStep(await bot.proposal(id)) as Step;
    expect(step.label).toBe(label);
    await anvil.send(dao.dave, step.call);
  }

  test("is recognized, with its first block, and asks nothing until used", async () => {
    expect(bot.requests).toEqual([]);
    const { address } = dao.governor;
    expect(await detectGovernor(bot.chain, address)).toMatchObject({ supported: true, family: options.governor });
    expect(await detectGovernor(bot.chain, dao.token.address)).toMatchObject({ supported: false, kind: "token" });
    expect(await detectGovernor(bot.chain, dao.alice)).toMatchObject({ supported: false, kind: "other" });
    expect(await findDeployment(bot.chain, address)).toBe(dao.firstBlock);
  });

  test("goes from pending to executed by its own calls", async () => {
    const id = await dao.propose("\ufeff# Pay Bob\n\nHe earned it. ✓");
    const created = await anvil.head();
    const pending = await bot.proposal(id);
    expect(pending).toMatchObject({
      status: "pending",
      title: "Pay Bob",
      proposer: dao.alice,
      created: { block: created.number, timestamp: created.timestamp },
      token: { address: dao.token.address, symbol: "GOV", decimals: 18 },
      quorum: { needed: gov(100), counted: 0n },
      startsAt: created.timestamp + 5 * BLOCK_SECONDS,
      endsAt: created.timestamp + 35 * BLOCK_SECONDS,
      estimated: options.clock === "blocks" || undefined,
      preview: [
        { summary: expect.stringMatching(/^Send 10 GOV \(5% of the \w+'s GOV\) to 0x3c44…93bc$/), warnings: [] },
      ],
    });
    expect(bot.governor.nextStep(pending)).toBeUndefined();

    await anvil.mine(5);
    expect((await bot.proposal(id)).status).toBe("pending");
    await anvil.mine();
    expect((await bot.proposal(id)).status).toBe("active");
    await dao.vote(id, dao.alice, "yes");
    await anvil.mine(28);
    expect((await bot.proposal(id)).status).toBe("active");
    await anvil.mine();
    const { endsAt } = pending;
    expect(await bot.proposal(id)).toMatchObject({ status: "passed", outcome: "passed", endsAt, actionableAt: endsAt });

    if (dao.timelock) {
      await take(id, "Queue");
      const eta = (await anvil.head()).timestamp + TIMELOCK_DELAY;
      const queued = await bot.proposal(id);
      expect(queued).toMatchObject({ status: "queued", actionableAt: eta });
      expect(await bot.chain.dryRun((bot.governor.nextStep(queued) as Step).call)).toMatchObject({
        outcome: "reverts",
      });
      await anvil.passTime(TIMELOCK_DELAY);
    }
    await take(id, "Execute");
    const executed = await bot.proposal(id);
    expect(executed).toMatchObject({
      status: "executed",
      outcome: "passed",
      key: pending.key,
      preview: pending.preview,
    });
    expect(bot.governor.isFinal(executed)).toBe(true);
    expect(await dao.token.read("balanceOf", dao.bob)).toBe(gov(210));
    expect(bot.notices).toEqual([]);

    // As on a pruned node: the first read finds it finished.
    const late = newBot();
    const { preview, details, ...facts } = await late.proposal(id);
    expect(executed).toMatchObject(facts);
    expect(preview).toMatchObject([{ summary: expect.stringMatching(/to 0x3c44…93bc$/), warnings: [] }]);
    expect(late.notices).toEqual([]);
  });

  test.each([
    ["yes", "for"],
    ["no", "against"],
    ["abstain", "abstain"],
  ] as const)("the call for %s moves that tally", async (choice, part) => {
    const id = await dao.propose("Vote");
    await dao.openVoting(id);
    const call = bot.governor.voteCall(await bot.proposal(id), choice);
    expect(await bot.chain.dryRun(call, dao.bob)).toEqual({ outcome: "succeeds" });
    await anvil.send(dao.bob, call);

    const proposal = await bot.proposal(id);
    expect(proposal.tally).toEqual({ for: 0n, against: 0n, abstain: 0n, [part]: gov(200) });
    expect(proposal.quorum.counted).toBe(choice === "yes" || (choice === "abstain" && !likeBravo) ? gov(200) : 0n);
    expect(bot.votes).toEqual([{ voter: dao.bob, choice, weight: gov(200) }]);
    expect((await bot.governor.votingPower(dao.bob, [proposal])).ballots[id]).toEqual({
      state: "voted",
      ...(likeBravo && { choice }),
    });
    expect(await bot.chain.dryRun(call, dao.bob)).toEqual({
      outcome: "reverts",
      reason: expect.stringMatching(/already voted/),
    });
  });

  test("tells why a proposal was rejected", async () => {
    await dao.token.send(dao.admin, "mint", dao.bob, gov(200));
    const [down, tie, quiet] = [await dao.propose("a"), await dao.propose("b"), await dao.propose("c")];
    await dao.openVoting(quiet);
    await dao.vote(down, dao.bob, "no");
    await dao.vote(tie, dao.alice, "yes");
    await dao.vote(tie, dao.bob, "no");
    await dao.vote(quiet, dao.carol, "yes");
    await dao.closeVoting(quiet);
    for (const [id, outcome] of [
      [down, "rejected"],
      [tie, "tie"],
      [quiet, "no quorum"],
    ] as const) {
      expect(await bot.proposal(id)).toMatchObject({ status: "rejected", outcome, actionableAt: undefined });
    }
  });

  test("sees a cancellation", async () => {
    const id = await dao.propose("Oops");
    await bot.sync();
    await dao.cancel(id);
    expect(await bot.proposal(id)).toMatchObject({ status: "canceled", outcome: undefined, nextChange: undefined });
  });

  test("takes power and quorum at the snapshot, and gives the reason for a zero", async () => {
    const [late, stranger, trusting] = anvil.accounts.slice(5) as [Hex, Hex, Hex];
    await dao.token.send(dao.dave, "transfer", trusting, gov(30));
    await anvil.send(trusting, (await bot.governor.intents.delegate.prepare({ to: dao.alice })).call);
    const id = await dao.propose("Snapshot");
    const ballot = async (account: string) =>
      (await bot.governor.votingPower(account, [await bot.proposal(id)])).ballots[id];
    expect(await ballot(dao.alice)).toEqual({ state: "cannot-vote", reason: "voting has not opened yet" });

    await dao.openVoting(id);
    await dao.token.send(dao.admin, "mint", late, gov(5000));
    await dao.token.send(late, "delegate", late);
    expect((await bot.proposal(id)).quorum.needed).toBe(gov(100));
    expect(await ballot(dao.alice)).toEqual({ state: "can-vote", weight: gov(430) });
    expect(await Promise.all([dao.dave, trusting, late, stranger].map(ballot))).toEqual(
      [
        "it holds 120 GOV, not delegated. Activate them once to vote on future proposals. It is too late for this one",
        "it holds 30 GOV, delegated to 0x7099…79c8",
        "it had no active votes when voting opened, so it can vote only on later proposals",
        "it had no active votes when voting opened",
      ].map((reason) => ({ state: "cannot-vote", reason })),
    );
    expect(await bot.governor.votingPower(dao.alice.toUpperCase(), [])).toMatchObject({
      address: dao.alice,
      power: gov(430),
      parts: [
        { label: "Balance", amount: gov(400) },
        { label: "Delegated to it", amount: gov(30) },
      ],
      notes: [],
      supply: gov(6000),
    });
    // Carol has exactly the threshold.
    expect((await bot.governor.votingPower(dao.carol, [])).proposing).toEqual({ allowed: !bravo, threshold: gov(50) });
  });

  test("drafts a proposal that the governor accepts", async () => {
    const args = { token: "gov", to: dao.carol, amount: "12.5", title: "Pay Carol", description: "For the logo." };
    const { call, preview } = await (bot.governor.draft?.("transfer", args) ?? Promise.reject());
    const { logs } = await anvil.send(dao.alice, call);
    const proposal = await bot.proposal(String(BigInt(slice(logs[0]?.data ?? "0x", 0, 32))));
    expect(proposal).toMatchObject({ title: "Pay Carol", description: "# Pay Carol\n\nFor the logo.", preview });
    expect(preview[0]?.args).toEqual({ to: dao.carol, amount: String(gov(12.5)) });
  });

  test("shows the treasury", async () => {
    expect(await bot.governor.treasury?.()).toMatchObject({
      address: dao.executor,
      balances: [
        { token: { symbol: "ETH" }, amount: gov(10) },
        { token: { symbol: "GOV" }, amount: gov(200) },
      ],
    });
  });

  test("a signal previews as nothing, and no one is asked to execute it", async () => {
    const id = await dao.propose("", [{ target: dao.governor.address }]);
    await dao.pass(id);
    expect(await bot.proposal(id)).toMatchObject({
      title: "Untitled signal",
      status: "passed",
      preview: [],
      actionableAt: undefined,
    });
  });

  test("keeps nothing of a proposal that a reorg undid", async () => {
    const fork = await anvil.snapshot();
    const first = await bot.proposal(await dao.propose("First"));
    await anvil.revert(fork);
    await anvil.passTime(100);
    const id = await dao.propose("Second", [{ target: dao.bob, value: 1n }]);
    const at = await bot.chain.head();
    const facts = (await bot.chain.events(await bot.governor.filters(), first.created.block, at)).flatMap(
      bot.governor.decode,
    );
    const second = await bot.governor.read({ id, facts, at });
    expect(second).toMatchObject({
      title: "Second",
      created: { timestamp: at.timestamp },
      preview: [{ target: dao.bob }],
    });
    expect(second.key).not.toBe(first.key);
  });

  if (options.timelock === "none") {
    test("follows a deadline that a late quorum moves", async () => {
      const id = await dao.propose("Late");
      const before = await bot.proposal(id);
      await anvil.mine(33);
      const { block } = await dao.vote(id, dao.alice, "yes");
      expect(await bot.proposal(id)).toMatchObject({
        status: "active",
        nextChange: { block: block + 16 },
        endsAt: before.endsAt + 14 * BLOCK_SECONDS,
      });
    });

    test("hashes a description that is not UTF-8 as the chain does", async () => {
      const data = dao.governor.data("propose", [dao.bob], [1n], ["0x"], "@@@@").replace("40404040", "41fffe42");
      const { logs } = await anvil.send(dao.alice, { to: dao.governor.address, calldata: [data] });
      const id = String(BigInt(slice(logs[0]?.data ?? "0x", 0, 32)));
      await dao.pass(id);
      await take(id, "Execute");
      expect((await bot.proposal(id)).status).toBe("executed");
    });
    return;
  }

  const timelock = () => dao.timelock ?? expect.unreachable();
  const payment = () => dao.token.data("transfer", dao.bob, gov(10));

  /** The arguments by which the timelock knows a queued proposal that pays Bob. */
  async function queuedPayment(): Promise<{ id: string; operation: unknown[] }> {
    const id = await dao.propose("Pay");
    await dao.pass(id);
    await dao.queue(id);
    const eta = (await bot.proposal(id)).actionableAt;
    if (options.timelock === "compound") return { id, operation: [dao.token.address, 0n, "", payment(), eta] };
    const padded = concat([dao.governor.address, toHex(0, { size: 12 })]);
    const salt = toHex((options.version === 4 ? 0n : BigInt(padded)) ^ BigInt(keccak256(stringToHex("Pay"))), {
      size: 32,
    });
    return { id, operation: [[dao.token.address], [0n], [payment()], zeroHash, salt] };
  }

  test("execution straight on the timelock counts as executed", async () => {
    const { id, operation } = await queuedPayment();
    await anvil.passTime(TIMELOCK_DELAY);
    await timelock().send(
      dao.admin,
      options.timelock === "compound" ? "executeTransaction" : "executeBatch",
      ...operation,
    );
    expect(await bot.proposal(id)).toMatchObject({ status: "executed", outcome: "passed" });
    await anvil.passTime(30 * 86_400);
    expect((await newBot().proposal(id)).status).toBe("executed");
  });

  test("cancellation straight on the timelock counts as canceled", async () => {
    const { id, operation } = await queuedPayment();
    if (options.timelock === "compound") await timelock().send(dao.admin, "cancelTransaction", ...operation);
    else await timelock().send(dao.admin, "cancel", await timelock().read("hashOperationBatch", ...operation));
    expect(await bot.proposal(id)).toMatchObject({ status: "canceled", outcome: "passed" });
  });

  test("an operation that no proposal queued is a notice, even with a rejected proposal's calls", async () => {
    const drain = dao.token.data("transfer", dao.admin, gov(200));
    await dao.closeVoting(await dao.propose("Drain", [{ target: dao.token.address, data: drain }]));
    const eta = (await anvil.head()).timestamp + BLOCK_SECONDS + TIMELOCK_DELAY;
    if (options.timelock === "compound")
      await timelock().send(dao.admin, "queueTransaction", dao.token.address, 0n, "", drain, eta);
    else
      await timelock().send(
        dao.admin,
        "scheduleBatch",
        [dao.token.address, dao.bob],
        [0n, 1n],
        [drain, "0x"],
        zeroHash,
        zeroHash,
        TIMELOCK_DELAY,
      );
    await bot.sync();
    expect(bot.notices).toEqual([
      {
        kind: "unmatched-operation",
        summary: expect.stringMatching(
          /^Send 200 GOV \(100% of the timelock's GOV\) to 0xf39f…2266\W.* lets it run from \d+ \w+ \d{4}/,
        ),
        warnings: expect.arrayContaining(["Moves a large share of what the timelock holds: 100% of its GOV."]),
      },
    ]);
  });

  if (options.timelock === "compound") {
    test("a queued proposal expires", async () => {
      const { id } = await queuedPayment();
      const queued = await bot.proposal(id);
      expect(queued.expiresAt).toBe(Number(queued.actionableAt) + 14 * 86_400);
      await anvil.passTime(TIMELOCK_DELAY + 14 * 86_400 - 1);
      expect((await bot.proposal(id)).status).toBe("queued");
      await anvil.passTime(1);
      expect(await bot.proposal(id)).toMatchObject({ status: "expired", outcome: "passed" });
    });
  }

  if (likeBravo) {
    test("takes a call as a signature and its arguments", async () => {
      const call = { target: dao.token.address, signature: "transfer(address,uint256)", data: slice(payment(), 4) };
      const id = await dao.propose("Pay", [call]);
      await dao.pass(id);
      await take(id, "Queue");
      const { status, preview } = await bot.proposal(id);
      expect([status, preview[0]?.function, preview[0]?.guessed, preview[0]?.warnings]).toEqual([
        "queued",
        "transfer",
        undefined,
        [],
      ]);
      expect(bot.notices).toEqual([]);
    });
  }

  if (bravo) {
    test("keeps a result that a new quorum would overturn", async () => {
      const id = await dao.propose("Pay");
      await dao.pass(id);
      const previous = await bot.proposal(id);
      await dao.governor.send(dao.admin, "setQuorumVotes", gov(900));
      const now = await bot.governor.read({ id, previous, facts: [], at: await bot.chain.head() });
      expect(now).toMatchObject({
        status: "passed",
        outcome: "passed",
        recomputed: "rejected",
        quorum: { needed: gov(100) },
      });
      expect(bot.governor.nextStep(now)).toBeUndefined();
    });
  }
});
