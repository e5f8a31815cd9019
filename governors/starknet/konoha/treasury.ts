// The treasury: where it is, what it holds, and the transfers that wait in it.
import { unlessRefused } from "../../../chain/errors.ts";
import { selectorOf } from "../../../chain/starknet/felt.ts";
import type { At } from "../../../chain/starknet/types.ts";
import type { ChainEvent } from "../../../chain/types.ts";
import type { Reading } from "../../../governance/governor.ts";
import type { Notice, Proposal, Treasury } from "../../../governance/model.ts";
import { exactAmount, spendingWarnings } from "../../../previews/effects/phrases.ts";
import type { PreviewContext } from "../../../previews/starknet/types.ts";
import { balanceOf, holdingsOf } from "../common/balances.ts";
import { classAt, functionsOf, viewsOf } from "../common/contract.ts";
import { readFelts } from "../common/felt-reader.ts";
import { type Action, callsOf, customTypes } from "./actions.ts";
import type { Deployment } from "./deployment.ts";
import { TREASURY_EVENTS } from "./events.ts";
import { unlessPruned } from "./history.ts";

const ADD_TRANSFER = selectorOf("add_transfer");
const SPENDING = new Set([ADD_TRANSFER, selectorOf("send_tokens_to_address")]);
/** Transfers still in their cooldown, and those past it that no one has executed. */
const PENDING_VIEWS = ["get_live_transfers", "get_unprocessed_transfers"];
const TRANSFER_FELTS = 7;
const PENDING = 0n;

/** The DAO's other contracts. */
export interface OtherContracts {
  treasury?: string;
  floatingToken?: string;
  /** False once the DAO has upgraded to code that cannot name them. */
  governs: boolean;
}

async function addressFrom({ shape, view }: Deployment, name: string, at: At): Promise<string | undefined> {
  const address = shape.has(name) ? (await view(name, [], at)).hex() : "0x0";
  return address === "0x0" ? undefined : address;
}

async function treasuryAt(dao: Deployment, at: At): Promise<string | undefined> {
  const named = dao.settings.treasury ?? (await addressFrom(dao, "get_treasury_address", at));
  if (named) return named;
  const types = await customTypes(dao, at);
  return types.findLast(({ selector, libraryCall }) => SPENDING.has(selector) && !libraryCall)?.target;
}

export async function readOtherContracts(dao: Deployment): Promise<OtherContracts> {
  const [treasury, floatingToken] = await Promise.all([
    treasuryAt(dao, "latest"),
    addressFrom(dao, "get_floating_token_address", "latest"),
  ]);
  return { treasury, floatingToken, governs: dao.shape.governs };
}

/** For a proposal's own block. Finding the treasury takes many calls, so today's serves while the contract can tell it. */
export async function otherContractsAt(dao: Deployment, today: OtherContracts, block: number): Promise<OtherContracts> {
  const [treasury, floatingToken] = await Promise.all([
    today.governs ? today.treasury : treasuryAt(dao, block),
    addressFrom(dao, "get_floating_token_address", block),
  ]);
  return { treasury, floatingToken: floatingToken ?? today.floatingToken, governs: dao.shape.governs };
}

interface Transfer {
  token: string;
  receiver: string;
  amount: bigint;
}

/** "12,500 STRK to alice.stark". */
async function describe({ previewer }: Deployment, transfer: Transfer, context: PreviewContext): Promise<string> {
  const [token, receiver] = await Promise.all([
    previewer.token(transfer.token, context),
    previewer.name(transfer.receiver, context),
  ]);
  return `${exactAmount(transfer.amount, token)} to ${receiver}`;
}

type PendingTransfer = Transfer & { id: string; readyAt: number };

/** Oldest first. */
async function pendingTransfers(
  dao: Deployment,
  address: string,
  at: At,
  views = PENDING_VIEWS,
): Promise<PendingTransfer[]> {
  const code = await unlessRefused(classAt(dao.chain, address, at));
  if (!code) return [];
  const has = functionsOf(code.contractClass);
  const view = viewsOf(dao.chain, address);
  const pending = new Map<string, PendingTransfer>();
  for (const answer of await Promise.all(views.filter(has).map((name) => view(name, [], at)))) {
    if (answer.felt() * BigInt(TRANSFER_FELTS) !== BigInt(answer.left())) {
      dao.log.warn({ treasury: address }, "The treasury lists its transfers in an unknown form");
      continue;
    }
    while (answer.left() > 0) {
      const id = String(answer.felt());
      const transfer = { token: answer.hex(), receiver: answer.hex(), amount: answer.u256(), readyAt: answer.time() };
      if (answer.felt() === PENDING) pending.set(id, { ...transfer, id });
    }
  }
  return [...pending.values()].sort((a, b) => a.readyAt - b.readyAt || Number(a.id) - Number(b.id));
}

/**
 * The transfers that executing a proposal has put in a cooldown. The event names no id, so each is taken to be the
 * newest pending transfer with its terms. Undefined if the proposal is not executed or schedules nothing.
 */
export async function scheduledTransfers(
  dao: Deployment,
  action: Action,
  { previous, facts }: Reading,
): Promise<Proposal["scheduledTransfers"]> {
  if (previous?.status === "executed") return previous.scheduledTransfers;
  const block = facts.find((fact) => fact.kind === "updated")?.event.blockNumber;
  const calls = callsOf(action).filter(({ selector, libraryCall }) => selector === ADD_TRANSFER && !libraryCall);
  if (block === undefined || !calls[0]) return undefined;
  // A devnet answers for an old block with the present time, by which the transfer may have expired.
  const views = [...PENDING_VIEWS, "get_expired_transfers"];
  const pending = (await unlessPruned(unlessRefused(pendingTransfers(dao, calls[0].target, block, views)))) ?? [];
  return calls
    .toReversed()
    .flatMap(({ calldata: [receiver, low = 0n, high = 0n, token] }) => {
      const index = pending.findLastIndex(
        (one) =>
          BigInt(one.receiver) === receiver && BigInt(one.token) === token && one.amount === low + (high << 128n),
      );
      return index < 0 ? [] : pending.splice(index, 1).map(({ id, readyAt }) => ({ id, readyAt }));
    })
    .reverse();
}

export async function readTreasury(dao: Deployment, address: string, context: PreviewContext): Promise<Treasury> {
  const [balances, pending] = await Promise.all([
    holdingsOf(dao, address, context),
    pendingTransfers(dao, address, "latest"),
  ]);
  const described = pending.map(async (transfer) => {
    return { id: transfer.id, summary: await describe(dao, transfer, context), readyAt: transfer.readyAt };
  });
  return { address, balances, pending: await Promise.all(described) };
}

export async function transferNotice(
  dao: Deployment,
  event: ChainEvent,
  context: PreviewContext,
): Promise<Notice | undefined> {
  const kind = TREASURY_EVENTS.get(event.keys[0]);
  // A treasury from the config may be any contract, with events of the same names and other fields.
  if (!kind || event.data.length < 4) return undefined;
  const data = readFelts(event.data, "A treasury event");
  const transfer = { receiver: data.hex(), token: data.hex(), amount: data.u256() };
  const [summary, warnings] = await Promise.all([
    describe(dao, transfer, context),
    kind === "transfer-pending" ? warningsOf(dao, event.address, transfer, context) : [],
  ]);
  return { kind, summary, warnings };
}

/** Warns of a large transfer again, since its cooldown is the guardians' last chance to stop it. */
async function warningsOf(
  { chain, previewer }: Deployment,
  treasury: string,
  transfer: Transfer,
  context: PreviewContext,
): Promise<string[]> {
  const [token, balance] = await Promise.all([
    previewer.token(transfer.token, context),
    // The token may be any contract, and its fault must not hold the alert back.
    balanceOf(chain, transfer.token, treasury, context.at).catch(() => undefined),
  ]);
  return spendingWarnings({ amount: transfer.amount, token, holder: "the treasury", balance });
}
