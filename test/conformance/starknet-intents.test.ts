// What people sign besides a plain vote, against the ABIs and the state of the real contracts.
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { pino } from "pino";
import { CallData, hash } from "starknet";
import { expect, onTestFinished, test } from "vitest";
import { createStarknetChain } from "../../chain/starknet/chain.ts";
import { remediesFor } from "../../governance/intent.ts";
import { createEkubo } from "../../governors/starknet/ekubo/governor.ts";
import { createKonoha } from "../../governors/starknet/konoha/governor.ts";
import { createOpenZeppelinCairo } from "../../governors/starknet/openzeppelin/governor.ts";
import { createStarknetPreviewer } from "../../previews/starknet/previewer.ts";
import { createReader } from "../support/governor-reader.ts";

const RECORDINGS = fileURLToPath(new URL("../../../shared/recordings/", import.meta.url));
const { serve } = await import(pathToFileURL(`${RECORDINGS}replay.mjs`).href);
const json = (path: string) => JSON.parse(readFileSync(RECORDINGS + path, "utf8"));
const FACTORIES = { konoha: createKonoha, ekubo: createEkubo, openzeppelin: createOpenZeppelinCairo };
const TOKEN = 10n ** 18n;

async function open(name: string) {
  const expected = json(`${name}/expected.json`);
  const node = await serve(RECORDINGS + name, {});
  onTestFinished(() => node.close());
  const [log, settings] = [pino({ level: "silent" }), { labels: {}, tokens: [] }];
  const chain = createStarknetChain({ rpc: [node.url], log, retryDelaysMs: [] });
  const previewer = createStarknetPreviewer({ chain, settings, log });
  const governor = FACTORIES[expected.governor]({ chain, address: expected.address, previewer, settings, log });
  const reader = createReader(chain, governor, expected.fromBlock);
  await reader.sync();

  /** The call must be what starknet.js makes of these arguments by the contract's own ABI. */
  async function expectCall(call, to: string, entrypoint: string, args: object) {
    const { abi } = await chain.contractClass(await chain.classHashAt(to, "latest"));
    const calldata = new CallData(abi).compile(entrypoint, args).map(BigInt);
    expect([call.to, call.entrypoint, call.calldata.map(BigInt)]).toEqual([to, entrypoint, calldata]);
  }
  return { ...expected, governor, reader, expectCall };
}

test.each([
  ["ekubo", "propose_and_describe"],
  ["oz-cairo", "propose"],
])("%s proposes several calls", async (name, entrypoint) => {
  const { governor, address, contracts, accounts, reader, expectCall } = await open(name);
  const [payee, { symbol }] = [accounts[1].address, reader.all()[0].token];
  const { call, preview } = await governor.draft(
    "transfer",
    { token: symbol, to: payee, amount: `1.5 ${symbol}`, title: "Pay twice", description: "For the audit." },
    [{ kind: "call", args: { contract: contracts.token, function: "approve", spender: payee, amount: `2 ${symbol}` } }],
  );
  const tokenCall = (selector: string, amount: bigint) => ({
    to: contracts.token,
    selector: hash.getSelectorFromName(selector),
    calldata: [payee, amount, 0],
  });
  const calls = [tokenCall("transfer", (3n * TOKEN) / 2n), tokenCall("approve", 2n * TOKEN)];
  await expectCall(call, address, entrypoint, { calls, description: "# Pay twice\n\nFor the audit." });
  expect(preview.map(({ summary }) => summary)).toEqual([
    expect.stringContaining(`1.5 ${symbol}`),
    expect.stringContaining(`2 ${symbol}`),
  ]);
  await expect(governor.draft("transfer", { token: "NOPE", to: payee, amount: "1" })).rejects.toThrow(
    "Give its address",
  );
});

test("OpenZeppelin's governor takes a reason, a delegate and a cancellation", async () => {
  const { governor, address, contracts, accounts, proposals, reader, expectCall } = await open("oz-cairo");
  const [live] = reader.all().filter(({ status }) => status === "active");
  const reason = "Too dear — and longer than one word of thirty-one bytes";
  await expectCall(governor.voteCall(live, "no", [], reason), address, "cast_vote_with_reason", {
    proposal_id: live.id,
    support: 0,
    reason,
  });
  const delegatee = accounts[1].address;
  await expectCall((await governor.intents.delegate.prepare({ to: delegatee })).call, contracts.token, "delegate", {
    delegatee,
  });
  const { calls, descriptionHash } = proposals.find(({ id }) => id === live.id);
  await expectCall(governor.intents.cancel(live), address, "cancel", {
    calls: calls.map((call) => ({
      to: call.target,
      selector: hash.getSelectorFromName(call.function),
      calldata: call.calldata,
    })),
    description_hash: descriptionHash,
  });
});

test("Ekubo stakes to a delegate after an exact approval, unstakes and cancels", async () => {
  const { governor, address, contracts, accounts, reader, expectCall } = await open("ekubo");
  const [whale, other] = accounts.map((account) => account.address);
  const { call } = await governor.intents.delegate.prepare({ to: other, amount: "3" });
  await expectCall(call.before[0], contracts.token, "approve", { spender: contracts.staker, amount: 3n * TOKEN });
  await expectCall(call, contracts.staker, "stake_amount", { delegate: other, amount: 3n * TOKEN });
  await expectCall((await governor.intents.unstake.prepare({}, whale)).call, contracts.staker, "withdraw_amount", {
    delegate: whale,
    recipient: whale,
    amount: BigInt(accounts[0].power),
  });
  const [{ id }] = reader.all();
  await expectCall(governor.intents.cancel(reader.all()[0]), address, "cancel", { id });
});

test.each(["konoha", "carmine"])("%s stakes and claims, and offers no delegation", async (name) => {
  const { governor, address, contracts, accounts, expectCall } = await open(name);
  const refusal = await governor.intents.stake.prepare({ amount: "1" }).catch(({ message }) => message);
  const days = /It offers (\d+) days/.exec(refusal)?.[1];
  expect(days, refusal).toBeDefined();
  const { call } = await governor.intents.stake.prepare({ amount: "1", days });
  expect(Math.round(Number(call.args.length) / 86_400)).toBe(Number(days));
  await expectCall(call.before[0], contracts.floatingToken, "approve", { spender: address, amount: TOKEN });
  await expectCall(call, address, "stake", { length: call.args.length, amount: TOKEN });

  const claimee = accounts[0].address;
  const claim = await governor.intents.claim.prepare(
    { amount: String(5n * TOKEN), proof: '["0x1a", "0x2b"]' },
    claimee,
  );
  await expectCall(claim.call, address, "claim", { claimee, amount: 5n * TOKEN, proof: [0x1a, 0x2b] });
  expect(Object.keys(governor.intents)).toEqual(["stake", "unstake", "claim"]);
});

test("on Carmine, an account whose stake has expired is led to unstake", async () => {
  const { governor, address, accounts, expectCall } = await open("carmine");
  const powers = await Promise.all(accounts.map((account) => governor.votingPower(account.address, [])));
  const expired = powers.find(({ power, notes }) => power === 0n && notes.join().includes("expired stakes"));
  expect(await remediesFor(governor.intents, expired)).toContain("unstake");
  await expectCall((await governor.intents.unstake.prepare({}, expired.address)).call, address, "unstake", { id: 0 });
});
