#!/usr/bin/env node
import { CommanderError } from "commander";
import { skipWasmOptimisation } from "../app/memory.ts";
import { ContractError, NodeError } from "../chain/errors.ts";
import { ExitError } from "../config/errors.ts";
import { InputError } from "../governance/model.ts";
import { createProgram } from "./program.ts";

const [USAGE, BUG, TEMPORARY] = [64, 70, 75];

function exitCodeOf(error: unknown): number {
  if (error instanceof ExitError) return error.exitCode;
  if (error instanceof InputError) return USAGE;
  if (error instanceof NodeError || error instanceof ContractError) return TEMPORARY;
  // The system's and the databases' errors, such as a full disk, carry a code. Node's ERR_ codes are for bugs.
  const code = error instanceof Error && "code" in error ? String(error.code) : "ERR_";
  return code.startsWith("ERR_") ? BUG : TEMPORARY;
}

function describe(error: unknown, code: number): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof NodeError) return `Cannot read the chain: ${error.message}. Check the node's URL, or try later.`;
  return code === BUG ? (error.stack ?? error.message) : error.message;
}

async function report(error: unknown): Promise<number> {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : USAGE;
  const code = exitCodeOf(error);
  const text = describe(error, code);
  process.stderr.write(`${(await import("../app/log.ts")).scrub(text)}\n`);
  return code;
}

/** Ends the process once its output is flushed. Libraries may keep idle sockets open, which would keep it alive. */
async function exit(code: number): Promise<never> {
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((flushed) => stream.write("", flushed))),
  );
  process.exit(code);
}

// A closed pipe, or a log on a full disk, is no reason to stop.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
// Node's own report would print the whole error, and some libraries' errors hold a token.
process.on("uncaughtException", async (error) => exit(await report(error)));

skipWasmOptimisation();
await exit(
  await createProgram()
    .parseAsync()
    .then(() => 0, report),
);
