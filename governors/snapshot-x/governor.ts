// Snapshot X on any chain. Its contracts are reached through a `Space`.
import { type Ipfs, isIpfsUri } from "../../chain/ipfs.ts";
import type { ChainEvent } from "../../chain/types.ts";
import type { Fact, Governor, Step } from "../../governance/governor.ts";
import { InputError, type Proposal } from "../../governance/model.ts";
import { delegationSource, spaceDelegation } from "./delegation.ts";
import { describe, fetchText, previewOf } from "./describe.ts";
import { detailsOf, isTimelock } from "./details.ts";
import { voteDocument } from "./documents.ts";
import { readVotingPower, strategiesForVote } from "./power.ts";
import { readProposal, withNextStep } from "./read.ts";
import { createSettings } from "./settings.ts";
import type { Space } from "./space.ts";
import { createWhitelists } from "./whitelist.ts";

/** How long one try at a proposal's missing documents may take. */
const COMPLETION_WAIT_MS = 12_000;
const MAX_LISTED_IDS = 200;

function factsOf(space: Space, event: ChainEvent): Fact[] {
  const parsed = space.parse(event);
  if (!parsed) return [];
  if (parsed.name === "settings") return [{ kind: "changed", event }];
  if (parsed.name === "voted") return [{ kind: "voted", proposalId: parsed.id, event, vote: parsed.vote }];
  return [{ kind: parsed.name === "created" ? "proposed" : "updated", proposalId: parsed.id, event }];
}

function nextStepOf(space: Space, proposal: Proposal): Step | undefined {
  const { execution, uri } = detailsOf(proposal);
  if (!execution || uri === undefined || proposal.actionableAt === undefined) return undefined;
  if (proposal.status === "queued") {
    return { label: "Execute", call: space.timelock.executeCall(execution.executor, execution.payload) };
  }
  return {
    label: isTimelock(execution) ? "Queue" : "Execute",
    call: space.executeCall(proposal.id, execution.payload),
  };
}

function voteElsewhere({ url }: Proposal, why: string): InputError {
  return new InputError(`${why} Vote on Snapshot's site${url ? `: ${url}` : "."}`);
}

const SIGNATURES_ONLY = "This space takes votes only as signed messages.";

export function createSnapshotX(space: Space, address: string, ipfs: Ipfs): Governor {
  const settings = createSettings(space, address, ipfs);
  const sources = { space, settings, ipfs, whitelists: createWhitelists(space, settings, ipfs) };
  const delegate = spaceDelegation(sources);
  const remember = (proposal: Proposal): void => settings.remember(detailsOf(proposal).found);

  return {
    choices: ["yes", "no", "abstain"],
    sequentialIds: true,

    filters: async () => [space.filters.all],
    decode: (event) => factsOf(space, event),
    async read(reading) {
      const proposal = await readProposal(sources, reading);
      if (!proposal) throw new Error(`The space has no proposal ${reading.id} at block ${reading.at.number}`);
      return proposal;
    },
    readsPastAtOnce: true,
    async proposalIds(at, after = "0") {
      const count = await space.proposalCount(at.number);
      const first = Math.max(Number(after), count - MAX_LISTED_IDS) + 1;
      return Array.from({ length: Math.max(0, count - first + 1) }, (_, index) => String(first + index));
    },
    recover: (id, at) => readProposal(sources, { id, facts: [], at }),
    resume: remember,
    delegations: () => delegationSource(sources),
    isFinal: ({ nextChange, actionableAt }) => nextChange === undefined && actionableAt === undefined,
    complete: async (proposal) => withNextStep(await describe(sources, proposal, { waitMs: COMPLETION_WAIT_MS })),

    votingPower: (voter, proposals) => readVotingPower(sources, voter, proposals),
    async preview(proposal) {
      const { uri, hasText } = detailsOf(proposal);
      const text = await fetchText(ipfs, uri);
      return text || !hasText ? previewOf(space, proposal, text) : proposal.preview;
    },
    decodeCall: space.decodeCall,
    async voteReason({ reasonUri = "" }) {
      const document = isIpfsUri(reasonUri) ? await ipfs.document(reasonUri) : {};
      return document && (voteDocument.parse(document).reason ?? "");
    },
    get intents() {
      return settings.mayCountToken() ? { delegate } : {};
    },

    voteNeedsVoter: true,
    voteCall(proposal, choice) {
      const { voting } = detailsOf(proposal);
      if (!voting) throw voteElsewhere(proposal, "The bot is still reading how this space takes votes.");
      if (!voting.authenticator) throw voteElsewhere(proposal, SIGNATURES_ONLY);
      const strategies = voting.tokenStrategies.map((index) => ({ index, params: [] }));
      return space.voteCall({ authenticator: voting.authenticator, id: proposal.id, choice, strategies });
    },
    async voteCallFor(proposal, choice, voter) {
      if (space.isRemoteVoter(voter)) throw voteElsewhere(proposal, "An Ethereum address cannot send a Starknet call.");
      remember(proposal);
      const authenticator = await settings.authenticator();
      if (!authenticator) throw voteElsewhere(proposal, SIGNATURES_ONLY);
      const strategies = await strategiesForVote(sources, proposal, voter);
      return space.voteCall({ authenticator, voter, id: proposal.id, choice, strategies });
    },
    nextStep: (proposal) => nextStepOf(space, proposal),
  };
}
