import type { ServerResponse } from "node:http";
import fc from "fast-check";
import {
  concat,
  encodePacked,
  getAddress,
  type Hex,
  maxUint256,
  parseEther,
  size,
  toFunctionSelector,
  toHex,
  zeroAddress,
  zeroHash,
} from "viem";
import { usdc } from "viem/tokens";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createEvmChain } from "../../../chain/evm/chain.ts";
import { InputError } from "../../../governance/model.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import { commonFunctions } from "../../../previews/evm/functions.ts";
import { createTokens } from "../../../previews/evm/tokens.ts";
import type { EvmPreviewContext } from "../../../previews/evm/types.ts";
import { type Anvil, type Deployed, deployDao, startAnvil, type TestDao } from "../../support/anvil.ts";
import { artifact } from "../../support/evm/compile.ts";
import { faultyNode, refusal, serve } from "../../support/evm/faulty-node.ts";
import { log } from "../../support/evm/follow.ts";
import { calldata, previewerFor } from "./preview-bench.ts";

let anvil: Anvil;
let dao: TestDao;
let box: Deployed;
let context: EvmPreviewContext;
let plain: ReturnType<typeof previewerFor>;

beforeAll(async () => {
  anvil = await startAnvil();
  dao = await deployDao(anvil, { governor: "openzeppelin" });
  box = await anvil.deploy("Box", dao.executor);
  context = {
    at: "latest",
    governor: dao.governor.address,
    executor: dao.executor,
    votingToken: { address: dao.token.address, symbol: "GOV", decimals: 18 },
    clock: "blocks",
    labels: {
      [dao.executor]: "the timelock",
      [dao.governor.address]: "the governor",
      [box.address]: "the box",
      [dao.bob]: "Bob",
    },
  };
  plain = previewerFor(anvil.url);
});
afterAll(() => anvil.stop());

const action = (target: string, data: Hex, value = 0n) => ({ target, data, value });
const one = async (target: string, data: Hex, previewer = plain) =>
  (await previewer.calls([action(target, data)], context))[0] as CallPreview;
const pay = (amount: string) => dao.token.data("transfer", dao.bob, parseEther(amount));
const configuredBox = (url = anvil.url) =>
  previewerFor(url, {}, { abiFiles: { [getAddress(box.address)]: artifact("Box") } });

describe("words and warnings", () => {
  test("a transfer", async () => {
    expect(await one(dao.token.address, pay("162.5"))).toEqual({
      target: dao.token.address,
      targetName: "GOV",
      function: "transfer",
      args: { to: dao.bob, amount: "162500000000000000000" },
      details: [`to: Bob (${dao.bob})`, "amount: 162.5 GOV"],
      summary: "Send 162.5 GOV (81.2% of the timelock's GOV) to Bob",
      warnings: ["Moves a large share of what the timelock holds: 81.2% of its GOV."],
      simulation: {
        outcome: "succeeds",
        changes: ["The timelock loses 162.5 GOV (81.2% of its GOV)", "Bob gains 162.5 GOV"],
        balances: [
          { account: dao.executor, token: dao.token.address, amount: "-162500000000000000000" },
          { account: dao.bob, token: dao.token.address, amount: "162500000000000000000" },
        ],
        notes: [],
      },
    });
    expect((await one(dao.token.address, pay("201"))).warnings).toEqual([
      "Moves more than the timelock holds: it has 200 GOV.",
      "Would fail if run now: the timelock does not hold enough of the token.",
    ]);
  });

  test("a contract that names its token or its vault is read through that", async () => {
    const manager = `0x${"a1".repeat(20)}`;
    /** Code that answers these getters with an address, and reverts at any other call. */
    const answering = (address: string, ...getters: string[]) => {
      const start = (9 + getters.length * 10).toString(16).padStart(2, "0");
      const jumps = getters.map((getter) => `8063${toFunctionSelector(getter).slice(2)}1460${start}57`).join("");
      return `0x3d3560e01c${jumps}3d3dfd005b73${address.slice(2)}3d5260203df3`;
    };
    const summaryOf = async (code: string, data: Hex) => {
      await anvil.rpc("anvil_setCode", manager, code);
      return (await one(manager, data, previewerFor(anvil.url))).summary;
    };
    const [token, five] = [dao.token.address, parseEther("5")];
    expect(
      await summaryOf(answering(token, "governanceToken()"), calldata("mint(address,uint256)", dao.bob, five)),
    ).toBe("Mint 5 GOV to Bob (0.5% of the supply), through 0xa1a1…a1a1");
    const fund = calldata("fund(address,uint256)", dao.bob, five);
    expect(await summaryOf(answering(token, "votingToken()", "franchiserImplementation()"), fund)).toMatch(
      /^Delegate 5 GOV .* to Bob, through 0xa1a1…a1a1/,
    );
    expect(await summaryOf(answering(token, "votingToken()"), fund)).toMatch(/^Call fund/);
    const payment = calldata("newImmediatePayment(address,address,uint256,string)", token, dao.bob, five, "");
    expect(await summaryOf(answering(dao.executor, "vault()"), payment)).toBe(
      "Send 5 GOV (2.5% of the timelock's GOV) to Bob",
    );
  });

  test("small transfers are added up", async () => {
    const previews = await plain.calls(Array(3).fill(action(dao.token.address, pay("40"))), context);
    expect(previews.flatMap(({ warnings }) => warnings)).toEqual([
      "Moves a large share of what the timelock holds: 60% of its GOV. That counts the calls before this one.",
    ]);
  });

  test("coins, alone and with a call", async () => {
    const [alone] = await plain.calls([action(dao.bob, "0x", parseEther("1.5"))], context);
    expect(alone).toMatchObject({
      function: null,
      summary: "Send 1.5 ETH (15% of the timelock's ETH) to Bob",
      warnings: [],
    });
    const [along] = await configuredBox().calls([action(box.address, box.data("enter"), parseEther("11"))], context);
    expect(along?.summary).toBe("Call enter() on the box, sending 11 ETH");
    expect(along?.warnings[0]).toBe("Moves more than the timelock holds: it has 10 ETH.");
    const [bravo] = await plain.calls([action(dao.bob, "0x", parseEther("11"))], {
      ...context,
      payer: dao.governor.address,
    });
    expect(bravo?.warnings).toEqual(["Moves more than the governor holds: it has 0 ETH."]);
  });

  test("a token's own symbol is not trusted", async () => {
    const fake = await anvil.deploy("NamedToken", "G\u200bOV", dao.executor);
    const data = fake.data("transfer", dao.bob, 2_500_000);
    const { summary, warnings } = await one(fake.address, data);
    expect(summary).toContain(
      `Send 2.5 GOV (${fake.address.slice(0, 6)}…${fake.address.slice(-4)}) (<0.1% of the timelock's GOV) to Bob`,
    );
    expect(warnings).toEqual(["This token calls itself GOV, but it is not the known GOV."]);
    const trusting = previewerFor(anvil.url, {}, { tokens: [fake.address] });
    expect(await one(fake.address, data, trusting)).toMatchObject({
      summary: expect.stringMatching(/^Send 2.5 GOV \(<0.1%/),
      warnings: [],
    });
    expect(await plain.token((await anvil.deploy("OldToken")).address)).toMatchObject({ symbol: "OLD", decimals: 18 });
  });

  test("the well-known USDC is Circle's", async () => {
    for (const id of [1, 10, 137, 8453, 42161] as const) {
      const chain = createEvmChain({ rpc: [await faultyNode(anvil, () => ({ result: toHex(id) }))], log });
      expect((await createTokens(chain).wellKnown())[0]?.address).toBe(usdc.addresses[id].toLowerCase());
    }
  });

  test.each<[() => [string, Hex], string, RegExp?]>([
    [
      () => [dao.token.address, dao.token.data("approve", dao.bob, maxUint256)],
      "Allow Bob to spend unlimited GOV from the timelock",
      /^Unlimited approval/,
    ],
    [
      () => [box.address, box.data("transferOwnership", dao.bob)],
      "Transfer ownership of the box to Bob",
      /^Changes the owner: Bob/,
    ],
    [
      () => [dao.executor, calldata("grantRole(bytes32,address)", zeroHash, dao.bob)],
      "Grant DEFAULT_ADMIN_ROLE to Bob on the timelock",
      /^Grants a role/,
    ],
    [
      () => [dao.executor, calldata("updateDelay(uint256)", 90_061n)],
      "Timelock delay 2 days → 1 day 1 hour 1 minute 1 second",
    ],
    [() => [dao.governor.address, dao.governor.data("updateQuorumNumerator", 15)], "Quorum 10% → 15%"],
    [
      () => [dao.governor.address, dao.governor.data("setVotingPeriod", 7200)],
      "Voting period 30 blocks → 7,200 blocks",
    ],
    [
      () => [dao.token.address, dao.token.data("mint", dao.bob, parseEther("500"))],
      "Mint 500 GOV to Bob (50% of the supply)",
      /adds 50% to/,
    ],
    [() => [dao.bob, calldata("pause()")], "Pause Bob", /^There is no contract at the target/],
  ])("wording %#", async (call, summary, warning) => {
    expect(await one(...call())).toMatchObject({ summary, warnings: warning ? [expect.stringMatching(warning)] : [] });
  });

  test("an upgrade shows the code and its first call", async () => {
    const { summary, warnings, nested } = await one(
      dao.token.address,
      calldata("upgradeToAndCall(address,bytes)", box.address, calldata("initialize()")),
    );
    expect(summary).toBe("Upgrade GOV to the code at the box");
    expect(warnings.slice(0, 2)).toEqual([
      "Replaces the code of GOV.",
      "The function does not exist on GOV, so the call would fail.",
    ]);
    expect(nested).toMatchObject([
      {
        function: "initialize",
        libraryCall: true,
        warnings: ["Runs the code of the box with the full authority of GOV."],
      },
    ]);
  });

  test("the config's wording, units, bounds and today's value", async () => {
    const rule = {
      signature: "setFee(uint256 fee)",
      on: box.address,
      says: "Charge {fee} at {target}",
      args: { fee: { unit: "bps", max: 500, current: "fee()" } },
    };
    const configured = previewerFor(anvil.url, { calls: [rule] });
    expect(await one(box.address, box.data("setFee", 525), configured)).toMatchObject({
      summary: "Charge 5.25% at the box (now 0%)",
      warnings: ["Would revert: fee must be at most 5%."],
    });
    expect((await one(dao.token.address, box.data("setFee", 1), configured)).raw).toBeDefined();
  });
});

describe("dry runs", () => {
  const steps = () => [action(box.address, box.data("unlock")), action(box.address, box.data("enter"))];
  const warningsOf = (previews: CallPreview[]) => previews.map(({ warnings }) => warnings);

  test("each call sees what those before it did", async () => {
    expect(warningsOf(await configuredBox().calls(steps(), context))).toEqual([[], []]);
    expect(warningsOf(await configuredBox().calls(steps().reverse(), context))).toEqual([
      ["Would fail if run now: Box: locked."],
      [],
    ]);
    expect(warningsOf(await configuredBox().calls(steps().reverse(), { ...context, settled: true }))).toEqual([[], []]);
  });

  test("a node that cannot do that gets a weaker warning", async () => {
    const url = await faultyNode(anvil, ({ method }) =>
      ["eth_simulateV1", "debug_traceCall"].includes(method) ? refusal("no such method", -32601) : undefined,
    );
    expect(warningsOf(await configuredBox(url).calls(steps(), context))).toEqual([
      [],
      [expect.stringMatching(/^Would fail if run alone now/)],
    ]);
  });
});

describe("finding the function", () => {
  /** Sourcify's `GET /v2/contract/{chainId}/{address}?fields=abi`. */
  async function sourcifyOf(abis: Record<string, unknown>) {
    const asked: string[] = [];
    const url = await serve((request, response) => {
      const address =
        /^\/server\/v2\/contract\/31337\/(0x[0-9a-f]{40})\?fields=abi$/.exec(request.url ?? "")?.[1] ?? "";
      asked.push(address);
      response.writeHead(address in abis ? 200 : 404).end(JSON.stringify({ abi: abis[address], match: null }));
    });
    return { sourcify: `${url}/server/`, asked };
  }

  test("the config, then Sourcify, then a guess", async () => {
    const { sourcify, asked } = await sourcifyOf({ [dao.token.address]: artifact("VotesToken").abi });
    const configured = previewerFor(anvil.url, { signatures: ["transfer(address payee, uint256 sum)"] }, { sourcify });
    expect(Object.keys((await one(dao.token.address, pay("1"), configured)).args)).toEqual(["payee", "sum"]);
    expect(asked).toEqual([]);

    const online = previewerFor(anvil.url, {}, { sourcify });
    for (const amount of ["1", "2"]) {
      const { args, guessed } = await one(dao.token.address, pay(amount), online);
      expect([Object.keys(args), guessed]).toEqual([["to", "value"], undefined]);
    }
    expect((await one(box.address, box.data("renounceOwnership"), online)).guessed).toBe(true);
    expect(asked).toEqual([dao.token.address, box.address]);
  });

  test("through proxies, beacons, clones and diamonds", async () => {
    const data = box.data("unlock");
    const beacon = await anvil.deploy("UpgradeableBeacon", box.address, dao.admin);
    const clone = `0x${"c1".repeat(20)}`;
    await anvil.rpc(
      "anvil_setCode",
      clone,
      `0x363d3d373d3d3d363d73${box.address.slice(2)}5af43d82803e903d91602b57fd5bf3`,
    );
    const proxies = [
      (await anvil.deploy("ERC1967Proxy", box.address, data)).address,
      (await anvil.deploy("BeaconProxy", beacon.address, "0x")).address,
      (await anvil.deploy("Diamond", data, box.address)).address,
      clone,
    ];
    const { sourcify } = await sourcifyOf({ [box.address]: artifact("Box").abi });
    for (const previewer of [previewerFor(anvil.url, {}, { sourcify }), configuredBox()]) {
      for (const proxy of proxies)
        expect(await one(proxy, data, previewer)).toMatchObject({ function: "unlock", warnings: [] });
    }
  });

  test.each([
    ["never answers", () => {}],
    ["fails", (response: ServerResponse) => void response.writeHead(500).end()],
  ])("a Sourcify that %s is asked once", async (_, answer) => {
    let asked = 0;
    const sourcify = await serve((_, response) => {
      asked++;
      answer(response);
    });
    const previewer = previewerFor(anvil.url, {}, { sourcify });
    expect((await one(dao.token.address, pay("1"), previewer)).function).toBe("transfer");
    expect((await one(box.address, box.data("renounceOwnership"), previewer)).guessed).toBe(true);
    expect(asked).toBe(1);
  });

  test("a guess must encode to the same bytes", async () => {
    const good = pay("1");
    for (const data of [good.slice(0, -2), good.replace("a9059cbb00", "a9059cbbff")] as Hex[]) {
      expect(await one(dao.token.address, data)).toMatchObject({
        function: null,
        args: {},
        raw: { selector: "0xa9059cbb" },
      });
    }
    expect((await one(box.address, `${calldata("stake(uint256)", 1n)}00`)).raw).toBeDefined();
  });

  test("bytes after the arguments do not hide a standard function", async () => {
    expect(await one(dao.token.address, `${pay("5")}deadbeef`)).toMatchObject({
      summary: "Send 5 GOV (2.5% of the timelock's GOV) to Bob",
      warnings: ["The calldata is too long: 4 bytes after the arguments."],
    });
  });

  test("calldata of the wrong length for a known function is said to be so", async () => {
    const data = box.data("setFee", 7);
    expect(await one(box.address, `${data}beef`, configuredBox())).toMatchObject({
      summary: "Set fee to 7 on the box",
      warnings: ["The calldata is too long: 2 bytes after the arguments."],
    });
    const short = await one(box.address, data.slice(0, -2) as Hex, configuredBox());
    expect([short.args, short.warnings[0]]).toEqual([
      {},
      "The calldata is too short or malformed for setFee(uint256).",
    ]);
  });

  test("a Bravo signature that hides another function is exposed", async () => {
    const signature = "many_msg_babbage(bytes1)";
    expect(toFunctionSelector(signature)).toBe("0xa9059cbb");
    const [preview] = await plain.calls([{ ...action(dao.token.address, pay("1")), signature }], context);
    expect(preview).toMatchObject({
      function: "transfer",
      warnings: [`It names its function "${signature}", but what it calls is transfer(address,uint256).`],
    });
  });

  test("an ABI file that is none is refused", () => {
    expect(() => previewerFor(anvil.url, {}, { abiFiles: { [box.address]: { bytecode: "0x" } } })).toThrow(
      /neither a JSON list/,
    );
  });
});

describe("nested calls", () => {
  const SAFE_CALL = "execTransaction(address,uint256,bytes,uint8,uint256,uint256,uint256,address,address,bytes)";

  test("a timelock's batch that holds a multicall", async () => {
    const multicall = box.data("multicall", [box.data("transferOwnership", dao.bob)]);
    const batch = calldata(
      "scheduleBatch(address[],uint256[],bytes[],bytes32,bytes32,uint256)",
      [dao.token.address, box.address],
      [0n, 0n],
      [pay("1"), multicall],
      zeroHash,
      zeroHash,
      1n,
    );
    expect(await one(dao.executor, batch)).toMatchObject({
      summary: expect.stringMatching(/^Schedule 2 calls through the timelock: Send 1 GOV.*; Through the box/),
      nested: [
        { summary: "Send 1 GOV (0.5% of the timelock's GOV) to Bob" },
        {
          summary: "Through the box: Transfer ownership of the box to Bob",
          nested: [{ warnings: [expect.stringMatching(/^Changes the owner/)] }],
        },
      ],
    });
  });

  test("a Safe's batch is sent by the Safe", async () => {
    const packed = (to: Hex, value: bigint, data: Hex) =>
      encodePacked(["uint8", "address", "uint256", "uint256", "bytes"], [0, to, value, BigInt(size(data)), data]);
    const batch = calldata(
      "multiSend(bytes)",
      concat([packed(dao.token.address, 0n, pay("1")), packed(dao.bob, 5n, "0x")]),
    );
    const { nested } = await one(
      box.address,
      calldata(SAFE_CALL, dao.token.address, 0n, batch, 1, 0n, 0n, 0n, zeroAddress, zeroAddress, "0x"),
    );
    expect(nested).toMatchObject([
      {
        libraryCall: true,
        nested: [
          { summary: "Send 1 GOV from the box to Bob" },
          { summary: "Send 0.000000000000000005 ETH from the box to Bob" },
        ],
      },
    ]);
  });

  test.each<[string, (to: Hex, data: Hex) => unknown[]]>([
    ["aggregate((address,bytes)[])", (to, data) => [[[to, data]]]],
    ["tryAggregate(bool,(address,bytes)[])", (to, data) => [true, [[to, data]]]],
    ["aggregate3((address,bool,bytes)[])", (to, data) => [[[to, true, data]]]],
    ["aggregate3Value((address,bool,uint256,bytes)[])", (to, data) => [[[to, true, 0n, data]]]],
    ["relay(address,uint256,bytes)", (to, data) => [to, 0n, data]],
    ["execute(address,uint256,bytes,bytes32,bytes32)", (to, data) => [to, 0n, data, zeroHash, zeroHash]],
    [
      "executeBatch(address[],uint256[],bytes[],bytes32,bytes32)",
      (to, data) => [[to], [0n], [data], zeroHash, zeroHash],
    ],
    ["execTransactionFromModule(address,uint256,bytes,uint8)", (to, data) => [to, 0n, data, 0]],
    [
      "queueTransaction(address,uint256,string,bytes,uint256)",
      (to, data) => [to, 0n, "transfer(address,uint256)", `0x${data.slice(10)}`, 1n],
    ],
  ])("%s", async (signature, args) => {
    const { nested } = await one(box.address, calldata(signature, ...args(dao.token.address, pay("1"))));
    expect(nested?.map(({ summary }) => summary)).toEqual(["Send 1 GOV from the box to Bob"]);
  });

  test("what goes over a bridge is not read as if it were here", async () => {
    const { nested } = await one(
      box.address,
      calldata("sendMessage(address,bytes,uint32)", dao.token.address, pay("0.000000000000001"), 1),
    );
    expect(nested).toMatchObject([
      {
        summary: expect.stringMatching(/^Send 1,000 base units of 0x\S+ from the bridge to 0x3c44/),
        warnings: [],
      },
    ]);
  });

  test("nesting has limits, and says what it left out", async () => {
    let deep = pay("1");
    for (let level = 0; level < 12; level++) deep = box.data("multicall", [deep]);
    const wide = box.data("multicall", Array(205).fill("0x"));
    expect(JSON.stringify(await one(box.address, deep))).toContain("nested more than 8 levels deep");
    expect((await one(box.address, wide)).warnings[0]).toContain("5 calls left out");
  });
});

describe("what people type", () => {
  test("/decode takes the selector inside the calldata, beside it, or as a signature", async () => {
    const [to, data] = [dao.token.address, pay("1")];
    const words = [data.slice(10, 74), `0x${data.slice(74)}`];
    for (const input of [
      { to, calldata: [data.toUpperCase()] },
      { to: "GOV", selector: "0xA9059CBB", calldata: words },
      { to, selector: "0xa9059cbb", calldata: [data] },
      { to, signature: "function transfer(address to, uint amount)", calldata: words },
      { to, signature: "transfer", calldata: [data] },
    ]) {
      expect(await plain.decode(input, context)).toMatchObject({
        summary: expect.stringMatching(/^Send 1 GOV/),
        warnings: [],
      });
    }
  });

  test.each([
    [{ to: "nobody", calldata: ["0x12345678"] }, /not an address/],
    [{ calldata: ["0x123"] }, /even number/],
    [{ calldata: [] }, /whole calldata/],
    [{ selector: "0x12", calldata: [] }, /8 hex digits/],
    [{ signature: "f(uint8[0][])", calldata: [] }, /not a signature/],
    [{ signature: "withdraw", calldata: [] }, /Give one of: withdraw\(\), withdraw\(uint256\)/],
  ])("/decode refuses %j", async (input, message) => {
    const refused = plain.decode({ to: box.address, ...input }, context);
    await expect(refused).rejects.toThrow(InputError);
    await expect(refused).rejects.toThrow(message);
  });

  test("a draft is encoded from names, units and JSON", async () => {
    const configured = previewerFor(anvil.url, {
      calls: [{ signature: "setFee(uint256 _fee)", args: { _fee: { unit: "eth" } } }],
    });
    const encode = (args: Record<string, string>) => configured.encode("call", { contract: "box", ...args }, context);
    expect(await encode({ function: "setFee", fee: "0.5 ETH", eth: "1" })).toEqual(
      action(box.address, box.data("setFee", parseEther("0.5")), parseEther("1")),
    );
    expect(
      (await encode({ function: "grantRole(bytes32,address)", role: "DEFAULT_ADMIN_ROLE", account: "bob" })).data,
    ).toBe(calldata("grantRole(bytes32,address)", zeroHash, dao.bob));
    expect(
      (await encode({ function: "f((int8 a, bool b)[2] list)", list: '[[-1, true], {"a": "2", "b": false}]' })).data,
    ).toBe(
      calldata("f((int8,bool)[2])", [
        [-1, true],
        [2, false],
      ]),
    );
    expect(await plain.encode("transfer", { token: "eth", to: dao.bob, amount: "1,000" }, context)).toEqual(
      action(dao.bob, "0x", parseEther("1000")),
    );

    await expect(encode({ function: "setFee" })).rejects.toThrow("fee is missing: setFee takes fee.");
    await expect(encode({ function: "setFee", fee: "1", fie: "2" })).rejects.toThrow(/no argument "fie"/);
    await expect(encode({ function: "setFee", fee: "5" })).rejects.toThrow("write fee=5 ETH");
    await expect(encode({ function: "f(uint8 a)", a: "0.5" })).rejects.toThrow("a must be a whole number.");
    await expect(encode({ function: "f(uint8 a)", a: "256" })).rejects.toThrow("a does not fit the type uint8.");
    const pay = (to: string, amount: string) => plain.encode("transfer", { token: "GOV,", to, amount }, context);
    const call = (amount: string) =>
      plain.encode(
        "call",
        { contract: "GOV", function: "transfer(address to, uint256 sum)", to: "bob", sum: amount },
        context,
      );
    expect([await pay(`(${dao.bob}).`, "1,5 GOV"), await call("1,5 GOV")]).toEqual(
      Array(2).fill(await pay("bob", "1.5")),
    );
    await expect(call("1000")).rejects.toThrow("write sum=1000 GOV");
    await expect(pay("bob", "1.000")).rejects.toThrow("amount=1 GOV or amount=1000 GOV");
    await expect(pay("0x90F79bf6EB2c4f870365E785982E1f101E93b907", "1")).rejects.toThrow("checksum");
    await expect(pay("vitalik.eth", "1")).rejects.toThrow("This chain has no names");
    await expect(plain.encode("upgrade", {}, context)).rejects.toThrow("A proposal can be one of: call, transfer.");
  });

  test("random arguments never crash a preview", async () => {
    const word = fc.oneof(
      fc.integer({ min: 0, max: 12 }).map((n) => BigInt(n * 32)),
      fc.bigInt(0n, 3n),
      fc.bigInt(0n, maxUint256),
    );
    const selectors = commonFunctions().map(({ selector }) => selector);
    const property = fc.asyncProperty(
      fc.constantFrom(...selectors),
      fc.array(word, { maxLength: 12 }),
      async (selector, words) => {
        const data = concat([selector, ...words.map((each) => toHex(each, { size: 32 }))]);
        const [preview] = await plain.calls([action(box.address, data)], { ...context, settled: true });
        expect(preview?.function === null).toBe(preview?.raw !== undefined);
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 500 });
  });
});
