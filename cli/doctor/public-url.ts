import { randomUUID } from "node:crypto";
import { identitySecret, serveIdentityAlone } from "../../app/web.ts";
import { ConfigError, TemporaryError } from "../../config/errors.ts";
import type { Config } from "../../config/load.ts";
import { IDENTITY_PATH, proofOfIdentity } from "../../web/identity.ts";

const MAX_WAIT_MS = 10_000;

export const WITHOUT_PUBLIC_URL =
  "Without a public address, vote buttons cannot open a wallet, and voters must type the call into a block explorer. " +
  'See "A public address" in docs/operations.md';

function unreachable(publicUrl: string, error: unknown): TemporaryError {
  const { cause, name } = error as Error & { cause?: NodeJS.ErrnoException };
  const code = name === "TimeoutError" ? "no answer in time" : (cause?.code ?? cause?.message ?? name);
  const advice = /CERT|SSL|TLS|SIGN/.test(code)
    ? "Check the proxy's certificate"
    : "Check that the domain points at this server, and that the proxy is running";
  return new TemporaryError(`${publicUrl} cannot be reached (${code}). ${advice}`);
}

/** Asks the public address a question that only this bot can answer. If the bot is not running, doctor answers it. */
export async function checkPublicUrl(
  config: Config,
  web: NonNullable<Config["web"]>,
  publicUrl: string,
): Promise<string> {
  const challenge = randomUUID();
  const server = await serveIdentityAlone(config, web);
  try {
    const signal = AbortSignal.timeout(MAX_WAIT_MS);
    const { status, answer } = await fetch(`${publicUrl}${IDENTITY_PATH}?challenge=${challenge}`, { signal })
      .then(async (response) => ({ status: response.status, answer: await response.text() }))
      .catch((error: unknown) => Promise.reject(unreachable(publicUrl, error)));
    if (answer === proofOfIdentity(identitySecret(config), challenge)) return `${publicUrl} leads to this bot`;
    const found = /^[0-9a-f]{64}$/.test(answer) ? "a govcrier with other tokens" : `something else (HTTP ${status})`;
    throw new ConfigError(`${publicUrl} leads to ${found}. Point your proxy at ${web.listen.host}:${web.listen.port}`);
  } finally {
    await server?.close();
  }
}
