import type { Browser } from "playwright-core";
import { parseEther } from "viem";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { createEvmChain } from "../../chain/evm/chain.ts";
import { createOpenZeppelin } from "../../governors/evm/openzeppelin/governor.ts";
import { createEvmPreviewer } from "../../previews/evm/previewer.ts";
import { evmPreviewShape } from "../../previews/evm/settings.ts";
import { buildClientScript } from "../../scripts/build-web.ts";
import { type Anvil, deployDao, startAnvil, TIMELOCK_DELAY } from "../support/anvil.ts";
import { click, injectEvmWallet, launchBrowser, openTab } from "../support/browser.ts";
import { log, startSite } from "../web/site.ts";

let browser: Browser;
let anvil: Anvil;

beforeAll(async () => {
  browser = await launchBrowser();
  anvil = await startAnvil();
});
afterAll(() => Promise.all([browser.close(), anvil.stop()]));

async function setUp() {
  const dao = await deployDao(anvil, { governor: "openzeppelin" });
  const chain = createEvmChain({ rpc: [anvil.url], log });
  const settings = { labels: {}, tokens: [], ...z.object(evmPreviewShape).parse({}) };
  const { address } = dao.governor;
  const previewer = createEvmPreviewer({ chain, settings, log });
  const governor = createOpenZeppelin({ chain, address, previewer, settings, log });
  const site = await startSite({ address, chain, governor }, { clientScript: await buildClientScript() });
  const { page, faults } = await openTab(browser, site.origin);
  onTestFinished(async () => {
    await page.context().close();
    expect(faults).toEqual([]);
  });
  return { dao, site, page, sees: (text: string | RegExp) => page.locator("#sign").getByText(text).waitFor() };
}

test("a holder delegates, votes, queues and executes, all from the page", async () => {
  const { dao, site, page, sees } = await setUp();
  const sentOn: string[] = [];
  const wallet = await injectEvmWallet(page, {
    account: dao.dave,
    chainId: "0x1",
    async sign({ from = "", to, data = "", value = "0x0", chainId = "" }, { chainId: current }) {
      sentOn.push(chainId, current);
      const { hash } = await anvil.send(from, { to, calldata: [data], value: BigInt(value) });
      await site.sync();
      return hash;
    },
  });
  const early = await dao.propose("# Too early for Dave");
  await site.sync();
  await page.goto(await site.link(early, "yes"));
  await sees("Voting has not begun");
  await sees("Activate your voting power");
  await dao.openVoting(early);
  await site.sync();

  await page.reload();
  await click(page, "Connect Test Wallet");
  await click(page, "Switch to testnet");
  await sees("This account cannot vote: it holds 150 GOV, not delegated.");
  await click(page, "Activate your voting power");
  await click(page, "Delegate to myself");
  await sees("Your tokens now vote through this account");
  expect(await dao.token.read("getVotes", dao.dave)).toBe(parseEther("150"));
  await page.goto(await site.link(early, "yes"));
  await sees("acquired after the snapshot");

  const id = await dao.propose("# Pay Bob");
  await dao.openVoting(id);
  await site.sync();
  await page.goto(await site.link(id, "yes"));
  wallet.failures.eth_sendTransaction = { code: 4001, message: "Denied" };
  await click(page, "Vote For");
  await sees("You declined in the wallet.");
  await click(page, "Try again");
  await click(page, "Vote For");
  await sees("Your vote is on chain.");
  await page.locator(".tally .yes").getByText("150 GOV").waitFor();
  expect(await dao.governor.read("proposalVotes", BigInt(id))).toEqual([0n, parseEther("150"), 0n]);
  await page.getByRole("link", { name: "Abstain" }).click();
  await sees("This account has already voted");

  await dao.closeVoting(id);
  await site.sync();
  await page.reload();
  await page.getByRole("link", { name: "Go on to queue it" }).click();
  await click(page, "Queue");
  await click(page, "See when it can be executed");
  await sees(/It is too early. This can be done from \d+ \w+ \d{4}/);
  await anvil.passTime(TIMELOCK_DELAY);
  await click(page, "Check again");
  await click(page, "Execute");
  await sees("The proposal has been executed.");
  await page.locator(".pill.executed").waitFor();
  expect(await dao.token.read("balanceOf", dao.bob)).toBe(parseEther("210"));
  expect(sentOn).toEqual(Array(8).fill("0x7a69"));
});

test("with no wallet it offers MetaMask and the call, and a description stays text", async () => {
  const { dao, site, page, sees } = await setUp();
  const description = '# Pay Bob\n\n<img src="http://127.0.0.1:1/x"> [claim](http://127.0.0.1:1/)';
  const id = await dao.propose(description);
  await dao.openVoting(id);
  await site.sync();
  const link = await site.link(id, "no");
  await page.goto(link);
  await sees("There is no wallet in this browser.");
  expect(await page.getByRole("link", { name: "Open in MetaMask" }).getAttribute("href")).toBe(
    `https://link.metamask.io/dapp/${link.replace("http://", "")}`,
  );
  expect(await page.locator("#call").innerText()).toContain(dao.governor.data("castVote", BigInt(id), 0));
  expect(await page.locator("#description .prose").innerText()).toBe(description);
});
