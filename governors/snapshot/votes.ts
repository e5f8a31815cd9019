// Reads votes from the hub. The shape of a vote's `choice` depends on the proposal's voting method.
import { z } from "zod";
import { formatShare } from "../../governance/format.ts";
import type { Choice, Proposal, ProposalChoice, Vote } from "../../governance/model.ts";
import { parseVoter } from "./addresses.ts";
import { type Hub, literal, MAX_PAGE_SIZE } from "./hub.ts";
import { baseUnits, parseRows, score } from "./rows.ts";

const BASIC_CHOICES: Choice[] = ["yes", "no", "abstain"];
const VOTE_FIELDS = "{ proposal { id } voter created choice vp reason }";
/** The hub refuses to skip more rows than this. */
const MAX_SKIP = 5000;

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
  return `votes(first: ${first}, where: { ${where} }, orderBy: "created", orderDirection: desc) ${VOTE_FIELDS}`;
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

/** Turns the hub's row into a vote; undefined while the vote is shielded. */
export function voteOf(proposal: Proposal, row: VoteRow): Vote | undefined {
  const [voter, picks] = [parseVoter(row.voter), picksOf(proposal, row.choice)];
  if (!voter || !picks || proposal.offChain?.shielded) return undefined;
  const common = { voter, weight: baseUnits(row.vp), reason: row.reason || undefined, castAt: row.created };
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

/** All of a proposal's votes, oldest first. Pages overlap by a second, and only one within a second needs `skip`. */
export async function* readAllVotes(hub: Hub, proposal: Proposal): AsyncGenerator<Vote[]> {
  const { voters = 0, shielded, deleted } = proposal.offChain ?? {};
  if (voters === 0 || shielded || deleted) return;
  for (let [from, skip] = [0, 0]; ; ) {
    const where = `proposal_in: ${literal([proposal.id])}, created_gte: ${from}`;
    const page = `first: ${MAX_PAGE_SIZE}, skip: ${skip}, where: { ${where} }, orderBy: "created", orderDirection: asc`;
    const rows = parseVotes(await hub.query("AllVotes", [`votes(${page}) ${VOTE_FIELDS}`]));
    yield rows.flatMap((row) => voteOf(proposal, row) ?? []);
    const last = rows.at(-1)?.created;
    if (last === undefined || rows.length < MAX_PAGE_SIZE) return;
    [from, skip] = last === from ? [from, skip + rows.length] : [last, 0];
    if (skip > MAX_SKIP) [from, skip] = [from + 1, 0];
  }
}
