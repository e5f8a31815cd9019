import type { ChainEvent, EventFilter } from "./types.ts";

export interface WatchSpec {
  address: string;
  /** The event's name; on an EVM chain, also a signature with `indexed` marks. */
  event: string;
  /** By key field: any of these values, as a person typed them. */
  where: Record<string, string[]>;
}

export interface CompiledWatch {
  /** The event's plain name. */
  event: string;
  /** The names of all its fields. */
  fields: string[];
  /** As much of the filter as a node can match. */
  filters: EventFilter[];
  /**
   * The fields of an event that matches exactly, address included; otherwise undefined. Values are text: addresses in
   * canonical form, integers in decimal. Throws if the event matches but cannot be decoded.
   */
  match(event: ChainEvent): { name: string; value: string }[] | undefined;
}

/** A watch that cannot be compiled. The message is one helpful line, with the names that would do. */
export class WatchError extends Error {
  override name = "WatchError";
}
