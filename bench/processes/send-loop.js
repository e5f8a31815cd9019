// Baseline: the same request to each chat, as many at a time as the bot makes, with no record kept.
import { once } from "node:events";
import { post } from "./post.js";

const [{ platform, apiRoot, token, chats, body }] = await once(process, "message");
const send =
  platform === "telegram"
    ? (chat) => post(`${apiRoot}/bot${token}/sendMessage`, { ...body, chat_id: chat })
    : (chat) =>
        post(
          `${apiRoot}/v10/channels/${chat}/messages`,
          { ...body, allowed_mentions: { parse: [] } },
          { authorization: `Bot ${token}` },
        );
const queue = chats.values();
await Promise.all(
  Array.from({ length: 256 }, async () => {
    for (const chat of queue) await send(chat);
  }),
);
