// Compound's Governor Alpha and Governor Bravo, and the forks that keep their records.

import { decodeAbiParameters, type Hex, parseAbiParameters } from "viem";
import { ContractError } from "../../../chain/errors.ts";
import type { Action } from "../../../previews/evm/types.ts";
import { actionsOf } from "../common/events.ts";
import { type Family, STATES, type StoredProposal, SUPPORT } from "../common/family.ts";
import { callLists, markdownOf, transactionCall } from "../common/transaction.ts";
import { addressOf, type Views } from "../common/views.ts";

const PROPOSE =
  "propose(address[] targets, uint256[] values, string[] signatures, bytes[] calldatas, string description)";
const STORED_CALLS = parseAbiParameters("address[], uint256[], bytes[], bytes[]");

/** Names the words of a record, as in `fieldsOf(["id", "proposer"], words)`. Words that it lacks are undefined. */
export function fieldsOf<const name extends string>(
  names: readonly name[],
  words: bigint[] | undefined,
): Partial<Record<name, bigint>> {
  if (!words) throw new ContractError("no-function", "The governor gives no record of the proposal");
  return Object.fromEntries(names.map((name, index) => [name, words[index]])) as Partial<Record<name, bigint>>;
}

function readActions(answer: Hex): Action[] {
  return actionsOf(...decodeAbiParameters(STORED_CALLS, answer));
}

/** A proposal from its record and the calls that the governor keeps. An unknown id has a record of zeros. */
export async function storedFrom(
  governor: Views,
  id: bigint,
  { proposer = 0n, start, end }: { proposer?: bigint; start?: bigint; end?: bigint },
): Promise<StoredProposal | undefined> {
  if (!start) return undefined;
  const actions = await governor.decoded(readActions, "getActions(uint256)", id);
  return { proposer: addressOf(proposer), snapshot: Number(start), deadline: Number(end), actions };
}

/** The parts of a family that follow from the order of the fields in `proposals(id)`. */
function withRecord(names: readonly string[]): Pick<Family, "standing" | "stored"> {
  const recordOf = async (governor: Views, id: bigint): Promise<Partial<Record<string, bigint>>> =>
    fieldsOf(names, await governor.words("proposals(uint256)", id));
  return {
    async standing({ governor, id }) {
      const [record, quorum] = await Promise.all([recordOf(governor, id), governor.get("quorumVotes()")]);
      const { yes = 0n, against = 0n, abstain, eta, end } = record;
      const tally = { for: yes, against, ...(abstain !== undefined && { abstain }) };
      return { tally, quorum, eta: Number(eta), details: { queues: true, deadline: Number(end) } };
    },
    stored: async (governor, id) => storedFrom(governor, id, await recordOf(governor, id)),
  };
}

async function recordLength(governor: Views): Promise<number> {
  const record = await governor.words("proposals(uint256)", 0);
  return record && (await governor.has("quorumVotes()")) ? record.length : 0;
}

export const bravo: Family = {
  name: "bravo",
  label: "a Governor Bravo",

  // A fork may add fields at the end of the record. The counter that Bravo inherits from Alpha then gives it away.
  async recognizes(governor) {
    const length = await recordLength(governor);
    return length === 10 || (length > 10 && governor.has("initialProposalId()"));
  },

  idType: "uint256",
  newestId: "proposalCount()",
  states: STATES,
  // Most forks rename the getter after their token.
  tokenGetters: ["comp()", "uni()", "token()", "forth()", "ampl()", "gtc()", "pool()", "govToken()"],
  executor: { getter: "timelock()", label: "the timelock" },
  paysFromGovernor: true,
  quorumOf: ["for"],
  choices: ["yes", "no", "abstain"],
  castVote: "castVote(uint256 proposalId, uint8 support)",
  pastVotes: "token",
  proposers: "above threshold",
  ...withRecord(["id", "proposer", "eta", "start", "end", "yes", "against", "abstain"]),

  async voteOf({ governor, id, account }) {
    // Alpha's `support` is a bool, which reads as Bravo's no or yes.
    const { voted, support } = fieldsOf(
      ["voted", "support"],
      await governor.words("getReceipt(uint256,address)", id, account),
    );
    return voted ? { choice: SUPPORT[Number(support)] } : undefined;
  },

  // No coins go with `execute`, even for calls that send some: versions that do not forward them would keep them.
  stepCall: (step, governor, { id }) => transactionCall(governor, `${step}(uint256 proposalId)`, [BigInt(id)]),
  proposeCall(governor, actions, text) {
    const [targets, values, calldatas] = callLists(actions);
    return transactionCall(governor, PROPOSE, [targets, values, actions.map(() => ""), calldatas, markdownOf(text)]);
  },
};

/** Compound's last Bravo forwards no coins, so the timelock pays. It is the version that takes signed proposals. */
export const compoundBravo: Family = {
  ...bravo,
  recognizes: (governor) => governor.has("PROPOSAL_TYPEHASH()"),
  paysFromGovernor: false,
};

export const alpha: Family = {
  ...bravo,
  name: "alpha",
  label: "a Governor Alpha",
  recognizes: async (governor) => (await recordLength(governor)) === 9,
  choices: ["yes", "no"],
  castVote: "castVote(uint256 proposalId, bool support)",
  ...withRecord(["id", "proposer", "eta", "start", "end", "yes", "against"]),
};
