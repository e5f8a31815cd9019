import type { Discovery, Wallet } from "./wallet.ts";

/** EIP-1193. */
interface Provider {
  request<T>(request: { method: string; params?: unknown[] }): Promise<T>;
  on?(event: string, listener: (value: unknown) => void): void;
}

/** EIP-6963. */
interface Announcement {
  info?: { rdns: string; name: string; icon?: string };
  provider?: Provider;
}

const ANNOUNCEMENT_WAIT_MS = 500;

export const discoverEvmWallets: Discovery = (found) => {
  let announced = false;
  window.addEventListener("eip6963:announceProvider", (event) => {
    const { info, provider } = (event as CustomEvent<Announcement | null>).detail ?? {};
    if (!info || !provider) return;
    announced = true;
    found(adapt(provider, { id: info.rdns, name: info.name, icon: info.icon }));
  });
  window.dispatchEvent(new Event("eip6963:requestProvider"));
  // The browsers of some phone wallets have only the older global.
  setTimeout(() => {
    const { ethereum } = window as { ethereum?: Provider };
    if (!announced && ethereum) found(adapt(ethereum, { id: "window.ethereum", name: "your wallet" }));
  }, ANNOUNCEMENT_WAIT_MS);
};

function adapt(provider: Provider, identity: Pick<Wallet, "id" | "name" | "icon">): Wallet {
  return {
    ...identity,
    connect: () => provider.request({ method: "eth_requestAccounts" }),
    account: async () => (await provider.request<string[]>({ method: "eth_accounts" }))[0],
    chainId: async () => String(await provider.request({ method: "eth_chainId" })),
    switchChain: (chainId) => provider.request({ method: "wallet_switchEthereumChain", params: [{ chainId }] }),
    send({ to, calldata, value = "0x0" }, from, chainId) {
      // With `chainId`, the wallet itself refuses if it has moved to another network since we looked.
      const params = [{ from, to, data: calldata[0], value, chainId }];
      return provider.request({ method: "eth_sendTransaction", params });
    },
    onChange(listener) {
      provider.on?.("accountsChanged", (accounts) => listener("account", accounts));
      provider.on?.("chainChanged", (chainId) => listener("network", chainId));
    },
  };
}
