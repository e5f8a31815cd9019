import type { Logger } from "pino";
import { within } from "../chain/waiting.ts";
import type { Scope } from "../commands/core/command.ts";
import { ContractError, type Dao, NodeError } from "../governance/governor.ts";
import { type PageLink, pageUrl } from "../governance/links.ts";
import type { Store } from "../storage/store.ts";
import { type AskNode, BusyError } from "./node-gate.ts";

/** One request about a DAO. */
export interface DaoRequest {
  store: Store;
  dao: Dao;
  /** The relative path from this request's page to the site's root. */
  root: string;
  /** For the queries that the pages share with the commands. */
  scope: Scope;
  ask: AskNode;
  log: Logger;
}

/** One request under a link that a chat's button can hold. */
export interface LinkRequest extends DaoRequest {
  link: PageLink;
}

export function daoUrl(root: string, dao: Pick<Dao, "id">): string {
  return `${root}/daos/${dao.id}`;
}

/** A link as a URL relative to another link's page, so that it holds under a proxy's path prefix. */
export function relativeUrl(link: PageLink): string {
  return pageUrl(".", link);
}

export function isChainFailure(error: unknown): boolean {
  return error instanceof NodeError || error instanceof ContractError || error instanceof BusyError;
}

/** Waits for an answer that the page can do without. Undefined if it fails, or takes longer than `maxWaitMs`. */
export async function ifAvailable<T>(
  request: LinkRequest,
  answer: Promise<T>,
  maxWaitMs: number,
): Promise<T | undefined> {
  const settled = answer.catch((error: unknown) => {
    request.log[isChainFailure(error) ? "debug" : "warn"](
      { err: error, dao: request.dao.id },
      "A page went without a read",
    );
    return undefined;
  });
  return within(maxWaitMs, settled);
}

export function chainIdOf({ dao, ask }: LinkRequest): Promise<string> {
  return ask(`chain id ${dao.network}`, Number.POSITIVE_INFINITY, () => dao.chain.chainId());
}

export function networkName(dao: Dao): string {
  return dao.chain.kind === "starknet" && !/starknet/i.test(dao.network) ? `Starknet ${dao.network}` : dao.network;
}
