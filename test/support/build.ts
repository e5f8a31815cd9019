// Runs before the tests, so that those that start the command line never run a stale build.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

export default function build() {
  const stamp = "dist/web/client.js";
  const folders: string[] = JSON.parse(readFileSync("tsconfig.json", "utf8")).include;
  const sources = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((file) => join(folder, String(file))),
  );
  const builtAt = existsSync(stamp) ? statSync(stamp).mtimeMs : 0;
  if (sources.every((file) => statSync(file).mtimeMs < builtAt)) return;
  // Types are the linter's business; this only has to be current.
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--noCheck"], { stdio: "inherit" });
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build-web.ts"], { stdio: "inherit" });
}
