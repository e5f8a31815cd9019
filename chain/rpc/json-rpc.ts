// A JSON-RPC client over a network's node URLs. It sends each call to the first node that works, and to the next one
// when that fails.
import { setMaxListeners } from "node:events";
import type { Logger } from "pino";
import { NodeError, PrunedHistoryError, PrunedStateError } from "../errors.ts";
import type { Chain, QuotaChange, Subscription } from "../types.ts";
import { pause } from "../waiting.ts";
import { OverloadError, sendHttp, TransientError, type Transport } from "./http.ts";
import { currentPriority } from "./priority.ts";
import { RpcError } from "./replies.ts";
import { createRpcNode, type Parse, type RpcNode } from "./rpc-node.ts";
import { createSocketTransport, isSocketUrl } from "./socket.ts";
import { keepSubscribed, type Topics } from "./subscription.ts";

export { RpcError, type RpcNode };

export interface JsonRpcOptions {
  /** The nodes' URLs, tried in order. */
  urls: string[];
  log: Logger;
  /** Ends everything in flight. */
  signal?: AbortSignal;
  onRequest?(method: string): void;
  /** The method that tells a node's chain. With it, a node on another chain than the first is never used. */
  chainIdMethod?: string;
  timeoutMs?: number;
  /** The waits before each further try, when every node failed and at least one failure was transient. */
  retryDelaysMs?: number[];
  /** How long a failing node goes to the back of the line. */
  setAsideMs?: number;
  /** How often `head` looks whether another node is further on, while the head stands still. */
  compareEveryMs?: number;
  transport?: Transport;
}

interface FailoverOptions {
  /** True for an error that any node would give: it is thrown as it is. Other errors mean "try the next node". */
  isFinal?(error: RpcError): boolean;
}

export interface JsonRpc {
  call<T = unknown>(method: string, params: unknown, options?: FailoverOptions & { parse?: Parse<T> }): Promise<T>;
  /**
   * Runs a sequence of calls, such as paging, on one node. A NodeError starts it over on the next node; any other error
   * is final. If all fail, it throws the error that says most: that the block is pruned, or else the first node's.
   */
  withNode<T>(work: (node: RpcNode) => Promise<T>, options?: FailoverOptions): Promise<T>;
  /** `withNode` for reading the latest block. A node that answers but has fallen behind another is set aside. */
  head<T extends { number: number }>(read: (node: RpcNode) => Promise<T>): Promise<T>;
  onQuota: Chain["onQuota"];
  /** The node that the next call would go to. */
  preferred(): RpcNode;
  /** Does nothing unless a URL is a WebSocket's. */
  subscribe(topics: () => Topics, listener: Subscription): void;
  signal: AbortSignal;
}

interface Member {
  node: RpcNode;
  asideUntil: number;
  chainId?: string;
  /** When it began to give no answer, and when its quota ran out, in Unix milliseconds. */
  downSince?: number;
  spentSince?: number;
}

const MAX_RETRY_AFTER_MS = 10_000;
/** How many blocks a node may be behind another before it is set aside. Healthy nodes differ by a few. */
const MAX_LAG_BLOCKS = 10;
/** While the head moves, heads are compared this many times less often, to spare the other nodes' quotas. */
const MOVING_COMPARE_FACTOR = 12;
/** A node that is down may have the history that the others lack, so it is waited for this long. */
const MAX_ARCHIVE_WAIT_MS = 120_000;

/** A JSON-RPC client over several nodes, which moves on to the next node when one fails. */
export function createJsonRpc(options: JsonRpcOptions): JsonRpc {
  const { log, onRequest, chainIdMethod, timeoutMs = 20_000 } = options;
  const { retryDelaysMs = [100, 500], setAsideMs = 30_000, compareEveryMs = 5_000 } = options;
  const signal = AbortSignal.any(options.signal ? [options.signal] : []);
  setMaxListeners(0, signal);
  const urls = options.urls.map(parseNodeUrl);
  const quotaListeners = new Set<(change: QuotaChange) => void>();
  const members = urls.map((url) => {
    const member: Member = {
      asideUntil: 0,
      node: createRpcNode({
        url,
        transport: options.transport ?? (isSocketUrl(url) ? createSocketTransport(url, signal) : sendHttp),
        timeoutMs,
        signal,
        onRequest,
        hasSpare: () => members.some((other) => other !== member && other.asideUntil <= Date.now()),
        onQuota: (state) => noteQuota(member, state),
      }),
    };
    return member;
  });

  function quotaOf(member: Member, state: QuotaChange["state"]): QuotaChange {
    const hasSpare = members.some((other) => other !== member && other.spentSince === undefined);
    return { host: member.node.host, state, since: member.spentSince ?? Date.now(), hasSpare };
  }

  function noteQuota(member: Member, state: QuotaChange["state"]): void {
    const change = quotaOf(member, state);
    member.spentSince = state === "spent" ? change.since : undefined;
    if (state === "spent") log.warn({ host: change.host }, "The node's quota is spent");
    else log.info({ host: change.host }, "The node has quota again");
    for (const listener of quotaListeners) listener(change);
  }

  /** Healthy nodes as configured, then the others, longest set aside first. */
  function inOrder(): Member[] {
    const now = Date.now();
    return members.toSorted((a, b) => Math.max(a.asideUntil, now) - Math.max(b.asideUntil, now));
  }

  function setAside(member: Member, reason: string): void {
    if (members.length === 1) return;
    if (member.asideUntil <= Date.now()) log.warn({ host: member.node.host, reason }, "Trying the other nodes first");
    member.asideUntil = Date.now() + setAsideMs;
  }

  async function run<T>(member: Member, work: (node: RpcNode) => Promise<T>): Promise<T> {
    if (chainIdMethod && members.length > 1) {
      member.chainId ??= await member.node.call(chainIdMethod, [], (id) => BigInt(id as string).toString());
      const first = members.find(({ chainId }) => chainId !== undefined);
      if (first && first.chainId !== member.chainId) {
        throw new NodeError(`${member.node.host} serves another chain than ${first.node.host}`);
      }
    }
    return work(member.node);
  }

  function noteFailure(member: Member, error: NodeError): void {
    // A node that declines one question, or is slow with the distant past, may still be the best for the others.
    if (isAnswer(error) || (error instanceof OverloadError && currentPriority() === "history")) return;
    member.downSince ??= Date.now();
    setAside(member, error.message);
  }

  async function withNode<T>(work: (node: RpcNode) => Promise<T>, { isFinal }: FailoverOptions = {}): Promise<T> {
    for (let round = 0; ; round++) {
      const failures = new Map<Member, NodeError>();
      for (const member of inOrder()) {
        try {
          const result = await run(member, work);
          member.downSince = undefined;
          return result;
        } catch (error) {
          if (!(error instanceof NodeError) || signal.aborted) throw error;
          if (error instanceof RpcError && (error.refusal.kind === "revert" || isFinal?.(error))) throw error;
          noteFailure(member, error);
          failures.set(member, error);
        }
      }
      const transient = [...failures.values()].find((error) => error instanceof TransientError);
      const delay = retryDelaysMs[round];
      if (!transient || delay === undefined || transient.retryAfterMs > MAX_RETRY_AFTER_MS) throw mostTelling(failures);
      await pause(Math.max(delay, transient.retryAfterMs), signal);
    }
  }

  let latest = -1;
  let compared = { at: Date.now(), number: -1 };

  /** Asks the other nodes too, and returns the highest head. */
  async function compare<T extends { number: number }>(
    read: (node: RpcNode) => Promise<T>,
    current: { node: RpcNode; head: T },
    tolerance: number,
  ): Promise<T> {
    const heads = await Promise.all(
      members.map((member) => (member.node === current.node ? current.head : run(member, read).catch(() => undefined))),
    );
    const best = heads.reduce<T>((a, b) => (b && b.number > a.number ? b : a), current.head);
    members.forEach((member, index) => {
      const head = heads[index];
      if (!head) setAside(member, "it did not tell its latest block");
      else if (best.number - head.number > tolerance) setAside(member, `${best.number - head.number} blocks behind`);
      else if (best !== current.head && head === best) member.asideUntil = 0;
    });
    return best;
  }

  return {
    withNode,
    signal,
    preferred: () => (inOrder()[0] as Member).node,
    subscribe(topics, listener) {
      const sockets = urls.filter(isSocketUrl);
      if (sockets.length > 0) void keepSubscribed({ urls: sockets, log, onRequest }, topics(), listener);
    },
    onQuota(listener) {
      for (const member of members) if (member.spentSince !== undefined) listener(quotaOf(member, "spent"));
      quotaListeners.add(listener);
      return () => quotaListeners.delete(listener);
    },
    call: (method, params, { parse, isFinal } = {}) =>
      withNode((node) => node.call(method, params, parse), { isFinal }),
    async head(read) {
      const current = await withNode(async (node) => ({ node, head: await read(node) }));
      if (members.length === 1) return current.head;
      const head = current.head.number < latest ? await compare(read, current, 0) : current.head;
      const moved = head.number !== latest;
      latest = head.number;
      if (Date.now() - compared.at >= compareEveryMs * (moved ? MOVING_COMPARE_FACTOR : 1)) {
        // In the background, so that a dead spare never delays the node in use.
        void compare(read, current, head.number === compared.number ? 0 : MAX_LAG_BLOCKS);
        compared = { at: Date.now(), number: head.number };
      }
      return head;
    },
  };
}

/** Whether the node is up, and has declined this one question. */
function isAnswer(error: NodeError): boolean {
  return error instanceof RpcError || error instanceof PrunedStateError || error instanceof PrunedHistoryError;
}

function mostTelling(failures: Map<Member, NodeError>): NodeError {
  const errors = [...failures.values()];
  const [longestHistory] = errors
    .filter((error) => error instanceof PrunedHistoryError)
    .sort((a, b) => a.availableFrom - b.availableFrom);
  const [, mayReturn] =
    [...failures].find(
      ([{ downSince = 0 }, error]) => !isAnswer(error) && Date.now() - downSince < MAX_ARCHIVE_WAIT_MS,
    ) ?? [];
  if (longestHistory) return mayReturn ?? longestHistory;
  return (
    errors.find((error) => error instanceof PrunedStateError) ?? errors[0] ?? new NodeError("No node is configured")
  );
}

/** Parses a node's URL. Unlike `new URL`, it keeps the text, which may hold a key, out of its error. */
function parseNodeUrl(text: string): URL {
  if (/^(http|ws)s?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  throw new NodeError("An endpoint must be a URL that starts with http://, https://, ws:// or wss://");
}
