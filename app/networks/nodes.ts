// The node settings that every kind of chain takes from a network's config.
import type { ChainOptions } from "../../chain/nodes.ts";
import { createPollingSource } from "../../chain/polling-source.ts";
import type { BlockSource, Chain } from "../../chain/types.ts";
import type { AdapterOptions } from "./adapter.ts";

export function chainOptionsOf({ network, log, signal, onRequest }: AdapterOptions): ChainOptions {
  return { rpc: network.rpc, log, signal, onRequest, cacheReads: true };
}

export function pollingSourceOf({ network, log }: AdapterOptions, chain: Chain): BlockSource {
  // Blocks that go unread for `stall_seconds` would pass for a stall.
  return createPollingSource({ chain, log, pollMs: network.poll_ms, maxUnreadMs: (network.stall_seconds * 1000) / 2 });
}
