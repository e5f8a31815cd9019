// Sentences on what a proposal's status does not say: what it waits for, who stopped it, and what is still unpaid.
import { formatDateTime, formatDuration, shortHex } from "../../../governance/format.ts";
import type { Proposal } from "../../../governance/model.ts";

export interface Delay {
  executableAt: number;
  expiresAt: number;
  guardianCanCancel: boolean;
}

function windowOf({ executableAt, expiresAt }: Delay): string {
  return formatDuration(expiresAt - executableAt);
}

export function delayNote(delay: Delay, endsAt: number): string {
  const wait = formatDuration(delay.executableAt - endsAt);
  return `If it passes, it waits ${wait} after the vote closes, and can then be executed for ${windowOf(delay)}.`;
}

export function scheduledNote(delay: Delay): string {
  const time = formatDateTime(delay.executableAt);
  const next = delay.guardianCanCancel
    ? `Any guardian can cancel it until ${time}. It can then be executed for ${windowOf(delay)}.`
    : `A guardian cannot cancel a guardian's removal. It can be executed for ${windowOf(delay)} from ${time}.`;
  return `Scheduled: nothing has moved yet. ${next}`;
}

export function cancellationNote(canceledBy: string, parties: { governance: string; proposer: string }): string {
  if (canceledBy === parties.governance) return "A later proposal canceled it.";
  return canceledBy === parties.proposer ? "Its proposer canceled it." : `It was canceled by ${shortHex(canceledBy)}.`;
}

/** In the past tense, since a card keeps them after the transfer is paid. */
export function transferNotes(transfers: Proposal["scheduledTransfers"]): string[] | undefined {
  if (transfers?.length === 0) return ["Its payment was only scheduled. Guardians can cancel it during a cooldown."];
  return transfers?.map(
    ({ id, readyAt }) =>
      `Treasury transfer ${id} was only scheduled, not paid. Guardians have until ${formatDateTime(readyAt)} to cancel it, and then anyone can send it.`,
  );
}
