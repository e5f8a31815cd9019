import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { NodeError } from "../../../chain/errors.ts";
import { FIELD_PRIME, selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import { InputError } from "../../../governance/model.ts";
import { CLASS_HASH, FELT, fn, struct, u256 } from "../../support/cairo-abi.ts";
import {
  ALICE,
  BOB,
  call,
  classOf,
  createPreviewDao,
  FAKE_USDC,
  GOVERNANCE,
  GOVERNANCE_ABI,
  MEME,
  STRK,
  TREASURY,
  TREASURY_ABI,
  USDC,
  usdc,
  VOTES,
  votes,
} from "../../support/preview-dao.ts";

const REFUSAL = { code: -32000, message: "Not recorded" };
const payAlice = (amount) => call(TREASURY, "add_transfer", ALICE, usdc(amount), USDC);

describe("a call that cannot be decoded is shown raw", () => {
  const { preview, node, previewer, context } = createPreviewDao();
  node.mine((block) => block.deploy("0x51", { abi: [], functions: { set_owner: () => [], secret: () => [] } }));

  test.each([
    [
      [TREASURY, "add_transfer", ALICE, 1],
      "add_transfer",
      "The calldata is too short: it ends before amount is complete.",
    ],
    [
      [TREASURY, "cancel_transfer", 1, 2],
      "cancel_transfer",
      "The calldata is too long: only 1 of its 2 felts are used.",
    ],
    [
      [TREASURY, "cancel_transfer", 2n ** 64n],
      "cancel_transfer",
      "The calldata does not fit the function: transfer_id is out of range for u64.",
    ],
    [[TREASURY, "transfer", 1], "transfer", "The function does not exist on the treasury, so the call would fail."],
    [["0xdead", "unheard_of", 1], null, "There is no contract at the target, 0xdead."],
    [["0x51", "secret", 1], null, "The ABI of 0x51 does not describe this function, so it cannot be decoded."],
    [["0x51", "set_owner", 1], "set_owner", "May change who controls 0x51."],
  ])("case %#", async (called, name, warning) => {
    const { selector, calldata } = call(...called);
    expect(await preview(...called)).toMatchObject({
      function: name,
      summary: expect.stringMatching(
        name === "add_transfer" ? /^A payment by the treasury that the bot cannot read$/ : /\(not decoded\)$/,
      ),
      warnings: expect.arrayContaining([warning]),
      raw: { selector, calldata: calldata.map(toHex) },
    });
    expect((await preview(...called)).args).toEqual({});
  });

  test("and a felt too large to be a class is never sent to the node", async () => {
    const before = node.requests.starknet_getClass;
    const huge = { ...call(toHex(FIELD_PRIME - 1n), "execute_arbitrary_proposal"), libraryCall: true };
    expect((await previewer.call(huge, context)).warnings).toEqual([
      "Its code can do anything that the DAO can, such as move its funds or change its rules.",
      "The code is not published, so it cannot be checked.",
    ]);
    expect(node.requests.starknet_getClass).toBe(before);
  });
});

describe("code", () => {
  const { previewer, context, declare, preview, node } = createPreviewDao();

  test("an upgrade lists the entry points that come and go", async () => {
    declare("0xc2", [...GOVERNANCE_ABI.filter(({ name }) => name !== "vote"), fn("drain")]);
    expect((await previewer.upgrade(GOVERNANCE, "0x00C2", context)).warnings).toEqual([
      "Replaces the code of governance.",
      "After this upgrade, no one could vote again.",
      "Adds 1 entry point: drain.",
      "Removes 1 entry point: vote.",
    ]);
  });

  test("an entry point left out of the new ABI is listed all the same", async () => {
    const { abi, functions } = classOf(TREASURY_ABI);
    node.mine((block) => block.declare({ hash: "0xc3", abi, functions: { ...functions, mint: () => [] } }));
    expect((await preview(TREASURY, "upgrade", "0xc3")).warnings).toContain("Adds 1 entry point: mint.");
  });

  test("a library call cannot pass for a token transfer", async () => {
    declare("0xc4", [fn("transfer", { to: FELT, amount: FELT })]);
    expect(await previewer.call({ ...call("0xc4", "transfer", 1, 2), libraryCall: true }, context)).toMatchObject({
      summary: "Run transfer as governance: to 1, amount 2",
      warnings: ["Runs the code of class 0xc4 with governance's authority."],
      libraryCall: true,
    });
  });

  test.each([
    ["Proxy_implementation_hash", "0xc0de"],
    ["Proxy_implementation_address", "0x1337"],
    ["a view", "0xc0de"],
  ])("a Cairo 0 proxy is seen through by %s", async (variable, pointer) => {
    const abi = [struct("Uint256", { low: "felt", high: "felt" }), fn("transfer", { to: "felt", amount: "Uint256" })];
    // The in-memory node hashes each entry point's name, but a catch-all's selector is zero.
    const dao = createPreviewDao();
    dao.node.faults.tamper = (_, result) =>
      JSON.parse(JSON.stringify(result).replace(selectorOf("__default__"), "0x0"));
    dao.node.mine((block) => {
      block.deploy("0x1337", { ...classOf(abi), hash: "0xc0de" });
      block.deploy(
        STRK,
        classOf([fn("__default__")], variable === "a view" ? { implementation: () => [pointer] } : {}),
      );
      block.at(STRK).store(variable, [], pointer);
    });
    const { summary } = await dao.preview(STRK, "transfer", ALICE, u256(votes(3)));
    expect(summary).toBe("Send 3 STRK from governance to alice.stark");
  });
});

describe("calls in order", () => {
  const { previewer, context, declare, deploy, preview } = createPreviewDao();
  const warningsOf = async (calls) => (await previewer.calls(calls, context)).map(({ warnings }) => warnings);

  test("a sum split into small ones is still warned of", async () => {
    expect(await warningsOf([payAlice(15_000), payAlice(15_000), payAlice(15_000)])).toEqual([
      [],
      ["Moves a large share of what the treasury holds: 75% of its USDC. That counts the calls before this one."],
      ["Moves more than the treasury holds: it has 40,000 USDC. That counts the calls before this one."],
    ]);
  });

  test("what an earlier call brings in can be spent", async () => {
    const [, second] = await warningsOf([call(USDC, "transfer", TREASURY, usdc(20_000)), payAlice(45_000)]);
    expect(second).toEqual(["Moves a large share of what the treasury holds: 75% of its USDC."]);
  });

  test("a function that an earlier upgrade adds is found", async () => {
    const replace = fn("replace_class_hash", { class_hash: CLASS_HASH });
    deploy("0xa33", [replace]);
    declare("0xc5", [replace, fn("refund", { count: FELT })]);
    const [, refund] = await previewer.calls(
      [call("0xa33", "replace_class_hash", "0xc5"), call("0xa33", "refund", 3)],
      context,
    );
    expect(refund).toMatchObject({ summary: "Call refund on the AMM: count 3", warnings: [] });
  });

  const inner = ({ target, selector, calldata }) => [target, selector, calldata.length, calldata];

  test("nested calls are made by the contract that holds them", async () => {
    const calls = [call(USDC, "transfer", ALICE, usdc(400)), call(USDC, "approve", BOB, u256(2n ** 200n))];
    const { summary, nested } = await preview(TREASURY, "__execute__", 2, calls.map(inner));
    expect(summary).toBe(
      "Run 2 calls through the treasury: Send 400 USDC (1% of the treasury's USDC) to alice.stark; " +
        "Allow 0xb0b0…0b0b to spend unlimited USDC from the treasury",
    );
    expect(nested[1].warnings[0]).toMatch(/^Unlimited approval/);
  });

  test("nesting stops with a warning", async () => {
    let deep = call(USDC, "transfer", ALICE, usdc(1));
    for (let level = 0; level < 40; level++) deep = call(TREASURY, "__execute__", 1, inner(deep));
    let last = await previewer.call(deep, context);
    for (let level = 0; level < 9; level++) [last] = last.nested;
    expect(last).toMatchObject({ raw: { selector: selectorOf("__execute__") }, args: {} });
    expect(last.warnings).toEqual(["This call is nested more than 8 levels deep, so it was not decoded."]);
  });
});

describe("the node", () => {
  test("failing on a detail only loses that detail", async () => {
    const { previewer, context, node } = createPreviewDao();
    node.failNext(REFUSAL, { method: "starknet_call", times: 99 });
    expect((await previewer.call(payAlice(5), context)).summary).toBe(
      "Send 5 USDC from the treasury to alice.stark, after a cooldown",
    );
  });

  test.each(["starknet_getClassHashAt", "starknet_getClass"])(
    "failing on %s fails the preview, once",
    async (method) => {
      const { previewer, context, node } = createPreviewDao();
      node.failNext(REFUSAL, { method });
      await expect(previewer.call(payAlice(5), context)).rejects.toBeInstanceOf(NodeError);
      expect((await previewer.call(payAlice(5), context)).raw).toBeUndefined();
    },
  );

  test("is read at the context's block, or at the latest if that is pruned", async () => {
    const { previewer, context, node, deploy } = createPreviewDao();
    deploy(TREASURY, []);
    expect((await previewer.call(payAlice(5), { ...context, at: 1 })).raw).toBeUndefined();
    node.faults.keep = 0;
    expect((await previewer.call(payAlice(5), { ...context, at: 1 })).warnings[0]).toMatch(/does not exist/);
  });

  test("is asked no more for twenty payments than for one", async () => {
    const requestsFor = async (count) => {
      const { previewer, context, node } = createPreviewDao();
      await previewer.calls(Array(count).fill(payAlice(5)), context);
      return node.totalRequests();
    };
    expect(await requestsFor(20)).toBe(await requestsFor(1));
  });
});

test("tokens are trusted by address, and a governor's own is read from the chain", async () => {
  const { previewer, context, node } = createPreviewDao();
  const unread = { ...context, votingToken: { address: VOTES, symbol: "", decimals: 0 } };
  node.failNext(REFUSAL, { method: "starknet_call" });
  await expect(previewer.token(VOTES, unread)).rejects.toBeInstanceOf(NodeError);
  expect(await previewer.token(VOTES, unread)).toEqual(context.votingToken);
  expect((await previewer.token(MEME, context)).symbol).toBe("MEME (0x3e3e…c0de)");
  expect((await previewer.token(MEME, { ...context, tokens: [MEME] })).symbol).toBe("MEME");
  expect((await previewer.token(FAKE_USDC)).symbol).toBe("USDC (0xfa4e…c0de)");
  expect(await previewer.knownTokens()).toEqual(expect.arrayContaining([STRK, USDC]));
});

test("random calldata for any function gives one line of words, and never throws", async () => {
  const { previewer, context } = createPreviewDao();
  const targets = Object.entries({ [GOVERNANCE]: GOVERNANCE_ABI, [TREASURY]: TREASURY_ABI }).flatMap(([target, abi]) =>
    abi.filter(({ type }) => type === "function").map(({ name, inputs }) => ({ target, name, size: inputs.length })),
  );
  const felt = fc.oneof(
    fc.constantFrom(0n, 0n, 1n, 2n ** 32n - 1n, 2n ** 64n - 1n, FIELD_PRIME - 1n, ...[USDC, TREASURY].map(BigInt)),
    fc.bigInt({ min: 0n, max: 2n ** 16n }),
  );
  const calls = fc
    .constantFrom(...targets)
    .chain(({ target, name, size }) =>
      fc.array(felt, { minLength: size, maxLength: size + 1 }).map((felts) => call(target, name, felts)),
    );
  await fc.assert(
    fc.asyncProperty(calls, async (one) => {
      const { summary, raw, warnings } = await previewer.call(one, context);
      expect(summary).toMatch(/^[A-Z].{5,400}$/);
      expect(summary).not.toMatch(/undefined|NaN|\[object/);
      if (raw) expect(warnings).not.toEqual([]);
    }),
    { seed: 5, numRuns: 500 },
  );
});

describe("what people type", () => {
  const { previewer, context } = createPreviewDao();

  test("/decode takes a name or a selector, and calldata as explorers show it", async () => {
    const calldata = [`["${ALICE}",`, "5000000,0x0]"];
    for (const how of [{ signature: "transfer" }, { selector: "transfer" }, { selector: selectorOf("transfer") }]) {
      const { args } = await previewer.decode({ to: `0x0${USDC.slice(2).toUpperCase()}`, calldata, ...how }, context);
      expect(args).toEqual({ recipient: ALICE, amount: "5000000" });
    }
  });

  test.each([
    [{ to: "nowhere", signature: "f" }, '"nowhere" is not a Starknet address.'],
    [{}, "Name the function, or give its selector."],
    [{ signature: "f", selector: "0x1" }, "The selector is not that of the named function."],
    [{ signature: "f", calldata: ["-1"] }, '"-1" is not a number in hex or decimal.'],
    [{ signature: "f", calldata: [toHex(FIELD_PRIME)] }, "0x8000…0001 is too large for a felt."],
  ])("/decode refuses %j", async (input, message) => {
    await expect(previewer.decode({ to: USDC, calldata: [], ...input }, context)).rejects.toEqual(
      new InputError(message),
    );
  });

  test.each([
    [payAlice(12_500), { receiver: "alice.stark", amount: "12,500 USDC", token_addr: USDC }],
    [payAlice(12_500), { token_addr: USDC, amount: "12500.0", receiver: ALICE }],
    [payAlice(12_500), { receiver: ALICE, amount: "12500000000", token_addr: USDC }],
    [call(TREASURY, "deposit_to_zklend", STRK, u256(votes(3) / 2n)), { token: "strk", amount: "1.5 STRK" }],
    [call(VOTES, "transfer", TREASURY, u256(votes(2))), { recipient: "treasury", amount: "2 VOTE" }],
    [
      call(GOVERNANCE, "set_default_proposal_params", 15, 129_600),
      { quorum: "15%", proposal_voting_seconds: "1d 12h" },
    ],
    [
      call(GOVERNANCE, "add_vesting_milestone", 1_733_961_600, ALICE, votes(5)),
      { vesting_timestamp: "2024-12-12", grantee: ALICE, amount: "5 VOTE" },
    ],
    [call(TREASURY, "grantRole", selectorOf("MINTER_ROLE"), ALICE), { role: "MINTER_ROLE", account: ALICE }],
    [
      call(GOVERNANCE, "add_custom_proposal_config", TREASURY, selectorOf("upgrade"), 0, 172_800),
      { target: "the treasury", selector: "upgrade", library_call: "no", proposal_voting_time: "2 days" },
    ],
  ])("/propose builds call %#", async ({ calldata, ...target }, args) => {
    expect(await previewer.encode(target, args, context)).toEqual(calldata);
    expect((await previewer.signature(target)).args.sort()).toEqual(Object.keys(args).sort());
  });

  test.each([
    [{ amount: "12,500" }, "Write amount=12,500 USDC or amount=12,500 base units."],
    [{ amount: "5 ETH" }, "amount is in USDC, and the bot cannot read “ETH”"],
    [{ amount: "0.0000001" }, "amount has more than the 6 decimal places of USDC."],
    [{ amount: "1.5", token_addr: "0xdead" }, "Give amount in base units, as a whole number: its token is not known."],
    [{ receiver: "bob.stark" }, "“bob.stark” does not point to an address."],
    [{ receiver: "bob" }, "Wrong arguments: receiver must be an address."],
    [{ token_addr: "USDC" }, "More than one token is called USDC. Give its address: 0x3306"],
    [{ memo: "hi" }, "Wrong arguments: there is no argument memo; expected receiver, amount, token_addr."],
  ])("/propose refuses %j", async (change, message) => {
    const args = { receiver: ALICE, amount: "1000000", token_addr: USDC, ...change };
    const refusal = await previewer.encode(payAlice(1), args, context).catch((error) => error);
    expect(refusal).toBeInstanceOf(InputError);
    expect(refusal.message).toContain(message);
  });

  test("/propose says that the token is missing, and does not blame the amount", async () => {
    const encoding = previewer.encode(payAlice(1), { receiver: ALICE, amount: "5 USDC" }, context);
    await expect(encoding).rejects.toThrow("Wrong arguments: token_addr is missing");
  });

  test("/propose refuses a date that does not exist, and a function that does not", async () => {
    const args = { vesting_timestamp: "2030-02-30", grantee: ALICE, amount: "1" };
    await expect(previewer.encode(call(GOVERNANCE, "add_vesting_milestone"), args, context)).rejects.toThrow("a date");
    await expect(previewer.encode(call(GOVERNANCE, "nothing"), {}, context)).rejects.toBeInstanceOf(InputError);
    expect(await previewer.signature(call(GOVERNANCE, "nothing"))).toBeUndefined();
  });
});
