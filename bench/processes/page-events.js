// Baseline: pages through a contract's events and keeps nothing.
import { once } from "node:events";
import { post } from "./post.js";

const [{ url, address }] = await once(process, "message");
const started = performance.now();
let [events, token] = [0, undefined];
do {
  const filter = {
    address,
    from_block: { block_number: 0 },
    to_block: "latest",
    chunk_size: 1024,
    continuation_token: token,
  };
  const { result } = await post(url, { jsonrpc: "2.0", id: 1, method: "starknet_getEvents", params: { filter } });
  [events, token] = [events + result.events.length, result.continuation_token];
} while (token);
process.send({ ms: performance.now() - started, events });
