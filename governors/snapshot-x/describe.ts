// Fills in the parts of a proposal that come from IPFS or from a search of old events. Each may arrive late, so none
// is waited for longer than the caller allows, and the proposal stays `incomplete` until all are there.
import { NodeError } from "../../chain/errors.ts";
import { type Ipfs, isIpfsUri } from "../../chain/ipfs.ts";
import { within } from "../../chain/waiting.ts";
import { choicesOf } from "../../governance/choices.ts";
import { isLive, type Proposal } from "../../governance/model.ts";
import type { CallPreview } from "../../governance/preview.ts";
import { oneLine, titleOf } from "../../governance/proposal-text.ts";
import { unreadableCalls } from "../../previews/effects/unreadable.ts";
import { type Details, detailsOf, runsNothing } from "./details.ts";
import { proposalDocument } from "./documents.ts";
import type { SpaceSettings } from "./settings.ts";
import type { Space } from "./space.ts";
import { notesOf } from "./status.ts";

export const UNTITLED = "Untitled proposal";
const MAX_LABEL_LENGTH = 60;
const SIDES = ["For", "Against", "Abstain"];

export interface Sources {
  space: Space;
  settings: SpaceSettings;
  ipfs: Ipfs;
}

type Text = ReturnType<typeof proposalDocument.parse>;

export async function fetchText(ipfs: Ipfs, uri = ""): Promise<Text | undefined> {
  const document = isIpfsUri(uri) ? await ipfs.document(uri) : {};
  return document && proposalDocument.parse(document);
}

export async function previewOf(space: Space, proposal: Proposal, text: Text | undefined): Promise<CallPreview[]> {
  const { execution, uri } = detailsOf(proposal);
  if (execution && !runsNothing(execution)) {
    if (uri === undefined)
      return [unreadableCalls("Run calls that are not known yet", "The bot is still looking for its calls.")];
    const settled = !isLive(proposal) && proposal.status !== "passed" && proposal.status !== "queued";
    return space.preview(execution, text && (text.execution ?? []), settled);
  }
  if (!text?.execution?.length) return [];
  return [unreadableCalls("Runs no calls", "Its text lists calls, but the proposal on chain cannot run any.")];
}

/**
 * A proposal's choices with its author's labels. The author's words are shown beside the side that they count for,
 * since they could say the opposite.
 */
function labelledChoices({ tally }: Proposal, labels: string[] | undefined): Proposal["choices"] {
  const own = SIDES.map((side, index) =>
    labels?.[index]?.toLowerCase() === side.toLowerCase() ? "" : labels?.[index],
  );
  if (!own.some(Boolean)) return undefined;
  return choicesOf({ tally }).map((choice, index) => ({ ...choice, label: own[index] || choice.label }));
}

async function withText(space: Space, proposal: Proposal, text: Text): Promise<Proposal> {
  const labels = text.choices?.slice(0, SIDES.length).map((label) => oneLine(label, MAX_LABEL_LENGTH));
  return {
    ...proposal,
    title: oneLine(text.title ?? "") || titleOf(text.body ?? "") || UNTITLED,
    description: text.body || undefined,
    preview: await previewOf(space, proposal, text),
    details: { ...detailsOf(proposal), hasText: true, labels } satisfies Details,
  };
}

/** The work's result, or undefined if it is slow or a node fails. It goes on in the background either way. */
export function ifReady<T>(waitMs: number, work: Promise<T>): Promise<T | undefined> {
  const tolerant = work.catch((error: unknown) => {
    if (error instanceof NodeError) return undefined;
    throw error;
  });
  return within(waitMs, tolerant);
}

/**
 * Fills in a proposal's text, choices and preview from its documents. `recheckVoting` asks again how a wallet votes,
 * even if that is known.
 */
export async function describe(
  { space, settings, ipfs }: Sources,
  proposal: Proposal,
  { waitMs, recheckVoting = false }: { waitMs: number; recheckVoting?: boolean },
): Promise<Proposal> {
  const before = detailsOf(proposal);
  settings.remember(before.found);
  const needsVoting = isLive(proposal) && (recheckVoting || !before.voting);
  const strategies = needsVoting || !before.hasUnit ? await settings.strategies(before.strategyBits) : [];
  const tokenStrategies = strategies.filter(({ kind }) => kind === "token").map(({ index }) => index);
  const readVoting = async (): Promise<Details["voting"]> => ({
    authenticator: await settings.authenticator(),
    tokenStrategies,
  });
  const [text, unit, voting = before.voting] = await Promise.all([
    before.hasText ? undefined : within(waitMs, fetchText(ipfs, before.uri)),
    before.hasUnit ? undefined : ifReady(waitMs, settings.unit(strategies)),
    needsVoting ? ifReady(waitMs, readVoting()) : undefined,
  ]);

  const described = text ? await withText(space, proposal, text) : proposal;
  const found = unit || needsVoting ? settings.found(strategies) : before.found;
  const details: Details = { ...detailsOf(described), hasUnit: before.hasUnit || unit !== undefined, voting, found };
  const notes = notesOf(proposal, details);
  return {
    ...described,
    token: unit ?? proposal.token,
    choices: labelledChoices(proposal, details.labels),
    notes: notes.length > 0 ? notes : undefined,
    votesAtUrl: (voting && !voting.authenticator) || undefined,
    incomplete: !details.hasText || !details.hasUnit || (isLive(proposal) && !voting) || undefined,
    details,
  };
}
