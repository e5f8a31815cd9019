// Composes boards and briefings, with each chat's own titles and flags.
import { boardMessage, briefingMessage } from "../../messages/overviews.ts";
import { loadAnnotations } from "../../storage/cards.ts";
import type { Job } from "../../storage/outbox.ts";
import { overviewOf } from "../../storage/overviews.ts";
import { listProposals } from "../../storage/proposals.ts";
import { type Composed, type ComposerOptions, type Content, contentOf } from "./content.ts";

/** A briefing looks at the live proposals and the newest others, up to this many in all. */
const MAX_BRIEFED = 200;

export const isOverview = (kind: string): boolean => kind === "board" || kind === "briefing";

/** Builds the posts of a board or a briefing. `jobs` are all for the alert `alertId`. */
export async function composeOverview(options: ComposerOptions, alertId: number, jobs: Job[]): Promise<Composed[]> {
  const { store, daos, publicUrl } = options;
  const { dao: id, period } = await overviewOf(store.db, alertId);
  if (!daos.some((one) => one.id === id)) await options.refreshDaos?.();
  const dao = daos.find((one) => one.id === id);
  if (!dao) return jobs.map((job) => ({ job }));
  const proposals = await listProposals(store, id, period ? { limit: MAX_BRIEFED } : { liveOnly: true });
  const keys = proposals.map(({ key }) => key);
  const chatIds = jobs.map(({ delivery }) => delivery.chatId);
  const annotationOf = await loadAnnotations(store.db, id, keys, chatIds);
  // Most chats have no titles or flags of their own, and share one message.
  const contents = new Map<string, Content>();
  return jobs.map((job) => {
    const subjects = proposals.map((proposal) => {
      const annotation = annotationOf(proposal.key, job.delivery.chatId);
      return { dao, proposal, number: proposal.number, annotation, publicUrl };
    });
    const variant = JSON.stringify(subjects.map(({ annotation }) => annotation));
    const content =
      contents.get(variant) ??
      contentOf(period ? briefingMessage(dao.name, subjects, period) : boardMessage(dao.name, subjects));
    contents.set(variant, content);
    return { job, content };
  });
}
