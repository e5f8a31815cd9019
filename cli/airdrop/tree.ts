// The Merkle tree of an airdrop, as contracts/src/distribution/merkle.cairo checks it.
import { hash } from "starknet";
import { toHex } from "../../chain/starknet/felt.ts";

export interface Recipient {
  address: string;
  /** In base units. */
  amount: bigint;
}

export interface Tree {
  root: string;
  /** In the order of the recipients. */
  proofs: string[][];
}

const pedersen = (a: bigint, b: bigint): bigint => BigInt(hash.computePedersenHash(a, b));

function parentsOf(level: bigint[]): bigint[] {
  return Array.from({ length: Math.ceil(level.length / 2) }, (_, index) => {
    const [left = 0n, right = 0n] = level.slice(2 * index, 2 * index + 2);
    return left < right ? pedersen(left, right) : pedersen(right, left);
  });
}

/** Gives the root and proofs of starknet.js's `MerkleTree`, which would hash a whole path again for each proof. */
export function buildTree(recipients: Recipient[]): Tree {
  const levels: bigint[][] = [];
  let level = recipients.map(({ address, amount }) => pedersen(BigInt(address), amount));
  while (level.length > 1) {
    levels.push(level);
    level = parentsOf(level);
  }
  return {
    root: toHex(level[0] ?? 0n),
    proofs: recipients.map((_, leaf) => levels.map((nodes, depth) => toHex(nodes[(leaf >> depth) ^ 1] ?? 0n))),
  };
}
