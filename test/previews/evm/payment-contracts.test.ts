import { parseEther, zeroAddress } from "viem";
import { expect, test } from "vitest";
import { account, previewOffline, TIMELOCK } from "./offline.ts";
import { calldata } from "./preview-bench.ts";

const [BOB, BOX, LOCKER, EVE] = ["b0", "cc", "dd", "ee"].map(account);
const USDC = "0xa0b86991c6218b36c1d19d4a2e9eb0ce3606eb48";
const UNI = "0x1f9840a85d5af5bf1d1762f925bdaddc4201f984";
const FRANCHISER = "0xf754a7e347f81cfdc70af9fbcce9df3d826360fa";
const FIVE = parseEther("5");
const [JAN_2030, FEB_2030, DAY] = [1_893_456_000n, 1_896_134_400n, 86_400n];
const PLANS = "address,address,uint256,(address,uint256,uint256,uint256,uint256)[],uint256";
const PLAN = [BOB, FIVE, JAN_2030, FEB_2030, parseEther("1")];
const HELD = "through Uniswap's Franchiser, which holds the tokens until they are recalled";

const preview = async (target: string, signature: string, ...values: unknown[]) =>
  (await previewOffline(1, [{ target, data: calldata(signature, ...values), value: 0n }]))[0];

test.each<[string, string, unknown[], string | RegExp]>([
  ["fund(address,uint256)", FRANCHISER, [BOB, FIVE], `Delegate 5 UNI from the timelock to 0xb0b0…b0b0, ${HELD}`],
  ["fund(address,uint256)", BOX, [BOB, FIVE], /^Call fund\(/],
  [
    "fundMany(address[],uint256[])",
    FRANCHISER,
    [
      [BOB, EVE],
      [FIVE, 2n * FIVE],
    ],
    `Delegate 15 UNI from the timelock in 2 parts: 10 UNI to 0xeeee…eeee, 5 UNI to 0xb0b0…b0b0, ${HELD}`,
  ],
  ["fundMany(address[],uint256[])", FRANCHISER, [[BOB, EVE], [FIVE]], /^Call fundMany\(/],
  [
    "recall(address,address)",
    FRANCHISER,
    [BOB, EVE],
    "Recall all the UNI delegated to 0xb0b0…b0b0 through Uniswap's Franchiser, and send it to 0xeeee…eeee",
  ],
  [
    `batchLockingPlans(${PLANS},uint8)`,
    BOX,
    [LOCKER, UNI, FIVE, [PLAN], DAY, 1],
    "Send 5 UNI from the timelock to 0xb0b0…b0b0, through a lockup at 0xdddd…dddd",
  ],
  [
    `batchLockingPlans(${PLANS},uint8)`,
    BOX,
    [LOCKER, UNI, 2n * FIVE, [PLAN], DAY, 1],
    /^Call batchLockingPlans\(.*10 UNI/,
  ],
  [
    "createPlan(address,address,uint256,uint256,uint256,uint256,uint256,address,bool)",
    BOX,
    [BOB, UNI, FIVE, 2n ** 255n, 0n, 1n, 2n ** 255n, TIMELOCK, false],
    "Send 5 UNI from the timelock to 0xb0b0…b0b0, through a vesting plan at 0xcccc…cccc",
  ],
  [
    "createWithDurations((address,address,uint128,address,bool,bool,(uint128,uint40)[],(address,uint256)))",
    BOX,
    [[TIMELOCK, BOB, FIVE, UNI, true, true, [[FIVE, 60]], [EVE, parseEther("0.1")]]],
    "Stream 5 UNI from the timelock to 0xb0b0…b0b0, less a fee of 10% to 0xeeee…eeee",
  ],
  [
    "createWithTimestampsLL((address,address,uint128,address,bool,bool,(uint40,uint40),string),(uint128,uint128),uint40,uint40)",
    BOX,
    [[TIMELOCK, BOB, FIVE, UNI, true, true, [JAN_2030, FEB_2030], "linear"], [0n, 0n], 1, 0],
    "Stream 5 UNI from the timelock to 0xb0b0…b0b0",
  ],
  [
    "createFlow(address,address,address,int96,bytes)",
    BOX,
    [UNI, EVE, BOB, parseEther("0.001"), "0x"],
    "Stream 86.4 UNI a day from 0xeeee…eeee to 0xb0b0…b0b0, until it is stopped",
  ],
  [
    "deleteFlow(address,address,address,bytes)",
    BOX,
    [UNI, TIMELOCK, BOB, "0x"],
    "Stop the stream of UNI from the timelock to 0xb0b0…b0b0",
  ],
  [
    "deposit((address,uint256)[])",
    BOX,
    [
      [
        [UNI, FIVE],
        [USDC, 5_000_000n],
      ],
    ],
    "Send 5 UNI from the timelock to 0xcccc…cccc; Send 5 USDC from the timelock to 0xcccc…cccc",
  ],
  ["withdraw((address,uint256)[])", BOX, [[[UNI, FIVE]]], "Send 5 UNI from 0xcccc…cccc to the timelock"],
  ["deposit((address,uint256)[])", BOX, [[[BOB, FIVE]]], /^Call deposit\(/],
])("%s on %s", async (signature, target, values, expected) => {
  const { summary } = await preview(target, signature, ...values);
  expect(summary).toEqual(typeof expected === "string" ? expected : expect.stringMatching(expected));
});

test("a vesting plan's details give its pace, and who can revoke it", async () => {
  const signature = `batchVestingPlans(${PLANS},address,bool,uint8)`;
  expect((await preview(BOX, signature, LOCKER, UNI, FIVE, [PLAN], DAY, EVE, true, 1)).details).toEqual([
    `5 UNI to ${BOB}: 1 UNI every 1 day from 1 Jan 2030, 00:00 UTC, and none before 1 Feb 2030, 00:00 UTC`,
    `Held by: ${LOCKER}`,
    `Can take back what has not vested: ${EVE}`,
  ]);
});

test("the largest allowance that COMP and UNI can store is unlimited", async () => {
  expect(await preview(UNI, "approve(address,uint256)", BOB, 2n ** 96n - 1n)).toMatchObject({
    summary: "Allow 0xb0b0…b0b0 to spend unlimited UNI from the timelock",
    warnings: [expect.stringMatching(/^Unlimited approval/)],
  });
  expect((await preview(UNI, "approve(address,uint256)", BOB, 10n ** 29n)).summary).toContain("100,000,000,000 UNI");
});

test.each([
  ["setProposalType(uint256,uint16,uint16,string)", []],
  ["setProposalType(uint8,uint16,uint16,string,string,address)", ["For most proposals", zeroAddress]],
])("%s gives the quorum and the threshold", async (signature, more) => {
  expect(await preview(BOX, signature, 1n, 3000, 5150, "Default", ...more)).toMatchObject({
    summary: 'Set proposal type 1 ("Default") to a quorum of 30% and an approval threshold of 51.5% on 0xcccc…cccc',
    warnings: ["Changes how many votes a proposal of this type needs to pass."],
  });
});

test("a bridge's function that refuses contracts is warned of", async () => {
  const bridge = "0x4200000000000000000000000000000000000010";
  const data = calldata("withdraw(address,uint256,uint32,bytes)", USDC, FIVE, 1, "0x");
  const [{ warnings }] = await previewOffline(10, [{ target: bridge, data, value: 0n }]);
  expect(warnings).toEqual([expect.stringContaining("refuses this call from a contract")]);
});
