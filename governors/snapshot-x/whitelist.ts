// Merkle whitelists: the chain holds only the root, and the list is on IPFS, two documents away.
import { setImmediate as yieldToOthers } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import type { Ipfs } from "../../chain/ipfs.ts";
import { whitelistDocument } from "./documents.ts";
import type { SpaceSettings } from "./settings.ts";
import { type Space, strategyKey, type VotingStrategy, type WhitelistEntry, type Words } from "./space.ts";

const MAX_WHITELIST_BYTES = 16 * 1024 * 1024;
const MAX_CACHED_WHITELISTS = 8;
/** Pedersen hashes are slow, so a long list is hashed a little at a time. */
const HASHES_PER_TURN = 8;

interface Whitelist {
  entryOf(voter: string): WhitelistEntry | undefined;
  /** The voter's parameters for a vote. Undefined if the list is not the one whose root the strategy holds. */
  proofOf(entry: WhitelistEntry): Promise<Words | undefined>;
}

interface Tree {
  /** A binary heap, with the root first and the leaves filled in from the end. */
  nodes: bigint[];
  positions: Map<WhitelistEntry, number>;
}

async function buildTree({ whitelist }: Space, entries: WhitelistEntry[]): Promise<Tree> {
  const leaves: { entry: WhitelistEntry; hash: bigint }[] = [];
  for (const entry of entries) {
    if (leaves.push({ entry, hash: whitelist.leaf(entry) }) % HASHES_PER_TURN === 0) await yieldToOthers();
  }
  if (whitelist.sortsLeaves) leaves.sort((a, b) => Number(a.hash - b.hash));
  const last = 2 * leaves.length - 2;
  const nodes = [...new Array<bigint>(leaves.length - 1).fill(0n), ...leaves.map(({ hash }) => hash).reverse()];
  for (let index = leaves.length - 2; index >= 0; index--) {
    const [left = 0n, right = 0n] = nodes.slice(2 * index + 1, 2 * index + 3);
    nodes[index] = left < right ? whitelist.parent(left, right) : whitelist.parent(right, left);
    if (index % HASHES_PER_TURN === 0) await yieldToOthers();
  }
  return { nodes, positions: new Map(leaves.map(({ entry }, index) => [entry, last - index])) };
}

function siblingsOf({ nodes }: Tree, position: number): bigint[] {
  const proof: bigint[] = [];
  for (let at = position; at > 0; at = Math.floor((at - 1) / 2))
    proof.push(nodes[at % 2 === 1 ? at + 1 : at - 1] ?? 0n);
  return proof;
}

function whitelistOf(space: Space, strategy: VotingStrategy, entries: WhitelistEntry[]): Whitelist {
  // Where an address is listed twice, Snapshot's site takes the first entry.
  const byAddress = new Map(entries.toReversed().map((entry) => [entry.address, entry]));
  let building: Promise<Tree> | undefined;
  return {
    entryOf: (voter) => byAddress.get(BigInt(voter)),
    async proofOf(entry) {
      building ??= buildTree(space, entries);
      // An entry that is out of range for the contract cannot be hashed, so the list is not the strategy's.
      const tree = await building.catch(() => undefined);
      if (!tree || tree.nodes[0] !== BigInt(strategy.params[0] ?? 0)) return undefined;
      return space.whitelist.userParams(entry, siblingsOf(tree, tree.positions.get(entry) ?? 0));
    },
  };
}

/** Gives a strategy's whitelist, or undefined while it cannot be fetched. */
export type Whitelists = (strategy: VotingStrategy) => Promise<Whitelist | undefined>;

export function createWhitelists(space: Space, settings: SpaceSettings, ipfs: Ipfs): Whitelists {
  const lists = new LRUCache<string, Whitelist, { strategy: VotingStrategy }>({
    max: MAX_CACHED_WHITELISTS,
    ignoreFetchAbort: true,
    async fetchMethod(_key, _stale, { context: { strategy } }) {
      const uri = (await settings.metadata(strategy))?.payload;
      const { data } = whitelistDocument.safeParse(uri && (await ipfs.document(uri, MAX_WHITELIST_BYTES)));
      return data && whitelistOf(space, strategy, data.tree);
    },
  });
  return (strategy) => lists.fetch(strategyKey(strategy), { context: { strategy } });
}
