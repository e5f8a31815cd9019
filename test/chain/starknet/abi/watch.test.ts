import fc from "fast-check";
import { expect, test } from "vitest";
import { compileStarknetWatch } from "../../../../chain/starknet/abi/watch.ts";
import { encodeByteArray, selectorOf, toHex } from "../../../../chain/starknet/felt.ts";
import { WatchError } from "../../../../chain/watch.ts";
import { ADDRESS, eventEnum, eventStruct, FELT, span, TEXT, U256, u256 } from "../../../support/cairo-abi.ts";
import { createStarknetNode } from "../../../support/starknet-node.ts";

const MARKET = "0xc0";
const abi = [
  eventStruct("Sold", { "#id": U256, "#title": TEXT, "#buyer": ADDRESS, price: U256, tags: span(FELT) }),
  eventStruct("Listed", { "#id": U256, "#seller": ADDRESS }),
  eventStruct("a::Closed", { "#id": U256 }),
  eventStruct("b::Closed", { reason: FELT }),
  eventEnum("a::Event", { Sold: "Sold", Closed: "a::Closed" }),
  eventEnum("b::Event", { Listed: "Listed", Closed: "b::Closed" }),
  eventEnum("Event", { Sales: "a::Event", "#Listings": "b::Event" }),
];
const SOLD = ["Sales", "Sold"].map(selectorOf);

const IDS = [1n, 2n, 2n ** 128n + 1n, 2n ** 128n + 2n];
const TITLES = ["", "short", "a title that needs more than one word of 31 bytes"];
const BUYERS = ["0xa11ce", "0xb0b"];
const sales = IDS.flatMap((id) => TITLES.flatMap((title) => BUYERS.map((buyer) => ({ id: String(id), title, buyer }))));

const node = createStarknetNode();
node.mine((block) => {
  block.deploy(MARKET, { abi, functions: {} });
  for (const { id, title, buyer } of sales) {
    block.at(MARKET).emit([...SOLD, ...u256(BigInt(id)), ...encodeByteArray(title), buyer], [7, 0, 1, 9]);
  }
  block.at(MARKET).emit(["Listed", 1, 0, "0xb0b"]);
});
const chain = node.chain();
const compile = (event, where = {}, more = {}) =>
  compileStarknetWatch(chain, { address: MARKET, event, where, ...more });

async function announced(watch) {
  const events = await chain.events(watch.filters, 0, node.head());
  const matches = events.map((event) => watch.match(event)).filter(Boolean);
  return matches.map((fields) => Object.fromEntries(fields.map(({ name, value }) => [name, value])));
}

test("an event comes with all its fields as text", async () => {
  const watch = await compile("sold", {
    id: ["0x2"],
    title: ["short"],
    buyer: ["https://voyager.online/contract/0x0B0B"],
  });
  expect(watch).toMatchObject({ event: "Sold", fields: ["id", "title", "buyer", "price", "tags"] });
  expect(await announced(watch)).toEqual([{ id: "2", title: "short", buyer: "0xb0b", price: "7", tags: '["9"]' }]);
});

test.each([
  ["no filter", "Sold", {}, SOLD.map((key) => [key])],
  ["an omitted u256", "Listed", { seller: ["0xb0b"] }, [[selectorOf("Listed")], [], [], ["0xb0b"]]],
  ["an omitted ByteArray", "Sold", { id: ["1"], buyer: ["0xb0b"] }, [[SOLD[0]], [SOLD[1]], ["0x1"], ["0x0"]]],
  ["a list of u256", "Listed", { id: ["1", String(IDS[3])] }, [[selectorOf("Listed")], ["0x1", "0x2"], ["0x0", "0x1"]]],
  [
    "a ByteArray of known length",
    "Sold",
    { title: ["a"], buyer: ["0xb0b"] },
    [[SOLD[0]], [SOLD[1]], [], [], ["0x0"], ["0x61"], ["0x1"], ["0xb0b"]],
  ],
])("with %s the node gets the longest prefix that it can match", async (_, event, where, keys) => {
  expect((await compile(event, where)).filters).toEqual([{ address: MARKET, keys }]);
});

test("any filter announces exactly the events that it names", async () => {
  const some = (values) => fc.subarray(values.map(String), { minLength: 1 });
  const filters = fc.record({ id: some(IDS), title: some(TITLES), buyer: some(BUYERS) }, { requiredKeys: [] });
  await fc.assert(
    fc.asyncProperty(filters, async (where) => {
      const wanted = sales.filter((sale) => Object.entries(where).every(([key, values]) => values.includes(sale[key])));
      expect(await announced(await compile("Sold", where))).toMatchObject(wanted);
    }),
    { seed: 6, numRuns: 100 },
  );
});

test("a contract that is yet to be deployed borrows an ABI, and only its own events match", async () => {
  const watch = await compile("Listed", {}, { address: "0xc1", abiOf: MARKET });
  const event = { address: "0xc1", keys: [selectorOf("Listed"), "0x1", "0x0", "0xb0b"], data: [] };
  expect(watch.match(event)).toContainEqual({ name: "seller", value: "0xb0b" });
  expect(watch.match({ ...event, address: MARKET })).toBeUndefined();
  expect(() => watch.match({ ...event, data: [toHex(1n)] })).toThrow("only 0 of its 1 felts");
});

test("a path tells two events of one name apart", async () => {
  expect((await compile("Sales::Closed")).fields).toEqual(["id"]);
  expect((await compile("Listings.Closed")).fields).toEqual(["reason"]);
});

test.each([
  ["Sold", { price: ["7"] }, {}, '"price" is not a key of Sold. Its keys: id, title, buyer.'],
  ["Sold", { colour: ["7"] }, {}, '"colour" is not a field of Sold. Its keys: id, title, buyer.'],
  ["Sold", { id: ["many"] }, {}, "The filter does not fit: id must be a whole number."],
  ["Sold", { id: [] }, {}, "Give id between 1 and 100 values."],
  ["Bought", {}, {}, 'The contract has no event "Bought". Its events: Sold, Closed, Listed.'],
  ["Closed", {}, {}, "Several events are called Closed. Name one of: Sales::Closed, Listings::Closed."],
  ["Sold", {}, { address: "0xdead" }, "There is no contract at 0xdead."],
  ["Sold", {}, { address: "market" }, '"market" is not a Starknet address.'],
])("%s %j %j is refused", async (event, where, more, message) => {
  await expect(compile(event, where, more)).rejects.toEqual(new WatchError(message));
});
