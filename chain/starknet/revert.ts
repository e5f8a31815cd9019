// Turns a Starknet node's execution error into the contract's own reason.
import { ContractError } from "../errors.ts";
import type { RpcError } from "../rpc/json-rpc.ts";
import { CODES } from "./answers.ts";
import { decodeByteArray, decodeShortString } from "./felt.ts";

/** In panic data, this felt says that a ByteArray follows. */
const BYTE_ARRAY_MARK = 0x46a6158a16a947e5916b2a2ca68501a45e93d7110e81aa2d6438b1c57c879a3n;
/** What callers add as a panic passes through them. */
const WRAPPERS = new Set(["ENTRYPOINT_FAILED", "argent/multicall-failed"]);
const MAX_LENGTH = 300;

/** Undefined if the error is the node's own and not the chain's. */
export function asContractError(error: RpcError, subject: string): ContractError | undefined {
  const noFunction = (): ContractError => new ContractError("no-function", `The contract has no function ${subject}`);
  switch (error.code) {
    case CODES.noContract:
      return new ContractError("no-contract", "There is no contract at that address");
    case CODES.noClass:
      return new ContractError("no-class", "No class with that hash is declared");
    case CODES.noEntryPoint:
      return noFunction();
    case CODES.contractError: {
      const trace = innermost(error.data) ?? error.detail;
      const reason = revertReason(trace);
      const missing = reason === "ENTRYPOINT_NOT_FOUND" || /entry ?point .*not found in contract/i.test(trace);
      return missing ? noFunction() : new ContractError("reverted", reason);
    }
    default:
      return undefined;
  }
}

function innermost(data: unknown): string | undefined {
  if (typeof data === "string") return data;
  if (typeof data !== "object" || data === null) return undefined;
  const { revert_error, execution_error, error } = data as Record<string, unknown>;
  return innermost(revert_error ?? execution_error ?? error);
}

/** The contract's own words, out of an execution trace. */
export function revertReason(trace: string): string {
  const cairo0 = /Error message: (.+)/.exec(trace)?.[1];
  const failure = (trace.split("Failure reason:").at(-1) ?? "")
    .replace(/^.*\(contract address: .*\):$|^Transaction execution has failed:$/gm, "")
    .trim();
  const isPanicData = /^[([]?\s*("|0x)/.test(failure);
  const reason = cairo0 ?? (isPanicData ? readPanicData(failure) : failure.split("\n")[0]);
  return reason?.slice(0, MAX_LENGTH) || "no reason given";
}

function readPanicData(text: string): string {
  // Each item is a felt, in quotes or not, or a quoted string. A felt's own rendering in brackets is skipped.
  const items = [...text.matchAll(/"(0x[0-9a-f]+)"|(0x[0-9a-f]+)(?: \('.{0,31}?'\))?|"((?:[^"\\]|\\.)*)"/gi)].map(
    ([, quoted, bare, string]) => ({ felt: quoted ?? bare, string }),
  );
  const felts = items.map(({ felt }) => BigInt(felt ?? 0));
  // A node may repeat the reason for each call that it passed through.
  const words = new Set<string>();
  for (let index = 0; index < items.length; index++) {
    const felt = felts[index] ?? 0n;
    const bytes = felt === BYTE_ARRAY_MARK ? decodeByteArray(felts, index + 1) : undefined;
    const word = bytes?.text ?? items[index]?.string ?? decodeShortString(felt);
    if (word && !WRAPPERS.has(word)) words.add(word);
    if (bytes) index = bytes.next - 1;
  }
  return words.size > 0 ? [...words].join(", ") : (items[0]?.felt ?? "");
}
