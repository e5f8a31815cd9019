import { formatAmount } from "../../governance/format.ts";
import type { DryRun, TransactionCall } from "../../governance/governor.ts";
import { InputError, type VotingPower } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { standingView } from "../pages/standing.ts";
import { chainIdOf, ifAvailable, type LinkRequest, networkName, relativeUrl } from "../request.ts";
import { callDigest, DeadLink, delegationTo, type Offer, type ResolvedLink, resolveLink } from "../resolve-link.ts";
import type {
  AccountAnswer,
  CheckAnswer,
  NetworkAnswer,
  StandingAnswer,
  TransactionAnswer,
  WalletCall,
} from "./protocol.ts";
import { ballotOf, contractSays, refusalOf } from "./refusals.ts";

type Query = Record<string, string | undefined>;

/** After this long, a voter goes on to the wallet without a dry-run. */
const MAX_CHECK_WAIT_MS = 10_000;
const STATUS_LIFETIME_MS = 1_000;
/** Longer than the page's pause between two questions about a transaction. */
const HURRY_MS = 10_000;
const STARKNET_PRIME = 2n ** 251n + 17n * 2n ** 192n + 1n;

/** The JSON endpoints, by the path segment that follows a page's link. */
export const ENDPOINTS: Record<string, (request: LinkRequest, query: Query) => Promise<object>> = {
  network,
  standing,
  account,
  check,
  transaction,
};

async function network(request: LinkRequest): Promise<NetworkAnswer> {
  return { chainId: await chainIdOf(request), name: networkName(request.dao) };
}

async function standing(request: LinkRequest): Promise<StandingAnswer> {
  const resolved = await resolveLink(request);
  if (resolved.kind !== "proposal") throw new InputError("Only a proposal has a tally.");
  return { html: String(await standingView(resolved)) };
}

async function account(request: LinkRequest, query: Query): Promise<AccountAnswer> {
  const { dao } = request;
  const address = addressIn(request, query);
  const resolved = await resolveLink(request);
  const power = await powerOf(request, resolved, address);
  const ballot = ballotOf(resolved, power);
  const counted = ballot?.state === "can-vote" ? ballot.weight : power.power;
  const idleTokens = power.power === 0n && power.parts.some((part) => part.amount > 0n);
  const canDelegate = idleTokens && dao.governor.delegateCall !== undefined && resolved.kind !== "delegate";
  return {
    address,
    power: counted.toString(),
    powerText: oneLine(formatAmount(counted, power.token)),
    ballot: ballot?.state,
    notes: power.notes.map((note) => oneLine(note, 500)),
    delegateLink: canDelegate ? relativeUrl({ kind: "delegate", dao: dao.id }) : undefined,
  };
}

/** The only source of a call for the wallet: built afresh, and only if it is still the one that the page showed. */
async function check(request: LinkRequest, query: Query): Promise<CheckAnswer> {
  const address = addressIn(request, query);
  let resolved: ResolvedLink;
  try {
    resolved = await resolveLink(request);
  } catch (error) {
    if (!(error instanceof DeadLink)) throw error;
    return { outcome: "refused", reason: `${error.heading}. ${error.message}`, stale: true };
  }
  if (!resolved.offer) {
    const obstacle = resolved.kind === "proposal" ? resolved.obstacle : undefined;
    const reason = obstacle ? `${obstacle.heading}. ${obstacle.text}` : "Choose how to vote first.";
    return { outcome: "refused", reason, stale: true };
  }
  if (query.shown !== undefined && query.shown !== callDigest(resolved.offer.call)) {
    return { outcome: "refused", reason: "The call has changed since this page was loaded.", stale: true };
  }

  let call: TransactionCall;
  try {
    call = await callToSign(request, resolved.offer, address);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { outcome: "refused", reason: error.message };
  }
  const needsPower = resolved.offer.purpose === "vote" || resolved.offer.purpose === "propose";
  const [dryRun = { outcome: "unknown" } as const, power] = await Promise.all([
    ifAvailable(request, dryRunOf(request, call, address), MAX_CHECK_WAIT_MS),
    needsPower ? ifAvailable(request, powerOf(request, resolved, address), MAX_CHECK_WAIT_MS) : undefined,
  ]);
  const reason = refusalOf(resolved, dryRun, power);
  if (reason) return { outcome: "refused", reason };
  return { outcome: dryRun.outcome === "succeeds" ? "succeeds" : "unknown", call: walletCall(call) };
}

function callToSign(
  request: LinkRequest,
  { purpose, call, callFor }: Offer,
  address: string,
): Promise<TransactionCall> {
  if (purpose === "delegate") return delegationTo(request, address);
  if (!callFor) return Promise.resolve(call);
  return request.ask(`call ${request.dao.id} ${callDigest(call)} ${address}`, 0, () => callFor(address));
}

async function transaction(request: LinkRequest, query: Query): Promise<TransactionAnswer> {
  const { chain, network } = request.dao;
  const hash = hashIn(request, query);
  // The voter wants to see the tally change as soon as the transaction lands.
  chain.pace.hurry(HURRY_MS);
  return request.ask(`transaction ${network} ${hash}`, STATUS_LIFETIME_MS, async () => {
    const [status, explorerUrl] = await Promise.all([
      chain.transactionStatus(hash),
      chain.explorerUrl("transaction", hash),
    ]);
    const reason = status.state === "reverted" ? contractSays(status.reason) : undefined;
    return { state: status.state, reason, explorerUrl };
  });
}

// Power and dry-runs are shared while in flight but never kept: the account's own transaction changes them.

function powerOf({ dao, ask }: LinkRequest, resolved: ResolvedLink, address: string): Promise<VotingPower> {
  const proposals = resolved.kind === "proposal" && resolved.offer?.purpose === "vote" ? [resolved.proposal] : [];
  return ask(`power ${dao.id} ${proposals[0]?.key} ${address}`, 0, () => dao.governor.votingPower(address, proposals));
}

function dryRunOf({ dao, ask }: LinkRequest, call: TransactionCall, address: string): Promise<DryRun> {
  return ask(`dry run ${dao.network} ${callDigest(call)} ${address}`, 0, () => dao.chain.dryRun(call, address));
}

function walletCall({ to, entrypoint, calldata, value }: TransactionCall): WalletCall {
  return { to, entrypoint, calldata, value: value ? `0x${value.toString(16)}` : undefined };
}

function addressIn({ dao }: LinkRequest, { address = "" }: Query): string {
  const parsed = /^0x[0-9a-f]{1,64}$/i.test(address) && dao.chain.parseAddress(address.toLowerCase());
  if (!parsed) throw new InputError(`That is not an address on ${networkName(dao)}.`);
  return parsed;
}

function hashIn({ dao }: LinkRequest, { hash = "" }: Query): string {
  if (dao.chain.kind === "evm" && /^0x[0-9a-f]{64}$/i.test(hash)) return hash.toLowerCase();
  if (dao.chain.kind === "starknet" && /^0x[0-9a-f]{1,64}$/i.test(hash) && BigInt(hash) < STARKNET_PRIME) {
    return `0x${BigInt(hash).toString(16)}`;
  }
  throw new InputError("That is not a transaction hash.");
}
