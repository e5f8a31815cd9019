import { decodeAbiParameters, decodeFunctionData, parseAbi, parseAbiParameters } from "viem";
import { expect, it } from "vitest";
import { recognizes } from "../../../governors/evm/snapshot-x/governor.ts";
import { createReader } from "../../support/governor-reader.ts";
import { address, createEvmSpace } from "../../support/snapshot-x-evm.ts";

const [ALICE, BOB, CAROL] = [0xa1, 0xb0, 0xc0].map(address);
const PAYMENT = [CAROL, 2n * 10n ** 18n, "0x", 0];

function stage(options = {}) {
  const dao = createEvmSpace(options);
  const chain = dao.node.chain();
  const governor = dao.node.governor(chain, dao.gateway);
  return { dao, chain, governor, reader: createReader(chain, governor) };
}

it("recognizes a space, and nothing else", async () => {
  const { dao, chain } = stage();
  expect(await Promise.all([dao.space, dao.timelock].map((contract) => recognizes(chain, contract)))).toEqual([
    true,
    false,
  ]);
});

it.for([
  ["ProposalExecuted", "executed"],
  ["ProposalVetoed", "canceled"],
])("follows a payload through the timelock's queue to its %s", async ([ending, status]) => {
  const { dao, governor, reader } = stage();
  const id = dao.propose("Pay Carol", dao.timelock, [PAYMENT]);
  const made = await reader.get(id);
  expect(made).toMatchObject({ title: "Pay Carol", status: "pending", estimated: true, token: { symbol: "GOV" } });
  expect(made.preview[0].summary).toMatch(/2 ETH \(2% of the timelock's ETH\)/);
  dao.pass(2);
  dao.vote(id, ALICE, 1, 100n);
  dao.pass(20);
  expect(governor.nextStep(await reader.get(id))).toMatchObject({ label: "Queue", call: { to: dao.space } });
  dao.execute(id, { queues: true });
  const queued = await reader.get(id);
  expect(queued).toMatchObject({ status: "queued", outcome: "passed", actionableAt: queued.asOf.timestamp + 60 });
  expect(governor.nextStep(queued).call).toMatchObject({
    to: dao.timelock,
    entrypoint: "executeQueuedProposal(bytes)",
  });
  dao.leaveQueue(id, ending);
  expect(await reader.get(id)).toMatchObject({ status, outcome: "passed" });
});

it("has an Avatar strategy's Safe make the calls, and warns of a delegate call", async () => {
  const { dao, reader } = stage();
  const id = dao.propose("Pay Carol", dao.avatar.strategy, [PAYMENT, [dao.timelock, 0n, "0x12345678", 1]]);
  const [payment, delegated] = (await reader.get(id)).preview;
  expect(payment.summary).toMatch(/2 ETH \(2% of the DAO's Safe's ETH\)/);
  expect(delegated.libraryCall).toBe(true);
  expect(delegated.warnings).not.toEqual([]);
  dao.pass(2);
  dao.vote(id, ALICE, 1, 100n);
  dao.pass(6);
  dao.execute(id);
  expect(await reader.get(id)).toMatchObject({ status: "executed", outcome: "passed early" });
});

it("counts a vote that comes with a reason, and fetches the reason", async () => {
  const { dao, chain, governor, reader } = stage();
  const id = dao.propose("A poll");
  dao.pass(2);
  dao.vote(id, ALICE, 0, 7n, "Too dear");
  expect((await reader.get(id)).tally).toEqual({ for: 0n, against: 7n, abstain: 0n });
  const { vote } = governor.decode((await chain.events(await governor.filters(), 0, await chain.head())).at(-1))[0];
  expect(vote).toMatchObject({ voter: ALICE, choice: "no", weight: 7n });
  expect(await governor.voteReason(vote)).toBe("Too dear");
});

it("wraps a vote for the authenticator, with the token and the whitelist's proof", async () => {
  const { dao, governor, reader } = stage({ votes: { [ALICE]: 30n }, whitelist: { [ALICE]: 5n, [BOB]: 9n } });
  const id = dao.propose("A poll");
  dao.pass(3);
  const proposal = await reader.get(id);
  expect(await governor.votingPower(ALICE, [proposal])).toMatchObject({
    power: 35n,
    notes: [],
    ballots: { [id]: { state: "can-vote", weight: 35n } },
  });

  const { to, calldata } = await governor.voteCallFor(proposal, "abstain", ALICE);
  const abi = parseAbi([
    "function authenticate(address, bytes4, bytes)",
    "function vote(address, uint256, uint8, (uint8, bytes)[], string)",
  ]);
  const [target, selector, data] = decodeFunctionData({ abi, data: calldata[0] }).args;
  const [voter, proposalId, choice, [token, whitelist]] = decodeFunctionData({
    abi,
    data: selector + data.slice(2),
  }).args;
  expect([to, target.toLowerCase(), voter.toLowerCase(), proposalId, choice, token]).toEqual([
    dao.authenticator,
    dao.space,
    ALICE,
    1n,
    2,
    [0, "0x"],
  ]);
  const [proof, [member, power]] = decodeAbiParameters(
    parseAbiParameters("bytes32[], (address, uint96)"),
    whitelist[1],
  );
  expect([whitelist[0], proof, member.toLowerCase(), power]).toEqual([1, [dao.leaves[1]], ALICE, 5n]);
});

it("tells a holder to delegate, and builds the token's call", async () => {
  const { governor } = stage({ votes: { [ALICE]: 30n } });
  const power = await governor.votingPower(CAROL, []);
  expect(power).toMatchObject({ power: 0n, notes: [expect.stringContaining("holds 1 GOV, not delegated")] });
  expect((await governor.intents.delegate.prepare({}, CAROL)).call).toMatchObject({
    to: power.token.address,
    calldata: [`0x5c19a95c${CAROL.slice(2).padStart(64, "0")}`],
  });
});

it("reads delegations from the token only where the space counts nothing else", async () => {
  const { governor } = stage({ votes: { [ALICE]: 30n } });
  const { token } = await governor.votingPower(ALICE, []);
  expect(await governor.delegations()).toMatchObject({ token, filter: { address: token.address } });
  expect(await stage({ whitelist: { [BOB]: 5n } }).governor.delegations()).toBeUndefined();
});
