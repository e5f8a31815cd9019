// What a Snapshot space can tell a voter. The hub works out voting power from the space's strategies.
import { z } from "zod";
import { NodeError } from "../../chain/errors.ts";
import type { VoterServices } from "../../governance/governor.ts";
import { type Ballot, InputError, isLive, type Proposal, type VotingPower } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import type { RemotePreviewer } from "../../previews/evm/remote.ts";
import { hubAddress } from "./addresses.ts";
import { type Hub, literal, MAX_LIST_LENGTH, parseAnswer } from "./hub.ts";
import { detailsOf } from "./proposal.ts";
import { baseUnits, DECIMALS, inChunks, queryAll, score } from "./rows.ts";
import { previewSafeCalls } from "./transactions.ts";
import { parseVotes, readAllVotes, type VoteRow, voteOf, votesField } from "./votes.ts";

const MAX_NAME_LENGTH = 40;

const powerRow = z.object({ vp: z.number().nullable(), vp_by_strategy: z.array(score).catch([]) });
const spaceRow = z
  .object({
    symbol: z.string().catch(""),
    network: z.coerce.number().int().positive().catch(1),
    strategies: z.array(z.object({ name: z.string().catch("") })).catch([]),
  })
  .catch({ symbol: "", network: 1, strategies: [] });

export interface SpaceOptions {
  hub: Hub;
  space: string;
  previewer: RemotePreviewer;
}

function parsePower(answer: unknown): { total: bigint; byStrategy: bigint[] } {
  const { vp, vp_by_strategy: parts } = parseAnswer(powerRow, answer);
  if (vp === null) throw new NodeError("The hub could not work out the voting power");
  return { total: baseUnits(Math.max(vp, 0)), byStrategy: parts.map(baseUnits) };
}

/** `weight` is the voter's power on it, which is asked only while it is open. */
function ballotOf(proposal: Proposal, cast: VoteRow | undefined, weight: bigint | undefined): Ballot {
  if (cast) {
    const vote = voteOf(proposal, cast);
    return vote?.label ? { state: "voted", label: vote.label } : { state: "voted", choice: vote?.choice };
  }
  if (proposal.status === "pending") return { state: "cannot-vote", reason: "voting has not opened yet" };
  if (weight === undefined) return { state: "cannot-vote", reason: "voting has ended" };
  return weight > 0n
    ? { state: "can-vote", weight }
    : { state: "cannot-vote", reason: "it had no voting power when the poll was made" };
}

function settingsField(space: string): string {
  return `space(id: ${literal(space)}) { symbol network strategies { name } }`;
}

async function readVotingPower(
  { hub, space }: SpaceOptions,
  address: string,
  proposals: Proposal[],
): Promise<VotingPower> {
  const voter = hubAddress(address);
  const powerField = (id?: string): string =>
    `vp(voter: ${literal(voter)}, space: ${literal(space)}${id ? `, proposal: ${literal(id)}` : ""}) { vp vp_by_strategy }`;
  const open = proposals.filter(({ status }) => status === "active").map(({ id }) => id);
  const voteFields = inChunks(open, MAX_LIST_LENGTH).map((ids) => votesField(ids, { first: ids.length, voter }));
  const [settings, today, ...rest] = await queryAll(hub, "Power", [
    settingsField(space),
    powerField(),
    ...open.map((id) => powerField(id)),
    ...voteFields,
  ]);

  const { symbol, strategies } = spaceRow.parse(settings);
  const { total, byStrategy } = parsePower(today);
  const weights = new Map(open.map((id, index) => [id, parsePower(rest[index]).total]));
  const cast = new Map(parseVotes(rest.slice(open.length)).map((row) => [row.proposal?.id, row]));
  const parts = byStrategy.map((amount, index) => ({
    label: `Strategy ${oneLine(strategies[index]?.name ?? "", MAX_NAME_LENGTH) || index + 1}`,
    amount,
  }));
  return {
    address,
    power: total,
    token: { address: "", symbol: oneLine(symbol, MAX_NAME_LENGTH) || "votes", decimals: DECIMALS },
    parts: parts.length > 1 ? parts.filter(({ amount }) => amount > 0n) : [],
    notes: [],
    ballots: Object.fromEntries(
      proposals.map((proposal) => [proposal.id, ballotOf(proposal, cast.get(proposal.id), weights.get(proposal.id))]),
    ),
  };
}

export function createSnapshotSpace(options: SpaceOptions): VoterServices {
  const { hub, space, previewer } = options;
  return {
    choices: ["yes", "no", "abstain"],
    votingPower: (address, proposals) => readVotingPower(options, address, proposals),
    // The hub does not say whether a passed proposal's transactions have run, so they get no dry run.
    preview: (proposal) => previewSafeCalls(previewer, detailsOf(proposal).safes, { settled: !isLive(proposal) }),
    async decodeCall(input) {
      const [settings] = await hub.query("Space", [settingsField(space)]);
      return previewer.decode(spaceRow.parse(settings).network, input);
    },
    voteCall({ url }) {
      throw new InputError(
        `A Snapshot vote is a signed message, not a transaction. Vote on Snapshot's site${url ? `: ${url}` : "."}`,
      );
    },
    nextStep: () => undefined,
    allVotes: (proposal) => readAllVotes(hub, proposal),
  };
}
