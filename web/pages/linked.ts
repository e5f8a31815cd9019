import type { Status } from "../../governance/model.ts";
import type { CallPreview } from "../../governance/preview.ts";
import { chainIdOf, ifAvailable, type LinkRequest } from "../request.ts";
import { proposalLink, type ResolvedLink, resolveLink } from "../resolve-link.ts";
import type { Page } from "./layout.ts";
import { delegatePage, draftPage } from "./other-calls.ts";
import { proposalPage } from "./proposal.ts";
import type { SigningContext } from "./signing.ts";

/** How long a page waits for the node before it shows what is stored. */
const MAX_NODE_WAIT_MS = 1_500;
const PREVIEW_LIFETIME_MS = 30_000;
/** Today's balances and code say nothing about a proposal that can no longer run. */
const MAY_STILL_RUN: Status[] = ["pending", "active", "passed", "queued"];

interface LinkedPageOptions extends Pick<SigningContext, "url" | "walletConnect"> {
  wholeDescription: boolean;
}

/** Gathers what a link's page shows. */
export async function linkedPage(request: LinkRequest, options: LinkedPageOptions): Promise<Page> {
  const { dao } = request;
  const resolved = await resolveLink(request);
  const [explorerUrl, fresh] = await Promise.all([
    ifAvailable(request, contractUrl(request, resolved), MAX_NODE_WAIT_MS),
    freshPreview(request, resolved),
  ]);
  const link =
    resolved.kind === "proposal"
      ? proposalLink(dao.id, resolved.proposal, resolved.action, resolved.options)
      : request.link;
  const signing = { ...options, dao, link, explorerUrl };
  if (resolved.kind === "draft") return draftPage(resolved, signing, options.wholeDescription);
  if (resolved.kind === "delegate") return delegatePage(resolved.offer, signing);
  const outdated = !fresh && MAY_STILL_RUN.includes(resolved.proposal.status);
  return proposalPage(
    resolved,
    { calls: fresh ?? resolved.proposal.preview, outdated },
    signing,
    options.wholeDescription,
  );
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
