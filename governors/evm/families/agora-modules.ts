// Agora's voting modules. An optimistic proposal passes unless enough vote against; an approval proposal has options.

import { decodeAbiParameters, type Hex, parseAbiParameters } from "viem";
import { z } from "zod";
import { formatAmount } from "../../../governance/format.ts";
import type { Tally } from "../../../governance/model.ts";
import { oneLine } from "../../../governance/proposal-text.ts";
import type { ApprovalRules, Details, OptimisticRules, VotingModule } from "../common/details.ts";
import { actionsOf } from "../common/events.ts";
import type { ProposalQuery, Standing } from "../common/family.ts";
import { viewsAt } from "../common/views.ts";
import { quorumPoint } from "./openzeppelin.ts";

export const BASIS_POINTS = 10_000n;
const TOP_CHOICES = 1;

const hex = z.custom<Hex>((value) => typeof value === "string");

const optimisticData = z.tuple([z.object({ againstThreshold: z.bigint(), isRelativeToVotableSupply: z.boolean() })]);

const approvalData = z.tuple([
  z.array(
    z.object({ targets: z.array(hex), values: z.array(z.bigint()), calldatas: z.array(hex), description: z.string() }),
  ),
  z.object({ maxApprovals: z.number(), criteria: z.number(), criteriaValue: z.bigint(), budgetAmount: z.bigint() }),
]);

/**
 * Decodes the data that a proposal gave its module. A module states the layout of its data, and its versions differ.
 * Undefined if the data does not fit.
 */
function decodeData(layout: string | undefined, data: Hex): unknown {
  try {
    return layout && decodeAbiParameters(parseAbiParameters(layout.slice(1, -1)), data);
  } catch {
    return undefined;
  }
}

/** The details of a proposal that gave a module this data, with the module's rules and every option's calls. */
export async function withModule(
  { setup, details }: Pick<ProposalQuery, "setup" | "details">,
  module: VotingModule,
  data: Hex,
): Promise<Details> {
  const layout = await viewsAt(setup.chain, module.address, "latest").text("PROPOSAL_DATA_ENCODING()");
  const decoded = decodeData(layout, data);

  const [optimistic] = optimisticData.safeParse(decoded).data ?? [];
  if (optimistic) {
    const { againstThreshold: threshold, isRelativeToVotableSupply: relative } = optimistic;
    return { ...details, module: { ...module, rules: { kind: "optimistic", threshold, relative } } };
  }
  const approval = approvalData.safeParse(decoded).data;
  if (!approval) return { ...details, module };
  const [options, { maxApprovals, criteria, criteriaValue, budgetAmount }] = approval;
  const rules: ApprovalRules = {
    kind: "approval",
    options: options.map(({ description, targets }) => ({ label: oneLine(description), calls: targets.length })),
    maxApprovals,
    winners: criteria === TOP_CHOICES ? { top: Number(criteriaValue) } : { votes: criteriaValue },
    hasBudget: budgetAmount > 0n,
  };
  const actions = options.flatMap(({ targets, values, calldatas }) => actionsOf(targets, values, [], calldatas));
  return { ...details, actions, proposedActions: details.actions, module: { ...module, rules } };
}

type Verdict = Required<Pick<Standing, "carried" | "shown">>;

function optimisticVerdict({ profile }: ProposalQuery, rules: OptimisticRules, tally: Tally, supply?: bigint): Verdict {
  const limit = rules.relative ? supply && (supply * rules.threshold) / BASIS_POINTS : rules.threshold;
  const amount = limit ? formatAmount(limit, profile.token) : `${Number(rules.threshold) / 100}% of the supply`;
  const notes = [`It is an optimistic proposal: it passes unless the votes against reach ${amount}.`];
  return { carried: limit ? tally.against < limit : "unknown", shown: { notes } };
}

function approvalVerdict({ details, profile, partial }: ProposalQuery, rules: ApprovalRules): Verdict {
  const { options, maxApprovals, winners, hasBudget } = rules;
  const choices = options.map(({ label }, index) => {
    const id = String(index + 1);
    return { id, label, score: details.approvals?.[id] ?? 0n };
  });
  const who =
    "top" in winners
      ? `The ${winners.top === 1 ? "leading option wins" : `${winners.top} leading options win`}`
      : `Each option that reaches ${formatAmount(winners.votes, profile.token)} wins`;
  const rule = `A yes vote approves up to ${maxApprovals} of its options. ${who}${hasBudget ? ", within its budget" : ""}.`;
  const listed = choices.map(({ id, label }) => `${id}: ${oneLine(label, 40)}`).join("; ");
  const yes = `A yes vote on this proposal must name up to ${maxApprovals} of its options, as in "yes options=1". ${oneLine(listed, 600)}.`;
  const least = "top" in winners ? 1n : winners.votes;
  return {
    carried: partial ? "unknown" : choices.some(({ score }) => score >= least),
    shown: {
      method: "approval",
      choices,
      refusedChoices: { yes },
      notes: [rule, ...(partial ? ["The options' totals may lack votes that the bot has not seen."] : [])],
    },
  };
}

/** The token's supply at the proposal's snapshot, or today's while that is still to come. */
export async function supplyAt(query: ProposalQuery): Promise<bigint | undefined> {
  const { setup, profile, block } = query;
  if (!profile.tokenAddress) return undefined;
  return viewsAt(setup.chain, profile.tokenAddress, block).find("getPastTotalSupply(uint256)", quorumPoint(query));
}

/** What a proposal's module makes of its votes. */
export async function moduleVerdict(query: ProposalQuery, { rules }: VotingModule, tally: Tally): Promise<Verdict> {
  if (rules?.kind === "approval") return approvalVerdict(query, rules);
  // A relative threshold is a share of the whole supply, although the module's flag speaks of the votable supply.
  if (rules) return optimisticVerdict(query, rules, tally, rules.relative ? await supplyAt(query) : undefined);
  const notes = ["Its votes are counted by a module that the bot does not know, so the totals may not decide it."];
  return { carried: "unknown", shown: { notes } };
}
