import { expect, test } from "vitest";
import { encodeShortString, toHex } from "../../../chain/starknet/felt.ts";
import { completeGenesis, parseSettings } from "../../../cli/deploy/options.ts";
import { planLines, planWarnings } from "../../../cli/deploy/plan.ts";

const TOKEN = 10n ** 18n;
const FLAGS = {
  ...{ account: "0xa", name: "Acorn", holder: ["0xa:400", "0xb:350", "0xc:250"], guardian: "0xd", quorum: "10" },
  ...{ votingHours: "168", delayHours: "48", windowDays: "14", maxOpen: "3", curve: "365:100,30:100" },
};
const USDC = { symbol: "USDC", decimals: 6, supply: 5_000_000_000n };

function planOf(flags = {}, more = {}) {
  const chainId = toHex(encodeShortString("SN_MAIN"));
  const genesis = completeGenesis(parseSettings({ ...FLAGS, ...flags }));
  const costs = { declares: ["Treasury"], fees: [TOKEN, TOKEN / 2n] };
  return { genesis, decimals: 18, chainId, account: "0xa", addressKinds: new Map(), ...costs, ...more };
}

test("the plan names the chain, the rules and the fee, and a sound one has no warning", () => {
  expect(planLines(planOf())).toEqual([
    "Chain       Starknet mainnet (SN_MAIN)",
    "Account     0xa",
    "Token       ACORN, new",
    "Holder      0xa: 400 votes (40%)",
    "Holder      0xb: 350 votes (35%)",
    "Holder      0xc: 250 votes (25%)",
    "Treasury    1,000,000 ACORN",
    "Guardian    0xd",
    "Quorum      yes from 10% of all votes, and at least 100 votes",
    "Voting      7 days; each proposer may have 3 open",
    "Delay       2 days, then 14 days to execute",
    "Staking     30 days: 100 votes for 100 tokens",
    "Staking     365 days: 100 votes for 100 tokens",
    "Steps       declare Treasury, then deploy (2 transactions)",
    "Fee         up to about 1.5 STRK",
  ]);
  expect(planWarnings(planOf())).toEqual([]);
  expect(planLines(planOf({}, { fees: [TOKEN] })).at(-1)).toContain("1 STRK for the classes, plus the deployment");
});

test.each([
  [{ holder: ["0xa:30", "0xb:40", "0xa:30"] }, ["0xa can win every vote alone, with 60%"]],
  [{ holder: ["0xa:50", "0xb:50"] }, []],
  [{ holder: ["0xa:50", "0xb:50", "0xc:0:101"] }, ["0xc can win every vote alone by staking"]],
  [{ curve: "365:250" }, ["0xa can win every vote alone by staking, with 62.5%", "0xb can win every vote alone"]],
  [{ guardian: undefined }, ["no --guardian"]],
])("%j is warned of as %j", (flags, expected) => {
  expect(planWarnings(planOf(flags))).toEqual(expected.map((words) => expect.stringContaining(words)));
});

test("a holder or guardian that is no account is warned of", () => {
  const ethereum = `0x${"ab".repeat(20)}`;
  const addressKinds = new Map(Object.entries({ [ethereum]: "nothing", "0xb": "account", "0xd": "contract" }));
  expect(planWarnings(planOf({ holder: [`${ethereum}:1`, "0xb:1"] }, { addressKinds }))).toEqual([
    expect.stringMatching(/^Holder 0xabab.* is not an account.*looks like an Ethereum address/),
    expect.stringContaining("Guardian 0xd is not an account"),
  ]);
});

test("an existing token gives the symbol, and the decimals of the minimum quorum", () => {
  const genesis = (flags = {}) =>
    completeGenesis(parseSettings({ ...FLAGS, holder: undefined, token: "0x5", ...flags }), USDC);
  expect(genesis()).toMatchObject({ symbol: "USDC", minQuorum: 100_000_000n, holders: [], treasuryTokens: 0n });
  expect(genesis({ minQuorum: "2.5" }).minQuorum).toBe(2_500_000n);
  expect(() => genesis({ minQuorum: "5001" })).toThrow("no more than the token's supply");
});

test.each([
  [{ quorum: "51" }, "--quorum takes a number from 1 to 50"],
  [{ votingHours: "0" }, "--voting-hours takes"],
  [{ delayHours: "0" }, "--delay-hours takes a number from 1 to 720"],
  [{ windowDays: "91" }, "--window-days takes"],
  [{ maxOpen: "21" }, "--max-open takes"],
  [{ holder: ["0x1"] }, "ADDRESS:VOTES"],
  [{ holder: ["0x1:0:5"] }, "needs votes"],
  [{ treasury: "1e6" }, "--treasury takes amounts"],
  [{ minQuorum: "0" }, "--min-quorum must be above zero"],
  [{ minQuorum: "1001" }, "no more than the first holders' votes"],
  [{ curve: "30" }, "--curve takes DAYS:RATE"],
  [{ curve: "30:70000" }, "--curve takes DAYS:RATE"],
  [{ curve: "6:101" }, "at least 7 days"],
  [{ curve: "30:100,30:120" }, "twice"],
  [{ token: "0x5" }, "cannot go with --token"],
])("refuses %j", (flags, reason) => {
  expect(() => planOf(flags)).toThrow(reason);
});
