import type { SigningSetup, WalletConnectSetup } from "../signing/protocol.ts";
import { ask } from "./api.ts";
import type { Panel } from "./panel.ts";
import type { Wallet } from "./wallet.ts";
import type { openWalletConnect } from "./wallet-connect.ts";

/** Loads WalletConnect's client. The wallet that it returns shows how to pair in `panel` when it is asked to connect. */
export async function loadWalletConnect(
  { kind, link }: SigningSetup,
  walletConnect: WalletConnectSetup,
  panel: Panel,
): Promise<Wallet> {
  const [bundle, { chainId }] = await Promise.all([
    import(walletConnect.scriptUrl) as Promise<{ openWalletConnect: typeof openWalletConnect }>,
    ask(link, "network"),
  ]);
  return bundle.openWalletConnect({
    ...walletConnect,
    kind,
    chainId,
    onPairing(more) {
      const text = "Approve the connection in your wallet, then come back to this page.";
      panel.show({ text, more }, [{ label: "Cancel", style: "plain", run: () => location.reload() }]);
    },
  });
}
