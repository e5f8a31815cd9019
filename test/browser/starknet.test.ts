import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { buildClientScript } from "../../scripts/build-web.ts";
import { annotate } from "../../storage/cards.ts";
import { saveDraft } from "../../storage/drafts.ts";
import { click, injectEvmWallet, injectStarknetWallet, launchBrowser, openTab } from "../support/browser.ts";
import { ALICE, BOB, CAROL } from "../support/konoha-chain.ts";
import { startKonohaSite } from "../web/site.ts";

const MAINNET = "0x534e5f4d41494e";
let browser: Browser;
let clientScript: string;

beforeAll(async () => {
  [browser, clientScript] = await Promise.all([launchBrowser(), buildClientScript()]);
});
afterAll(() => browser.close());

/** A live proposal that Bob has voted on, and a tab that must end the test with no fault. */
async function setUp(options: Parameters<typeof openTab>[2] = {}) {
  const { konoha, site } = await startKonohaSite({ clientScript });
  const id = konoha.propose({ text: "Meet on Mondays" });
  konoha.vote(id, BOB, "no");
  await site.sync();
  const { page, faults } = await openTab(browser, site.origin, options);
  onTestFinished(async () => {
    await page.context().close();
    expect(faults).toEqual([]);
  });
  const chainId = await site.dao.chain.chainId();
  const signed: unknown[] = [];
  const addWallet = (overrides: Partial<Parameters<typeof injectStarknetWallet>[1]> = {}) =>
    injectStarknetWallet(page, {
      account: ALICE,
      chainId,
      async sign(calls, { account }) {
        signed.push(...calls);
        const hash = konoha.block((block) => {
          konoha.vote(id, account, calls[0]?.calldata[1] === "0x1" ? "yes" : "no");
          return block.transaction({ sender: account });
        });
        await site.sync();
        return hash;
      },
      ...overrides,
    });
  const sees = (text: string | RegExp) => page.getByText(text).waitFor();
  const buttons = () => page.locator("#actions button").allTextContents();
  const connect = async (url: string) => {
    await page.goto(url);
    await click(page, "Connect Test Wallet");
  };
  return { konoha, site, id, page, signed, addWallet, sees, buttons, connect, yes: await site.link(id, "yes") };
}

test("with no wallet it offers Braavos, a QR code and the call to copy, and fits a small phone", async () => {
  const viewport = { width: 320, height: 568 };
  const { konoha, id, page, sees, yes } = await setUp({ viewport, permissions: ["clipboard-read", "clipboard-write"] });
  await page.goto(yes);
  await sees("To sign, you need to open this page in your wallet app.");
  expect(await page.getByRole("link", { name: "Open in Braavos" }).getAttribute("href")).toBe(
    `https://link.braavos.app/dapp/${yes.replace("http://", "")}`,
  );
  expect(await page.getByRole("img", { name: "QR code" }).isVisible()).toBe(true);
  await click(page, "Copy call");
  await sees("Copied");
  expect(JSON.parse(await page.evaluate("navigator.clipboard.readText()"))).toEqual({
    contractAddress: konoha.address,
    entrypoint: "vote",
    calldata: [`0x${id}`, "0x1"],
  });
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(viewport.width);
});

test("with scripts off the choice can still be switched, and the call read", async () => {
  const { id, page, yes } = await setUp({ javaScriptEnabled: false });
  await page.goto(yes);
  await page.getByRole("link", { name: "Against" }).click();
  await page.waitForURL(/~no~/);
  expect(await page.locator("#call").innerText()).toContain(`0x${id}, 0x2`);
  expect(await page.getByRole("link", { name: "Open in Braavos" }).isVisible()).toBe(true);
});

test("a vote goes from the button to the tally, and a switch of choice keeps the connection", async () => {
  const { konoha, id, page, signed, addWallet, sees, connect, yes } = await setUp();
  await addWallet();
  await connect(yes);
  await page.locator("#account").getByText("400 veKON").waitFor();
  await page.getByRole("link", { name: "Against" }).click();
  await click(page, "Vote Against");
  await sees("Your vote is on chain.");
  await page.locator(".tally .no").getByText("750 veKON").waitFor();
  expect(signed).toEqual([{ contractAddress: konoha.address, entrypoint: "vote", calldata: [`0x${id}`, "0x2"] }]);
  expect(await page.getByRole("link", { name: "See the transaction" }).getAttribute("href")).toMatch(/\/tx\/0x/);
});

test("refusals come before the wallet opens, and follow the wallet's account", async () => {
  const { konoha, id, page, addWallet, sees, buttons, connect, yes } = await setUp();
  const wallet = await addWallet({ account: BOB });
  await connect(yes);
  await sees("This account has already voted: Against.");
  expect(await buttons()).not.toContain("Vote For");
  await wallet.switchAccount("0xd00d");
  await sees("This account cannot vote: it holds no veKON.");
  await wallet.switchAccount(CAROL);
  await page.getByRole("button", { name: "Vote For" }).waitFor();
  konoha.passDeadline(id);
  await click(page, "Vote For");
  await sees("voting has ended");
  expect(wallet.requests).not.toContain("wallet_addInvokeTransaction");
});

test("a flag that comes while the page is open stops the signing", async () => {
  const { site, id, page, signed, addWallet, sees, connect, yes } = await setUp();
  await addWallet();
  await connect(yes);
  await page.getByRole("button", { name: "Vote For" }).waitFor();
  await annotate(site.store, "leaf", (await site.proposal(id)).key, "all", { flag: {} });
  await click(page, "Vote For");
  await sees("Flagged as a scam");
  expect(signed).toEqual([]);
});

test("nothing is sent on the wrong network, or from an account that was not checked", async () => {
  const { page, signed, addWallet, sees, buttons, connect, yes } = await setUp();
  const wallet = await addWallet({ chainId: "SN_MAIN" });
  await connect(yes);
  await sees("Your wallet is on another network. This DAO is on Starknet testnet.");
  expect(await buttons()).not.toContain("Vote For");
  wallet.failures.wallet_switchStarknetChain = { code: 112, message: "An error occurred (UNLISTED_NETWORK)" };
  await click(page, "Switch to Starknet testnet");
  await sees("The wallet does not know this network.");
  await click(page, "Try again");
  await click(page, "Switch to Starknet testnet");

  // The wallet moves without a word.
  await page.getByRole("button", { name: "Vote For" }).waitFor();
  wallet.chainId = MAINNET;
  await click(page, "Vote For");
  await click(page, "Switch to Starknet testnet");
  await page.getByRole("button", { name: "Vote For" }).waitFor();
  wallet.account = CAROL;
  await click(page, "Vote For");
  await page.locator("#account").getByText("250 veKON").waitFor();
  expect(signed).toEqual([]);
  await click(page, "Vote For");
  await sees("Your vote is on chain.");
  expect(signed).toHaveLength(1);
});

test("a wallet's errors and a reverted transaction are explained, as text", async () => {
  const { konoha, page, addWallet, sees, connect, yes } = await setUp();
  const wallet = await addWallet({
    icon: "http://127.0.0.1:1/icon.png",
    sign: () => konoha.block((block) => block.transaction({ reverted: "voting concluded" })),
  });
  await connect(yes);
  for (const [error, words] of [
    [{ code: 113, message: "An error occurred (USER_REFUSED_OP)" }, "You declined in the wallet."],
    [{ message: "User abort" }, "You declined in the wallet."],
    [{ code: 163, message: "<b>Odd</b>" }, "The wallet says: “<b>Odd</b>”"],
  ] as const) {
    wallet.failures.wallet_addInvokeTransaction = error;
    await click(page, "Vote For");
    await sees(words);
    await click(page, "Try again");
  }
  await click(page, "Vote For");
  await sees("The transaction failed. The contract says: “voting concluded”");
});

test("a node that is down does not stop a vote", async () => {
  const { konoha, page, addWallet, sees, yes } = await setUp();
  const wallet = await addWallet({ sign: () => "0x1234" });
  await page.goto(yes);
  konoha.node.faults.down = 503;
  await click(page, "Connect Test Wallet");
  await sees("The bot could not try this first.");
  await click(page, "Vote For");
  await sees("Sent. Waiting for the chain");
  expect(wallet.requests).toContain("wallet_addInvokeTransaction");
});

test("it lists each Starknet wallet and no EVM wallet, and signs with the one chosen", async () => {
  const { page, addWallet, sees, buttons, connect, yes } = await setUp();
  const first = await addWallet({ account: BOB });
  await addWallet({ name: "Other" });
  await injectEvmWallet(page, { name: "MetaMask", account: "0x1", chainId: "0x1", sign: () => "0x" });
  await connect(yes);
  await sees("already voted");
  await click(page, "Use another wallet");
  expect(await buttons()).toEqual(["Connect Test Wallet", "Connect Other"]);
  await click(page, "Connect Other");
  await click(page, "Vote For");
  await sees("Your vote is on chain.");
  expect(first.requests).not.toContain("wallet_addInvokeTransaction");
});

test("it executes a passed proposal, and submits a draft", async () => {
  const { konoha, site, page, signed, addWallet, sees, connect } = await setUp();
  const id = konoha.propose({ type: 3, payload: 7n });
  konoha.vote(id, ALICE, "yes");
  konoha.passDeadline(id);
  await site.sync();
  await addWallet({
    sign(calls) {
      signed.push(...calls);
      return konoha.block((block) => block.transaction());
    },
  });
  await connect(await site.link(id, "execute"));
  await click(page, "Execute");
  await sees("The proposal has been executed.");
  const draft = await saveDraft(site.store, "leaf", { kind: "signal", args: { text: "Hi" } });
  await page.goto(site.url({ kind: "draft", dao: "leaf", draft }));
  await click(page, "Propose");
  await sees("Your proposal is on chain.");
  expect(signed).toEqual([
    { contractAddress: konoha.address, entrypoint: "apply_passed_proposal", calldata: [`0x${id}`] },
    { contractAddress: konoha.address, entrypoint: "submit_proposal", calldata: ["0x4869", "0x4"] },
  ]);
});
