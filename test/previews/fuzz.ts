// Feeds hostile calldata to both chains' previewers. fuzz.slow.test.ts runs it in a process with a small heap.
// It throws at a preview that is far larger than its input, or that hides an undecoded call without a warning.

import assert from "node:assert/strict";
import fc from "fast-check";
import { type Hex, toFunctionSelector } from "viem";
import { compileEvmWatch } from "../../chain/evm/watch.ts";
import { FIELD_PRIME } from "../../chain/starknet/felt.ts";
import { allWarnings, type CallPreview } from "../../governance/preview.ts";
import { BRIDGE_OPENERS } from "../../previews/evm/bridges.ts";
import { OPENERS } from "../../previews/evm/envelopes.ts";
import { PAYMENTS } from "../../previews/evm/payments.ts";
import { FELT, fn, span, struct } from "../support/cairo-abi.ts";
import { call, createPreviewDao, TREASURY } from "../support/preview-dao.ts";
import { account, previewOffline } from "./evm/offline.ts";
import { calldata } from "./evm/preview-bench.ts";

const seed = Number(process.argv[2]);
const word = (value: number | bigint) => value.toString(16).padStart(64, "0");

function check(previews: CallPreview[], inputBytes: number): CallPreview[] {
  const size = JSON.stringify(previews).length;
  assert(size < 150_000 + 25 * inputBytes, `${inputBytes} bytes gave a preview of ${size}`);
  if (JSON.stringify(previews).includes('"raw":')) assert.notDeepEqual(allWarnings(previews), []);
  return previews;
}

const onEvm = async (data: Hex) =>
  check(await previewOffline(1, [{ target: account("cc"), data, value: 0n }]), data.length / 2);

/** A `bytes[]` whose every offset points at the same bytes. */
const overlapping = (count: number, bytes: number) =>
  word(32) + word(count) + word(count * 32).repeat(count) + word(bytes) + "ab".repeat(bytes);

for (const [count, bytes] of [
  [10_000, 320_000],
  [4_000, 128_000],
]) {
  const [preview] = await onEvm(`${toFunctionSelector("multicall(bytes[])")}${overlapping(count, bytes)}`);
  assert(preview.raw);
}

let deep = calldata("pause()");
for (let level = 0; level < 700; level++)
  deep = `0xac9650d8${word(32)}${word(1)}${word(32)}${word(deep.length / 2 - 1)}${deep.slice(2)}${"0".repeat(56)}`;
const nested = await onEvm(deep);
assert.match(allWarnings(nested).join(), /nested more than 8 levels/);
assert(JSON.stringify(nested).length < 3 * deep.length);
await onEvm(calldata("multicall(bytes[])", Array(3_000).fill("0x")));

const watch = compileEvmWatch({ address: account("cc"), event: "Noted(bytes[] notes)", where: {} });
const logged = (data: string) =>
  watch.match({
    address: account("cc"),
    keys: watch.filters[0].keys[0],
    data: [`0x${data}`],
    blockNumber: 1,
    transactionHash: "0x1",
  });
assert.match(logged(overlapping(10_000, 320_000))[0].value, /^not decoded: the event has 640096 bytes/);
assert.throws(() => logged(overlapping(4_000, 128_000)), /does not fit/);

// Runs of one word make offsets that overlap and lengths that lie, in inputs of up to 1 MB.
const selectors = Object.keys({ ...OPENERS, ...BRIDGE_OPENERS, ...PAYMENTS }).map((each) => toFunctionSelector(each));
const evmWord = fc.oneof(
  fc.nat(12).map((count) => word(count * 32)),
  fc.nat(4_000).map((count) => word(count * 32)),
  fc.nat(4_000).map((count) => word(count * 32 + 4)),
  fc.nat(3).map(word),
  fc.constant("f".repeat(64)),
  fc.constantFrom(...selectors).map((selector) => selector.slice(2).padEnd(64, "0")),
);
const repeats = fc.oneof({ weight: 12, arbitrary: fc.constant(1) }, { weight: 1, arbitrary: fc.nat(2_500) });
await fc.assert(
  fc.asyncProperty(
    fc.constantFrom(...selectors),
    fc.array(fc.tuple(evmWord, repeats), { maxLength: 13 }),
    async (selector, runs) => {
      await onEvm(`${selector}${runs.map(([each, count]) => each.repeat(count)).join("")}`);
    },
  ),
  { seed, numRuns: 400 },
);

// A class chooses its own ABI, so it can have types that take no felts, and types that hold themselves.
const dao = createPreviewDao();
const HOSTILE = [
  struct("Empty", {}),
  struct("Tree", { children: span("Tree") }),
  struct("Wide", Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`field${index}`, "Empty"]))),
  fn("empties", { list: span(span("Empty")) }),
  fn("wide", { list: span("Wide"), rest: span(FELT) }),
  fn("tree", { root: "Tree" }),
  fn("text", { list: span("core::byte_array::ByteArray") }),
  fn("send_message_to_l1", { to_address: FELT, payload: span(FELT) }),
];
dao.deploy("0xbad", HOSTILE);
const onStarknet = async (target: string, name: string, felts: bigint[]) =>
  check(await dao.previewer.calls([{ ...call(target, name), calldata: felts }], dao.context), felts.length * 32);

const [long] = await onStarknet("0xbad", "wide", [0n, 50_000n, ...Array(50_000).fill(1n)]);
assert.match(long.warnings.join(), /at most 10000 are decoded/);
await onStarknet("0xbad", "wide", [2n ** 32n, ...Array(9_999).fill(1n)]);

const felt = fc.oneof(
  fc.bigInt(0n, 3n),
  fc.bigInt(0n, 10_000n),
  fc.constantFrom(2n ** 32n, FIELD_PRIME - 1n, BigInt(TREASURY)),
);
const functions = [[TREASURY, "__execute__"], ...HOSTILE.slice(3).map(({ name }) => ["0xbad", name])];
await fc.assert(
  fc.asyncProperty(
    fc.constantFrom(...functions),
    fc.array(fc.tuple(felt, repeats), { maxLength: 12 }),
    async ([target, name], runs) => {
      await onStarknet(
        target,
        name,
        runs.flatMap(([each, count]) => Array(count).fill(each)),
      );
    },
  ),
  { seed, numRuns: 200 },
);
console.log("done");
