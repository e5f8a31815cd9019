// Runs a proposal's calls in order as its executor, and says what moves or why they fail.

import { size, slice, toFunctionSelector } from "viem";
import { decodeValues } from "../../chain/evm/abi.ts";
import { EMPTY_QUEUE, NO_REASON } from "../../chain/evm/reverts.ts";
import { LACKS_FUNDS } from "../../chain/evm/state.ts";
import type { EvmCall, EvmChain, Simulated } from "../../chain/evm/types.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { COIN } from "../effects/lookups.ts";
import { warn } from "../effects/phrases.ts";
import { describeSimulation, type Observed, type SimulationResult, unavailable } from "../effects/simulation.ts";
import { effectsOfLogs, possibleWrappers } from "./log-effects.ts";
import type { EvmLookups } from "./lookups.ts";
import { routeOf } from "./proxies.ts";
import type { Action, EvmPreviewContext } from "./types.ts";

const MAX_REASON_LENGTH = 200;
const MAX_PROBED_CONTRACTS = 20;
const OWNER = toFunctionSelector("owner()");
const RELAY = toFunctionSelector("relay(address,uint256,bytes)");
/** AccessManagerNotScheduled. */
const NOT_SCHEDULED = "0x60a299b0";

interface Setup {
  chain: EvmChain;
  lookups: EvmLookups;
  context: EvmPreviewContext;
  /** The DAO's treasury, if the config names one. */
  treasury?: string;
}

/** A call that reverted. One that only a real execution can make is no failure. */
type Revert = { index: number; reason: string; needsExecution: boolean };

const callOf = ({ target, data, value }: Action): EvmCall => ({ to: target, data, value });

export async function simulateActions(setup: Setup, actions: Action[]): Promise<SimulationResult> {
  const { chain, lookups, context } = setup;
  if (context.noNode) return unavailable("no node is configured for this chain");
  if (actions.some(({ delegated }) => delegated)) return unavailable("a delegate call cannot be simulated");

  // An owner can change with no event, so each target is asked for its owner before and after.
  const probed = [...new Set(actions.map(({ target }) => target))].slice(0, MAX_PROBED_CONTRACTS);
  const brought = context.payer ? actions.reduce((sum, { value }) => sum + value, 0n) : 0n;
  const simulated = await chain.simulate(actions.map(callOf), context.executor, context.at, {
    probes: probed.map((to) => ({ to, data: OWNER })),
    balance: brought > 0n ? brought + ((await lookups.balance(COIN, context.executor)) ?? 0n) : undefined,
  });
  const reverts = await revertsOf(setup, actions, simulated);
  const failures = reverts.filter(({ needsExecution }) => !needsExecution);
  if (failures.length > 0) {
    // A governor's own settings bear on no other call, but anything else that is left out may.
    const skipped = reverts.find(({ index, needsExecution }) => {
      const { target, data } = actions[index] as Action;
      return needsExecution && (target !== context.governor || data.startsWith(RELAY));
    });
    return describeFailures(setup, actions, failures, { ordered: simulated.ordered, skipped: skipped?.index });
  }
  if (!simulated.logs) return unavailable("the node has neither eth_simulateV1 nor a call tracer, or refused them");
  if (reverts.length === actions.length) return unavailable("only the governor's own execution can make these calls");

  const observed = [
    ...(context.payer
      ? [{ kind: "transfer", token: COIN, from: context.payer, to: context.executor, amount: brought } as const]
      : []),
    ...effectsOfLogs(simulated.logs, lookups.roles, await wrappersAmong(lookups, possibleWrappers(simulated.logs))),
    ...changedOwners(probed, simulated),
  ];
  return describeSimulation(lookups, {
    observed,
    notes: reverts.map(({ index }) => `Call ${index + 1} is left out: only the governor's own execution can make it.`),
    ownAccounts: [context.executor, context.governor, setup.treasury ?? context.executor],
  });
}

async function revertsOf(setup: Setup, actions: Action[], { results }: Simulated): Promise<Revert[]> {
  const reverts = results.flatMap((result, index) => (result.outcome === "reverts" ? [{ index, ...result }] : []));
  return Promise.all(
    reverts.map(async ({ index, reason }) => ({
      index,
      reason,
      needsExecution: await needsExecution(setup, actions[index] as Action, reason),
    })),
  );
}

async function needsExecution({ chain, context }: Setup, action: Action, reason: string): Promise<boolean> {
  // OpenZeppelin's governor takes calls to itself only from a list that its own `execute` fills.
  if (action.target === context.governor && reason === EMPTY_QUEUE) return true;
  // Where the node could not lend the executor the payer's coins.
  if (context.payer && reason === LACKS_FUNDS) return true;
  if (!context.accessManager) return false;
  if (reason.includes(NOT_SCHEDULED)) return true;
  const { results } = await chain.simulate([callOf(action)], context.accessManager, context.at);
  return results[0]?.outcome === "succeeds";
}

/** `skipped` is the first call that was left out and that later ones may depend on. */
async function describeFailures(
  { chain, lookups, context }: Setup,
  actions: Action[],
  failures: Revert[],
  { ordered, skipped = actions.length }: { ordered: boolean; skipped?: number },
): Promise<SimulationResult> {
  const warnings: string[][] = actions.map(() => []);
  const told = await Promise.all(
    failures.map(async ({ index, reason: given }) => {
      const { target, data } = actions[index] as Action;
      const reason = oneLine(await withNames(given, lookups), MAX_REASON_LENGTH).replace(/\.$/, "");
      if (!ordered && index > 0) {
        warnings[index] = [`Would fail if run alone now, though an earlier call may fix that: ${reason}.`];
        return undefined;
      }
      if (index > skipped) {
        warnings[index] = [`Would fail without call ${skipped + 1}, which cannot be simulated: ${reason}.`];
        return undefined;
      }
      // A reason shows that some code ran, perhaps behind a kind of proxy that we do not know.
      const route =
        given === NO_REASON && size(data) >= 4 && (await routeOf(chain, target, slice(data, 0, 4), context.at));
      const missing = route && !route.found ? [warn.noFunction(await lookups.name(target))] : [];
      warnings[index] = [...missing, warn.wouldFail(reason)];
      return actions.length > 1 ? `call ${index + 1} fails: ${reason}` : reason;
    }),
  );
  const reason = told.find((each) => each !== undefined);
  if (reason !== undefined) return { simulation: { outcome: "reverts", reason }, warnings };
  const obstacle = ordered
    ? `only the governor's own execution can make call ${skipped + 1}`
    : "the node cannot run calls one after another";
  return { ...unavailable(obstacle), warnings };
}

function changedOwners(contracts: string[], { probes = [] }: Simulated): Observed[] {
  return probes.flatMap(({ before, after }, index): Observed[] => {
    const decoded = before && after && before !== after ? decodeValues([{ type: "address" }], after) : undefined;
    return decoded ? [{ kind: "owner", contract: contracts[index] as string, owner: String(decoded.values[0]) }] : [];
  });
}

/** Those whose symbol is the coin's with a "W" before it. */
async function wrappersAmong(lookups: EvmLookups, contracts: string[]): Promise<string[]> {
  const [coin, ...tokens] = await Promise.all([COIN, ...contracts.slice(0, MAX_PROBED_CONTRACTS)].map(lookups.token));
  return tokens.filter(({ symbol }) => symbol.split(" ")[0] === `W${coin?.symbol}`).map(({ address }) => address);
}

/** Puts names in place of the addresses and role hashes in a revert's reason. */
async function withNames(reason: string, lookups: EvmLookups): Promise<string> {
  const parts = reason.split(/(0x[0-9a-f]{40}(?:[0-9a-f]{24})?)\b/).map(async (part, index) => {
    if (index % 2 === 0) return part;
    if (part.length === 42) return lookups.name(part);
    return BigInt(part) === 0n ? "DEFAULT_ADMIN_ROLE" : (lookups.roles.get(part) ?? part);
  });
  return (await Promise.all(parts)).join("");
}
