import { formatAmount, formatShare } from "../../governance/format.ts";
import type { Token } from "../../governance/model.ts";

// Wording that previews share on every chain. Arguments are names as people know them ("the treasury", "alice.stark").

type Unit = Pick<Token, "symbol" | "decimals">;

/** No token has this many base units. */
const BEYOND_ANY_SUPPLY = 2n ** 128n - 1n;
/** COMP, UNI and their forks keep an allowance in 96 bits, and never lower one of this size. */
const MAX_UINT96 = 2n ** 96n - 1n;

/** Every digit: what a proposal moves is never cut. */
export function exactAmount(amount: bigint, token: Unit): string {
  return formatAmount(amount, token, token.decimals);
}

/** "Quorum 10% → 15%", or "Set quorum to 15%" where today's value is unknown or the same. `setting` is in lower case. */
export function change(setting: string, to: string, from?: string): string {
  return from === undefined || from === to ? `Set ${setting} to ${to}` : `${capitalize(setting)} ${from} → ${to}`;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A name at the start of a sentence. Only our own labels change, since "alice.eth" is spelled that way. */
export function capitalizeLabel(name: string): string {
  return /^(the |an? |governance$)/.test(name) ? capitalize(name) : name;
}

interface Spending {
  amount: bigint;
  token: Unit;
  holder: string;
  /** What the holder has now; undefined where it could not be read. */
  balance?: bigint;
}

/** " (31% of its USDC)", to follow a summary that names the holder. Empty when there is no share to tell. */
export function shareOfHolding({ amount, token, balance }: Spending): string {
  if (balance === undefined || amount === 0n || amount > balance) return "";
  // The amount has already shown an untrusted token's address.
  return ` (${formatShare(amount, balance)} of its ${token.symbol.replace(/ \(0x[^)]*\)$/, "")})`;
}

export function spendingWarnings({ amount, token, holder, balance }: Spending): string[] {
  if (balance === undefined || amount === 0n) return [];
  if (amount > balance) return [`Moves more than ${holder} holds: it has ${formatAmount(balance, token)}.`];
  if (!isLargeShare(amount, balance)) return [];
  return [`Moves a large share of what ${holder} holds: ${formatShare(amount, balance)} of its ${token.symbol}.`];
}

/** More than half. A smaller share is told in the summary, and a warning at every grant would soon go unread. */
export function isLargeShare(part: bigint, whole: bigint): boolean {
  return part * 2n > whole;
}

/** New tokens dilute every holder, so a tenth of the supply is already large. */
export function mintingWarnings(amount: bigint, supply?: bigint): string[] {
  if (!supply || amount * 10n < supply) return [];
  return [`Mints a large amount: it adds ${formatShare(amount, supply)} to the supply.`];
}

/** An argument that counts a token. Only a type's maximum is called unlimited, since a large number may be an NFT's id. */
export function amountArgument(amount: bigint, token: Unit): string {
  const isMaximum = isUnlimited(amount) && (amount & (amount + 1n)) === 0n;
  return isMaximum ? `unlimited ${token.symbol}` : exactAmount(amount, token);
}

export function exceedsAnySupply(amount: bigint): boolean {
  return amount >= BEYOND_ANY_SUPPLY;
}

export function isUnlimited(allowance: bigint): boolean {
  return exceedsAnySupply(allowance) || allowance === MAX_UINT96;
}

/** Whole sentences. */
export const warn = {
  unlimitedApproval: (spender: string, symbol: string, holder: string): string =>
    `Unlimited approval: ${spender} can take all the ${symbol} that ${holder} holds, now or later.`,
  mayBeUnlimited: (): string => "May be an unlimited approval.",
  changesOwner: (contract: string, owner: string): string => `Changes the owner: ${owner} will control ${contract}.`,
  renouncesOwner: (contract: string): string => `Changes the owner: no one will control ${contract} again.`,
  grantsRole: (role: string, account: string, contract: string): string =>
    `Grants a role: ${account} gets ${role} on ${contract}.`,
  revokesRole: (role: string, account: string, contract: string): string =>
    `Revokes a role: ${account} stops being ${role} on ${contract}.`,
  changesTimelock: (contract: string, timelock: string): string =>
    `Changes the timelock: ${timelock} will execute the proposals of ${contract}.`,
  changesControl: (contract: string): string => `May change who controls ${contract}.`,
  replacesCode: (contract: string): string => `Replaces the code of ${contract}.`,
  arbitraryCode: (): string => "Its code can do anything that the DAO can, such as move its funds or change its rules.",
  uncappedAirdrop: (symbol: string): string =>
    `Can mint any amount: the root hides who may claim ${symbol} and how much, and nothing caps the total.`,
  unreadData: (argument: string, contract: string): string =>
    `Carries data that was not read, in ${argument}. ${capitalizeLabel(contract)} may run it as a call.`,
  tooLarge: (limit: string): string => `The calldata is larger than ${limit}, so it was not decoded.`,
  wouldFail: (reason: string): string => `Would fail if run now: ${reason}.`,
  noContract: (target: string): string => `There is no contract at the target, ${target}.`,
  noFunction: (contract: string): string => `The function does not exist on ${contract}, so the call would fail.`,
  untrustedToken: (symbol: string): string => `This token calls itself ${symbol}, but it is not the known ${symbol}.`,
};
