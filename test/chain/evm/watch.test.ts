import { type Hex, keccak256, stringToHex } from "viem";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createEvmChain } from "../../../chain/evm/chain.ts";
import { compileEvmWatch } from "../../../chain/evm/watch.ts";
import { WatchError } from "../../../chain/watch.ts";
import { type Anvil, type Deployed, startAnvil } from "../../support/anvil.ts";
import { artifact } from "../../support/evm/compile.ts";
import { log } from "../../support/evm/follow.ts";

const NOTED = "Noted(address indexed who, string indexed topic, int16 indexed mood, string text, uint256[] marks)";

let anvil: Anvil;
let box: Deployed;
let ann: Hex;
let ben: Hex;

beforeAll(async () => {
  anvil = await startAnvil();
  [ann, ben] = anvil.accounts as [Hex, Hex];
  box = await anvil.deploy("Box", ann);
  await box.send(ann, "note", "tea", -3, "first", [1, 2]);
  await box.send(ben, "note", "tea", 4, "second", []);
  await box.send(ben, "note", "cake", -3, "third", []);
});
afterAll(() => anvil.stop());

async function watch(event: string, where: Record<string, string[]> = {}, abi?: unknown) {
  const { filters, match } = compileEvmWatch({ address: box.address, event, where }, abi);
  const chain = createEvmChain({ rpc: [anvil.url], log });
  const head = await chain.head();
  const everything = await chain.events([{ address: box.address, keys: [] }], 0, head);
  const matched = everything.filter(match);
  expect(await chain.events(filters, 0, head)).toEqual(matched);
  return matched.map((each) => Object.fromEntries(match(each)?.map(({ name, value }) => [name, value]) ?? []));
}

test("an event is given by its signature, or by name from an ABI", async () => {
  const events = await watch(NOTED);
  expect(events[0]).toEqual({
    who: ann,
    topic: keccak256(stringToHex("tea")),
    mood: "-3",
    text: "first",
    marks: '["1","2"]',
  });
  expect(await watch("Noted", {}, artifact("Box"))).toEqual(events);
  expect(await watch("Noted(address,string,int16,string,uint256[])", {}, artifact("Box").abi)).toEqual(events);
});

test("indexed fields filter by any of their values", async () => {
  const texts = async (where: Record<string, string[]>) => (await watch(NOTED, where)).map(({ text }) => text);
  expect(await texts({ mood: ["-3"] })).toEqual(["first", "third"]);
  expect(await texts({ topic: ["cake", "pie"] })).toEqual(["third"]);
  expect(await texts({ who: [ben.toUpperCase()], mood: ["4", "-3"], topic: ["tea"] })).toEqual(["second"]);
});

test("an event that does not fit its signature is an error, not a wrong reading", async () => {
  await expect(watch("Noted(address indexed, string, int16, string, uint256[])")).rejects.toThrow(/marked indexed/);
});

test.each([
  [{ where: { text: ["x"] } }, "text is not indexed. Noted can be filtered by: who, topic, mood."],
  [{ where: { when: ["x"] } }, "There is no field when. Noted can be filtered by: who, topic, mood."],
  [{ where: { mood: ["40000"] } }, "mood does not fit the type int16."],
  [{ where: { who: ["ann"] } }, "who must be an address: 0x and 40 hex digits."],
  [{ event: "Missing" }, "There is no such event. It has: Noted, OwnershipTransferred."],
  [{ event: "Noted(address indexed" }, /not an event's signature/],
  [{ event: "Transfer(address,address,uint256)" }, /mark the indexed ones/],
  [{ address: "0x12" }, /must be an address/],
])("%j is refused", (change, message) => {
  const compile = () =>
    compileEvmWatch({ address: box.address, event: "Noted", where: {}, ...change }, artifact("Box"));
  expect(compile).toThrow(WatchError);
  expect(compile).toThrow(message);
});

test("a name alone needs an ABI", () => {
  expect(() => compileEvmWatch({ address: box.address, event: "Noted", where: {} })).toThrow(
    /give the event's signature/,
  );
});
