// Compares the state that we compute for a proposal with the contract's own answer.
import type { BlockHeader } from "../../../chain/types.ts";
import type { Deployment } from "./deployment.ts";

/**
 * Says how the contract's answer at a block differs from what `compute` gives there, for `mismatchFields`.
 * A devnet answers for an old block with the present time, so an answer that is right at the head's time is accepted.
 */
export async function findMismatch(
  { chain }: Deployment,
  at: BlockHeader,
  answer: string,
  compute: (at: BlockHeader) => string,
): Promise<string | undefined> {
  const expected = compute(at);
  if (answer === expected) return undefined;
  if (answer === compute({ ...at, timestamp: (await chain.head()).timestamp })) return undefined;
  return `is ${answer}, though its votes and dates suggest ${expected}`;
}
