import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { pino } from "pino";
import { afterAll, describe, expect, test } from "vitest";
import { decodeEvent } from "../../chain/starknet/abi/decode.ts";
import { abiOf, parseAbi } from "../../chain/starknet/abi/parse.ts";
import { compileStarknetWatch } from "../../chain/starknet/abi/watch.ts";
import { createStarknetChain } from "../../chain/starknet/chain.ts";
import { selectorOf, toHex } from "../../chain/starknet/felt.ts";
import { createStarknetPreviewer } from "../../previews/starknet/previewer.ts";

const shared = (path) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
const json = (path) => JSON.parse(readFileSync(shared(path), "utf8"));
const { serve } = await import(shared("recordings/replay.mjs"));
const log = pino({ level: "silent" });

/** What each of the recordings' reasons for a warning must come out as. */
const WARNINGS = {
  "the class is not declared": [/code is not published/, /can do anything that the DAO can/],
  "runs arbitrary code": [/can do anything that the DAO can/],
  "replaces the governance code, with a class that has no vote entry point": [
    /Replaces the code/,
    /no one could vote again/,
  ],
  "the calldata is too short": [/calldata is too short/],
  "replaces the governance code": [/Replaces the code of governance/, /Adds \d+ entry points/],
  "there is no contract at the target, so the call cannot be decoded by its ABI": [/no contract at the target/],
  "replaces code": [/Replaces the code/],
  "unlimited approval": [/Unlimited approval/],
  "replaces code with a class that is not declared": [/Replaces the code/, /code is not published/],
  "grants a role": [/Grants a role: .* gets PROPOSER_ROLE/],
  "more than the timelock holds": [/more than the timelock holds/],
};

const nodes = [];
afterAll(() => Promise.all(nodes.map((node) => node.close())));

async function open(name, options) {
  const { address, contracts } = json(`recordings/${name}/expected.json`);
  const node = await serve(shared(`recordings/${name}`), options);
  nodes.push(node);
  const chain = createStarknetChain({ rpc: [node.url], log });
  const settings = { labels: {}, tokens: [], treasury: contracts.treasury };
  const previewer = createStarknetPreviewer({ chain, settings, log });
  const context = {
    at: "latest",
    executor: contracts.timelock ?? address,
    votingToken: await previewer.token(contracts.votingToken ?? contracts.token),
    labels: contracts.timelock ? { [contracts.timelock]: "the timelock", [address]: "the governor" } : {},
    tokens: contracts.floatingToken ? [contracts.floatingToken] : [],
  };
  return { node, chain, previewer, context, address, contracts };
}

/** The calls of a recorded proposal, as its governor would hand them over. */
async function previewOf({ previewer, context, address }, proposal) {
  const then = { ...context, at: proposal.block };
  if (proposal.kind === "governance upgrade") return [await previewer.upgrade(address, proposal.payload, then)];
  const arbitrary = { target: proposal.payload, function: "execute_arbitrary_proposal", libraryCall: true };
  const calls = proposal.calls ?? { custom: [proposal], arbitrary: [arbitrary] }[proposal.kind] ?? [];
  return previewer.calls(
    calls.map((call) => ({
      target: call.target,
      // The one call without a recorded name is Carmine's upgrade of an AMM that does not exist.
      selector: selectorOf(call.function ?? "upgrade"),
      calldata: (call.calldata ?? []).map(BigInt),
      libraryCall: call.libraryCall,
    })),
    then,
  );
}

describe.each(["konoha", "carmine", "ekubo", "oz-cairo"])("%s", (name) => {
  const { proposals } = json(`recordings/${name}/expected.json`);

  test("every proposal has its arguments, words and warnings", async () => {
    const dao = await open(name);
    const lines = [];
    for (const proposal of proposals) {
      const previews = await previewOf(dao, proposal);
      const warnings = previews.flatMap((preview) => preview.warnings);
      if (proposal.args) expect(previews[0].args).toEqual(proposal.args);
      if (proposal.function) expect(previews[0].function).toBe(proposal.function);
      for (const word of proposal.says ?? []) expect(previews.map(({ summary }) => summary).join("\n")).toContain(word);
      if (!proposal.warns) expect(warnings).toEqual([]);
      else for (const pattern of WARNINGS[proposal.warns]) expect(warnings.join("\n")).toMatch(pattern);
      lines.push(...previews.map((p) => [p.summary, ...p.details, ...p.warnings.map((w) => `! ${w}`)].join("\n  ")));
    }
    expect(lines.join("\n")).toMatchSnapshot();
  });

  test("a node that has pruned the proposal's block still gives a preview", async () => {
    const dao = await open(name, { keep: 0 });
    for (const proposal of proposals.filter(({ says }) => says)) {
      const summaries = (await previewOf(dao, proposal)).map(({ summary }) => summary).join("\n");
      for (const word of proposal.says) expect(summaries).toContain(word);
    }
  });

  test("every event of the DAO's contracts decodes by its ABI", async () => {
    const { node, chain, address, contracts } = await open(name);
    const watched = new Set([address, ...Object.values(contracts)]);
    let decoded = 0;
    for (const { block_number, transactions } of node.blocks()) {
      for (const { from_address, keys, data } of transactions.flatMap(({ receipt }) => receipt.events)) {
        if (!watched.has(from_address)) continue;
        // An upgrade's block can hold the events of both classes.
        const hashes = await Promise.allSettled(
          [0, 1].map((back) => chain.classHashAt(from_address, block_number - back)),
        );
        const classes = await Promise.all(hashes.flatMap(({ value }) => (value ? chain.contractClass(value) : [])));
        const event = classes
          .flatMap((contractClass) => abiOf(contractClass).events)
          .find(({ selectors }) => selectors.every((selector, index) => selector === keys[index]));
        expect(event, `block ${block_number}, keys ${keys}`).toBeDefined();
        expect(decodeEvent(event, keys.map(BigInt), data.map(BigInt))).toHaveLength(event.fields.length);
        decoded++;
      }
    }
    expect(decoded).toBeGreaterThan(20);
  });
});

test("every recorded ABI describes all of its entry points", () => {
  for (const file of readdirSync(shared("recordings/abis"))) {
    const { abi, entry_points_by_type } = json(`recordings/abis/${file}`);
    const selectors = entry_points_by_type.EXTERNAL.map(({ selector }) => toHex(BigInt(selector)));
    const { functions } = parseAbi(abi);
    expect([...functions.keys()].sort(), file).toEqual(selectors.sort());
    expect(JSON.stringify([...functions.values()], (_, v) => (typeof v === "bigint" ? 0 : v))).not.toContain(
      '"unknown"',
    );
  }
});

test("calls that the histories do not make read well on the real ABIs", async () => {
  const [konoha, ekubo, oz] = await Promise.all(["konoha", "ekubo", "oz-cairo"].map((name) => open(name)));
  const { treasury, strk, floatingToken } = konoha.contracts;
  const [alice, ten] = ["0xa11ce", 10n ** 19n];
  const pay = [oz.contracts.token, selectorOf("transfer"), 3, alice, ten, 0];
  const calls = [
    [konoha, konoha.address, "stake", 2_592_000, ten],
    [konoha, konoha.address, "set_floating_token_address", strk],
    [konoha, konoha.address, "vest", alice, 1_734_047_999],
    [konoha, konoha.address, "cancel_stream", alice, 1_734_047_999, 1_765_583_999],
    [konoha, treasury, "update_AMM_address", alice],
    [konoha, treasury, "remove_guardian", alice],
    [konoha, treasury, "accept_ownership"],
    [konoha, treasury, "execute_pending_by_id", 0],
    [konoha, treasury, "withdraw_liquidity", strk, floatingToken, strk, 0, ten, 0],
    [konoha, treasury, "deposit_to_nostra_lending_pool", strk, "0x9057a", ten, 0],
    [konoha, strk, "increaseAllowance", alice, ten, 0],
    [konoha, strk, "grant_role", 6, alice],
    [konoha, strk, "register_upgrade_governor", alice],
    [konoha, strk, "replace_to", "0xc1a55", 1, 1],
    [ekubo, ekubo.contracts.staker, "stake_amount", alice, ten],
    [ekubo, ekubo.contracts.staker, "withdraw_amount", alice, ekubo.address, ten],
    [oz, oz.address, "set_proposal_threshold", ten, 0],
    [oz, oz.address, "set_voting_delay", 7200],
    [oz, oz.address, "update_timelock", alice],
    [oz, oz.address, "relay", ...pay],
    [oz, oz.contracts.token, "delegate", alice],
    [oz, oz.contracts.timelock, "schedule_batch", 1, ...pay, 0, 7, 172_800],
    [oz, oz.contracts.timelock, "revokeRole", 0, alice],
  ];
  const lines = [];
  for (const [{ previewer, context }, target, name, ...felts] of calls) {
    const call = { target, selector: selectorOf(name), calldata: felts.map(BigInt) };
    const { summary, warnings } = await previewer.call(call, context);
    lines.push(summary, ...warnings.map((warning) => `  ! ${warning}`));
  }
  expect(lines.join("\n")).toMatchSnapshot();
});

test("typed arguments give the calldata that Carmine's front end made", async () => {
  const { previewer, context } = await open("carmine");
  const { target, calldata } = json("recordings/carmine/expected.json").proposals[2];
  const option = (strike_price) => ({
    name_long: "STRK-USDC-CALL-LONG",
    name_short: "STRK-USDC-CALL-SHORT",
    maturity: "2024-12-12T23:59:59Z",
    strike_price,
    option_type: 0,
    lptoken_address: calldata[8],
    quote_token_address: calldata[9],
    base_token_address: "STRK",
    initial_volatility: "90%",
  });
  const args = { amm_address: calldata[0], options: JSON.stringify([option("0.4"), option(0.5)]) };
  const felts = await previewer.encode(
    { target, selector: selectorOf("add_options"), libraryCall: true },
    args,
    context,
  );
  expect(felts.map(toHex)).toEqual(calldata);
});

test("a watch finds Konoha's proposals, which its ABI declares under two paths", async () => {
  const { chain, address } = await open("konoha");
  const watch = await compileStarknetWatch(chain, { address, event: "Proposed", where: {} });
  const events = await chain.events(watch.filters, 0, await chain.head());
  const ids = events.map((event) => watch.match(event)?.[0].value);
  expect(ids).toEqual(json("recordings/konoha/expected.json").proposals.map(({ id }) => id));
});

test("Ekubo's mainnet calls are named and shown raw where the node lacks their contracts", async () => {
  const { previewer, context } = await open("ekubo");
  for (const { calls, expected } of json("data/ekubo-proposals.json")) {
    const previews = await previewer.calls(
      calls.map(({ to, selector, calldata }) => ({ target: to, selector, calldata: calldata.map(BigInt) })),
      context,
    );
    expect(previews.map((preview) => preview.function)).toEqual(expected);
    expect(previews.map(({ raw }) => raw.calldata.map(BigInt))).toEqual(calls.map((call) => call.calldata.map(BigInt)));
    expect(previews.every(({ guessed, summary }) => guessed && summary.endsWith("(not decoded)"))).toBe(true);
  }
});

test("Ekubo's payments on Ethereum read in whole tokens", async () => {
  const { previewer, context, address } = await open("ekubo");
  const messages = json("data/ekubo-executed-2026-09.json").calls.slice(3);
  const calls = messages.map(({ selector, calldata }) => ({
    target: address,
    selector,
    calldata: calldata.map(BigInt),
  }));
  expect((await previewer.calls(calls, context)).map(({ summary }) => summary)).toEqual([
    "On Ethereum: Send 27,000.809728 USDC from Ekubo's proxy to 0x0000…97a1",
    expect.stringMatching(/^On Ethereum: Send 15,381.2[89]\d* EKUBO from Ekubo's proxy to 0x0000…97a1$/),
    expect.stringMatching(/^On Ethereum: Send NFT #0x21d4\S+ of 0x02d9…b66d from Ekubo's proxy to 0x0000…97a1$/),
  ]);
});
