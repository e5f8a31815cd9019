// The sentences that tell of a change in someone's voting power or delegate.
import type { Alert } from "../governance/alerts.ts";
import type { Delegation, PowerChange } from "../governance/delegation.ts";
import { formatAmount, formatShare } from "../governance/format.ts";
import type { Dao } from "../governance/governor.ts";
import type { Proposal, Token } from "../governance/model.ts";
import { addressName } from "./lookups.ts";
import type { Line } from "./message.ts";

function movement({ change }: PowerChange, token: Token): string {
  return change < 0n ? `fell by ${formatAmount(-change, token)}` : `rose by ${formatAmount(change, token)}`;
}

async function delegationText(dao: Dao | undefined, delegation: Delegation, token: Token): Promise<string | undefined> {
  if (delegation.kind === "power") return undefined;
  const { holder, delegate } = delegation;
  if (delegate === undefined) return "no longer delegates to anyone";
  const to = delegate === holder ? "itself" : await addressName(dao, delegate);
  if (delegation.kind === "chosen") return `now delegates to ${to}`;
  const { amount } = delegation;
  return amount < 0n
    ? `took back ${formatAmount(-amount, token)} from ${to}`
    : `delegated ${formatAmount(amount, token)} to ${to}`;
}

export async function powerLines(dao: Dao | undefined, alert: Extract<Alert, { type: "power" }>): Promise<Line[]> {
  const { address, token, power, delegation } = alert;
  const [name, delegated] = await Promise.all([
    addressName(dao, address),
    delegation && delegationText(dao, delegation, token),
  ]);
  const total = power?.power === undefined ? "" : `, to ${formatAmount(power.power, token)}`;
  return [
    delegated ? [`${name} ${delegated}.`] : [],
    power ? [`The votes delegated to ${name} ${movement(power, token)}${total}.`] : [],
  ];
}

export async function shiftLine(dao: Dao | undefined, { token, quorum }: Proposal, shift: PowerChange): Promise<Line> {
  const share = formatShare(shift.change < 0n ? -shift.change : shift.change, quorum.needed);
  const name = await addressName(dao, shift.address);
  return [
    `The votes delegated to ${name} ${movement(shift, token)} around the time that this was proposed. That is ${share} of the quorum.`,
  ];
}
