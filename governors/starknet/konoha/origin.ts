// The parts of a proposal that never change, and so are read once.
import { PrunedStateError } from "../../../chain/errors.ts";
import { decodeShortString, toHex } from "../../../chain/starknet/felt.ts";
import { shortHex } from "../../../governance/format.ts";
import type { Reading } from "../../../governance/governor.ts";
import type { Proposal } from "../../../governance/model.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import { oneLine, proposalKey, titleOf } from "../../../governance/proposal-text.ts";
import type { PreviewContext } from "../../../previews/starknet/types.ts";
import { titleFromPreview } from "../common/titles.ts";
import { type Action, callsOf, previewAction, readAction, TYPES } from "./actions.ts";
import type { Deployment } from "./deployment.ts";
import { detailsOf } from "./details.ts";
import { type Proposed, parseProposed } from "./events.ts";

export interface Origin {
  card: Pick<Proposal, "key" | "title" | "description" | "proposer" | "created" | "token" | "preview" | "partial">;
  action: Action;
}

/** How a proposal came to be, from its event or, where that was never seen, from the contract's state. */
export interface Creation {
  proposed: Proposed;
  /** The block whose state the preview describes. */
  block: number;
  created(): Promise<Proposal["created"]>;
  /** For a class that has no view of the proposer. */
  sender(): Promise<string | undefined>;
  partial?: boolean;
}

export interface KonohaReading extends Reading {
  /** Stands in for a `proposed` fact. */
  creation?: Creation;
  context(block: number): Promise<PreviewContext>;
}

interface OriginHints {
  proposer?: string;
  /** Whether its calls can no longer run, so that simulating them would tell nothing. */
  isSettled?(): Promise<boolean>;
}

function creationIn({ chain }: Deployment, { id, facts: [fact], at, headers }: KonohaReading): Creation {
  if (fact?.kind !== "proposed") throw new Error(`Proposal ${id} was read before its Proposed event`);
  const { blockNumber: block, transactionHash: transaction } = fact.event;
  const header = async () => (block === at.number ? at : (headers?.at(block) ?? chain.header(block)));
  return {
    proposed: parseProposed(fact.event),
    block,
    created: async () => ({ block, timestamp: (await header()).timestamp, transaction }),
    sender: () => chain.senderOf(transaction),
  };
}

/** Previews the action against the state that voters saw or, if the node has pruned that, against the state now. */
async function previewSince(
  dao: Deployment,
  action: Action,
  { at, context }: KonohaReading,
  { block, isSettled }: OriginHints & { block: number },
): Promise<CallPreview[]> {
  if (action.type === TYPES.signal) return [];
  const settled = (block < at.number && (await isSettled?.())) || undefined;
  try {
    return await previewAction(dao, action, { ...(await context(block)), settled });
  } catch (error) {
    if (!(error instanceof PrunedStateError) || block === at.number) throw error;
    return previewAction(dao, action, { ...(await context(at.number)), settled });
  }
}

export async function readOrigin(dao: Deployment, reading: KonohaReading, hints: OriginHints = {}): Promise<Origin> {
  const { previous, at } = reading;
  if (previous) {
    const { key, title, description, proposer, created, token, preview, partial } = previous;
    const card = { key, title, description, proposer, created, token, preview, partial };
    return { card, action: detailsOf(previous).action };
  }
  const { shape, view } = dao;
  const creation = reading.creation ?? creationIn(dao, reading);
  const { id } = creation.proposed;
  const [[action, preview], created, proposer, [title = "", description = ""]] = await Promise.all([
    readAction(dao, creation.proposed, at.number).then(
      async (action) =>
        [action, await previewSince(dao, action, reading, { ...hints, block: creation.block })] as const,
    ),
    creation.created(),
    hints.proposer ??
      (shape.has("get_proposal_proposer")
        ? view("get_proposal_proposer", [id], at.number).then((answer) => answer.hex())
        : creation.sender()),
    shape.has("get_proposal_text")
      ? view("get_proposal_text", [id], at.number).then((answer) => [answer.text(), answer.text()])
      : [],
  ]);

  const { type, payload } = action;
  const called = callsOf(action).flatMap((call) => [call.target, call.selector, ...call.calldata]);
  const card = {
    key: proposalKey(String(id), type, payload, title, description, ...called),
    title:
      oneLine(title) ||
      titleOf(description) ||
      (type === TYPES.signal ? signalTitle(payload) : titleFromPreview(preview)),
    description: description || undefined,
    proposer,
    created,
    token: dao.token,
    preview,
    partial: creation.partial,
  };
  return { card, action };
}

function signalTitle(payload: bigint): string {
  return oneLine(decodeShortString(payload) ?? "") || `Signal ${shortHex(toHex(payload))}`;
}
