import type { Choice } from "./model.ts";

export type PageAction = Choice | "view" | "execute";

/**
 * What a link to the signing page asks for. It never holds a call: the server builds that. Posted links must keep
 * working, and each is one path segment because wallets' deep links mangle anything longer.
 */
export type PageLink =
  /** `key` ties the link to one proposal, since a reorg can give its number to another. */
  | { kind: "proposal"; dao: string; number: string; action: PageAction; key?: string }
  | { kind: "draft"; dao: string; draft: string }
  | { kind: "delegate"; dao: string };

export function pageUrl(publicUrl: string, link: PageLink): string {
  const rest =
    link.kind === "proposal"
      ? [link.number, link.action, ...(link.key ? [link.key] : [])]
      : link.kind === "draft"
        ? ["propose", link.draft]
        : ["delegate"];
  return `${publicUrl.replace(/\/+$/, "")}/${[link.dao, ...rest].join("~")}`;
}

const LINK =
  /^([\w-]+)~(?:(\d{1,78})~(yes|no|abstain|view|execute)(?:~([0-9a-f]{12}))?|propose~([\w-]{1,40})|delegate)$/;

export function parsePageLink(segment: string): PageLink | undefined {
  const [, dao, number, action, key, draft] = LINK.exec(segment) ?? [];
  if (!dao) return undefined;
  if (number) return { kind: "proposal", dao, number, action: action as PageAction, key };
  return draft ? { kind: "draft", dao, draft } : { kind: "delegate", dao };
}
