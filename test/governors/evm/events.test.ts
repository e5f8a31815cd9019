import { encodeAbiParameters, type Hex, pad, parseAbiParameters, toEventSelector, toHex } from "viem";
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

const withParams = (support: number, params: Hex) =>
  event(
    [toEventSelector("VoteCastWithParams(address,uint256,uint8,uint256,string,bytes)"), pad(VOTER)],
    encodeAbiParameters(parseAbiParameters("uint256, uint8, uint256, string, bytes"), [7n, support, 5n, "", params]),
  );

test("a vote with parameters is a vote, unless it is split among the choices", () => {
  expect(governorFacts(withParams(1, "0x01"))).toMatchObject([
    { kind: "voted", proposalId: "7", vote: { voter: VOTER, choice: "yes", weight: 5n } },
  ]);
  for (const support of [1, 255]) {
    expect(governorFacts(withParams(support, toHex(1, { size: 48 })))).toMatchObject([
      { kind: "updated", proposalId: "7" },
    ]);
  }
});

test("an unknown event is nothing, and a malformed one throws", () => {
  expect(governorFacts(event([pad("0x1")], "0x"))).toEqual([]);
  expect(governorFacts(event([], "0x"))).toEqual([]);
  expect(() => governorFacts(event([toEventSelector("ProposalExecuted(uint256)")], "0x01"))).toThrow();
});
