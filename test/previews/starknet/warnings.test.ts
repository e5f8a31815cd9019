import { describe, expect, test } from "vitest";
import { selectorOf } from "../../../chain/starknet/felt.ts";
import { allWarnings } from "../../../governance/preview.ts";
import { ADDRESS, FELT, fn, int, span, U256 } from "../../support/cairo-abi.ts";
import {
  ALICE,
  createPreviewDao,
  GOVERNANCE,
  GOVERNANCE_ABI,
  TREASURY,
  TREASURY_ABI,
  USDC,
  usdc,
  votes,
} from "../../support/preview-dao.ts";

const DAY = 86_400;
const U32 = int("u32");
const { preview, deploy } = createPreviewDao();

deploy(
  GOVERNANCE,
  [
    ...GOVERNANCE_ABI,
    fn("add_root", { root: FELT }),
    fn("set_airdrop", { root: FELT, cap: int("u128") }),
    fn("set_safeguards", {
      execution_delay: U32,
      execution_window: U32,
      min_quorum: int("u128"),
      max_open_proposals: U32,
    }),
    fn("send_message_to_l1", { to_address: FELT, payload: span(FELT) }),
    fn("dispatch", { to: ADDRESS, selector: FELT, calldata: span(FELT), salt: FELT }),
    fn("forward", { contract: ADDRESS, data: span(FELT) }),
  ],
  { get_floating_token_address: () => [USDC] },
);
deploy(
  TREASURY,
  [
    ...TREASURY_ABI,
    fn("update_zklend_address", { new_market_address: ADDRESS }),
    fn("send_tokens_to_address", { receiver: ADDRESS, amount: U256, token_addr: ADDRESS }),
  ],
  { get_zklend_address: () => [ALICE] },
);

test.each([
  [[GOVERNANCE, "add_root", 5], /^Can mint any amount/],
  [[GOVERNANCE, "set_airdrop", 5, votes(50_000)], /^Mints a large amount/],
  [[GOVERNANCE, "set_curve_point", 1, 65_500], /^Multiplies votes cheaply: a lock of 1 second turns a share of 0.1% /],
  [
    [GOVERNANCE, "set_default_proposal_params", 1, 3600],
    /^Lowers the quorum to 1%.*\nLowers the voting period to 1 hour/,
  ],
  [[GOVERNANCE, "set_safeguards", 3600, 14 * DAY, votes(10), 3], /^Lowers the execution delay to 1 hour/],
  [
    [GOVERNANCE, "add_custom_proposal_config", USDC, selectorOf("transfer"), 0, 0],
    /call transfer on .* holds every stake/,
  ],
  [[TREASURY, "update_zklend_address", ALICE], /^Changes where deposits go: alice.stark/],
  [[TREASURY, "deposit_to_zklend", USDC, usdc(1)], /alice.stark as zkLend, but that is not/],
  [[TREASURY, "send_tokens_to_address", ALICE, usdc(16_000), USDC], /^Pays at once/],
  [[GOVERNANCE, "forward", TREASURY, 2, selectorOf("upgrade"), 7], /^Carries data that was not read, in data\./],
  [
    [GOVERNANCE, "dispatch", TREASURY, selectorOf("renounce_ownership"), 0, 1],
    /^Carries data that was not read, in selector\./,
  ],
  [[GOVERNANCE, "send_message_to_l1", "0xabc", 2, 1, 2], /^This message could not be decoded/],
])("dangerous call %# has its warning", async (called, warning) => {
  expect((await preview(...called)).warnings.join("\n")).toMatch(warning);
});

test.each([
  [[GOVERNANCE, "set_curve_point", 365 * DAY, 250]],
  [[GOVERNANCE, "set_default_proposal_params", 15, 5 * DAY]],
  [[TREASURY, "add_transfer", ALICE, usdc(16_000), USDC]],
])("ordinary call %# has none", async (called) => {
  expect((await preview(...called)).warnings).toEqual([]);
});

describe("a message to Ethereum", () => {
  const EKUBO_PROXY = "0x1e0ef4162e42c9bf820c307218c4e41ccca6e9cc";
  const data = `f2fde38b${"b0".repeat(20).padStart(64, "0")}`.padEnd(124, "0");
  const payload = [6, `0x${"cc".repeat(20)}`, 0, 1, 36, `0x${data.slice(0, 62)}`, `0x${data.slice(62)}`];

  test("is opened, and its call's warning rises", async () => {
    const sent = await preview(GOVERNANCE, "send_message_to_l1", EKUBO_PROXY, payload);
    expect(sent.summary).toBe("On Ethereum: Transfer ownership of 0xcccc…cccc to 0xb0b0…b0b0");
    expect(allWarnings([sent])).toEqual(["Changes the owner: 0xb0b0…b0b0 will control 0xcccc…cccc."]);
  });

  test("to another contract than Ekubo's proxy may mean something else", async () => {
    expect((await preview(GOVERNANCE, "send_message_to_l1", "0xabc", payload)).warnings[0]).toMatch(
      /may do something else/,
    );
  });
});

test("an executor that cannot be simulated is said to be so", async () => {
  expect((await preview(USDC, "transfer", ALICE, usdc(1))).simulation).toEqual({
    outcome: "unavailable",
    reason: "this DAO's contract does not allow it",
  });
});
