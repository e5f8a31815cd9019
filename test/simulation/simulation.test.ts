import { expect, it } from "vitest";
import { simulateRegistry } from "./registry.ts";
import { simulate } from "./run.ts";
import { simulateSnapshot } from "./snapshot.ts";

// `npm run simulate` runs ranges of any size, and shows one seed's chats.
it("tells each chat what happened, once and in order, whatever fails", { timeout: 900_000 }, async () => {
  const seen = { crashes: 0, reorgs: 0, digests: 0, undone: 0, repeats: 0, refusals: 0 };
  const seeds = process.env.CI ? 300 : 30;
  for (let seed = 1; seed <= seeds; seed++) {
    const { problems, counts } = await simulate(seed);
    expect(problems, `seed ${seed}`).toEqual([]);
    for (const name of Object.keys(seen)) seen[name] += counts[name];
  }
  // A simulation in which nothing went wrong would prove nothing.
  for (const [name, count] of Object.entries(seen)) expect(count, name).toBeGreaterThan(0);
});

it("does the same for Snapshot and Snapshot X", { timeout: 900_000 }, async () => {
  const seen = { crashes: 0, reorgs: 0, lateDocuments: 0, hubFailures: 0, results: 0 };
  for (let seed = 1; seed <= (process.env.CI ? 30 : 6); seed++) {
    const { problems, counts } = await simulateSnapshot(seed);
    expect(problems, `seed ${seed}`).toEqual([]);
    for (const name of Object.keys(seen)) seen[name] += counts[name];
  }
  for (const [name, count] of Object.entries(seen)) expect(count, name).toBeGreaterThan(0);
});

it("tells a chat only what happened while it followed a DAO that comes and goes", { timeout: 900_000 }, async () => {
  const seen = { crashes: 0, reorgs: 0, pauses: 0, removals: 0, announced: 0, withheld: 0 };
  for (let seed = 1; seed <= (process.env.CI ? 30 : 4); seed++) {
    const { problems, counts } = await simulateRegistry(seed);
    expect(problems, `seed ${seed}`).toEqual([]);
    for (const name of Object.keys(seen)) seen[name] += counts[name];
  }
  for (const [name, count] of Object.entries(seen)) expect(count, name).toBeGreaterThan(0);
});
