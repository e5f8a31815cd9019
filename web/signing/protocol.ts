// What the server and the page's script say to each other. Each endpoint is under the page's own link.

export type Purpose = "vote" | "step" | "cancel" | "propose" | "account";

/** In the `data-signing` attribute of a page that has something to sign. */
export interface SigningSetup {
  kind: "starknet" | "evm";
  purpose: Purpose;
  /** The link that the endpoints are under. It has the proposal's key even if the page's address does not. */
  link: string;
  /** A digest of the call that the page shows. The server hands over no other. */
  shown?: string;
  /** The button's words, such as "Vote For". */
  action: string;
  /** What to say once the transaction is accepted. */
  done: string;
  /** Present if the operator has turned WalletConnect on. */
  walletConnect?: WalletConnectSetup;
}

export interface WalletConnectSetup {
  projectId: string;
  relayUrl: string;
  /** The bundle of its client, relative to the page's script. */
  scriptUrl: string;
}

export interface WalletCall {
  to: string;
  entrypoint: string;
  calldata: string[];
  /** Hex. */
  value?: string;
  /** On Starknet, calls that the same transaction makes first. */
  before?: WalletCall[];
}

/** `network` */
export interface NetworkAnswer {
  chainId: string;
  name: string;
}

/** `standing`: a proposal's status and tally, as the page renders them. */
export interface StandingAnswer {
  html: string;
}

/** `account?address=` */
export interface AccountAnswer {
  address: string;
  /** In base units: what this vote would count, or else the power today. */
  power: string;
  /** The same, for reading. */
  powerText: string;
  ballot?: "voted" | "can-vote" | "cannot-vote";
  notes: string[];
  /** The delegation page, when the account holds tokens that give it no power. */
  delegateLink?: string;
  /** The pages that would give votes to an account that has none. */
  remedies: { label: string; link: string }[];
}

/** `check?address=&shown=`, with each typed field under its name. An "unknown" dry-run proves nothing, so it comes with the call too. */
export type CheckAnswer =
  /** `says` and `action` are the call in words and its button, where those depend on what was typed. */
  | { outcome: "succeeds" | "unknown"; call: WalletCall; says?: string[]; action?: string }
  /** `stale` means that reloading the page will show why. */
  | { outcome: "refused"; reason: string; stale?: boolean };

/** `transaction?hash=` */
export interface TransactionAnswer {
  state: "unknown" | "pending" | "accepted" | "reverted";
  reason?: string;
  explorerUrl?: string;
}

/** With any status but 200. */
export interface ErrorAnswer {
  error: string;
}
