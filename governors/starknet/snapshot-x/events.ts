// Reads a Starknet space's events and values. An event's only key is its name's selector.
import { selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import type { ChainEvent, EventFilter } from "../../../chain/types.ts";
import {
  CHOICES,
  FINALIZATIONS,
  type Space,
  type SpaceEvent,
  type StoredProposal,
  type Strategy,
} from "../../snapshot-x/space.ts";
import { type FeltReader, readFelts } from "../common/felt-reader.ts";

const CUSTOM_ADDRESS = 2n;

/** A `UserAddress`: a Starknet address, an Ethereum address, or a u256. */
function readUser(data: FeltReader): string {
  return data.felt() === CUSTOM_ADDRESS ? toHex(data.u256()) : data.hex();
}

/** A span of short strings. */
function readUri(data: FeltReader): string {
  const bytesOf = (felt: bigint): string => (felt === 0n ? "" : felt.toString(16).replace(/^(.(..)*)$/, "0$1"));
  return Buffer.from(data.list(data.felt).map(bytesOf).join(""), "hex").toString();
}

export function readStrategy(data: FeltReader): Strategy {
  return { address: data.hex(), params: data.list(data.hex) };
}

function readDescribedStrategies(data: FeltReader): (Strategy & { uri: string })[] {
  const [strategies, uris] = [data.list(() => readStrategy(data)), data.list(() => readUri(data))];
  return strategies.map((strategy, index) => ({ ...strategy, uri: uris[index] ?? "" }));
}

export function readStoredProposal(data: FeltReader): StoredProposal {
  const [start, minEnd, maxEnd] = [data.time(), data.time(), data.time()];
  const finalization = FINALIZATIONS[Number(data.felt())];
  if (!finalization) throw new Error("A proposal has a finalization status that Snapshot X does not have");
  const [payloadHash, executor, author, strategyBits] = [data.hex(), data.hex(), readUser(data), data.u256()];
  return {
    start,
    minEnd,
    maxEnd,
    finalization,
    payloadHash,
    executor: executor === "0x0" ? undefined : executor,
    author,
    strategyBits,
  };
}

type Parser = (data: FeltReader) => SpaceEvent;

const PROPOSAL_EVENTS: Record<string, Parser> = {
  ProposalCreated(data) {
    const [id, _author, _proposal] = [String(data.u256()), readUser(data), readStoredProposal(data)];
    return { name: "created", id, uri: readUri(data), payload: data.list(data.hex) };
  },
  ProposalUpdated: (data) => ({
    name: "updated",
    id: String(data.u256()),
    payload: readStrategy(data).params,
    uri: readUri(data),
  }),
};

const SETTINGS_EVENTS: Record<string, Parser> = {
  SpaceCreated(data) {
    const [_space, _owner, _minDuration, _maxDuration, _delay] = Array.from({ length: 5 }, data.felt);
    const [_validation, _validationUri, strategies] = [
      readStrategy(data),
      readUri(data),
      readDescribedStrategies(data),
    ];
    return { name: "settings", strategies, authenticators: data.list(data.hex), spaceUri: readUri(data) };
  },
  VotingStrategiesAdded: (data) => ({ name: "settings", strategies: readDescribedStrategies(data) }),
  AuthenticatorsAdded: (data) => ({ name: "settings", authenticators: data.list(data.hex) }),
  AuthenticatorsRemoved: () => ({ name: "settings" }),
  MetadataUriUpdated: (data) => ({ name: "settings", spaceUri: readUri(data) }),
};

const EVENTS: Record<string, Parser> = {
  ...PROPOSAL_EVENTS,
  ...SETTINGS_EVENTS,
  VoteCast(data) {
    const [id, voter, choice] = [String(data.u256()), readUser(data), CHOICES[Number(data.felt())]];
    if (!choice) throw new Error("A VoteCast event has a choice that Snapshot X does not have");
    return { name: "voted", id, vote: { voter, choice, weight: data.u256(), reasonUri: readUri(data) || undefined } };
  },
  ProposalExecuted: (data) => ({ name: "finalized", id: String(data.u256()) }),
  ProposalCancelled: (data) => ({ name: "finalized", id: String(data.u256()) }),
};

const NAMES = new Map(Object.keys(EVENTS).map((name) => [selectorOf(name), name]));

export function parseEvent({ keys, data }: ChainEvent): SpaceEvent | undefined {
  const name = NAMES.get(keys[0] ?? "");
  return name === undefined ? undefined : EVENTS[name]?.(readFelts(data, `A ${name} event`));
}

export function filtersOf(address: string): Space["filters"] {
  const filter = (events: object): EventFilter => ({ address, keys: [Object.keys(events).map(selectorOf)] });
  return { all: filter(EVENTS), settings: filter(SETTINGS_EVENTS) };
}
