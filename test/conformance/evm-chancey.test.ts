import { readFileSync } from "node:fs";
import { parse } from "smol-toml";
import { keccak256, parseEther, stringToHex, toFunctionSelector, zeroAddress, zeroHash } from "viem";
import { afterAll, beforeAll, expect, test } from "vitest";
import { calldata, previewerFor } from "../previews/evm/preview-bench.ts";
import { type Anvil, startAnvil } from "../support/anvil.ts";

const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");
const catalogue: { contract: string; signature: string }[] = JSON.parse(
  read("../../../shared/data/chancey-calls.json"),
).calls;
const { chancey } = parse(read("../../examples/chancey.toml")).daos as Record<
  string,
  { labels: Record<string, string> }
>;
const labels = chancey?.labels ?? {};
const addressOf = (contract: string) =>
  Object.keys(labels).find((address) => labels[address] === `the ${contract}`) ?? "";

const hash = (name: string) => keccak256(stringToHex(name));
const WHO = "0x12000000000000000000000000000000000000ab";
const FACET = "0xface000000000000000000000000000000000001";
const DAY = 86_400n;
const CUTS = [
  [FACET, 0, ["0x12345678", toFunctionSelector("pauseGame()")]],
  [FACET, 1, [toFunctionSelector("setTicketPrice(uint256)")]],
  [zeroAddress, 2, [toFunctionSelector("unpauseGame()")]],
];

/** By contract and function: the arguments, how the call reads, and a warning if it has one. */
const READS: Record<string, [unknown[], string, RegExp?]> = {
  "game configureGuaranteedPrize": [[5000n, 20n], "Guarantee a prize of 20% of the pot for a lot of 5,000 tickets"],
  "game diamondCut": [
    [CUTS, zeroAddress, "0x"],
    "Upgrade the game: add 2 functions, replace 1 function, remove 1 function",
    /Replaces the code of the game/,
  ],
  "game grantRole": [[hash("PAUSE_ROLE"), WHO], "Grant PAUSE_ROLE to 0x1200…00ab on the game", /Grants a role/],
  "game revokeRole": [
    [hash("FEE_ADMIN_ROLE"), WHO],
    "Revoke FEE_ADMIN_ROLE from 0x1200…00ab on the game",
    /Revokes a role/,
  ],
  "game pauseGame": [[], "Pause the game"],
  "game unpauseGame": [[], "Unpause the game"],
  "game removeGuaranteedPrize": [[5000n], "Remove the guaranteed prize for a lot of 5,000 tickets"],
  "game retryCurrentDraw": [[false], "Retry the current draw, paying the oracle in LINK"],
  "game setCarryoverTickets": [[true], "Turn ticket carryover on"],
  "game setDrawInterval": [[7n * DAY], "Draw interval: 7 days"],
  "game setFreeTicketExchangeRate": [[6n], "A free ticket costs 6 points"],
  "game setFreeTicketsToSoldRate": [[11], "Set free tickets to 11% of tickets sold"],
  "game setGameFeeRate": [[hash("STAKE_REWARDS_FEE"), 5], "Set STAKE_REWARDS_FEE to 5%"],
  "game setMinTickets": [[100n], "Set the minimum number of tickets to 100"],
  "game setNextPotReserveRate": [[10], "Reserve 10% for the next pot"],
  "game setPauseInterval": [[3n * DAY], "Pause interval: 3 days"],
  "game setPotBurnCoolRate": [[4], "Set the pot burn cool rate to 4"],
  "game setRandomSource": [[1], "Draw with random source number 1", /randomness/],
  "game setRewardsBoostFactor": [[2], "Set the rewards boost factor to 2"],
  "game setRewardsBuckets": [[8], "Set the number of rewards buckets to 8"],
  "game setRewardsPotLiftTarget": [[100n], "Set the rewards pot lift target to 100 (an ETH amount, unscaled)"],
  "game setTicketPrice": [[parseEther("0.001")], "Set ticket price to 0.001 ETH"],
  "game setVrfCoordinator": [[WHO], "Set the VRF coordinator to 0x1200…00ab", /decide each draw/],
  "game setVrfCallbackGasLimit": [[500_000], "Set the VRF callback gas limit to 500,000"],
  "game setVrfKeyHash": [[`0x${"ab".repeat(32)}`], "Set the VRF key hash to 0xabab…abab"],
  "game setVrfSuscriptionId": [[12345n], "Use VRF subscription 12345"],
  "game transferGameFeeBalance": [
    [hash("ADMIN_FEE"), WHO],
    "Send the game's ADMIN_FEE balance to 0x1200…00ab",
    /out of the game/,
  ],
  "game transferOwnership": [[WHO], "Transfer ownership of the game to 0x1200…00ab", /Changes the owner/],
  "game updateUserAgreement": [["ipfs://agreement"], 'Replace the user agreement with "ipfs://agreement"'],
  "token diamondCut": [
    [CUTS.slice(2), zeroAddress, "0x"],
    "Upgrade the token: remove 1 function",
    /Replaces the code of the token/,
  ],
  "token grantRole": [[hash("MINTER_ROLE"), WHO], "Grant MINTER_ROLE to 0x1200…00ab on the token", /Grants a role/],
  "token revokeRole": [
    [hash("MINTER_ROLE"), addressOf("game")],
    "Revoke MINTER_ROLE from the game on the token",
    /Revokes a role/,
  ],
  "token transferOwnership": [[WHO], "Transfer ownership of the token to 0x1200…00ab", /Changes the owner/],
  "governor grantRole": [
    [hash("PROPOSAL_CANCELER_ROLE"), WHO],
    "Grant PROPOSAL_CANCELER_ROLE to 0x1200…00ab on the governor",
    /Grants a role/,
  ],
  "governor revokeRole": [
    [zeroHash, WHO],
    "Revoke DEFAULT_ADMIN_ROLE from 0x1200…00ab on the governor",
    /Revokes a role/,
  ],
  "governor setProposalThreshold": [[parseEther("1000")], "Set proposal threshold to 1,000 GOV"],
  "governor setVotingDelay": [[6570n], "Set voting delay to 6,570 blocks"],
  "governor setVotingPeriod": [[45992n], "Set voting period to 45,992 blocks"],
  "timelock grantRole": [
    [hash("CANCELER_ROLE"), WHO],
    "Grant CANCELER_ROLE to 0x1200…00ab on the timelock",
    /Grants a role/,
  ],
  "timelock revokeRole": [
    [hash("EXECUTOR_ROLE"), WHO],
    "Revoke EXECUTOR_ROLE from 0x1200…00ab on the timelock",
    /Revokes a role/,
  ],
  "timelock updateDelay": [[DAY], "Set timelock delay to 1 day"],
};

let anvil: Anvil;
let previewer: ReturnType<typeof previewerFor>;
beforeAll(async () => {
  anvil = await startAnvil();
  // Chancey's contracts are not public here, so each address gets code that accepts any call.
  for (const address of Object.keys(labels)) await anvil.rpc("anvil_setCode", address, "0x00");
  previewer = previewerFor(anvil.url, chancey, { labels });
});
afterAll(() => anvil.stop());

function preview(contract: string, signature: string, args: unknown[]) {
  return previewer.decode(
    { to: addressOf(contract), calldata: [calldata(signature, ...args)] },
    {
      at: "latest",
      governor: addressOf("governor"),
      executor: addressOf("timelock"),
      votingToken: { address: addressOf("token"), symbol: "GOV", decimals: 18 },
      clock: "blocks",
      labels: {},
    },
  );
}

const keyOf = ({ contract, signature }: (typeof catalogue)[number]) => `${contract} ${signature.split("(")[0]}`;

test("the catalogue has 41 calls, and each has its wording here", () => {
  expect(catalogue.map(keyOf)).toEqual(Object.keys(READS));
  expect(catalogue).toHaveLength(41);
});

test.each(catalogue)("$contract $signature", async (call) => {
  const [args, summary, warning] = READS[keyOf(call)] ?? expect.unreachable();
  const shown = await preview(call.contract, call.signature, args);
  expect(shown.summary).toBe(summary);
  expect(shown.warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  expect(shown.guessed).toBeUndefined();
});

test("diamondCut lists facets and selectors", async () => {
  const { details } = await preview("game", catalogue[1]?.signature ?? "", [CUTS, zeroAddress, "0x"]);
  expect(details).toEqual([
    `Add from facet ${FACET}: 0x12345678, pauseGame() ${toFunctionSelector("pauseGame()")}`,
    `Replace from facet ${FACET}: setTicketPrice(uint256) ${toFunctionSelector("setTicketPrice(uint256)")}`,
    `Remove: unpauseGame() ${toFunctionSelector("unpauseGame()")}`,
  ]);
});

test.each([
  ["setFreeTicketExchangeRate(uint256)", 5n, "Would revert: rate must be at least 6."],
  ["setFreeTicketsToSoldRate(uint8)", 10, "Would revert: rate must be at least 11%."],
])("%s warns at its bound", async (signature, value, warning) => {
  expect((await preview("game", signature, [value])).warnings).toEqual([warning]);
});
