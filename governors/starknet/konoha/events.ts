// The events of Konoha's governance contract, its voting token and its treasury.
import { FIELD_PRIME, selectorOf } from "../../../chain/starknet/felt.ts";
import type { ChainEvent, EventFilter } from "../../../chain/types.ts";
import type { Fact } from "../../../governance/governor.ts";
import type { Choice, Notice } from "../../../governance/model.ts";
import { readFelts } from "../common/felt-reader.ts";

const PROPOSALS = selectorOf("ProposalsEvent");
const UPGRADES = selectorOf("UpgradesEvent");
const DISCUSSION = selectorOf("DiscussionEvent");
const LIFECYCLE = selectorOf("LifecycleEvent");
const CANCELLED = selectorOf("ProposalCancelled");
const PROPOSED = selectorOf("Proposed");
const VOTED = selectorOf("Voted");
const UPGRADED = selectorOf("Upgraded");
const TRANSFER = selectorOf("Transfer");

export const TREASURY_EVENTS: ReadonlyMap<string | undefined, Notice["kind"]> = new Map([
  [selectorOf("TransferPending"), "transfer-pending"],
  [selectorOf("TokenSent"), "transfer-sent"],
  [selectorOf("TransferCancelled"), "transfer-canceled"],
]);

/** Events of our contracts that move voting power. The value is how many addresses their data starts with. */
const POWER_EVENTS: ReadonlyMap<string | undefined, number> = new Map([
  ...["Staked", "Unstaked", "UnstakedAirdrop", "BoostEnded", "Claimed", "Vested"].map(
    (name) => [selectorOf(name), 1] as const,
  ),
  ...["Delegated", "DelegationWithdrawn"].map((name) => [selectorOf(name), 2] as const),
]);

/** The addresses whose voting power an event of our governance contract changes. */
export function powerChangedBy({ keys, data }: ChainEvent): string[] {
  return data.slice(0, POWER_EVENTS.get(keys[1]) ?? 0);
}

export const YES = 1n;
export const NO = 2n;
/** "No" as the oldest classes take it, and as every class stores it. */
export const MINUS_ONE = FIELD_PRIME - 1n;

export function choiceOf(opinion: bigint): Choice | undefined {
  if (opinion === YES) return "yes";
  return opinion === NO || opinion === MINUS_ONE ? "no" : undefined;
}

export function eventFilters(governor: string, token?: string, treasury?: string): EventFilter[] {
  const filters: EventFilter[] = [{ address: governor, keys: [] }];
  if (token) {
    const [mints, burns] = [
      [[TRANSFER], ["0x0"]],
      [[TRANSFER], [], ["0x0"]],
    ];
    filters.push({ address: token, keys: mints }, { address: token, keys: burns });
  }
  if (treasury) filters.push({ address: treasury, keys: [[...TREASURY_EVENTS.keys()] as string[]] });
  return filters;
}

export interface Proposed {
  id: bigint;
  payload: bigint;
  type: bigint;
}

export function parseProposed(event: ChainEvent): Proposed {
  const data = readFelts(event.data, "A Proposed event");
  const proposed = { id: data.felt(), payload: data.felt(), type: data.felt() };
  // Ekubo's governor has an event of the same name, with more in it.
  if (data.left() > 0) throw new Error("A Proposed event is malformed: it is longer than Konoha's");
  return proposed;
}

function decodeVote(event: ChainEvent): Fact {
  const data = readFelts(event.data, "A Voted event");
  const [id, voter, choice] = [data.felt(), data.hex(), choiceOf(data.felt())];
  if (!choice || data.left() > 0) throw new Error("A Voted event is malformed: it holds no opinion of Konoha's");
  return { kind: "voted", proposalId: String(id), event, vote: { voter, choice } };
}

export function decodeEvent(governor: string, event: ChainEvent): Fact[] {
  const [first, second, third] = event.keys;
  if (event.address !== governor) {
    if (TREASURY_EVENTS.has(first)) return [{ kind: "notice", event }];
    return first === TRANSFER && (second === "0x0" || third === "0x0") ? [{ kind: "changed", event }] : [];
  }
  // A component's event has the component's name as its first key. Older classes have no components.
  const name = first === PROPOSALS || first === UPGRADES ? second : first;
  if (name === PROPOSED) return [{ kind: "proposed", proposalId: String(parseProposed(event).id), event }];
  if (name === VOTED) return [decodeVote(event)];
  if (name === DISCUSSION) return [];
  if (first === LIFECYCLE && second === CANCELLED) {
    return [{ kind: "updated", proposalId: String(readFelts(event.data, "A ProposalCancelled event").felt()), event }];
  }
  // Other `Upgraded` events hold only a class hash.
  if (name === UPGRADED && (first === UPGRADES || event.data.length === 2)) {
    const proposalId = String(readFelts(event.data, "An Upgraded event").felt());
    return [
      { kind: "updated", proposalId, event },
      { kind: "changed", event },
    ];
  }
  // Stakes, claims, vesting and streams all mint or burn votes, and a fork's own events may too.
  return [{ kind: "changed", event }];
}
