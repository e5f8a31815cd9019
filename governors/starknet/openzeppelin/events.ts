import { selectorOf } from "../../../chain/starknet/felt.ts";
import type { ChainEvent, EventFilter } from "../../../chain/types.ts";
import type { Fact } from "../../../governance/governor.ts";
import type { Choice } from "../../../governance/model.ts";
import { voteReason } from "../../../governance/proposal-text.ts";
import type { StarknetCall } from "../../../previews/starknet/types.ts";
import { readCall } from "../common/calls.ts";
import { type FeltReader, readFelts } from "../common/felt-reader.ts";

const VOTES = ["VoteCast", "VoteCastWithParams"] as const;
const NAMES = [
  ...VOTES,
  "ProposalCreated",
  "ProposalQueued",
  "ProposalExecuted",
  "ProposalCanceled",
  "TimelockUpdated",
  "CallScheduled",
  "CallExecuted",
  "CallCancelled",
] as const;
type Name = (typeof NAMES)[number];
const BY_SELECTOR = new Map(NAMES.map((name) => [selectorOf(name), name]));

/** By the value of `support`. */
export const CHOICES: readonly Choice[] = ["no", "yes", "abstain"];

interface Parsed {
  name: Name;
  /** The keys before the name: the host contract's own name for the component, unless it marks it flat. */
  prefix: string[];
  keys: FeltReader;
  data: FeltReader;
}

export function parseEvent(event: ChainEvent): Parsed | undefined {
  const depth = event.keys.slice(0, 2).findIndex((key) => BY_SELECTOR.has(key));
  const name = BY_SELECTOR.get(event.keys[depth] ?? "");
  if (!name) return undefined;
  const what = `A ${name} event`;
  const keys = readFelts(event.keys.slice(depth + 1), what);
  return { name, prefix: event.keys.slice(0, depth), keys, data: readFelts(event.data, what) };
}

export interface Created {
  id: bigint;
  proposer: string;
  calls: StarknetCall[];
  snapshot: number;
  deadline: number;
  description: string;
  descriptionFelts: bigint[];
}

export function parseCreated({ keys, data }: Parsed): Created {
  const [id, proposer] = [keys.felt(), keys.hex()];
  const [calls, _signatures] = [data.list(() => readCall(data)), data.list(() => data.list(data.felt))];
  const [snapshot, deadline, descriptionFelts] = [data.time(), data.time(), data.rest()];
  const description = readFelts(descriptionFelts, "A ProposalCreated event").text();
  return { id, proposer, calls, snapshot, deadline, description, descriptionFelts };
}

export function decodeEvent(governor: string, event: ChainEvent): Fact[] {
  const parsed = parseEvent(event);
  if (!parsed) return [];
  const { name, keys, data } = parsed;
  // A queued proposal can be executed or cancelled on the timelock, where the governor says nothing of it.
  if (name === "CallExecuted" || name === "CallCancelled" || name === "TimelockUpdated")
    return [{ kind: "changed", event }];
  if (name === "CallScheduled") return [{ kind: "notice", event }];
  if (event.address !== governor) return [];
  if (name === "ProposalCreated") return [{ kind: "proposed", proposalId: String(parseCreated(parsed).id), event }];
  if (name !== "VoteCast" && name !== "VoteCastWithParams")
    return [{ kind: "updated", proposalId: String(keys.felt()), event }];

  const [id, choice, weight] = [data.felt(), CHOICES[Number(data.felt())], data.u256()];
  if (!choice) throw new Error(`A ${name} event is malformed: its support is not for, against or abstain`);
  const vote = { voter: keys.hex(), choice, weight, ...voteReason(data.left() > 0 ? data.text() : "") };
  return [{ kind: "voted", proposalId: String(id), event, vote }];
}

export function votesFilter(governor: string, prefix: string[], voter: string): EventFilter {
  return { address: governor, keys: [...prefix.map((key) => [key]), VOTES.map((name) => selectorOf(name)), [voter]] };
}
