import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** Serves a function from `{ method, path, headers, body }` to `{ status, headers, body }`, or "hang", on loopback. */
export async function serveReplies(respond) {
  const server = createServer(async (request, response) => {
    const { method, url: path, headers } = request;
    const reply = await respond({ method, path, headers, body: await text(request).catch(() => "") });
    if (reply !== "hang") response.writeHead(reply.status, reply.headers).end(reply.body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => new Promise((closed) => server.close(closed).closeAllConnections()),
  };
}
