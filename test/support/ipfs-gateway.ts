// An IPFS gateway on loopback, or in this process.
//
//   const gateway = createIpfsGateway();
//   const uri = gateway.add({ title: "Hello" });   // ipfs://bafkrei…, the real CID of its compact JSON
//   gateway.withhold(uri);                         // 504 until gateway.release(uri)
//   const { url, close } = await gateway.listen(); // or pass gateway.transport to createIpfs
import { createHash } from "node:crypto";
import type { Transport } from "../../chain/rpc/http.ts";
import { serveReplies } from "./replies.ts";

const BASE32 = "abcdefghijklmnopqrstuvwxyz234567";

/** Version 1, raw bytes, SHA-256. */
function cidOf(text: string): string {
  const bytes = [0x01, 0x55, 0x12, 0x20, ...createHash("sha256").update(text).digest()];
  const bits = bytes.map((byte) => byte.toString(2).padStart(8, "0")).join("");
  return `b${bits
    .match(/.{1,5}/g)
    .map((five) => BASE32[Number.parseInt(five.padEnd(5, "0"), 2)])
    .join("")}`;
}

/** `documents` are by CID. */
export function createIpfsGateway(documents: Record<string, unknown> = {}) {
  const bodies = new Map(Object.entries(documents).map(([cid, document]) => [cid, JSON.stringify(document)]));
  const withheld = new Set<string>();
  const requests: string[] = [];
  /** `hang` never answers. `reply` answers every request with that. */
  const faults = { hang: false, reply: undefined };
  const cidIn = (uri: string) => uri.replace("ipfs://", "");

  async function respond({ path }) {
    requests.push(path);
    if (faults.hang) return "hang";
    const cid = /^\/ipfs\/(.+)$/.exec(path)?.[1];
    if (faults.reply || !cid) return faults.reply ?? { status: 404, headers: {}, body: "Not found" };
    // A gateway cannot know that a document does not exist: it gives up looking.
    if (!bodies.has(cid) || withheld.has(cid)) return { status: 504, headers: {}, body: "Gateway timeout" };
    return { status: 200, headers: { "content-type": "application/json" }, body: bodies.get(cid) };
  }

  return {
    requests,
    faults,
    add(document: unknown) {
      const body = JSON.stringify(document);
      bodies.set(cidOf(body), body);
      return `ipfs://${cidOf(body)}`;
    },
    withhold: (uri: string) => withheld.add(cidIn(uri)) && uri,
    release: (uri?: string) => (uri ? withheld.delete(cidIn(uri)) : withheld.clear()),
    listen: () => serveReplies(respond),
    transport: (({ url }) => (faults.hang ? new Promise(() => {}) : respond({ path: url.pathname }))) as Transport,
  };
}
