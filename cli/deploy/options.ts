// Everything is checked here, before the first fee is paid.
import { canonicalAddress } from "../../config/check.ts";
import { UsageError } from "../../config/errors.ts";
import type { DeployOptions, Holder } from "./suite.ts";

/** As typed. */
export interface DeployFlags {
  rpc: string;
  account: string;
  name: string;
  symbol?: string;
  holder?: string[];
  treasury: string;
  guardian?: string;
  quorum: string;
  votingHours: string;
}

const DECIMALS = 18;
const DEFAULT_VOTES = "1000000";
/** The contracts count in u128. Staying far below leaves room for what staking and vesting mint. */
const MAX_SUPPLY = 10n ** 33n;
/** The order of the STARK curve. */
const KEY_BOUND = 0x800000000000010ffffffffffffffffb781126dcae7b2321e66a241adc64d2fn;
// The bounds of contracts/src/governance/rules.cairo.
const MAX_QUORUM = 50;
const MAX_VOTING_HOURS = 90 * 24;

// No message repeats what was typed: a key pasted in the wrong place must not reach a log.

function address(flag: string, text: string): string {
  const canonical = canonicalAddress("starknet", text);
  if (!canonical || BigInt(canonical) === 0n) throw new UsageError(`${flag} takes a Starknet address, as 0x….`);
  return canonical;
}

function amount(flag: string, text: string): bigint {
  const [, whole, fraction = ""] = /^(\d+)(?:\.(\d{1,18}))?$/.exec(text) ?? [];
  if (whole === undefined) throw new UsageError(`${flag} takes amounts in tokens, such as 1000 or 0.5.`);
  return BigInt(whole + fraction.padEnd(DECIMALS, "0"));
}

function count(flag: string, text: string, max: number): number {
  if (!/^[1-9]\d*$/.test(text) || Number(text) > max) throw new UsageError(`${flag} takes a number from 1 to ${max}.`);
  return Number(text);
}

function holder(text: string): Holder {
  const [who = "", votes, tokens = "0", ...surplus] = text.split(":");
  if (votes === undefined || surplus.length > 0) throw new UsageError("--holder takes ADDRESS:VOTES[:TOKENS].");
  return { address: address("--holder", who), votes: amount("--holder", votes), tokens: amount("--holder", tokens) };
}

function privateKey(text = ""): string {
  const key = text.trim();
  if (!key) throw new UsageError("Set STARKNET_PRIVATE_KEY to the account's key, for this command only.");
  if (!/^0x[0-9a-f]{1,64}$/i.test(key) || BigInt(key) === 0n || BigInt(key) >= KEY_BOUND) {
    throw new UsageError("STARKNET_PRIVATE_KEY is not a Starknet private key. It is written as 0x….");
  }
  return key;
}

export function parseDeployOptions(flags: DeployFlags, key: string | undefined): DeployOptions {
  if (!/^https?:\/\//i.test(flags.rpc) || !URL.canParse(flags.rpc)) {
    throw new UsageError("--rpc takes an http or https URL.");
  }
  const account = address("--account", flags.account);
  const name = flags.name.trim();
  if (!/^\P{Cc}{1,64}$/u.test(name)) throw new UsageError("--name takes 1 to 64 characters on one line.");
  const symbol = flags.symbol ?? (name.match(/[a-z\d]+/i)?.[0] ?? "").slice(0, 5).toUpperCase();
  if (!/^[\w.-]{1,16}$/.test(symbol)) throw new UsageError("--symbol takes 1 to 16 ASCII letters or digits.");

  const holders = (flags.holder ?? [`${account}:${DEFAULT_VOTES}`]).map(holder);
  if (!holders.some(({ votes }) => votes > 0n)) throw new UsageError("At least one --holder needs votes.");
  const treasuryTokens = amount("--treasury", flags.treasury);
  const supply = holders.reduce((sum, { votes, tokens }) => sum + votes + tokens, treasuryTokens);
  if (supply > MAX_SUPPLY) throw new UsageError("--holder and --treasury may add up to 10^15 tokens at most.");

  return {
    rpc: flags.rpc,
    account,
    name,
    symbol,
    holders,
    treasuryTokens,
    guardian: flags.guardian === undefined ? undefined : address("--guardian", flags.guardian),
    quorumPercent: count("--quorum", flags.quorum, MAX_QUORUM),
    votingSeconds: count("--voting-hours", flags.votingHours, MAX_VOTING_HOURS) * 3600,
    privateKey: privateKey(key),
  };
}
