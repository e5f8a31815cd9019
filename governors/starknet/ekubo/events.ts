import { selectorOf } from "../../../chain/starknet/felt.ts";
import type { ChainEvent } from "../../../chain/types.ts";
import type { Fact } from "../../../governance/governor.ts";
import type { StarknetCall } from "../../../previews/starknet/types.ts";
import { readCall } from "../common/calls.ts";
import { readFelts } from "../common/felt-reader.ts";

const PROPOSED = selectorOf("Proposed");
const VOTED = selectorOf("Voted");
const DESCRIBED = selectorOf("Described");
const UPDATES = [DESCRIBED, selectorOf("Canceled"), selectorOf("Executed")];

export function parseProposed(event: ChainEvent): { id: bigint; proposer: string; calls: StarknetCall[] } {
  const data = readFelts(event.data, "A Proposed event");
  return { id: data.felt(), proposer: data.hex(), calls: data.list(() => readCall(data)) };
}

/** The text of a `Described` event; undefined for any other. */
export function parseDescription(event: ChainEvent): string | undefined {
  return event.keys[0] === DESCRIBED ? readFelts(event.data.slice(1), "A Described event").text() : undefined;
}

export function decodeEvent(event: ChainEvent): Fact[] {
  const [name = ""] = event.keys;
  const data = readFelts(event.data, "An event of the governor");
  if (name === PROPOSED) return [{ kind: "proposed", proposalId: String(parseProposed(event).id), event }];
  if (name === VOTED) {
    const [id, voter, weight, yea] = [data.felt(), data.hex(), data.felt(), data.felt()];
    return [
      { kind: "voted", proposalId: String(id), event, vote: { voter, weight, choice: yea === 0n ? "no" : "yes" } },
    ];
  }
  if (!UPDATES.includes(name)) return [];
  // A malformed text must be refused here, where it costs one event and not the proposal.
  parseDescription(event);
  return [{ kind: "updated", proposalId: String(data.felt()), event }];
}
