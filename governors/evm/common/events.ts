// Decodes the events of every family. Their signatures differ, so one table serves all, even across an upgrade.

import {
  type AbiParameter,
  concat,
  type DecodeAbiParametersReturnType,
  decodeAbiParameters,
  type Hex,
  keccak256,
  type ParseAbiParameters,
  parseAbiParameters,
  size,
  slice,
  toEventSelector,
} from "viem";
import type { ChainEvent } from "../../../chain/types.ts";
import type { Fact } from "../../../governance/governor.ts";
import type { Choice, Tally, Vote } from "../../../governance/model.ts";
import { voteReason } from "../../../governance/proposal-text.ts";
import type { Action } from "../../../previews/evm/types.ts";
import type { Details } from "./details.ts";
import { SUPPORT } from "./family.ts";
import { wordsOf } from "./views.ts";

interface Creation {
  proposer: string;
  /** As bytes: the chain hashes them as they are, and they need not be UTF-8. */
  description: Hex;
  details: Pick<Details, "actions" | "snapshot" | "deadline" | "powerAt" | "proposalType" | "module">;
}

/** What one event says about one proposal. */
export interface ProposalEvent {
  id: bigint | Hex;
  creation?: Creation;
  vote?: Vote;
  /** The vote as a governor with fractional counting reads its parameters. Any other governor ignores them. */
  splitVote?: Vote;
  /** The vote is a holder's, cast in place of their delegate. */
  overrides?: boolean;
  step?: "queued" | "executed";
  /** New values, from an edit or a moved deadline. */
  changes?: Partial<Details>;
  description?: Hex;
}

type Decoder = (event: ChainEvent) => ProposalEvent;
type Values<list extends string> =
  ParseAbiParameters<list> extends readonly AbiParameter[]
    ? DecodeAbiParametersReturnType<ParseAbiParameters<list>>
    : never;

/**
 * One row of the table. Strings are decoded as bytes. Forks disagree on how many of the leading fields are indexed,
 * so the log's own topics decide.
 */
function on<const list extends string>(
  name: string,
  list: list,
  read: (values: Values<list>) => ProposalEvent,
): [string, Decoder] {
  const fields = parseAbiParameters(list.replaceAll("string", "bytes")) as readonly AbiParameter[];
  const decode: Decoder = (event) => {
    const { topics, data } = logOf(event);
    const indexed = topics.slice(1);
    const head = indexed.length > 0 ? decodeAbiParameters(fields.slice(0, indexed.length), concat(indexed)) : [];
    const rest = indexed.length < fields.length ? decodeAbiParameters(fields.slice(indexed.length), data) : [];
    return read([...head, ...rest] as unknown as Values<list>);
  };
  return [toEventSelector(`${name}(${list.replaceAll(" ", "")})`), decode];
}

export function logOf(event: ChainEvent): { topics: [Hex, ...Hex[]]; data: Hex } {
  return { topics: event.keys as [Hex, ...Hex[]], data: (event.data[0] ?? "0x") as Hex };
}

export function textOf(bytes: string): string {
  return Buffer.from(bytes.slice(2), "hex").toString();
}

/** A call as Bravo and its timelock give it: either whole, or as a signature's bytes and the arguments alone. */
export function actionOf(address: string, value: bigint, signature: Hex, data: Hex): Action {
  const target = address.toLowerCase();
  if (signature === "0x") return { target, value, data };
  return { target, value, data: concat([slice(keccak256(signature), 0, 4), data]), signature: textOf(signature) };
}

export function actionsOf(
  targets: readonly string[],
  values: readonly bigint[],
  signatures: readonly string[],
  calldatas: readonly Hex[],
): Action[] {
  if (values.length !== targets.length || calldatas.length !== targets.length) {
    throw new Error("A proposal's lists of targets, values and calldatas differ in length");
  }
  return targets.map((target, index) =>
    actionOf(target, values[index] ?? 0n, (signatures[index] ?? "0x") as Hex, calldatas[index] ?? "0x"),
  );
}

function created(
  id: bigint | Hex,
  proposer: string,
  description: string,
  [start, end]: [bigint | number, bigint | number],
  more: Partial<Creation["details"]>,
): ProposalEvent {
  const details = { actions: [], snapshot: Number(start), deadline: Number(end), ...more };
  return { id, creation: { proposer: proposer.toLowerCase(), description: description as Hex, details } };
}

/** Three uint128s, for against, for and abstain. */
const SPLIT_VOTE_BYTES = 48;
/** OpenZeppelin 5's `support` for a split vote. Before that version, the parameters alone made one. */
const SPLIT_SUPPORT = 255;
const MAX_OPTIONS = 255n;

function splitOf(params: Hex): Pick<Vote, "choice" | "weight" | "split"> {
  const part = (index: number): bigint => BigInt(slice(params, 16 * index, 16 * (index + 1)));
  const split: Required<Tally> = { against: part(0), for: part(1), abstain: part(2) };
  const sides: [Choice, bigint][] = [
    ["abstain", split.abstain],
    ["no", split.against],
    ["yes", split.for],
  ];
  const [choice] = sides.reduce((largest, side) => (side[1] > largest[1] ? side : largest));
  const isMixed = sides.filter(([, weight]) => weight > 0n).length > 1;
  return { choice, weight: split.against + split.for + split.abstain, ...(isMixed && { split }) };
}

/** The options that a yes vote approves, if its parameters are a list of small numbers. Their ids count from 1. */
function optionsOf(params: Hex): string[] | undefined {
  const [offset, length, ...options] = wordsOf(params);
  const listed = options.slice(0, Number(length));
  const isList = offset === 32n && length === BigInt(listed.length) && listed.every((each) => each < MAX_OPTIONS);
  return isList && listed.length > 0 ? listed.map((option) => String(option + 1n)) : undefined;
}

function voted(
  voter: string,
  id: bigint | Hex,
  support: number | bigint | boolean,
  weight: bigint,
  reason = "0x",
  params: Hex = "0x",
): ProposalEvent {
  const who = { voter: voter.toLowerCase(), ...voteReason(textOf(reason)) };
  const splitVote = size(params) === SPLIT_VOTE_BYTES ? { ...who, ...splitOf(params) } : undefined;
  if (support === SPLIT_SUPPORT) return { id, vote: splitVote };
  const choice = SUPPORT[Number(support)];
  const options = choice === "yes" && optionsOf(params);
  return { id, splitVote, vote: choice && { ...who, choice, weight, ...(options && { options }) } };
}

const CALLS = "address[], uint256[], string[], bytes[]";
const BUILDER_RECORD = "(address, uint32, uint32, uint32, uint32, uint32, uint32, uint32, uint32, bool, bool, bool)";

const DECODERS = new Map<string, Decoder>([
  // Alpha's and Bravo's, which OpenZeppelin and Nouns kept.
  on("ProposalCreated", `uint256, address, ${CALLS}, uint256, uint256, string`, (v) =>
    created(v[0], v[1], v[8], [v[6], v[7]], { actions: actionsOf(v[2], v[3], v[4], v[5]) }),
  ),
  on("VoteCast", "address, uint256, bool, uint256", (v) => voted(...v)),
  on("VoteCast", "address, uint256, uint8, uint256, string", (v) => voted(...v)),
  on("ProposalCanceled", "uint256", ([id]) => ({ id })),
  on("ProposalQueued", "uint256, uint256", ([id]) => ({ id, step: "queued" })),
  on("ProposalExecuted", "uint256", ([id]) => ({ id, step: "executed" })),

  // OpenZeppelin's own.
  on("VoteCastWithParams", "address, uint256, uint8, uint256, string, bytes", (v) => voted(...v)),
  on("OverrideVoteCast", "address, uint256, uint8, uint256, string", (v) => ({ ...voted(...v), overrides: true })),
  on("ProposalExtended", "uint256, uint64", ([id, end]) => ({ id, changes: { deadline: Number(end) } })),

  // Optimism's and Agora's. The first modules came before proposal types.
  on("ProposalCreated", `uint256, address, ${CALLS}, uint256, uint256, string, uint8`, (v) =>
    created(v[0], v[1], v[8], [v[6], v[7]], { actions: actionsOf(v[2], v[3], v[4], v[5]), proposalType: v[9] }),
  ),
  on("ProposalCreated", "uint256, address, address, bytes, uint256, uint256, string, uint8", (v) =>
    created(v[0], v[1], v[6], [v[4], v[5]], {
      module: { address: v[2].toLowerCase(), data: v[3] },
      proposalType: v[7],
    }),
  ),
  on("ProposalCreated", "uint256, address, address, bytes, uint256, uint256, string", (v) =>
    created(v[0], v[1], v[6], [v[4], v[5]], { module: { address: v[2].toLowerCase(), data: v[3] } }),
  ),
  on("ProposalTypeUpdated", "uint256, uint8", ([id, proposalType]) => ({ id, changes: { proposalType } })),
  on("ProposalDeadlineUpdated", "uint256, uint64", ([id, end]) => ({ id, changes: { deadline: Number(end) } })),

  // Nouns'. Each edit ends with the proposer's note on it.
  on("ProposalUpdated", `uint256, address, ${CALLS}, string, string`, (v) => ({
    id: v[0],
    changes: { actions: actionsOf(v[2], v[3], v[4], v[5]), edited: true },
    description: v[6] as Hex,
  })),
  on("ProposalTransactionsUpdated", `uint256, address, ${CALLS}, string`, (v) => ({
    id: v[0],
    changes: { actions: actionsOf(v[2], v[3], v[4], v[5]), edited: true },
  })),
  on("ProposalDescriptionUpdated", "uint256, address, string, string", (v) => ({
    id: v[0],
    changes: { edited: true },
    description: v[2] as Hex,
  })),
  on("ProposalObjectionPeriodSet", "uint256, uint256", ([id, end]) => ({ id, changes: { deadline: Number(end) } })),
  on("ProposalVetoed", "uint256", ([id]) => ({ id })),

  // Nouns Builder's.
  on("ProposalCreated", `bytes32, address[], uint256[], bytes[], string, bytes32, ${BUILDER_RECORD}`, (v) => {
    const [proposer, powerAt, , , , start, end] = v[6];
    return created(v[0], proposer, v[4], [start, end], { actions: actionsOf(v[1], v[2], [], v[3]), powerAt });
  }),
  on("VoteCast", "address, bytes32, uint256, uint256, string", (v) => voted(...v)),
  on("ProposalCanceled", "bytes32", ([id]) => ({ id })),
  on("ProposalVetoed", "bytes32", ([id]) => ({ id })),
  on("ProposalQueued", "bytes32, uint256", ([id]) => ({ id, step: "queued" })),
  on("ProposalExecuted", "bytes32", ([id]) => ({ id, step: "executed" })),
]);

/** The events which say that the governor's code was replaced, perhaps by another family's. */
export const UPGRADE_TOPICS: string[] = ["NewImplementation(address,address)", "Upgraded(address)"].map(
  toEventSelector,
);

/** The events after which any unfinished proposal must be read again. */
const CHANGE_TOPICS: string[] = [
  ...UPGRADE_TOPICS,
  ...[
    "QuorumNumeratorUpdated(uint256,uint256)",
    "QuorumUpdated(uint256,uint256)",
    "TimelockChange(address,address)",
    "TimelocksAndAdminSet(address,address,address)",
  ].map(toEventSelector),
];

export const GOVERNOR_TOPICS: string[] = [...DECODERS.keys(), ...CHANGE_TOPICS];
export const QUEUED_TOPIC: string = toEventSelector("ProposalQueued(uint256,uint256)");

/** Decodes an event about one proposal. Undefined for any other event, and throws for one that is malformed. */
export function proposalEventOf(event: ChainEvent): ProposalEvent | undefined {
  return DECODERS.get(event.keys[0] ?? "")?.(event);
}

/** `fractional` is set for a governor that counts split votes. */
export function governorFacts(event: ChainEvent, fractional = false): Fact[] {
  if (CHANGE_TOPICS.includes(event.keys[0] ?? "")) return [{ kind: "changed", event }];
  const decoded = proposalEventOf(event);
  if (!decoded) return [];
  const proposalId = String(BigInt(decoded.id));
  const vote = (fractional && decoded.splitVote) || decoded.vote;
  if (vote) return [{ kind: "voted", proposalId, event, vote }];
  return [{ kind: decoded.creation ? "proposed" : "updated", proposalId, event }];
}
