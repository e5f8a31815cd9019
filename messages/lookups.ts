// Names, tokens and explorer links for messages. They come from a node, so a message goes without any that is slow.
import { createCache } from "../chain/cache.ts";
import type { ChainLookups } from "../chain/lookup-types.ts";
import { lookupsOf } from "../chain/lookups.ts";
import { within } from "../chain/waiting.ts";
import { shortHex } from "../governance/format.ts";
import type { Chain, Dao } from "../governance/governor.ts";
import type { Vote } from "../governance/model.ts";
import { oneLine } from "../governance/proposal-text.ts";
import type { Span } from "./message.ts";

/** How long a message waits for a name or a link before it goes without. */
const MAX_WAIT_MS = 1500;
/**
 * How long a message waits for a token's symbol and decimals. It is longer because an amount in base units is hard to
 * read, and each token is asked for only once.
 */
const MAX_TOKEN_WAIT_MS = 4000;
const MAX_CACHED_TOKENS = 500;
const MAX_REASON_LENGTH = 300;

type Page = Parameters<Chain["explorerUrl"]>[0];

/** The answer, or undefined if it fails or is slow. */
async function ifQuick<T>(ask: () => Promise<T> | undefined, ms = MAX_WAIT_MS): Promise<T | undefined> {
  try {
    return await within(ms, Promise.resolve(ask()));
  } catch {
    return undefined;
  }
}

type TokenLookup = ReturnType<ChainLookups["token"]>;
const tokenCaches = new WeakMap<Chain, ReturnType<typeof createCache<TokenLookup>>>();

/** A contract's symbol and decimals, if it is a token. */
export async function tokenAt(chain: Chain, address: string): TokenLookup {
  const cache = tokenCaches.get(chain) ?? createCache<TokenLookup>(MAX_CACHED_TOKENS);
  tokenCaches.set(chain, cache);
  const lookups = await lookupsOf(chain);
  return ifQuick(() => cache(address, () => lookups.token(address)), MAX_TOKEN_WAIT_MS);
}

export function explorerUrl(chain: Chain | undefined, page: Page, id: string): Promise<string | undefined> {
  return ifQuick(() => chain?.explorerUrl(page, id));
}

/** A link to a page on the block explorer; undefined where there is no explorer. */
export async function explorerLink(
  chain: Chain | undefined,
  page: Page,
  id: string,
  text: string,
): Promise<Span | undefined> {
  const url = await explorerUrl(chain, page, id);
  return url ? { kind: "link", text, url } : undefined;
}

/** An address as people know it: its label, its name, or its two ends. */
export async function addressName(dao: Dao | undefined, address: string): Promise<string> {
  const name = dao?.labels[address] ?? (await ifQuick(() => dao?.chain.nameOf(address)));
  return name ? oneLine(name, 48) : shortHex(address);
}

/** The start of a voter's reason, which may have to be fetched. */
export async function voteReason(dao: Dao | undefined, vote: Vote): Promise<string | undefined> {
  const reason = vote.reason ?? (vote.reasonUri && (await ifQuick(() => dao?.governor.voteReason?.(vote))));
  return reason && oneLine(reason.slice(0, 2 * MAX_REASON_LENGTH), MAX_REASON_LENGTH);
}
