// What becomes of a queued proposal. A governor does not know what is done straight on Compound's Timelock or on an
// AccessManager, and goes on calling the proposal queued. One call canceled there stops it from ever being executed.

import { type Address, encodeAbiParameters, type Hex, keccak256, parseAbiParameters, toEventSelector } from "viem";
import type { Details } from "./details.ts";
import type { OriginContext } from "./origin.ts";
import { CANCELED_TOPIC, EXECUTED_TOPIC } from "./timelock.ts";
import { viewsAt } from "./views.ts";

export const OPERATION_CANCELED_TOPIC: string = toEventSelector("OperationCanceled(bytes32,uint32)");

const TIMELOCK_CALL = parseAbiParameters("address target, uint256 value, string signature, bytes data, uint256 eta");
const MANAGED_CALL = parseAbiParameters("address caller, address target, bytes data");

interface Fate {
  /** Absent where the governor's own answer stands. */
  status?: "executed" | "canceled" | "expired";
  expiresAt?: number;
}

/** Asks the timelock whether a queued proposal's calls were canceled there, or have expired. */
export async function queuedFate(context: OriginContext, details: Details, eta: number): Promise<Fate> {
  const { timelock, accessManager } = await context.setup.executors(context.block);
  if (timelock) return fateOnTimelock(context, timelock, details, eta);
  return accessManager ? fateOnAccessManager(context, accessManager, details) : {};
}

async function fateOnTimelock(
  { setup, at }: OriginContext,
  timelock: Address,
  details: Details,
  eta: number,
): Promise<Fate> {
  const { chain } = setup;
  const views = viewsAt(chain, timelock, at.number);
  const grace = await views.find("GRACE_PERIOD()");
  if (grace === undefined) {
    // Nouns Builder's treasury. A TimelockController's operations never expire.
    const period = await views.find("gracePeriod()");
    return { expiresAt: period === undefined || eta === 0 ? undefined : eta + Number(period) };
  }
  const expiresAt = eta + Number(grace);
  const hashes = details.actions.map(({ target, value, data, signature }) => {
    const rest: Hex = signature === undefined ? data : `0x${data.slice(10)}`;
    return keccak256(
      encodeAbiParameters(TIMELOCK_CALL, [target as Address, value, signature ?? "", rest, BigInt(eta)]),
    );
  });
  const waiting = await Promise.all(hashes.map((hash) => views.find("queuedTransactions(bytes32)", hash)));
  if (!waiting.includes(0n)) return { expiresAt };

  const filter = { address: timelock, keys: [[EXECUTED_TOPIC, CANCELED_TOPIC], hashes] };
  const events = await chain.events([filter], details.queuedSince ?? at.number, at);
  const executed = new Set(events.filter(({ keys }) => keys[0] === EXECUTED_TOPIC).map(({ keys }) => keys[1]));
  if (hashes.every((hash) => executed.has(hash))) return { status: "executed" };
  return events.some(({ keys }) => keys[0] === CANCELED_TOPIC) ? { status: "canceled" } : { expiresAt };
}

/**
 * The same check on an AccessManager. Only delayed calls are scheduled on the manager. Each expires a fixed time after
 * its own delay has passed.
 */
async function fateOnAccessManager(context: OriginContext, manager: Address, details: Details): Promise<Fate> {
  const { setup, at } = context;
  const operations = details.actions.map(({ target, data }) =>
    keccak256(encodeAbiParameters(MANAGED_CALL, [setup.address, target as Address, data])),
  );
  if (operations.length === 0) return {};
  const scheduledTopic = toEventSelector("OperationScheduled(bytes32,uint32,uint48,address,address,bytes)");
  const filter = { address: manager, keys: [[scheduledTopic, OPERATION_CANCELED_TOPIC], operations] };
  const since = details.queuedSince ?? at.number;
  const [events, lifetime] = await Promise.all([
    setup.chain.events([filter], since, at),
    viewsAt(setup.chain, manager, at.number).find("expiration()"),
  ]);
  // The same call can be scheduled again by a later proposal, under the next nonce.
  const own = events.filter(
    (event) => event === events.find(({ keys }) => keys[0] === scheduledTopic && keys[1] === event.keys[1]),
  );
  const isOwn = ([, operation, nonce]: string[]): boolean =>
    own.some(({ keys }) => keys[1] === operation && keys[2] === nonce);
  if (events.some(({ keys }) => keys[0] === OPERATION_CANCELED_TOPIC && isOwn(keys))) return { status: "canceled" };
  if (own.length === 0 || lifetime === undefined) return {};
  const expiresAt = Math.min(...own.map(({ data }) => Number(data[0]?.slice(0, 66)))) + Number(lifetime);
  return { expiresAt, status: at.timestamp >= expiresAt ? "expired" : undefined };
}
