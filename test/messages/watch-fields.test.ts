import { expect, test } from "vitest";
import { renderText } from "../../bot/terminal/render.ts";
import { encodeShortString } from "../../chain/starknet/felt.ts";
import { alertMessage } from "../../messages/alert.ts";
import { digestMessage } from "../../messages/digest.ts";
import { createStarknetNode } from "../support/starknet-node.ts";

const node = createStarknetNode();
node.mine((block) => {
  block.deploy("0x70", { abi: [], functions: { symbol: () => [encodeShortString("USDC")], decimals: () => [6n] } });
  block.deploy("0x71", { abi: [], functions: { symbol: () => [encodeShortString("NFT")] } });
});
const view = { network: { id: "sim", chain: node.chain() }, annotation: {}, undone: false, now: 0 } as never;

test.each([
  ["0x70", "Transfer", ["to: 0x5", "value: 12500000001"], "value: 12,500.000001 USDC"],
  ["0x70", "Approval", [`value: ${2n ** 256n - 1n}`], "value: unlimited USDC"],
  ["0x71", "Paid", ["token_addr: 0x70", "amount: 1500000"], "amount: 1.5 USDC"],
  // Not in the token that emits them, or in no token that can be told.
  ["0x70", "Deposit", ["amount: 1500000"], "amount: 1500000"],
  ["0x71", "Transfer", ["value: 7"], "value: 7"],
  ["0x70", "Transfer", ["token: 0x404", "value: 7"], "value: 7"],
])("%s %s with %j shows %s", async (address, event, fields, shown) => {
  const alert = { type: "watch", watch: event, event, address, fields, transaction: "0x1", more: 0 } as const;
  expect(renderText(await alertMessage(alert, view)).split("\n")).toContain(shown);
  expect(renderText(await digestMessage([{ alert, view }]))).toMatch(new RegExp(`${shown}$`));
});
