// Reads votes from the hub. The shape of a vote's `choice` depends on the proposal's voting method.
import { z } from "zod";
import { formatShare } from "../../governance/format.ts";
import type { Choice, Proposal, ProposalChoice, Vote } from "../../governance/model.ts";
import { parseVoter } from "./addresses.ts";
import { literal } from "./hub.ts";
import { baseUnits, parseRows, score } from "./rows.ts";

const BASIC_CHOICES: Choice[] = ["yes", "no", "abstain"];

const voteRow = z.object({
  proposal: z.object({ id: z.string() }).nullable().catch(null),
  voter: z.string(),
  created: z.int(),
  choice: z.unknown(),
  vp: score,
  reason: z.string().catch(""),
});

export type VoteRow = z.output<typeof voteRow>;

const position = z.coerce.number().int().positive();
const positions = z.union([z.array(position), z.int().transform((one) => [one])]);
const weights = z.record(z.string().regex(/^\d+$/), z.number().nonnegative());

/** The newest votes on up to 100 proposals, or those of one voter, whose address is as the hub stores it. */
export function votesField(proposalIds: string[], { first, voter }: { first: number; voter?: string }): string {
  const where = `proposal_in: ${literal(proposalIds)}${voter ? `, voter: ${literal(voter)}` : ""}`;
  return `votes(first: ${first}, where: { ${where} }, orderBy: "created", orderDirection: desc) { proposal { id } voter created choice vp reason }`;
}

export function parseVotes(answers: unknown[]): VoteRow[] {
  return parseRows(voteRow, answers);
}

/** What the voter picked, in their order, each with any share. Undefined for a choice that is encrypted or malformed. */
function picksOf({ choices = [] }: Proposal, choice: unknown): (ProposalChoice & { share?: string })[] | undefined {
  const listed = positions.safeParse(choice).data;
  if (listed) return listed.flatMap((place) => choices[place - 1] ?? []);
  const weighed = weights.safeParse(choice).data;
  if (!weighed) return undefined;
  const parts = Object.entries(weighed).map(([place, weight]) => ({
    picked: choices[Number(place) - 1],
    weight: baseUnits(weight),
  }));
  const total = parts.reduce((sum, { weight }) => sum + weight, 0n);
  return parts.flatMap(({ picked, weight }) =>
    picked && weight > 0n ? [{ ...picked, share: formatShare(weight, total) }] : [],
  );
}

/** Undefined while the vote is shielded. */
export function voteOf(proposal: Proposal, row: VoteRow): Vote | undefined {
  const [voter, picks] = [parseVoter(row.voter), picksOf(proposal, row.choice)];
  if (!voter || !picks || proposal.offChain?.shielded) return undefined;
  const common = { voter, weight: baseUnits(row.vp), reason: row.reason || undefined };
  const side = BASIC_CHOICES.find((choice) => choice === picks[0]?.id);
  if (side) return { ...common, choice: side };
  const isRanking = proposal.method === "ranked-choice" || proposal.method === "copeland";
  const label = picks.map(({ label, share }) => (share ? `${label} (${share})` : label)).join(isRanking ? " > " : ", ");
  return {
    ...common,
    choice: picks.length > 0 ? "yes" : "abstain",
    options: picks.map(({ id }) => id),
    label: label || undefined,
  };
}
