// From a button in the chat, through Chromium and a wallet that signs on the devnet, back to the chat.
import { join } from "node:path";
import { pino } from "pino";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createStarknetChain } from "../../chain/starknet/chain.ts";
import { click, injectStarknetWallet, launchBrowser, openTab } from "../support/browser.ts";
import type { ChatMessage } from "../support/chat-server.ts";
import { until } from "../support/govcrier.ts";
import { headline, startBot } from "./bot.ts";
import { type Devnet, deployDao, KIND, startDevnet, tokens, u256 } from "./devnet.ts";

let devnet: Devnet;
let browser: Browser;
beforeAll(async () => {
  [devnet, browser] = await Promise.all([startDevnet(), launchBrowser()]);
});
afterAll(() => Promise.all([devnet?.stop(), browser?.close()]));

test("proposes, votes and executes, and explains each refusal before the wallet opens", async () => {
  const bot = await startBot(devnet, { web: true });
  const { dao } = bot;
  const chats = await bot.subscribe();
  const chainId = await devnet.rpc<string>("starknet_chainId");
  let visits = 0;

  /** Opens a button's link as `account`, presses `action` if one is given, and waits for `outcome`. */
  async function visit(message: ChatMessage, label: string, account: string, outcome: RegExp, action?: string) {
    const url = message.buttons.flat().find((button) => button.label === label)?.url ?? "";
    expect(url, JSON.stringify(message)).toContain(bot.origin);
    const { page, faults } = await openTab(browser, bot.origin);
    const wallet = await injectStarknetWallet(page, {
      account,
      chainId,
      sign: async ([{ contractAddress, entrypoint, calldata }]) =>
        (await devnet.send(account, contractAddress, entrypoint, calldata)).hash,
    });
    await page.goto(url);
    await click(page, "Connect Test Wallet");
    const status = page.locator("#message");
    if (action) {
      await page.getByRole("button", { name: "Use another wallet" }).waitFor();
      // It would warn if the dry run had given no answer.
      expect(await status.innerText()).toBe("");
      await click(page, action);
    }
    await expect.poll(() => status.innerText(), { timeout: 30_000 }).toMatch(outcome);
    // Set SCREENSHOTS to a folder to see each page.
    const folder = process.env.SCREENSHOTS;
    if (folder) await page.screenshot({ path: join(folder, `devnet-${++visits}.png`), fullPage: true });
    expect(wallet.requests.includes("wallet_addInvokeTransaction")).toBe(action !== undefined);
    expect(faults).toEqual([]);
    await page.context().close();
  }

  const payment = `receiver=${dao.carol} amount=60,000 ACN token_addr=ACN title=Fund the grove`;
  const draft = await bot.ask(`/propose send_tokens_to_address ${payment}`);
  await visit(draft, "Review and sign", dao.dave, /too little to propose. It takes 5 veACN/);
  await visit(draft, "Review and sign", dao.alice, /Your proposal is on chain/, "Propose");
  const [card] = await chats.news();
  expect(headline(card)).toBe("#0 New proposal: Fund the grove");

  await visit(card, "For", dao.alice, /Your vote is on chain/, "Vote For");
  await visit(card, "Against", dao.carol, /Your vote is on chain/, "Vote Against");
  expect(await dao.read("get_vote_counts", 0)).toEqual([tokens(400), tokens(250)]);
  await until(() => chats.posts().every(([first]) => first.text.includes("For 400 · Against 250")), "the tally");
  await visit(card, "Against", dao.alice, /already voted: For/);
  await visit(card, "For", dao.dave, /cannot vote: it holds no veACN/);

  // The treasury can pay only one of the two.
  const second = await dao.proposeCustom("send_tokens_to_address", [
    ...[dao.bob, ...u256(tokens(50_000)), dao.floatingToken],
  ]);
  await dao.vote("0", dao.bob, "yes");
  await dao.pass(second);
  const [funded, unfunded] = (await chats.news()).filter((post) => headline(post).includes("Passed early"));
  await dao.waitOutDelay(second);
  await bot.caughtUp();
  await visit(funded, "Execute", dao.dave, /has been executed/, "Execute");
  expect(await dao.balanceOf(dao.carol)).toBe(tokens(60_000));
  expect((await chats.news()).map(headline)).toEqual(["#0 Executed: Fund the grove"]);
  await visit(unfunded, "Execute", dao.dave, /would fail. The contract says: “Treasury balance too low”/);
  await bot.finish();
});

test("a dry run tells what the contract would say to this account, and mines nothing", async () => {
  const dao = await deployDao(devnet);
  const chain = createStarknetChain({ rpc: [devnet.url], log: pino({ level: "silent" }) });
  const id = await dao.propose(KIND.signal, 1);
  const vote = { to: dao.governance, entrypoint: "vote", calldata: ["0x0", "0x1"], args: {} };
  await dao.vote(id, dao.carol, "no");
  const head = await devnet.head();
  expect(await Promise.all([dao.bob, dao.carol, dao.dave, "0x123"].map((from) => chain.dryRun(vote, from)))).toEqual([
    { outcome: "succeeds" },
    { outcome: "reverts", reason: "Already voted" },
    { outcome: "reverts", reason: "No power on this proposal" },
    // An account that is not deployed yet.
    { outcome: "unknown" },
  ]);
  expect(await devnet.head()).toEqual(head);
  await dao.closeVoting(id);
  expect(await chain.dryRun(vote, dao.bob)).toEqual({ outcome: "reverts", reason: "Voting has ended" });
});
