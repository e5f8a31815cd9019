// A small DAO on the in-memory node for previews to read: governance, a treasury, and tokens both known and not.

import { pino } from "pino";
import { encodeByteArray, encodeShortString, selectorOf } from "../../chain/starknet/felt.ts";
import { createStarknetPreviewer } from "../../previews/starknet/previewer.ts";
import { ADDRESS, CLASS_HASH, FELT, fn, int, span, struct, U256, u256 } from "./cairo-abi.ts";
import { createStarknetNode, type SimulatedClass } from "./starknet-node.ts";

export const GOVERNANCE = "0x60";
export const TREASURY = "0x7e";
export const VOTES = "0x70";
export const FAKE_USDC = "0xfa4e00000000000000c0de";
export const MEME = "0x3e3e00000000000000c0de";
export const ALICE = "0xa11ce";
export const BOB = "0xb0b0000000000000000b0b";
export const USDC = "0x33068f6539f8e6e6b131e6b2b814e6c34a5224bc66947c47dab9dfee93b35fb";
export const STRK = "0x4718f5a0fc34cc1af16a1cdee98ffb20c31f5cd61d6ab07201858f4287c938d";

export const usdc = (amount: number) => u256(BigInt(amount) * 10n ** 6n);
export const votes = (amount: number) => BigInt(amount) * 10n ** 18n;

type Entry = { type: string; name: string };

/** A class with an entry point for each function of its ABI. `views` give some of them answers. */
export function classOf(abi: Entry[], views: SimulatedClass["functions"] = {}): SimulatedClass {
  const names = abi.filter(({ type }) => type === "function").map(({ name }) => name);
  return {
    abi: [...abi, ...Object.keys(views).flatMap((name) => (names.includes(name) ? [] : [fn(name)]))],
    functions: { ...Object.fromEntries(names.map((name) => [name, () => []])), ...views },
  };
}

/** Governance and the treasury each hold 40,000 of a supply of 100,000. */
function tokenClass(symbol: bigint[], decimals: number) {
  const whole = (amount: bigint) => u256(amount * 10n ** BigInt(decimals));
  return classOf(
    [
      fn("transfer", { recipient: ADDRESS, amount: U256 }),
      fn("transferFrom", { sender: ADDRESS, recipient: ADDRESS, amount: U256 }),
      fn("approve", { spender: ADDRESS, amount: U256 }),
      fn("mint", { recipient: ADDRESS, amount: U256 }),
      fn("burn", { account: ADDRESS, amount: U256 }),
    ],
    {
      symbol: () => symbol,
      decimals: () => [decimals],
      totalSupply: () => whole(100_000n),
      balanceOf: (_, [holder]) => whole([GOVERNANCE, TREASURY].map(BigInt).includes(holder ?? 0n) ? 40_000n : 0n),
    },
  );
}

const U64 = int("u64");
const U128 = int("u128");
const POOL = { pooled_token_addr: ADDRESS, quote_token_address: ADDRESS, base_token_address: ADDRESS };
const CALL = struct("core::starknet::account::Call", { to: ADDRESS, selector: FELT, calldata: span(FELT) });

export const GOVERNANCE_ABI = [
  struct("Config", { target: FELT, selector: FELT, library_call: "core::bool", proposal_voting_time: int("u32") }),
  fn("vote", { prop_id: FELT, opinion: FELT }),
  fn("set_default_proposal_params", { quorum: int("u32"), proposal_voting_seconds: int("u32") }),
  fn("add_custom_proposal_config", { config: "Config" }),
  fn("set_curve_point", { length: U64, conversion_rate: int("u16") }),
  fn("set_floating_token_address", { address: ADDRESS }),
  fn("add_vesting_milestone", { vesting_timestamp: U64, grantee: ADDRESS, amount: U128 }),
  fn("add_linear_vesting_schedule", {
    first_vest: U64,
    period: U64,
    increments_count: int("u16"),
    total_amount: U128,
    grantee: ADDRESS,
  }),
  fn("add_new_stream", { recipient: ADDRESS, start_time: U64, end_time: U64, total_amount: U128 }),
  fn("claim", { claimee: ADDRESS, amount: U128, proof: span(FELT) }),
];

export const TREASURY_ABI = [
  CALL,
  fn("add_transfer", { receiver: ADDRESS, amount: U256, token_addr: ADDRESS }),
  fn("cancel_transfer", { transfer_id: U64 }),
  fn("deposit_to_zklend", { token: ADDRESS, amount: U256 }),
  fn("withdraw_from_zklend", { token: ADDRESS, amount: U256 }),
  fn("provide_liquidity_to_carm_AMM", { ...POOL, option_type: FELT, amount: U256 }),
  fn("add_guardian", { address: ADDRESS }),
  fn("transfer_ownership", { new_owner: ADDRESS }),
  fn("renounce_ownership"),
  fn("grantRole", { role: FELT, account: ADDRESS }),
  fn("upgrade", { new_class_hash: CLASS_HASH }),
  fn("__execute__", { calls: span(CALL.name) }),
];

export function createPreviewDao() {
  const node = createStarknetNode({ chainId: "SN_MAIN" });
  node.mine((block) => {
    block.deploy(GOVERNANCE, classOf(GOVERNANCE_ABI));
    block.deploy(TREASURY, classOf(TREASURY_ABI));
    block.deploy(VOTES, tokenClass([encodeShortString("VOTE")], 18));
    block.deploy(USDC, tokenClass([encodeShortString("USDC")], 6));
    block.deploy(FAKE_USDC, tokenClass(encodeByteArray("USD\u200bC"), 6));
    block.deploy(MEME, tokenClass(encodeByteArray("MEME"), 6));
  });
  const chain = {
    ...node.chain(),
    nameOf: async (address: string) => (address === ALICE ? "alice.stark" : undefined),
    resolveName: async (name: string) => (name === "alice.stark" ? ALICE : undefined),
  };
  const settings = { labels: { "0xa33": "the AMM" }, tokens: [], treasury: TREASURY };
  const previewer = createStarknetPreviewer({ chain, settings, log: pino({ level: "silent" }) });
  const context = {
    at: "latest" as const,
    executor: GOVERNANCE,
    votingToken: { address: VOTES, symbol: "VOTE", decimals: 18 },
  };
  return {
    node,
    previewer,
    context,
    preview: (target: string, name: string, ...calldata: Felts[]) =>
      previewer.call(call(target, name, calldata), context),
    deploy: (address: string, ...rest: Parameters<typeof classOf>) =>
      node.mine((block) => block.deploy(address, classOf(...rest))),
    declare: (hash: string, abi: Entry[]) => node.mine((block) => block.declare({ ...classOf(abi), hash })),
  };
}

type Felts = bigint | number | string | Felts[];

export function call(target: string, name: string, ...calldata: Felts[]) {
  const flat = (felts: Felts): bigint[] => (Array.isArray(felts) ? felts.flatMap(flat) : [BigInt(felts)]);
  return { target, selector: selectorOf(name), calldata: flat(calldata) };
}
