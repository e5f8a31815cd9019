import { createHmac } from "node:crypto";
import { Hono } from "hono";

export const IDENTITY_PATH = "/api/v1/identity";

/** An answer that only a bot with this secret can give. It does not reveal the secret. */
export function proofOfIdentity(secret: string, challenge: string): string {
  return createHmac("sha256", secret).update(`govcrier identity ${challenge}`).digest("hex");
}

/** The route by which `govcrier doctor` tells that a public address leads to this bot, and not to another. */
export function identityRoute(secret: string): Hono {
  return new Hono().get(IDENTITY_PATH, (c) => c.text(proofOfIdentity(secret, c.req.query("challenge") ?? "")));
}
