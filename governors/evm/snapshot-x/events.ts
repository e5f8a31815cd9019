// Reads an EVM space's events. None of their fields is indexed.
import { decodeEventLog, type Hex, parseAbi, toEventSelector } from "viem";
import type { ChainEvent, EventFilter } from "../../../chain/types.ts";
import { CHOICES, type Space, type SpaceEvent, type Strategy } from "../../snapshot-x/space.ts";

const EVENTS = parseAbi([
  "struct Strategy { address addr; bytes params; }",
  "struct Proposal { address author; uint32 start; address executor; uint32 minEnd; uint32 maxEnd; uint8 finalization; bytes32 payloadHash; uint256 strategyBits; }",
  "struct Setup { address owner; uint32 delay; uint32 minDuration; uint32 maxDuration; Strategy validation; string validationUri; string daoUri; string uri; Strategy[] strategies; string[] uris; address[] authenticators; }",
  "event ProposalCreated(uint256 id, address author, Proposal proposal, string uri, bytes payload)",
  "event ProposalUpdated(uint256 id, Strategy execution, string uri)",
  "event ProposalExecuted(uint256 id)",
  "event ProposalCancelled(uint256 id)",
  "event VoteCast(uint256 id, address voter, uint8 choice, uint256 power)",
  "event VoteCastWithMetadata(uint256 id, address voter, uint8 choice, uint256 power, string uri)",
  "event SpaceCreated(address space, Setup setup)",
  "event VotingStrategiesAdded(Strategy[] strategies, string[] uris)",
  "event AuthenticatorsAdded(address[] authenticators)",
  "event AuthenticatorsRemoved(address[] authenticators)",
  "event MetadataURIUpdated(string uri)",
]);

const TOPICS = new Map(EVENTS.map((event) => [toEventSelector(event) as string, event.name]));

const lowerCase = (address: string): string => address.toLowerCase();

function describedStrategies(added: {
  strategies: readonly { addr: string; params: string }[];
  uris: readonly string[];
}): (Strategy & { uri: string })[] {
  return added.strategies.map(({ addr, params }, index) => ({
    address: lowerCase(addr),
    params: [params],
    uri: added.uris[index] ?? "",
  }));
}

export function parseEvent({ keys: [topic = ""], data }: ChainEvent): SpaceEvent | undefined {
  if (!TOPICS.has(topic)) return undefined;
  const topics: [Hex, ...Hex[]] = [topic as Hex];
  const { eventName, args } = decodeEventLog({ abi: EVENTS, topics, data: (data[0] ?? "0x") as Hex, strict: true });
  switch (eventName) {
    case "ProposalCreated":
      return { name: "created", id: String(args.id), uri: args.uri, payload: [args.payload] };
    case "ProposalUpdated":
      return { name: "updated", id: String(args.id), uri: args.uri, payload: [args.execution.params] };
    case "ProposalExecuted":
    case "ProposalCancelled":
      return { name: "finalized", id: String(args.id) };
    case "VoteCast":
    case "VoteCastWithMetadata": {
      const choice = CHOICES[args.choice];
      if (!choice) throw new Error(`A ${eventName} event has a choice that Snapshot X does not have`);
      const reasonUri = "uri" in args ? args.uri : undefined;
      return {
        name: "voted",
        id: String(args.id),
        vote: { voter: lowerCase(args.voter), choice, weight: args.power, reasonUri },
      };
    }
    case "SpaceCreated": {
      const { setup } = args;
      return {
        name: "settings",
        strategies: describedStrategies(setup),
        authenticators: setup.authenticators.map(lowerCase),
        spaceUri: setup.uri,
      };
    }
    case "VotingStrategiesAdded":
      return { name: "settings", strategies: describedStrategies(args) };
    case "AuthenticatorsAdded":
      return { name: "settings", authenticators: args.authenticators.map(lowerCase) };
    case "AuthenticatorsRemoved":
      return { name: "settings" };
    case "MetadataURIUpdated":
      return { name: "settings", spaceUri: args.uri };
  }
}

export function filtersOf(address: string): Space["filters"] {
  const filter = (names: RegExp): EventFilter => ({
    address,
    keys: [[...TOPICS].flatMap(([topic, name]) => (names.test(name) ? [topic] : []))],
  });
  return { all: filter(/./), settings: filter(/^(?!Proposal|VoteCast)/) };
}
