import { decodeShortString, toHex } from "../../../chain/starknet/felt.ts";
import type { BlockHeader, ChainEvent } from "../../../chain/types.ts";
import { shortHex } from "../../../governance/format.ts";
import type { Proposal } from "../../../governance/model.ts";
import { oneLine, proposalKey, titleOf } from "../../../governance/proposal-text.ts";
import type { PreviewContext } from "../../../previews/starknet/types.ts";
import { creationOf } from "../common/clock.ts";
import { titleFromPreview } from "../common/titles.ts";
import { type Action, previewAction, readAction, TYPES } from "./actions.ts";
import type { Deployment } from "./deployment.ts";
import type { Deadline } from "./details.ts";
import { parseProposed } from "./events.ts";
import { readDeadline } from "./state.ts";

/** The part of a proposal that is read once. */
export interface Origin {
  card: Pick<Proposal, "key" | "title" | "description" | "proposer" | "created" | "token" | "preview">;
  action: Action;
  deadline: Deadline;
}

export async function readOrigin(
  dao: Deployment,
  event: ChainEvent,
  at: BlockHeader,
  context: () => Promise<PreviewContext>,
): Promise<Origin> {
  const { chain, shape, view } = dao;
  const proposed = parseProposed(event);
  const { id } = proposed;

  async function effect(): Promise<Pick<Origin, "action"> & Pick<Proposal, "preview">> {
    const isSignal = proposed.type === TYPES.signal;
    const [action, scene] = await Promise.all([readAction(dao, proposed, at.number), isSignal ? undefined : context()]);
    return { action, preview: scene ? await previewAction(dao, action, scene) : [] };
  }

  const [{ action, preview }, deadline, created, proposer, [title = "", description = ""]] = await Promise.all([
    effect(),
    readDeadline(dao, id, at.number),
    creationOf(chain, event, at),
    shape.has("get_proposal_proposer")
      ? view("get_proposal_proposer", [id], at.number).then((answer) => answer.hex())
      : chain.senderOf(event.transactionHash),
    shape.has("get_proposal_text")
      ? view("get_proposal_text", [id], at.number).then((answer) => [answer.text(), answer.text()])
      : [],
  ]);

  const { type, payload, call } = action;
  const called = call ? [call.target, call.selector, ...call.calldata] : [];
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
  };
  return { card, action, deadline };
}

function signalTitle(payload: bigint): string {
  return oneLine(decodeShortString(payload) ?? "") || `Signal ${shortHex(toHex(payload))}`;
}
