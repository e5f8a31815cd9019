import {
  type Address,
  decodeAbiParameters,
  decodeEventLog,
  encodeAbiParameters,
  type Hex,
  keccak256,
  parseAbi,
  parseAbiParameters,
  slice,
  toEventSelector,
} from "viem";
import { contractAt } from "../../../chain/evm/contract.ts";
import type { BlockHeader, ChainEvent } from "../../../chain/types.ts";
import { formatDateTime, plural } from "../../../governance/format.ts";
import type { Fact } from "../../../governance/governor.ts";
import type { Notice, Proposal } from "../../../governance/model.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import type { Action } from "../../../previews/evm/types.ts";
import { COMPOUND_TIMELOCK_ABI } from "./abi.ts";
import { type Details, detailsOf } from "./dialect.ts";
import { actionOf, logOf, QUEUED_TOPIC } from "./events.ts";
import type { Setup } from "./profile.ts";

// OpenZeppelin's TimelockController, which schedules a batch as one operation.
const CONTROLLER = parseAbi([
  "event CallScheduled(bytes32 indexed id, uint256 indexed index, address target, uint256 value, bytes data, bytes32 predecessor, uint256 delay)",
]);
const SCHEDULED = toEventSelector(CONTROLLER[0]);
const CALL_EXECUTED = toEventSelector("CallExecuted(bytes32,uint256,address,uint256,bytes)");
const CANCELLED = toEventSelector("Cancelled(bytes32)");

// Compound's Timelock, which queues each call by itself.
const compoundTopic = (verb: string): Hex =>
  toEventSelector(`${verb}Transaction(bytes32,address,uint256,string,bytes,uint256)`);
const QUEUED = compoundTopic("Queue");
const EXECUTED = compoundTopic("Execute");
const CANCELED = compoundTopic("Cancel");
const QUEUED_DATA = parseAbiParameters("uint256 value, bytes signature, bytes data, uint256 eta");
const HASHED = parseAbiParameters("address target, uint256 value, string signature, bytes data, uint256 eta");

export const TIMELOCK_TOPICS: string[] = [SCHEDULED, CALL_EXECUTED, CANCELLED, QUEUED, EXECUTED, CANCELED];

export function timelockFacts(event: ChainEvent): Fact[] {
  const [topic = "", , index] = event.keys;
  if (!TIMELOCK_TOPICS.includes(topic)) return [];
  // A batch has an event for each call; its first speaks for it.
  if ((topic === SCHEDULED || topic === CALL_EXECUTED) && BigInt(index ?? "no index") > 0n) return [];
  if (topic !== SCHEDULED && topic !== QUEUED) return [{ kind: "changed", event }];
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

/**
 * An operation is a proposal's if the governor queued that proposal, with those very calls, in the same transaction.
 * The calls alone would not do: they could be those of a proposal that was voted down.
 */
export async function unmatchedOperation(
  { chain, address, previewer, previewContext }: Setup,
  event: ChainEvent,
  proposals: () => Promise<Proposal[]>,
): Promise<Notice | undefined> {
  const block = await chain.header(event.blockNumber);
  const filters = [
    { address, keys: [[QUEUED_TOPIC]] },
    { address: event.address, keys: [[SCHEDULED, QUEUED]] },
  ];
  const beside = (await chain.events(filters, block.number, block)).filter(
    ({ transactionHash }) => transactionHash === event.transactionHash,
  );
  const batched = event.keys[0] === SCHEDULED;
  const batch = beside.filter(({ keys }) => keys[0] === SCHEDULED && keys[1] === event.keys[1]);
  const calls = (batched && batch.length > 0 ? batch : [event]).map((each) => scheduledCall(each, block.timestamp));
  const actions = calls.map(({ action }) => action);

  const queued = beside
    .filter(({ keys }) => keys[0] === QUEUED_TOPIC)
    .map((each) => BigInt(slice(logOf(each).data, 0, 32)));
  const stored = queued.length > 0 ? await proposals() : [];
  const own = actions.map(fingerprint).join();
  const explained = queued.some((id) => {
    const proposal = stored.find((each) => each.id === String(id));
    // It was made before the first block that we follow, so its calls are not known.
    if (!proposal) return true;
    const proposed = detailsOf(proposal).actions.map(fingerprint);
    return batched ? proposed.join() === own : proposed.includes(own);
  });
  if (explained) return undefined;

  const previews = await previewer.calls(actions, await previewContext("latest"));
  const more = previews.length > 1 ? `, and ${plural(previews.length - 1, "more call")}` : "";
  return {
    kind: "unmatched-operation",
    summary: `${previews[0]?.summary}${more}. The timelock lets it run from ${formatDateTime(calls[0]?.readyAt ?? 0)}.`,
    warnings: [...new Set(previews.flatMap(allWarnings))],
  };
}

function allWarnings({ warnings, nested = [] }: CallPreview): string[] {
  return [...warnings, ...nested.flatMap(allWarnings)];
}

/**
 * A governor does not know what is done straight on Compound's Timelock, and goes on calling the proposal queued.
 * One call canceled there is enough to stop the governor from ever executing it.
 */
export async function fateOnCompoundTimelock(
  { chain }: Setup,
  timelock: Address,
  { actions, queuedSince }: Details & { queuedSince: number },
  eta: number,
  at: BlockHeader,
): Promise<"executed" | "canceled" | undefined> {
  const hashes = actions.map(({ target, value, data, signature }) => {
    const rest: Hex = signature === undefined ? data : `0x${data.slice(10)}`;
    return keccak256(encodeAbiParameters(HASHED, [target as Address, value, signature ?? "", rest, BigInt(eta)]));
  });
  const contract = contractAt(chain, timelock, COMPOUND_TIMELOCK_ABI, at.number);
  const waiting = await Promise.all(hashes.map((hash) => contract.find("queuedTransactions", hash)));
  if (!waiting.includes(false)) return undefined;

  const events = await chain.events([{ address: timelock, keys: [[EXECUTED, CANCELED], hashes] }], queuedSince, at);
  const executed = new Set(events.filter(({ keys }) => keys[0] === EXECUTED).map(({ keys }) => keys[1]));
  if (hashes.every((hash) => executed.has(hash))) return "executed";
  return events.some(({ keys }) => keys[0] === CANCELED) ? "canceled" : undefined;
}
