// Lists a governor's proposals. Each id is a hash of the governor's address and a counter that it keeps in storage.
import { hash } from "starknet";
import { selectorOf } from "../../../chain/starknet/felt.ts";
import type { Governor } from "../../../governance/governor.ts";
import type { EkuboContract } from "./contract.ts";

const DOMAIN = selectorOf("governance::governor::Governor::get_proposal_id");
const MAX_LISTED = 200;

export function listProposalIds(contract: EkuboContract): NonNullable<Governor["proposalIds"]> {
  const { chain, address } = contract;
  const ids = new Map<number, string>();
  let ruleHolds: boolean | undefined;

  function idOf(nonce: number): string {
    const id = ids.get(nonce) ?? String(BigInt(hash.computePoseidonHashOnElements([DOMAIN, address, nonce])));
    ids.set(nonce, id);
    return id;
  }

  return async (at, after) => {
    const count = Number(await chain.storage(address, "nonce", [], at.number));
    // A fork may keep no such counter, or make its ids in another way.
    if (count === 0 || !Number.isSafeInteger(count)) return undefined;
    ruleHolds ??= (await contract.findProposal(BigInt(idOf(count - 1)), at.number)) !== undefined;
    if (!ruleHolds) return undefined;
    const newestFirst: string[] = [];
    for (let nonce = count - 1; nonce >= 0 && newestFirst.length < MAX_LISTED && idOf(nonce) !== after; nonce--) {
      newestFirst.push(idOf(nonce));
    }
    return newestFirst.reverse();
  };
}
