// The least that an HTTP client can do, for the baselines.
import { Agent, request } from "node:http";

const agent = new Agent({ keepAlive: true });

export function post(url, body, headers) {
  return new Promise((resolve, reject) => {
    const options = { method: "POST", agent, headers: { "content-type": "application/json", ...headers } };
    request(url, options, (response) => {
      const chunks = [];
      response.on("data", (chunk) => chunks.push(chunk));
      response.on("end", () => resolve(JSON.parse(Buffer.concat(chunks).toString())));
    })
      .on("error", reject)
      .end(JSON.stringify(body));
  });
}
