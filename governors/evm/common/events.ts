import {
  concat,
  decodeAbiParameters,
  decodeEventLog,
  type Hex,
  keccak256,
  parseAbi,
  parseAbiParameters,
  size,
  slice,
  toEventSelector,
} from "viem";
import type { ChainEvent } from "../../../chain/types.ts";
import type { Fact } from "../../../governance/governor.ts";
import type { Action } from "../../../previews/evm/types.ts";
import { SUPPORT } from "./dialect.ts";

/** Bravo's events, which OpenZeppelin kept, then OpenZeppelin's own and its extensions'. */
const EVENTS = parseAbi([
  "event ProposalCreated(uint256 proposalId, address proposer, address[] targets, uint256[] values, string[] signatures, bytes[] calldatas, uint256 voteStart, uint256 voteEnd, string description)",
  "event VoteCast(address indexed voter, uint256 proposalId, uint8 support, uint256 weight, string reason)",
  "event ProposalCanceled(uint256 proposalId)",
  "event ProposalQueued(uint256 proposalId, uint256 eta)",
  "event ProposalExecuted(uint256 proposalId)",
  "event NewImplementation(address oldImplementation, address newImplementation)",
  "event VoteCastWithParams(address indexed voter, uint256 proposalId, uint8 support, uint256 weight, string reason, bytes params)",
  "event OverrideVoteCast(address indexed voter, uint256 proposalId, uint8 support, uint256 weight, string reason)",
  "event ProposalExtended(uint256 indexed proposalId, uint64 extendedDeadline)",
  "event QuorumNumeratorUpdated(uint256 oldQuorumNumerator, uint256 newQuorumNumerator)",
  "event TimelockChange(address oldTimelock, address newTimelock)",
  "event Upgraded(address indexed implementation)",
]);

export const GOVERNOR_TOPICS: string[] = EVENTS.map((event) => toEventSelector(event));
export const QUEUED_TOPIC: string = toEventSelector("ProposalQueued(uint256,uint256)");

/** Three uint128s: a vote that is split among the choices, whatever its `support` says. */
const SPLIT_VOTE_BYTES = 48;

export function logOf(event: ChainEvent): { topics: [Hex, ...Hex[]]; data: Hex } {
  return { topics: event.keys as [Hex, ...Hex[]], data: (event.data[0] ?? "0x") as Hex };
}

export function governorFacts(event: ChainEvent): Fact[] {
  if (!GOVERNOR_TOPICS.includes(event.keys[0] ?? "")) return [];
  const { eventName, args } = decodeEventLog({ abi: EVENTS, ...logOf(event) });
  if (!("proposalId" in args)) return [{ kind: "changed", event }];
  const proposalId = String(args.proposalId);
  if (eventName === "ProposalCreated") {
    // Checked here, where a fault costs one event, and not in `read`, where it would hold up every later block.
    creationOf(event);
    return [{ kind: "proposed", proposalId, event }];
  }
  if ("voter" in args) {
    const choice = SUPPORT[args.support];
    const split = eventName === "VoteCastWithParams" && size(args.params) >= SPLIT_VOTE_BYTES;
    const vote = choice && !split && { voter: args.voter.toLowerCase(), choice, weight: args.weight };
    if (vote) return [{ kind: "voted", proposalId, event, vote }];
  }
  return [{ kind: "updated", proposalId, event }];
}

interface Creation {
  proposer: string;
  actions: Action[];
  snapshot: number;
  deadline: number;
  description: string;
  descriptionHash: Hex;
}

// Strings are taken as bytes: the chain hashes them as they are, and they need not be UTF-8.
const CREATED = parseAbiParameters("uint256, address, address[], uint256[], bytes[], bytes[], uint256, uint256, bytes");

const textOf = (bytes: Hex): string => Buffer.from(bytes.slice(2), "hex").toString();

export function creationOf(event: ChainEvent): Creation {
  const [, proposer, targets, values, signatures, calldatas, start, end, description] = decodeAbiParameters(
    CREATED,
    logOf(event).data,
  );
  if (values.length !== targets.length || calldatas.length !== targets.length) {
    throw new Error("A proposal's lists of targets, values and calldatas differ in length");
  }
  return {
    proposer: proposer.toLowerCase(),
    actions: targets.map((target, index) =>
      actionOf(target, values[index] ?? 0n, signatures[index] ?? "0x", calldatas[index] ?? "0x"),
    ),
    snapshot: Number(start),
    deadline: Number(end),
    description: textOf(description),
    descriptionHash: keccak256(description),
  };
}

/** A call as Bravo and its timelock give it: either whole, or as a signature and the arguments alone. */
export function actionOf(address: string, value: bigint, signature: Hex, data: Hex): Action {
  const target = address.toLowerCase();
  if (signature === "0x") return { target, value, data };
  return { target, value, data: concat([slice(keccak256(signature), 0, 4), data]), signature: textOf(signature) };
}
