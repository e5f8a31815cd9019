// An Apibara DNA v2 server on loopback that mirrors any Starknet JSON-RPC URL, reorgs included.
//
//   const dna = await startDnaServer({ rpc: node.url, token: "secret" });
//   node.mine(); await dna.sync();   // optional: streams the block now, and not at the next poll (pollMs: 0 never polls)
//
// Like the real one, it leaves out past blocks with no matching event, answers a known orphan with an invalidate, and
// refuses an unknown hash or a cursor past its head. `faults` makes it misbehave; `drop` breaks the open streams.

import { EventEmitter, once } from "node:events";
import { DnaStreamDefinition, proto } from "@apibara/protocol";
import { type Filter, StarknetStream } from "@apibara/starknet";
import { type CallContext, createServer, ServerError, Status } from "nice-grpc";
import { canonicalFelt } from "../../chain/starknet/felt.ts";
import { createChainMirror, type MirroredBlock, type MirroredEvent } from "./chain-mirror.ts";

type Request = ReturnType<typeof proto.stream.StreamDataRequest.decode>;
type Response = ReturnType<typeof proto.stream.StreamDataResponse.decode>;
type Hex = `0x${string}`;

interface DnaOptions {
  rpc: string;
  token?: string;
  port?: number;
  pollMs?: number;
  heartbeatMs?: number;
}

const { DataFinality, DataProduction } = proto.stream;

const cursorOf = ({ number, hash }: MirroredBlock) => ({
  orderKey: BigInt(number),
  uniqueKey: Buffer.from(hash.slice(2).padStart(64, "0"), "hex"),
});

function matcherOf(filter: Filter) {
  const wanted = (filter.events ?? []).map(({ address, keys = [], strict, transactionStatus = "succeeded" }) => ({
    address: address && canonicalFelt(address),
    keys: keys.map((key) => key && canonicalFelt(key)),
    strict,
    transactionStatus,
  }));
  return (event: MirroredEvent) =>
    wanted.some(
      ({ address, keys, strict, transactionStatus }) =>
        (!address || address === event.address) &&
        (!strict || keys.length === event.keys.length) &&
        (transactionStatus === "all" || event.reverted === (transactionStatus === "reverted")) &&
        keys.slice(0, 4).every((key, index) => !key || key === event.keys[index]),
    );
}

function encode(block: MirroredBlock, matches: (event: MirroredEvent) => boolean) {
  const price = { priceInFri: "0x1", priceInWei: "0x1" } as const;
  return StarknetStream.Block.encode({
    header: {
      blockHash: block.hash as Hex,
      parentBlockHash: block.parentHash as Hex,
      blockNumber: BigInt(block.number),
      timestamp: new Date(block.timestamp * 1000),
      sequencerAddress: "0x1",
      starknetVersion: "0.14.1",
      l1GasPrice: price,
      l1DataGasPrice: price,
      l1DataAvailabilityMode: "blob",
    },
    events: [...block.events.entries()]
      .filter(([, event]) => matches(event))
      .map(([eventIndex, event]) => ({
        filterIds: [0],
        address: event.address as Hex,
        keys: event.keys as Hex[],
        data: event.data as Hex[],
        eventIndex,
        transactionIndex: event.transactionIndex,
        transactionHash: event.transactionHash as Hex,
        transactionStatus: event.reverted ? "reverted" : "succeeded",
        eventIndexInTransaction: event.indexInTransaction,
      })),
    transactions: [],
    receipts: [],
    messages: [],
    traces: [],
    storageDiffs: [],
    contractChanges: [],
    nonceUpdates: [],
  });
}

export type DnaServer = Awaited<ReturnType<typeof startDnaServer>>;

export async function startDnaServer({ rpc, token, port = 0, pollMs = 50, heartbeatMs = 10_000 }: DnaOptions) {
  const changes = new EventEmitter().setMaxListeners(0);
  const wake = () => void changes.emit("change");
  const { blocks, seen, sync } = createChainMirror(rpc, wake);
  const streams = new Set<{ pending: Response[]; end?: Status }>();
  const stats = { opened: 0, blocksSent: 0, heartbeats: 0 };
  const faults = {
    /** Every call is refused with UNAVAILABLE. */
    down: false,
    /** Streams send heartbeats and no blocks. */
    stuck: false,
    noStatus: false,
    /** Even new blocks are left out if they have no matching event. */
    skipEmpty: false,
    /** Reorgs are followed without an invalidate. */
    noInvalidate: false,
    /** Every block gets this label. */
    production: undefined as "live" | "backfill" | undefined,
  };

  function admit({ metadata }: CallContext) {
    if (faults.down) throw new ServerError(Status.UNAVAILABLE, "down for maintenance");
    const given = metadata.get("authorization");
    if (token && given !== `Bearer ${token}`) throw new ServerError(Status.UNAUTHENTICATED, `invalid token: ${given}`);
  }

  function startOf(cursor: Request["startingCursor"]) {
    if (!cursor) return undefined;
    const key = cursor.uniqueKey ?? new Uint8Array();
    const known = key.length === 32 ? seen.get(canonicalFelt(`0x${Buffer.from(key).toString("hex")}`)) : undefined;
    if (known?.number === Number(cursor.orderKey)) return known;
    const block = blocks[Number(cursor.orderKey)];
    if (!block) throw new ServerError(Status.OUT_OF_RANGE, "cursor is after the last ingested block");
    if (key.length > 0) throw new ServerError(Status.INVALID_ARGUMENT, "starting cursor not found");
    return block;
  }

  async function* streamData(request: Request, context: CallContext): AsyncIterable<Response> {
    admit(context);
    const seconds = Number(request.heartbeatInterval?.seconds ?? 30);
    if (seconds < 10 || seconds > 60) throw new ServerError(Status.INVALID_ARGUMENT, "invalid heartbeat interval");
    if (request.filter?.length !== 1) throw new ServerError(Status.INVALID_ARGUMENT, "this server takes one filter");
    const filter = StarknetStream.Filter.decode(request.filter[0] as Uint8Array);
    const matches = matcherOf(filter);
    const firstLive = blocks.length;
    let last = startOf(request.startingCursor);

    const stream: { pending: Response[]; end?: Status } = { pending: [] };
    const heartbeat = setInterval(() => {
      stats.heartbeats++;
      stream.pending.push({ message: { $case: "heartbeat", heartbeat: {} } });
      wake();
    }, heartbeatMs);
    streams.add(stream);
    stats.opened++;
    context.signal.addEventListener("abort", wake);
    try {
      while (!context.signal.aborted && stream.end !== Status.OK) {
        if (stream.end) throw new ServerError(stream.end, "stream dropped");
        const block = blocks[(last?.number ?? -1) + 1];
        const orphaned = () => last !== undefined && blocks[last.number]?.hash !== last.hash;
        if (stream.pending.length > 0) yield stream.pending.shift() as Response;
        else if (faults.stuck || !(block || orphaned())) await once(changes, "change");
        else if (orphaned()) {
          while (last && orphaned()) last = seen.get(last.parentHash);
          const invalidate = { cursor: last && cursorOf(last), removed: [] };
          if (!faults.noInvalidate) yield { message: { $case: "invalidate", invalidate } };
        } else if (block) {
          const live = block.number >= firstLive;
          const withHeader = filter.header === "always" || (filter.header === "on_data_or_on_new_block" && live);
          const cursor = last && cursorOf(last);
          last = block;
          if (!(withHeader && !faults.skipEmpty) && !block.events.some(matches)) continue;
          const labelledLive = faults.production ? faults.production === "live" : live;
          const data = {
            cursor,
            endCursor: cursorOf(block),
            finality: DataFinality.ACCEPTED,
            production: labelledLive ? DataProduction.LIVE : DataProduction.BACKFILL,
            data: [encode(block, matches)],
          };
          stats.blocksSent++;
          yield { message: { $case: "data", data } };
        }
      }
    } finally {
      clearInterval(heartbeat);
      streams.delete(stream);
    }
  }

  function broadcast(message: Response["message"]) {
    for (const { pending } of streams) pending.push({ message });
    wake();
  }

  await sync();
  const server = createServer();
  server.add(DnaStreamDefinition, {
    streamData,
    async status(_request, context) {
      admit(context);
      if (faults.noStatus) throw new ServerError(Status.UNIMPLEMENTED, "no status");
      return { lastIngested: cursorOf(blocks.at(-1) as MirroredBlock) };
    },
  });
  const bound = await server.listen(`127.0.0.1:${port}`);

  let timer: NodeJS.Timeout | undefined;
  let closed = false;
  async function poll() {
    await sync().catch(() => {});
    if (!closed) timer = setTimeout(poll, pollMs);
  }
  if (pollMs > 0) timer = setTimeout(poll, pollMs);

  return {
    url: `http://127.0.0.1:${bound}`,
    port: bound,
    faults,
    stats,
    sync: () => sync().then(wake),
    openStreams: () => streams.size,
    /** Ends the open streams with this status. OK is a clean end. */
    drop(status: Status = Status.INTERNAL) {
      for (const stream of streams) stream.end = status;
      wake();
    },
    finalize: (number: number) =>
      broadcast({ $case: "finalize", finalize: { cursor: cursorOf(blocks[number] as MirroredBlock) } }),
    notice: (stdout: string) =>
      broadcast({ $case: "systemMessage", systemMessage: { output: { $case: "stdout", stdout } } }),
    async close() {
      closed = true;
      clearTimeout(timer);
      server.forceShutdown();
    },
  };
}
