import type { Chain } from "../chain/types.ts";
import { type CompiledWatch, WatchError, type WatchSpec } from "../chain/watch.ts";

export { WatchError };

/** An event to announce. Stored as it is. */
export interface Watch extends WatchSpec {
  /** What its posts call it. */
  name?: string;
  /** Set if `address` is a factory. The contracts to watch are named by this field of this event of the factory. */
  factory?: { event: string; field: string };
}

export interface Network {
  /** Its key in the config. */
  id: string;
  chain: Chain;
  /** Throws `WatchError` at a wrong event, field or value. */
  compileWatch(spec: WatchSpec): Promise<CompiledWatch>;
}

/** What to follow at the watch's own address: its event, or its factory's. Throws `WatchError`. */
export async function compileRoot(network: Network, watch: Watch): Promise<CompiledWatch> {
  if (!watch.factory) return network.compileWatch(watch);
  const { event, field } = watch.factory;
  const compiled = await network.compileWatch({ address: watch.address, event, where: {} });
  if (!compiled.fields.includes(field)) {
    throw new WatchError(`${compiled.event} has no field ${field}. Its fields are: ${compiled.fields.join(", ")}.`);
  }
  return compiled;
}
