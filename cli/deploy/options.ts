// Checks the flags of `deploy`, before the first fee is paid, and fills in what they leave out.
import { canonicalAddress } from "../../config/check.ts";
import { UsageError } from "../../config/errors.ts";
import type { Credentials } from "./account.ts";
import { type CurvePoint, type Genesis, type Holder, totalVotes } from "./genesis.ts";
import type { ExistingToken } from "./inspect.ts";

/** As typed. */
export interface DeployFlags {
  rpc: string;
  account: string;
  name: string;
  symbol?: string;
  token?: string;
  holder?: string[];
  treasury?: string;
  guardian?: string;
  quorum: string;
  minQuorum?: string;
  votingHours: string;
  delayHours: string;
  windowDays: string;
  maxOpen: string;
  curve: string;
}

/** A genesis without the parts that may depend on an existing token. `minQuorum` has 18 decimals. */
export type Settings = Omit<Genesis, "symbol" | "minQuorum"> & { symbol?: string; minQuorum?: bigint };

export const DECIMALS = 18;
const HOUR = 3600;
const DAY = 24 * HOUR;
const DEFAULT_VOTES = "1000000";
const DEFAULT_TREASURY = "1000000";
/** Of an existing token's supply. It is low because much of a supply is never staked. */
const DEFAULT_MIN_QUORUM_PERCENT = 2n;
const SYMBOL = /^[\w.-]{1,16}$/;
/** The contracts count in u128. Staying far below leaves room for what staking and vesting mint. */
const MAX_SUPPLY = 10n ** 33n;
/** The order of the STARK curve. */
const KEY_BOUND = 0x800000000000010ffffffffffffffffb781126dcae7b2321e66a241adc64d2fn;
// The bounds of contracts/src/governance/{rules,safeguards,boosts}.cairo.
const MAX_QUORUM = 50;
const MAX_VOTING_HOURS = 90 * 24;
const MAX_DELAY_HOURS = 30 * 24;
const MAX_WINDOW_DAYS = 90;
const MAX_OPEN_PROPOSALS = 20;
const MAX_RATE = 65_535;
const WARMUP_DAYS = 7;
const MAX_LOCK_DAYS = 3650;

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

function curve(text: string): CurvePoint[] {
  const points = text.split(",").map((point) => {
    const [, days, rate] = (/^\s*([1-9]\d*):([1-9]\d*)\s*$/.exec(point) ?? []).map(Number);
    if (!days || !rate || days > MAX_LOCK_DAYS || rate > MAX_RATE) {
      throw new UsageError(
        `--curve takes DAYS:RATE pairs, such as 30:100,365:150. DAYS is 1 to ${MAX_LOCK_DAYS}, and RATE is the votes for 100 tokens, 1 to ${MAX_RATE}.`,
      );
    }
    if (rate > 100 && days < WARMUP_DAYS) {
      throw new UsageError(`In --curve, a rate above 100 needs a lock of at least ${WARMUP_DAYS} days.`);
    }
    return { seconds: days * DAY, rate };
  });
  if (new Set(points.map(({ seconds }) => seconds)).size < points.length) {
    throw new UsageError("--curve names one lock length twice.");
  }
  return points.sort((a, b) => a.seconds - b.seconds);
}

function privateKey(text = ""): string {
  const key = text.trim();
  if (!key) throw new UsageError("Set STARKNET_PRIVATE_KEY to the account's key, for this command only.");
  if (!/^0x[0-9a-f]{1,64}$/i.test(key) || BigInt(key) === 0n || BigInt(key) >= KEY_BOUND) {
    throw new UsageError("STARKNET_PRIVATE_KEY is not a Starknet private key. It is written as 0x….");
  }
  return key;
}

export function parseCredentials(flags: Pick<DeployFlags, "rpc" | "account">, key: string | undefined): Credentials {
  if (!/^https?:\/\//i.test(flags.rpc) || !URL.canParse(flags.rpc)) {
    throw new UsageError("--rpc takes an http or https URL.");
  }
  return { rpc: flags.rpc, account: address("--account", flags.account), privateKey: privateKey(key) };
}

function allocation(flags: DeployFlags): Pick<Settings, "existingToken" | "holders" | "treasuryTokens"> {
  if (flags.token !== undefined) {
    if (flags.holder || flags.treasury !== undefined) {
      throw new UsageError(
        "--holder and --treasury mint a new token, so they cannot go with --token. Its holders stake to get votes, and you send the treasury its tokens afterwards.",
      );
    }
    return { existingToken: address("--token", flags.token), holders: [], treasuryTokens: 0n };
  }
  const holders = (flags.holder ?? [`${address("--account", flags.account)}:${DEFAULT_VOTES}`]).map(holder);
  if (totalVotes(holders) === 0n) throw new UsageError("At least one --holder needs votes.");
  const treasuryTokens = amount("--treasury", flags.treasury ?? DEFAULT_TREASURY);
  const supply = holders.reduce((sum, { votes, tokens }) => sum + votes + tokens, treasuryTokens);
  if (supply > MAX_SUPPLY) throw new UsageError("--holder and --treasury may add up to 10^15 tokens at most.");
  return { holders, treasuryTokens };
}

export function parseSettings(flags: DeployFlags): Settings {
  const name = flags.name.trim();
  if (!/^\P{Cc}{1,64}$/u.test(name)) throw new UsageError("--name takes 1 to 64 characters on one line.");
  return {
    name,
    symbol: flags.symbol,
    ...allocation(flags),
    guardian: flags.guardian === undefined ? undefined : address("--guardian", flags.guardian),
    quorumPercent: count("--quorum", flags.quorum, MAX_QUORUM),
    minQuorum: flags.minQuorum === undefined ? undefined : amount("--min-quorum", flags.minQuorum),
    votingSeconds: count("--voting-hours", flags.votingHours, MAX_VOTING_HOURS) * HOUR,
    delaySeconds: count("--delay-hours", flags.delayHours, MAX_DELAY_HOURS) * HOUR,
    windowSeconds: count("--window-days", flags.windowDays, MAX_WINDOW_DAYS) * DAY,
    maxOpenProposals: count("--max-open", flags.maxOpen, MAX_OPEN_PROPOSALS),
    curve: curve(flags.curve),
  };
}

function minQuorumOf({ minQuorum, holders, quorumPercent }: Settings, token: ExistingToken | undefined): bigint {
  const supply = token?.supply ?? totalVotes(holders);
  const percent = token ? DEFAULT_MIN_QUORUM_PERCENT : BigInt(quorumPercent);
  const floor =
    minQuorum === undefined
      ? (supply * percent + 99n) / 100n
      : minQuorum / 10n ** BigInt(DECIMALS - (token?.decimals ?? DECIMALS));
  if (floor === 0n || floor > supply || floor > MAX_SUPPLY) {
    const limit = token ? "the token's supply" : "the first holders' votes";
    throw new UsageError(`--min-quorum must be above zero and no more than ${limit}.`);
  }
  return floor;
}

/** `token` describes `settings.existingToken`, if there is one. */
export function completeGenesis(settings: Settings, token?: ExistingToken): Genesis {
  const fromToken = SYMBOL.test(token?.symbol ?? "") ? token?.symbol : undefined;
  const fromName = (settings.name.match(/[a-z\d]+/i)?.[0] ?? "").slice(0, 5).toUpperCase();
  const symbol = settings.symbol ?? fromToken ?? fromName;
  if (!SYMBOL.test(symbol)) throw new UsageError("--symbol takes 1 to 16 ASCII letters or digits.");
  return { ...settings, symbol, minQuorum: minQuorumOf(settings, token) };
}
