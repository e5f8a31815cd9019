import { concat, encodeAbiParameters, type Hex, pad, parseAbiParameters, toEventSelector, toHex } from "viem";
import { expect, test } from "vitest";
import { governorFacts } from "../../../governors/evm/common/events.ts";

const VOTER = `0x${"ab".repeat(20)}` as const;

const event = (keys: Hex[], data: Hex) => ({
  address: VOTER,
  keys,
  data: [data],
  blockNumber: 1,
  transactionHash: "0x1",
});

const withParams = (support: number, params: Hex, reason = "") =>
  event(
    [toEventSelector("VoteCastWithParams(address,uint256,uint8,uint256,string,bytes)"), pad(VOTER)],
    encodeAbiParameters(parseAbiParameters("uint256, uint8, uint256, string, bytes"), [
      7n,
      support,
      5n,
      reason,
      params,
    ]),
  );

test("a vote with parameters keeps its reason", () => {
  expect(governorFacts(withParams(1, "0x01", "Good"))).toMatchObject([
    { kind: "voted", proposalId: "7", vote: { voter: VOTER, choice: "yes", weight: 5n, reason: "Good" } },
  ]);
});

test.each([1, 255])("a split vote with support %i has its parts, and the largest as its choice", (support) => {
  const parts = (...weights: number[]) => concat(weights.map((weight) => toHex(weight, { size: 16 })));
  const voteOf = (params: Hex) =>
    governorFacts(withParams(support, params), support !== 255).map((fact) => "vote" in fact && fact.vote);
  expect(voteOf(parts(3, 1, 2))).toEqual([
    { voter: VOTER, choice: "no", weight: 6n, split: { against: 3n, for: 1n, abstain: 2n } },
  ]);
  expect(voteOf(parts(0, 0, 2))).toEqual([{ voter: VOTER, choice: "abstain", weight: 2n }]);
});

test("parameters that look like a split vote change nothing on a governor that does not count them", () => {
  const claimed = concat([10n ** 30n, 0n, 0n].map((weight) => toHex(weight, { size: 16 })));
  expect(governorFacts(withParams(1, claimed))).toMatchObject([{ vote: { choice: "yes", weight: 5n } }]);
});

test("a vote with a choice that no governor has still has its proposal read again", () => {
  expect(governorFacts(withParams(3, "0x01"))).toMatchObject([{ kind: "updated", proposalId: "7" }]);
});

test("a fork may leave the voter unindexed", () => {
  const fields = parseAbiParameters("address, uint256, uint8, uint256, string");
  const topic = toEventSelector("VoteCast(address,uint256,uint8,uint256,string)");
  expect(governorFacts(event([topic], encodeAbiParameters(fields, [VOTER, 7n, 0, 5n, "No"])))).toMatchObject([
    { proposalId: "7", vote: { voter: VOTER, choice: "no", weight: 5n, reason: "No" } },
  ]);
});

test("an unknown event is nothing, and a malformed one throws", () => {
  expect(governorFacts(event([pad("0x1")], "0x"))).toEqual([]);
  expect(governorFacts(event([], "0x"))).toEqual([]);
  expect(() => governorFacts(event([toEventSelector("ProposalExecuted(uint256)")], "0x01"))).toThrow();
});
