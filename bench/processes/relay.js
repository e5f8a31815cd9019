// Baseline: a message for each event of the stream, with no state, no chain reads and no outbox.
import { once } from "node:events";
import { createClient } from "@apibara/protocol";
import { StarknetStream } from "@apibara/starknet";
import { post } from "./post.js";

const [{ dna, addresses, after, sendUrl, chat }] = await once(process, "message");
const stream = createClient(StarknetStream, dna).streamData({
  filter: [{ header: "on_data_or_on_new_block", events: addresses.map((address) => ({ address })) }],
  finality: "accepted",
  startingCursor: { orderKey: BigInt(after) },
});
process.send({});
for await (const message of stream) {
  for (const event of message.data?.data[0]?.events ?? [])
    void post(sendUrl, { chat_id: chat, text: `Proposal ${event.data[0]}` });
}
