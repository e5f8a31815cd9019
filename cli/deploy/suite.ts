import { Account, logger, RpcError, RpcProvider } from "starknet";
import { createScrubber } from "../../chain/rpc/scrub.ts";
import { canonicalFelt, encodeByteArray, toHex } from "../../chain/starknet/felt.ts";
import { ExitError, TemporaryError, UsageError } from "../../config/errors.ts";
import { type ClassName, classHashOf, loadClass } from "./classes.ts";

/** Amounts are in base units. */
export interface Holder {
  address: string;
  /** Voting tokens with no lock, redeemable for floating ones. */
  votes: bigint;
  /** Floating tokens. */
  tokens: bigint;
}

export interface Genesis {
  /** Of the floating token. */
  name: string;
  symbol: string;
  holders: Holder[];
  treasuryTokens: bigint;
  guardian?: string;
  quorumPercent: number;
  votingSeconds: number;
}

export interface Credentials {
  rpc: string;
  account: string;
  privateKey: string;
  /** How often to ask whether a transaction is accepted. */
  pollMs?: number;
}

export interface DeployOptions extends Credentials, Genesis {
  progress?: (line: string) => void;
}

export interface Suite {
  governance: string;
  treasury: string;
  floatingToken: string;
  votingToken: string;
  /** The block that deployed all four. */
  firstBlock: number;
}

const PATIENCE_MS = 10 * 60_000;
const REQUEST_TIMEOUT_MS = 5 * 60_000;
const MAX_DETAIL = 400;

/** The node's refusals that trying again will not mend. */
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
    retries: Math.ceil(PATIENCE_MS / pollMs),
    baseFetch: (url: string | URL | Request, init?: RequestInit) =>
      fetch(url, { ...init, signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS) }),
  });
  return new Account({ provider, address: account, signer: privateKey });
}

/** Waits until the transaction is in a block. Throws if it reverted. */
export async function accepted(account: Account, transactionHash: string) {
  const receipt = await account.provider.waitForTransaction(transactionHash);
  if (receipt.isSuccess()) return receipt.value;
  const reason = receipt.isReverted() ? receipt.value.revert_reason : "no reason given";
  throw new Error(`Transaction ${transactionHash} reverted: ${reason}`);
}

/** Declares the class unless the chain has it, whoever declared it. Gives its hash. */
export async function declareClass(account: Account, name: ClassName, progress?: (line: string) => void) {
  const classHash = classHashOf(name);
  try {
    await account.provider.getClassByHash(classHash);
    progress?.(`${name} is declared already.`);
  } catch (error) {
    if (!(error instanceof RpcError && error.isType("CLASS_HASH_NOT_FOUND"))) throw error;
    progress?.(`Declaring ${name}…`);
    await accepted(account, (await account.declare({ ...loadClass(name), classHash })).transaction_hash);
  }
  return classHash;
}

/** `Genesis` of contracts/src/governance/contract.cairo. */
function constructorCalldata(genesis: Genesis): string[] {
  return [
    ...(["VotingToken", "FloatingToken", "Treasury"] as const).map(classHashOf),
    ...encodeByteArray(genesis.name),
    ...encodeByteArray(genesis.symbol),
    genesis.holders.length,
    ...genesis.holders.flatMap(({ address, votes, tokens }) => [address, votes, tokens]),
    genesis.treasuryTokens,
    genesis.guardian ?? 0,
    genesis.quorumPercent,
    genesis.votingSeconds,
  ].map((felt) => toHex(BigInt(felt)));
}

async function deploy(options: DeployOptions): Promise<Suite> {
  const { progress } = options;
  const account = await connect(options);
  // Fails plainly if there is no such account; a declare would only say that its fee cannot be estimated.
  await account.provider.getClassHashAt(account.address);
  for (const name of ["VotingToken", "FloatingToken", "Treasury", "Governance"] as const) {
    await declareClass(account, name, progress);
  }

  const sent = await account.deploy({
    classHash: classHashOf("Governance"),
    constructorCalldata: constructorCalldata(options),
  });
  const governance = canonicalFelt(sent.contract_address[0]);
  // Said before waiting, so that an operator whose node then fails need not deploy twice.
  progress?.(`Deploying governance at ${governance} in transaction ${sent.transaction_hash}…`);
  const { block_number: firstBlock } = await accepted(account, sent.transaction_hash);

  const addressFrom = async (entrypoint: string) =>
    canonicalFelt((await account.provider.callContract({ contractAddress: governance, entrypoint }))[0]);
  return {
    governance,
    treasury: await addressFrom("get_treasury_address"),
    floatingToken: await addressFrom("get_floating_token_address"),
    votingToken: await addressFrom("get_governance_token_address"),
    firstBlock,
  };
}

/** starknet.js's errors quote the whole request, so only the node's own words are kept. */
function explain(error: unknown, { rpc, privateKey }: Credentials): ExitError {
  if (error instanceof ExitError) return error;
  const url = new URL(rpc);
  const scrub = createScrubber(url, privateKey);
  const brief = (text: string) => scrub(text).slice(0, MAX_DETAIL);
  let detail = error instanceof Error ? error.message : String(error);
  if (error instanceof RpcError) {
    const { message, data } = error.baseError as { message: string; data?: unknown };
    detail = data === undefined ? message : `${message}: ${JSON.stringify(data)}`;
    const hint = HINTS.find(([type]) => error.isType(type))?.[1];
    if (hint) return new UsageError(`${hint}\nThe node said: ${brief(detail)}`);
  }
  return new TemporaryError(`Deploying through ${url.host} failed: ${brief(detail)}`);
}

/** Deploys governance, whose constructor deploys the tokens and the treasury. The account keeps no rights. */
export async function deploySuite(options: DeployOptions): Promise<Suite> {
  try {
    return await deploy(options);
  } catch (error) {
    throw explain(error, options);
  }
}
