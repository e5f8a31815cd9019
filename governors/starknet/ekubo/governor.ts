import { toHex } from "../../../chain/starknet/felt.ts";
import type { ContractClass } from "../../../chain/starknet/types.ts";
import type { Governor } from "../../../governance/governor.ts";
import { InputError } from "../../../governance/model.ts";
import { holdingsOf } from "../common/balances.ts";
import { encodeCalls, previewCalls } from "../common/calls.ts";
import { functionsOf } from "../common/contract.ts";
import { DRAFT_KINDS, draftCalls } from "../common/drafts.ts";
import type { StarknetGovernorOptions } from "../common/options.ts";
import { connect } from "./contract.ts";
import { delegationSource } from "./delegations.ts";
import { decodeEvent } from "./events.ts";
import { listProposalIds } from "./ids.ts";
import { createIntents } from "./intents.ts";
import { readVotingPower } from "./power.ts";
import { detailsOf, readProposal, recoverProposal } from "./read.ts";

/** Whether a class is Ekubo's governor. */
export function recognizes(contractClass: ContractClass): boolean {
  return ["propose", "vote", "execute", "get_staker", "get_proposal"].every(functionsOf(contractClass));
}

export function createEkubo(options: StarknetGovernorOptions): Governor {
  const { address, previewer, settings } = options;
  const contract = connect(options);

  return {
    choices: ["yes", "no"],
    sequentialIds: false,

    filters: async () => [{ address, keys: [] }],
    decode: (event) => (event.address === address ? decodeEvent(event) : []),
    read: (reading) => readProposal(contract, reading),
    readsPastAtOnce: true,
    proposalIds: listProposalIds(contract),
    recover: (id, at) => recoverProposal(contract, id, at),
    delegations: () => delegationSource(contract),
    // A proposal keeps the config that it was made with.
    isFinal: ({ nextChange, actionableAt }) => nextChange === undefined && actionableAt === undefined,

    votingPower: (voter, proposals) => readVotingPower(contract, voter, proposals),
    preview: async (proposal) =>
      proposal.partial
        ? proposal.preview
        : previewCalls(previewer, detailsOf(proposal).calls, await contract.context("latest")),
    decodeCall: async (input) => previewer.decode(input, await contract.context("latest")),

    voteCall({ id }, choice) {
      if (choice === "abstain") throw new InputError("This DAO has no abstain. Vote yes or no.");
      const yea = choice === "yes";
      const felt = toHex(BigInt(id));
      return {
        to: address,
        entrypoint: "vote",
        calldata: [felt, yea ? "0x1" : "0x0"],
        args: { id: felt, yea: String(yea) },
      };
    },
    nextStep(proposal) {
      if (proposal.actionableAt === undefined) return undefined;
      const [id, calls] = [toHex(BigInt(proposal.id)), encodeCalls(detailsOf(proposal).calls)];
      const call = {
        to: address,
        entrypoint: "execute",
        calldata: [id, ...calls],
        args: { id, calls: calls.join(", ") },
      };
      return { label: "Execute", call };
    },

    intents: createIntents(contract),
    draftKinds: async () => DRAFT_KINDS,
    draft: async (kind, args, more = []) =>
      draftCalls(options, "propose_and_describe", [{ kind, args }, ...more], await contract.context("latest")),

    async treasury() {
      const holder = settings.treasury ?? address;
      return {
        address: holder,
        balances: await holdingsOf(options, holder, await contract.context("latest")),
        pending: [],
      };
    },
  };
}
