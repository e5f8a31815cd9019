// Reads which DAO a person means by an address, a link or a name. A link is only parsed, and never fetched.
import { unescape as decode } from "node:querystring";
import { EXPLORERS } from "../chain/evm/networks.ts";
import { InputError } from "../governance/model.ts";
import { bareValue, quote } from "../governance/typed/text.ts";
import { CATALOGUE, type CatalogueEntry, CHAINS, chainWithId, entriesNamed, type KnownChain } from "./catalogue.ts";

export type DaoTarget =
  /** `address` is as typed, or a space's id. Without `chain` it may be on any; `host` is that of a link's site. */
  | { kind: "address"; address: string; chain?: KnownChain; host?: string }
  | { kind: "catalogue"; entries: CatalogueEntry[] };

const SPACE = /^[\p{L}\p{N}\p{Extended_Pictographic}_.-]{1,100}$/u;
const SNAPSHOT_SITE = /(^|\.)snapshot\.(org|box|page)$/;
const TALLY_SITE = /(^|\.)(tally\.xyz|withtally\.com)$/;

/** The prefixes by which Snapshot's links and wallets name a chain, as in "arb1:0x…". */
const PREFIXES = new Map<string, KnownChain>([
  ["s", CHAINS.snapshot],
  ["s-tn", CHAINS.snapshotTestnet],
  ["sn", CHAINS.starknet],
  ["sn-sep", CHAINS.starknetSepolia],
  ["eth", CHAINS.ethereum],
  ["oeth", CHAINS.optimism],
  ["bnb", CHAINS.bsc],
  ["matic", CHAINS.polygon],
  ["mnt", CHAINS.mantle],
  ["base", CHAINS.base],
  ["arb1", CHAINS.arbitrum],
  ["sep", CHAINS.sepolia],
]);

const EXPLORER_HOSTS = new Map<string, KnownChain>([
  ...Object.entries(EXPLORERS).map(([id, url]) => [new URL(url).host, chainWithId("evm", BigInt(id))] as const),
  ["eth.blockscout.com", CHAINS.ethereum],
  ["voyager.online", CHAINS.starknet],
  ["starkscan.co", CHAINS.starknet],
  ["sepolia.voyager.online", CHAINS.starknetSepolia],
  ["sepolia.starkscan.co", CHAINS.starknetSepolia],
]);

function space(id: string, chain: KnownChain): DaoTarget {
  if (!SPACE.test(id)) throw new InputError(`${quote(id)} is not the id of a Snapshot space, such as name.eth.`);
  return { kind: "address", address: id.toLowerCase(), chain };
}

/** An address or a space, perhaps after its chain's prefix. */
function bareTarget(text: string, hub: KnownChain = CHAINS.snapshot): DaoTarget | undefined {
  const [, prefix, rest = text] = /^([a-z][a-z0-9-]*):(.+)$/i.exec(text) ?? [];
  const chain = prefix === undefined ? undefined : PREFIXES.get(prefix.toLowerCase());
  if (chain?.kind === "snapshot") return space(rest, chain);
  const digits = /^(?:0x([0-9a-f]+)|([0-9a-f]{40,}))$/i.exec(rest);
  if (digits && prefix !== undefined && !chain)
    throw new InputError(`The bot does not know the chain ${quote(prefix)}. Paste the address alone.`);
  if (digits) return { kind: "address", address: `0x${digits[1] ?? digits[2]}`, chain };
  if (prefix === undefined && /^[^\s/]+\.[a-z]{2,12}$/i.test(text)) return space(text, hub);
  if (!/^0x/i.test(rest)) return undefined;
  const cause = /…|\.\.\./.test(rest) ? "is a shortened address" : "is not an address";
  throw new InputError(`${quote(text)} ${cause}. Paste the governor's whole address.`);
}

/** Tally names a governor as "eip155:CHAIN:ADDRESS", in its paths and in `govId`. */
function eip155Target(text: string): DaoTarget | undefined {
  const [, id, address] = /\beip155:(\d{1,15}):(0x[0-9a-f]{40})\b/i.exec(text) ?? [];
  return id && address ? { kind: "address", address, chain: chainWithId("evm", BigInt(id)) } : undefined;
}

function catalogued(name: string | undefined, site: string): DaoTarget {
  const entries = entriesNamed(name ?? "");
  if (entries.length > 0) return { kind: "catalogue", entries };
  throw new InputError(
    `That ${site} link does not hold the governor's address, and the bot opens no links. Copy the address from the DAO's page there, and paste it.`,
  );
}

function snapshotTarget({ hash, pathname }: URL, host: string): DaoTarget {
  const [first = "", second] = decode(hash.slice(1).split("?")[0] || pathname)
    .split("/")
    .filter(Boolean);
  if (first === "org") return catalogued(second, "Snapshot");
  const target = bareTarget(first, /^(testnet|demo)\./.test(host) ? CHAINS.snapshotTestnet : CHAINS.snapshot);
  if (target) return target;
  throw new InputError("That Snapshot link names no space. Open the space, and copy the link from there.");
}

function linkTarget(url: URL): DaoTarget {
  const host = url.host.replace(/^www\./, "");
  const path = decode(url.pathname);
  const named = eip155Target(path + decode(url.search));
  if (named) return named;
  if (SNAPSHOT_SITE.test(host)) return snapshotTarget(url, host);
  // On a voting site, an address in the path is a delegate's.
  if (TALLY_SITE.test(host)) return catalogued(/^\/gov\/([^/]+)/.exec(path)?.[1], "Tally");
  const entries = CATALOGUE.filter(({ sites }) => sites?.includes(host));
  if (entries.length > 0) return { kind: "catalogue", entries };

  const [, page = "", address] = /([^/]*)\/(0x[0-9a-f]+)(?:\/|$)/i.exec(path) ?? [];
  if (/^(tx|txs|transactions?|block|class|event)$/i.test(page))
    throw new InputError("That link is not to a contract. Open the governor's own page, and copy the link from there.");
  if (address && !/^(delegates?|proposals?|profile)$/i.test(page))
    return { kind: "address", address, chain: EXPLORER_HOSTS.get(host), host };
  throw new InputError(
    "That link does not hold the governor's address, and the bot opens no links. Paste the address.",
  );
}

/**
 * Reads a text as a link. A link may come without "https://". A bare domain counts only if it is a site that we know,
 * and not a space.
 */
function asUrl(text: string): URL | undefined {
  const isSite = CATALOGUE.some(({ sites }) => sites?.includes(text.toLowerCase().replace(/^www\./, "")));
  const hasScheme = /^https?:\/\//i.test(text);
  const whole = hasScheme ? text : `https://${text}`;
  return (hasScheme || isSite || /^[\w.-]+\.[a-z]+[/#]/i.test(text)) && URL.canParse(whole)
    ? new URL(whole)
    : undefined;
}

/**
 * Reads the address, link or name by which a person means a DAO. Undefined for a name that the catalogue lacks. Throws
 * `InputError` at an address or a link that cannot be used.
 */
export function parseDaoTarget(typed: string): DaoTarget | undefined {
  const text = bareValue(typed);
  const url = asUrl(text);
  if (url) return linkTarget(url);
  const target = eip155Target(text) ?? bareTarget(text);
  const entries = entriesNamed(text);
  return target ?? (entries.length > 0 ? { kind: "catalogue", entries } : undefined);
}
