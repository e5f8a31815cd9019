import { createHash } from "node:crypto";
import type { Context, Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { pageUrl } from "../../governance/links.ts";
import type { Store } from "../../storage/store.ts";
import { calendarOf } from "../calendar.ts";
import { daoUrl } from "../request.ts";
import { ENDPOINTS } from "../signing/endpoints.ts";
import type { ErrorAnswer } from "../signing/protocol.ts";
import { NO_SUCH_PAGE, rootOf, type Site } from "../site.ts";
import { daoPage } from "./dao.ts";
import { delegatesPage } from "./delegates.ts";
import { homePage } from "./home.ts";
import { documentOf, type Page, problemPage } from "./layout.ts";
import { linkedPage } from "./linked.ts";
import { listQuery } from "./lists.ts";
import { treasuryPage } from "./treasury.ts";

export interface PageOptions {
  store: Store;
  publicUrl?: string;
  /** The bundle of web/client. */
  clientScript: string;
  /** Present if the operator has turned WalletConnect on. `script` is its bundle. */
  walletConnect?: { projectId: string; relayUrl: string; script: string };
}

/** Serves a script, and returns its relative URL. That holds its hash, so browsers may keep it for good. */
function serveScript(app: Hono, name: string, script: string): string {
  const version = createHash("sha256").update(script).digest("hex").slice(0, 12);
  app.get(`/${name}`, (c) =>
    c.body(script, 200, {
      "Content-Type": "text/javascript; charset=utf-8",
      "Cache-Control": c.req.query("v") === version ? "public, max-age=31536000, immutable" : "no-store",
    }),
  );
  return `./${name}?v=${version}`;
}

export function addPages(app: Hono, site: Site, options: PageOptions): void {
  const scriptUrl = serveScript(app, "client.js", options.clientScript);
  const walletConnect = options.walletConnect && {
    projectId: options.walletConnect.projectId,
    relayUrl: options.walletConnect.relayUrl,
    scriptUrl: serveScript(app, "wallet-connect.js", options.walletConnect.script),
  };
  const siteUrl = (c: Context): string => options.publicUrl ?? new URL(c.req.url).origin;
  const render = (c: Context, page: Page, status: ContentfulStatusCode = 200): Response | Promise<Response> =>
    c.html(documentOf(page, { scriptUrl, root: rootOf(c) }), status);

  app.get("/", async (c) => render(c, await homePage(options.store, site.listedDaos(), c.req.query())));
  app.get("/daos/:dao", async (c) => render(c, await daoPage(site.daoRequest(c), c.req.query())));
  app.get("/daos/:dao/delegates", async (c) => render(c, await delegatesPage(site.daoRequest(c), c.req.query())));
  app.get("/daos/:dao/treasury", async (c) => render(c, await treasuryPage(site.daoRequest(c))));
  app.get("/daos/:dao/calendar.ics", async (c) =>
    c.body(await calendarOf(site.daoRequest(c), siteUrl(c)), 200, { "Content-Type": "text/calendar; charset=utf-8" }),
  );

  // The addresses that people guess.
  app.get("/daos", (c) => c.redirect("./"));
  app.get("/daos/:dao/", (c) => c.redirect(daoUrl(rootOf(c), site.daoRequest(c).dao)));
  app.get(String.raw`/:dao{[\w-]+}`, (c) => c.redirect(daoUrl(".", site.daoRequest(c).dao)));
  app.get(String.raw`/:link{[\w-]+~\d+}`, (c) => c.redirect(`./${c.req.param("link")}~view`));

  app.get("/:link", async (c) => {
    const request = site.linkRequest(c);
    const wholeDescription = c.req.query("description") === "whole";
    const votersPage = listQuery.parse(c.req.query()).page;
    const url = pageUrl(siteUrl(c), request.link);
    return render(c, await linkedPage(request, { url, walletConnect, wholeDescription, votersPage }));
  });
  for (const [name, answer] of Object.entries(ENDPOINTS)) {
    app.get(`/:link/${name}`, async (c) => {
      try {
        return c.json(await answer(site.linkRequest(c), c.req.query()));
      } catch (error) {
        const [{ text }, status] = site.explain(c, error);
        return c.json({ error: text } satisfies ErrorAnswer, status);
      }
    });
  }

  app.notFound((c) => render(c, problemPage(NO_SUCH_PAGE), 404));
  app.onError((error, c) => {
    if (error instanceof HTTPException) return error.getResponse();
    const [problem, status] = site.explain(c, error);
    return render(c, problemPage(problem), status);
  });
}
