import { formatAmount } from "../../governance/format.ts";
import type { DryRun, TransactionCall } from "../../governance/governor.ts";
import { type AccountIntentName, type Fields, remediesFor } from "../../governance/intent.ts";
import { InputError, type VotingPower } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { INTENT_WORDS } from "../../messages/intents.ts";
import { standingView } from "../pages/standing.ts";
import { chainIdOf, ifAvailable, type LinkRequest, networkName, relativeUrl } from "../request.ts";
import { callDigest, DeadLink, type Offer, type ResolvedLink, resolveLink } from "../resolve-link.ts";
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
const MAX_FIELD_LENGTH = 4_000;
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
  const wanted = resolved.kind === "account" ? undefined : dao.governor.intents;
  const remedies = (await ifAvailable(request, remediesFor(wanted, power), MAX_CHECK_WAIT_MS)) ?? [];
  const linkTo = (intent: AccountIntentName): string => relativeUrl({ kind: "account", dao: dao.id, intent });
  return {
    address,
    power: counted.toString(),
    powerText: oneLine(formatAmount(counted, power.token)),
    ballot: ballot?.state,
    notes: power.notes.map((note) => oneLine(note, 500)),
    delegateLink: remedies.includes("delegate") ? linkTo("delegate") : undefined,
    remedies: remedies.map((name) => ({ label: INTENT_WORDS[name].remedy, link: linkTo(name) })),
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
  if (query.shown !== undefined && resolved.offer.call && query.shown !== callDigest(resolved.offer.call)) {
    return { outcome: "refused", reason: "The call has changed since this page was loaded.", stale: true };
  }

  let prepared: Awaited<ReturnType<Offer["prepare"]>>;
  try {
    prepared = await prepareFor(request, resolved.offer, address, query);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { outcome: "refused", reason: error.message };
  }
  const { call, says, action } = prepared;
  const needsPower = resolved.offer.purpose === "vote" || resolved.offer.purpose === "propose";
  const [dryRun = { outcome: "unknown" } as const, power] = await Promise.all([
    ifAvailable(request, dryRunOf(request, call, address), MAX_CHECK_WAIT_MS),
    needsPower ? ifAvailable(request, powerOf(request, resolved, address), MAX_CHECK_WAIT_MS) : undefined,
  ]);
  const reason = refusalOf(resolved, dryRun, power, address);
  if (reason) return { outcome: "refused", reason };
  return {
    outcome: dryRun.outcome === "succeeds" ? "succeeds" : "unknown",
    call: walletCall(call),
    says: says?.map((sentence) => oneLine(sentence, 500)),
    action,
  };
}

/** The offer's fields as the query has them. One that it leaves out keeps the value that the link holds. */
function fieldsIn({ fields = [] }: Offer, query: Query): Fields {
  const typed = fields.map(({ name, label, value }) => {
    const text = (query[name] ?? value ?? "").trim();
    if (text.length > MAX_FIELD_LENGTH)
      throw new InputError(`“${label}” can have at most ${MAX_FIELD_LENGTH} characters.`);
    return [name, text || undefined];
  });
  return Object.fromEntries(typed);
}

function prepareFor(
  { dao, link, ask }: LinkRequest,
  offer: Offer,
  address: string,
  query: Query,
): ReturnType<Offer["prepare"]> {
  const fields = fieldsIn(offer, query);
  const prepare = (): ReturnType<Offer["prepare"]> => offer.prepare(address, fields);
  // A call that needs no node can be signed even while the pages are at their limit of node reads.
  const readsNode = offer.purpose === "account" || (offer.purpose === "vote" && dao.governor.voteCallFor);
  return readsNode ? ask(`prepare ${relativeUrl(link)} ${address} ${JSON.stringify(fields)}`, 0, prepare) : prepare();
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

function walletCall({ to, entrypoint, calldata, value, before }: TransactionCall): WalletCall {
  return {
    to,
    entrypoint,
    calldata,
    value: value ? `0x${value.toString(16)}` : undefined,
    before: before?.map(walletCall),
  };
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
