// A WalletConnect relay on loopback, and a wallet that is WalletConnect's own client.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { SignClient } from "@walletconnect/sign-client";
import { onTestFinished, vi } from "vitest";
import { type WebSocket, WebSocketServer } from "ws";

export const PROJECT_ID = "0123456789abcdef0123456789abcdef";

/** It holds each message until every other subscriber has had it, and refuses a client of another project. */
export async function startRelay() {
  const server = new WebSocketServer({
    host: "127.0.0.1",
    port: 0,
    verifyClient({ req }) {
      const query = new URL(req.url ?? "", "ws://relay").searchParams;
      return query.get("projectId") === PROJECT_ID && /^[\w-]+\.[\w-]+\.[\w-]+$/.test(query.get("auth") ?? "");
    },
  });
  await once(server, "listening");
  const subscribers = new Map<string, Map<string, WebSocket>>();
  const mailbox: { topic: string; message: string; tag: number; seenBy: Set<string> }[] = [];
  let lastId = Date.now() * 1000;

  function deliver() {
    for (const { topic, message, tag, seenBy } of mailbox) {
      for (const [client, socket] of subscribers.get(topic) ?? []) {
        if (seenBy.has(client) || socket.readyState !== socket.OPEN) continue;
        seenBy.add(client);
        const params = { id: topic, data: { topic, message, tag, publishedAt: Date.now() } };
        socket.send(JSON.stringify({ jsonrpc: "2.0", id: ++lastId, method: "irn_subscription", params }));
      }
    }
  }

  server.on("connection", (socket, { url = "" }) => {
    // A client keeps its key across reconnections, and names it as the issuer of its token.
    const token = new URL(url, "ws://relay").searchParams.get("auth") ?? "";
    const client = JSON.parse(Buffer.from(token.split(".")[1], "base64url").toString()).iss;
    const subscribe = (topic) => {
      subscribers.set(topic, (subscribers.get(topic) ?? new Map()).set(client, socket));
      return topic;
    };
    const publish = (topic, message, tag) => mailbox.push({ topic, message, tag, seenBy: new Set([client]) }) > 0;
    const methods = {
      irn_subscribe: ({ topic }) => subscribe(topic),
      irn_batchSubscribe: ({ topics }) => topics.map(subscribe),
      irn_unsubscribe: ({ topic }) => subscribers.get(topic)?.delete(client) ?? true,
      irn_publish: ({ topic, message, tag }) => publish(topic, message, tag),
      wc_proposeSession: ({ pairingTopic, sessionProposal }) => publish(subscribe(pairingTopic), sessionProposal, 1100),
      wc_approveSession: ({ pairingTopic, sessionTopic, sessionProposalResponse, sessionSettlementRequest }) =>
        publish(pairingTopic, sessionProposalResponse, 1101) &&
        publish(subscribe(sessionTopic), sessionSettlementRequest, 1102),
    };
    socket.on("message", (data) => {
      const { id, method, params } = JSON.parse(String(data));
      if (!method) return;
      const unknown = { error: { code: -32601, message: `Unknown method ${method}` } };
      socket.send(
        JSON.stringify({ jsonrpc: "2.0", id, ...(methods[method] ? { result: methods[method](params) } : unknown) }),
      );
      deliver();
    });
  });
  onTestFinished(() => {
    for (const socket of server.clients) socket.terminate();
    server.close();
  });
  return { url: `ws://127.0.0.1:${server.address().port}` };
}

function memoryStorage() {
  const items = new Map();
  return {
    getKeys: async () => [...items.keys()],
    getEntries: async () => [...items],
    getItem: async (key) => items.get(key),
    setItem: async (key, value) => void items.set(key, value),
    removeItem: async (key) => void items.delete(key),
  };
}

/** A wallet with one account on one chain, such as `eip155:1`. `answer` signs a request, or throws to decline it. */
export async function startRemoteWallet({ relayUrl, chain, account, method, answer }) {
  // The client would ask WalletConnect's servers to vouch for the page.
  const realFetch = fetch;
  vi.stubGlobal("fetch", (input, init) =>
    new URL(input.url ?? input).hostname === "127.0.0.1"
      ? realFetch(input, init)
      : Promise.reject(new Error("Offline")),
  );
  const client = await SignClient.init({
    projectId: PROJECT_ID,
    relayUrl,
    telemetryEnabled: false,
    logger: "silent",
    storage: memoryStorage(),
    customStoragePrefix: randomBytes(4).toString("hex"),
    metadata: { name: "Pocket Wallet", description: "", url: "https://wallet.example", icons: [] },
  });
  onTestFinished(async () => {
    client.core.heartbeat.stop();
    await client.core.relayer.transportClose();
    vi.unstubAllGlobals();
  });
  const [namespace] = chain.split(":");
  client.on("session_proposal", async ({ id, params }) => {
    const wanted = params.optionalNamespaces[namespace];
    if (!wanted?.chains?.includes(chain) || !wanted.methods.includes(method)) {
      return client.reject({ id, reason: { code: 5100, message: "Unsupported chains." } });
    }
    const granted = { accounts: [`${chain}:${account}`], methods: [method], events: wanted.events };
    await client.approve({ id, namespaces: { [namespace]: granted } });
  });
  client.on("session_request", async ({ id, topic, params }) => {
    const outcome = await Promise.resolve(params.request.params)
      .then(answer)
      .then(
        (result) => ({ result }),
        ({ code = -32000, message }) => ({ error: { code, message } }),
      );
    await client.respond({ topic, response: { jsonrpc: "2.0", id, ...outcome } });
  });
  return {
    /** Takes the code that the page shows, as a person would paste it. */
    async pair(page) {
      await client.pair({ uri: await page.getByRole("button", { name: "Copy code" }).getAttribute("data-copy") });
    },
    sessions: () => client.session.length,
  };
}
