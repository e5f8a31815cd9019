// From a chat command, through Chromium and a wallet on WalletConnect, to our contracts on the devnet.
import { expect, onTestFinished, test } from "vitest";
import { buildTree } from "../../cli/airdrop/tree.ts";
import { click, launchBrowser, openTab } from "../support/browser.ts";
import { PROJECT_ID, startRelay, startRemoteWallet } from "../support/wallet-connect.ts";
import { startBot } from "./bot.ts";
import { DAY, startDevnet, tokens } from "./devnet.ts";

test("a holder stakes, proposes, votes, cancels, delegates, claims and unstakes", async () => {
  const [devnet, browser, relay] = await Promise.all([startDevnet(), launchBrowser(), startRelay()]);
  onTestFinished(async () => void (await Promise.all([devnet.stop(), browser.close()])));
  const bot = await startBot(devnet, {
    web: `walletconnect_project_id = "${PROJECT_ID}"\nwalletconnect_relay = "${relay.url}"`,
  });
  const { dao } = bot;
  const wallet = await startRemoteWallet({
    relayUrl: relay.url,
    chain: "starknet:SNSEPOLIA",
    account: dao.dave,
    method: "starknet_requestAddInvokeTransaction",
    answer: async ({ accountAddress, executionRequest }) =>
      (await devnet.signer(accountAddress)).execute(executionRequest.calls, { tip: 0 }),
  });
  const { page, faults } = await openTab(browser, bot.origin);
  const sees = (text: string | RegExp) => page.locator("#sign").getByText(text).waitFor();
  const votes = async (account: string) => (await dao.read("get_voting_power", account))[0];
  let visitors = 0;
  async function open(command: string, label?: string) {
    const { text, buttons } = await bot.ask(command);
    const url = buttons.flat().find((button) => button.url && (label ?? button.label) === button.label)?.url;
    expect(url, text).toContain(bot.origin);
    // One visitor who signed ten times in twenty seconds would meet the pages' limit on node reads.
    await page.setExtraHTTPHeaders({ "X-Forwarded-For": `192.0.2.${++visitors}` });
    await page.goto(url);
  }
  async function sign(action: string, done: string) {
    await page.getByRole("button", { name: "Use another wallet" }).waitFor();
    const message = await page.locator("#message").innerText();
    expect(message).not.toContain("could not try");
    expect(await page.locator("#sign button").allInnerTexts(), message).toContain(action);
    await click(page, action);
    await sees(done);
  }

  await open(`/votingpower ${dao.dave}`, "Stake to get votes");
  await page.locator("#walletconnect").click();
  await wallet.pair(page);
  await sees(/It offers 30 days/);
  await page.getByLabel("Amount").fill("200");
  await page.getByLabel("Days to lock").fill("30");
  await click(page, "Preview");
  await sees("This locks 200 ACN for 30 days, and gives you 200 veACN");
  await sign("Stake", "Your tokens are staked.");
  expect([await dao.balanceOf(dao.dave), await votes(dao.dave)]).toEqual([tokens(800), tokens(200)]);
  await open("/unstake");
  await sees("Your first stake is locked until");

  const pay = (to: string) => `send_tokens_to_address receiver=${to} amount=5 ACN token_addr=ACN`;
  await open(`/propose ${pay(dao.bob)} and ${pay(dao.carol)} title=Pay both`);
  await sign("Propose", "Your proposal is on chain.");
  await open("/vote 0 for");
  expect(await page.locator("#preview .summary").count()).toBeGreaterThanOrEqual(2);
  await sign("Vote For", "Your vote is on chain.");
  expect(await dao.read("get_vote_counts", 0)).toEqual([tokens(200), 0n]);
  await open("/cancel 0");
  await sign("Cancel the proposal", "The proposal is canceled.");

  await open(`/delegateto ${dao.carol}`);
  await sign("Delegate", "Your delegation is on chain.");
  expect([await votes(dao.dave), await votes(dao.carol)]).toEqual([0n, tokens(450)]);
  await open(`/votingpower ${dao.dave}`, "Take back your votes");
  await sees("Name the delegate");
  await page.getByLabel("The delegate").fill(dao.carol);
  await click(page, "Preview");
  await sign("Take my votes back", "Your votes are yours again.");

  const { root, proofs } = buildTree([dao.dave, dao.bob].map((address) => ({ address, amount: tokens(7) })));
  const vestsAt = (await devnet.head()).timestamp + 20 * DAY;
  const grants = await dao.proposeCalls([
    [dao.governance, "set_airdrop", root, tokens(14)],
    [dao.governance, "add_vesting_milestone", vestsAt, dao.dave, tokens(3)],
  ]);
  await dao.enact(grants);
  await open(`/claim ${tokens(7)} ${proofs[0].join(", ")}`);
  await sign("Claim", "Your tokens have been claimed.");
  await devnet.setTime(vestsAt + 20 * DAY);
  await open("/claim");
  await sign("Claim", "Your tokens have been claimed.");
  expect(await votes(dao.dave)).toBe(tokens(210));
  await open("/unstake");
  await sign("Unstake", "Your tokens are back in your wallet.");
  expect(await dao.balanceOf(dao.dave)).toBe(tokens(1000));
  expect(faults).toEqual([]);
});
