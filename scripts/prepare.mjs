// npm runs this after `npm ci`, before `npm pack`, and when it installs from a git URL. It builds dist/.
// It is plain JavaScript because the build's tools may be missing: --omit=dev and NODE_ENV=production leave them out.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// A global install passes its own settings down, and they would send these commands to the global folder.
const npm = (command) => execSync(`npm ${command} --global=false --location=project --prefix=.`, { stdio: [0, 2, 2] });
const QUIETLY = "--ignore-scripts --no-save --no-audit --no-fund";

const TOOLS = ["typescript", "tsx", "esbuild", "@starknet-io/get-starknet-core"];
const hasTools = TOOLS.every((name) => existsSync(`node_modules/${name}/package.json`));
if (!hasTools) npm(`install --include=dev ${QUIETLY}`);
npm("run build");
if (!hasTools) npm(`prune --omit=dev ${QUIETLY}`);
