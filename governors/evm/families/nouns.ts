// Nouns, V1 to V4, and its forks: Bravo with a veto, a quorum that rises with votes against, edits and objections.

import { type Family, type ProposalQuery, STATES, type Standing } from "../common/family.ts";
import type { Views } from "../common/views.ts";
import { bravo, fieldsOf, storedFrom } from "./bravo.ts";

/** V1's record ends at `executed`, and V2's at `created`. The rest is only in `proposalsV3`. */
const FIELDS = [
  ...["id", "proposer", "threshold", "quorum", "eta", "start", "end", "yes", "against", "abstain"],
  ...["canceled", "vetoed", "executed", "supply", "created", "signers", "editsEnd", "objectionsEnd"],
] as const;
const MIN_RECORD_WORDS = 13;

type NounsRecord = Partial<Record<(typeof FIELDS)[number], bigint>>;

async function recordOf(governor: Views, id: bigint): Promise<NounsRecord> {
  // V3's record holds a list, so its answer begins with an offset.
  const words = (await governor.words("proposalsV3(uint256)", id))?.slice(1);
  return fieldsOf(FIELDS, words ?? (await governor.words("proposals(uint256)", id)));
}

/**
 * The point on the clock whose voting power counts. Before V3 a vote counted the power at the proposal's creation. V3
 * changed that from a given id on.
 */
async function powerPoint(
  { governor, id }: ProposalQuery,
  { start = 0n, created, objectionsEnd }: NounsRecord,
): Promise<bigint> {
  if (objectionsEnd === undefined) return created || start - ((await governor.find("votingDelay()")) ?? 0n);
  const firstAtStart = (await governor.find("voteSnapshotBlockSwitchProposalId()")) ?? 0n;
  return id < firstAtStart && created ? created : start;
}

function shownFor({ state }: ProposalQuery, record: NounsRecord, isDynamic: boolean): Standing["shown"] {
  const closed = "This proposal is in its objection period, so only votes against are accepted.";
  const notes = isDynamic && state === "active" ? ["Votes against can raise its quorum."] : [];
  if (state === "active" && record.objectionsEnd) {
    notes.push("A late vote put it ahead, so voting is extended. In the added time only votes against are accepted.");
  }
  return state === "objection"
    ? { notes: [closed, ...notes], refusedChoices: { yes: closed, abstain: closed } }
    : { notes };
}

export const nouns: Family = {
  ...bravo,
  name: "nouns",
  label: "a Nouns governor",

  async recognizes(governor) {
    const record = await governor.words("proposals(uint256)", 0);
    if (record !== undefined && record.length < MIN_RECORD_WORDS) return false;
    return (await governor.has("quorumVotesBPS()")) || governor.has("nouns()");
  },

  states: [...STATES, "vetoed", "objection", "updatable"],
  tokenGetters: ["nouns()", "token()"],
  paysFromGovernor: false,
  needsAllEvents: true,

  async standing(query) {
    const { governor, id, state, details } = query;
    const [record, dynamic] = await Promise.all([recordOf(governor, id), governor.find("quorumVotes(uint256)", id)]);
    const { yes = 0n, against = 0n, abstain, eta, end, objectionsEnd } = record;
    const quorum = dynamic ?? record.quorum ?? 0n;
    const takesVotes = state === "active" || state === "objection";
    return {
      tally: { for: yes, against, abstain },
      quorum,
      eta: Number(eta),
      details: {
        queues: true,
        deadline: Number(objectionsEnd || end),
        objectionsAfter: objectionsEnd ? Number(end) : undefined,
        powerAt: details.powerAt ?? (takesVotes ? Number(await powerPoint(query, record)) : undefined),
      },
      shown: shownFor(query, record, dynamic !== undefined),
    };
  },

  async stored(governor, id) {
    const record = await recordOf(governor, id);
    const stored = await storedFrom(governor, id, record);
    return stored && { ...stored, createdAt: record.created ? Number(record.created) : undefined };
  },
};
