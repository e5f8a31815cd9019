import type { Browser } from "playwright-core";
import { parseEther } from "viem";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { createEvmChain } from "../../chain/evm/chain.ts";
import { createEvmGovernor } from "../../governors/evm/governor.ts";
import { createEvmPreviewer } from "../../previews/evm/previewer.ts";
import { evmPreviewShape } from "../../previews/evm/settings.ts";
import { buildClientScript, buildWalletConnectScript } from "../../scripts/build-web.ts";
import { saveDraft } from "../../storage/drafts.ts";
import { type Anvil, deployDao, startAnvil, TIMELOCK_DELAY } from "../support/anvil.ts";
import { click, injectEvmWallet, launchBrowser, openTab } from "../support/browser.ts";
import { PROJECT_ID, startRelay, startRemoteWallet } from "../support/wallet-connect.ts";
import { log, startSite } from "../web/site.ts";

let browser: Browser;
let anvil: Anvil;

beforeAll(async () => {
  browser = await launchBrowser();
  anvil = await startAnvil();
});
afterAll(() => Promise.all([browser.close(), anvil.stop()]));

async function setUp(options = {}) {
  const dao = await deployDao(anvil, { governor: "openzeppelin" });
  const chain = createEvmChain({ rpc: [anvil.url], log });
  const settings = { labels: {}, tokens: [], ...z.object(evmPreviewShape).parse({}) };
  const { address } = dao.governor;
  const previewer = createEvmPreviewer({ chain, settings, log });
  const governor = createEvmGovernor({ chain, address, previewer, settings, log }, "auto");
  const site = await startSite({ address, chain, governor }, { clientScript: await buildClientScript(), ...options });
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
  await sees("Your delegation is on chain.");
  expect(await dao.token.read("getVotes", dao.dave)).toBe(parseEther("150"));
  await page.goto(await site.link(early, "yes"));
  await sees("no active votes when voting opened");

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
  await sees("To sign, you need to open this page in your wallet app.");
  expect(await page.getByRole("link", { name: "Open in MetaMask" }).getAttribute("href")).toBe(
    `https://link.metamask.io/dapp/${link.replace("http://", "")}`,
  );
  expect(await page.locator("#call").innerText()).toContain(dao.governor.data("castVote", BigInt(id), 0));
  expect(await page.locator("#description .prose").innerText()).toBe(
    'Pay Bob\n\n<img src="http://127.0.0.1:1/x"> claim (127.0.0.1:1)',
  );
  for (const name of ["Open in MetaMask", "Open in Trust", "Open in Coinbase", "Open in your browser"]) {
    const box = await page.getByRole("link", { name }).boundingBox();
    expect(box.y + box.height, `${name} is on the first screen of a small phone`).toBeLessThan(568);
  }
  expect(await page.getByText("WalletConnect").count()).toBe(0);
});

test("a voter with no wallet in the browser votes through WalletConnect", async () => {
  const relay = await startRelay();
  const walletConnect = { projectId: PROJECT_ID, relayUrl: relay.url, script: await buildWalletConnectScript() };
  const { dao, site, page, sees } = await setUp({ walletConnect });
  const id = await dao.propose("# Pay Bob");
  await dao.openVoting(id);
  await site.sync();
  let declines = true;
  const walletOn = (chain: string) =>
    startRemoteWallet({
      relayUrl: relay.url,
      chain,
      account: dao.alice,
      method: "eth_sendTransaction",
      async answer([{ from, to, data, value }]) {
        if (declines) throw { code: 5000, message: "No." };
        const { hash } = await anvil.send(from, { to, calldata: [data], value: BigInt(value) });
        await site.sync();
        return hash;
      },
    });
  const reached: string[] = [];
  page.on("request", (request) => reached.push(request.url()));
  page.on("websocket", (socket) => reached.push(socket.url()));

  await page.goto(await site.link(id, "yes"));
  await sees("To sign, you need to open this page in your wallet app.");
  expect(reached.filter((url) => /wallet-connect|^ws/.test(url))).toEqual([]);
  await page.locator("#walletconnect").click();
  await (await walletOn("eip155:1")).pair(page);
  await sees("The wallet does not support this network.");

  await click(page, "Try again");
  const wallet = await walletOn("eip155:31337");
  await wallet.pair(page);
  await click(page, "Vote For");
  await sees("You declined in the wallet.");
  declines = false;

  // The next page finds the same session.
  await page.getByRole("link", { name: "Against" }).click();
  await click(page, "Vote Against");
  await sees("Your vote is on chain.");
  const power = await dao.token.read("getVotes", dao.alice);
  expect(await dao.governor.read("proposalVotes", BigInt(id))).toEqual([power, 0n, 0n]);

  await page.reload();
  await click(page, "Use another wallet");
  await expect.poll(wallet.sessions, { timeout: 30_000 }).toBe(0);
  expect(new Set(reached.map((url) => new URL(url).origin))).toEqual(new Set([site.origin, relay.url]));
});

test("a holder proposes two calls, cancels, gives a reason and delegates to someone else", async () => {
  const { dao, site, page, sees } = await setUp();
  const wallet = await injectEvmWallet(page, {
    account: dao.alice,
    chainId: "0x7a69",
    async sign({ from = "", to, data = "" }) {
      const { hash } = await anvil.send(from, { to, calldata: [data] });
      sent.push(data);
      await site.sync();
      return hash;
    },
  });
  const sent: string[] = [];
  const pay = (to: string) => ({ kind: "transfer", args: { token: "GOV", to, amount: "5 GOV" } });
  const draft = await saveDraft(site.store, "leaf", { ...pay(dao.bob), more: [pay(dao.carol)] });
  await page.goto(site.url({ kind: "draft", dao: "leaf", draft }));
  await click(page, "Connect Test Wallet");
  await click(page, "Propose");
  await sees("Your proposal is on chain.");
  const proposed = await site.proposal("1");
  expect(proposed.preview).toHaveLength(2);

  await wallet.switchAccount(dao.bob);
  await page.goto(await site.link(proposed.id, "view"));
  await page.getByRole("link", { name: "cancel it" }).click();
  await sees("This account did not make the proposal");
  await wallet.switchAccount(dao.alice);
  await click(page, "Cancel the proposal");
  await sees("The proposal is canceled.");
  expect((await site.proposal("1")).status).toBe("canceled");

  const id = await dao.propose("# Pay Bob");
  await dao.openVoting(id);
  await site.sync();
  await page.goto(await site.link(id, "no"));
  const reason = "Too dear & too late: 5 € +\nsee the forum";
  await page.getByLabel("Your reason").fill(reason);
  await click(page, "Vote Against");
  await sees("Your vote is on chain.");
  expect(sent.at(-1)).toBe(dao.governor.data("castVoteWithReason", BigInt(id), 0, reason));

  // The link names Bob, and the holder changes that.
  await page.goto(site.url({ kind: "account", dao: "leaf", intent: "delegate", to: dao.bob.toLowerCase() }));
  await page.getByRole("button", { name: "Delegate", exact: true }).waitFor();
  await page.getByLabel("Delegate to").fill("0x12");
  await click(page, "Preview");
  await sees(/0x12.* is not an address/);
  await page.getByLabel("Delegate to").fill(dao.carol);
  await click(page, "Preview");
  await sees(`This gives all your votes to ${dao.carol.toLowerCase()}`);
  expect(await page.locator("main").innerText()).not.toContain(dao.bob.toLowerCase());
  await click(page, "Delegate");
  await sees("Your delegation is on chain.");
  expect(await dao.token.read("getVotes", dao.carol)).toBe(parseEther("450"));
});
