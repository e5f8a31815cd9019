// npm run bench [-- [--scale 10] NAME…]. docs/performance.md has the method.

import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { addedDaos } from "./added-daos.ts";
import { firstSync, idle } from "./chain.ts";
import { commands, memory, million, paced, unpaced } from "./fan-out.ts";
import { history, manyDaos, neighbours, timeToLive } from "./following.ts";
import { cleanUp } from "./harness.ts";
import { idleDay } from "./idle-day.ts";
import { latency } from "./latency.ts";
import { pages } from "./pages.ts";

const BENCHMARKS = {
  start: timeToLive,
  neighbours,
  history,
  million,
  daos: manyDaos,
  added: addedDaos,
  latency,
  paced,
  unpaced,
  commands,
  sync: firstSync,
  idle,
  day: idleDay,
  memory,
  pages,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: "string", default: "1" } },
});
const unknown = positionals.find((name) => !(name in BENCHMARKS));
if (unknown) throw new Error(`There is no benchmark "${unknown}". They are: ${Object.keys(BENCHMARKS).join(", ")}`);

console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
);
console.log("| What | Measured | Baseline | Goal |\n|---|---|---|---|");
for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  for (const { what, measured, baseline = "", met } of await BENCHMARKS[name](Number(values.scale)).finally(cleanUp)) {
    console.log(`| ${what} | ${measured} | ${baseline} | ${met === undefined ? "" : met ? "met" : "**missed**"} |`);
  }
}
process.exit(0);
