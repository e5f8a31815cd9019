// Keeps subscriptions open on a node's socket. What they bring only wakes the poller, which reads and checks the
// blocks itself, so a notice that is lost or false leaves no gap.
import type { Logger } from "pino";
import { NodeError, reasonOf } from "../errors.ts";
import type { Notice, Subscription } from "../types.ts";
import { backoff, pause } from "../waiting.ts";
import { type Frame, openSocket, type Socket } from "./socket.ts";

interface SubscribeRequest {
  method: string;
  params: unknown;
}

/** How one kind of chain is subscribed to. */
export interface Topics {
  events: SubscribeRequest[];
  heads: SubscribeRequest;
  /** Undefined for an event that no filter wants, and for anything malformed. */
  noticeOf(result: unknown): Notice | undefined;
}

interface SubscriberOptions {
  /** Tried in turn. */
  urls: URL[];
  log: Logger;
  onRequest?(method: string): void;
}

const TIMEOUT_MS = 10_000;
/** A socket that has lasted this long is opened again at once. */
const STABLE_MS = 60_000;

/** Subscribes until the subscription's signal aborts, and again whenever the socket closes. It never throws. */
export async function keepSubscribed(
  options: SubscriberOptions,
  topics: Topics,
  listener: Subscription,
): Promise<void> {
  const { urls, log } = options;
  const { signal } = listener;
  let hasEvents = true;
  const onNotice = ({ params }: Frame): void => {
    const notice = topics.noticeOf(params?.result);
    if (notice) listener.onNotice(notice, hasEvents);
  };

  for (let turn = 0, failures = 0; !signal.aborted; turn++) {
    const [url, startedAt] = [urls[turn % urls.length] as URL, Date.now()];
    let socket: Socket | undefined;
    try {
      socket = await openSocket(url, signal, onNotice);
      hasEvents = await subscribe(options, socket, topics, listener.everyBlock);
      listener.onOpen();
      await socket.closed;
      throw new NodeError("The socket closed");
    } catch (error) {
      socket?.close();
      if (signal.aborted) return;
      if (Date.now() - startedAt > STABLE_MS) failures = 0;
      const level = failures === 0 ? "warn" : "debug";
      log[level]({ host: url.host, reason: reasonOf(error) }, "Not subscribed to the node; polling until it is back");
      await pause(backoff(failures++, 500, 300_000), signal);
    }
  }
}

/** False if only blocks could be subscribed to. Events are preferred, since providers charge for every notice. */
async function subscribe(
  options: SubscriberOptions,
  socket: Socket,
  topics: Topics,
  everyBlock: boolean,
): Promise<boolean> {
  let id = 0;
  async function accepts(request: SubscribeRequest): Promise<boolean> {
    options.onRequest?.(request.method);
    const message = { jsonrpc: "2.0", id: ++id, ...request };
    return !(await socket.ask(message, TIMEOUT_MS)).error;
  }
  let hasEvents = true;
  for (const request of topics.events) hasEvents &&= await accepts(request);
  const hasHeads = (everyBlock || !hasEvents) && (await accepts(topics.heads));
  if (!hasEvents && !hasHeads) throw new NodeError("It refuses subscriptions");
  return hasEvents;
}
