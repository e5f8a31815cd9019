import { ContractError } from "../errors.ts";
import type { EvmChain } from "./types.ts";

/**
 * The block in which a contract was deployed, by bisection. Throws `ContractError` if there is none at the address,
 * and `PrunedStateError` if the nodes do not keep state from that far back.
 */
export async function findDeployment(chain: EvmChain, address: string): Promise<number> {
  const exists = async (block: number): Promise<boolean> => (await chain.code(address, block)) !== "0x";
  let present = (await chain.head()).number;
  if (!(await exists(present))) throw new ContractError("no-contract", `There is no contract at ${address}`);

  // Stepping back from the head finds a recent contract on a pruned node too.
  let absent = -1;
  for (let step = 1; present > 0 && absent < 0; step *= 2) {
    const block = Math.max(present - step, 0);
    if (await exists(block)) present = block;
    else absent = block;
  }
  while (present - absent > 1) {
    const middle = Math.floor((absent + present) / 2);
    if (await exists(middle)) present = middle;
    else absent = middle;
  }
  return present;
}
