import { type Logger, pino } from "pino";
import { type BoundedQueue, createBoundedQueue } from "../bounded-queue.ts";
import { NodeError } from "../errors.ts";
import { rewindToFork } from "../fork.ts";
import { createPollingSource } from "../polling-source.ts";
import type { BlockRef, BlockSource, Chain, FollowRequest, Rewind, SourceMessage } from "../types.ts";
import { abortable, pause } from "../waiting.ts";
import { type ApibaraOptions, createApibaraStream, RejectedStartError, type StreamedBlock } from "./apibara-stream.ts";

interface ApibaraSourceOptions extends ApibaraOptions {
  chain: Chain;
  log: Logger;
  /** How long the stream may send no block before its server is asked whether there is one. */
  quietMs?: number;
  /** How long the stream may lack a block that the node has before it counts as failed. */
  stuckMs?: number;
}

type Cursor = FollowRequest["after"];

type Arrival =
  | { type: "block"; block: StreamedBlock }
  | { type: "invalidate"; lastKept: number }
  /** What the node has after `cursor`. `missed` is a block in it that the stream should have sent. */
  | { type: "node"; cursor: Cursor; message: SourceMessage; missed?: number }
  | { type: "failure"; error: unknown };

/** The state that the reader of one stream shares with the stream and with the checks on it. */
interface Session {
  request: FollowRequest;
  queue: BoundedQueue<Arrival>;
  /** The highest block that the server or the node is known to have. */
  head: number;
  /** The last block that the stream sent. */
  streamed: number;
  /** When a block last came, or the node last confirmed that there is none. */
  checkedAt: number;
  /** A check of the quiet stream is under way. */
  checking: boolean;
}

/** Blocks and events that may wait for the reader. */
const MAX_QUEUED = 10_000;
/** In history, a short wait gathers many blocks into one range. */
const GATHER_MS = 25;
/** A stream at the head is checked against the node only after this many times `quietMs` of silence. */
const MAX_QUIET_PERIODS = 6;

/**
 * Streams blocks from an Apibara DNA server. The server says nothing of past blocks that hold no wanted event, so a
 * quiet stream proves nothing: if it is quiet before the head, or for long, the node is asked what follows the cursor.
 */
export function createApibaraSource(options: ApibaraSourceOptions): BlockSource {
  const { chain, log, quietMs = 2_500, stuckMs = 5_000 } = options;
  const stream = createApibaraStream(options);
  const node = createPollingSource({ chain, pollMs: quietMs, log });

  async function* follow(request: FollowRequest, signal: AbortSignal): AsyncGenerator<SourceMessage> {
    const until = request.until ?? Number.POSITIVE_INFINITY;
    let cursor = request.after;
    if (cursor.number >= until) return;

    const start = await prepare(request, signal);
    if (typeof start !== "number") return yield start;
    const queue = createBoundedQueue<Arrival>(MAX_QUEUED, signal);
    const session: Session = {
      request: { ...request, signal },
      queue,
      head: start,
      streamed: cursor.number,
      checkedAt: Date.now(),
      checking: false,
    };
    startStream(session, until);

    let live = cursor.number >= session.head;
    /** A block that the node has and the stream lacks, with the time by which the stream must send it. */
    let awaited: { block: number; due: number } | undefined;
    // Short at first and in history, where the stream has no new block to wait for.
    let waitMs = quietMs / 10;
    while (cursor.number < until && !signal.aborted) {
      if (awaited && session.streamed >= awaited.block) awaited = undefined;
      if (awaited && Date.now() > awaited.due)
        throw new NodeError(`${stream.host} is stuck before block ${awaited.block}`);

      if (!(await queue.wait(waitMs))) {
        waitMs = cursor.number < session.head ? quietMs / 10 : quietMs;
        startQuietCheck(session, cursor, live);
        continue;
      }
      if (session.streamed > cursor.number && session.streamed < session.head && !live) await pause(GATHER_MS, signal);

      const arrivals = queue.takeAll();
      let message = await fromStream(request, cursor, arrivals, session.head);
      const answer = arrivals.find((arrival) => arrival.type === "node" && arrival.cursor === cursor);
      const fromNode = !message && answer?.type === "node";
      if (fromNode) {
        message = answer.message;
        if (answer.missed !== undefined) awaited ??= { block: answer.missed, due: Date.now() + stuckMs };
      }

      const failure = arrivals.find((arrival) => arrival.type === "failure");
      if (message && !(failure && fromNode)) {
        if (message.type === "range" && message.to.number >= session.head) chain.nodes?.noteHead(message.to);
        yield message;
        if (message.type === "rewind") return;
        if (message.type === "range") cursor = message.to;
      }
      if (failure && cursor.number < until) return yield await recover(request, cursor, failure.error);
      live ||= cursor.number >= session.head;
      if (cursor.number >= session.head) waitMs = quietMs;
      else waitMs = fromNode ? 0 : quietMs / 10;
    }
  }

  /** Opens the stream, and puts its blocks, its reorgs and its failure in the queue. */
  function startStream(session: Session, until: number): void {
    const { request, queue } = session;
    stream
      .read({
        ...request,
        log,
        async onBlock(block) {
          session.streamed = block.header.number;
          session.checkedAt = Date.now();
          if (session.streamed > until) await pause(2 ** 31 - 1, request.signal);
          else await queue.put({ type: "block", block }, 1 + block.events.length);
        },
        onInvalidate: (lastKept) => void queue.put({ type: "invalidate", lastKept }),
      })
      .catch((error) => queue.put({ type: "failure", error }));
  }

  /** Checks a quiet stream in the background, unless a check is under way. */
  function startQuietCheck(session: Session, after: Cursor, live: boolean): void {
    if (session.checking) return;
    session.checking = true;
    checkQuietStream(session, after, live)
      .catch((error) => session.queue.put({ type: "failure", error }))
      .finally(() => {
        session.checking = false;
      });
  }

  /** Finds out whether a quiet stream is idle or has left blocks out, and puts the answer in the queue. */
  async function checkQuietStream(session: Session, after: Cursor, live: boolean): Promise<void> {
    const { request, queue } = session;
    const streamHead = await stream.head().catch(() => undefined);
    const atHead = session.head <= after.number && (streamHead ?? after.number) === after.number;
    if (atHead && Date.now() - session.checkedAt < quietMs * MAX_QUIET_PERIODS) {
      return void queue.put({ type: "node", cursor: after, message: { type: "idle", head: after.number } });
    }
    const nodeHead = await chain.head().catch(() => undefined);
    session.head = Math.max(nodeHead?.number ?? -1, streamHead ?? -1);
    if (session.head <= after.number) session.checkedAt = Date.now();
    const message = await askNode({ ...request, after }, nodeHead, streamHead);
    if (!message) return;
    void queue.put({ type: "node", cursor: after, message, missed: live ? missedIn(message, streamHead) : undefined });
  }

  /** What the node has after the cursor. Undefined if it is behind the stream's server, and so cannot tell. */
  async function askNode(
    request: FollowRequest,
    nodeHead?: BlockRef,
    streamHead?: number,
  ): Promise<SourceMessage | undefined> {
    const { after } = request;
    const head = Math.max(nodeHead?.number ?? -1, streamHead ?? -1);
    if (head < 0) throw new NodeError(`${stream.host} is quiet, and no node answers`);
    const replaced = nodeHead?.number === after.number && after.hash !== undefined && nodeHead.hash !== after.hash;
    // A node alone behind the cursor is lagging. With the server behind it too, the chain may have become shorter.
    const shortened = streamHead !== undefined && head < after.number;
    if (!nodeHead || (nodeHead.number <= after.number && !replaced && !shortened)) {
      return head <= after.number ? { type: "idle", head } : undefined;
    }
    for await (const message of node.follow(request)) return message;
    return undefined;
  }

  /** The highest known block once the server can stream from the cursor, or a rewind if the cursor is orphaned. */
  async function prepare(request: FollowRequest, signal: AbortSignal): Promise<number | Rewind> {
    const { after } = request;
    let [streamHead, nodeHead] = await Promise.all([stream.head(), chain.head().catch(() => undefined)]);
    if (nodeHead && nodeHead.number >= after.number && (await isOrphaned(after))) {
      return rewindToFork(chain, await request.knownBlocks(), after.number - 1);
    }
    // The server refuses a cursor that is ahead of it, as one from the node can be by a block or two. If the node is
    // behind the cursor as well, it is the cursor that needs the server's judgment.
    const due = Date.now() + stuckMs;
    const cursorIsReal = nodeHead !== undefined && nodeHead.number >= after.number;
    while (cursorIsReal && streamHead !== undefined && streamHead < after.number && !signal.aborted) {
      if (Date.now() > due) throw new NodeError(`${stream.host} is stuck at block ${streamHead}`);
      await pause(quietMs / 10, signal);
      streamHead = await stream.head();
    }
    // With no head at all, history could not be told from news.
    return Math.max(streamHead ?? -1, nodeHead?.number ?? streamHead ?? (await chain.head()).number);
  }

  async function isOrphaned({ number, hash }: Cursor): Promise<boolean> {
    return hash !== undefined && (await chain.header(number)).hash !== hash;
  }

  /** The blocks that have arrived, as one range. */
  async function fromStream(
    request: FollowRequest,
    cursor: Cursor,
    arrivals: Arrival[],
    head: number,
  ): Promise<SourceMessage | undefined> {
    let blocks: StreamedBlock[] = [];
    for (const arrival of arrivals) {
      if (arrival.type === "invalidate") {
        if (arrival.lastKept < cursor.number) {
          // To a block whose hash the reader has, or a second and deeper reorg could pass unseen.
          const known = (await request.knownBlocks()).find(({ number }) => number <= arrival.lastKept);
          return { type: "rewind", to: known?.number ?? -1 };
        }
        blocks = blocks.filter(({ header }) => header.number <= arrival.lastKept);
      }
      if (arrival.type !== "block") continue;
      const { header } = arrival.block;
      const last = blocks.at(-1)?.header ?? cursor;
      // What this block takes the last one to be, where it can tell.
      const expected = [header.hash, header.parentHash][header.number - last.number];
      if (expected !== undefined && last.hash !== undefined && expected !== last.hash) {
        return rewindBefore(request, cursor);
      }
      if (header.number > last.number) blocks.push(arrival.block);
    }
    const to = blocks.at(-1)?.header;
    if (!to) return undefined;
    const events = blocks.flatMap((block) => block.events);
    return { type: "range", from: cursor.number + 1, to, events, head: Math.max(head, to.number) };
  }

  /** Rewinds for a reorg that the server did not announce. If the node shows no reorg, the stream has failed. */
  async function rewindBefore(request: FollowRequest, cursor: Cursor): Promise<Rewind> {
    const head = await chain.head();
    if (head.number >= cursor.number && !(await isOrphaned(cursor))) {
      throw new NodeError(`${stream.host} does not continue from block ${cursor.number}, which the node has`);
    }
    return rewindToFork(chain, await request.knownBlocks(), Math.min(head.number, cursor.number - 1));
  }

  async function recover(request: FollowRequest, cursor: Cursor, error: unknown): Promise<Rewind> {
    if (!(error instanceof RejectedStartError) || cursor.hash === undefined) throw error;
    return rewindBefore(request, cursor).catch(() => Promise.reject(error));
  }

  return { name: "apibara", follow: (request) => abortable(request.signal, (signal) => follow(request, signal)) };
}

/** A block in the node's answer that a live stream should have sent. */
function missedIn(message: SourceMessage, streamHead: number | undefined): number | undefined {
  if (message.type !== "range") return undefined;
  const isBehind = streamHead !== undefined && streamHead < message.to.number;
  return isBehind ? message.to.number : message.events.at(-1)?.blockNumber;
}

/** Opens a stream and returns the server's head, if it tells one. Throws a NodeError that names what is wrong. */
export async function checkApibara(options: ApibaraOptions): Promise<{ head: number | undefined }> {
  const stream = createApibaraStream(options);
  const head = await stream.head();
  // A server may tell anyone its head, and check the token only here. It refuses at once, so silence is acceptance.
  const done = new AbortController();
  void pause(2_000, done.signal).then(() => done.abort());
  try {
    await stream.read({
      after: { number: (head ?? 0) - 1 },
      filters: [],
      signal: done.signal,
      log: pino({ enabled: false }),
      onBlock: async () => done.abort(),
      onInvalidate: () => done.abort(),
    });
  } finally {
    done.abort();
  }
  return { head };
}
