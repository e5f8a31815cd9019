import { encodeAbiParameters, keccak256, numberToHex, parseAbiParameters } from "viem";
import { describe, expect, it } from "vitest";
import { NodeError } from "../../../chain/errors.ts";
import { chainWithoutNode } from "../../../chain/evm/no-node.ts";
import { selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import { fromDocument, toDocument } from "../../../storage/document.ts";
import { createReader } from "../../support/governor-reader.ts";
import {
  createSpaceChain,
  DAY,
  DELAY,
  MAX_VOTING,
  MIN_VOTING,
  TIMELOCK_DELAY,
  TOKEN,
} from "../../support/snapshot-x-chain.ts";

const ETHEREUM_VOTER = "0x688fd9121b94999697881e553af34bb7437fd33e";
const HOLDERS = { "0xa1": 400n * TOKEN, "0xa2": 500n * TOKEN, "0xa3": 100n * TOKEN, "0xa4": 100n * TOKEN };

function stage(options = {}, governorOptions = {}) {
  const dao = createSpaceChain({ holders: HOLDERS, ...options });
  const chain = dao.node.chain();
  const governor = dao.governor(chain, governorOptions);
  const reader = createReader(chain, governor);
  /** Proposes, casts the votes, and lets voting end unless `seconds` is less. */
  function decide(fields, votes, seconds = MAX_VOTING) {
    const id = dao.propose(fields);
    dao.pass(DELAY);
    for (const [voter, choice] of Object.entries(votes)) dao.vote(id, voter, choice);
    dao.pass(seconds);
    return id;
  }
  return { dao, chain, governor, reader, decide };
}

const payment = (ether: bigint) => ({
  to: "0x00000000000000000000000000000000000ca401",
  value: String(ether * TOKEN),
  data: "0x",
});

function relayed(dao, committed, listed = committed) {
  const calls = committed.map(({ to, value, data }) => [to, BigInt(value), data, 0]);
  const hash = BigInt(keccak256(encodeAbiParameters(parseAbiParameters("(address,uint256,bytes,uint8)[]"), [calls])));
  return {
    executor: dao.executors.relayer,
    payload: [ETHEREUM_VOTER, hash % 2n ** 128n, hash >> 128n],
    execution: listed,
  };
}

describe("status", () => {
  it.for([
    ["vanilla", { "0xa1": "yes", "0xa3": "no" }, "passed"],
    ["vanilla", { "0xa3": "yes", "0xa1": "abstain" }, "passed"],
    ["vanilla", { "0xa1": "yes", "0xa2": "no" }, "rejected"],
    ["vanilla", { "0xa3": "yes", "0xa4": "no" }, "no quorum"],
    [undefined, { "0xa3": "yes" }, "passed"],
    [undefined, { "0xa3": "yes", "0xa4": "no" }, "tie"],
    [undefined, {}, "rejected"],
    ["optimistic", {}, "passed"],
    ["optimistic", { "0xa2": "yes", "0xa1": "no" }, "rejected"],
  ])("with the executor %s and the votes %j is %s", async ([executor, votes, outcome]) => {
    const { dao, governor, reader, decide } = stage();
    const proposal = await reader.get(decide({ executor: dao.executors[executor] }, votes));
    expect(proposal).toMatchObject({ outcome, status: outcome === "passed" ? "passed" : "rejected", preview: [] });
    expect([governor.nextStep(proposal), governor.isFinal(proposal)]).toEqual([undefined, true]);
  });

  it("stays open after an early acceptance, which votes can overturn", async () => {
    const { dao, reader, decide } = stage();
    const id = decide({ executor: dao.executors.vanilla }, { "0xa1": "yes" }, MIN_VOTING);
    expect(await reader.get(id, "history")).toMatchObject({
      status: "active",
      notes: [expect.stringContaining("overturn")],
    });
    dao.vote(id, "0xa2", "no");
    expect((await reader.get(id)).notes).toBeUndefined();
    dao.pass(MAX_VOTING);
    expect((await reader.get(id)).status).toBe("rejected");
  });

  it("keeps a relayed proposal that lost as rejected", async () => {
    const { dao, reader, decide } = stage();
    const [won, lost] = ["yes", "no"].map((choice) => decide(relayed(dao, [payment(1n)]), { "0xa1": choice }));
    for (const id of [won, lost]) dao.execute(id);
    expect(await reader.get(won)).toMatchObject({ status: "executed", outcome: "passed" });
    expect(await reader.get(lost)).toMatchObject({ status: "rejected", notes: [expect.stringContaining("it lost")] });
  });

  it("takes a relayer's quorum from Ethereum, keeps it while that node is down, and says so if it never had it", async () => {
    let down = false;
    const call = async () => (down ? Promise.reject(new NodeError("down")) : numberToHex(450n * TOKEN, { size: 32 }));
    const { dao, reader } = stage({}, { evmNodes: async (chainId) => ({ ...chainWithoutNode(chainId), call }) });
    const known = dao.propose(relayed(dao, []));
    await reader.sync();
    down = true;
    const unknown = dao.propose(relayed(dao, []));
    dao.pass(DELAY);
    for (const id of [known, unknown]) dao.vote(id, "0xa1", "yes");
    dao.pass(MAX_VOTING);
    expect(await reader.get(known)).toMatchObject({ outcome: "no quorum", quorum: { needed: 450n * TOKEN } });
    expect(await reader.get(unknown)).toMatchObject({
      outcome: "passed",
      notes: [expect.stringContaining("quorum is set on Ethereum")],
    });
  });

  it.for([
    ["executeQueued", "executed"],
    ["veto", "canceled"],
  ])("follows a timelock from its queue to %s, live and in one late reading", async ([ending, status]) => {
    const { dao, chain, governor, reader, decide } = stage();
    const payload = [1, dao.token, selectorOf("transfer"), 3, "0xb0b", 5, 0, 77];
    const id = decide({ executor: dao.executors.timelock, payload }, { "0xa1": "yes" });
    const passed = await reader.get(id);
    expect(passed.preview).toMatchObject([{ target: dao.token }]);
    const felts = [8, ...payload].map((felt) => toHex(BigInt(felt)));
    expect(governor.nextStep(passed)).toMatchObject({
      label: "Queue",
      call: { to: dao.address, calldata: ["0x1", "0x0", ...felts] },
    });
    dao.execute(id);
    const queued = await reader.get(id);
    expect(queued).toMatchObject({
      status: "queued",
      polled: true,
      actionableAt: dao.node.head().timestamp + TIMELOCK_DELAY,
    });
    expect(governor.nextStep(queued).call).toMatchObject({
      to: dao.executors.timelock,
      entrypoint: "execute_queued_proposal",
      calldata: felts,
    });
    dao.pass(TIMELOCK_DELAY);
    dao[ending](id);
    expect(await reader.get(id)).toMatchObject({ status, outcome: "passed" });

    const at = await chain.head();
    const facts = (await chain.events(await governor.filters(), 0, at))
      .flatMap(governor.decode)
      .filter(({ proposalId }) => proposalId);
    expect(await governor.read({ id, facts, at })).toMatchObject({ status, outcome: "passed", key: queued.key });
  });

  it("says when a raised quorum undoes a pass", async () => {
    const { dao, reader, decide } = stage();
    const id = decide({ executor: dao.executors.timelock, payload: [1, dao.token, 1, 0, 0] }, { "0xa1": "yes" });
    await reader.sync();
    dao.setQuorum(dao.executors.timelock, 900n * TOKEN);
    expect(await reader.get(id)).toMatchObject({ status: "passed", recomputed: "rejected" });
  });

  it("keeps its key through an update of its title and its executor, and through a cancellation", async () => {
    const { dao, reader } = stage();
    const id = dao.propose({ title: "Draft" });
    const { key } = await reader.get(id);
    dao.update(id, { title: "Final", executor: dao.executors.vanilla });
    expect(await reader.get(id)).toMatchObject({ key, title: "Final", quorum: { needed: 300n * TOKEN } });
    dao.cancel(id);
    expect(await reader.get(id)).toMatchObject({ key, status: "canceled", nextChange: undefined });
  });

  it("recovers a proposal from the space's state, and offers no call for it", async () => {
    const { dao, chain, governor, decide } = stage();
    const id = decide(relayed(dao, [payment(1n)]), { "0xa1": "yes" });
    const head = await chain.head();
    expect([
      await governor.proposalIds(head),
      await governor.proposalIds(head, id),
      await governor.recover("2", head),
    ]).toEqual([["1"], [], undefined]);
    const proposal = await governor.recover(id, head);
    expect(proposal).toMatchObject({
      partial: true,
      status: "passed",
      preview: [{ summary: expect.stringContaining("not known") }],
    });
    expect(governor.nextStep(proposal)).toBeUndefined();
  });
});

describe("metadata", () => {
  it("gives the title, the text and the author's choices", async () => {
    const { dao, reader } = stage();
    const proposal = await reader.get(dao.propose({ title: "Meet\nless", body: "Why", choices: ["Weekly", "Daily"] }));
    expect(proposal).toMatchObject({ title: "Meet less", description: "Why", incomplete: undefined });
    expect(proposal.choices.map(({ id, label }) => `${id} ${label}`)).toEqual([
      "yes Weekly",
      "no Daily",
      "abstain Abstain",
    ]);
    expect(proposal.url).toBe(`https://snapshot.box/#/sn-sep:0x${"5bace".padStart(64, "0")}/proposal/1`);
  });

  it("shows calls only if their hash is the chain's", async () => {
    const { dao, reader } = stage();
    const previewOf = async (fields) => (await reader.get(dao.propose(fields))).preview;
    expect(await previewOf(relayed(dao, [payment(2n)]))).toMatchObject([
      { summary: expect.stringMatching(/^On Ethereum: .*2 ETH/) },
    ]);
    for (const listed of [[payment(2n)], [], [{ to: "nowhere" }]]) {
      const shown = await previewOf(relayed(dao, [payment(200n)], listed));
      expect(shown).toMatchObject([{ target: null, warnings: [expect.stringContaining("do not match the hash")] }]);
      expect(JSON.stringify(shown)).not.toContain("2 ETH");
    }
    expect(await previewOf({ ...relayed(dao, [payment(2n)]), withheld: true, title: "Late" })).toMatchObject([
      { warnings: [expect.stringContaining("not arrived")] },
    ]);
    expect(await previewOf({ execution: [payment(2n)] })).toMatchObject([
      { warnings: [expect.stringContaining("cannot run any")] },
    ]);
  });

  it("reads a proposal while the gateway hangs", async () => {
    const { dao, reader } = stage();
    dao.gateway.faults.hang = true;
    expect(await reader.get(dao.propose())).toMatchObject({
      title: "Untitled proposal",
      status: "pending",
      incomplete: true,
    });
  });

  it.for(["https://127.0.0.1/steal", "ipfs://../admin", ""])(
    "never fetches %j, and does not wait for it",
    async (uri) => {
      const { dao, reader } = stage();
      expect(await reader.get(dao.propose({ uri }))).toMatchObject({
        title: "Untitled proposal",
        incomplete: undefined,
      });
      expect(dao.gateway.requests).toEqual([]);
    },
  );

  it("takes fields of the wrong shape as absent", async () => {
    const { dao, reader } = stage();
    const id = dao.propose({ title: 7, body: "# From the body", choices: "yes", execution: {} });
    expect(await reader.get(id)).toMatchObject({ title: "From the body", choices: undefined, preview: [] });
  });
});

describe("voting", () => {
  const whitelist = { "0xa1": 50n * TOKEN, "0xb1": 80n * TOKEN, [ETHEREUM_VOTER]: 25n * TOKEN };

  async function open(options) {
    const staged = stage(options);
    const id = staged.dao.propose();
    staged.dao.pass(DELAY + 1);
    return { ...staged, id, proposal: await staged.governor.complete(await staged.reader.get(id)) };
  }

  it("sums the strategies, and builds a call that counts all of them", async () => {
    const { dao, governor, id, proposal } = await open({ whitelist });
    dao.setVotes("0xa1", 1n * TOKEN);
    const power = await governor.votingPower("0xa1", [proposal]);
    expect(power).toMatchObject({
      power: 51n * TOKEN,
      notes: [],
      ballots: { [id]: { state: "can-vote", weight: 450n * TOKEN } },
    });
    expect(power.parts.map(({ label }) => label)).toEqual(["Delegated LNT", "Whitelist (strategy 1)"]);
    for (const [voter, weight] of [
      ["0xa1", 450n],
      ["0xb1", 80n],
      ["0xa2", 500n],
    ]) {
      expect(dao.send(await governor.voteCallFor(proposal, "no", voter), voter)).toBe(weight * TOKEN);
    }
    expect((await governor.votingPower("0xa1", [proposal])).ballots[id].state).toBe("voted");
    await expect(governor.voteCallFor(proposal, "yes", "0xdead")).rejects.toThrow("no voting power");
  });

  it("gives a token-only call with a placeholder when no voter is named", async () => {
    const { dao, governor, proposal } = await open({ whitelist });
    expect(governor.voteCall(proposal, "abstain")).toMatchObject({
      to: dao.authenticator,
      calldata: [dao.address, "0x0", "0x1", "0x0", "0x2", "0x1", "0x0", "0x0", "0x0"],
    });
  });

  it("names the strategies that it could not read, and builds no call that would lose them", async () => {
    const { dao, governor, proposal } = await open({ whitelist, custom: true });
    dao.gateway.withhold(dao.whitelistUri);
    const { power, notes } = await governor.votingPower("0xa1", [proposal]);
    expect([power, notes]).toEqual([
      400n * TOKEN,
      [expect.stringContaining("Whitelist (strategy 1)"), expect.stringContaining("Stakers (strategy 2)")],
    ]);
    await expect(governor.voteCallFor(proposal, "yes", "0xa1")).rejects.toThrow(/lose that power.*snapshot\.box/);
  });

  it("builds no proof from a list that is not the strategy's", async () => {
    const { dao, governor, proposal } = await open({ whitelist });
    dao.gateway.faults.reply = {
      status: 200,
      headers: {},
      body: JSON.stringify({ tree: [{ address: "0xa1", votingPower: "1" }] }),
    };
    await expect(governor.voteCallFor(proposal, "yes", "0xa1")).rejects.toThrow("could not read Whitelist");
  });

  it("reads a whitelist after a restart without searching the space's events again", async () => {
    const { dao, chain, proposal } = await open({ whitelist });
    const stored = fromDocument(toDocument(proposal));
    const restarted = () => dao.governor({ ...chain, events: () => Promise.reject(new NodeError("pruned")) });
    expect((await restarted().votingPower("0xb1", [])).notes).toEqual([expect.stringContaining("could not read")]);
    expect(await restarted().votingPower("0xb1", [stored])).toMatchObject({ power: 80n * TOKEN, notes: [] });
    expect(dao.send(await restarted().voteCallFor(stored, "yes", "0xb1"), "0xb1")).toBe(80n * TOKEN);
  });

  it("offers a holder the delegation of each token that the space counts, one after the other", async () => {
    const { dao, governor } = await open({ secondToken: true });
    const { delegate } = governor.intents;
    expect(await delegate.givesVotes(await governor.votingPower("0xc1", []))).toBe(false);
    dao.give("0xc1", 5n * TOKEN, dao.secondToken);
    const power = await governor.votingPower("0xc1", []);
    expect(power).toMatchObject({ power: 0n, notes: [expect.stringContaining("holds 5 vLNT, not delegated")] });
    expect(await delegate.givesVotes(power)).toBe(true);
    const call = { entrypoint: "delegate", calldata: ["0xc1"] };
    expect((await delegate.prepare({}, "0xc1")).call).toMatchObject({ ...call, to: dao.secondToken });
    dao.give("0xc1", 2n * TOKEN);
    expect(await delegate.prepare({}, "0xc1")).toMatchObject({
      call: { ...call, to: dao.token },
      says: [expect.stringContaining("all your LNT"), expect.stringContaining("also counts your vLNT")],
    });
  });

  it("reads delegations from the token only where the space counts nothing else", async () => {
    const { dao, governor } = await open({});
    const source = await governor.delegations();
    expect(source.filter.address).toBe(dao.token);
    const event = { keys: [selectorOf("DelegateVotesChanged"), "0xa1"], data: ["0x0", "0x0", "0x5", "0x0"] };
    expect(source.decode(event)).toEqual({ kind: "power", delegate: "0xa1", before: 0n, after: 5n });
    for (const more of [{ whitelist }, { secondToken: true }])
      expect(await (await open(more)).governor.delegations()).toBeUndefined();
  });

  it("sends an Ethereum address to Snapshot's site", async () => {
    const { governor, proposal } = await open({ whitelist });
    expect((await governor.votingPower(ETHEREUM_VOTER, [proposal])).power).toBe(25n * TOKEN);
    await expect(governor.voteCallFor(proposal, "yes", ETHEREUM_VOTER)).rejects.toThrow("Vote on Snapshot's site");
  });

  it("finds a mainnet space's own transaction authenticator where it has not enabled Snapshot's", async () => {
    const { dao, governor, proposal } = await open({ chainId: "SN_MAIN" });
    expect(proposal.votesAtUrl).toBeUndefined();
    expect(dao.send(await governor.voteCallFor(proposal, "yes", "0xa1"), "0xa1")).toBe(400n * TOKEN);
  });

  it("sends everyone there when the space has no transaction authenticator, or loses it", async () => {
    expect((await open({ signaturesOnly: true })).proposal.votesAtUrl).toBe(true);
    const { dao, governor, reader, id, proposal } = await open();
    expect(proposal.votesAtUrl).toBeUndefined();
    dao.removeAuthenticator();
    dao.pass(DAY);
    await expect(governor.voteCallFor(proposal, "yes", "0xa1")).rejects.toThrow("only as signed messages");
    expect((await reader.get(id)).votesAtUrl).toBe(true);
  });
});
