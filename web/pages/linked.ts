import type { TransactionCall } from "../../governance/governor.ts";
import type { Prepared } from "../../governance/intent.ts";
import { InputError, mayStillRun } from "../../governance/model.ts";
import type { CallPreview } from "../../governance/preview.ts";
import { chainIdOf, ifAvailable, type LinkRequest, relativeUrl } from "../request.ts";
import { proposalLink, type ResolvedLink, resolveLink } from "../resolve-link.ts";
import { accountIntentPage } from "./account-intent.ts";
import { draftPage } from "./draft.ts";
import type { Page } from "./layout.ts";
import { proposalPage } from "./proposal.ts";
import type { SigningContext } from "./signing.ts";
import { votesView } from "./votes.ts";

/** How long a page waits for the node before it shows what is stored. */
const MAX_NODE_WAIT_MS = 1_500;
const PREVIEW_LIFETIME_MS = 30_000;

interface LinkedPageOptions extends Pick<SigningContext, "url" | "walletConnect"> {
  wholeDescription: boolean;
  votersPage: number;
}

/** Gathers what a link's page shows. */
export async function linkedPage(request: LinkRequest, options: LinkedPageOptions): Promise<Page> {
  const { dao } = request;
  const resolved = await resolveLink(request);
  const prepared = await preparedFromLink(request, resolved);
  const [explorerUrl, fresh] = await Promise.all([
    ifAvailable(request, contractUrl(request, prepared?.call ?? resolved.offer?.call), MAX_NODE_WAIT_MS),
    freshPreview(request, resolved),
  ]);
  const link =
    resolved.kind === "proposal"
      ? proposalLink(dao.id, resolved.proposal, resolved.action, resolved.options)
      : request.link;
  const signing = { ...options, dao, link, explorerUrl };
  if (resolved.kind === "draft") return draftPage(resolved, signing, options.wholeDescription);
  if (resolved.kind === "account") return accountIntentPage(resolved, prepared, signing);
  // On a scam, voters' reasons are as much bait as the description.
  const votes = resolved.annotation.flag ? undefined : await votesView(request, resolved.proposal, options.votersPage);
  const outdated = !fresh && mayStillRun(resolved.proposal.status);
  return proposalPage(resolved, { calls: fresh ?? resolved.proposal.preview, outdated }, signing, {
    wholeDescription: options.wholeDescription,
    votes,
  });
}

/** The call for the values that a link holds, for readers with no wallet. Undefined if it needs an account, or more. */
async function preparedFromLink(request: LinkRequest, resolved: ResolvedLink): Promise<Prepared | undefined> {
  if (resolved.kind !== "account" || Object.keys(resolved.values).length === 0) return undefined;
  const answer = request.ask(`prepare ${relativeUrl(request.link)}`, PREVIEW_LIFETIME_MS, () =>
    resolved.intent.prepare(resolved.values, undefined).catch((error: unknown) => {
      if (error instanceof InputError) return undefined;
      throw error;
    }),
  );
  return ifAvailable(request, answer, MAX_NODE_WAIT_MS);
}

async function contractUrl(request: LinkRequest, call: TransactionCall | undefined): Promise<string | undefined> {
  if (!call) return undefined;
  // The explorer follows from the chain's id, which is the only question here for the node.
  await chainIdOf(request);
  return request.dao.chain.explorerUrl("write", call.to);
}

/** Undefined for a proposal that can no longer run, since today's balances and code say nothing about it. */
async function freshPreview(request: LinkRequest, resolved: ResolvedLink): Promise<CallPreview[] | undefined> {
  if (resolved.kind !== "proposal" || !mayStillRun(resolved.proposal.status)) return undefined;
  const { dao, ask } = request;
  const { proposal } = resolved;
  const key = `preview ${dao.id} ${proposal.key} ${proposal.status}`;
  const answer = ask(key, PREVIEW_LIFETIME_MS, () => dao.governor.preview(proposal));
  return ifAvailable(request, answer, MAX_NODE_WAIT_MS);
}
