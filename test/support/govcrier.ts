// The real command line, as a process of its own. It runs dist/, which test/support/build.ts keeps current.
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { stringify } from "smol-toml";
import { onTestFinished } from "vitest";

export const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Polls until `condition` gives something truthy, and returns that. */
export async function until<T>(condition: () => T | Promise<T>, what = "a condition", timeoutMs = 60_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(10)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

export async function freePort(): Promise<number> {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A folder that is removed after the test, with a govcrier.toml if one is given. */
export function workspace(config?: object): string {
  const folder = mkdtempSync(join(tmpdir(), "govcrier-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  if (config) writeFileSync(join(folder, "govcrier.toml"), stringify(config));
  return folder;
}

/** It sees none of our environment, so no real token can reach it. It is killed after the test. */
export function launch(cwd: string, args: string[], env: Record<string, string> = {}, wrapper: string[] = []) {
  const [program, ...rest] = [...wrapper, process.execPath, MAIN, ...args];
  const child = spawn(program, rest, { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const exited = new Promise<{ code: number | null } & typeof output>((resolve) =>
    child.on("close", (code) => resolve({ code, ...output })),
  );
  const stop = (signal: NodeJS.Signals) => {
    child.kill(signal);
    return exited;
  };
  onTestFinished(async () => void (await stop("SIGKILL")));
  const logged = (text: string) =>
    until(() => {
      if (output.stderr.includes(text)) return true;
      if (child.exitCode !== null) throw new Error(`It exited with ${child.exitCode}: ${output.stderr}`);
      return false;
    }, `"${text}" in the log`);
  return { pid: child.pid, output, exited, stop, logged };
}

export const run = (...args: Parameters<typeof launch>) => launch(...args).exited;

/** A read command's JSON. */
export async function readJson(cwd: string, ...args: string[]) {
  const { code, stdout, stderr } = await run(cwd, [...args, "--json"]);
  if (code !== 0) throw new Error(`govcrier ${args.join(" ")} exited with ${code}: ${stderr}`);
  return JSON.parse(stdout);
}
