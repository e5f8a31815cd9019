// Words for a proposal's own choices: any number of them, or its author's names for For, Against and Abstain.

import { byScore, choicesOf, isBasic, leadingChoices } from "../governance/choices.ts";
import { formatAmount, formatShare, formatUnits, plural } from "../governance/format.ts";
import { type Choice, isLive, type Proposal, type Vote, type VotingMethod } from "../governance/model.ts";
import { oneLine } from "../governance/proposal-text.ts";
import { bold, firstLines, withoutNumbers } from "./lines.ts";
import type { Line } from "./message.ts";

const MAX_CHOICES_SHOWN = 10;
const MAX_LABEL_LENGTH = 60;
const MAX_SIDE_LABEL_LENGTH = 30;
const MAX_VOTE_LABEL_LENGTH = 200;

export const CHOICE_LABELS: Record<Choice, string> = { yes: "For", no: "Against", abstain: "Abstain" };

/** How to vote, and what the scores then mean. */
const METHOD_TEXTS: Record<Exclude<VotingMethod, "basic">, string> = {
  "single-choice": "Single choice: each voter picks one.",
  approval: "Approval voting: each voter picks any number, and each gets their full power.",
  "ranked-choice": "Ranked choice: voters rank every choice. The scores are those of the last round.",
  copeland: "Copeland voting: voters rank every choice. The scores count wins between pairs.",
  weighted: "Weighted voting: each voter splits their power among the choices.",
  quadratic: "Quadratic voting: voters split their power, and many small votes outweigh one large one.",
};

export const SHIELDED_TEXT = "The votes are shielded, so there is no tally until they are revealed after the end.";

export function methodText({ method = "basic", offChain }: Proposal): string | undefined {
  // A contract limits how many options a voter may approve, and the proposal's notes say how.
  if (method === "approval" && !offChain) return "Approval voting: each approved option gets the voter's full power.";
  return method === "basic" ? undefined : METHOD_TEXTS[method];
}

function shortLabel(label: string, length = MAX_LABEL_LENGTH): string {
  return withoutNumbers(oneLine(label, length));
}

/** "For", or the author's own word with the side that it counts for, since the word could suggest the opposite. */
export function sideLabel(proposal: Proposal, side: Choice): string {
  const usual = CHOICE_LABELS[side];
  const own = shortLabel(proposal.choices?.find(({ id }) => id === side)?.label ?? usual, MAX_SIDE_LABEL_LENGTH);
  return [usual.toLowerCase(), side].includes(own.toLowerCase()) ? own : `${own} (${usual})`;
}

export function voteLabel(proposal: Proposal, vote: Pick<Vote, "choice" | "label" | "split" | "options">): string {
  const { choice, label, split, options } = vote;
  if (label) return shortLabel(label, MAX_VOTE_LABEL_LENGTH);
  if (split) {
    const whole = split.for + split.against + split.abstain;
    const parts = choicesOf({ tally: split }).filter(({ score }) => score > 0n);
    return parts.map((part) => `${formatShare(part.score, whole)} ${part.label}`).join(", ");
  }
  const approved = proposal.choices?.filter(({ id }) => options?.includes(id)) ?? [];
  const side = sideLabel(proposal, choice);
  return approved.length > 0
    ? shortLabel(`${side} ${approved.map((each) => `“${each.label}”`).join(", ")}`, MAX_VOTE_LABEL_LENGTH)
    : side;
}

/** What a choice's share is a share of. Under approval voting the scores can add up to more than that. */
export function shareBase(proposal: Proposal): bigint {
  const sum = choicesOf(proposal).reduce((total, { score }) => total + score, 0n);
  return proposal.method === "approval" ? (proposal.offChain?.turnout ?? proposal.tally.for) || sum : sum;
}

/** Who is ahead, such as “Option A” leads. It never says "passed": the DAO's own rules decide what follows. */
export function leadText(proposal: Proposal): string | undefined {
  const leaders = leadingChoices(proposal).map(({ label }) => `“${shortLabel(label, 40)}”`);
  if (leaders.length <= 1) return leaders[0] && `${leaders[0]} leads`;
  return `${leaders.length === 2 ? leaders.join(" and ") : plural(leaders.length, "choice")} tie for the lead`;
}

/** The choices of a proposal that is not for and against, the highest score first. */
export function scoreLines(proposal: Proposal): Line[] {
  const base = shareBase(proposal);
  const leaders = leadingChoices(proposal);
  const lines = byScore(choicesOf(proposal)).map((choice): Line => {
    const label = shortLabel(choice.label);
    if (leaders.length === 0) return [`• ${label}`];
    const figures = `: ${formatUnits(choice.score, proposal.token.decimals)} (${formatShare(choice.score, base)})`;
    return ["• ", leaders.includes(choice) ? bold(label) : label, figures];
  });
  return firstLines(lines, MAX_CHOICES_SHOWN, (count) => `…and ${plural(count, "more choice")}`);
}

/** What can be chosen, where a reader could not guess it and no tally shows it. */
export function choiceLines(proposal: Proposal): Line[] {
  if (!isBasic(proposal)) return scoreLines(proposal);
  const sides = (["yes", "no", "abstain"] as const).filter((side) => choicesOf(proposal).some(({ id }) => id === side));
  const isReworded = sides.some((side) => sideLabel(proposal, side).endsWith(")"));
  return isReworded && isLive(proposal)
    ? [[`Choices: ${sides.map((side) => sideLabel(proposal, side)).join(" · ")}`]]
    : [];
}

/** How many have voted off chain, and with how much power. */
export function turnoutText({ offChain, token }: Proposal): string | undefined {
  return offChain?.voters
    ? `${plural(offChain.voters, "voter")}, with ${formatAmount(offChain.turnout, token)}`
    : undefined;
}
