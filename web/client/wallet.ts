import type { WalletCall } from "../signing/protocol.ts";

/** A Starknet or an EVM wallet. Methods reject with whatever the wallet throws. */
export interface Wallet {
  id: string;
  name: string;
  icon?: string;
  /** Asks the person to connect. */
  connect(): Promise<void>;
  /** The account that would sign, without prompting; undefined while the wallet is locked or not connected. */
  account(): Promise<string | undefined>;
  /** Hex. */
  chainId(): Promise<string>;
  switchChain(chainId: string): Promise<void>;
  /** Gives the transaction's hash. */
  send(call: WalletCall, from: string, chainId: string): Promise<string>;
  /** Tells of changes of account and of network, with what the wallet said of each. */
  onChange(listener: (topic: "account" | "network", value: unknown) => void): void;
  /** Ends a connection that outlives the page, so that another wallet can take its place. */
  disconnect?(): Promise<void>;
}

/** Calls `found` with each wallet as it turns up, perhaps more than once. */
export type Discovery = (found: (wallet: Wallet) => void) => void;

/** Compares ids or addresses as numbers, since wallets pad and capitalise them as they please. */
export function sameNumber(a: string | undefined, b: string): boolean {
  return a !== undefined && /^(0x[0-9a-f]+|\d+)$/i.test(a) && BigInt(a) === BigInt(b);
}

/** By SNIP wallet API codes (three digits), EIP-1193 codes (four) WalletConnect's (from 5000) and JSON-RPC's. */
const ERRORS: [codes: number[], words: string][] = [
  [[113, 4001, 5000], "You declined in the wallet. Nothing was sent."],
  [[112, 4902], "The wallet does not know this network. Add it in the wallet, then try again."],
  [[117, 4901, 5100], "The wallet does not support this network."],
  [[114, -32602], "The wallet did not accept the request. Update it, or use the exact call on this page."],
  [[4100], "The wallet has not allowed this page to use the account. Unlock it and connect again."],
  [[162, 4200, -32601], "The wallet cannot do this from a page. Update it, or do it in the wallet itself."],
  [[4900], "The wallet is offline. Check its connection, then try again."],
  [[-32002], "The wallet already has a request waiting. Open it and answer that first."],
];

export function explainWalletError(error: unknown): string {
  const { code, message } = (typeof error === "object" && error ? error : { message: error }) as Record<
    string,
    unknown
  >;
  const text = typeof message === "string" ? message.slice(0, 200) : "";
  // Several wallets give no code, only words.
  const declined = /user.{0,12}(abort|reject|refus|denied|cancel)|(rejected|cancell?ed) by (the )?user/i.test(text);
  const known = ERRORS.find(([codes]) => codes.includes(declined ? 4001 : Number(code)));
  if (known) return known[1];
  if (/insufficient.{0,20}(funds|balance)|exceeds? balance/i.test(text)) {
    return "The account cannot pay the network's fee. Add funds, then try again.";
  }
  return text ? `The wallet says: “${text}”` : "The wallet failed and did not say why.";
}
