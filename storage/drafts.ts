import { createHash } from "node:crypto";
import type { DraftPart } from "../governance/governor.ts";
import type { Store } from "./store.ts";

/** What a person typed for `/propose`, `/stake` and the like. The signing page builds the call from it afresh. */
export interface DraftInput extends DraftPart {
  /** The calls that follow the first. */
  more?: DraftPart[];
}

/** Stores a draft and returns the id for its link. The id is a hash, so a link can never come to mean another draft. */
export function saveDraft(store: Store, dao: string, draft: DraftInput): Promise<string> {
  const document = JSON.stringify(draft);
  const id = createHash("sha256").update(`${dao} ${document}`).digest("base64url").slice(0, 24);
  return store.write(async (db) => {
    await db
      .insertInto("drafts")
      .values({ id, dao, document, created_at: Date.now() })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    return id;
  });
}

export async function findDraft(store: Store, dao: string, id: string): Promise<DraftInput | undefined> {
  const row = await store.db
    .selectFrom("drafts")
    .select("document")
    .where((draft) => draft.and({ id, dao }))
    .executeTakeFirst();
  return row && JSON.parse(row.document);
}
