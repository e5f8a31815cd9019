import { ACCOUNT_INTENTS, type AccountIntentName } from "./intent.ts";
import type { Choice } from "./model.ts";

export type PageAction = Choice | "view" | "execute" | "cancel";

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
  /** `to` names a delegate, and `draft` the stored values of the other fields. A link has at most one of them. */
  | { kind: "account"; dao: string; intent: AccountIntentName; to?: string; draft?: string };

function partsOf(link: PageLink): (string | undefined)[] {
  if (link.kind === "proposal") return [link.number, [link.action, ...(link.options ?? [])].join("-"), link.key];
  return link.kind === "draft" ? ["propose", link.draft] : [link.intent, link.to ?? link.draft];
}

export function pageUrl(publicUrl: string, link: PageLink): string {
  return `${publicUrl.replace(/\/+$/, "")}/${[link.dao, ...partsOf(link)].filter(Boolean).join("~")}`;
}

const PROPOSAL_LINK =
  /^([\w-]+)~(\d{1,78})~(yes(?:-\d{1,3}){0,255}|no|abstain|view|execute|cancel)(?:~([0-9a-f]{12}))?$/;
// A draft's id has 24 characters, so it is never mistaken for an address.
const OTHER_LINK = /^([\w-]+)~([a-z]+)(?:~(?:([\w-]{24})|(0x[0-9a-f]{1,64})|([\w-]{1,40})))?$/;

export function parsePageLink(segment: string): PageLink | undefined {
  const [, proposalDao, number, action = "", key] = PROPOSAL_LINK.exec(segment) ?? [];
  if (proposalDao && number) {
    const [verb, ...options] = action.split("-");
    const approved = options.length > 0 && { options };
    return { kind: "proposal", dao: proposalDao, number, action: verb as PageAction, key, ...approved };
  }
  const [, dao, word, id, to, otherId] = OTHER_LINK.exec(segment) ?? [];
  const [draft, intent] = [id ?? otherId, ACCOUNT_INTENTS.find((name) => name === word)];
  if (dao && word === "propose" && draft) return { kind: "draft", dao, draft };
  return dao && intent ? { kind: "account", dao, intent, to, draft } : undefined;
}
