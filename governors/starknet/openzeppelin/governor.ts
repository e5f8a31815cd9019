import { createCache } from "../../../chain/cache.ts";
import { unlessRefused } from "../../../chain/errors.ts";
import { toHex } from "../../../chain/starknet/felt.ts";
import type { ContractClass } from "../../../chain/starknet/types.ts";
import type { ChainEvent, TransactionCall } from "../../../chain/types.ts";
import type { Governor, Step } from "../../../governance/governor.ts";
import type { Notice, Proposal } from "../../../governance/model.ts";
import { tokenDelegation } from "../../common/delegation.ts";
import { holdingsOf } from "../common/balances.ts";
import { encodeCalls, previewCalls, readCall } from "../common/calls.ts";
import { functionsOf } from "../common/contract.ts";
import { delegationSource } from "../common/delegations.ts";
import { DRAFT_KINDS, draftCalls } from "../common/drafts.ts";
import { byteArray, invoke } from "../common/invoke.ts";
import type { StarknetGovernorOptions } from "../common/options.ts";
import { connect } from "./contract.ts";
import { detailsOf } from "./details.ts";
import { CHOICES, decodeEvent, parseEvent } from "./events.ts";
import { readVotingPower } from "./power.ts";
import { hashed, readProposal, recoverProposal } from "./read.ts";

const MAX_HASHES = 100;

/** Whether a class is OpenZeppelin's governor. */
export function recognizes(contractClass: ContractClass): boolean {
  return ["cast_vote", "state", "proposal_snapshot", "hash_proposal"].every(functionsOf(contractClass));
}

export function createOpenZeppelinCairo(options: StarknetGovernorOptions): Governor {
  const { chain, address, previewer, settings } = options;
  const contract = connect(options);
  // Hashing a long description takes a second or more.
  const descriptionHashes = createCache<string>(MAX_HASHES);

  /** Asks the chain, for a proposal that history has not reached yet. */
  async function isQueuedByGovernor({ blockNumber, transactionHash }: ChainEvent, operation: string): Promise<boolean> {
    const events = await chain.events([{ address, keys: [] }], blockNumber, await chain.header(blockNumber));
    for (const event of events.filter((one) => one.transactionHash === transactionHash)) {
      const parsed = parseEvent(event);
      if (parsed?.name !== "ProposalQueued") continue;
      const own = (await unlessRefused(contract.view("get_timelock_id", [parsed.keys.felt()], "latest")))?.hex();
      // The governor forgets the operation once it is done.
      if (own === undefined || own === "0x0" || own === operation) return true;
    }
    return false;
  }

  /** A call scheduled on the timelock that no vote stands behind. */
  async function unmatchedOperation(
    event: ChainEvent,
    proposals: () => Promise<Proposal[]>,
  ): Promise<Notice | undefined> {
    const parsed = parseEvent(event);
    if (parsed?.name !== "CallScheduled") return undefined;
    const operation = parsed.keys.hex();
    const matched = (await proposals()).some((proposal) => {
      const { queued } = detailsOf(proposal);
      return queued?.operation ? queued.operation === operation : queued?.transaction === event.transactionHash;
    });
    if (matched || (await isQueuedByGovernor(event, operation))) return undefined;
    const { summary, warnings } = await previewer.call(readCall(parsed.data), await contract.context("latest"));
    return { kind: "unmatched-operation", summary, warnings };
  }

  /** The governor names a proposal by its calls and the hash of its description. */
  function proposalCall(entrypoint: string, proposal: Proposal): TransactionCall {
    const { calls, description } = detailsOf(proposal);
    const felts = encodeCalls(calls);
    const descriptionHash = descriptionHashes(proposal.key, () => hashed(description).hash);
    return invoke(address, entrypoint, { calls: { felts, text: felts.join(", ") }, description_hash: descriptionHash });
  }

  function nextStep(proposal: Proposal): Step | undefined {
    const { description, needsQueuing } = detailsOf(proposal);
    if (proposal.actionableAt === undefined || !("hash" in description)) return undefined;
    const label = proposal.status === "passed" && needsQueuing ? "Queue" : "Execute";
    return { label, call: proposalCall(label.toLowerCase(), proposal) };
  }

  return {
    choices: ["yes", "no", "abstain"],
    sequentialIds: false,

    async filters() {
      const timelock = await contract.timelock("latest");
      // Whether a name is the first key or the second is up to each host contract, so every event is taken.
      return [address, ...(timelock ? [timelock] : [])].map((emitter) => ({ address: emitter, keys: [] }));
    },
    decode: (event) => decodeEvent(address, event),
    read: (reading) => readProposal(contract, reading),
    readsPastAtOnce: true,
    recover: (id, at) => recoverProposal(contract, id, at),
    delegations: async () => delegationSource(options.chain, (await contract.voting()).token),
    isFinal: ({ nextChange, actionableAt, partial, status }) =>
      nextChange === undefined && actionableAt === undefined && !(partial && status === "passed"),
    notice: unmatchedOperation,

    votingPower: (voter, proposals) => readVotingPower(contract, voter, proposals),
    preview: async (proposal) =>
      proposal.partial
        ? proposal.preview
        : previewCalls(previewer, detailsOf(proposal).calls, await contract.context("latest")),
    decodeCall: async (input) => previewer.decode(input, await contract.context("latest")),

    takesReasons: true,
    voteCall({ id }, choice, _, reason) {
      const vote = { proposal_id: toHex(BigInt(id)), support: BigInt(CHOICES.indexOf(choice)) };
      if (!reason) return invoke(address, "cast_vote", vote);
      return invoke(address, "cast_vote_with_reason", { ...vote, reason: byteArray(reason) });
    },
    nextStep,

    intents: {
      delegate: tokenDelegation(chain, async (delegatee) =>
        invoke((await contract.voting()).token.address, "delegate", { delegatee }),
      ),
      cancel: (proposal) => (proposal.partial ? undefined : proposalCall("cancel", proposal)),
    },
    draftKinds: async () => DRAFT_KINDS,
    draft: async (kind, args, more = []) =>
      draftCalls(options, "propose", [{ kind, args }, ...more], await contract.context("latest")),
    async treasury() {
      const context = await contract.context("latest");
      const holder = settings.treasury ?? context.executor;
      return { address: holder, balances: await holdingsOf(options, holder, context), pending: [] };
    },
  };
}
