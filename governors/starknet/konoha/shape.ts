import { z } from "zod";
import type { ContractClass } from "../../../chain/starknet/types.ts";
import { functionsOf, type HasFunction } from "../common/contract.ts";

/** How one class of Konoha behaves. docs/governors.md lists the known ones. */
export interface ClassTraits {
  has: HasFunction;
  /** False for code that a DAO upgraded to and that governs nothing. */
  governs: boolean;
  /** The contracts in this repository: quorum and supply are fixed per proposal, and everything has a view. */
  fixedResults: boolean;
  /** This repository's contracts after their first release: a delay, a window, cancelling, and one view of a proposal. */
  safeguards: boolean;
  /** Executing a proposal emits nothing, so only storage tells. */
  silentExecution: boolean;
  /** `get_proposal_details` has the deadline. */
  deadlineInDetails: boolean;
  earlyPass: boolean;
  /** The quorum can be changed by proposal. Otherwise it is compiled in. */
  storedQuorum: boolean;
  /** "No" is −1 instead of 2. */
  negativeNo: boolean;
}

const CORE = ["submit_proposal", "vote", "get_proposal_status", "apply_passed_proposal"];

const abiEntry = z.object({ type: z.string(), name: z.string(), members: z.array(z.unknown()).optional() });

export function recognizes(contractClass: ContractClass): boolean {
  return CORE.every(functionsOf(contractClass));
}

export function shapeOf(contractClass: ContractClass): ClassTraits {
  const has = functionsOf(contractClass);
  const entries = contractClass.abi.flatMap((entry) => abiEntry.safeParse(entry).data ?? []);
  const fixedResults = has("get_proposal_quorum") && has("get_proposal_supply");
  // Cairo 0 has an `Upgraded` too, with no path in its name and no proposal in its data.
  const emitsUpgraded = entries.some(({ type, name }) => type === "event" && name.endsWith("::Upgraded"));
  return {
    has,
    governs: recognizes(contractClass),
    fixedResults,
    safeguards: fixedResults && has("get_proposal") && has("get_safeguards"),
    silentExecution: !fixedResults && !emitsUpgraded,
    deadlineInDetails:
      fixedResults || entries.some(({ name, members }) => name.endsWith("PropDetails") && members?.length === 3),
    earlyPass: !has("get_adjusted_voting_power"),
    storedQuorum: has("set_default_proposal_params"),
    // No ABI tells. These are the classes from before mid-2023, and a wrong guess reverts instead of miscounting.
    negativeNo: !has("get_vote_counts") || (has("vote_investor") && !has("claim")),
  };
}
