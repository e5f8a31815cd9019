// Removes the keys in a node's URL from text that may reach a log.
import { unescape as decode } from "node:querystring";

/** Parts of a node's path that are not keys, and that its error messages use as words. */
const PLAIN_SEGMENT = /^(.{0,3}|v\d+([._]\d+)*|starknet|ethereum|mainnet|sepolia|testnet|public|version)$/i;

/** The parts of a URL that could be a key. */
export function secretsInUrl(url: URL): string[] {
  const login = `${decode(url.username)}:${decode(url.password)}`;
  const query = url.search.slice(1).split("&");
  return [
    url.password || url.username,
    login === ":" ? "" : Buffer.from(login).toString("base64"),
    ...url.pathname.split("/").filter((segment) => !PLAIN_SEGMENT.test(segment)),
    ...query.map((pair) => pair.slice(pair.indexOf("=") + 1)).filter((value) => value.length > 3),
  ];
}

/** Returns a function that removes from a server's words whatever in its URL, or in `keys`, could be a secret. */
export function createScrubber(url: URL, ...keys: (string | undefined)[]): (text: string) => string {
  const secrets = [...keys, ...secretsInUrl(url)]
    .flatMap((secret) => (secret ? [secret, decode(secret)] : []))
    .sort((a, b) => b.length - a.length);
  const withoutUrls = (text: string): string => text.replace(/\b(https?|wss?):\/\/[^\s"')]+/gi, "[url]");
  return (text) => secrets.reduce((clean, secret) => clean.replaceAll(secret, "[hidden]"), withoutUrls(text));
}
