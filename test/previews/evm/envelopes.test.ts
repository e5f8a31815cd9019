import fc from "fast-check";
import { encodePacked, type Hex, isAddress, parseEther, size, toFunctionSelector, zeroAddress } from "viem";
import { describe, expect, test } from "vitest";
import { allWarnings } from "../../../governance/preview.ts";
import { BRIDGE_OPENERS } from "../../../previews/evm/bridges.ts";
import { DESCRIBERS } from "../../../previews/evm/descriptions.ts";
import { OPENERS } from "../../../previews/evm/envelopes.ts";
import { FRANCHISER } from "../../../previews/evm/franchiser.ts";
import { guessFunction } from "../../../previews/evm/functions.ts";
import { KNOWN_CONTRACTS, KNOWN_TOKENS } from "../../../previews/evm/known-chains.ts";
import { PACKAGE_SIGNATURES } from "../../../previews/evm/package-signatures.ts";
import { PAYMENT_CONTRACTS } from "../../../previews/evm/payment-contracts.ts";
import { PAYMENTS } from "../../../previews/evm/payments.ts";
import { account, bare, innermost, NO_SALT, previewOffline, TIMELOCK } from "./offline.ts";
import { calldata } from "./preview-bench.ts";

const [BOB, BOX, RECEIVER, EVE] = ["b0", "cc", "dd", "ee"].map(account);
const USDC = "0xa0b86991c6218b36c1d19d4a2e9eb0ce3606eb48";
const BASE_USDC = "0x833589fcd6edb6e08f4c7c32d4f71b54bda02913";
const ARB = "0x912ce59144191c1204e64559fe8253a0e49e6548";
const INBOX = "0x4dbd4fc535ac27206064b68ffcf827b0a60bab3f";
const NOVA_INBOX = "0xc4448b71118c9071bcb9734a0eac55d18a153949";
const BASE_MESSENGER = "0x866e82a600a1414e583f7f13623f1ac5d58b0afa";
const POLYGON_MESSENGER = "0xfe5e5d361b2ad62c541bab87c45a0b9b018389a2";
const OP_PORTAL = "0xbeb5fc579115071764c7423a4f12edde41f106ed";
const MARKER = "0xa723c008e76e379c55599d2e4d93879beafda79c";
const L1_TIMELOCK = "0xe6841d92b0c345144506576ec13ecf5103ac7f49";
const WORMHOLE_SENDER = "0xf5f4496219f31cdcba6130b5402873624585615a";
const TICKET = "(address,uint256,uint256,address,address,uint256,uint256,bytes)";
const SAFE = "execTransaction(address,uint256,bytes,uint8,uint256,uint256,uint256,address,address,bytes)";
const UNKNOWN = "frobnicate(address target, bytes payload)";

type Call = [target: string, data: Hex, value?: bigint];

const takeOver: Call = [BOX, calldata("transferOwnership(address)", BOB)];
const OWNER_WARNING = "Changes the owner: 0xb0b0…b0b0 will control 0xcccc…cccc.";

async function preview([target, data, value = 0n]: Call, chainId = 1, signatures: string[] = []) {
  const calls = await previewOffline(chainId, [{ target, data, value }], signatures);
  return { ...calls[0], warnings: allWarnings(calls), inner: innermost(calls) };
}

const compound = ([to, data]: Call) => bare("address[],uint256[],string[],bytes[]", [to], [0n], [""], [data]);
const ticket =
  (name: string) =>
  ([to, data]: Call): Call => [INBOX, calldata(name + TICKET, to, 0n, 0n, TIMELOCK, TIMELOCK, 0n, 0n, data)];
const markedTicket = (inbox: string, [to, data]: Call) =>
  bare("address,address,uint256,uint256,uint256,bytes", inbox, to, 0n, 0n, 0n, data);
const toBase = (to: string, data: Hex): Call => [
  BASE_MESSENGER,
  calldata("sendMessage(address,bytes,uint32)", to, data, 1),
];

/** Each with the chain that the wrapped call runs on. */
const BRIDGES: [string, (call: Call) => Call][] = [
  ["Arbitrum One", ticket("createRetryableTicket")],
  ["Arbitrum One", ticket("unsafeCreateRetryableTicket")],
  ["Arbitrum One", ticket("createRetryableTicketNoRefundAliasRewrite")],
  ["Arbitrum One", ticket("uniswapCreateRetryableTicket")],
  [
    "OP Mainnet",
    ([to, data]) => [
      OP_PORTAL,
      calldata("depositTransaction(address,uint256,uint64,bool,bytes)", to, 0n, 1n, false, data),
    ],
  ],
  [
    "Arbitrum Nova",
    (call) => [
      L1_TIMELOCK,
      calldata(
        "execute(address,uint256,bytes,bytes32,bytes32)",
        MARKER,
        0n,
        markedTicket(NOVA_INBOX, call),
        ...NO_SALT,
      ),
    ],
  ],
  ["Base", ([to, data]) => toBase(RECEIVER, calldata("forward(address,bytes)", to, data))],
  ["Base", (call) => toBase(RECEIVER, compound(call))],
  ["Polygon", (call) => [POLYGON_MESSENGER, calldata("sendMessageToChild(address,bytes)", RECEIVER, compound(call))]],
  [
    "Polygon",
    ([to, data]) => [
      POLYGON_MESSENGER,
      calldata("sendMessageToChild(address,bytes)", RECEIVER, bare("address[],bytes[],uint256[]", [to], [data], [0n])),
    ],
  ],
  [
    "Celo",
    ([to, data]) => [
      WORMHOLE_SENDER,
      calldata("sendMessage(address[],uint256[],bytes[],address,uint16)", [to], [0n], [data], RECEIVER, 14),
    ],
  ],
  [
    "Scroll",
    (call) => [
      "0x6774bcbd5cecef1336b5300fb5186a12ddd8b367",
      calldata("sendMessage(address,uint256,bytes,uint256)", RECEIVER, 0n, compound(call), 1n),
    ],
  ],
  [
    "Linea",
    (call) => [
      "0xd19d4b5d358258f05d7b411e21a1460d11b0876f",
      calldata("sendMessage(address,uint256,bytes)", RECEIVER, 0n, compound(call)),
    ],
  ],
];

describe("bridges", () => {
  test.each(BRIDGES)("a call that goes to %s is opened (%#)", async (chain, wrap) => {
    const { summary, warnings, inner } = await preview(wrap(takeOver));
    expect(summary).toMatch(
      new RegExp(
        `^(Through Arbitrum's L1 timelock: )?On ${chain}: .*Transfer ownership of 0xcccc…cccc to 0xb0b0…b0b0$`,
      ),
    );
    expect([warnings, inner]).toMatchObject([[OWNER_WARNING], [{ chain, function: "transferOwnership" }]]);
  });

  test("Arbitrum's route ends in actions and payments on each of its chains", async () => {
    const executor = "0xcf57572261c7c2bcf21ffd220ea7d1a27d40a827";
    const action = calldata("perform(address[],uint256,bool)", [BOB], 7n, true);
    const pay = calldata("transfer(address,address,uint256)", ARB, BOB, parseEther("1500"));
    const payloads = [
      markedTicket(INBOX, [executor, calldata("execute(address,bytes)", BOX, action)]),
      markedTicket(INBOX, [executor, calldata("executeCall(address,bytes)", RECEIVER, pay)]),
      calldata("execute(address,bytes)", BOX, calldata("perform()")),
    ];
    const targets = [MARKER, MARKER, "0x3fffbadaf827559da092217e474760e2b2c3cedd"];
    const schedule = "scheduleBatch(address[],uint256[],bytes[],bytes32,bytes32,uint256)";
    const batch = calldata(schedule, targets, [5n, 0n, 0n], payloads, ...NO_SALT, 259_200n);
    const message = calldata("sendTxToL1(address,bytes)", L1_TIMELOCK, batch);

    const { summary, warnings, inner } = await preview([`0x${"64".padStart(40, "0")}`, message], 42161);
    expect(summary).toMatch(/^On Ethereum: Schedule 3 calls through Arbitrum's L1 timelock: On Arbitrum One: /);
    expect(inner.map(({ chain, summary, libraryCall }) => [chain, summary, libraryCall])).toEqual([
      ["Arbitrum One", "Run perform([0xb0b0…b0b0], 7, true) from the code at 0xcccc…cccc", true],
      ["Arbitrum One", "Send 1,500 ARB from 0xdddd…dddd to 0xb0b0…b0b0", undefined],
      ["Ethereum", "Run perform() from the code at 0xcccc…cccc", true],
    ]);
    expect(warnings).toEqual(["Runs the code of 0xcccc…cccc with the full authority of Arbitrum's upgrade executor."]);
  });

  test("a token and a label are those of the chain where the call runs", async () => {
    const pay = calldata("transfer(address,uint256)", TIMELOCK, 5_000_000n);
    expect((await preview(toBase(BASE_USDC, pay))).summary).toBe("On Base: Send 5 USDC from the bridge to 0x7171…7171");
    expect(JSON.stringify(await preview(toBase(USDC, pay)))).not.toMatch(/USDC|the timelock/);
  });

  test("a bridge's address on another chain is not that bridge", async () => {
    const { summary, warnings } = await preview(toBase(...(takeOver as [string, Hex])), 137);
    expect([summary, warnings[0]]).toEqual([
      expect.stringMatching(/^On another chain: /),
      expect.stringMatching(/as a bridge/),
    ]);
  });

  test("a ticket's coins that go to its refund address are not said to reach its target", async () => {
    const sum = parseEther("500");
    const { summary, warnings } = await preview([
      INBOX,
      calldata(`createRetryableTicket${TICKET}`, BOB, 0n, sum, EVE, EVE, 0n, 0n, "0x"),
      sum,
    ]);
    expect(summary).toBe(
      "On Arbitrum One: Make an empty call to 0xb0b0…b0b0 (up to 500 ETH in fees, the unused part refunded to 0xeeee…eeee)",
    );
    expect(warnings[0]).toBe("Up to 500 ETH that is set aside for fees goes to 0xeeee…eeee on Arbitrum One if unused.");
  });

  test("a ticket's refund is the sender's only if it goes to the sender's alias", async () => {
    const sum = parseEther("500");
    const sent = (name: string) =>
      preview([INBOX, calldata(name + TICKET, BOX, 0n, sum, TIMELOCK, TIMELOCK, 0n, 0n, calldata("pause()")), sum]);
    expect(await sent("createRetryableTicket")).toMatchObject({
      summary: expect.stringContaining("refunded to 0x8282…8282"),
      warnings: [],
    });
    expect((await sent("unsafeCreateRetryableTicket")).warnings).toEqual([
      "Up to 500 ETH that is set aside for fees goes to 0x7171…7171 on Arbitrum One if unused.",
    ]);
  });

  test.each([
    ["outboundTransferCustomRefund(address,address,address,uint256,uint256,uint256,bytes)", [EVE, BOB]],
    ["outboundTransfer(address,address,uint256,uint256,uint256,bytes)", [EVE]],
  ])("a deposit of tokens by %s says who gets its unused fees", async (signature, accounts) => {
    const sum = parseEther("500");
    const data = calldata(signature, USDC, ...accounts, 1n, 0n, 0n, bare("uint256,bytes", sum, "0x"));
    expect(await preview(["0x72ce9c846789fdb6fc1f34ac4ad25dd9ef7031ef", data, sum])).toMatchObject({
      summary: expect.stringMatching(/One \(up to 500 ETH in fees, the unused part refunded to 0xeeee…eeee\)$/),
      warnings: ["Up to 500 ETH that is set aside for fees goes to 0xeeee…eeee on Arbitrum One if unused."],
    });
  });

  test("a deposit's details name each address on its own chain", async () => {
    const detailsOf = async (data: Hex) =>
      (await preview(["0x3154cf16ccdb4c6d922629664174b904d80f2c35", data])).details;
    const deposit = "depositERC20To(address,address,address,uint256,uint32,bytes)";
    expect((await detailsOf(calldata(deposit, USDC, USDC, TIMELOCK, 1n, 1, "0x"))).slice(0, 3)).toEqual([
      `l1Token: USDC (${USDC})`,
      `l2Token: ${USDC}`,
      `to: ${TIMELOCK}`,
    ]);
    expect(await detailsOf(calldata("depositETHTo(address,uint32,bytes)", TIMELOCK, 1, "0x"))).toContain(
      `to: ${TIMELOCK}`,
    );
  });

  test("coins are not told as those of another chain", async () => {
    const data = calldata("sendMessage(address,bytes,uint32)", BOX, calldata("deposit()"), 1);
    expect((await preview(["0x676a795fe6e43c17c668de16730c3f690feb7120", data, parseEther("2")])).summary).toBe(
      "On Mantle: Call deposit() on 0xcccc…cccc (2 ETH is bridged with it)",
    );
  });

  test("the ticket marker and Wormhole's function are not believed of any contract", async () => {
    const pause = calldata("pause()");
    expect((await preview([MARKER, markedTicket(INBOX, [BOX, pause]), parseEther("500")])).warnings).toEqual([
      "Only Arbitrum's L1 timelock is known to make a ticket of this. From the timelock it may do nothing, and its 500 ETH may be lost.",
    ]);
    const message = calldata("sendMessage(address[],uint256[],bytes[],address,uint16)", [BOX], [0n], [pause], BOB, 4);
    expect((await preview([EVE, message])).warnings).toEqual([expect.stringMatching(/may do something else/)]);
  });

  test("coins that go with a bridged call are told once", async () => {
    const [to, data] = toBase(BOX, calldata("deposit()"));
    expect((await preview([to, data, parseEther("2")])).summary).toBe(
      "On Base: Call deposit() on 0xcccc…cccc, sending 2 ETH",
    );
  });

  test("Polygon's data is never taken for a call", async () => {
    const { summary, warnings } = await preview([
      POLYGON_MESSENGER,
      calldata("sendMessageToChild(address,bytes)", USDC, takeOver[1]),
    ]);
    expect(summary).toBe("On Polygon: Send an undecoded message to 0xa0b8…eb48");
    expect(warnings[0]).toMatch(/^This message could not be decoded/);
  });
});

describe("a Safe", () => {
  const packed = ([to, data]: Call) =>
    encodePacked(["uint8", "address", "uint256", "uint256", "bytes"], [0, to as Hex, 0n, BigInt(size(data)), data]);

  test("that refunds gas says to whom and in what", async () => {
    const data = calldata(SAFE, BOX, 0n, calldata("pause()"), 0, 0n, 1_000_000n, 2_000_000n, USDC, EVE, "0x");
    expect(await preview([RECEIVER, data])).toMatchObject({
      summary: "Through 0xdddd…dddd: Pause 0xcccc…cccc; also refund gas in USDC to 0xeeee…eeee",
      warnings: [
        "0xdddd…dddd also pays 0xeeee…eeee a gas refund with no cap: 2,000,000 USDC for 1,000,000 units of base gas, and 2 USDC for each unit of gas used.",
      ],
    });
  });

  test("is itself the target that the newest MultiSend writes as zero", async () => {
    const batch = calldata("multiSend(bytes)", packed([zeroAddress, calldata("enableModule(address)", EVE)]));
    const data = calldata(
      "execTransactionFromModule(address,uint256,bytes,uint8)",
      "0x218543288004cd07832472d464648173c77d7eb7",
      0n,
      batch,
      1,
    );
    expect((await preview([RECEIVER, data])).warnings).toEqual(["May change who controls 0xdddd…dddd."]);
  });

  test.each([
    ["5", "that ETH comes from the timelock"],
    ["2", "2 ETH of that comes from the timelock"],
  ])("that is given %s ETH to pass on is not said to pay alone", async (given, words) => {
    const data = calldata(SAFE, BOB, parseEther("5"), "0x", 0, 0n, 0n, 0n, zeroAddress, zeroAddress, "0x");
    expect((await preview([RECEIVER, data, parseEther(given)])).summary).toBe(
      `Through 0xdddd…dddd: Send 5 ETH from 0xdddd…dddd to 0xb0b0…b0b0; ${words}`,
    );
  });

  test("delegates to the real MultiSend with no warning, and to any other with one", async () => {
    const batch = calldata("multiSend(bytes)", packed([BOX, calldata("pause()")]));
    const through = async (to: string) =>
      (await preview([RECEIVER, calldata(SAFE, to, 0n, batch, 1, 0n, 0n, 0n, zeroAddress, zeroAddress, "0x")]))
        .warnings;
    expect(await through("0x40a2accbd92bca938b02010e17a5b8929b49130d")).toEqual([]);
    expect(await through(EVE)).toEqual(["Runs the code of 0xeeee…eeee with the full authority of 0xdddd…dddd."]);
  });
});

test.each<[Call, string, RegExp?]>([
  [
    [EVE, calldata("approve(address,address,uint160,uint48)", USDC, BOB, 2n ** 160n - 1n, 1_900_000_000)],
    "Allow 0xb0b0…b0b0 to spend unlimited USDC from the timelock until 17 Mar 2030, 17:46 UTC",
    /^Unlimited approval/,
  ],
  [
    [
      "0x3154cf16ccdb4c6d922629664174b904d80f2c35",
      calldata(
        "depositERC20To(address,address,address,uint256,uint32,bytes)",
        USDC,
        BASE_USDC,
        BOB,
        2_500_000n,
        1,
        "0x",
      ),
    ],
    "Send 2.5 USDC from the timelock to 0xb0b0…b0b0 on Base",
  ],
  [
    [EVE, calldata("disperseToken(address,address[],uint256[])", USDC, [BOB, BOX], [1_000_000n, 2_000_000n])],
    "Send 3 USDC from the timelock in 2 payments: 2 USDC to 0xcccc…cccc, 1 USDC to 0xb0b0…b0b0",
  ],
  [
    [
      EVE,
      calldata(
        "createStream(address,uint256,address,uint256,uint256)",
        BOB,
        9_000_000n,
        USDC,
        1_893_456_000n,
        1_924_992_000n,
      ),
    ],
    "Stream 9 USDC from the timelock to 0xb0b0…b0b0, from 1 Jan 2030, 00:00 UTC until 1 Jan 2031, 00:00 UTC",
  ],
  [
    [BOX, calldata("setText(bytes32,string,string)", NO_SALT[0], "grant", "word ".repeat(400))],
    `Set the text "grant" of the name 0x0000…0000 in 0xcccc…cccc to "${"word ".repeat(16).trim()}…"`,
  ],
  [[BOX, calldata("enableFeeAmount(uint24,int24)", 100, -1)], "Call enableFeeAmount(100, -1) on 0xcccc…cccc"],
])("wording %#", async (call, summary, warning) => {
  expect(await preview(call)).toMatchObject({ summary, warnings: warning ? [expect.stringMatching(warning)] : [] });
});

test.each<[string, unknown[], RegExp]>([
  ["increaseApproval(address,uint256)", [EVE, 2n ** 256n - 1n], /^Unlimited approval/],
  ["approveDelegation(address,uint256)", [EVE, 2n ** 256n - 1n], /^May be an unlimited approval/],
  ["allow(address,bool)", [EVE, true], /^May be an unlimited approval/],
  ["_setVetoer(address)", [EVE], /^May change who controls/],
  ["_burnVetoPower()", [], /^May change who controls/],
  ["setPendingGov(address)", [EVE], /^May change who controls/],
  ["setACLManager(address)", [EVE], /^May change who controls/],
  ["grantPermission(address,address,bytes32)", [EVE, BOX, NO_SALT[0]], /^May change who controls/],
  ["setPoolImpl(address)", [EVE], /^May replace the code/],
  ["_become(address)", [EVE], /^May replace the code/],
  ["_setQuorumVotesBPS(uint256)", [1n], /^May change the votes or the time/],
  ["updateVotingPeriod(uint256)", [1n], /^May change the votes or the time/],
  ["updateDelay(uint256)", [0n], /^Lowers the timelock delay to 0 seconds on 0xcccc…cccc, /],
])("%s does not pass as harmless", async (signature, values, warning) => {
  const { warnings } = await preview([BOX, calldata(signature, ...values)], 1, [signature]);
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});

test("a short delay is a warning on the DAO's own timelock, where the name alone does not tell", async () => {
  const data = calldata("setDelay(uint256)", 60n);
  expect((await preview([TIMELOCK, data])).warnings).toEqual([expect.stringMatching(/^Lowers the timelock delay/)]);
  expect((await preview([BOX, data])).warnings).toEqual([]);
});

describe("nothing unread passes in silence", () => {
  test("a named function's bytes are opened by their shape", async () => {
    expect((await preview([EVE, calldata(UNKNOWN, ...takeOver)], 1, [UNKNOWN])).warnings).toEqual([
      "Carries data that was not read, in payload. 0xeeee…eeee may run it as a call.",
      OWNER_WARNING,
    ]);
  });

  test("so is a function that is named in text", async () => {
    const relay = "later(address target, string signature, bytes data)";
    const warningsOf = async (text) => (await preview([EVE, calldata(relay, BOX, text, "0x")], 1, [relay])).warnings;
    expect(await warningsOf("renounceOwnership()")).toEqual([
      expect.stringMatching(/^Carries data that was not read, in signature\./),
      expect.stringMatching(/owner/i),
    ]);
    expect(await warningsOf("A grant (the second)")).toEqual([]);
  });

  test("so are an unknown function's", async () => {
    expect((await preview([EVE, calldata(UNKNOWN, ...takeOver)])).warnings).toEqual([
      "This call could not be decoded, so what it does is unknown.",
      "Changes the owner: 0xb0b0…b0b0 will control an unknown contract.",
    ]);
  });

  const LOCAL: ((call: Call) => Call)[] = [
    ([to, data]) => [to, calldata("multicall(bytes[])", [data])],
    ([to, data]) => [EVE, calldata("aggregate3((address,bool,bytes)[])", [[to, true, data]])],
    ([to, data]) => [
      EVE,
      calldata("schedule(address,uint256,bytes,bytes32,bytes32,uint256)", to, 0n, data, ...NO_SALT, 1n),
    ],
    ([to, data]) => [EVE, calldata(SAFE, to, 0n, data, 0, 0n, 0n, 0n, zeroAddress, zeroAddress, "0x")],
    ([to, data]) => [EVE, calldata("executeCall(address,bytes)", to, data)],
  ];
  const NAMED = ["wrap((uint8 kind, (address to, bytes data)[] steps) plan)", "hide(bytes blob)", UNKNOWN];
  const OPAQUE: ((call: Call) => Call)[] = [
    ([to, data]) => [EVE, calldata(NAMED[0], [1, [[to, data]]])],
    ([to, data]) => [EVE, calldata(NAMED[1], `0xff${to.slice(2)}${data.slice(2)}`)],
    (call) => [EVE, calldata(UNKNOWN, ...call)],
    (call) => [EVE, calldata("neverHeardOf(address,bytes)", ...call)],
    ([, data]) => [USDC, calldata("transferAndCall(address,uint256,bytes)", EVE, 0n, data)],
    ([, data]) => [EVE, `${calldata("pause()")}${data.slice(2)}`],
    ([to, data]) => [EVE, calldata("executeBatch(address[],uint256[],bytes[])", [to], [], [data])],
  ];
  const stackOf = (wrappers: typeof LOCAL, maxLength: number) =>
    fc.array(fc.constantFrom(...wrappers), { maxLength, size: "max" });
  const wrapped = (stack: typeof LOCAL) => stack.reduce((call, wrap) => wrap(call), takeOver);
  const known = [...LOCAL, ...BRIDGES.map(([, wrap]) => wrap)];

  test("a dangerous call has a warning in any stack of envelopes", async () => {
    const property = fc.asyncProperty(stackOf([...known, ...OPAQUE], 12), async (stack) => {
      expect((await preview(wrapped(stack), 1, NAMED)).warnings).not.toEqual([]);
    });
    await fc.assert(property, { seed: 13, numRuns: 200 });
  });

  test("and its own warning in any stack of known ones", async () => {
    const property = fc.asyncProperty(stackOf(known, 4), async (stack) => {
      expect((await preview(wrapped(stack))).warnings).toContain(OWNER_WARNING);
    });
    await fc.assert(property, { seed: 13, numRuns: 100 });
  });
});

describe("the tables", () => {
  test("every function with an entry can be found with no ABI", () => {
    const signatures = Object.keys({
      ...OPENERS,
      ...BRIDGE_OPENERS,
      ...DESCRIBERS,
      ...PAYMENTS,
      ...PAYMENT_CONTRACTS,
      ...FRANCHISER,
    });
    expect(signatures.filter((signature) => !guessFunction(toFunctionSelector(signature)))).toEqual([]);
  });

  test("every bundled signature parses, and has its own selector", () => {
    const selectors = PACKAGE_SIGNATURES.trim()
      .split("\n")
      .map((line) => line.slice(-10) as Hex);
    const hashed = (selector: Hex) => guessFunction(selector) && toFunctionSelector(guessFunction(selector).abi);
    expect(selectors.length).toBeGreaterThan(2000);
    expect(selectors.filter((selector) => hashed(selector) !== selector)).toEqual([]);
  });

  test("every address has a valid checksum", () => {
    const tokens = Object.values(KNOWN_TOKENS).flatMap((list) => list.map(([, , address]) => address));
    expect(
      [...KNOWN_CONTRACTS.map(({ address }) => address), ...tokens].filter((address) => !isAddress(address)),
    ).toEqual([]);
  });
});

describe("payments that leave a rollup, or go through another contract", () => {
  const ROUTER = "0x5288c571fd7ad117bea99bf60fe0846c4e84f933";
  const ARB_SYS = `0x${"64".padStart(40, "0")}`;
  const opContract = (last: string) => `0x42${last.padStart(38, "0")}`;
  const FIVE = parseEther("5");
  const toBob = (sum: string) => `Send ${sum} from the timelock to 0xb0b0…b0b0 on Ethereum`;
  const payUsdc = calldata("transfer(address,uint256)", BOB, 5_000_000n);

  test.each<[number, Call, string]>([
    [
      42161,
      [ROUTER, calldata("outboundTransfer(address,address,uint256,bytes)", USDC, BOB, 5_000_000n, "0x")],
      toBob("5 USDC"),
    ],
    [
      42161,
      [
        ROUTER,
        calldata(
          "outboundTransfer(address,address,uint256,uint256,uint256,bytes)",
          USDC,
          BOB,
          5_000_000n,
          0n,
          0n,
          "0x",
        ),
      ],
      toBob("5 USDC"),
    ],
    [42161, [ARB_SYS, calldata("withdrawEth(address)", BOB), FIVE], toBob("5 ETH")],
    [42161, [BOX, calldata("withdrawEth(address)", BOB)], "Call withdrawEth(0xb0b0…b0b0) on 0xcccc…cccc"],
    [
      10,
      [
        opContract("10"),
        calldata("withdrawTo(address,address,uint256,uint32,bytes)", `0x${"dead".repeat(9)}0000`, BOB, FIVE, 1, "0x"),
        FIVE,
      ],
      toBob("5 ETH"),
    ],
    [
      10,
      [opContract("10"), calldata("withdraw(address,uint256,uint32,bytes)", opContract("42"), FIVE, 1, "0x")],
      "Send 5 OP from the timelock to 0x7171…7171 on Ethereum",
    ],
    [
      10,
      [opContract("16"), calldata("initiateWithdrawal(address,uint256,bytes)", USDC, 1n, payUsdc)],
      "On Ethereum: Send 5 USDC from the bridge to 0xb0b0…b0b0",
    ],
    [10, [opContract("06"), calldata("withdraw(uint256)", FIVE)], "Unwrap 5 WETH into ETH"],
    [1, [INBOX, calldata("depositEth()"), FIVE], "Send 5 ETH from the timelock to 0x8282…8282 on Arbitrum One"],
    [
      1,
      [
        OP_PORTAL,
        calldata("depositTransaction(address,uint256,uint64,bool,bytes)", BOB, parseEther("2"), 1n, false, "0x"),
        FIVE,
      ],
      "On OP Mainnet: Send 2 ETH from 0x8282…8282 to 0xb0b0…b0b0 (3 ETH stays in the sender's account there)",
    ],
    [
      1,
      [BOX, calldata("transferFrom(address,address,uint160,address)", EVE, BOB, 5_000_000n, USDC)],
      "Send 5 USDC from 0xeeee…eeee to 0xb0b0…b0b0",
    ],
    [
      1,
      [BOX, calldata("newImmediatePayment(address,address,uint256,string)", USDC, BOB, 5_000_000n, "")],
      "Send 5 USDC from the vault of 0xcccc…cccc to 0xb0b0…b0b0",
    ],
    [
      1,
      [BOX, calldata("execute(bytes32,(address,uint256,bytes)[],uint256)", NO_SALT[0], [[USDC, 0n, payUsdc]], 0n)],
      "Through 0xcccc…cccc: Send 5 USDC from 0xcccc…cccc to 0xb0b0…b0b0",
    ],
    [
      1,
      [
        BOX,
        calldata(
          "execTransactionWithRole(address,uint256,bytes,uint8,bytes32,bool)",
          USDC,
          0n,
          payUsdc,
          0,
          NO_SALT[0],
          true,
        ),
      ],
      "Through 0xcccc…cccc: Send 5 USDC from the module's Safe to 0xb0b0…b0b0",
    ],
  ])("on chain %i, case %#", async (chainId, call, summary) => {
    expect((await preview(call, chainId)).summary).toBe(summary);
  });

  test("a call that is not understood says what an earlier approval lets it take, and whom it names", async () => {
    const approve = (amount: bigint) => ({
      target: USDC,
      value: 0n,
      data: calldata("approve(address,uint256)", BOX, amount),
    });
    const unknown = { target: BOX, value: 0n, data: calldata("frob(address,address,uint256)", USDC, BOB, 5_000_000n) };
    const [before, , after, , revoked] = await previewOffline(1, [
      unknown,
      approve(5_000_000n),
      unknown,
      approve(0n),
      unknown,
    ]);
    expect(after.summary).toBe(`${before.summary}, which may take the 5 USDC that the timelock allows it above`);
    expect(after.details).toEqual([`Addresses in its data, which may be payees: ${BOB}`]);
    expect([revoked.summary, revoked.details]).toEqual([before.summary, []]);
  });

  test("a transfer is a guess only where the token is not trusted", async () => {
    const previews = await Promise.all([USDC, BOX].map((token) => preview([token, payUsdc])));
    expect(previews.map(({ guessed }) => guessed)).toEqual([undefined, true]);
  });
});
