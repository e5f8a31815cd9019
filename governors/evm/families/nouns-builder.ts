// Nouns Builder's governor: hashes for ids, seconds for a clock, a veto, and a treasury that is also its timelock.

import { type Hex, toFunctionSelector, toHex } from "viem";
import { z } from "zod";
import { detailsOf } from "../common/details.ts";
import { type Family, STATES } from "../common/family.ts";
import { callLists, transactionCall } from "../common/transaction.ts";
import { addressOf, type Views } from "../common/views.ts";
import { fieldsOf } from "./bravo.ts";

const CALLS = "address[] targets, uint256[] values, bytes[] calldatas";
const CAST_VOTE = "castVote(bytes32 proposalId, uint256 support)";
const FIELDS = ["proposer", "created", "against", "yes", "abstain", "start", "end", "threshold", "quorum"] as const;
const ALREADY_VOTED = new RegExp(`ALREADY_VOTED|${toFunctionSelector("ALREADY_VOTED()")}`);

const jsonText = z.object({ title: z.string(), description: z.string().default("") });

const hashOf = (id: string | bigint): Hex => toHex(BigInt(id), { size: 32 });

async function recordOf(governor: Views, id: bigint): Promise<Partial<Record<(typeof FIELDS)[number], bigint>>> {
  return fieldsOf(FIELDS, await governor.words("getProposal(bytes32)", id));
}

/**
 * Turns a description into Markdown. A description is JSON with a title and a description, or the two joined by "&&".
 */
function readableText(text: string): string {
  try {
    const { title, description } = jsonText.parse(JSON.parse(text));
    return `# ${title}\n\n${description}`.trimEnd();
  } catch {
    return text.replace(/^(?:#\s+)?([^\n]+?)&&/, "# $1\n\n").trimEnd();
  }
}

export const nounsBuilder: Family = {
  name: "nouns-builder",
  label: "a Nouns Builder governor",
  recognizes: async (governor) => (await governor.words("getProposal(bytes32)", 0))?.length === 12,

  idType: "bytes32",
  states: [...STATES, "vetoed"],
  tokenGetters: ["token()"],
  executor: { getter: "treasury()", label: "the treasury" },
  countsSeconds: true,
  halfOpenPeriod: true,
  quorumOf: ["for"],
  choices: ["yes", "no", "abstain"],
  castVote: CAST_VOTE,
  pastVotes: "governor",
  proposers: "above threshold",
  readableText,

  async standing({ governor, id, state }) {
    const [{ yes = 0n, against = 0n, abstain, quorum = 0n, created }, eta = 0n] = await Promise.all([
      recordOf(governor, id),
      state === "queued" || state === "expired" ? governor.find("proposalEta(bytes32)", id) : undefined,
    ]);
    const details = { queues: true, powerAt: Number(created) };
    return { tally: { for: yes, against, abstain }, quorum, eta: Number(eta), details };
  },

  async stored(governor, id) {
    const { proposer = 0n, created, start, end } = await recordOf(governor, id);
    if (!start) return undefined;
    return {
      proposer: addressOf(proposer),
      createdAt: Number(created),
      snapshot: Number(start),
      deadline: Number(end),
    };
  },

  // No getter tells who has voted, so try a vote. The contract looks only while voting is open.
  async voteOf({ setup, id, account }) {
    const trial = await setup.chain.dryRun(transactionCall(setup.address, CAST_VOTE, [hashOf(id), 0n]), account);
    return trial.outcome === "reverts" && ALREADY_VOTED.test(trial.reason) ? {} : undefined;
  },

  stepCall(step, governor, proposal) {
    if (step !== "execute") return transactionCall(governor, `${step}(bytes32 proposalId)`, [hashOf(proposal.id)]);
    const { actions, descriptionHash } = detailsOf(proposal);
    const signature = `execute(${CALLS}, bytes32 descriptionHash, address proposer)`;
    return transactionCall(governor, signature, [...callLists(actions), descriptionHash, proposal.proposer]);
  },

  proposeCall: (governor, actions, { title, body = "" }) =>
    transactionCall(governor, `propose(${CALLS}, string description)`, [...callLists(actions), `${title}&&${body}`]),
};
