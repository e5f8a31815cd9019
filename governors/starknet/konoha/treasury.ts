import { unlessRefused } from "../../../chain/errors.ts";
import { selectorOf } from "../../../chain/starknet/felt.ts";
import type { At } from "../../../chain/starknet/types.ts";
import type { ChainEvent } from "../../../chain/types.ts";
import type { Notice, Treasury } from "../../../governance/model.ts";
import { exactAmount, spendingWarnings } from "../../../previews/effects/phrases.ts";
import type { PreviewContext } from "../../../previews/starknet/types.ts";
import { balanceOf, holdingsOf } from "../common/balances.ts";
import { classAt, functionsOf, viewsOf } from "../common/contract.ts";
import { readFelts } from "../common/felt-reader.ts";
import { customTypes } from "./actions.ts";
import type { Deployment } from "./deployment.ts";
import { TREASURY_EVENTS } from "./events.ts";

const SPENDING = new Set(["add_transfer", "send_tokens_to_address"].map((name) => selectorOf(name)));
/** Transfers still in their cooldown, and those past it that no one has executed. */
const PENDING_VIEWS = ["get_live_transfers", "get_unprocessed_transfers"];
const TRANSFER_FELTS = 7;
const PENDING = 0n;

/** The DAO's other contracts. */
export interface Estate {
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

export async function readEstate(dao: Deployment): Promise<Estate> {
  const [treasury, floatingToken] = await Promise.all([
    treasuryAt(dao, "latest"),
    addressFrom(dao, "get_floating_token_address", "latest"),
  ]);
  return { treasury, floatingToken, governs: dao.shape.governs };
}

/** For a proposal's own block. Finding the treasury takes many calls, so today's serves while the contract can tell it. */
export async function estateThen(dao: Deployment, today: Estate, block: number): Promise<Estate> {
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

async function pendingTransfers(
  dao: Deployment,
  address: string,
  context: PreviewContext,
): Promise<Treasury["pending"]> {
  const code = await unlessRefused(classAt(dao.chain, address, "latest"));
  if (!code) return [];
  const has = functionsOf(code.contractClass);
  const view = viewsOf(dao.chain, address);
  const pending = new Map<string, Transfer & { readyAt: number }>();
  for (const answer of await Promise.all(PENDING_VIEWS.filter(has).map((name) => view(name, [], "latest")))) {
    if (answer.felt() * BigInt(TRANSFER_FELTS) !== BigInt(answer.left())) {
      dao.log.warn({ treasury: address }, "The treasury lists its transfers in an unknown form");
      continue;
    }
    while (answer.left() > 0) {
      const id = String(answer.felt());
      const transfer = { token: answer.hex(), receiver: answer.hex(), amount: answer.u256(), readyAt: answer.time() };
      if (answer.felt() === PENDING) pending.set(id, transfer);
    }
  }
  return Promise.all(
    [...pending]
      .sort(([, a], [, b]) => a.readyAt - b.readyAt)
      .map(async ([id, transfer]) => ({
        id,
        summary: await describe(dao, transfer, context),
        readyAt: transfer.readyAt,
      })),
  );
}

export async function readTreasury(dao: Deployment, address: string, context: PreviewContext): Promise<Treasury> {
  const [balances, pending] = await Promise.all([
    holdingsOf(dao, address, context),
    pendingTransfers(dao, address, context),
  ]);
  return { address, balances, pending };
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

/** The cooldown is the guardians' last chance to stop a transfer, so a large one is pointed out again. */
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
