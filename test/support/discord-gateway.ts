/** The WebSocket half of the local Discord server. */
import type { Server } from "node:http";
import { type WebSocket, WebSocketServer } from "ws";

interface GatewayOptions {
  server: Server;
  url: string;
  token: string;
  /** The events that open a session. */
  greeting(): [name: string, data: object][];
  changed(): void;
}

export function startGateway({ server, url, token, greeting, changed }: GatewayOptions) {
  const sockets = new WebSocketServer({ server });
  let intents = 0;
  let current: WebSocket | undefined;
  /** The session's frames, kept so that a resume can replay them. */
  let frames: string[] | undefined;

  function dispatch(name: string, data: object) {
    if (!frames) return;
    const frame = JSON.stringify({ op: 0, s: frames.length + 1, t: name, d: data });
    frames.push(frame);
    current?.send(frame);
  }

  sockets.on("connection", (socket) => {
    socket.send(JSON.stringify({ op: 10, d: { heartbeat_interval: 41_250 } }));
    socket.on("error", () => socket.terminate());
    socket.on("close", () => {
      if (current === socket) current = undefined;
    });
    socket.on("message", (text) => {
      const { op, d } = JSON.parse(String(text));
      if (op === 1) return socket.send(JSON.stringify({ op: 11 }));
      if (op !== 2 && op !== 6) return;
      if (d.token !== token) return socket.close(4004);
      // Members, presences and message content are privileged.
      if (op === 2 && d.intents & ((1 << 1) | (1 << 8) | (1 << 15))) return socket.close(4014);
      if (op === 2) intents = d.intents;
      current = socket;
      if (op === 6) {
        for (const frame of frames?.slice(d.seq) ?? []) socket.send(frame);
        dispatch("RESUMED", {});
      } else {
        frames = [];
        const session = { session_id: "session", resume_gateway_url: url };
        for (const [name, data] of greeting()) dispatch(name, name === "READY" ? { ...data, ...session } : data);
      }
      changed();
    });
  });

  return {
    dispatch,
    intents: () => intents,
    isConnected: () => current !== undefined,
    connections: () => sockets.clients.size,
    drop(code?: number) {
      current = undefined;
      for (const socket of sockets.clients) code ? socket.close(code) : socket.terminate();
    },
  };
}
