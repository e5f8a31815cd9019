// Snapshot X's contracts on an EVM chain.
import { getAddress, type Hex, parseAbiParameters, toEventSelector, zeroAddress } from "viem";
import { PrunedStateError } from "../../../chain/errors.ts";
import { decodeValues } from "../../../chain/evm/abi.ts";
import { contractAt } from "../../../chain/evm/contract.ts";
import { findDeployment } from "../../../chain/evm/first-block.ts";
import type { At, EvmChain } from "../../../chain/evm/types.ts";
import type { Ipfs } from "../../../chain/ipfs.ts";
import { shortHex } from "../../../governance/format.ts";
import type { Governor } from "../../../governance/governor.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import { unreadableCalls } from "../../../previews/effects/unreadable.ts";
import type { Action, EvmPreviewContext, EvmPreviewer } from "../../../previews/evm/types.ts";
import { isTimelock } from "../../snapshot-x/details.ts";
import { createSnapshotX } from "../../snapshot-x/governor.ts";
import { CHOICES, type Execution, FINALIZATIONS, type Space } from "../../snapshot-x/space.ts";
import { createClocks } from "../common/clock.ts";
import { transactionCall } from "../common/transaction.ts";
import { EXECUTOR_ABI, SPACE_ABI } from "./abi.ts";
import { filtersOf, parseEvent } from "./events.ts";
import { connectVoting } from "./voting.ts";

/** Snapshot's names for the chains that its site serves. */
const SITE_NETWORKS: Record<number, string> = {
  1: "eth",
  10: "oeth",
  56: "bnb",
  97: "bnbt",
  137: "matic",
  5000: "mnt",
  8453: "base",
  33111: "curtis",
  33139: "ape",
  42161: "arb1",
  11155111: "sep",
};
const PAYLOAD = parseAbiParameters("(address to, uint256 value, bytes data, uint8 operation, uint256 salt)[]");
const VETOED = toEventSelector("ProposalVetoed(bytes32)");
const MAX_TYPE_LENGTH = 60;

export interface SnapshotXOptions {
  chain: EvmChain;
  /** Canonical. */
  address: string;
  previewer: EvmPreviewer;
  settings: { from_block?: number };
  ipfs: Ipfs;
}

export async function recognizes(chain: EvmChain, address: string): Promise<boolean> {
  const space = contractAt(chain, address, SPACE_ABI, "latest");
  const answers = await Promise.all([space.find("nextProposalId"), space.find("activeVotingStrategies")]);
  return answers.every((answer) => answer !== undefined && answer > 0n);
}

/** Undefined if the payload is not a list of calls. */
function actionsIn(payload: Hex): Action[] | undefined {
  const calls = decodeValues(PAYLOAD, payload)?.values[0] as [string, bigint, Hex, number][] | undefined;
  return calls?.map(([target, value, data, operation]) => ({
    target,
    value,
    data,
    delegated: Number(operation) === 1,
  }));
}

function connect({ chain, address, previewer, settings }: SnapshotXOptions): Space {
  const clocks = createClocks(chain);
  const space = (at: At) => contractAt(chain, address, SPACE_ABI, at);
  const executorAt = (executor: string, at: At) => contractAt(chain, executor, EXECUTOR_ABI, at);
  const contextOf = (executor: string, label: string, settled?: boolean): EvmPreviewContext => ({
    at: "latest",
    governor: address,
    executor,
    votingToken: { address, symbol: "votes", decimals: 0 },
    clock: "blocks",
    labels: { [executor]: label, [address]: "the space" },
    settled,
  });

  async function preview(execution: Execution, _listed: unknown, settled: boolean): Promise<CallPreview[]> {
    const { executor } = execution;
    const actions = actionsIn(execution.payload[0] as Hex);
    if (!actions) {
      const warning = "The bot cannot decode this payload, so what it does is unknown.";
      return [unreadableCalls(`Hand a payload to ${shortHex(executor)}`, warning)];
    }
    // An Avatar strategy has a Safe make the calls.
    const safe = isTimelock(execution) ? undefined : await executorAt(executor, "latest").find("target");
    const label = safe ? "the DAO's Safe" : isTimelock(execution) ? "the timelock" : "the executor";
    return previewer.calls(actions, contextOf(safe?.toLowerCase() ?? executor, label, settled));
  }

  return {
    chain,
    async pageOf(id) {
      const network = SITE_NETWORKS[Number(await chain.chainId())];
      return network && `https://snapshot.box/#/${network}:${getAddress(address)}/proposal/${id}`;
    },
    clock: async (at) => ({ ...(await clocks("blocks", at)), countsBlocks: true }),

    filters: filtersOf(address),
    parse: parseEvent,
    firstBlock: () =>
      findDeployment(chain, address).catch((error: unknown) => {
        if (error instanceof PrunedStateError) return settings.from_block ?? 0;
        throw error;
      }),

    proposalCount: async (at) => Number(await space(at).get("nextProposalId")) - 1,
    async proposal(id, at) {
      const [author, start, executor, minEnd, maxEnd, status, payloadHash, strategyBits] = await space(at).get(
        "proposals",
        BigInt(id),
      );
      const finalization = FINALIZATIONS[status];
      if (start === 0 || !finalization) return undefined;
      const named = executor === zeroAddress ? undefined : executor.toLowerCase();
      return {
        author: author.toLowerCase(),
        start,
        minEnd,
        maxEnd,
        finalization,
        executor: named,
        payloadHash,
        strategyBits,
      };
    },
    async tally(id, at) {
      const answers = CHOICES.map((_, choice) => space(at).get("votePower", BigInt(id), choice));
      const [against = 0n, inFavor = 0n, abstain = 0n] = await Promise.all(answers);
      return { for: inFavor, against, abstain };
    },
    statusCode: (id, at) => space(at).find("getProposalStatus", BigInt(id)),

    executorType: async (executor, at) =>
      ((await executorAt(executor, at).find("getStrategyType")) ?? "").slice(0, MAX_TYPE_LENGTH),
    quorum: ({ executor }, at) => executorAt(executor, at).find("quorum"),
    preview,
    decodeCall: (input) => previewer.decode(input, contextOf(address, "the space", true)),
    executeCall: (id, [payload]) =>
      transactionCall(address, "execute(uint256 proposalId, bytes executionPayload)", [BigInt(id), payload]),
    timelock: {
      readyAt: async (executor, payloadHash, at) =>
        Number((await executorAt(executor, at).find("proposalExecutionTime", payloadHash as Hex)) ?? 0n),
      endings: (executor) => ({ address: executor, keys: [[toEventSelector("ProposalExecuted(bytes32)"), VETOED]] }),
      parseEnding: ({ keys, data }) => ({ payloadHash: data[0] ?? "", vetoed: keys[0] === VETOED }),
      executeCall: (executor, [payload]) =>
        transactionCall(executor, "executeQueuedProposal(bytes payload)", [payload]),
    },

    token: previewer.token,
    ...connectVoting(chain, address),
  };
}

export function createEvmSnapshotX(options: SnapshotXOptions): Governor {
  return createSnapshotX(connect(options), options.address, options.ipfs);
}
