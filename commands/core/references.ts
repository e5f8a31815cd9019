// Finds the proposal that a person means.

import type { Dao } from "../../governance/governor.ts";
import { InputError } from "../../governance/model.ts";
import { statusLabel } from "../../messages/standing.ts";
import { type MessageSubject, subjectTitle } from "../../messages/subject.ts";
import { annotationsFor } from "../../storage/cards.ts";
import { findLinkedProposal } from "../../storage/linked-proposal.ts";
import { findProposal, listProposals, type NumberedProposal, newestProposal } from "../../storage/proposals.ts";
import type { Args, Option, Scope, Suggestion } from "./command.ts";
import { candidateDaos, pickDao, progressOf } from "./daos.ts";
import { quote } from "./words.ts";

/** `5`, `#5`, `carmine#5` or a full id. Buttons add `~` and the start of the proposal's key. */
const REFERENCE = String.raw`(?:(?:proposal|prop|n[or])\.?[#№]?|([\w-]+)#|[#№]|n[°º])?(0x[0-9a-f]{1,64}|\d{1,78}|Qm[0-9a-z]{44}|baf[a-z2-7]{50,70})(?:~(\w{1,12}))?`;
/** How many of a DAO's newest proposals autocomplete searches. */
const MAX_SEARCHED = 100;

export interface StoredSubject extends MessageSubject {
  dao: Dao;
  proposal: NumberedProposal;
  number: number;
}

export const proposalOption: Option & { shape: string } = {
  name: "id",
  description: "The proposal's number",
  required: true,
  shape: REFERENCE,
  // Without its dot or "proposal" before it, "no" may be a vote.
  fillers: String.raw`(?:proposal|prop)\.?\s+(?:no(?=\.?\s*\d)|number|nr)|no(?=\.\s*\d)|proposals?|prop|poll|vote|details|info|number|num|nr|n[°º]|id|[#№]`,
  suggest: suggestProposals,
};

/** Adds to each proposal what the moderators of the asker's chat have said of it. */
export async function asSubjects(scope: Scope, dao: Dao, proposals: NumberedProposal[]): Promise<StoredSubject[]> {
  const { store, publicUrl } = scope.context;
  const keys = proposals.map(({ key }) => key);
  const annotationOf = await annotationsFor(store, dao.id, keys, scope.caller?.from);
  return proposals.map((proposal) => ({
    dao,
    proposal,
    number: proposal.number,
    annotation: annotationOf(proposal.key),
    publicUrl,
  }));
}

export function parseReference(text: string): { dao?: string; id: bigint | string; key?: string } | undefined {
  const [, dao, id, key] = new RegExp(`^${REFERENCE}$`, "i").exec(text) ?? [];
  return id === undefined ? undefined : { dao, id: /^\d/.test(id) ? BigInt(id) : id, key };
}

async function notFound(scope: Scope, dao: Dao, text: string): Promise<InputError> {
  const newest = await newestProposal(scope.context.store, dao.id);
  const { syncing } = await progressOf(scope, dao);
  if (syncing) return new InputError(`The bot is still reading ${dao.name}'s history. Try again in a while.`);
  const hint = newest ? `Its newest is #${newest.number}.` : "It has none yet.";
  return new InputError(`${dao.name} has no proposal ${quote(text.replace(/^[#№]/, ""))}. ${hint}`);
}

/** The proposal that the `id` and `dao` arguments name. Throws `InputError`. */
export async function findSubject(scope: Scope, { id: text = "", dao: name }: Args): Promise<StoredSubject> {
  const reference = parseReference(text);
  if (!reference)
    throw new InputError(`${quote(text)} is not a proposal's number. Give one such as 5, or see /proposals.`);
  const dao = pickDao(scope, reference.dao ?? name);
  const other = reference.dao === undefined || name === undefined ? dao : pickDao(scope, name);
  if (other.id !== dao.id) {
    throw new InputError(
      `You named two DAOs, ${dao.name} and ${other.name}. Name one, as in “${dao.id} ${reference.id}” or “${other.id} ${reference.id}”.`,
    );
  }
  const { store } = scope.context;
  const proposal = await (reference.key && typeof reference.id === "bigint"
    ? findLinkedProposal(store, dao.id, reference.id, reference.key)
    : findProposal(store, dao.id, reference.id));
  if (reference.key && !proposal?.key.startsWith(reference.key)) {
    throw new InputError(
      "That proposal is gone: the blockchain replaced the block that held it (a reorg). See /proposals.",
    );
  }
  const [subject] = proposal ? await asSubjects(scope, dao, [proposal]) : [];
  if (!subject) throw await notFound(scope, dao, text);
  return subject;
}

async function suggestProposals(scope: Scope, args: Args): Promise<Suggestion[]> {
  const { store } = scope.context;
  const daos = candidateDaos(scope, args.dao).slice(0, 10);
  const typed = parseReference(args.id ?? "");
  const subjects: StoredSubject[] = [];
  for (const dao of daos) {
    const exact = typed && (await findProposal(store, dao.id, typed.id));
    const newest = await listProposals(store, dao.id, { limit: args.id ? MAX_SEARCHED : Math.ceil(25 / daos.length) });
    const proposals = exact ? [exact, ...newest.filter(({ id }) => id !== exact.id)] : newest;
    subjects.push(...(await asSubjects(scope, dao, proposals)));
  }
  return subjects.map((subject) => {
    const { dao, number, proposal } = subject;
    const state = subject.annotation.flag ? "Flagged as a scam" : statusLabel(proposal);
    const label = `#${number} ${subjectTitle(subject, 50)} · ${state}`;
    return daos.length > 1
      ? { label: `${label} · ${dao.name}`, value: `${dao.id}#${number}` }
      : { label, value: String(number) };
  });
}
