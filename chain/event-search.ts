// Searches a range of blocks for events, in the pieces that each node allows. How one piece is read and proved
// complete depends on the kind of chain.
import { NodeError, PrunedHistoryError } from "./errors.ts";
import type { ExplainMissing } from "./history.ts";
import { GaveUpError, OverloadError, TransientError } from "./rpc/http.ts";
import { type JsonRpc, RpcError, type RpcNode } from "./rpc/json-rpc.ts";
import { currentPriority } from "./rpc/priority.ts";
import type { Refusal } from "./rpc/refusals.ts";
import type { BlockRef, Chain, ChainEvent, EventFilter } from "./types.ts";
import { pause } from "./waiting.ts";

/** A block's number, with its hash where that is known. */
export type Bound = { number: number; hash?: string };

export interface Piece {
  first: Bound;
  last: Bound;
  /** Reading may stop once there are more events than this. */
  limit: number;
}

export interface PieceReader {
  /** The piece's events in chain order. It throws unless the node has shown that it holds all of the piece. */
  read(node: RpcNode, filters: EventFilter[], piece: Piece): Promise<ChainEvent[]>;
  /** Whether a shorter range may get past an error that names no limit. */
  mayBeTooLong(error: NodeError): boolean;
  lacksBlock(error: RpcError): boolean;
  explainMissing: ExplainMissing;
}

/** One step of a long read covers at most this many blocks, and this many searches. */
const MAX_STEP_BLOCKS = 1_000_000;
const MAX_STEP_SEARCHES = 10;
/** A step into the past is cut short at about this many events, which bounds memory. */
const MAX_PAST_EVENTS = 10_000;

/** How many blocks to read at a time, so that a slow node still shows progress and a restart loses little. */
export function stepBlocks(rpc: JsonRpc): number {
  return Math.min(MAX_STEP_BLOCKS, rpc.preferred().range.blocks() * MAX_STEP_SEARCHES);
}

/** Providers often give up on a long search before the bot does, and then name no range. */
function mayHaveTakenTooLong(error: NodeError): boolean {
  if (error instanceof RpcError) return /time(?:d )?out|deadline exceeded/i.test(error.detail);
  return error instanceof OverloadError || error instanceof GaveUpError;
}

export function createEventSearch(rpc: JsonRpc, reader: PieceReader): Pick<Chain, "events" | "pastEvents"> {
  /** Reads the longest piece that the node takes. `cut` makes a piece of a given number of blocks. */
  async function readLongest(
    node: RpcNode,
    filters: EventFilter[],
    wanted: number,
    cut: (blocks: number) => Piece,
  ): Promise<{ piece: Piece; events: ChainEvent[] }> {
    let refusal: Refusal | undefined;
    for (let blocks = Math.min(wanted, node.range.blocks()); ; blocks = node.range.shorter(blocks, refusal)) {
      const piece = cut(blocks);
      const waitMs = currentPriority() === "history" ? node.range.bookHistory() : 0;
      if (waitMs > 0) await pause(waitMs, rpc.signal);
      try {
        const events = await reader.read(node, filters, piece);
        node.range.noteWorked(blocks, refusal);
        return { piece, events };
      } catch (error) {
        refusal = await rangeRefusal(node, piece, error);
      }
    }
  }

  /** The refusal in an error, if a shorter piece may get past it. Otherwise it throws. */
  async function rangeRefusal(node: RpcNode, { first, last }: Piece, error: unknown): Promise<Refusal> {
    if (!(error instanceof NodeError)) throw error;
    const refusal: Refusal = error instanceof RpcError ? error.refusal : { kind: "other" };
    if (error instanceof RpcError && reader.lacksBlock(error))
      throw await reader.explainMissing(node, first.number, error);
    if (first.number < last.number && (refusal.kind === "range" || reader.mayBeTooLong(error))) return refusal;
    if (mayHaveTakenTooLong(error)) node.range.noteTooSlow(last.number - first.number + 1);
    throw error;
  }

  async function events(
    filters: EventFilter[],
    from: number | BlockRef,
    to: Bound,
    limit = Number.POSITIVE_INFINITY,
  ): Promise<ChainEvent[]> {
    let first: Bound = typeof from === "number" ? { number: from } : from;
    let found: ChainEvent[] = [];
    const unfinished = (): boolean => filters.length > 0 && first.number <= to.number && found.length <= limit;
    const cut = (blocks: number): Piece => {
      const number = first.number + blocks - 1;
      return { first, last: number === to.number ? to : { number }, limit: limit - found.length };
    };

    async function readOn(node: RpcNode): Promise<void> {
      while (unfinished()) {
        const { piece, events } = await readLongest(node, filters, to.number - first.number + 1, cut);
        found = found.concat(events);
        first = { number: piece.last.number + 1 };
      }
    }

    // What has been read is kept when a node fails, and a long range outlasts passing faults while it gets further.
    while (unfinished()) {
      const before = first;
      await rpc.withNode(readOn).catch((error: unknown) => {
        if (!(error instanceof TransientError) || first === before) throw error;
      });
    }
    return found;
  }

  async function pastEvents(filters: EventFilter[], from: number, to: number): ReturnType<Chain["pastEvents"]> {
    if (filters.length === 0 || from > to) return { from, events: [] };
    const cut = (blocks: number): Piece => ({
      first: { number: to - blocks + 1 },
      last: { number: to },
      limit: blocks > 1 ? MAX_PAST_EVENTS : Number.POSITIVE_INFINITY,
    });
    try {
      const wanted = Math.min(to - from + 1, MAX_STEP_BLOCKS);
      const { piece, events } = await rpc.withNode((node) => readLongest(node, filters, wanted, cut));
      if (events.length <= piece.limit) return { from: piece.first.number, events };
      // The piece was cut short. Its newest events are wanted, so a shorter one is read, sized by how dense it was.
      const dense = (events.at(-1)?.blockNumber ?? to) - (events[0]?.blockNumber ?? to);
      const blocks = Math.max(1, Math.floor(Math.min(dense, to - piece.first.number) / 2));
      return await pastEvents(filters, to - blocks + 1, to);
    } catch (error) {
      const partlyHeld = error instanceof PrunedHistoryError && error.availableFrom > from && error.availableFrom <= to;
      if (!partlyHeld) throw error;
      return pastEvents(filters, error.availableFrom, to);
    }
  }

  return { events, pastEvents };
}
