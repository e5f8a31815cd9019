import { ContractError, type DryRun, NodeError } from "../../governance/governor.ts";
import { mayStillRun } from "../../governance/model.ts";
import { type CallPreview, isIncomplete } from "../../governance/preview.ts";
import { callBudget, callsToShow } from "../../messages/calls.ts";
import { previewMessage, type Trial } from "../../messages/preview.ts";
import { nextStepOf, statusToday } from "../../messages/subject.ts";
import type { ReadCommand, Scope } from "../core/command.ts";
import { daoOption, progressOf } from "../core/daos.ts";
import { previewJson, proposalJson, simulationJson } from "../core/json.ts";
import { fromNode } from "../core/node.ts";
import { findSubject, proposalOption, type StoredSubject } from "../core/references.ts";

/** There is a stored answer to fall back on, so the wait is shorter than usual. */
const MAX_PREVIEW_WAIT_MS = 8000;

async function unlessDown<T>(scope: Scope, answer: Promise<T>): Promise<T | undefined> {
  try {
    return await fromNode(scope, answer, MAX_PREVIEW_WAIT_MS);
  } catch (error) {
    if (!(error instanceof NodeError || error instanceof ContractError)) throw error;
    scope.context.log.warn({ reason: error.message }, "Previewing without the node");
    return undefined;
  }
}

async function currentCalls(scope: Scope, { dao, proposal }: StoredSubject): Promise<CallPreview[] | undefined> {
  const unfinished = mayStillRun(statusToday(proposal));
  return unfinished || isIncomplete(proposal.preview)
    ? unlessDown(scope, dao.governor.preview(proposal))
    : proposal.preview;
}

/** Dry-runs a proposal's next step, once its time has come. Earlier it would fail for that reason alone. */
async function tryNextStep(scope: Scope, { dao, proposal }: StoredSubject): Promise<Trial | undefined> {
  const step = nextStepOf(dao, proposal);
  if (!step || (proposal.actionableAt ?? 0) > (await progressOf(scope, dao)).now) return undefined;
  const result: DryRun = (await unlessDown(scope, dao.chain.dryRun(step.call))) ?? { outcome: "unknown" };
  return { step: step.label, result };
}

export const preview: ReadCommand = {
  name: "preview",
  description: "Say in words what a proposal will do",
  example: "5",
  options: [proposalOption, daoOption],

  async run(scope, args) {
    const subject = await findSubject(scope, args);
    const [current, trial] = await Promise.all([currentCalls(scope, subject), tryNextStep(scope, subject)]);
    const [calls, stale] = [callsToShow(subject.proposal, current ?? subject.proposal.preview), current === undefined];
    return {
      message: previewMessage(subject, { calls, stale, trial, budget: callBudget(scope.caller !== undefined) }),
      json: {
        ...proposalJson(subject),
        calls: calls.map(previewJson),
        simulation: simulationJson(calls[0]?.simulation),
        stale,
        dryRun: trial?.result ?? null,
      },
    };
  },
};
