import { isWalletObject, type StarknetWindowObject, scanObjectForWallets } from "@starknet-io/get-starknet-core";
import type { Discovery, Wallet } from "./wallet.ts";

const SCAN_EVERY_MS = 500;

/** Scans `window` for wallets, again and again: they put themselves there with no announcement, and some do it late. */
export const discoverStarknetWallets: Discovery = (found) => {
  const scan = (): void => {
    // A "virtual" wallet has no `request` until it has loaded code from another site.
    const injected = scanObjectForWallets(window, (object) => isWalletObject(object) && "request" in object);
    for (const wallet of injected) found(adapt(wallet));
  };
  scan();
  setInterval(scan, SCAN_EVERY_MS);
};

function adapt(wallet: StarknetWindowObject): Wallet {
  return {
    id: wallet.id,
    name: wallet.name,
    icon: typeof wallet.icon === "string" ? wallet.icon : wallet.icon?.light,
    async connect() {
      await wallet.request({ type: "wallet_requestAccounts" });
    },
    async account() {
      // Not every wallet honours `silent_mode`, so none is asked before it has been connected.
      const permissions: string[] = await wallet.request({ type: "wallet_getPermissions" });
      if (!permissions.includes("accounts")) return undefined;
      return (await wallet.request({ type: "wallet_requestAccounts", params: { silent_mode: true } }))[0];
    },
    chainId: async () => asHex(await wallet.request({ type: "wallet_requestChainId" })),
    async switchChain(chainId) {
      await wallet.request({ type: "wallet_switchStarknetChain", params: { chainId } });
    },
    async send(call) {
      const calls = [...(call.before ?? []), call].map(({ to, entrypoint, calldata }) => ({
        contract_address: to,
        entry_point: entrypoint,
        calldata,
      }));
      return (await wallet.request({ type: "wallet_addInvokeTransaction", params: { calls } })).transaction_hash;
    },
    onChange(listener) {
      wallet.on("accountsChanged", (accounts) => listener("account", accounts));
      wallet.on("networkChanged", (chainId) => listener("network", chainId));
    },
  };
}

/** A chain id as hex. Older wallets give the short string, "SN_MAIN", in place of its felt. */
function asHex(chainId: string): string {
  return /^(0x|\d+$)/i.test(chainId)
    ? chainId
    : `0x${[...chainId].map((letter) => letter.charCodeAt(0).toString(16)).join("")}`;
}
