// What the chat looks up on an EVM chain: a watched amount's token, and whether anyone owns a payee's address.
import { parseEther } from "viem";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createEvmChain } from "../../chain/evm/chain.ts";
import { missingAccountWarning } from "../../governance/typed/address.ts";
import { watchFields } from "../../messages/watch-fields.ts";
import { account } from "../previews/evm/offline.ts";
import { type Anvil, deployDao, startAnvil, type TestDao } from "../support/anvil.ts";
import { log } from "../support/evm/follow.ts";

let anvil: Anvil;
let dao: TestDao;
const chain = () => createEvmChain({ rpc: [anvil.url], log });

beforeAll(async () => {
  anvil = await startAnvil();
  dao = await deployDao(anvil, { governor: "openzeppelin" });
});
afterAll(() => anvil.stop());

test("a watched amount is in whole tokens only where its contract is a token", async () => {
  const fields = [`to: ${dao.bob}`, `value: ${parseEther("12500.5")}`];
  const alert = { type: "watch", watch: "w", event: "Transfer", fields, transaction: "0x1", more: 0 } as const;
  expect(await watchFields({ ...alert, address: dao.token.address }, chain())).toEqual([
    fields[0],
    "value: 12,500.5 GOV",
  ]);
  for (const address of [dao.executor, dao.bob])
    expect(await watchFields({ ...alert, address }, chain())).toEqual(fields);
});

test("a payee is warned of only if it has no code and no ETH, and has sent nothing", async () => {
  const [unused, emptied, funded] = ["a1", "a2", "a3"].map(account);
  await anvil.rpc("anvil_setNonce", emptied, "0x1");
  await anvil.rpc("anvil_setBalance", funded, "0x1");
  expect(await missingAccountWarning(chain(), unused)).toContain("holds no ETH, has never sent a transaction");
  for (const address of [emptied, funded, dao.token.address]) {
    expect(await missingAccountWarning(chain(), address)).toBeUndefined();
  }
});
