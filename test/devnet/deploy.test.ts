import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { hash, merkle } from "starknet";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import {
  decodeByteArray,
  encodeByteArray,
  encodeShortString,
  FIELD_PRIME,
  selectorOf,
  toHex,
} from "../../chain/starknet/felt.ts";
import { classHashOf } from "../../cli/deploy/classes.ts";
import { freePort, readJson, run, workspace } from "../support/govcrier.ts";
import { DAY, type Devnet, deployDao, eventData, KIND, startDevnet, type TestDao, tokens, u256 } from "./devnet.ts";

let devnet: Devnet;

beforeAll(async () => {
  devnet = await startDevnet();
});
afterAll(() => devnet?.stop());

const classAt = (address: string) =>
  devnet.rpc("starknet_getClassHashAt", { block_id: "latest", contract_address: address });

describe("govcrier deploy", () => {
  function deploy(flags: string[], key?: string) {
    const { rpc, account, privateKey } = devnet.credentials(devnet.accounts[0]);
    const args = ["deploy", "--rpc", rpc, "--account", account, "--name", "Oak Guild", ...flags];
    return run(workspace(), args, { STARKNET_PRIVATE_KEY: key ?? privateKey });
  }

  test("prints a config that the bot runs on, and never the key", async () => {
    const [account, bob, guardian] = devnet.accounts;
    const holders = ["--holder", `${account}:70`, "--holder", `${bob}:30.5:8`];
    const rules = ["--quorum", "20", "--voting-hours", "48", "--guardian", guardian];
    const { code, stdout, stderr } = await deploy(["--dao", "oak", ...holders, ...rules]);
    expect(code, stderr).toBe(0);
    expect(stderr).toContain("not been audited");
    expect(stdout + stderr).not.toContain(BigInt(devnet.credentials(account).privateKey).toString(16));

    const { oak } = parse(stdout).daos as { oak: { address: string } };
    expect(oak).toMatchObject({ name: "Oak Guild", governor: "konoha", from_block: (await devnet.head()).number });
    expect(await devnet.call(oak.address, "get_default_proposal_params")).toEqual([20n, 2n * BigInt(DAY)]);
    const [token = 0n] = await devnet.call(oak.address, "get_floating_token_address");
    expect(await devnet.call(toHex(token), "symbol")).toEqual(encodeByteArray("OAK"));
    expect(await devnet.call(toHex(token), "balance_of", [bob])).toEqual(u256(tokens(8)));
    const [treasury = 0n] = await devnet.call(oak.address, "get_treasury_address");
    expect(await devnet.call(toHex(treasury), "is_guardian", [guardian])).toEqual([1n]);

    const folder = workspace();
    writeFileSync(join(folder, "govcrier.toml"), stdout);
    expect(await readJson(folder, "votingpower", bob)).toMatchObject({ power: "30500000000000000000" });
  });

  test("declares nothing twice", async () => {
    await deployDao(devnet);
    const before = await devnet.head();
    expect((await deploy([])).code).toBe(0);
    expect((await devnet.head()).number).toBe(before.number + 1);
  });

  test.each([
    [["--quorum", "51"], undefined, "--quorum takes a number from 1 to 50"],
    [["--voting-hours", "0"], undefined, "--voting-hours takes"],
    [["--holder", "0x1"], undefined, "ADDRESS:VOTES"],
    [["--holder", "0x1:0:5"], undefined, "needs votes"],
    [["--treasury", "1e6"], undefined, "--treasury takes amounts"],
    [["--account", "0x123"], undefined, "no account at --account"],
    [[], "", "Set STARKNET_PRIVATE_KEY"],
    [[], "0x1234567890abcdef", "Check STARKNET_PRIVATE_KEY"],
  ])("refuses %j with key %j, and spends nothing", async (flags, key, reason) => {
    const before = await devnet.head();
    const { code, stdout, stderr } = await deploy(flags, key);
    expect(stderr).toContain(reason);
    expect([code, stdout, await devnet.head()]).toEqual([64, "", before]);
  });

  test("calls a node that is down temporary, and hides the key in its URL", async () => {
    const { code, stderr } = await deploy(["--rpc", `http://127.0.0.1:${await freePort()}/very-secret-key`]);
    expect(code).toBe(75);
    expect(stderr).not.toContain("very-secret-key");
  });
});

describe("a fresh deployment", () => {
  let dao: TestDao;
  beforeEach(async () => {
    dao = await deployDao(devnet);
  });

  const enact = async (type: string | number, ...calldata: (bigint | number | string)[]) =>
    dao.enact(await dao.proposeCustom(type, calldata));
  const leafOf = (address: string, amount: bigint) => hash.computePedersenHash(address, amount);

  test("passes one signal at its deadline and rejects another", async () => {
    const text = { title: "Plant more oaks 🌳", description: "They take a while. ".repeat(20) };
    const [liked, disliked] = [await dao.propose(KIND.signal, 1, text), await dao.propose(KIND.signal, 2)];
    const words = [text.title, text.description].flatMap(encodeByteArray);
    expect(await dao.read("get_proposal_text", liked)).toEqual(words);
    await dao.vote(liked, dao.carol, "yes");
    const voted = await dao.vote(disliked, dao.carol, "no");
    expect(eventData(voted, "ProposalsEvent", "Voted")).toEqual([1n, BigInt(dao.carol), 2n]);
    await expect(dao.apply(liked)).rejects.toThrow("Proposal has not passed");

    await dao.closeVoting(disliked);
    await expect(dao.vote(disliked, dao.alice, "yes")).rejects.toThrow("Voting has ended");
    expect(await dao.read("get_proposal_status", disliked)).toEqual([FIELD_PRIME - 1n]);
    expect(eventData(await dao.apply(liked), "UpgradesEvent", "Upgraded")).toEqual([0n, 4n]);
    await expect(dao.apply(liked)).rejects.toThrow("Proposal already applied");
  });

  test("lets a staker vote, and unstake after the lock", async () => {
    await dao.stake(dao.dave, tokens(100), 90 * DAY);
    const id = await dao.propose(KIND.signal, 1);
    await dao.vote(id, dao.dave, "yes");
    expect(await dao.read("get_vote_counts", id)).toEqual([tokens(120), 0n]);
    await devnet.passTime(91 * DAY);
    await dao.send(dao.dave, "unstake", 0);
    expect(await dao.balanceOf(dao.dave)).toBe(tokens(1000));
  });

  test("airdrops to a tree that starknet.js built", async () => {
    const claimees = [dao.dave, dao.guardian, "0x123"];
    const tree = new merkle.MerkleTree(claimees.map((claimee) => leafOf(claimee, tokens(5))));
    await dao.enact(await dao.propose(KIND.airdropRoot, tree.root));
    for (const claimee of claimees) {
      const proof = tree.getProof(leafOf(claimee, tokens(5)));
      await dao.send(dao.dave, "claim", claimee, tokens(5), proof.length, ...proof);
      expect(await dao.read("get_voting_power", claimee)).toEqual([tokens(5)]);
    }
  });

  test("pays through the treasury's cooldown, unless it is cancelled", async () => {
    const payment = [dao.bob, ...u256(tokens(10)), dao.floatingToken];
    for (let count = 0; count < 3; count++) await enact("add_transfer", ...payment);
    await devnet.send(dao.guardian, dao.treasury, "cancel_transfer", [1]);
    await enact("cancel_transfer", 2);
    const execute = (id: number) => devnet.send(dao.dave, dao.treasury, "execute_pending_by_id", [id]);
    await expect(execute(0)).rejects.toThrow("Cooldown has not ended");
    await devnet.passTime(2 * DAY);
    const sent = eventData(await execute(0), "TokenSent");
    expect(sent).toEqual([BigInt(dao.bob), BigInt(dao.floatingToken), ...u256(tokens(10))]);
    for (const id of [0, 1, 2]) await expect(execute(id)).rejects.toThrow("Transfer is not pending");
    await enact("send_tokens_to_address", ...payment);
    expect(await dao.balanceOf(dao.bob)).toBe(tokens(20));
  });

  test("invests the treasury and takes it back", async () => {
    const amm = await devnet.deploy("ExampleAmm", [dao.governance, classHashOf("OptionToken")]);
    const market = await devnet.deploy("ExampleLendingMarket");
    const pool = [dao.floatingToken, "0x1", dao.floatingToken, 0];
    await enact("update_AMM_address", amm);
    await enact("provide_liquidity_to_carm_AMM", ...pool, ...u256(tokens(50)));
    await enact("withdraw_liquidity", ...pool, ...u256(tokens(20)));
    await enact("update_zklend_address", market);
    await enact("deposit_to_zklend", dao.floatingToken, ...u256(tokens(9)));
    await enact("withdraw_from_zklend", dao.floatingToken, ...u256(tokens(2)));
    expect([await dao.balanceOf(amm), await dao.balanceOf(market)]).toEqual([tokens(30), tokens(7)]);
  });

  test("changes its rules, guardians, staking and vesting", async () => {
    await enact("set_default_proposal_params", 25, DAY);
    expect(await dao.read("get_default_proposal_params")).toEqual([25n, BigInt(DAY)]);
    expect(eventData(await enact("add_guardian", dao.bob), "GuardianAdded")).toEqual([BigInt(dao.bob)]);
    expect(eventData(await enact("remove_guardian", dao.bob), "GuardianRemoved")).toEqual([BigInt(dao.bob)]);
    await enact("set_curve_point", DAY, 50);
    expect(await dao.read("get_curve_point", DAY)).toEqual([50n]);
    await enact("set_floating_token_address", "0x123");
    expect(await dao.read("get_floating_token_address")).toEqual([0x123n]);
    await enact("add_vesting_milestone", 5, dao.dave, 7);
    await enact("add_linear_vesting_schedule", 10, 10, 2, 9, dao.dave);
    await dao.send(dao.dave, "vest", dao.dave, 10);
    expect(await dao.read("get_vesting_milestones", dao.dave)).toEqual([2n, 5n, 7n, 20n, 5n]);
    await enact("transfer_ownership", dao.bob);
    expect(await devnet.call(dao.treasury, "pending_owner")).toEqual([BigInt(dao.bob)]);
  });

  test("deploys and funds a distributor by arbitrary proposal, and a holder claims", async () => {
    await devnet.declare("Distributor");
    const applied = await dao.enact(await dao.propose(KIND.arbitrary, await devnet.declare("DistributionProposal")));
    const distributor = toHex(eventData(applied, "DistributorDeployed")[0] ?? 0n);
    await devnet.send(dao.dave, distributor, "claim", ["0xb0b", tokens(400), 1, leafOf("0xa11ce", tokens(600))]);
    const balances = await Promise.all(["0xb0b", distributor, dao.treasury].map(dao.balanceOf));
    expect(balances).toEqual([tokens(400), tokens(600), tokens(99_000)]);
  });

  test("adds a custom type for options, and lists options with it", async () => {
    const amm = await devnet.deploy("ExampleAmm", [dao.governance, await devnet.declare("OptionToken")]);
    const deployer = await devnet.declare("OptionDeployer");
    await enact("add_custom_proposal_config", deployer, selectorOf("create_new_options"), 1, DAY);
    const maturity = (await devnet.head()).timestamp + 30 * DAY;
    const option = (strike: bigint) => [
      ...[`ACN-${strike}-CALL-LONG`, `ACN-${strike}-CALL-SHORT`].map(encodeShortString),
      ...[maturity, strike << 64n, 0, 0, "0x1", "0x2", dao.floatingToken, 90n << 64n, 0],
    ];
    const applied = await enact("create_new_options", amm, 2, ...option(4n), ...option(5n));

    expect((await devnet.call(amm, "get_options"))[0]).toBe(2n);
    const names = eventData(applied, "OptionListed").map((token) => devnet.call(toHex(token), "name"));
    const texts = (await Promise.all(names)).map((felts) => decodeByteArray(felts)?.text);
    expect(texts).toEqual(["ACN-4-CALL-LONG", "ACN-4-CALL-SHORT"]);
  });

  test("replaces the code of its treasury, its voting token and itself", async () => {
    const next = classHashOf("FloatingToken");
    const ids = [await dao.propose(KIND.governanceClass, next)];
    for (const target of [dao.votingToken, dao.treasury]) {
      ids.unshift(await dao.proposeCustom(await dao.customType("upgrade", target), [next]));
    }
    // All pass first, since the new code cannot count votes.
    for (const id of ids) await dao.pass(id);
    for (const id of ids) await dao.apply(id);
    expect(await Promise.all([dao.treasury, dao.votingToken, dao.governance].map(classAt))).toEqual([next, next, next]);
  });
});
