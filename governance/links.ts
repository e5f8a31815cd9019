import type { Choice } from "./model.ts";

export type PageAction = Choice | "view" | "execute";

/**
 * What a link to the signing page asks for. It never holds a call: the server builds that. Posted links must keep
 * working, and each is one path segment because wallets' deep links mangle anything longer.
 */
export type PageLink =
  /**
   * `key` ties the link to one proposal, since a reorg can give its number to another. `options` are those that a yes
   * approves on an approval proposal, written as in `yes-1-3`.
   */
  | { kind: "proposal"; dao: string; number: string; action: PageAction; key?: string; options?: string[] }
  | { kind: "draft"; dao: string; draft: string }
  | { kind: "delegate"; dao: string };

export function pageUrl(publicUrl: string, link: PageLink): string {
  const rest =
    link.kind === "proposal"
      ? [link.number, [link.action, ...(link.options ?? [])].join("-"), ...(link.key ? [link.key] : [])]
      : link.kind === "draft"
        ? ["propose", link.draft]
        : ["delegate"];
  return `${publicUrl.replace(/\/+$/, "")}/${[link.dao, ...rest].join("~")}`;
}

const LINK =
  /^([\w-]+)~(?:(\d{1,78})~(yes(?:-\d{1,3}){0,255}|no|abstain|view|execute)(?:~([0-9a-f]{12}))?|propose~([\w-]{1,40})|delegate)$/;

export function parsePageLink(segment: string): PageLink | undefined {
  const [, dao, number, action, key, draft] = LINK.exec(segment) ?? [];
  if (!dao) return undefined;
  if (number) {
    const [verb, ...options] = (action ?? "").split("-");
    return { kind: "proposal", dao, number, action: verb as PageAction, key, ...(options.length > 0 && { options }) };
  }
  return draft ? { kind: "draft", dao, draft } : { kind: "delegate", dao };
}
