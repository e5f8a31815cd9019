// npm run simulate [-- FIRST [LAST]]: runs seeds 1 to 10,000, or a range, or one seed with its chats printed.
// With `snapshot` before the seeds, it runs the stories of Snapshot and Snapshot X, and with `daos` those of
// a DAO that is added and removed.
import { simulateRegistry } from "./registry.ts";
import { simulate as simulateKonoha } from "./run.ts";
import { simulateSnapshot } from "./snapshot.ts";

const stories = { snapshot: simulateSnapshot, daos: simulateRegistry };
const words = process.argv.slice(2);
const simulate = stories[words[0]] ?? simulateKonoha;
const given = words.filter((word) => !(word in stories)).map(Number);
const [first = 1, last = given.length === 1 ? first : 10_000] = given;
const totals = { seeds: 0, failed: 0 };

for (let seed = first; seed <= last; seed++) {
  const {
    problems,
    counts = {},
    platforms = [],
  } = await simulate(seed).catch((error) => ({ problems: [error.message] }));
  totals.seeds++;
  totals.failed += Number(problems.length > 0);
  for (const [name, count] of Object.entries(counts)) {
    totals[name] = name === "deepest" ? Math.max(totals[name] ?? 0, count) : (totals[name] ?? 0) + count;
  }
  for (const { name, chats } of first === last ? platforms : []) {
    for (const [chat, posts] of chats)
      console.log(`\n== ${name} ${chat}\n${posts.map((post) => post.text).join("\n--\n")}`);
  }
  for (const problem of problems) console.log(`seed ${seed}: ${problem}`);
  if (totals.seeds % 500 === 0) console.log(`${totals.seeds} seeds, ${totals.failed} failed`);
}
console.log(totals);
process.exitCode = totals.failed > 0 ? 1 : 0;
