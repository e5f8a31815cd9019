// A wallet on another device or in another app, reached through WalletConnect's relay.
// This is a bundle of its own, which the page loads only when someone asks for it.
import { SignClient } from "@walletconnect/sign-client";
import type { WalletCall, WalletConnectSetup } from "../signing/protocol.ts";
import { pairingView } from "./pairing.ts";
import type { Wallet } from "./wallet.ts";

interface WalletConnectOptions extends WalletConnectSetup {
  kind: "starknet" | "evm";
  /** Hex. */
  chainId: string;
  /** Called with what to show while the wallet has not yet approved the connection. */
  onPairing(view: HTMLElement): void;
}

/** How WalletConnect's wallets name a kind of chain, and take a transaction for it. */
interface Namespace {
  name: string;
  method: string;
  reference(chainId: string): string;
  params(call: WalletCall, from: string): unknown;
}

const NAMESPACES: Record<WalletConnectOptions["kind"], Namespace> = {
  evm: {
    name: "eip155",
    method: "eth_sendTransaction",
    reference: (chainId) => BigInt(chainId).toString(),
    params: ({ to, calldata, value = "0x0" }, from) => [{ from, to, data: calldata[0], value }],
  },
  starknet: {
    name: "starknet",
    method: "starknet_requestAddInvokeTransaction",
    // The chain id spells SN_MAIN, which Ready calls SNMAIN.
    reference: (chainId) => decodeURIComponent(chainId.slice(2).replace(/../g, "%$&")).replace(/_/g, ""),
    params: (call, from) => ({
      accountAddress: from,
      executionRequest: {
        calls: [...(call.before ?? []), call].map(({ to, entrypoint, calldata }) => ({
          contractAddress: to,
          entrypoint,
          calldata,
        })),
      },
    }),
  },
};

const USER_DISCONNECTED = { code: 6000, message: "User disconnected." };
/** The client retries a relay that refuses it for a minute or more, with no word. */
const MAX_RELAY_WAIT_MS = 20_000;

function failAfter(ms: number, message: string): Promise<never> {
  return new Promise((_, reject) => setTimeout(() => reject(new Error(message)), ms));
}

export async function openWalletConnect(options: WalletConnectOptions): Promise<Wallet> {
  const { projectId, relayUrl, kind, chainId, onPairing } = options;
  const namespace = NAMESPACES[kind];
  const chain = `${namespace.name}:${namespace.reference(chainId)}`;
  const metadata = { name: location.host, description: "Sign governance votes", url: location.origin, icons: [] };
  const client = await SignClient.init({ projectId, relayUrl, metadata, telemetryEnabled: false, logger: "silent" });
  // Vouching for the domain would load a frame from a second site.
  client.core.verify.register = async () => undefined;

  /** The newest session that has an account on the DAO's chain. */
  function connection(): { topic: string; walletName: string; account: string } | undefined {
    for (const { topic, peer, namespaces } of client.session.getAll().reverse()) {
      const accounts = Object.values(namespaces).flatMap((granted) => granted.accounts);
      const account = accounts.find((each) => each.startsWith(`${chain}:`))?.slice(chain.length + 1);
      if (account) return { topic, walletName: peer.metadata.name, account };
    }
    return undefined;
  }

  async function connect(): Promise<void> {
    if (connection()) return;
    const wanted = { chains: [chain], methods: [namespace.method], events: ["accountsChanged", "chainChanged"] };
    const { uri = "", approval } = await Promise.race([
      client.connect({ optionalNamespaces: { [namespace.name]: wanted } }),
      failAfter(MAX_RELAY_WAIT_MS, "WalletConnect's relay did not answer. Try again, or use another way to sign."),
    ]);
    onPairing(pairingView(kind, uri));
    const { topic } = await approval();
    if (connection()) return;
    await client.disconnect({ topic, reason: USER_DISCONNECTED });
    throw { code: 4901 };
  }

  return {
    id: "walletconnect",
    get name() {
      return connection()?.walletName.slice(0, 40) || "your wallet";
    },
    connect,
    account: async () => connection()?.account,
    // Each request names its chain, so a connected wallet is never on the wrong one.
    chainId: async () => chainId,
    switchChain: connect,
    async send(call, from) {
      const answer = await client.request<string | { transaction_hash: string }>({
        topic: connection()?.topic ?? "",
        chainId: chain,
        request: { method: namespace.method, params: namespace.params(call, from) },
      });
      return typeof answer === "string" ? answer : answer.transaction_hash;
    },
    onChange(listener) {
      for (const event of ["session_update", "session_delete", "session_expire"] as const) {
        client.on(event, () => listener("account", connection()?.account));
      }
    },
    async disconnect() {
      const topic = connection()?.topic;
      if (topic) await client.disconnect({ topic, reason: USER_DISCONNECTED });
    },
  };
}
