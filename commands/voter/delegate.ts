import type { Dao } from "../../governance/governor.ts";
import type { Vote } from "../../governance/model.ts";
import { type DelegateRecord, delegateMessage } from "../../messages/votes.ts";
import { type NumberedProposal, proposalByKey } from "../../storage/proposals.ts";
import { ADDRESS, ADDRESS_FILLERS, resolveAddress } from "../core/addresses.ts";
import type { ReadCommand, Scope } from "../core/command.ts";
import { daoOption, pickDao } from "../core/daos.ts";
import { fromNode } from "../core/node.ts";
import { asSubjects, type StoredSubject } from "../core/references.ts";
import { delegateJson, participationGap, voteJson, withRecords } from "../core/voting-record.ts";

const MAX_VOTES_SHOWN = 5;

/** Leaves out the proposals that are flagged as scams. */
async function withSubjects(
  scope: Scope,
  dao: Dao,
  votes: DelegateRecord["votes"],
): Promise<{ subject: StoredSubject; vote: Vote }[]> {
  const found: { stored: NumberedProposal; vote: Vote }[] = [];
  for (const { proposal, vote } of votes) {
    const stored = await proposalByKey(scope.context.store.db, dao.id, proposal.key);
    if (stored) found.push({ stored, vote });
  }
  const subjects = await asSubjects(
    scope,
    dao,
    found.map(({ stored }) => stored),
  );
  return found.flatMap(({ vote }, index) => {
    const subject = subjects[index];
    return subject && !subject.annotation.flag ? [{ subject, vote }] : [];
  });
}

export const delegate: ReadCommand = {
  name: "delegate",
  description: "Show a delegate's voting power, participation and recent votes",
  example: "0x12…ab",
  mayBePublic: true,
  options: [
    {
      name: "address",
      description: "The delegate's address or name",
      required: true,
      shape: ADDRESS,
      fillers: `${ADDRESS_FILLERS}|to`,
    },
    daoOption,
  ],

  async run(scope, args) {
    const { store, publicUrl } = scope.context;
    const dao = pickDao(scope, args.dao);
    const address = await resolveAddress(scope, dao.chain, args.address ?? "");
    const power = await fromNode(scope, dao.governor.votingPower(address, []));
    const [record] = await withRecords(store, dao, [{ address, power: power.power }]);
    if (!record) throw new Error("A delegate has no record");
    const recent = await withSubjects(scope, dao, record.votes);
    const gap = await participationGap(store, dao);
    const votes = recent.map(({ subject, vote }) => {
      const { id, number, title } = subject.proposal;
      return { id, number, title: subject.annotation.title ?? title, ...voteJson(vote) };
    });
    return {
      message: await delegateMessage(dao, { record, power, recent: recent.slice(0, MAX_VOTES_SHOWN), gap, publicUrl }),
      json: { dao: dao.id, ...delegateJson(dao, record), token: { ...power.token }, votes },
      gaps: [gap],
    };
  },
};
