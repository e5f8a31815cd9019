// Words what a simulation found: who gains and loses which tokens, and which owners, roles and code change.

import { plural } from "../../governance/format.ts";
import { allWarnings, type BalanceChange, type CallPreview, type Simulation } from "../../governance/preview.ts";
import { beforeDeadline } from "../../governance/preview-deadline.ts";
import { describeEffect, type Effect, isZeroAddress } from "./effects.ts";
import { COIN, type EffectLookups } from "./lookups.ts";
import { tokenAt } from "./money.ts";
import { capitalizeLabel, exactAmount, shareOfHolding, spendingWarnings } from "./phrases.ts";
import { createWarnings, type EffectContext } from "./run.ts";

const MAX_CHANGES = 50;
/** The rest of a preview's deadline is kept for giving the decoded calls without a simulation. */
const SHARE_OF_DEADLINE = 0.9;

/** A transfer, or any other effect, that a simulation saw. */
export type Observed = { kind: "transfer"; token: string; from: string; to: string; amount: bigint } | Effect;

export interface SimulationResult {
  simulation: Simulation;
  /** By the call that they belong to. */
  warnings: string[][];
}

interface NetChange {
  account: string;
  token: string;
  amount: bigint;
}

export function unavailable(reason: string): SimulationResult {
  return { simulation: { outcome: "unavailable", reason }, warnings: [] };
}

/** The result of calls that all succeed. A large loss is a warning only for the DAO's own accounts. */
export async function describeSimulation(
  lookups: EffectLookups,
  { observed, notes, ownAccounts }: { observed: Observed[]; notes: string[]; ownAccounts: string[] },
): Promise<SimulationResult> {
  const { warn, list } = createWarnings();
  const run = { totals: new Map(), allowances: new Map(), upgrades: new Map(), prefetching: false, nestedCalls: 0 };
  const context: EffectContext = { lookups, run, warn };
  const rank = ({ account, amount }: NetChange): number =>
    (amount > 0n ? 2 : 0) + (ownAccounts.includes(account) ? 0 : 1);
  const net = netChanges(observed).sort((a, b) => rank(a) - rank(b));
  const effects = lastingEffects(observed);
  const [shownNet, shownEffects] = [net.slice(0, MAX_CHANGES), effects.slice(0, MAX_CHANGES)];

  const changes = await Promise.all(
    shownNet.map((change) => balanceLine(context, change, ownAccounts.includes(change.account))),
  );
  changes.push(...(await Promise.all(shownEffects.map((effect) => describeEffect(context, effect)))));
  const hidden = net.length + effects.length - changes.length;
  if (hidden > 0) warn(`The simulation found too much to show: ${plural(hidden, "change")} left out.`);

  const balances = shownNet.map(
    ({ account, token, amount }): BalanceChange => ({
      account,
      token: token === COIN ? null : token,
      amount: String(amount),
    }),
  );
  return { simulation: { outcome: "succeeds", changes, balances, notes }, warnings: [list()] };
}

function netChanges(observed: Observed[]): NetChange[] {
  const totals = new Map<string, NetChange>();
  function add(account: string, token: string, amount: bigint): void {
    // Tokens are minted from the zero address and burned to it.
    if (isZeroAddress(account) && token !== COIN) return;
    const key = `${account} ${token}`;
    totals.set(key, { account, token, amount: (totals.get(key)?.amount ?? 0n) + amount });
  }
  for (const { token, from, to, amount } of observed.filter((each) => each.kind === "transfer")) {
    add(from, token, -amount);
    add(to, token, amount);
  }
  return [...totals.values()].filter(({ amount }) => amount !== 0n);
}

/** Leaves out what a later effect replaces, and allowances that end up spent. */
function lastingEffects(observed: Observed[]): Effect[] {
  const last = new Map<string | number, Effect>();
  for (const [index, effect] of observed.entries()) {
    if (effect.kind !== "transfer") last.set(settingOf(effect) ?? index, effect);
  }
  return [...last.values()].filter((effect) => effect.kind !== "approval" || effect.amount > 0n);
}

/** Names the piece of state that an effect overwrites. */
function settingOf(effect: Effect): string | undefined {
  switch (effect.kind) {
    case "approval":
      return `allowance ${effect.token} ${effect.holder} ${effect.spender}`;
    case "role":
      return `role ${effect.contract} ${effect.role} ${effect.account}`;
    case "owner":
    case "admin":
    case "upgrade":
    case "pause":
      return `${effect.kind} ${effect.contract}`;
    default:
      return undefined;
  }
}

async function balanceLine(context: EffectContext, change: NetChange, isOwn: boolean): Promise<string> {
  const { lookups } = context;
  const isLoss = change.amount < 0n;
  const [holder, token, balance] = await Promise.all([
    lookups.name(change.account),
    tokenAt(context, change.token),
    isLoss && isOwn ? lookups.balance(change.token, change.account) : undefined,
  ]);
  const spending = { amount: isLoss ? -change.amount : change.amount, token, holder, balance };
  context.warn(...spendingWarnings(spending));
  const subject = capitalizeLabel(holder);
  return `${subject} ${isLoss ? "loses" : "gains"} ${exactAmount(spending.amount, token)}${shareOfHolding(spending)}`;
}

/**
 * Waits for the calls' previews and their simulation, and joins them. A simulation that would miss the preview's
 * deadline is left out, and the preview is marked incomplete.
 */
export async function withSimulation(
  previewing: Promise<CallPreview[]>,
  simulating: Promise<SimulationResult>,
): Promise<CallPreview[]> {
  const [previews, timely] = await Promise.all([previewing, beforeDeadline(simulating, SHARE_OF_DEADLINE)]);
  const [first] = previews;
  if (!first) return previews;
  const { simulation, warnings } = timely ?? unavailable("the node did not answer in time");
  first.simulation = simulation;
  if (!timely) first.incomplete = true;
  if (simulation.outcome === "succeeds" && previews.some(crossesChains)) {
    simulation.notes.push("What happens on other chains is not simulated.");
  }

  const told = allWarnings(previews);
  const isNew = (warning: string): boolean => !told.some((other) => other.startsWith(warning));
  for (const [index, preview] of previews.entries()) preview.warnings.push(...(warnings[index] ?? []).filter(isNew));
  return previews;
}

function crossesChains({ chain, nested = [] }: CallPreview): boolean {
  return chain !== undefined || nested.some(crossesChains);
}
