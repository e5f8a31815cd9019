// Reads blocks from an Apibara DNA server over gRPC. apibara-source.ts checks them against the node.
import { createIndexer, defineIndexer, run } from "@apibara/indexer";
import { internalContext } from "@apibara/indexer/internal/plugins";
import { type Client, ClientError, createClient, Metadata, Status, TimeoutError } from "@apibara/protocol";
import { type Block, type EventFilter as DnaEventFilter, type Filter, StarknetStream } from "@apibara/starknet";
import type { Logger } from "pino";
import { NodeError } from "../errors.ts";
import { createEventMatcher } from "../event-filter.ts";
import { parseHttpUrl } from "../rpc/http.ts";
import { createScrubber } from "../rpc/scrub.ts";
import type { BlockHeader, ChainEvent, EventFilter, FollowRequest } from "../types.ts";
import { canonicalFelt } from "./felt.ts";

export interface StreamedBlock {
  header: BlockHeader;
  events: ChainEvent[];
}

/** The server rejected the request, most often for a starting block that it has never seen. */
export class RejectedStartError extends NodeError {}

export interface ApibaraOptions {
  url: string;
  token?: string;
  /** How long the stream may send nothing at all, not even a heartbeat. */
  silenceMs?: number;
}

interface StreamRequest {
  after: FollowRequest["after"];
  filters: EventFilter[];
  signal: AbortSignal;
  log: Logger;
  /** The stream waits for it. */
  onBlock(block: StreamedBlock): Promise<void>;
  /** Blocks after this one are gone. */
  onInvalidate(lastKept: number): void;
}

/** A DNA server. It throws NodeErrors that hold no token. */
interface ApibaraStream {
  host: string;
  /** The server's newest block; undefined if it answers but does not say. */
  head(): Promise<number | undefined>;
  /** Streams blocks until the signal aborts. A stream that ends before that is a failure. */
  read(reading: StreamRequest): Promise<void>;
}

const STATUS_TIMEOUT_MS = 5_000;
/** The server compares no more keys than this. */
const MAX_KEY_POSITIONS = 4;
const MAX_KEY_COMBINATIONS = 64;

export function createApibaraStream({ url, token, silenceMs = 45_000 }: ApibaraOptions): ApibaraStream {
  const endpoint = parseHttpUrl(url);
  const { host } = endpoint;
  const scrub = createScrubber(endpoint, token);
  if (token && !/^[\x20-\x7e]+$/.test(token)) throw new NodeError("DNA_TOKEN holds a character that no token has");
  const client = createClient(StarknetStream, endpoint.origin, {
    defaultCallOptions: { "*": { metadata: Metadata(token ? { authorization: `Bearer ${token}` } : {}) } },
    channelOptions: {
      "grpc.max_receive_message_length": 64 * 1024 * 1024,
      "grpc.initial_reconnect_backoff_ms": 250,
      "grpc.max_reconnect_backoff_ms": 2_000,
      // Without pings, every new stream would wait on the same dead connection.
      "grpc.keepalive_time_ms": 60_000,
      "grpc.enable_http_proxy": 0,
    },
  });

  function explain(error: unknown): NodeError {
    if (error instanceof NodeError) return error;
    if (error instanceof TimeoutError) return new NodeError(`${host} sent nothing for ${silenceMs / 1000} s`);
    if (!(error instanceof ClientError)) return new NodeError(`${host} sent a block that cannot be read`);
    if (refusesToken(error)) {
      return new NodeError(token ? `${host} refused the token in DNA_TOKEN` : `${host} needs a token: set DNA_TOKEN`);
    }
    const cause = `${Status[error.code]}: ${scrub(error.details).slice(0, 200)}`;
    if (error.code === Status.INVALID_ARGUMENT) return new RejectedStartError(`${host} refused to stream (${cause})`);
    return new NodeError(`The stream from ${host} failed (${cause})`);
  }

  return {
    host,

    async head() {
      const signal = AbortSignal.timeout(STATUS_TIMEOUT_MS);
      try {
        const { lastIngested, currentHead } = await client.status({}, { signal });
        const head = lastIngested ?? currentHead;
        return head && Number(head.orderKey);
      } catch (error) {
        if (signal.aborted) throw new NodeError(`${host} did not answer within ${STATUS_TIMEOUT_MS / 1000} s`);
        if (error instanceof ClientError && (error.code === Status.UNAVAILABLE || refusesToken(error))) {
          throw explain(error);
        }
        return undefined;
      }
    },

    async read({ after, filters, signal, log, onBlock, onInvalidate }) {
      const matches = createEventMatcher(filters);
      const indexer = defineIndexer(StarknetStream)({
        streamUrl: endpoint.origin,
        finality: "accepted",
        filter: { header: "on_data_or_on_new_block", events: dnaFilters(filters) },
        plugins: [internalContext({ indexerName: "govcrier", availableIndexers: ["govcrier"] })],
        hooks: {
          "connect:before"({ request, options }) {
            if (after.number >= 0) {
              const uniqueKey = after.hash === undefined ? undefined : padded(after.hash);
              request.startingCursor = { orderKey: BigInt(after.number), uniqueKey };
            }
            request.heartbeatInterval = { seconds: 10n, nanos: 0 };
            // Not `run`'s own abortSignal: that leaves the call open, and holds on to every message until it fires.
            options.signal = signal;
            options.timeout = silenceMs;
          },
          "message:invalidate": ({ message }) => onInvalidate(Number(message.cursor?.orderKey ?? -1)),
        },
        async transform({ block, finality }) {
          if (finality !== "pending") await onBlock(convert(block, matches));
        },
      });
      const notices = (text: string): void => log.info({ host, text: scrub(text) }, "Notice from the stream");
      try {
        await run(divertNotices(client, notices), createIndexer(indexer));
        throw new NodeError(`${host} ended the stream`);
      } catch (error) {
        if (!signal.aborted) throw explain(error);
      }
    },
  };
}

function refusesToken({ code }: ClientError): boolean {
  return code === Status.UNAUTHENTICATED || code === Status.PERMISSION_DENIED;
}

/** Keeps the server's notices off standard output, where the indexer would print them among results. */
function divertNotices(client: Client<Filter, Block>, onNotice: (text: string) => void): Client<Filter, Block> {
  return {
    status: (request, options) => client.status(request, options),
    async *streamData(request, options) {
      for await (const message of client.streamData(request, options)) {
        if (message._tag !== "systemMessage") yield message;
        else {
          const { output } = message.systemMessage;
          if (output) onNotice(output._tag === "stdout" ? output.stdout : output.stderr);
        }
      }
    },
  };
}

function padded(felt: string): `0x${string}` {
  return `0x${felt.slice(2).padStart(64, "0")}`;
}

/** DNA takes one value per key, so lists become one filter per combination, or a wildcard if those are too many. */
function dnaFilters(filters: EventFilter[]): DnaEventFilter[] {
  const all = filters.flatMap(({ address, keys }) => {
    let combinations: (`0x${string}` | null)[][] = [[]];
    for (const values of keys.slice(0, MAX_KEY_POSITIONS)) {
      const fits = values.length > 0 && values.length * combinations.length <= MAX_KEY_COMBINATIONS;
      const choices = fits ? values.map(padded) : [null];
      combinations = combinations.flatMap((prefix) => choices.map((choice) => [...prefix, choice]));
    }
    return combinations.map(
      (combination): DnaEventFilter => ({
        address: padded(address),
        keys: combination.slice(0, combination.findLastIndex((key) => key !== null) + 1),
        // As over RPC: a reverted transaction still emits the transfer of its fee.
        transactionStatus: "all",
      }),
    );
  });
  return [...new Map(all.map((filter) => [`${filter.address} ${filter.keys}`, filter])).values()];
}

function convert({ header, events }: Block, matches: (event: ChainEvent) => boolean): StreamedBlock {
  const blockNumber = Number(header.blockNumber);
  return {
    header: {
      number: blockNumber,
      hash: canonicalFelt(header.blockHash),
      parentHash: canonicalFelt(header.parentBlockHash),
      timestamp: Math.floor(header.timestamp.getTime() / 1000),
    },
    events: events
      .map(({ address, keys, data, transactionHash }) => ({
        address: canonicalFelt(address),
        keys: keys.map(canonicalFelt),
        data: data.map(canonicalFelt),
        blockNumber,
        transactionHash: canonicalFelt(transactionHash),
      }))
      .filter(matches),
  };
}
