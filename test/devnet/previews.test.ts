// Every kind of proposal, built with /propose, previewed, passed and executed with the calls that the bot gives.
import { afterAll, beforeAll, expect, test } from "vitest";
import { classHashOf } from "../../cli/deploy/classes.ts";
import { startBot } from "./bot.ts";
import { DAY, type Devnet, eventData, startDevnet, tokens } from "./devnet.ts";

let devnet: Devnet;
beforeAll(async () => {
  devnet = await startDevnet();
});
afterAll(() => devnet?.stop());

test("every kind of proposal reads well, and does what its preview says", async () => {
  const bot = await startBot(devnet);
  const { dao, ask, sendAnswer, steady, names } = bot;
  const amm = await devnet.deploy("ExampleAmm", [dao.governance, 0]);
  await devnet.declare("OptionToken");
  const market = await devnet.deploy("ExampleLendingMarket");
  const deployer = await devnet.declare("OptionDeployer");
  const distributor = await devnet.declare("Distributor");
  const distribution = await devnet.declare("DistributionProposal");
  for (const [name, value] of Object.entries({ amm, market, deployer, distribution, distributor }))
    names.set(name, value);

  const transcript: string[] = [];
  const tried = new Set<string>();
  async function propose(kind: string, args: string): Promise<string> {
    tried.add(kind);
    const receipt = await sendAnswer(dao.alice, `/propose ${kind} ${args}`);
    const id = String(eventData(receipt, "ProposalsEvent", "Proposed")[0]);
    transcript.push(`> /propose ${kind}\n${steady(await ask(`/preview ${id}`))}`);
    return id;
  }
  async function execute(id: string): Promise<void> {
    await dao.waitOutDelay(id);
    expect((await ask(`/preview ${id}`)).text).toContain("executing it now would succeed");
    await sendAnswer(dao.dave, `/vote ${id} execute`);
    expect((await ask(`/proposal ${id}`)).text).toContain("Acorn · Executed");
  }
  async function enact(kind: string, args: string): Promise<void> {
    const id = await propose(kind, args);
    await dao.pass(id);
    await execute(id);
  }

  await propose("signal", "text=Meet on Mondays");
  await enact("airdrop", `root=0x${"7e".repeat(31)}`);
  await enact("set_airdrop", "root=0x0 cap=0");
  const abandoned = await propose("arbitrary", `class_hash=${distribution}`);
  await propose("cancel_proposal", `prop_id=${abandoned}`);
  const terms = {
    distributor_class: distributor,
    token: "ACN",
    recipients: [{ address: dao.bob, amount: `${tokens(1000)}` }],
  };
  await enact("arbitrary_with_arguments", `class_hash=${distribution} values=${JSON.stringify(terms)}`);
  expect(await dao.balanceOf(dao.treasury)).toBe(tokens(99_000));

  await enact("send_tokens_to_address", `receiver=${dao.bob} amount=40,000 ACN token_addr=ACN title=Pay Bob`);
  expect(await dao.balanceOf(dao.bob)).toBe(tokens(40_000));
  await enact("add_transfer", `receiver=${dao.carol} amount=12.5 ACN token_addr=ACN`);
  await enact("cancel_transfer", "transfer_id=0");
  await enact("add_guardian", dao.bob);
  const calls = [
    { to: "treasury", function: "add_guardian", args: { address: dao.carol } },
    { to: "governance", function: "set_curve_point", args: { length: "60 days", conversion_rate: 100 } },
  ];
  await enact("calls", `calls=${JSON.stringify(calls)} title=Two at once`);
  await enact(
    "set_safeguards",
    "execution_delay=3 days execution_window=10 days min_quorum=150 veACN max_open_proposals=5",
  );
  expect(await dao.read("get_safeguards")).toEqual([3 * DAY, 10 * DAY, tokens(150), 5].map(BigInt));
  await enact("remove_guardian", dao.bob);

  await enact("update_AMM_address", amm);
  const pool = "pooled_token_addr=ACN quote_token_address=ETH base_token_address=ACN option_type=0";
  await enact("provide_liquidity_to_carm_AMM", `${pool} amount=50 ACN`);
  await enact("withdraw_liquidity", `${pool} lp_token_amount=${tokens(20)}`);
  await enact("update_zklend_address", market);
  await enact("deposit_to_zklend", "token=ACN amount=9 ACN");
  await enact("withdraw_from_zklend", "token=ACN amount=2 ACN");
  expect([await dao.balanceOf(amm), await dao.balanceOf(market)]).toEqual([tokens(30), tokens(7)]);

  await enact("set_default_proposal_params", "quorum=15% proposal_voting_seconds=5 days");
  expect(await dao.read("get_default_proposal_params")).toEqual([15n, BigInt(5 * DAY)]);
  await enact("set_curve_point", "length=90 days conversion_rate=150%");
  expect(await dao.read("get_curve_point", 90 * DAY)).toEqual([150n]);
  await enact("add_vesting_milestone", `vesting_timestamp=2090-01-01 grantee=${dao.dave} amount=10 veACN`);
  const schedule = "first_vest=2091-01-01 period=30 days increments_count=2 total_amount=300 veACN";
  await enact("add_linear_vesting_schedule", `${schedule} grantee=${dao.dave}`);
  const milestones = await dao.read("get_vesting_milestones", dao.dave);
  expect(milestones.slice(0, 3)).toEqual([3n, BigInt(Date.UTC(2090, 0) / 1000), tokens(10)]);
  await enact("revoke_vesting", dao.dave);

  const type = `target=${deployer} selector=create_new_options library_call=true proposal_voting_time=1 day`;
  await enact("add_custom_proposal_config", type);
  const options = ["0.40", "0.45"].map((strike) => ({
    ...{ name_long: `ACN-${strike}-LONG`, name_short: `ACN-${strike}-SHORT`, maturity: "2090-12-12", option_type: 0 },
    ...{ lptoken_address: "ACN", quote_token_address: "ETH", base_token_address: "ACN" },
    ...{ strike_price: strike, initial_volatility: "90" },
  }));
  await enact("create_new_options", `amm_address=${amm} options=${JSON.stringify(options)}`);
  expect((await devnet.call(amm, "get_options"))[0]).toBe(2n);

  await enact("set_floating_token_address", "STRK");
  await enact("transfer_ownership", dao.bob);

  const kinds = (await ask("/propose")).text.split("\n").flatMap((line) => /^(\S+) \w+=…/.exec(line)?.[1] ?? []);
  const classes = { upgrade: "Governance", "upgrade-token": "VotingToken", "upgrade-treasury": "Treasury" } as const;
  for (const [kind, name] of Object.entries(classes)) await enact(kind, classHashOf(name));

  await expect(`${transcript.join("\n\n")}\n`).toMatchFileSnapshot("snapshots/previews.txt");
  expect([...tried].sort()).toEqual(kinds.sort());
  await bot.finish();
});
