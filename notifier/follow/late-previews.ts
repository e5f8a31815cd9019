// Finishes the previews that missed their deadline. Their alerts went out with the raw call, and are now edited.
import type { Proposal } from "../../governance/model.ts";
import { type CallPreview, isIncomplete } from "../../governance/preview.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { reviseCards } from "../../storage/alerts.ts";
import { invalidateCursor } from "../../storage/feeds.ts";
import { putProposal, trackedProposals, withIncompletePreviews } from "../../storage/proposals.ts";
import type { Store } from "../../storage/store.ts";
import type { FollowedDao } from "./cursors.ts";

/**
 * A proposal's title once its preview has arrived. A proposal with no words of its own takes its title from its first
 * call.
 */
function titleWith(preview: CallPreview[], { title, preview: raw }: Proposal): string {
  const [before, after] = [raw[0]?.summary, preview[0]?.summary];
  return before && after && title.startsWith(before) ? oneLine(after + title.slice(before.length)) : title;
}

/** Tries each incomplete preview once, and calls `onEdit` after each that it stores. Returns how many remain. */
export async function finishPreviews(store: Store, dao: FollowedDao, onEdit: () => void): Promise<number> {
  let remaining = 0;
  for (const { number, ...proposal } of await withIncompletePreviews(store.db, dao.id)) {
    const preview = await dao.governor.preview(proposal);
    const decoded = (calls: CallPreview[]): number => calls.filter((call) => !call.raw).length;
    if (isIncomplete(preview)) remaining++;
    if (isIncomplete(preview) && decoded(preview) <= decoded(proposal.preview)) continue;
    await store.write(async (db) => {
      const [tracked] = await trackedProposals(db, dao.id, [proposal.id]);
      if (tracked?.proposal.key !== proposal.key) return;
      const finished = { ...tracked.proposal, preview, title: titleWith(preview, tracked.proposal) };
      await putProposal(db, dao.id, { ...tracked, proposal: finished }, number);
      await reviseCards(db, dao.id, [proposal.key], { now: Date.now() });
      await invalidateCursor(db, dao.id);
    });
    onEdit();
  }
  return remaining;
}
