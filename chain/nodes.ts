// Builds the parts of a `Chain` that work alike on every kind of chain, from the few calls that differ.
import { PrunedStateError, unlessRefused } from "./errors.ts";
import { createEventSearch, type PieceReader, stepBlocks } from "./event-search.ts";
import { createPace } from "./pace.ts";
import { createReadCache, type ReadCache } from "./read-cache.ts";
import { createJsonRpc, type JsonRpc, type JsonRpcOptions, type RpcNode } from "./rpc/json-rpc.ts";
import type { Topics } from "./rpc/subscription.ts";
import type { BlockHeader, Chain, EventFilter } from "./types.ts";

export interface ChainOptions extends Omit<JsonRpcOptions, "urls" | "chainIdMethod"> {
  /** Node URLs, tried in order. */
  rpc: string[];
  /** Lets commands and pages share contract reads until the next block. */
  cacheReads?: boolean;
}

interface Protocol {
  chainIdMethod: string;
  readHead(node: RpcNode): Promise<BlockHeader>;
  events: PieceReader;
  hasEventsAfter(node: RpcNode, filters: EventFilter[], block: number): Promise<boolean>;
  topics(filters: EventFilter[]): Topics;
  /** Any cheap read of the state at a block. */
  readAnyState(block: number): Promise<unknown>;
}

interface Connection {
  rpc: JsonRpc;
  cached: ReadCache["read"];
  shared: Pick<Chain, "head" | "events" | "pastEvents" | "pace" | "onQuota" | "nodes">;
}

export function connectNodes(options: ChainOptions, protocol: Protocol): Connection {
  const rpc = createJsonRpc({ ...options, urls: options.rpc, chainIdMethod: protocol.chainIdMethod });
  const cache = createReadCache(options.cacheReads);

  async function head(): Promise<BlockHeader> {
    const header = await rpc.head(protocol.readHead);
    cache.noteHead(header);
    return header;
  }

  async function hasState(block: number): Promise<boolean> {
    try {
      await unlessRefused(protocol.readAnyState(block));
      return true;
    } catch (error) {
      if (error instanceof PrunedStateError) return false;
      throw error;
    }
  }

  return {
    rpc,
    cached: cache.read,
    shared: {
      ...createEventSearch(rpc, protocol.events),
      head,
      pace: createPace(),
      onQuota: rpc.onQuota,
      nodes: {
        hasState,
        limits: () => rpc.preferred().limits(),
        stepBlocks: () => stepBlocks(rpc),
        hasEventsAfter: (filters, block) => rpc.withNode((node) => protocol.hasEventsAfter(node, filters, block)),
        subscribe: (filters, subscription) => rpc.subscribe(() => protocol.topics(filters), subscription),
        noteHead: cache.noteHead,
      },
    },
  };
}
