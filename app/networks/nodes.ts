// The node settings that every kind of chain takes from a network's config.
import type { ChainOptions } from "../../chain/nodes.ts";
import { createPollingSource } from "../../chain/polling-source.ts";
import type { BlockSource, Chain, QuotaChange } from "../../chain/types.ts";
import type { AdapterOptions } from "./adapter.ts";

export function chainOptionsOf({ network, log, signal, onRequest }: AdapterOptions): ChainOptions {
  return { rpc: network.rpc, log, signal, onRequest, cacheReads: true };
}

export function pollingSourceOf({ network, log }: AdapterOptions, chain: Chain): BlockSource {
  // Blocks that go unread for `stall_seconds` would pass for a stall.
  return createPollingSource({ chain, log, pollMs: network.poll_ms, maxUnreadMs: (network.stall_seconds * 1000) / 2 });
}

/** Tells the operator when a node's quota is spent, and when it is back. */
export function reportQuotas({ id, problems }: AdapterOptions, chain: Chain): void {
  chain.onQuota((change) => {
    const topic = `quota of ${change.host}`;
    if (change.state === "restored") void problems?.resolve({ network: id }, topic);
    else void problems?.report({ network: id }, topic, quotaProblem(id, change));
  });
}

function quotaProblem(network: string, { host, hasSpare }: QuotaChange): string {
  const effect = hasSpare
    ? "The bot uses its other nodes until the quota is renewed."
    : `Alerts will wait until the quota is renewed. To get them sooner, add another node to networks.${network}.rpc.`;
  return `The node ${host} has spent its plan's quota. ${effect}`;
}
