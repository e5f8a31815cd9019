// The account that signs the deployment, and what the node's refusals mean for its owner.
import { Account, logger, RpcError, RpcProvider, type SuccessfulTransactionReceiptResponse } from "starknet";
import { createScrubber } from "../../chain/rpc/scrub.ts";
import { ExitError, TemporaryError, UsageError } from "../../config/errors.ts";

export interface Credentials {
  rpc: string;
  account: string;
  privateKey: string;
  /** How often to ask whether a transaction is accepted. */
  pollMs?: number;
}

const MAX_WAIT_MS = 10 * 60_000;
const REQUEST_TIMEOUT_MS = 5 * 60_000;
const MAX_DETAIL_LENGTH = 400;

/** The node's refusals that trying again will not fix. */
const HINTS = [
  ["CONTRACT_NOT_FOUND", "There is no account at --account on that node's chain. Deploy and fund it first."],
  ["INSUFFICIENT_ACCOUNT_BALANCE", "The account has too little STRK for the fee."],
  ["VALIDATION_FAILURE", "The account refused the transaction. Check STARKNET_PRIVATE_KEY, and that it has STRK."],
  ["TRANSACTION_EXECUTION_ERROR", "The transaction would fail."],
] as const;

export async function connect({ rpc, account, privateKey, pollMs = 2000 }: Credentials): Promise<Account> {
  // Its notes go to standard output, and can quote the node's URL.
  logger.setLogLevel("OFF");
  const provider = await RpcProvider.create({
    nodeUrl: rpc,
    blockIdentifier: "latest",
    transactionRetryIntervalFallback: pollMs,
    retries: Math.ceil(MAX_WAIT_MS / pollMs),
    baseFetch: (url: string | URL | Request, init?: RequestInit) =>
      fetch(url, { ...init, signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS) }),
  });
  // Fails plainly if there is no such account; an estimate would only say that it failed.
  await provider.getClassHashAt(account);
  return new Account({ provider, address: account, signer: privateKey });
}

/** Waits until the transaction is in a block. Throws if it reverted. */
export async function accepted(
  account: Account,
  transactionHash: string,
): Promise<SuccessfulTransactionReceiptResponse> {
  const receipt = await account.provider.waitForTransaction(transactionHash);
  if (receipt.isSuccess()) return receipt.value;
  const reason = receipt.isReverted() ? receipt.value.revert_reason : "no reason given";
  throw new Error(`Transaction ${transactionHash} reverted: ${reason}`);
}

/** Turns any failure into a message for the operator. Only the node's words are kept: starknet.js quotes the request. */
export function explain(error: unknown, { rpc, privateKey }: Credentials): ExitError {
  if (error instanceof ExitError) return error;
  const url = new URL(rpc);
  const scrub = createScrubber(url, privateKey);
  const brief = (text: string) => scrub(text).slice(0, MAX_DETAIL_LENGTH);
  let detail = error instanceof Error ? error.message : String(error);
  if (error instanceof RpcError) {
    const { message, data } = error.baseError as { message: string; data?: unknown };
    detail = data === undefined ? message : `${message}: ${JSON.stringify(data)}`;
    const hint = HINTS.find(([type]) => error.isType(type))?.[1];
    if (hint) return new UsageError(`${hint}\nThe node said: ${brief(detail)}`);
  }
  return new TemporaryError(`Deploying through ${url.host} failed: ${brief(detail)}`);
}
