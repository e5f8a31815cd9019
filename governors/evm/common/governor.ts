import type { Address } from "viem";
import { canonical } from "../../../chain/evm/address.ts";
import type { Governor } from "../../../governance/governor.ts";
import { InputError } from "../../../governance/model.ts";
import { DRAFT_KINDS } from "../../../previews/evm/types.ts";
import { createClocks } from "./clock.ts";
import { type Dialect, detailsOf, type EvmGovernorOptions, SUPPORT } from "./dialect.ts";
import { GOVERNOR_TOPICS, governorFacts } from "./events.ts";
import { createSetup } from "./profile.ts";
import { isSettled, previewOf, readProposal, untitled } from "./proposal.ts";
import { TIMELOCK_TOPICS, timelockFacts, unmatchedOperation } from "./timelock.ts";
import { transactionCall } from "./transaction.ts";
import { readTreasury } from "./treasury.ts";
import { readVotingPower } from "./voting-power.ts";

/** A governor of Bravo's family, which OpenZeppelin's belongs to. It asks the node nothing until it is used. */
export function createEvmGovernor(options: EvmGovernorOptions, dialect: Dialect): Governor {
  const setup = createSetup(options, dialect);
  const { chain, address, previewer } = setup;
  const clockAt = createClocks(chain);
  /** Other DAOs' timelocks can be on the same stream, and their events look the same. */
  const timelocks = new Set<string>();

  function accountOf(text: string): Address {
    const account = chain.parseAddress(text);
    if (!account) throw new InputError("That is not an address. One is 0x and 40 hex digits.");
    return canonical(account);
  }

  return {
    choices: ["yes", "no", "abstain"],
    sequentialIds: dialect.sequentialIds,

    async filters() {
      const timelock = await setup.timelock("latest");
      if (timelock) timelocks.add(timelock);
      return [
        { address, keys: [GOVERNOR_TOPICS] },
        ...(timelock ? [{ address: timelock, keys: [TIMELOCK_TOPICS] }] : []),
      ];
    },

    decode(event) {
      if (event.address === address) return governorFacts(event);
      return timelocks.has(event.address) ? timelockFacts(event) : [];
    },

    async read(reading) {
      // A pruned node made the last reading jump ahead, and a proposal never moves back in time.
      if (reading.previous && reading.previous.asOf.block > reading.at.number) return reading.previous;
      return readProposal(setup, reading, await clockAt((await setup.profile()).clock, reading.at));
    },

    isFinal: (proposal) => isSettled(proposal) && !proposal.recomputed,
    notice: (event, proposals) => unmatchedOperation(setup, event, proposals),

    async votingPower(text, proposals) {
      const account = accountOf(text);
      const [head, { clock }] = await Promise.all([chain.head(), setup.profile()]);
      return readVotingPower(setup, account, proposals, head, await clockAt(clock, head));
    },

    preview: (proposal) => previewOf(setup, detailsOf(proposal).actions, proposal.status, "latest"),
    decodeCall: async (input) => previewer.decode(input, await setup.previewContext("latest")),

    voteCall: (proposal, choice) =>
      transactionCall(address, "castVote(uint256 proposalId, uint8 support)", [
        BigInt(proposal.id),
        SUPPORT.indexOf(choice),
      ]),

    nextStep(proposal) {
      const status = proposal.recomputed ?? proposal.status;
      if (status !== "passed" && status !== "queued") return undefined;
      return status === "passed" && detailsOf(proposal).queues
        ? { label: "Queue", call: dialect.stepCall("queue", proposal) }
        : { label: "Execute", call: dialect.stepCall("execute", proposal) };
    },

    async delegateCall(to) {
      const delegatee = accountOf(to);
      const { tokenAddress } = await setup.profile();
      if (!tokenAddress) throw new InputError("This governor does not tell its token: set voting_token in the config.");
      return transactionCall(tokenAddress, "delegate(address delegatee)", [delegatee]);
    },

    treasury: () => readTreasury(setup),
    draftKinds: async () => DRAFT_KINDS,

    async draft(kind, { title, description, ...args }) {
      const context = await setup.previewContext("latest");
      const action = await previewer.encode(kind, args, context);
      const preview = await previewer.calls([action], context);
      const text = [`# ${title ?? untitled(preview)}`, ...(description ? [description] : [])].join("\n\n");
      return { call: dialect.proposeCall(action, text), preview };
    },
  };
}
