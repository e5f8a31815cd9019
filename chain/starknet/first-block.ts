import { ContractError, PrunedStateError } from "../errors.ts";
import type { StarknetChain } from "./types.ts";

/**
 * The block in which a contract was deployed; undefined if the nodes no longer have the state that would tell.
 * Throws ContractError if there is no contract at the address.
 */
export async function findDeployment(chain: StarknetChain, address: string): Promise<number | undefined> {
  let high = (await chain.head()).number;
  await chain.classHashAt(address, high);
  let low = 0;
  // Pruned blocks are searched past, since a young contract may lie within the state that is kept.
  let prunedBelow = false;
  while (low < high) {
    const middle = (low + high) >> 1;
    try {
      await chain.classHashAt(address, middle);
      high = middle;
    } catch (error) {
      prunedBelow = error instanceof PrunedStateError;
      if (!prunedBelow && !(error instanceof ContractError)) throw error;
      low = middle + 1;
    }
  }
  return prunedBelow ? undefined : low;
}
