// Real Chromium, and wallets to inject into its pages. A wallet's requests are answered here, in the test's process.
//
//   const browser = await launchBrowser();
//   const { page, faults } = await openTab(browser, origin);
//   const wallet = await injectStarknetWallet(page, {
//     account, chainId,
//     sign: async (calls) => (await devnetAccount.execute(calls)).transaction_hash,
//   });
//   await page.goto(link);
//   await click(page, "Connect Test Wallet");
//   await click(page, "Vote For");
//   await page.getByText("Your vote is on chain.").waitFor();
//   expect(faults).toEqual([]);

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

export function launchBrowser(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error("There is no Chromium on PATH. Install it, or set CHROMIUM to its path.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** A phone's tab. `faults` gathers script errors, policy violations, and requests beyond `origin`, which are stopped. */
export async function openTab(browser: Browser, origin: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ viewport: { width: 390, height: 844 }, ...options });
  context.setDefaultTimeout(60_000);
  const faults: string[] = [];
  await context.route(
    (url) => url.origin !== origin,
    (route) => {
      faults.push(`foreign request: ${route.request().url()}`);
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on("pageerror", (error) => faults.push(`script error: ${error.message}`));
  page.on("console", (message) => {
    if (/Content.Security.Policy/i.test(message.text())) faults.push(`policy violation: ${message.text()}`);
  });
  return { page, faults };
}

export function click(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

/** Change its fields to change the wallet without telling the page. */
interface TestWallet {
  account: string;
  chainId: string;
  connected: boolean;
  /** The method of each request so far. */
  requests: string[];
  /** Errors to throw, once each, by method. */
  failures: Record<string, { code?: number; message: string }>;
  /** Changes the account and tells the page. */
  switchAccount(account: string): Promise<void>;
}

interface WalletOptions<Request> {
  account: string;
  /** Hex. The network that it starts on. */
  chainId: string;
  name?: string;
  icon?: string;
  /** Signs and sends, and gives the transaction's hash. */
  sign(request: Request, wallet: TestWallet): Promise<string> | string;
}

/** As `Account.execute` of starknet.js takes it. */
interface StarknetCall {
  contractAddress: string;
  entrypoint: string;
  calldata: string[];
}

// biome-ignore lint/suspicious/noExplicitAny: parameters are whatever the page sent
type Methods = Record<string, (params: any) => unknown>;

const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="orange"/></svg>',
)}`;

/** `install` is page code, which has `identity`, `send(method, params)` and `on(event, listener)`. */
async function inject(
  page: Page,
  { account, chainId, name = "Test Wallet", icon = ICON }: WalletOptions<never>,
  install: string,
  methodsOf: (wallet: TestWallet, emit: (event: string, value: unknown) => Promise<unknown>) => Methods,
): Promise<TestWallet> {
  const id = name.replace(/\W/g, "").toLowerCase();
  const emit = (event: string, value: unknown) =>
    page.evaluate(`dispatchEvent(new CustomEvent("${id} ${event}", { detail: ${JSON.stringify(value)} }))`);
  const wallet: TestWallet = {
    ...{ account, chainId, connected: false, requests: [], failures: {} },
    async switchAccount(to) {
      wallet.account = to;
      await emit("accountsChanged", [to]);
    },
  };
  const methods = methodsOf(wallet, emit);
  await page.exposeFunction(`answer_${id}`, async (method: string, params: unknown) => {
    wallet.requests.push(method);
    const error = wallet.failures[method] ?? (methods[method] ? undefined : { code: -32601, message: "No method" });
    delete wallet.failures[method];
    return error ? { error } : { result: await methods[method]?.(params) };
  });
  await page.addInitScript(`{
    const identity = ${JSON.stringify({ id, name, icon })};
    const on = (event, listener) => addEventListener("${id} " + event, ({ detail }) => listener(detail));
    const send = async (method, params) => {
      const { result, error } = await answer_${id}(method, params);
      if (error) throw Object.assign(new Error(), error);
      return result;
    };
    ${install}
  }`);
  return wallet;
}

/** A `window.starknet_*` object, as get-starknet finds them. Call it before `page.goto`. */
export function injectStarknetWallet(page: Page, options: WalletOptions<StarknetCall[]>): Promise<TestWallet> {
  const install = `window["starknet_" + identity.id] = {
    ...identity, version: "1.0.0", on, off() {}, request: ({ type, params }) => send(type, params),
  };`;
  return inject(page, options, install, (wallet, emit) => ({
    wallet_getPermissions: () => (wallet.connected ? ["accounts"] : []),
    wallet_requestAccounts(params) {
      wallet.connected ||= !params?.silent_mode;
      return wallet.connected ? [`0x${wallet.account.slice(2).padStart(64, "0")}`] : [];
    },
    wallet_requestChainId: () => wallet.chainId,
    async wallet_switchStarknetChain({ chainId }) {
      wallet.chainId = chainId;
      await emit("networkChanged", chainId);
      return true;
    },
    async wallet_addInvokeTransaction(params) {
      const sent: { contract_address: string; entry_point: string; calldata: string[] }[] = params.calls;
      const calls = sent.map(({ contract_address, entry_point, calldata }) => ({
        contractAddress: contract_address,
        entrypoint: entry_point,
        calldata,
      }));
      return { transaction_hash: await options.sign(calls, wallet) };
    },
  }));
}

/** A provider announced by EIP-6963. `sign` gets the parameter of `eth_sendTransaction`. Call it before `page.goto`. */
export function injectEvmWallet(page: Page, options: WalletOptions<Record<string, string>>): Promise<TestWallet> {
  const install = `
    const info = { ...identity, uuid: identity.id, rdns: "example." + identity.id };
    const detail = Object.freeze({ info, provider: { on, request: ({ method, params }) => send(method, params) } });
    const announce = () => dispatchEvent(new CustomEvent("eip6963:announceProvider", { detail }));
    addEventListener("eip6963:requestProvider", announce);
    announce();`;
  return inject(page, options, install, (wallet, emit) => ({
    eth_accounts: () => (wallet.connected ? [wallet.account] : []),
    eth_requestAccounts() {
      wallet.connected = true;
      return [wallet.account];
    },
    eth_chainId: () => wallet.chainId,
    async wallet_switchEthereumChain([{ chainId }]) {
      wallet.chainId = chainId;
      await emit("chainChanged", chainId);
      return null;
    },
    eth_sendTransaction: ([transaction]) => options.sign(transaction, wallet),
  }));
}
