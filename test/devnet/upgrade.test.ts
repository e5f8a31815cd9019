// A DAO on the classes of 0.1.0 follows the upgrade steps of docs/contracts.md, while the bot watches.
import { afterAll, beforeAll, expect, test } from "vitest";
import { canonicalFelt, encodeByteArray, toHex } from "../../chain/starknet/felt.ts";
import { buildTree } from "../../cli/airdrop/tree.ts";
import { accepted } from "../../cli/deploy/account.ts";
import { classHashOf } from "../../cli/deploy/classes.ts";
import { releasedClasses } from "../contracts/released.ts";
import { run, workspace } from "../support/govcrier.ts";
import { headline, startBot } from "./bot.ts";
import { DAY, type Devnet, daoAt, eventData, KIND, startDevnet, type TestDao, tokens, u256 } from "./devnet.ts";

let devnet: Devnet;
beforeAll(async () => {
  devnet = await startDevnet();
});
afterAll(() => devnet?.stop());

/** With the holders of `deployDao`. */
async function deployReleased(): Promise<TestDao> {
  const [alice, bob, carol, dave, guardian] = devnet.accounts;
  const account = await devnet.signer(alice);
  const { VotingToken, FloatingToken, Treasury, Governance } = releasedClasses();
  for (const payload of [VotingToken, FloatingToken, Treasury, Governance]) {
    await accepted(account, (await account.declare(payload)).transaction_hash);
  }
  const genesis = [
    ...[
      VotingToken.classHash,
      FloatingToken.classHash,
      Treasury.classHash,
      ...["Acorn", "ACN"].flatMap(encodeByteArray),
    ],
    ...[4, alice, tokens(400), 0, bob, tokens(350), 0, carol, tokens(250), 0, dave, 0, tokens(1000)],
    ...[tokens(100_000), guardian, 10, 7 * DAY],
  ];
  const sent = await account.deploy({ classHash: Governance.classHash, constructorCalldata: genesis.map(String) });
  const { block_number: firstBlock } = await accepted(account, sent.transaction_hash);
  const governance = canonicalFelt(sent.contract_address[0]);
  const [treasury, floatingToken, votingToken] = await Promise.all(
    ["treasury", "floating_token", "governance_token"].map(async (name) =>
      toHex((await devnet.call(governance, `get_${name}_address`))[0]),
    ),
  );
  return daoAt(devnet, { governance, treasury, floatingToken, votingToken, firstBlock });
}

/** The answers of the released views, about everyone and the first `count` proposals. */
function everything(dao: TestDao, count: number) {
  const people = [dao.alice, dao.bob, dao.carol, dao.dave, dao.guardian];
  const ids = Array.from({ length: count }, (_, id) => id);
  const ask = (names: string, ...args) => names.split(/\s+/).map((name) => dao.read(name, ...args));
  const ofProposal = `get_proposal_details get_proposal_status get_vote_counts is_proposal_applied get_proposal_quorum
    get_proposal_supply get_proposal_proposer get_proposal_text get_custom_proposal_calldata`;
  return Promise.all([
    ...ask(`get_reserve get_treasury_address get_floating_token_address get_governance_token_address get_airdrop_root
      get_default_proposal_params get_custom_proposal_type_count`),
    ...ask("get_curve_point", 365 * DAY),
    ...ask("get_stake", dao.dave, 0),
    ...ids.flatMap((id) => [...ask(ofProposal, id), ...ask("get_user_voted get_voting_power_on", dao.carol, id)]),
    ...people.flatMap((who) =>
      ask("get_voting_power get_total_delegated_to get_vesting_milestones get_airdrop_claimed", who),
    ),
    ...[...people, dao.treasury, dao.governance].map(dao.balanceOf),
    devnet.call(dao.treasury, "get_transfer_by_id", [0]),
    devnet.call(dao.treasury, "is_guardian", [dao.guardian]),
  ]);
}

test("a released DAO upgrades by proposal, loses nothing, and turns the new rules on", async () => {
  const dao = await deployReleased();
  const { alice, bob, carol, dave, guardian, governance, treasury, floatingToken } = dao;
  const enactAtOnce = async (id: string) => dao.pass(id).then(() => dao.apply(id));
  const payment = (amount: number) => [guardian, ...u256(tokens(amount)), floatingToken];

  await dao.stake(dave, tokens(100), 365 * DAY);
  await dao.send(bob, "delegate_vote", carol, 0, tokens(50));
  const vestsAt = (await devnet.head()).timestamp + 5 * DAY;
  await enactAtOnce(await dao.proposeCustom("add_vesting_milestone", [vestsAt, carol, tokens(20)]));
  const airdrop = buildTree([dave, guardian].map((address) => ({ address, amount: tokens(5) })));
  await enactAtOnce(await dao.propose(KIND.airdropRoot, airdrop.root));
  await dao.send(dave, "claim", dave, tokens(5), 1, ...airdrop.proofs[0]);
  await enactAtOnce(await dao.proposeCustom("add_transfer", payment(7)));
  const passed = await dao.proposeCustom("send_tokens_to_address", payment(3), { title: "Passed before" });
  await dao.pass(passed);
  const open = await dao.propose(KIND.signal, 1, { title: "Open before" });
  await dao.vote(open, carol, "no");

  const bot = await startBot(devnet, { existing: dao });
  const chats = await bot.subscribe();
  const news = async () => (await chats.news()).map(headline);
  const { rpc, privateKey } = devnet.credentials(alice);
  const args = ["declare", "Governance", "Treasury", "--rpc", rpc, "--account", alice];
  const declared = await run(workspace(), args, { STARKNET_PRIVATE_KEY: privateKey });
  expect(declared.stdout, declared.stderr).toBe(
    `Governance ${classHashOf("Governance")}\nTreasury ${classHashOf("Treasury")}\n`,
  );

  const before = await everything(dao, 5);
  await enactAtOnce(await dao.proposeCustom(await dao.customType("upgrade", treasury), [classHashOf("Treasury")]));
  await enactAtOnce(await dao.propose(KIND.governanceClass, classHashOf("Governance"), { title: "Upgrade" }));
  expect(await everything(dao, 5)).toEqual(before);
  expect((await news()).at(-1)).toBe("#6 Executed: Upgrade");
  expect(await dao.read("get_safeguards")).toEqual([2 * DAY, 14 * DAY, 0, 3].map(BigInt));

  // The delay holds from the first proposal on. It also funds the five votes that were claimed unfunded.
  const rules = await dao.proposeCalls([
    [governance, "set_safeguards", 3 * DAY, 10 * DAY, tokens(200), 1],
    [governance, "set_curve_point", 365 * DAY, 100],
    [treasury, "send_tokens_to_address", governance, ...u256(tokens(5)), floatingToken],
  ]);
  await dao.pass(rules);
  await expect(dao.apply(rules)).rejects.toThrow("Delay has not ended");
  await dao.vote(open, alice, "yes");
  await dao.waitOutDelay(rules);
  await dao.apply(rules);
  const next = await dao.propose(KIND.signal, 2);
  expect(await dao.read("get_proposal_quorum", next)).toEqual([tokens(200)]);
  await expect(dao.propose(KIND.signal, 3)).rejects.toThrow("Too many open proposals");
  expect(eventData(await dao.send(guardian, "cancel_proposal", next), "LifecycleEvent", "ProposalCancelled")).toEqual([
    BigInt(next),
    BigInt(guardian),
  ]);
  expect(await news()).toEqual(
    expect.arrayContaining(["#4 Passed: Open before", expect.stringMatching(/^#8 Canceled/)]),
  );

  // What was made before the upgrade keeps its terms, however late it is collected.
  await devnet.passTime(365 * DAY);
  await bot.sendAnswer(dave, `/vote ${passed} execute`);
  await devnet.send(dave, treasury, "execute_pending_by_id", [0]);
  await dao.send(dave, "vest", carol, vestsAt);
  await dao.send(guardian, "claim", guardian, tokens(5), 1, ...airdrop.proofs[1]);
  await dao.send(alice, "end_boost", dave, 0, 0);
  await dao.send(dave, "unstake", 0);
  await dao.send(bob, "withdraw_delegation", carol, 0, tokens(50), 0);
  const holdings = [
    [alice, 400, 400],
    [bob, 350, 350],
    [carol, 270, 270],
    [dave, 5, 1005],
    [guardian, 5, 15],
  ] as const;
  for (const [holder, votes, balance] of holdings) {
    await dao.send(holder, "unstake_airdrop", tokens(votes));
    expect(await dao.balanceOf(holder)).toBe(tokens(balance));
  }
  expect([await devnet.call(dao.votingToken, "total_supply"), await dao.read("get_reserve")]).toEqual([
    u256(0n),
    u256(0n),
  ]);
  await bot.finish();
});
