// Snapshot X's contracts on Starknet.
import { unlessRefused } from "../../../chain/errors.ts";
import type { EvmNodes } from "../../../chain/evm/no-node.ts";
import type { Ipfs } from "../../../chain/ipfs.ts";
import { decodeShortString, selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import { findDeployment } from "../../../chain/starknet/first-block.ts";
import type { ContractClass, StarknetChain } from "../../../chain/starknet/types.ts";
import type { Governor } from "../../../governance/governor.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import { unreadableCalls } from "../../../previews/effects/unreadable.ts";
import type { PreviewContext, StarknetCall } from "../../../previews/starknet/types.ts";
import { isRelayer, isTimelock } from "../../snapshot-x/details.ts";
import { createSnapshotX } from "../../snapshot-x/governor.ts";
import { CHOICES, type Execution, type Space, type Words } from "../../snapshot-x/space.ts";
import { readCall } from "../common/calls.ts";
import { functionsOf, viewsOf } from "../common/contract.ts";
import { readFelts } from "../common/felt-reader.ts";
import type { StarknetGovernorOptions } from "../common/options.ts";
import { filtersOf, parseEvent, readStoredProposal } from "./events.ts";
import type { Relayer } from "./relayer.ts";
import { connectVoting, MAINNET, span, u256 } from "./voting.ts";

const SEPOLIA = "0x534e5f5345504f4c4941";
/** Snapshot's names for the networks that its site serves. */
const SITE_NETWORKS: Record<string, string> = { [MAINNET]: "sn", [SEPOLIA]: "sn-sep" };
/** No space on mainnet is older than this block. */
const FIRST_MAINNET_BLOCK = 445_498;

export interface SnapshotXOptions extends StarknetGovernorOptions {
  ipfs: Ipfs;
  evmNodes?: EvmNodes;
}

export function recognizes(contractClass: ContractClass): boolean {
  return ["vote_power", "vote_registry", "voting_strategies", "next_proposal_id"].every(functionsOf(contractClass));
}

/** A span of calls, each followed by a salt. Undefined if the payload is not one. */
function timelockCalls(payload: Words): StarknetCall[] | undefined {
  const felts = readFelts(payload, "A timelock's payload");
  try {
    return felts.list(() => {
      const [call, _salt] = [readCall(felts), felts.felt()];
      return call;
    });
  } catch {
    return undefined;
  }
}

function connectTimelock(chain: StarknetChain): Space["timelock"] {
  const vetoed = selectorOf("ProposalVetoed");
  return {
    // It has no getter for this.
    readyAt: async (executor, payloadHash, at) =>
      Number(await chain.storage(executor, "_proposal_execution_time", [BigInt(payloadHash)], at)),
    endings: (executor) => ({ address: executor, keys: [[selectorOf("ProposalExecuted"), vetoed]] }),
    parseEnding: ({ keys, data }) => ({ payloadHash: data[0] ?? "", vetoed: keys[0] === vetoed }),
    executeCall: (executor, payload) => ({
      to: executor,
      entrypoint: "execute_queued_proposal",
      calldata: span(payload),
      args: { payload: payload.join(", ") },
    }),
  };
}

function connect(options: SnapshotXOptions): Space {
  const { chain, address, previewer } = options;
  const view = viewsOf(chain, address);
  const idFelts = (id: string): bigint[] => u256(BigInt(id));
  const contextOf = (executor: string): PreviewContext => ({
    at: "latest",
    executor,
    votingToken: { address, symbol: "votes", decimals: 0 },
    labels: { [executor]: "the timelock", [address]: "the space" },
  });

  let loaded: Relayer | undefined;
  /** Ethereum's libraries load only for a space that relays. */
  async function relayer(): Promise<Relayer> {
    const [{ createRelayer }, chainId] = await Promise.all([import("./relayer.ts"), chain.chainId()]);
    loaded ??= createRelayer(options, chainId === MAINNET ? 1 : 11_155_111, options.evmNodes);
    return loaded;
  }

  /**
   * Calls a view of the executor. A proposer may name any contract as the executor, so a refusal or a short answer
   * means that it has no such view.
   */
  async function askExecutor(executor: string, name: string, at: number): Promise<bigint[]> {
    return (await unlessRefused(chain.call(executor, name, [], at))) ?? [];
  }

  async function preview(
    execution: Execution,
    listed: unknown[] | undefined,
    settled: boolean,
  ): Promise<CallPreview[]> {
    const { executor, payload } = execution;
    if (isRelayer(execution)) return (await relayer()).preview(payload, listed, settled);
    const calls = isTimelock(execution) ? timelockCalls(payload) : undefined;
    if (calls) return previewer.calls(calls, contextOf(executor));
    const name = await previewer.name(executor, contextOf(address));
    return [
      unreadableCalls(`Hand a payload to ${name}`, "The bot cannot decode this payload, so what it does is unknown."),
    ];
  }

  return {
    chain,
    async pageOf(id) {
      const network = SITE_NETWORKS[await chain.chainId()];
      return network && `https://snapshot.box/#/${network}:0x${address.slice(2).padStart(64, "0")}/proposal/${id}`;
    },
    clock: async ({ timestamp }) => ({
      now: timestamp,
      countsBlocks: false,
      timeOf: async (point) => point,
      momentOf: (point) => ({ timestamp: point }),
    }),

    filters: filtersOf(address),
    parse: parseEvent,
    firstBlock: async () =>
      (await findDeployment(chain, address)) ?? ((await chain.chainId()) === MAINNET ? FIRST_MAINNET_BLOCK : 0),

    proposalCount: async (at) => Number((await view("next_proposal_id", [], at)).u256()) - 1,
    async proposal(id, at) {
      const stored = readStoredProposal(await view("proposals", idFelts(id), at));
      return stored.start === 0 ? undefined : stored;
    },
    async tally(id, at) {
      const answers = CHOICES.map(async (_, choice) =>
        (await view("vote_power", [...idFelts(id), BigInt(choice)], at)).u256(),
      );
      const [against = 0n, inFavor = 0n, abstain = 0n] = await Promise.all(answers);
      return { for: inFavor, against, abstain };
    },
    statusCode: async (id, at) => (await unlessRefused(view("get_proposal_status", idFelts(id), at)))?.time(),

    async executorType(executor, at) {
      const [type = 0n] = await askExecutor(executor, "get_strategy_type", at);
      return decodeShortString(type) ?? "";
    },
    async quorum(execution, at) {
      if (isRelayer(execution)) return (await relayer()).quorum(execution.payload);
      const [low, high = 0n] = await askExecutor(execution.executor, "quorum", at);
      return low === undefined ? undefined : low + (high << 128n);
    },
    preview,
    decodeCall: (input) => previewer.decode(input, contextOf(address)),
    executeCall: (id, payload) => ({
      to: address,
      entrypoint: "execute",
      calldata: [...idFelts(id).map(toHex), ...span(payload)],
      args: { proposal_id: id, execution_payload: payload.join(", ") },
    }),
    timelock: connectTimelock(chain),

    token: (token) => previewer.token(token),
    ...connectVoting(chain, address),
  };
}

export function createStarknetSnapshotX(options: SnapshotXOptions): Governor {
  return createSnapshotX(connect(options), options.address, options.ipfs);
}
