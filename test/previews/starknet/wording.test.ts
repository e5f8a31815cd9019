import { describe, expect, test } from "vitest";
import { encodeByteArray, encodeShortString, selectorOf } from "../../../chain/starknet/felt.ts";
import {
  ADDRESS,
  BOOL,
  CLASS_HASH,
  FELT,
  fn,
  int,
  option,
  span,
  struct,
  TEXT,
  U256,
  u256,
} from "../../support/cairo-abi.ts";
import {
  ALICE,
  BOB,
  call,
  createPreviewDao,
  FAKE_USDC,
  GOVERNANCE,
  MEME,
  STRK,
  TREASURY,
  USDC,
  usdc,
  VOTES,
  votes,
} from "../../support/preview-dao.ts";

const DAY = 86_400;
const DEC_12 = 1_734_047_999;
const { preview, previewer, context, deploy, declare } = createPreviewDao();
const words = ({ summary, warnings }) => [summary, ...warnings];

test.each([
  [
    [TREASURY, "add_transfer", ALICE, usdc(12_500), USDC],
    ["Send 12,500 USDC (31.2% of the treasury's USDC) to alice.stark, after a cooldown"],
  ],
  [
    [VOTES, "transfer", BOB, u256(votes(1000) + 1n)],
    ["Send 1,000.000000000000000001 VOTE (2.5% of governance's VOTE) to 0xb0b0…0b0b"],
  ],
  [
    [USDC, "transferFrom", TREASURY, ALICE, usdc(30_000)],
    [
      "Send 30,000 USDC (75% of the treasury's USDC) to alice.stark",
      "Moves a large share of what the treasury holds: 75% of its USDC.",
    ],
  ],
  [
    [TREASURY, "add_transfer", ALICE, usdc(40_001), USDC],
    [
      "Send 40,001 USDC from the treasury to alice.stark, after a cooldown",
      "Moves more than the treasury holds: it has 40,000 USDC.",
    ],
  ],
  // The node has no STRK, which is known by its address all the same.
  [
    [TREASURY, "add_transfer", ALICE, u256(votes(5)), STRK],
    ["Send 5 STRK from the treasury to alice.stark, after a cooldown"],
  ],
  [
    [TREASURY, "add_transfer", ALICE, usdc(400), FAKE_USDC],
    [
      "Send 400 USDC (0xfa4e…c0de) (1% of the treasury's USDC) to alice.stark, after a cooldown",
      "This token calls itself USDC, but it is not the known USDC.",
    ],
  ],
  [
    [MEME, "approve", "0xa33", usdc(5)],
    ["Allow the AMM to spend 5 MEME (0x3e3e…c0de) from governance (<0.1% of its MEME)"],
  ],
  [
    [TREASURY, "add_transfer", ALICE, u256(1500n), "0xdead"],
    ["Send 1,500 base units of 0xdead from the treasury to alice.stark, after a cooldown"],
  ],
  [[USDC, "approve", ALICE, usdc(0)], ["Stop alice.stark spending USDC from governance"]],
  [
    [USDC, "approve", ALICE, usdc(50_000)],
    [
      "Allow alice.stark to spend 50,000 USDC from governance",
      "Lets alice.stark take a large share of what governance holds: all of its USDC.",
    ],
  ],
  [
    [USDC, "approve", ALICE, u256(2n ** 256n - 1n)],
    [
      "Allow alice.stark to spend unlimited USDC from governance",
      "Unlimited approval: alice.stark can take all the USDC that governance holds, now or later.",
    ],
  ],
  [
    [VOTES, "mint", ALICE, u256(votes(20_000))],
    ["Mint 20,000 VOTE to alice.stark (20% of the supply)", "Mints a large amount: it adds 20% to the supply."],
  ],
  [[VOTES, "burn", TREASURY, u256(votes(400))], ["Burn 400 VOTE held by the treasury (1% of its VOTE)"]],
  [[TREASURY, "cancel_transfer", 3], ["Cancel pending transfer 3 from the treasury"]],
  [
    [TREASURY, "deposit_to_zklend", USDC, usdc(4000)],
    ["Deposit 4,000 USDC from the treasury (10% of its USDC) in the contract set as zkLend"],
  ],
  [
    [TREASURY, "withdraw_from_zklend", USDC, usdc(4000)],
    ["Withdraw 4,000 USDC from the contract set as zkLend to the treasury"],
  ],
  [
    [TREASURY, "provide_liquidity_to_carm_AMM", USDC, USDC, STRK, 1, usdc(4000)],
    ["Deposit 4,000 USDC from the treasury (10% of its USDC) in the AMM's STRK/USDC put pool"],
  ],
  [
    [GOVERNANCE, "set_curve_point", 180 * DAY, 160],
    ["Set the voting power of a stake locked for 180 days to 1.6× its amount"],
  ],
  [[GOVERNANCE, "set_curve_point", 30 * DAY, 0], ["Stop offering stakes of 30 days"]],
  [
    [GOVERNANCE, "set_floating_token_address", STRK],
    ["Set staked token to STRK", "Changes the token that can be staked for voting power."],
  ],
  [[GOVERNANCE, "add_vesting_milestone", DEC_12, ALICE, votes(500)], ["Vest 500 VOTE to alice.stark on 12 Dec 2024"]],
  [
    [GOVERNANCE, "add_linear_vesting_schedule", DEC_12, 30 * DAY, 12, votes(1200), ALICE],
    ["Vest 1,200 VOTE to alice.stark in 12 parts, one every 30 days from 12 Dec 2024"],
  ],
  [
    [GOVERNANCE, "add_new_stream", ALICE, DEC_12, DEC_12 + 365 * DAY, votes(90)],
    ["Stream 90 VOTE to alice.stark from 12 Dec 2024 to 12 Dec 2025"],
  ],
  [[GOVERNANCE, "claim", ALICE, votes(7), 1, 5], ["Claim an airdrop of 7 VOTE for alice.stark"]],
  [
    [GOVERNANCE, "add_custom_proposal_config", TREASURY, selectorOf("deposit_to_zklend"), 0, 2 * DAY],
    [
      "Add a proposal type that calls deposit_to_zklend on the treasury, with 2 days of voting",
      "Lets later proposals call deposit_to_zklend on the treasury as governance.",
    ],
  ],
  [
    [GOVERNANCE, "add_custom_proposal_config", "0xc1a55", selectorOf("add_options"), 1, 0],
    [
      "Add a proposal type that runs add_options from class 0xc1a55",
      "Lets later proposals run the code of class 0xc1a55 with governance's authority.",
      "The class 0xc1a55 is not declared.",
    ],
  ],
  [
    [TREASURY, "add_guardian", ALICE],
    [
      "Make alice.stark a guardian of the treasury",
      "Changes the guardians: alice.stark becomes a guardian of the treasury.",
    ],
  ],
  [
    [TREASURY, "transfer_ownership", ALICE],
    ["Transfer ownership of the treasury to alice.stark", "Changes the owner: alice.stark will control the treasury."],
  ],
  [
    [TREASURY, "renounce_ownership"],
    ["Give up ownership of the treasury", "Changes the owner: no one will control the treasury again."],
  ],
  [
    [TREASURY, "grantRole", selectorOf("MINTER_ROLE"), ALICE],
    [
      "Grant MINTER_ROLE to alice.stark on the treasury",
      "Grants a role: alice.stark gets MINTER_ROLE on the treasury.",
    ],
  ],
])("call %#", async (called, expected) => {
  expect(words(await preview(...called))).toEqual(expected);
});

test("a setting shows the value that it leaves, and only what moves", async () => {
  const current = { quorum: 10n, proposal_voting_seconds: BigInt(7 * DAY) };
  const set = (days) =>
    previewer.call(call(GOVERNANCE, "set_default_proposal_params", 15, days * DAY), { ...context, current });
  expect(await set(7)).toMatchObject({ summary: "Quorum 10% → 15%", details: ["Voting period stays 7 days"] });
  expect((await set(5)).summary).toBe("Quorum 10% → 15%; voting period 7 days → 5 days");
});

test("a governor on a block clock has its periods told in blocks", async () => {
  deploy("0xc10c", [], { CLOCK_MODE: () => encodeByteArray("mode=blocknumber&from=starknet::SN_MAIN") });
  const setters = [fn("set_voting_period", { period: int("u64") }), fn("update_quorum_numerator", { new: U256 })];
  deploy("0x902", setters, {
    token: () => ["0xc10c"],
    voting_period: () => [1000],
    current_quorum_numerator: () => u256(40n),
    quorum_denominator: () => u256(1000n),
  });
  expect((await preview("0x902", "set_voting_period", 2000)).summary).toBe(
    "Voting period 1,000 blocks → 2,000 blocks on 0x902",
  );
  expect((await preview("0x902", "update_quorum_numerator", u256(55n))).summary).toBe("Quorum 4% → 5.5% on 0x902");
});

test("options are told by series, with rounded prices", async () => {
  const members = { name_long: FELT, maturity: int("u64"), strike_price: "Fixed", option_type: FELT };
  const tokens = { quote_token_address: ADDRESS, base_token_address: ADDRESS };
  declare("0x0c", [
    struct("Fixed", { mag: int("u128"), sign: BOOL }),
    struct("Option", { ...members, ...tokens, initial_volatility: "Fixed" }),
    fn("create_new_options", { amm_address: ADDRESS, options: span("Option") }),
  ]);
  const fixed = (hundredths) => [(BigInt(hundredths) << 64n) / 100n, 0];
  const one = (strike, type) => [encodeShortString("LONG"), DEC_12, fixed(strike), type, USDC, STRK, fixed(9050)];
  const add = call("0xc", "create_new_options", "0xa33", 3, one(40, 0), one(300_000, 1), one(45, 0));
  const { summary, details, warnings } = await previewer.call({ ...add, libraryCall: true }, context);
  expect(summary).toBe(
    "Add 3 options: STRK/USDC call, strike 0.40 and 0.45, expires 12 Dec 2024, volatility 90.5%; " +
      "STRK/USDC put, strike 3,000, expires 12 Dec 2024, volatility 90.5%",
  );
  expect(details.at(-1)).toBe("Code that runs with governance's authority: class 0xc");
  expect(warnings).toEqual([]);
});

describe("a call that no rule knows", () => {
  deploy("0xa33", [
    struct("Refund", { token: ADDRESS, recipient: ADDRESS, amount: int("u128") }),
    struct("i129", { mag: int("u128"), sign: BOOL }),
    fn("refund", { refunds: span("Refund") }),
    fn("list", { name: FELT, fee_bps: int("u16"), expiry: int("u64"), tick: "i129", cap: option(U256), open: BOOL }),
    fn("describe", { title: TEXT, body: TEXT, footer: TEXT, count: U256 }),
    fn("set_pool_admin", { pool: FELT, admin: ADDRESS }),
    fn("upgrade_nft", { class_hash: CLASS_HASH }),
    fn("approve", { to: ADDRESS, token_id: U256 }),
    fn("add_transfer", { token: ADDRESS, amount: U256, receiver: ADDRESS }),
  ]);

  test.each([
    [
      ["refund", 2, STRK, ALICE, votes(5) / 4n, USDC, BOB, 50_000_000_000],
      ["Call refund on the AMM: refunds [1.25 STRK to alice.stark, 50,000 USDC to 0xb0b0…0b0b]"],
    ],
    [
      ["list", encodeShortString("ETH"), 30, DEC_12, 1200, 1, 1, 1],
      [
        'Call list on the AMM: name "ETH", fee_bps 30 (0.3%), expiry 12 Dec 2024, 23:59 UTC, tick -1,200, cap none, open yes',
      ],
    ],
    [
      ["set_pool_admin", 4, ALICE],
      ["Call set_pool_admin on the AMM: pool 4, admin alice.stark", "May change who controls the AMM."],
    ],
    [
      ["upgrade_nft", "0xbad"],
      [
        "Call upgrade_nft on the AMM: class_hash 0xbad",
        "May replace the code of the AMM, or code that it controls.",
        "The class 0xbad is not declared.",
      ],
    ],
    // These two have a rule's name, but not its arguments.
    [["approve", ALICE, u256(12n)], ["Call approve on the AMM: to alice.stark, token_id 12"]],
    [
      ["add_transfer", USDC, usdc(5), ALICE],
      ["Call add_transfer on the AMM: token USDC, amount 5 USDC, receiver alice.stark"],
    ],
  ])("is told by its arguments (%#)", async (called, expected) => {
    expect(words(await preview("0xa33", ...called))).toEqual(expected);
  });

  test("keeps long text to one short line, and whole in its args", async () => {
    const text = `one\n\u202etwo ${"long ".repeat(100)}`;
    const { summary, args } = await preview("0xa33", "describe", [text, text, text].map(encodeByteArray), u256(5n));
    expect(summary).toMatch(/^Call describe on the AMM: title "one two long [a-z ]+…", body "[a-z ]+…", and 2 more$/);
    expect(args.footer).toBe(text);
  });
});

test("details give whole addresses, for checking", async () => {
  expect((await preview(TREASURY, "add_transfer", ALICE, usdc(12_500), USDC)).details).toEqual([
    "receiver: alice.stark (0xa11ce)",
    "amount: 12,500 USDC",
    `token_addr: USDC (${USDC})`,
    "Executing only starts the cooldown, during which a guardian can cancel the payment",
  ]);
  expect((await preview(VOTES, "transfer", BOB, u256(1n))).details[0]).toBe(`recipient: ${BOB}`);
});
