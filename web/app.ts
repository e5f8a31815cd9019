import { createHash } from "node:crypto";
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { compress } from "hono/compress";
import { secureHeaders } from "hono/secure-headers";
import { getPath } from "hono/utils/url";
import type { DaoStatus } from "../notifier/follow/status.ts";
import { createApi } from "./api/routes.ts";
import { identityRoute } from "./identity.ts";
import { addPages, type PageOptions } from "./pages/routes.ts";
import { STYLES } from "./pages/styles.ts";
import { createSite, type SiteOptions } from "./site.ts";

export interface Health {
  state: "starting" | "ready" | "stalled";
  networks: Record<string, { current: number | null; head: number | null; state: string; problems?: string[] }>;
  daos?: Record<string, DaoStatus>;
}

export interface WebOptions extends SiteOptions, PageOptions {
  identitySecret?: string;
  health(): Promise<Health>;
  /** Absent where /metrics has a port of its own. */
  metrics?(): Promise<{ contentType: string; body: string }>;
  /** It checks Telegram's secret itself. */
  telegramWebhook?: (request: Request) => Promise<Response>;
}

const MAX_UPDATE_BYTES = 1024 * 1024;

/** The path of the public URL. A proxy may strip it or keep it, so routes match with it and without it. */
function prefixOf(publicUrl: string | undefined): string {
  return publicUrl ? getPath(new Request(publicUrl)).replace(/\/+$/, "") : "";
}

function appUnder(prefix: string): Hono {
  return new Hono({
    getPath(request) {
      const path = getPath(request);
      return path.startsWith(`${prefix}/`) ? path.slice(prefix.length) : path;
    },
  });
}

export function createIdentityApp(secret: string, publicUrl: string | undefined): Hono {
  return appUnder(prefixOf(publicUrl)).route("/", identityRoute(secret));
}

export function createMetricsApp(metrics: NonNullable<WebOptions["metrics"]>): Hono {
  return new Hono().get("/metrics", async (c) => {
    const { contentType, body } = await metrics();
    return c.body(body, 200, { "Content-Type": contentType });
  });
}

export function createWebApp(options: WebOptions): Hono {
  const prefix = prefixOf(options.publicUrl);
  const app = appUnder(prefix);
  app.use(securityHeaders(options), async (c, next) => {
    await next();
    if (!c.res.headers.has("Cache-Control")) c.header("Cache-Control", "no-store");
  });
  addOperatorRoutes(app, options);
  if (options.identitySecret) app.route("/", identityRoute(options.identitySecret));
  app.use(compress());
  // Relative URLs need the slash.
  if (prefix) app.get(prefix, (c) => c.redirect(`${prefix}/`));
  const site = createSite(options);
  app.route("/api/v1", createApi(site));
  addPages(app, site, options);
  return app;
}

function securityHeaders({ walletConnect }: WebOptions): ReturnType<typeof secureHeaders> {
  return secureHeaders({
    contentSecurityPolicy: {
      defaultSrc: ["'none'"],
      scriptSrc: ["'self'"],
      styleSrc: [`'sha256-${createHash("sha256").update(STYLES).digest("base64")}'`],
      // Wallets give their icons as data URLs.
      imgSrc: ["data:"],
      connectSrc: ["'self'", ...(walletConnect ? [new URL(walletConnect.relayUrl).origin] : [])],
      baseUri: ["'none'"],
      formAction: ["'self'"],
      frameAncestors: ["'none'"],
    },
    xFrameOptions: "DENY",
    // Some wallets sign in a pop-up window.
    crossOriginOpenerPolicy: "same-origin-allow-popups",
    // It binds the whole domain, so it is for whoever ends TLS to set.
    strictTransportSecurity: false,
  });
}

function addOperatorRoutes(app: Hono, { health, metrics, telegramWebhook, log }: WebOptions): void {
  const report = (): Promise<Health> =>
    health().catch((error: unknown) => {
      log.warn({ err: error }, "Could not read the bot's health");
      return { state: "stalled", networks: {} };
    });
  app.get("/healthz", async (c) => c.json(await report()));
  app.get("/readyz", async (c) => {
    const current = await report();
    return c.json(current, current.state === "ready" ? 200 : 503);
  });
  if (metrics) app.route("/", createMetricsApp(metrics));
  else app.get("/metrics", (c) => c.text("Not found", 404));
  if (telegramWebhook)
    app.post("/telegram", bodyLimit({ maxSize: MAX_UPDATE_BYTES }), (c) => telegramWebhook(c.req.raw));
}
