// Works out a proposal's status. The space's own getter reverts for a proposal with no executor or a relayer, calls
// a relayed proposal executed even if it lost, and calls a queued or vetoed one executed too.
import type { BlockHeader } from "../../chain/types.ts";
import type { Outcome, Proposal, Status, Tally } from "../../governance/model.ts";
import { type Details, isRelayer, type TimelockState } from "./details.ts";
import { eventWindows } from "./search.ts";
import type { Space } from "./space.ts";

/**
 * Judges the votes by Snapshot X's usual rule. A proposal that was voted down often lacks the quorum too, and is then
 * reported as voted down.
 */
export function verdictOf(tally: Required<Tally>, quorum: bigint): Outcome {
  if (tally.against > tally.for) return "rejected";
  if (tally.for + tally.abstain < quorum) return "no quorum";
  if (tally.for > tally.against) return "passed";
  return tally.for > 0n ? "tie" : "rejected";
}

export interface Standing {
  status: Status;
  outcome?: Outcome;
  recomputed?: Proposal["recomputed"];
}

/**
 * A proposal's status and outcome. `verdict` is what the votes say now, and `decided` is the outcome that an earlier
 * reading found.
 */
export function standingOf(details: Details, now: number, verdict: Outcome, decided: Outcome | undefined): Standing {
  const { finalization, start, maxEnd, execution, timelock } = details;
  if (finalization === "canceled") return { status: "canceled", outcome: decided };
  if (finalization === "executed" && !isRelayer(execution)) {
    const outcome = decided === "passed early" || now < maxEnd ? "passed early" : "passed";
    return { status: timelock?.state === "vetoed" ? "canceled" : (timelock?.state ?? "executed"), outcome };
  }
  if (now < maxEnd) return { status: now < start ? "pending" : "active" };

  const statusOf = (outcome: Outcome): "passed" | "rejected" => (outcome === "passed" ? "passed" : "rejected");
  const outcome = decided ?? verdict;
  // Anyone can relay a proposal that lost. Ethereum's executor then refuses it.
  if (finalization === "executed") return { status: outcome === "passed" ? "executed" : "rejected", outcome };
  // The executor's owner can change the quorum after the vote.
  const recomputed = statusOf(verdict) === statusOf(outcome) ? undefined : statusOf(verdict);
  return { status: statusOf(outcome), outcome, recomputed };
}

/**
 * What became of a payload that the space has handed to its timelock, at or after block `since`. The timelock's
 * events name no proposal, so they are searched for the payload's hash once it has left the queue.
 */
export async function readTimelock(
  space: Space,
  { executor, payloadHash }: { executor: string; payloadHash: string },
  since: number,
  at: BlockHeader,
): Promise<TimelockState> {
  const readyAt = await space.timelock.readyAt(executor, payloadHash, at.number);
  if (readyAt > 0) return { state: "queued", since, readyAt };
  for await (const { events } of eventWindows(space.chain, space.timelock.endings(executor), since, at)) {
    const ending = events.map(space.timelock.parseEnding).find((one) => one.payloadHash === payloadHash);
    if (ending) return { state: ending.vetoed ? "vetoed" : "executed" };
  }
  return { state: "queued", since };
}

/** Sentences on what the status does not say by itself. */
export function notesOf({ status }: Pick<Proposal, "status">, details: Details): string[] {
  const relayed = isRelayer(details.execution) && details.finalization === "executed";
  const notes: [boolean | undefined, string][] = [
    [!details.hasText, "Its title and text have not arrived from IPFS yet."],
    [details.acceptedEarly, "It has enough votes to be accepted early, but later votes can still overturn that."],
    [
      details.quorumUnknown && status !== "canceled" && status !== "rejected",
      "Its quorum is set on Ethereum, where the bot could not read it, so none is counted here.",
    ],
    [relayed && status === "executed", "Its result was sent to Ethereum, where its calls run in a separate step."],
    [relayed && status === "rejected", "Snapshot may show it as executed, but it lost, so its calls cannot run."],
    [details.timelock?.state === "vetoed", "The timelock's guardian vetoed it."],
  ];
  return notes.flatMap(([applies, note]) => (applies ? [note] : []));
}
