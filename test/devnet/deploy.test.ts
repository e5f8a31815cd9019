import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { packagePath } from "../../app/package-path.ts";
import {
  decodeByteArray,
  encodeByteArray,
  encodeShortString,
  FIELD_PRIME,
  selectorOf,
  toHex,
} from "../../chain/starknet/felt.ts";
import { type ClassName, classHashOf } from "../../cli/deploy/classes.ts";
import { freePort, readJson, run, until, workspace } from "../support/govcrier.ts";
import {
  type Call,
  DAY,
  type Devnet,
  deployDao,
  eventData,
  KIND,
  startDevnet,
  type TestDao,
  tokens,
  u256,
} from "./devnet.ts";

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
    expect(stderr).toMatch(/^Chain .*SN_SEPOLIA.*^Fee +up to about [\d.,]+ STRK$.*^Declaring/ms);
    expect(stderr).toContain(`Warning: Holder ${account} can win every vote alone`);
    expect(stdout + stderr).not.toContain(BigInt(devnet.credentials(account).privateKey).toString(16));

    const { oak } = parse(stdout).daos as { oak: { address: string } };
    expect(oak).toMatchObject({ name: "Oak Guild", governor: "konoha", from_block: (await devnet.head()).number });
    expect(await devnet.call(oak.address, "get_default_proposal_params")).toEqual([20n, 2n * BigInt(DAY)]);
    expect(await devnet.call(oak.address, "get_safeguards")).toEqual(
      [2 * DAY, 14 * DAY, 201n * 10n ** 17n, 3].map(BigInt),
    );
    expect(await devnet.call(oak.address, "get_curve_point", [365 * DAY])).toEqual([100n]);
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

  test("stakes an existing token, on the curve that it is given", async () => {
    const [account] = devnet.accounts;
    const token = await devnet.deploy("FloatingToken", [
      ...["Elm", "ELM"].flatMap(encodeByteArray),
      1,
      account,
      tokens(500),
    ]);
    const { code, stdout, stderr } = await deploy(["--token", token, "--curve", "10:100,60:150"]);
    expect(code, stderr).toBe(0);
    expect(stderr).toContain(`Token       ELM at ${token}`);
    const { address } = (parse(stdout).daos as { dao: { address: string } }).dao;
    await devnet.send(account, token, "approve", [address, ...u256(tokens(20))]);
    await devnet.send(account, address, "stake", [60 * DAY, tokens(20)]);
    expect(await devnet.call(address, "get_voting_power", [account])).toEqual([tokens(30)]);
    expect((await devnet.call(address, "get_safeguards"))[2]).toBe(tokens(10));
    expect((await deploy(["--token", address])).stderr).toContain("cannot be staked: it has no transfer");
  });

  test("a dry run warns of a holder who is no account, and signs nothing", async () => {
    const before = await devnet.head();
    const { code, stdout, stderr } = await deploy(["--dry-run", "--holder", `0x${"ab".repeat(20)}:60`]);
    expect(stderr).toMatch(/Holder 0xabab\w+ is not an account/);
    expect([code, stdout, await devnet.head()]).toEqual([0, "", before]);
  });

  test.each([
    ["n", 64],
    ["y", 0],
  ])("asks on a terminal, and takes %s for an answer", async (answer, exitCode) => {
    const { rpc, account, privateKey } = devnet.credentials(devnet.accounts[0]);
    const before = await devnet.head();
    const command = `node ${packagePath("dist/cli/main.js")} deploy --rpc ${rpc} --account ${account} --name Oak`;
    // util-linux's `script` gives the command a terminal.
    const child = spawn("script", ["-qec", command, "/dev/null"], {
      env: { ...process.env, STARKNET_PRIVATE_KEY: privateKey },
    });
    let shown = "";
    child.stdout.on("data", (text) => (shown += text));
    await until(() => shown.includes("[y/N]"), "the question");
    expect(await devnet.head()).toEqual(before);
    child.stdin.write(`${answer}\n`);
    expect((await once(child, "exit"))[0], shown).toBe(exitCode);
    expect((await devnet.head()).number).toBe(before.number + (answer === "y" ? 1 : 0));
  });

  test.each([
    [["--quorum", "51"], undefined, "--quorum takes a number from 1 to 50"],
    [["--token", "0x123"], undefined, "no contract at --token"],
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

  async function airdropOf(...lines: string[]) {
    const folder = workspace();
    writeFileSync(join(folder, "list.csv"), ["Address,Amount", ...lines].join("\r\n"));
    const { code, stdout, stderr } = await run(folder, ["airdrop", "list.csv"]);
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  test("does not let the holder of 35% restake and take the treasury", async () => {
    await dao.send(dao.bob, "unstake_airdrop", tokens(350));
    await dao.stake(dao.bob, tokens(350), 365 * DAY);
    await dao.send(dao.bob, "submit_custom_proposal", 9, 4, dao.bob, ...u256(tokens(100_000)), dao.floatingToken);
    await dao.vote("0", dao.bob, "yes");
    await expect(dao.apply("0")).rejects.toThrow("Proposal has not passed");
    await dao.vote("0", dao.alice, "no");
    await dao.waitOutDelay("0");
    await expect(dao.apply("0")).rejects.toThrow("Proposal has not passed");
  });

  test("applies the longest vesting schedule that it accepts, and revokes it", async () => {
    const first = (await devnet.head()).timestamp + 100 * DAY;
    await enact("add_linear_vesting_schedule", first, DAY, 366, tokens(366), dao.dave);
    expect(await dao.balanceOf(dao.treasury)).toBe(tokens(99_634));
    await dao.enact(await dao.proposeCalls([[dao.governance, "revoke_vesting", dao.dave]]));
    expect(await dao.balanceOf(dao.treasury)).toBe(tokens(100_000));
  });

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
    await expect(dao.apply(liked)).rejects.toThrow("Delay has not ended");
    await dao.waitOutDelay(liked);
    expect(eventData(await dao.apply(liked), "UpgradesEvent", "Upgraded")).toEqual([0n, 4n]);
    await expect(dao.apply(liked)).rejects.toThrow("Proposal already applied");
  });

  test("lets a staker vote, and unstake after the lock", async () => {
    await dao.stake(dao.dave, tokens(100), 90 * DAY);
    const id = await dao.propose(KIND.signal, 1);
    await dao.vote(id, dao.dave, "no");
    expect(await dao.read("get_vote_counts", id)).toEqual([0n, tokens(120)]);
    await devnet.passTime(91 * DAY);
    await dao.send(dao.dave, "unstake", 0);
    expect(await dao.balanceOf(dao.dave)).toBe(tokens(1000));
  });

  test("airdrops to the list that `govcrier airdrop` read", async () => {
    const { root, total, claims } = await airdropOf(`${dao.dave},5`, `${dao.guardian},10`, `${dao.carol},0.5`);
    await dao.enact(await dao.proposeCalls([[dao.governance, "set_airdrop", root, total]]));
    for (const { address, amount, proof } of claims) {
      const claim = (from: string) => dao.send(from, "claim", address, amount, proof.length, ...proof);
      await expect(claim(dao.bob)).rejects.toThrow("Only the claimee may claim");
      expect(eventData(await claim(address), "AirdropEvent", "Claimed")).toEqual([address, amount].map(BigInt));
    }
    expect(await dao.read("get_voting_power", dao.guardian)).toEqual([tokens(10)]);
    expect(await dao.read("get_airdrop_remaining")).toEqual([0n]);
  });

  test("pays through the treasury's cooldown, unless it is cancelled", async () => {
    const payment = [dao.bob, ...u256(tokens(10)), dao.floatingToken];
    const transfer: Call = [dao.treasury, "add_transfer", ...payment];
    await dao.enact(await dao.proposeCalls([transfer, transfer, transfer]));
    const execute = (id: number) => devnet.send(dao.dave, dao.treasury, "execute_pending_by_id", [id]);
    await expect(execute(0)).rejects.toThrow("Cooldown has not ended");
    await devnet.send(dao.guardian, dao.treasury, "cancel_transfer", [1]);
    await enact("cancel_transfer", 2);
    const sent = eventData(await execute(0), "TokenSent");
    expect(sent).toEqual([BigInt(dao.bob), BigInt(dao.floatingToken), ...u256(tokens(10))]);
    for (const id of [0, 1, 2]) await expect(execute(id)).rejects.toThrow("Transfer is not pending");
    await enact("send_tokens_to_address", ...payment);
    expect(await dao.balanceOf(dao.bob)).toBe(tokens(20));
  });

  test("invests the treasury and takes it back", async () => {
    const amm = await devnet.deploy("ExampleAmm", [dao.governance, 0]);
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
    await enact("add_vesting_milestone", 5, dao.dave, 7);
    await enact("add_linear_vesting_schedule", 10, 10, 2, 9, dao.dave);
    await dao.send(dao.dave, "vest", dao.dave, 10);
    expect(await dao.read("get_vesting_milestones", dao.dave)).toEqual([2n, 5n, 7n, 20n, 5n]);
    await enact("set_floating_token_address", "0x123");
    expect(await dao.read("get_floating_token_address")).toEqual([0x123n]);
    await enact("transfer_ownership", dao.bob);
    expect(await devnet.call(dao.treasury, "pending_owner")).toEqual([BigInt(dao.bob)]);
  });

  test("deploys and funds a distributor by arbitrary proposal, and a holder claims", async () => {
    const { claims } = await airdropOf(`${dao.alice},500`, `${dao.carol},100`, `${dao.bob},400`);
    const recipients = claims.flatMap(({ address, amount }) => [address, amount]);
    const calldata = [await devnet.declare("Distributor"), dao.floatingToken, claims.length, ...recipients];
    const applied = await dao.enact(await dao.proposeArbitrary(await devnet.declare("DistributionProposal"), calldata));
    const distributor = toHex(eventData(applied, "DistributorDeployed")[0] ?? 0n);
    await devnet.send(dao.dave, distributor, "claim", [dao.bob, tokens(400), 2, ...claims[2].proof]);
    const balances = await Promise.all([dao.bob, distributor, dao.treasury].map(dao.balanceOf));
    expect(balances).toEqual([tokens(400), tokens(600), tokens(99_000)]);
  });

  test("adds a custom type for options, and lists options with it", async () => {
    const amm = await devnet.deploy("ExampleAmm", [dao.governance, 0]);
    await devnet.declare("OptionToken");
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

  test("refuses a class that would freeze its treasury, its voting token or itself", async () => {
    const upgradeOf = async (target: string, name: ClassName) =>
      dao.proposeCustom(await dao.customType("upgrade", target), [classHashOf(name)]);
    const refusals = [
      [await upgradeOf(dao.treasury, "FloatingToken"), "Class would lock out the owner"],
      [await upgradeOf(dao.votingToken, "Treasury"), "Class would freeze governance"],
      [await dao.propose(KIND.governanceClass, classHashOf("Treasury")), "Class would freeze governance"],
    ];
    for (const [id] of refusals) await dao.pass(id);
    for (const [id, reason] of refusals) {
      await dao.waitOutDelay(id);
      await expect(dao.apply(id)).rejects.toThrow(reason);
    }
    expect(await classAt(dao.governance)).toBe(classHashOf("Governance"));
  });
});
