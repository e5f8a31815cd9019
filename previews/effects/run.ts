// Reads a proposal's calls in order, within limits on how many are opened and how deep.

import { plural } from "../../governance/format.ts";
import type { CallPreview } from "../../governance/preview.ts";
import type { EffectLookups } from "./lookups.ts";

/** Arbitrum's route, from its governor to an action, takes four levels. */
const MAX_DEPTH = 8;
const MAX_NESTED_CALLS = 200;

export const TOO_DEEP = `This call is nested more than ${MAX_DEPTH} levels deep, so it was not decoded.`;

/** One reading of a proposal's calls, with what the calls read so far will have done. */
export interface Run {
  /** Amounts sent, received, approved and minted, by chain, token and holder. */
  totals: Map<string, bigint>;
  /** What each spender has been allowed to take, in words, by chain and spender, and then by token and holder. */
  allowances: Map<string, Map<string, string>>;
  /** The new code of upgraded contracts, by address. */
  upgrades: Map<string, string>;
  /** Reads all calls at once and out of order, only to fetch what they look up. */
  prefetching: boolean;
  nestedCalls: number;
}

/** What the wording of one call draws on, on any chain. */
export interface EffectContext {
  lookups: EffectLookups;
  run: Run;
  warn(...warnings: string[]): void;
}

/**
 * Previews `calls` one after another, since each depends on those before it. A first reading of all at once has by
 * then fetched nearly every answer in parallel, and is itself the result where there is only one call.
 */
export async function previewInOrder<Call>(
  calls: Call[],
  preview: (call: Call, run: Run) => Promise<CallPreview>,
): Promise<CallPreview[]> {
  const read = async (prefetching: boolean): Promise<{ run: Run; previews: CallPreview[] }> => {
    const run: Run = { totals: new Map(), allowances: new Map(), upgrades: new Map(), prefetching, nestedCalls: 0 };
    return { run, previews: await previewEach(run, calls, (call) => preview(call, run)) };
  };
  const first = await read(true);
  return (calls.length + first.run.nestedCalls > 1 ? await read(false) : first).previews;
}

async function previewEach<Call>(
  run: Run,
  calls: Call[],
  preview: (call: Call) => Promise<CallPreview>,
): Promise<CallPreview[]> {
  if (run.prefetching) return Promise.all(calls.map((call) => preview(call)));
  const previews: CallPreview[] = [];
  for (const call of calls) previews.push(await preview(call));
  return previews;
}

/** Previews the calls inside another, and warns of those that are too many to show. */
export function previewNested<Call>(
  { run, warn }: Omit<EffectContext, "lookups">,
  calls: Call[],
  preview: (call: Call) => Promise<CallPreview>,
): Promise<CallPreview[]> {
  const shown = calls.slice(0, MAX_NESTED_CALLS - run.nestedCalls);
  run.nestedCalls += shown.length;
  if (shown.length < calls.length) {
    warn(`Too much is nested here to show: ${plural(calls.length - shown.length, "call")} left out.`);
  }
  return previewEach(run, shown, preview);
}

/** Whether a call inside `depth` others is shown raw. */
export function isTooDeep(depth: number): boolean {
  return depth > MAX_DEPTH;
}

/** Collects warnings from several sources, each once. */
export function createWarnings(): { warn: EffectContext["warn"]; list(): string[] } {
  const warnings = new Set<string>();
  return {
    warn(...sentences) {
      for (const sentence of sentences) warnings.add(sentence);
    },
    list: () => [...warnings],
  };
}
