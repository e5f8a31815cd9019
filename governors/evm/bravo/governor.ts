import { encodeFunctionData, parseAbi, size } from "viem";
import { unlessRefused } from "../../../chain/errors.ts";
import { canonical } from "../../../chain/evm/address.ts";
import { contractAt } from "../../../chain/evm/contract.ts";
import type { At, EvmChain } from "../../../chain/evm/types.ts";
import type { Governor } from "../../../governance/governor.ts";
import { InputError } from "../../../governance/model.ts";
import { GOVERNOR_ABI, TOKEN_ABI } from "../common/abi.ts";
import { type Dialect, type EvmGovernorOptions, SUPPORT } from "../common/dialect.ts";
import { createEvmGovernor } from "../common/governor.ts";
import { transactionCall } from "../common/transaction.ts";

const ABI = [...GOVERNOR_ABI, ...parseAbi(["function quorumVotes() view returns (uint256)"])] as const;

const PROPOSE =
  "propose(address[] targets, uint256[] values, string[] signatures, bytes[] calldatas, string description)";
/** Governor Alpha's record is shorter, and Nouns' longer. */
const PROPOSAL_BYTES = 10 * 32;

/** Compound's Governor Bravo, and forks that keep its interface, such as Uniswap's. */
export function createBravo(options: EvmGovernorOptions): Governor {
  const { chain } = options;
  const address = canonical(options.address);
  const governorAt = (at: At) => contractAt(chain, address, ABI, at);

  const dialect: Dialect = {
    sequentialIds: true,
    paysFromGovernor: true,
    thresholdIsExclusive: true,

    async standing(id, _, at) {
      const [[, , eta, , , yes, against, abstain], quorum] = await Promise.all([
        governorAt(at).get("proposals", id),
        governorAt(at).get("quorumVotes"),
      ]);
      return { tally: { for: yes, against, abstain }, quorum, eta: Number(eta), queues: true };
    },

    async votesAt(account, block, token, at) {
      if (!token) throw new InputError("This governor does not tell its token: set voting_token in the config.");
      return contractAt(chain, token, TOKEN_ABI, at).get("getPriorVotes", account, BigInt(block));
    },

    async voteOf(id, account, at) {
      const [voted, support] = await governorAt(at).get("getReceipt", id, account);
      return voted ? { choice: SUPPORT[support] } : undefined;
    },

    // No coins go with `execute`, even for calls that send some: versions that do not forward them would keep them.
    stepCall: (step, { id }) => transactionCall(address, `${step}(uint256 proposalId)`, [BigInt(id)]),

    proposeCall: ({ target, value, data }, description) =>
      transactionCall(address, PROPOSE, [[target], [value], [""], [data], description]),
  };
  return createEvmGovernor(options, dialect);
}

/** False for OpenZeppelin's Governor with Bravo's interface added, which is followed as OpenZeppelin's. */
export async function recognizes(chain: EvmChain, address: string): Promise<boolean> {
  const governor = contractAt(chain, address, ABI, "latest");
  const data = encodeFunctionData({ abi: ABI, functionName: "proposals", args: [0n] });
  const [record, quorum, mode] = await Promise.all([
    unlessRefused(chain.call({ to: address, data }, "latest")),
    governor.find("quorumVotes"),
    governor.find("COUNTING_MODE"),
  ]);
  return record !== undefined && size(record) === PROPOSAL_BYTES && quorum !== undefined && mode === undefined;
}
