import type { Choice, Proposal, ProposalChoice } from "./model.ts";

/** Whether voters choose for, against or abstain, so that the proposal passes or fails. */
export function isBasic({ method = "basic" }: Pick<Proposal, "method">): boolean {
  return method === "basic";
}

/** A proposal's choices in the order to show them: its own, or else for, against and any abstain. */
export function choicesOf({ choices, tally }: Pick<Proposal, "choices" | "tally">): ProposalChoice[] {
  if (choices) return choices;
  const sides: [Choice, string, bigint | undefined][] = [
    ["yes", "For", tally.for],
    ["no", "Against", tally.against],
    ["abstain", "Abstain", tally.abstain],
  ];
  return sides.flatMap(([id, label, score]) => (score === undefined ? [] : [{ id, label, score }]));
}

/** The choices with the highest score: several in a tie, and none while nothing has a score. */
export function leadingChoices(proposal: Pick<Proposal, "choices" | "tally">): ProposalChoice[] {
  const choices = choicesOf(proposal);
  const highest = byScore(choices)[0]?.score;
  return choices.filter(({ score }) => score === highest && score > 0n);
}

/** The highest score first. Equal ones keep their order. */
export function byScore(choices: ProposalChoice[]): ProposalChoice[] {
  return choices.toSorted((a, b) => Number(b.score - a.score));
}
