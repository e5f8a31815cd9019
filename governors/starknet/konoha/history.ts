// Reads an old proposal. One reading is enough unless the contract has been upgraded since the proposal was made.
import { createCache } from "../../../chain/cache.ts";
import { PrunedStateError, unlessRefused } from "../../../chain/errors.ts";
import type { Reading } from "../../../governance/governor.ts";
import type { Proposal } from "../../../governance/model.ts";
import { classAt } from "../common/contract.ts";
import type { Deployment, WithDeployment } from "./deployment.ts";

type Read = (reading: Reading) => Promise<Proposal>;

const MAX_CLASSES = 8;

/**
 * The first block from which the contract has had the class that it has at `last`, by bisection. Where the node has
 * pruned the state that would tell, it is the first block that can be checked.
 */
async function classSince({ chain, address, classHash }: Deployment, last: number): Promise<number> {
  let [before, since] = [-1, last];
  while (since - before > 1) {
    const middle = Math.floor((before + since) / 2);
    const found = await unlessPruned(unlessRefused(classAt(chain, address, middle)));
    if (found?.hash === classHash) since = middle;
    else before = middle;
  }
  return since;
}

export function unlessPruned<T>(answer: Promise<T>): Promise<T | undefined> {
  return answer.catch((error: unknown) => (error instanceof PrunedStateError ? undefined : Promise.reject(error)));
}

/**
 * Reads the proposal at its creation, its last vote, its deadline and its execution, each under the class of the time.
 * The block `earliest` stands in for those before it.
 */
async function readStepByStep(
  read: Read,
  { id, facts, at }: Reading,
  headers: NonNullable<Reading["headers"]>,
  earliest = 0,
): Promise<Proposal> {
  const lastVote = facts.findLast((fact) => fact.kind === "voted");
  const stops = facts
    .filter((fact) => fact.kind !== "voted" || fact === lastVote)
    .map(({ event }) => Math.max(event.blockNumber, earliest));
  let previous: Proposal | undefined;
  for (;;) {
    const done = previous?.asOf.block ?? -1;
    const stop = stops.find((block) => block > done) ?? at.number;
    const block = (previous?.nextChange && (await headers.firstAt(previous.nextChange, done + 1, stop))) ?? stop;
    const taken = facts.filter(({ event }) => event.blockNumber > done && event.blockNumber <= block);
    previous = await read({ id, previous, facts: taken, at: await headers.at(block) });
    if (block === at.number) return previous;
  }
}

/** Extends `read`, which applies the rules of the class at its block, to proposals that older classes decided. */
export function acrossUpgrades(withDeployment: WithDeployment, read: Read): Read {
  const sinceByClass = createCache<Promise<number>>(MAX_CLASSES);
  return async (reading) => {
    const { previous, facts, at, headers } = reading;
    const createdIn = facts[0]?.event.blockNumber ?? at.number;
    if (previous || !headers || createdIn >= at.number) return read(reading);
    const dao = await withDeployment(at, async (found) => found);
    // Our contracts keep each proposal's terms through an upgrade.
    if (dao.shape.fixedResults) return read(reading);
    // The oldest classes show their rules and executions only in their state, at the time.
    const since = dao.shape.silentExecution
      ? at.number
      : await sinceByClass(dao.classHash, () => classSince(dao, at.number));
    if (createdIn >= since) return read(reading);
    // Where the node has pruned the proposal's start, `since` is the oldest state that it holds.
    return (
      (await unlessPruned(readStepByStep(read, reading, headers))) ??
      (await unlessPruned(readStepByStep(read, reading, headers, since))) ??
      read({ ...reading, headers: undefined })
    );
  };
}
