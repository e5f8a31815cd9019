import { pino } from "pino";
import { expect, onTestFinished, vi } from "vitest";
import { selectorOf } from "../../chain/starknet/felt.ts";
import type { BlockRef, BlockSource, ChainEvent, FollowRequest, SourceMessage } from "../../chain/types.ts";
import { createStarknetNode, type StarknetNode } from "../support/starknet-node.ts";

export const log = pino({ enabled: false });
export const DAO = "0xda0";
export const FILTERS = [{ address: DAO, keys: [[selectorOf("Proposed"), selectorOf("Voted")]] }];

export const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

export function closing<T extends { close(): unknown }>(server: T) {
  onTestFinished(async () => void (await server.close()));
  return server;
}

export async function listeningNode(options?: Parameters<typeof createStarknetNode>[0]) {
  const node = createStarknetNode(options);
  return { ...node, ...closing(await node.listen()) };
}

/** A block with one wanted event that holds `label`, between two that are not wanted. */
export const propose = (node: StarknetNode, label: number) =>
  node.mine((block) => {
    block.at("0x07e4").emit(["Proposed"], [999]);
    block.at(DAO).emit(["Proposed"], [label]);
    block.at(DAO).emit(["Other"], [999]);
  });

export const labelsOf = (events: ChainEvent[]) => events.map(({ data }) => Number(data[0]));

export const requestOf = (request: Partial<FollowRequest> = {}): FollowRequest => ({
  after: { number: -1 },
  filters: FILTERS,
  knownBlocks: async () => [],
  signal: new AbortController().signal,
  ...request,
});

export async function collect(source: BlockSource, request: Partial<FollowRequest>) {
  const messages: SourceMessage[] = [];
  for await (const message of source.follow(requestOf(request))) messages.push(message);
  return messages;
}

/** Follows a source as the notifier does: rolls back on a rewind, and follows anew after that or an error. */
export function startReader(source: BlockSource, { filters = FILTERS, known = [] as BlockRef[] } = {}) {
  const stopping = new AbortController();
  const gaps: string[] = [];
  const reader = {
    cursor: (known[0] ?? { number: -1 }) as FollowRequest["after"],
    events: [] as ChainEvent[],
    messages: [] as SourceMessage[],
    errors: [] as Error[],
    labels: () => labelsOf(reader.events),
    ranges: () => reader.messages.filter((message) => message.type === "range"),
    rewinds: () => reader.messages.filter((message) => message.type === "rewind").map(({ to }) => to),
    reaches: ({ number, hash }: BlockRef) => eventually(() => expect(reader.cursor).toMatchObject({ number, hash })),
    /** Waits for the next `idle`. */
    async idles() {
      const seen = reader.messages.length;
      await eventually(() => expect(reader.messages.slice(seen).map(({ type }) => type)).toContain("idle"));
    },
    async stop() {
      stopping.abort();
      await running;
      expect(gaps).toEqual([]);
    },
  };

  function handle(message: SourceMessage) {
    reader.messages.push(message);
    if (message.type === "range") {
      const { from, to, events } = message;
      const inside = events.every(({ blockNumber }) => blockNumber >= from && blockNumber <= to.number);
      if (from !== reader.cursor.number + 1 || to.number < from || !inside) gaps.push(`${from}-${to.number}`);
      reader.events = reader.events.concat(events);
      reader.cursor = to;
      known = [to, ...known];
    } else if (message.type === "rewind") {
      known = known.filter(({ number }) => number <= message.to);
      reader.events = reader.events.filter(({ blockNumber }) => blockNumber <= message.to);
      reader.cursor = known[0]?.number === message.to ? known[0] : { number: message.to };
    }
  }

  async function run() {
    const { signal } = stopping;
    while (!signal.aborted) {
      try {
        const request = { after: reader.cursor, filters, knownBlocks: async () => known, signal };
        for await (const message of source.follow(request)) handle(message);
      } catch (error) {
        reader.errors.push(error as Error);
        await new Promise((resume) => setTimeout(resume, 10));
      }
    }
  }

  const running = run();
  onTestFinished(reader.stop);
  return reader;
}
