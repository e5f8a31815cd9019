import { createHash } from "node:crypto";
import type { HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { compress } from "hono/compress";
import { HTTPException } from "hono/http-exception";
import { secureHeaders } from "hono/secure-headers";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { getPath } from "hono/utils/url";
import type { Logger } from "pino";
import type { Dao } from "../governance/governor.ts";
import { pageUrl, parsePageLink } from "../governance/links.ts";
import { InputError } from "../governance/model.ts";
import type { Store } from "../storage/store.ts";
import { BusyError, createNodeGate } from "./node-gate.ts";
import { documentOf, type Page, type Problem, problemPage } from "./pages/layout.ts";
import { linkedPage, listingPage } from "./pages/linked.ts";
import { STYLES } from "./pages/styles.ts";
import { isChainFailure, type LinkRequest } from "./request.ts";
import { DeadLink } from "./resolve-link.ts";
import { ENDPOINTS } from "./signing/endpoints.ts";
import type { ErrorAnswer } from "./signing/protocol.ts";

export interface Health {
  state: "starting" | "ready" | "stalled";
  networks: Record<string, { current: number | null; head: number | null; state: string }>;
}

export interface WebOptions {
  store: Store;
  daos: Dao[];
  /** It may end in a path, which a proxy may strip or keep. */
  publicUrl?: string;
  /** The bundle of web/client. */
  clientScript: string;
  log: Logger;
  health(): Promise<Health>;
  metrics(): Promise<{ contentType: string; body: string }>;
  /** It checks Telegram's secret itself. */
  telegramWebhook?: (request: Request) => Promise<Response>;
}

const MAX_UPDATE_BYTES = 1024 * 1024;

const NO_SUCH_PAGE = {
  heading: "There is no such page",
  text: "The link may have been cut short. Open it again from the chat.",
};

export function createWebApp(options: WebOptions): Hono {
  const prefix = options.publicUrl ? getPath(new Request(options.publicUrl)).replace(/\/+$/, "") : "";
  const app = new Hono({
    getPath(request) {
      const path = getPath(request);
      return path.startsWith(`${prefix}/`) ? path.slice(prefix.length) : path;
    },
  });
  app.use(securityHeaders(), async (c, next) => {
    await next();
    if (!c.res.headers.has("Cache-Control")) c.header("Cache-Control", "no-store");
  });
  addOperatorRoutes(app, options);
  app.use(compress());
  addPages(app, options, prefix);
  return app;
}

function securityHeaders(): ReturnType<typeof secureHeaders> {
  return secureHeaders({
    contentSecurityPolicy: {
      defaultSrc: ["'none'"],
      scriptSrc: ["'self'"],
      styleSrc: [`'sha256-${createHash("sha256").update(STYLES).digest("base64")}'`],
      // Wallets give their icons as data URLs.
      imgSrc: ["data:"],
      connectSrc: ["'self'"],
      baseUri: ["'none'"],
      formAction: ["'none'"],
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
  app.get("/metrics", async (c) => {
    const { contentType, body } = await metrics();
    return c.body(body, 200, { "Content-Type": contentType });
  });
  if (telegramWebhook)
    app.post("/telegram", bodyLimit({ maxSize: MAX_UPDATE_BYTES }), (c) => telegramWebhook(c.req.raw));
}

function addPages(app: Hono, { store, daos, publicUrl, clientScript, log }: WebOptions, prefix: string): void {
  const gate = createNodeGate();
  const scriptUrl = `./client.js?v=${createHash("sha256").update(clientScript).digest("hex").slice(0, 12)}`;
  const render = (c: Context, page: Page, status: ContentfulStatusCode = 200): Response | Promise<Response> =>
    c.html(documentOf(page, scriptUrl), status);

  function requestOf(c: Context): LinkRequest {
    const link = parsePageLink(c.req.param("link") ?? "");
    const dao = daos.find(({ id }) => id === link?.dao);
    if (!link || !dao) throw new DeadLink(404, NO_SUCH_PAGE);
    return { store, dao, link, log, ask: gate(visitorOf(c)) };
  }

  function explain(c: Context, error: unknown): [Problem, ContentfulStatusCode] {
    if (error instanceof DeadLink) {
      return [{ heading: error.heading, text: error.message, instead: error.instead }, error.status];
    }
    if (error instanceof InputError) return [{ heading: "That cannot be done", text: error.message }, 400];
    if (error instanceof BusyError) {
      c.header("Retry-After", "5");
      return [{ heading: "Too many requests", text: "This page is busy. Try again in a few seconds." }, 429];
    }
    if (isChainFailure(error)) {
      log.debug({ err: error }, "A page could not read the chain");
      return [{ heading: "No answer from the chain", text: "The bot cannot read the chain now. Try again soon." }, 503];
    }
    log.error({ err: error, route: c.req.routePath }, "A web request failed");
    return [{ heading: "Something went wrong", text: "The bot could not answer. Try again soon." }, 500];
  }

  app.get("/client.js", (c) =>
    c.body(clientScript, 200, {
      "Content-Type": "text/javascript; charset=utf-8",
      "Cache-Control": c.req.url.endsWith(scriptUrl.slice(1)) ? "public, max-age=31536000, immutable" : "no-store",
    }),
  );
  // Relative URLs need the slash.
  if (prefix) app.get(prefix, (c) => c.redirect(`${prefix}/`));
  app.get("/", async (c) => render(c, await listingPage(store, daos)));
  app.get("/:link", async (c) => {
    const request = requestOf(c);
    return render(c, await linkedPage(request, pageUrl(publicUrl ?? new URL(c.req.url).origin, request.link)));
  });
  for (const [name, answer] of Object.entries(ENDPOINTS)) {
    app.get(`/:link/${name}`, async (c) => {
      try {
        return c.json(await answer(requestOf(c), c.req.query()));
      } catch (error) {
        const [{ text }, status] = explain(c, error);
        return c.json({ error: text } satisfies ErrorAnswer, status);
      }
    });
  }
  app.notFound((c) => render(c, problemPage(NO_SUCH_PAGE), 404));
  app.onError((error, c) => {
    if (error instanceof HTTPException) return error.getResponse();
    const [problem, status] = explain(c, error);
    return render(c, problemPage(problem), status);
  });
}

/** The nearest proxy's word, or the socket's. A forged header dodges a visitor's own limit, but not the common one. */
function visitorOf(c: Context): string {
  const forwarded = c.req.header("X-Forwarded-For")?.split(",").at(-1)?.trim().slice(0, 64);
  return forwarded || ((c.env as HttpBindings | undefined)?.incoming?.socket.remoteAddress ?? "");
}
