// The lists that the web pages show. They leave out the proposals that a DAO has flagged as scams.
import type { Status } from "../governance/model.ts";
import { annotationsFor } from "./cards.ts";
import { type NumberedProposal, proposalByKey } from "./proposals.ts";
import type { Store } from "./store.ts";

export interface ProposalSearch {
  /** Words that the title must all have, or a proposal's number. */
  text?: string;
  statuses?: Status[];
  offset?: number;
  limit: number;
}

/** The newest first, each under its moderators' title if it has one. `total` counts the matches on every page. */
export async function searchProposals(
  store: Store,
  dao: string,
  { text = "", statuses, offset = 0, limit }: ProposalSearch,
): Promise<{ proposals: NumberedProposal[]; total: number }> {
  const rows = await store.db
    .selectFrom("proposals")
    .select(["key", "number", "title"])
    .where("dao", "=", dao)
    .$if(statuses !== undefined, (query) => query.where("status", "in", statuses ?? []))
    .execute();
  const annotationOf = await annotationsFor(
    store,
    dao,
    rows.map(({ key }) => key),
  );
  // SQLite folds the case of ASCII letters only, so titles are matched here.
  const words = text.toLowerCase().split(/\s+/);
  const found = rows
    .filter(({ key }) => !annotationOf(key).flag)
    .map((row) => ({ ...row, title: annotationOf(row.key).title ?? row.title }))
    .filter(
      ({ title, number }) =>
        text.replace("#", "") === String(number) || words.every((word) => title.toLowerCase().includes(word)),
    )
    .sort((a, b) => b.number - a.number);
  const page = await Promise.all(
    found.slice(offset, offset + limit).map(async ({ key, title }) => {
      const proposal = await proposalByKey(store.db, dao, key);
      return proposal ? [{ ...proposal, title }] : [];
    }),
  );
  return { proposals: page.flat(), total: found.length };
}
