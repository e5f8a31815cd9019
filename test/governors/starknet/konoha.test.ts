import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FIELD_PRIME, selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import { recognizes } from "../../../governors/starknet/konoha/governor.ts";
import { createHeaders } from "../../../notifier/follow/headers.ts";
import { createReader } from "../../support/governor-reader.ts";
import { ALICE, BOB, CAROL, createKonohaChain, DAY, TOKEN } from "../../support/konoha-chain.ts";
import { SHAPES } from "../../support/konoha-contracts.ts";

const DAVE = "0xda7e";

function setUp(options?: Parameters<typeof createKonohaChain>[0]) {
  const dao = createKonohaChain(options);
  const chain = dao.node.chain();
  const governor = dao.governor(chain);
  return { dao, chain, governor, reader: createReader(chain, governor) };
}

describe.each(Object.keys(SHAPES))("the %s shape", (shape) => {
  test("follows a proposal from its creation to its execution", async () => {
    const { dao, chain, governor, reader } = setUp({ shape });
    const id = dao.propose({ from: BOB, type: 3, payload: 0xabcn });
    const created = await reader.get(id);
    expect(created).toMatchObject({ status: "active", proposer: BOB, quorum: { needed: 100n * TOKEN, counted: 0n } });
    expect(created.title).toBe("Set the airdrop's Merkle root to 0xabc");
    expect(created.estimated).toBe(SHAPES[shape].countsBlocks);
    expect(governor.nextStep(created)).toBeUndefined();
    for (const choice of governor.choices) {
      expect(await chain.dryRun(governor.voteCall(created, choice), ALICE)).toEqual({ outcome: "succeeds" });
    }

    dao.vote(id, ALICE, "yes");
    dao.vote(id, CAROL, "no");
    expect((await reader.get(id)).tally).toEqual({ for: 400n * TOKEN, against: 250n * TOKEN });
    const ballots = await Promise.all([ALICE, BOB, CAROL, DAVE].map((voter) => governor.votingPower(voter, [created])));
    expect(ballots.map((power) => power.ballots[id])).toEqual([
      { state: "voted", choice: "yes" },
      { state: "can-vote", weight: 350n * TOKEN },
      { state: "voted", choice: "no" },
      { state: "cannot-vote", reason: "it holds no veKON" },
    ]);

    dao.passDeadline(id);
    const passed = await reader.get(id);
    expect(passed).toMatchObject({ status: "passed", outcome: "passed", actionableAt: passed.endsAt });
    expect(Boolean(passed.polled)).toBe(!SHAPES[shape].components);
    expect(await chain.dryRun(governor.nextStep(passed).call, ALICE)).toEqual({ outcome: "succeeds" });
    expect((await governor.votingPower(BOB, [passed])).ballots[id]).toMatchObject({ reason: "voting has ended" });

    dao.apply(id);
    const executed = await reader.get(id);
    expect(executed).toMatchObject({ status: "executed", outcome: "passed", polled: undefined });
    expect(governor.isFinal(executed)).toBe(true);
    expect(recognizes(await chain.contractClass(await chain.classHashAt(dao.address, "latest")))).toBe(true);
  });

  test("agrees with the contract at every block of a random history", async () => {
    const voter = fc.constantFrom(ALICE, BOB, CAROL, DAVE);
    const action = fc.oneof(
      fc.tuple(fc.constant("vote"), fc.constantFrom("0", "1"), voter, fc.constantFrom("yes", "yes", "no")),
      fc.tuple(fc.constantFrom("mint", "burn", "stake"), voter, fc.constantFrom(1n, 3n, 7n, 90n)),
      fc.tuple(fc.constant("pass"), fc.constantFrom(DAY, 3 * DAY)),
      fc.tuple(fc.constantFrom("passDeadline", "apply"), fc.constantFrom("0", "1")),
    );
    const history = fc.asyncProperty(fc.array(action, { minLength: 10, maxLength: 25 }), async (actions) => {
      const { dao, reader } = setUp({ shape, holders: { [ALICE]: 8n, [BOB]: 8n, [CAROL]: 3n } });
      const ids = [dao.propose(), dao.propose()];
      for (const [name, ...args] of actions) {
        try {
          dao[name](...args);
        } catch {
          continue; // The contract refused.
        }
        for (const id of ids) {
          const { status, recomputed } = await reader.get(id);
          const contract = dao.node.at(dao.address);
          const says =
            ["active", "passed"][Number(contract.call("get_proposal_status", [BigInt(id)])[0])] ?? "rejected";
          expect(recomputed ?? status).toBe(contract.get(`applied ${id}`) ? "executed" : says);
        }
      }
    });
    await fc.assert(history, { seed: 7, numRuns: 8 });
  });
});

describe("results", () => {
  test.each([
    [100n, 0n, "no quorum"],
    [101n, 0n, "passed"],
    [51n, 50n, "passed"],
    [51n, 51n, "tie"],
    [50n, 51n, "rejected"],
    [1n, 50n, "no quorum"],
    [499n, 0n, "passed"],
    [500n, 0n, "passed early"],
  ])("%i for and %i against, of 1,001: %s", async (yes, no, outcome) => {
    const { dao, reader } = setUp({ holders: { [CAROL]: 1001n - yes - no, [ALICE]: yes, [BOB]: no } });
    const id = dao.propose();
    dao.vote(id, ALICE, "yes");
    if (no > 0n) dao.vote(id, BOB, "no");
    dao.passDeadline(id);
    expect(await reader.get(id)).toMatchObject({ outcome, quorum: { needed: 101n }, earlyPassAt: 500n });
  });

  test.each([
    ["master", "active"],
    ["govcrier", "rejected"],
  ])("at the deadline's own second, %s takes no vote and is %s", async (shape, status) => {
    const { dao, governor, reader } = setUp({ shape });
    const id = dao.propose();
    dao.node.mine(undefined, { timestamp: (await reader.get(id)).endsAt });
    const proposal = await reader.get(id);
    expect(proposal.status).toBe(status);
    expect((await governor.votingPower(ALICE, [proposal])).ballots[id]).toMatchObject({ state: "cannot-vote" });
  });

  test("Carmine has no early pass", async () => {
    const { dao, reader } = setUp({ shape: "carmine" });
    const id = dao.propose();
    for (const voter of [ALICE, BOB, CAROL]) dao.vote(id, voter, "yes");
    expect(await reader.get(id)).toMatchObject({ status: "active", earlyPassAt: undefined });
  });

  describe.each(["live", "history"])("read as %s", (mode) => {
    test("a stake in the first block past the deadline flips the result and does not replace it", async () => {
      const { dao, governor, reader } = setUp();
      const id = dao.propose({ type: 3, payload: 1n });
      dao.vote(id, CAROL, "yes");
      dao.block(() => dao.stake(DAVE, 9000n * TOKEN), { seconds: 8 * DAY });
      const flipped = await reader.get(id, mode);
      expect(flipped).toMatchObject({ status: "passed", recomputed: "rejected", quorum: { needed: 100n * TOKEN } });
      expect(governor.nextStep(flipped)).toBeUndefined();

      dao.burn(DAVE, 9000n * TOKEN);
      expect(await reader.get(id, mode)).toMatchObject({
        recomputed: undefined,
        actionableAt: dao.node.head().timestamp,
      });
    });

    test("an early pass keeps its time, reopens when the supply grows, and can then fail", async () => {
      const { dao, reader } = setUp();
      const id = dao.propose({ type: 3, payload: 1n });
      dao.vote(id, ALICE, "yes");
      dao.vote(id, CAROL, "yes");
      const passedAt = dao.node.head().timestamp;
      dao.pass(DAY);
      expect(await reader.get(id, mode)).toMatchObject({ outcome: "passed early", actionableAt: passedAt });
      dao.stake(DAVE, 1000n * TOKEN);
      const reopened = { status: "passed", recomputed: "active", earlyPassAt: 1000n * TOKEN, actionableAt: undefined };
      expect(await reader.get(id, mode)).toMatchObject(reopened);
      dao.vote(id, DAVE, "no");
      dao.passDeadline(id);
      expect(await reader.get(id, mode)).toMatchObject({ outcome: "passed early", recomputed: "rejected" });
    });

    test("an early pass is kept although the supply grew before anyone looked", async () => {
      const { dao, reader } = setUp();
      const id = dao.propose();
      dao.vote(id, ALICE, "yes");
      dao.vote(id, CAROL, "yes");
      dao.stake(DAVE, 1000n * TOKEN);
      dao.passDeadline(id);
      expect(await reader.get(id, mode)).toMatchObject({ outcome: "passed early", recomputed: undefined });
    });

    test("one that lacked the quorum can be executed once the supply falls", async () => {
      const { dao, governor, reader } = setUp({ holders: { [ALICE]: 950n, [BOB]: 50n } });
      const id = dao.propose({ type: 3, payload: 1n });
      dao.vote(id, BOB, "yes");
      dao.passDeadline(id);
      expect(governor.isFinal(await reader.get(id, mode))).toBe(false);
      dao.burn(ALICE, 600n);
      const revived = await reader.get(id, mode);
      expect(revived).toMatchObject({ status: "rejected", outcome: "no quorum", recomputed: "passed" });
      expect(governor.nextStep(revived).label).toBe("Execute");
      dao.apply(id);
      expect(await reader.get(id, mode)).toMatchObject({ status: "executed", recomputed: undefined });
    });

    test("an upgrade that emits nothing is seen, and so are the events after it", async () => {
      const { dao, reader } = setUp({ shape: "flat" });
      const upgrade = dao.proposeUpgrade("master");
      dao.vote(upgrade, ALICE, "yes");
      dao.vote(upgrade, BOB, "yes");
      dao.apply(upgrade);
      const next = dao.propose({ custom: 1, calldata: [15n, 432_000n] });
      dao.passDeadline(upgrade);
      expect(await reader.get(upgrade, mode)).toMatchObject({ status: "executed", outcome: "passed early" });
      expect((await reader.get(next)).title).toContain("10% → 15%");
    });

    test("an id used twice gives the later proposal, which cannot be executed if the earlier was", async () => {
      const { dao, governor, reader } = setUp({ shape: "blocks" });
      const id = dao.proposeUpgrade("flat");
      dao.vote(id, ALICE, "yes");
      dao.passDeadline(id);
      dao.apply(id);
      dao.pass(60);
      expect(dao.propose({ type: 3, payload: 7n })).toBe(id);
      const createdIn = dao.node.head().number;
      dao.passDeadline(id);
      const later = await reader.get(id, mode);
      expect(later).toMatchObject({ status: "passed", created: { block: createdIn }, polled: undefined });
      expect(later.key).not.toBe(reader.changes[0].after.key);
      expect(governor.nextStep(later)).toBeUndefined();
    });

    test.each(["master", "govcrier"])(
      "%s is still read after an upgrade to code that governs nothing",
      async (shape) => {
        const { dao, reader } = setUp({ shape });
        const [fatal, other] = [dao.propose({ type: 1, payload: 0xdeadn }), dao.propose()];
        dao.vote(fatal, ALICE, "yes");
        dao.vote(fatal, BOB, "yes");
        dao.apply(fatal);
        dao.pass(8 * DAY);
        expect(await reader.get(fatal, mode)).toMatchObject({ status: "executed", tally: expect.anything() });
        expect((await reader.get(other)).status).toBe("rejected");
      },
    );
  });

  test("this repository's contracts keep a result whatever the supply does", async () => {
    const { dao, governor, reader } = setUp({ shape: "govcrier" });
    const id = dao.propose({ title: "Meet on Mondays", description: "At noon." });
    dao.vote(id, CAROL, "yes");
    dao.stake(DAVE, 9000n * TOKEN);
    dao.passDeadline(id);
    const proposal = await reader.get(id);
    expect(proposal).toMatchObject({ title: "Meet on Mondays", description: "At noon.", status: "passed" });
    expect(proposal).toMatchObject({ recomputed: undefined, earlyPassAt: 500n * TOKEN + 1n });
    expect(governor.isFinal(proposal)).toBe(true);
  });

  test("a signal is titled by its payload and has nothing to execute", async () => {
    const { dao, governor, reader } = setUp();
    const [worded, opaque] = [dao.propose({ text: "Fund an audit" }), dao.propose({ payload: 0xff01n })];
    dao.vote(worded, ALICE, "yes");
    dao.passDeadline(worded);
    const signal = await reader.get(worded);
    expect(signal).toMatchObject({ title: "Fund an audit", status: "passed", preview: [], actionableAt: undefined });
    expect(governor.nextStep(signal)).toBeUndefined();
    expect((await reader.get(opaque)).title).toBe("Signal 0xff01");
  });

  test.each([99n, 2n ** 40n])("a custom type that does not exist (%i) is a warning", async (payload) => {
    const { dao, reader } = setUp();
    const { preview } = await reader.get(dao.propose({ type: 5, payload }));
    expect(preview[0].warnings).toEqual([expect.stringContaining("no such type")]);
  });
});

describe("reading", () => {
  test("after a reorg, a block number's new state is read", async () => {
    const { dao, governor, reader } = setUp();
    const previous = await reader.get(dao.propose());
    const read = () => governor.read({ id: previous.id, previous, facts: [], at: dao.node.head() });
    dao.stake(DAVE, 1000n * TOKEN);
    expect((await read()).quorum.needed).toBe(200n * TOKEN);
    dao.reorg(previous.asOf.block);
    dao.pass(1);
    expect((await read()).quorum.needed).toBe(100n * TOKEN);
  });

  test("finished proposals share one batch of four calls, however many they are", async () => {
    const { dao, governor, reader } = setUp();
    dao.populate({ proposals: 20, votes: 1000 });
    dao.pass(8 * DAY);
    await reader.sync("history");
    const at = dao.pass(600);
    const [calls, posts] = [dao.node.totalRequests(), dao.node.traffic.posts];
    await Promise.all(reader.all().map((previous) => governor.read({ id: previous.id, previous, facts: [], at })));
    expect(reader.all()).toHaveLength(20);
    expect([dao.node.totalRequests() - calls, dao.node.traffic.posts - posts]).toEqual([4, 1]);
  });

  test("a new signal takes one round trip", async () => {
    const { dao, chain, governor } = setUp();
    const filters = await governor.filters();
    const id = dao.propose();
    const at = dao.node.head();
    const facts = (await chain.events(filters, at.number, at)).flatMap((event) => governor.decode(event));
    const posts = dao.node.traffic.posts;
    await governor.read({ id, facts, at });
    expect(dao.node.traffic.posts - posts).toBe(1);
  });

  test("a node's failure is not remembered", async () => {
    const { dao, governor } = setUp();
    dao.node.faults.down = 503;
    await expect(governor.treasury()).rejects.toThrow();
    dao.node.faults.down = undefined;
    expect((await governor.treasury()).address).toBe(dao.treasury);
  });
});

describe("events", () => {
  const { dao, governor } = setUp();
  const decode = (names, data, address = dao.address) => {
    const keys = names.map((name) => (name.startsWith("0x") ? name : selectorOf(name)));
    return governor.decode({ address, keys, data: data.map(toHex), blockNumber: 1, transactionHash: "0x1" });
  };

  test.each([
    [["ProposalsEvent", "Voted"], [3n, 0xbn, 1n], "yes"],
    [["ProposalsEvent", "Voted"], [3n, 0xbn, 2n], "no"],
    [["Voted"], [3n, 0xbn, FIELD_PRIME - 1n], "no"],
  ])("%j is a vote", (keys, data, choice) => {
    expect(decode(keys, data)).toMatchObject([{ kind: "voted", proposalId: "3", vote: { voter: "0xb", choice } }]);
  });

  test.each([
    [
      ["UpgradesEvent", "Upgraded"],
      [3n, 1n],
      ["updated", "changed"],
    ],
    [["Upgraded"], [0xc1a55n], ["changed"]],
    [["StakingEvent", "Staked"], [], ["changed"]],
    [["AirdropEvent", "Claimed"], [], ["changed"]],
    [["DiscussionEvent"], [], []],
  ])("%j gives its facts", (keys, data, kinds) => {
    expect(decode(keys, data).map(({ kind }) => kind)).toEqual(kinds);
  });

  test("a token's mints and burns matter, and its transfers do not", () => {
    const sides = [
      ["0x0", "0xb"],
      ["0xb", "0x0"],
      ["0xa", "0xb"],
    ];
    expect(sides.map((pair) => decode(["Transfer", ...pair], [1n, 0n], dao.votingToken).length)).toEqual([1, 1, 0]);
  });

  test.each([
    [["ProposalsEvent", "Proposed"], [1n]],
    [["Proposed"], [1n, 0xan, 0n, 0n]],
    [["Voted"], [1n, 0xan, 7n]],
    [["Voted"], [1n, 0xan, 1n, 1n]],
  ])("a malformed %j throws", (keys, data) => {
    expect(() => decode(keys, data)).toThrow(/malformed/);
  });
});

describe("the contract's own answer", () => {
  /** A fork whose `get_proposal_status` gives `answers.status` whenever that is set. */
  function setUpFork() {
    const { dao, chain } = setUp();
    const answers: { status?: bigint } = {};
    const call = (address, name, ...rest) =>
      name === "get_proposal_status" && answers.status !== undefined
        ? [answers.status]
        : chain.call(address, name, ...rest);
    return {
      dao,
      answers,
      reader: createReader(chain, dao.governor({ ...chain, call: async (...args) => call(...args) })),
    };
  }

  test("is shown, and reported, when a fork rejects what our rules would pass", async () => {
    const { dao, answers, reader } = setUpFork();
    const id = dao.propose({ type: 3, payload: 1n });
    dao.vote(id, CAROL, "yes");
    expect((await reader.get(id)).mismatch).toBeUndefined();
    answers.status = FIELD_PRIME - 1n;
    dao.passDeadline(id);
    const proposal = await reader.get(id);
    expect(proposal).toMatchObject({ status: "rejected", actionableAt: undefined });
    expect(proposal.mismatch).toContain("this proposal is rejected, though its votes and dates suggest passed");
  });

  test("keeps a vote open for as long as the contract does", async () => {
    const { dao, answers, reader } = setUpFork();
    answers.status = 0n;
    const id = dao.propose();
    dao.passDeadline(id);
    expect(await reader.get(id)).toMatchObject({ status: "active", mismatch: expect.any(String) });
    answers.status = undefined;
    dao.pass(DAY);
    const { status, mismatch } = await reader.get(id);
    expect([status, mismatch]).toEqual(["rejected", undefined]);
  });
});

describe.each(Object.keys(SHAPES))("the past of the %s shape", (shape) => {
  test("is listed, and recovered without its events", async () => {
    const { dao, governor, reader } = setUp({ shape });
    const ids = Array.from({ length: 6 }, () => dao.propose({ type: 3, payload: 5n }));
    dao.vote("5", ALICE, "yes");
    const at = dao.node.head();
    expect(await governor.proposalIds(at)).toEqual(ids);
    expect([await governor.proposalIds(at, "3"), await governor.proposalIds(at, "5")]).toEqual([["4", "5"], []]);
    const { key, title, status, tally, endsAt } = await reader.get("5");
    expect(await governor.recover("5", at)).toMatchObject({ key, title, status, tally, endsAt, partial: true });
    expect(await governor.recover("6", at)).toBeUndefined();
  });

  test("read in one go is what following it gave", async () => {
    const { dao, chain, governor, reader } = setUp({ shape });
    const [early, late, flipped, lost] = [1n, 2n, 3n, 4n].map((payload) => dao.propose({ type: 3, payload }));
    for (const voter of [ALICE, BOB]) dao.vote(early, voter, "yes");
    dao.vote(late, ALICE, "yes");
    dao.vote(flipped, CAROL, "yes");
    dao.vote(lost, BOB, "no");
    dao.passDeadline(lost);
    dao.apply(late);
    dao.stake(DAVE, 2000n * TOKEN);
    await reader.sync();

    const at = dao.node.head();
    const facts = (await chain.events(await governor.filters(), 0, at)).flatMap((event) => governor.decode(event));
    const summary = ({ key, status, outcome, recomputed, quorum, tally, created, mismatch }) =>
      [key, status, outcome, recomputed, quorum, tally, created, mismatch] as const;
    for (const live of reader.all()) {
      const own = facts.filter((fact) => fact.proposalId === live.id);
      const past = await governor.read({ id: live.id, facts: own, at, headers: createHeaders(chain, at) });
      expect(summary(past)).toEqual(summary(live));
    }
  });
});
