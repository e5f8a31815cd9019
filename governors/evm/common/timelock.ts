// Watches a governor's timelock, and raises a notice when it schedules calls that no vote stands behind.
import {
  decodeAbiParameters,
  decodeEventLog,
  type Hex,
  keccak256,
  parseAbi,
  parseAbiParameters,
  slice,
  stringToHex,
  toEventSelector,
} from "viem";
import type { ChainEvent } from "../../../chain/types.ts";
import { formatDateTime, plural } from "../../../governance/format.ts";
import type { Fact } from "../../../governance/governor.ts";
import type { Notice, Proposal } from "../../../governance/model.ts";
import { allWarnings } from "../../../governance/preview.ts";
import type { Action } from "../../../previews/evm/types.ts";
import { detailsOf } from "./details.ts";
import { actionOf, logOf, proposalEventOf, QUEUED_TOPIC } from "./events.ts";
import { type GovernorSetup, STATES } from "./family.ts";
import { viewsAt } from "./views.ts";

// OpenZeppelin's TimelockController, which schedules a batch as one operation.
const CONTROLLER = parseAbi([
  "event CallScheduled(bytes32 indexed id, uint256 indexed index, address target, uint256 value, bytes data, bytes32 predecessor, uint256 delay)",
]);
const SCHEDULED = toEventSelector(CONTROLLER[0]);
const CALL_EXECUTED = toEventSelector("CallExecuted(bytes32,uint256,address,uint256,bytes)");
const CANCELLED = toEventSelector("Cancelled(bytes32)");
const PROPOSER_ROLE = keccak256(stringToHex("PROPOSER_ROLE"));

// Compound's Timelock, which queues each call by itself.
const compoundTopic = (verb: string): Hex =>
  toEventSelector(`${verb}Transaction(bytes32,address,uint256,string,bytes,uint256)`);
const QUEUED = compoundTopic("Queue");
export const EXECUTED_TOPIC: string = compoundTopic("Execute");
export const CANCELED_TOPIC: string = compoundTopic("Cancel");
const QUEUED_DATA = parseAbiParameters("uint256 value, bytes signature, bytes data, uint256 eta");

export const TIMELOCK_TOPICS: string[] = [SCHEDULED, CALL_EXECUTED, CANCELLED, QUEUED, EXECUTED_TOPIC, CANCELED_TOPIC];

export function timelockFacts(event: ChainEvent): Fact[] {
  const [topic = "", , index] = event.keys;
  if (!TIMELOCK_TOPICS.includes(topic)) return [];
  // A batch has an event for each call, and the first stands for all.
  if ((topic === SCHEDULED || topic === CALL_EXECUTED) && BigInt(index ?? "no index") > 0n) return [];
  if (topic !== SCHEDULED && topic !== QUEUED) return [{ kind: "changed", event }];
  // Throws here if it is malformed, where that costs only this event.
  scheduledCall(event, 0);
  return [{ kind: "notice", event }];
}

function scheduledCall(event: ChainEvent, timestamp: number): { action: Action; readyAt: number } {
  const log = logOf(event);
  if (log.topics[0] === SCHEDULED) {
    const { target, value, data, delay } = decodeEventLog({ abi: CONTROLLER, ...log }).args;
    return { action: actionOf(target, value, "0x", data), readyAt: timestamp + Number(delay) };
  }
  const [value, signature, data, eta] = decodeAbiParameters(QUEUED_DATA, log.data);
  return { action: actionOf(slice(log.topics[2] ?? "0x", 12), value, signature, data), readyAt: Number(eta) };
}

const fingerprint = ({ target, value, data }: Action): string => `${target} ${value} ${data}`;

/** Whether queuing this proposal schedules these calls. */
function schedules(proposal: Proposal | undefined, actions: Action[], isBatch: boolean): boolean {
  const details = proposal && detailsOf(proposal);
  // Its calls are not known, so the shared transaction alone decides.
  if (!details || details.actionsUnknown || (details.module?.data && !details.module.rules)) return true;
  const proposed = details.actions.map(fingerprint);
  if (isBatch && !details.module) return proposed.join() === actions.map(fingerprint).join();
  // A module schedules only the winning options, and then a call to itself that checks the budget.
  return actions.every((action) => proposed.includes(fingerprint(action)) || action.target === details.module?.address);
}

/**
 * Whether another governor of the same timelock queued the operation. It must report the queuing before the timelock
 * schedules anything else, have the right to schedule, name this timelock, and hold the proposal as passed.
 */
async function isAnotherGovernors({ chain, address }: GovernorSetup, event: ChainEvent): Promise<boolean> {
  const events = await chain.transactionEvents(event.transactionHash);
  const isScheduling = (each: ChainEvent): boolean => each.address === event.address && each.keys[0] === event.keys[0];
  const later = events.slice(events.findLastIndex((each) => isScheduling(each) && each.keys[1] === event.keys[1]) + 1);
  const next = later.find(
    (each) => each.keys[0] === QUEUED_TOPIC || (isScheduling(each) && each.keys[0] === SCHEDULED),
  );
  if (next?.keys[0] !== QUEUED_TOPIC || next.address === address) return false;

  const [timelock, other] = [viewsAt(chain, event.address, "latest"), viewsAt(chain, next.address, "latest")];
  const [role, admin, named, state] = await Promise.all([
    timelock.find("hasRole(bytes32,address)", PROPOSER_ROLE, next.address),
    timelock.address("admin()"),
    other.address("timelock()"),
    other.find("state(uint256)", logOf(next).data.slice(0, 66).padEnd(66, "0")),
  ]);
  const hasPassed = ["queued", "executed", "expired", "canceled"].includes(STATES[Number(state)] ?? "");
  return (role === 1n || admin === next.address) && named === event.address && hasPassed;
}

/**
 * A notice for a timelock operation that belongs to no proposal. It belongs to one if the governor queued that
 * proposal, with the same calls, in the same transaction. Matching the calls alone would not do: they could be those of
 * a proposal that was voted down.
 */
export async function unmatchedOperation(
  setup: GovernorSetup,
  event: ChainEvent,
  proposals: () => Promise<Proposal[]>,
): Promise<Notice | undefined> {
  const { chain, address, previewer } = setup;
  const block = await chain.header(event.blockNumber);
  const filters = [
    { address, keys: [[QUEUED_TOPIC]] },
    { address: event.address, keys: [[SCHEDULED, QUEUED]] },
  ];
  const beside = (await chain.events(filters, block.number, block)).filter(
    ({ transactionHash }) => transactionHash === event.transactionHash,
  );
  const isBatch = event.keys[0] === SCHEDULED;
  const batch = beside.filter(({ keys }) => keys[0] === SCHEDULED && keys[1] === event.keys[1]);
  const calls = (isBatch && batch.length > 0 ? batch : [event]).map((each) => scheduledCall(each, block.timestamp));
  const actions = calls.map(({ action }) => action);

  const queued = beside.filter(({ keys }) => keys[0] === QUEUED_TOPIC).map((each) => String(proposalEventOf(each)?.id));
  const stored = new Map((queued.length > 0 ? await proposals() : []).map((proposal) => [proposal.id, proposal]));
  if (queued.some((id) => schedules(stored.get(id), actions, isBatch))) return undefined;
  if (await isAnotherGovernors(setup, event)) return undefined;

  const previews = await previewer.calls(actions, await setup.previewContext("latest"));
  const summary = previews[0]?.summary ?? "An empty call";
  const more = previews.length > 1 ? `, and ${plural(previews.length - 1, "more call")}` : "";
  return {
    kind: "unmatched-operation",
    summary: `${summary}${more}. The timelock lets it run from ${formatDateTime(calls[0]?.readyAt ?? 0)}.`,
    warnings: allWarnings(previews),
  };
}
