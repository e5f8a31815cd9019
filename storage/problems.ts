import type { ProblemSubject } from "../governance/problems.ts";
import type { Db } from "./store.ts";

export interface Problem {
  subject: string;
  topic: string;
  text: string;
  /** When it began, by the wall clock. */
  since: number;
}

/** The key under which a subject's problems are stored. A network's has a colon, which no DAO's id has. */
export function subjectKey(subject: ProblemSubject): string {
  return "dao" in subject ? subject.dao : `network:${subject.network}`;
}

/** The problems of these subjects, or of all, oldest first. */
export function listProblems(db: Db, subjects?: ProblemSubject[]): Promise<Problem[]> {
  const all = db.selectFrom("problems").selectAll().orderBy("since").orderBy("topic");
  return (subjects ? all.where("subject", "in", subjects.map(subjectKey)) : all).execute();
}

/** Stores a problem, and returns true if it is new. One that is known only gets the new text. */
export async function saveProblem(db: Db, problem: Problem): Promise<boolean> {
  const { subject, topic, text } = problem;
  const { numUpdatedRows } = await db
    .updateTable("problems")
    .set({ text })
    .where((row) => row.and({ subject, topic }))
    .executeTakeFirst();
  if (numUpdatedRows > 0n) return false;
  await db.insertInto("problems").values(problem).execute();
  return true;
}

/** Deletes a problem, and returns it if there was one. */
export function deleteProblem(db: Db, subject: string, topic: string): Promise<Problem | undefined> {
  return db
    .deleteFrom("problems")
    .where((row) => row.and({ subject, topic }))
    .returningAll()
    .executeTakeFirst();
}
