// Each DAO's state as the database has it, for /status, /healthz, the log and the read commands.
import { readCursors } from "../../storage/feeds.ts";
import { type History, readHistories } from "../../storage/histories.ts";
import { listProblems } from "../../storage/problems.ts";
import type { Store } from "../../storage/store.ts";

export type HistoryStatus =
  | { state: "complete" }
  /** The blocks from `block` on have been searched. `percent` is absent until the first block is known. */
  | { state: "reading"; block: number; percent?: number }
  /** The nodes have nothing before `block`, whose time is `timestamp`. */
  | { state: "pruned"; block: number; timestamp?: number };

export interface DaoStatus {
  state: "starting" | "live" | "catching up" | "failing" | "disabled";
  /** The last block handled. */
  block: number | null;
  /** What is wrong with it, in whole sentences. */
  problems: string[];
  history: HistoryStatus;
}

export function historyStatus(history: History | undefined): HistoryStatus {
  if (!history || history.state === "complete") return { state: "complete" };
  const { first_block: first, last_block: last, reached: block } = history;
  if (history.state === "pruned") return { state: "pruned", block, timestamp: history.reached_timestamp ?? undefined };
  const share = first === null ? undefined : (last + 1 - block) / Math.max(1, last + 1 - first);
  // After the search, the proposals that it found are still to be read.
  return { state: "reading", block, percent: share && Math.min(99, Math.floor(100 * share)) };
}

/** One sentence on a history that is not complete. */
export function describeHistory(history: HistoryStatus): string | undefined {
  if (history.state === "complete") return undefined;
  if (history.state === "reading") return `Reading its history, newest first: ${history.percent ?? 0}% done.`;
  const date =
    history.timestamp === undefined ? "" : `${new Date(history.timestamp * 1000).toISOString().slice(0, 10)}, `;
  return `Its history is complete only from ${date}block ${history.block.toLocaleString("en-US")}: the node keeps nothing older. An archive node would fill in the rest.`;
}

export async function daoStatuses(store: Store, ids: string[]): Promise<Map<string, DaoStatus>> {
  const cursors = new Map((await readCursors(store, ids)).map((cursor) => [cursor.id, cursor]));
  const histories = new Map((await readHistories(store.db, ids)).map((history) => [history.dao, history]));
  const allProblems = await listProblems(store.db);

  function statusOf(id: string): DaoStatus {
    const cursor = cursors.get(id);
    const problems = allProblems.filter(({ subject }) => subject === id);
    const fault = (["disabled", "failing"] as const).find((state) => problems.some(({ topic }) => topic === state));
    return {
      state: fault ?? (!cursor ? "starting" : cursor.block < cursor.head ? "catching up" : "live"),
      block: cursor?.block ?? null,
      problems: problems.map(({ text }) => text),
      history: cursor ? historyStatus(histories.get(id)) : { state: "reading", block: 0 },
    };
  }
  return new Map(ids.map((id) => [id, statusOf(id)]));
}
