// What the pages, the signing endpoints and the API share: finding a request's DAO, and explaining an error.
import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { Logger } from "pino";
import type { Dao } from "../governance/governor.ts";
import { parsePageLink } from "../governance/links.ts";
import { InputError } from "../governance/model.ts";
import { isListed } from "../governance/registry.ts";
import type { Store } from "../storage/store.ts";
import { BusyError, createNodeGate } from "./node-gate.ts";
import type { Problem } from "./pages/layout.ts";
import { type DaoRequest, isChainFailure, type LinkRequest } from "./request.ts";
import { DeadLink } from "./resolve-link.ts";

export interface SiteOptions {
  store: Store;
  daos: Dao[];
  /** It may end in a path, which a proxy may strip or keep. */
  publicUrl?: string;
  log: Logger;
}

export interface Site {
  /** The DAOs that the home page and the API list: the operator's. Those that chats added have pages too. */
  listedDaos(): Dao[];
  /** For a route with a `:dao`. Throws `DeadLink` if there is no such DAO. */
  daoRequest(c: Context): DaoRequest;
  /** For a route with a `:link`. Throws `DeadLink` if it is not a link of ours. */
  linkRequest(c: Context): LinkRequest;
  /** What to tell the visitor about an error, and with which status. */
  explain(c: Context, error: unknown): [Problem, ContentfulStatusCode];
}

export const NO_SUCH_PAGE = {
  heading: "There is no such page",
  text: "The link may have been cut short. Open it again from the chat.",
};

/**
 * The visitor's address, as the nearest proxy or the socket gives it. A forged header dodges a visitor's own limit, but
 * not the common one.
 */
export function visitorOf(c: Context): string {
  const forwarded = c.req.header("X-Forwarded-For")?.split(",").at(-1)?.trim().slice(0, 64);
  return forwarded || ((c.env as HttpBindings | undefined)?.incoming?.socket.remoteAddress ?? "");
}

/** The relative path from a request's page to the site's root. Absolute paths would break under a proxy's prefix. */
export function rootOf(c: Context): string {
  const depth = c.req.path.split("/").length - 2;
  return depth > 0 ? Array(depth).fill("..").join("/") : ".";
}

export function createSite({ store, daos, publicUrl, log }: SiteOptions): Site {
  const gate = createNodeGate();
  const context = { store, daos, publicUrl, log, networks: [], senders: {}, wakeOutbox() {} };

  function requestFor(c: Context, key: string | undefined): DaoRequest {
    const dao = daos.find(({ id }) => id === key);
    if (!dao) throw new DeadLink(404, NO_SUCH_PAGE);
    return { store, dao, log, root: rootOf(c), scope: { context, followed: [] }, ask: gate(visitorOf(c)) };
  }

  return {
    listedDaos: () => daos.filter(isListed),
    daoRequest: (c) => requestFor(c, c.req.param("dao")),
    linkRequest(c) {
      const link = parsePageLink(c.req.param("link") ?? "");
      if (!link) throw new DeadLink(404, NO_SUCH_PAGE);
      return { ...requestFor(c, link.dao), link };
    },
    explain(c, error) {
      if (error instanceof DeadLink) {
        return [{ heading: error.heading, text: error.message, instead: error.instead }, error.status];
      }
      if (error instanceof InputError) return [{ heading: "That cannot be done", text: error.message }, 400];
      if (error instanceof BusyError) {
        if (!c.res.headers.has("Retry-After")) c.header("Retry-After", "5");
        return [{ heading: "Too many requests", text: "There are too many requests. Try again in a moment." }, 429];
      }
      if (isChainFailure(error)) {
        log.debug({ err: error }, "A page could not read the chain");
        const text = "The bot cannot read the chain now. Try again soon.";
        return [{ heading: "No answer from the chain", text }, 503];
      }
      log.error({ err: error, route: c.req.routePath }, "A web request failed");
      return [{ heading: "Something went wrong", text: "The bot could not answer. Try again soon." }, 500];
    },
  };
}
