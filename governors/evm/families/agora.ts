// Optimism's governor and Agora's two versions: OpenZeppelin's, with proposal types and voting modules.

import { decodeAbiParameters, type Hex, parseAbiParameters, toHex } from "viem";
import type { Tally } from "../../../governance/model.ts";
import { oneLine } from "../../../governance/proposal-text.ts";
import { detailsOf } from "../common/details.ts";
import type { Family, ProposalQuery, Standing } from "../common/family.ts";
import { transactionCall } from "../common/transaction.ts";
import { countingModeOf, type Views, viewsAt } from "../common/views.ts";
import { BASIS_POINTS, moduleVerdict, supplyAt, withModule } from "./agora-modules.ts";
import { openZeppelin, readVotes } from "./openzeppelin.ts";

/** The first configurators had only the first three fields. */
const TYPE = parseAbiParameters("(uint16 quorum, uint16 approval, string name)");
const TYPE_WITH_MODULE = parseAbiParameters("(uint16, uint16, string, string, address)");
const DATA_MARKER = toHex("#proposalData=").slice(2);

/** Shares are in basis points: `quorum` of the supply, and `approval` of the votes for and against. */
interface ProposalType {
  quorum: number;
  approval: number;
  name: string;
}

/** A proposal's type: the contract that defines it, and its number there. */
type TypeReference = [definer: Views, number: bigint | number];

async function readType([definer, number]: TypeReference): Promise<ProposalType | undefined> {
  const decode = (answer: Hex): ProposalType => decodeAbiParameters(TYPE, answer)[0];
  const type = await definer.decoded(decode, "proposalTypes(uint8)", number);
  return type ?? definer.decoded(decode, "proposalTypes(uint256)", number);
}

/**
 * A proposal's quorum. `quorum` takes the proposal's id. It reverts until the snapshot has passed, and today's supply
 * then stands in.
 */
async function quorumOf(query: ProposalQuery, type: ProposalType | undefined): Promise<bigint> {
  const { governor, id, details, now } = query;
  if (now > details.snapshot) return governor.get("quorum(uint256)", id);
  const answer = await governor.find("quorum(uint256)", id);
  if (answer !== undefined) return answer;
  const [supply = 0n, share = 0n] = await Promise.all([
    supplyAt(query),
    type?.quorum ?? governor.find("quorumNumerator()"),
  ]);
  return (supply * BigInt(share)) / BASIS_POINTS;
}

function hasApproval({ for: yes, against }: Tally, { approval }: ProposalType): boolean {
  return approval === 0 || (yes > 0n && (yes * BASIS_POINTS) / (yes + against) >= approval);
}

async function standingOf(query: ProposalQuery, reference: Promise<TypeReference | undefined>): Promise<Standing> {
  const [votes, type] = await Promise.all([readVotes(query), reference.then((found) => found && readType(found))]);
  const { module } = query.details;
  const [quorum, verdict] = await Promise.all([
    quorumOf(query, type),
    module && moduleVerdict(query, module, votes.tally),
  ]);
  const notes = [...(verdict?.shown?.notes ?? [])];
  if (type?.approval) {
    notes.push(
      `Its type, ${oneLine(type.name, 40)}, needs ${type.approval / 100}% yes among the votes for and against.`,
    );
  }
  // A proposal read without its creation may have a module that was not seen.
  const byModule = query.details.actionsUnknown ? "unknown" : verdict?.carried;
  const carried = byModule === "unknown" || !type ? byModule : (byModule ?? true) && hasApproval(votes.tally, type);
  return { ...votes, quorum, carried, shown: { ...verdict?.shown, notes } };
}

async function configuredType({
  setup,
  governor,
  id,
  block,
  details,
}: ProposalQuery): Promise<TypeReference | undefined> {
  const [configurator, number = details.proposalType] = await Promise.all([
    governor.address("PROPOSAL_TYPES_CONFIGURATOR()"),
    governor.find("getProposalType(uint256)", id),
  ]);
  return configurator && number !== undefined ? [viewsAt(setup.chain, configurator, block), number] : undefined;
}

export const agora: Family = {
  ...openZeppelin,
  name: "agora",
  label: "an Agora governor",
  recognizes: async (governor) => (await countingModeOf(governor)).get("params") === "modules",
  needsAllEvents: true,

  standing: (query) => standingOf(query, configuredType(query)),
  async expand(query) {
    const { module } = query.details;
    return module?.data ? withModule(query, module, module.data) : query.details;
  },

  stepCall(step, governor, proposal) {
    const { module, descriptionHash } = detailsOf(proposal);
    if (!module) return openZeppelin.stepCall(step, governor, proposal);
    // The optimistic module refuses to queue anything.
    if (module.rules?.kind === "optimistic" && step !== "cancel") return undefined;
    const signature = `${step}WithModule(address module, bytes proposalData, bytes32 descriptionHash)`;
    return transactionCall(governor, signature, [module.address, module.data, descriptionHash]);
  },
};

export const optimism: Family = {
  ...agora,
  name: "optimism",
  label: "Optimism's governor",
  recognizes: (governor) => governor.has("alligator()"),
  proposers: "manager",
};

/** Reads a proposal's type on Agora 2, which keeps the types in its hooks contract, if it has one. */
async function hookedType({
  setup,
  governor,
  id,
  block,
}: Omit<ProposalQuery, "state">): Promise<TypeReference | undefined> {
  const address = await governor.address("hooks()");
  if (!address) return undefined;
  const hooks = viewsAt(setup.chain, address, block);
  const number =
    (await hooks.find("_proposalTypeId(uint256)", id)) ?? (await hooks.find("getProposalTypeId(uint256)", id));
  return number === undefined ? undefined : [hooks, number];
}

export const agora2: Family = {
  ...openZeppelin,
  name: "agora-2",
  label: "an Agora 2 governor",
  recognizes: (governor) => governor.has("hooks()"),
  // Votes against count too, although `COUNTING_MODE` leaves them out.
  quorumOf: ["for", "against", "abstain"],

  standing: (query) => standingOf(query, hookedType(query)),

  // A proposal's type names its module, and the module's data ends the description.
  async expand(query, description) {
    const [hooks, number = 0] = (await hookedType(query)) ?? [];
    const decode = (answer: Hex): string => decodeAbiParameters(TYPE_WITH_MODULE, answer)[0][4].toLowerCase();
    const address = await hooks?.decoded(decode, "proposalTypes(uint8)", number);
    if (!address || BigInt(address) === 0n) return query.details;
    const start = description.indexOf(DATA_MARKER);
    return withModule(query, { address }, `0x${start < 0 ? "" : description.slice(start + DATA_MARKER.length)}`);
  },
  readableText: (text) => text.replace(/#proposalTypeId=\d+(#proposalData=.*)?$/s, "").trimEnd(),
};
