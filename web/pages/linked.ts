import type { Dao } from "../../governance/governor.ts";
import type { Status } from "../../governance/model.ts";
import type { CallPreview } from "../../governance/preview.ts";
import { annotationsFor } from "../../storage/cards.ts";
import { listProposals } from "../../storage/proposals.ts";
import type { Store } from "../../storage/store.ts";
import { chainIdOf, ifAvailable, type LinkRequest } from "../request.ts";
import { proposalLink, type ResolvedLink, resolveLink } from "../resolve-link.ts";
import { homePage } from "./home.ts";
import type { Page } from "./layout.ts";
import { delegatePage, draftPage } from "./other-calls.ts";
import { proposalPage } from "./proposal.ts";

/** How long a page waits for the node before it shows what is stored. */
const MAX_NODE_WAIT_MS = 1_500;
const PREVIEW_LIFETIME_MS = 30_000;
/** Today's balances and code say nothing about a proposal that can no longer run. */
const MAY_STILL_RUN: Status[] = ["pending", "active", "passed", "queued"];
const LISTED_PER_DAO = 20;

/** Gathers what a link's page shows. `url` is its public address, for wallets' deep links and the QR code. */
export async function linkedPage(request: LinkRequest, url: string): Promise<Page> {
  const { dao } = request;
  const resolved = await resolveLink(request);
  const [explorerUrl, fresh] = await Promise.all([
    ifAvailable(request, contractUrl(request, resolved), MAX_NODE_WAIT_MS),
    freshPreview(request, resolved),
  ]);
  const link = resolved.kind === "proposal" ? proposalLink(dao.id, resolved.proposal, resolved.action) : request.link;
  const signing = { dao, link, url, explorerUrl };
  if (resolved.kind === "draft") return draftPage(resolved, signing);
  if (resolved.kind === "delegate") return delegatePage(resolved.offer, signing);
  const outdated = !fresh && MAY_STILL_RUN.includes(resolved.proposal.status);
  return proposalPage(resolved, { calls: fresh ?? resolved.proposal.preview, outdated }, signing);
}

/** Live proposals, for a wallet's browser that opened the site and dropped the path. */
export async function listingPage(store: Store, daos: Dao[]): Promise<Page> {
  const listings = [];
  for (const dao of daos) {
    const live = await listProposals(store, dao.id, { liveOnly: true, limit: LISTED_PER_DAO });
    const keys = live.map((proposal) => proposal.key);
    const annotationOf = await annotationsFor(store, dao.id, keys);
    const proposals = live
      .filter(({ key }) => !annotationOf(key).flag)
      .map((proposal) => ({ ...proposal, title: annotationOf(proposal.key).title ?? proposal.title }));
    listings.push({ dao, proposals });
  }
  return homePage(listings);
}

async function contractUrl(request: LinkRequest, { offer }: ResolvedLink): Promise<string | undefined> {
  if (!offer) return undefined;
  // The explorer follows from the chain's id, which is the only question here for the node.
  await chainIdOf(request);
  return request.dao.chain.explorerUrl("write", offer.call.to);
}

async function freshPreview(request: LinkRequest, resolved: ResolvedLink): Promise<CallPreview[] | undefined> {
  if (resolved.kind !== "proposal" || !MAY_STILL_RUN.includes(resolved.proposal.status)) return undefined;
  const { dao, ask } = request;
  const { proposal } = resolved;
  const key = `preview ${dao.id} ${proposal.key} ${proposal.status}`;
  const answer = ask(key, PREVIEW_LIFETIME_MS, () => dao.governor.preview(proposal));
  return ifAvailable(request, answer, MAX_NODE_WAIT_MS);
}
