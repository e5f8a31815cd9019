import { choicesOf } from "../../governance/choices.ts";
import type { TransactionCall } from "../../governance/governor.ts";
import type { CallPreview, Json, Simulation } from "../../governance/preview.ts";
import type { StoredSubject } from "./references.ts";

// What `--json` prints. A field is null rather than absent, and amounts are decimal strings in base units.

type Fields = Record<string, Json>;

export function isoTime(seconds: number | undefined): string | null {
  const date = new Date((seconds ?? Number.NaN) * 1000);
  return Number.isNaN(date.getTime()) ? null : date.toISOString();
}

export function proposalJson({ dao, proposal, number, annotation }: StoredSubject): Fields {
  const { tally, quorum, offChain } = proposal;
  return {
    dao: dao.id,
    id: proposal.id,
    number,
    title: annotation.title ?? proposal.title,
    status: proposal.status,
    reason: proposal.outcome ?? null,
    recomputed: proposal.recomputed ?? null,
    for: String(tally.for),
    against: String(tally.against),
    abstain: tally.abstain?.toString() ?? null,
    method: proposal.method ?? "basic",
    // Off chain a score is the source's own number, in whole tokens.
    choices: choicesOf(proposal).map(({ label, score, reportedScore }) => ({
      label,
      score: reportedScore ?? String(score),
    })),
    quorum: { needed: String(quorum.needed), counted: String(quorum.counted) },
    token: { ...proposal.token },
    proposer: proposal.proposer ?? null,
    block: offChain ? null : proposal.created.block,
    transaction: proposal.created.transaction || null,
    startsAt: isoTime(proposal.startsAt),
    endsAt: isoTime(proposal.endsAt),
    estimated: proposal.estimated === true,
    link: annotation.link ?? null,
    flagged: annotation.flag !== undefined,
    url: proposal.url ?? null,
    notes: proposal.notes ?? [],
    offChain: offChain
      ? { voters: offChain.voters, shielded: offChain.shielded === true, deleted: offChain.deleted === true }
      : null,
  };
}

export function simulationJson(simulation: Simulation | undefined): Json {
  if (simulation?.outcome !== "succeeds") return simulation ?? null;
  return { ...simulation, balances: simulation.balances.map((change) => ({ ...change })) };
}

export function previewJson(call: CallPreview): Fields {
  return {
    target: call.target,
    targetName: call.targetName ?? null,
    function: call.function,
    args: call.args,
    details: call.details,
    summary: call.summary,
    warnings: call.warnings,
    libraryCall: call.libraryCall === true,
    guessed: call.guessed === true,
    raw: call.raw ?? null,
    chain: call.chain ?? null,
    incomplete: call.incomplete === true,
    simulation: simulationJson(call.simulation),
    nested: (call.nested ?? []).map(previewJson),
  };
}

export function callJson({ to, entrypoint, calldata, value }: TransactionCall): Fields {
  return { to, entrypoint, calldata, ...(value ? { value: String(value) } : {}) };
}
