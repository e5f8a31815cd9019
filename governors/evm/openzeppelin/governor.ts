import { parseAbi } from "viem";
import { canonical } from "../../../chain/evm/address.ts";
import { contractAt } from "../../../chain/evm/contract.ts";
import type { At, EvmChain } from "../../../chain/evm/types.ts";
import type { Governor } from "../../../governance/governor.ts";
import type { Tally } from "../../../governance/model.ts";
import { GOVERNOR_ABI } from "../common/abi.ts";
import { type Dialect, detailsOf, type EvmGovernorOptions, SUPPORT } from "../common/dialect.ts";
import { createEvmGovernor } from "../common/governor.ts";
import { transactionCall } from "../common/transaction.ts";

const ABI = [
  ...GOVERNOR_ABI,
  ...parseAbi([
    "function proposalDeadline(uint256 proposalId) view returns (uint256)",
    "function proposalEta(uint256 proposalId) view returns (uint256)",
    "function proposalNeedsQueuing(uint256 proposalId) view returns (bool)",
    "function proposalVotes(uint256 proposalId) view returns (uint256 against, uint256 yes, uint256 abstain)",
    "function quorum(uint256 timepoint) view returns (uint256)",
    "function getVotes(address account, uint256 timepoint) view returns (uint256)",
    "function hasVoted(uint256 proposalId, address account) view returns (bool)",
  ]),
] as const;

const CALLS = "address[] targets, uint256[] values, bytes[] calldatas";

/** OpenZeppelin's Governor, 4.x or 5.x, with a TimelockController, Compound's Timelock or none. */
export function createOpenZeppelin(options: EvmGovernorOptions): Governor {
  const address = canonical(options.address);
  const governorAt = (at: At) => contractAt(options.chain, address, ABI, at);

  async function tallyOf(id: bigint, at: At): Promise<Tally> {
    const votes = await governorAt(at).find("proposalVotes", id);
    if (votes) return { for: votes[1], against: votes[0], abstain: votes[2] };
    // GovernorCompatibilityBravo, of 4.x, counts as Bravo does.
    const [, , , , , yes, against, abstain] = await governorAt(at).get("proposals", id);
    return { for: yes, against, abstain };
  }

  const dialect: Dialect = {
    sequentialIds: false,
    paysFromGovernor: false,
    thresholdIsExclusive: false,

    async standing(id, timepoint, at) {
      const governor = governorAt(at);
      const [tally, quorum, deadline, eta = 0n, queues] = await Promise.all([
        tallyOf(id, at),
        governor.get("quorum", BigInt(timepoint)),
        governor.get("proposalDeadline", id),
        // In 4.x the first comes with a timelock, and the second does not exist.
        governor.find("proposalEta", id),
        governor.find("proposalNeedsQueuing", id),
      ]);
      return { tally, quorum, deadline: Number(deadline), eta: Number(eta), queues };
    },

    votesAt: (account, timepoint, _, at) => governorAt(at).get("getVotes", account, BigInt(timepoint)),

    async voteOf(id, account, at) {
      if (!(await governorAt(at).get("hasVoted", id, account))) return undefined;
      // Only GovernorCompatibilityBravo keeps how an account voted.
      const receipt = await governorAt(at).find("getReceipt", id, account);
      return receipt ? { choice: SUPPORT[receipt[1]] } : {};
    },

    stepCall(step, proposal) {
      const { actions, descriptionHash } = detailsOf(proposal);
      return transactionCall(address, `${step}(${CALLS}, bytes32 descriptionHash)`, [
        actions.map(({ target }) => target),
        actions.map(({ value }) => value),
        actions.map(({ data }) => data),
        descriptionHash,
      ]);
    },

    proposeCall: ({ target, value, data }, description) =>
      transactionCall(address, `propose(${CALLS}, string description)`, [[target], [value], [data], description]),
  };
  return createEvmGovernor(options, dialect);
}

/** Every version tells how it counts votes, which Bravo does not. */
export async function recognizes(chain: EvmChain, address: string): Promise<boolean> {
  const mode = await contractAt(chain, address, ABI, "latest").find("COUNTING_MODE");
  return new URLSearchParams(mode).get("support")?.includes("bravo") ?? false;
}
