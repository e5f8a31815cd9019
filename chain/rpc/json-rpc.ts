import { setMaxListeners } from "node:events";
import type { Logger } from "pino";
import { NodeError, PrunedStateError } from "../errors.ts";
import type { Chain, QuotaChange } from "../types.ts";
import { pause } from "../waiting.ts";
import { parseHttpUrl, sendHttp, TransientError, type Transport } from "./http.ts";
import { createRpcNode, type Parse, RpcError, type RpcNode } from "./rpc-node.ts";

export { RpcError, type RpcNode };

export interface JsonRpcOptions {
  /** Tried in order. */
  urls: string[];
  log: Logger;
  /** Ends everything in flight. */
  signal?: AbortSignal;
  onRequest?(method: string): void;
  /** The method that tells a node's chain. With it, a node on another chain than the first is never used. */
  chainIdMethod?: string;
  timeoutMs?: number;
  /** The waits before trying again when every node failed, and one of them only in passing. */
  retryDelaysMs?: number[];
  /** How long a failing node goes to the back of the line. */
  setAsideMs?: number;
  /** How often `head` looks whether another node is further on. */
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
   * is final. If all fail it throws a PrunedStateError if there was one, or else the first node's error.
   */
  withNode<T>(work: (node: RpcNode) => Promise<T>, options?: FailoverOptions): Promise<T>;
  /** `withNode` for reading the latest block. A node that answers but has fallen behind another is set aside. */
  head<T extends { number: number }>(read: (node: RpcNode) => Promise<T>): Promise<T>;
  onQuota: Chain["onQuota"];
}

interface Member {
  node: RpcNode;
  asideUntil: number;
  chainId?: string;
}

const MAX_RETRY_AFTER_MS = 10_000;
/** Healthy nodes differ by a few blocks. */
const TOLERATED_LAG = 10;

export function createJsonRpc(options: JsonRpcOptions): JsonRpc {
  const { log, onRequest, chainIdMethod, transport = sendHttp, timeoutMs = 20_000 } = options;
  const { retryDelaysMs = [100, 500], setAsideMs = 30_000, compareEveryMs = 5_000 } = options;
  const signal = AbortSignal.any(options.signal ? [options.signal] : []);
  setMaxListeners(0, signal);
  const members: Member[] = options.urls.map((text) => ({
    node: createRpcNode({ url: parseHttpUrl(text), transport, timeoutMs, signal, onRequest }),
    asideUntil: 0,
  }));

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

  async function withNode<T>(work: (node: RpcNode) => Promise<T>, { isFinal }: FailoverOptions = {}): Promise<T> {
    for (let round = 0; ; round++) {
      const failures: NodeError[] = [];
      for (const member of inOrder()) {
        try {
          return await run(member, work);
        } catch (error) {
          if (!(error instanceof NodeError) || signal.aborted) throw error;
          if (error instanceof RpcError && isFinal?.(error)) throw error;
          // A node that declines one question may still be the best for the others.
          if (!(error instanceof RpcError || error instanceof PrunedStateError)) setAside(member, error.message);
          failures.push(error);
        }
      }
      const transient = failures.find((error) => error instanceof TransientError);
      const delay = retryDelaysMs[round];
      if (!transient || delay === undefined || transient.retryAfterMs > MAX_RETRY_AFTER_MS) {
        const pruned = failures.find((error) => error instanceof PrunedStateError);
        throw pruned ?? failures[0] ?? new NodeError("No node is configured");
      }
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

  const quotaListeners = new Set<(change: QuotaChange) => void>();

  return {
    withNode,
    onQuota(listener) {
      quotaListeners.add(listener);
      return () => quotaListeners.delete(listener);
    },
    call: (method, params, { parse, isFinal } = {}) =>
      withNode((node) => node.call(method, params, parse), { isFinal }),
    async head(read) {
      const current = await withNode(async (node) => ({ node, head: await read(node) }));
      if (members.length === 1) return current.head;
      const head = current.head.number < latest ? await compare(read, current, 0) : current.head;
      latest = head.number;
      if (Date.now() - compared.at >= compareEveryMs) {
        // In the background, so that a dead spare never delays the node in use.
        void compare(read, current, head.number === compared.number ? 0 : TOLERATED_LAG);
        compared = { at: Date.now(), number: head.number };
      }
      return head;
    },
  };
}
