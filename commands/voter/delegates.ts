import { InputError } from "../../governance/model.ts";
import { delegatesMessage } from "../../messages/votes.ts";
import { ADDRESS } from "../core/addresses.ts";
import type { ReadCommand, Scope } from "../core/command.ts";
import { daoCalled, onlyDaoOption, pickDao } from "../core/daos.ts";
import { delegateJson, participationGap, rankDelegates, withRecords } from "../core/voting-record.ts";
import { matchShape } from "../core/words.ts";

const MAX_SHOWN = 10;

/** Points a number or an address to the command that takes one, since neither was meant as a DAO's name. */
function checkIsName(scope: Scope, text: string | undefined): void {
  if (!scope.caller || text === undefined || daoCalled(scope, text)) return;
  const number = /^(?:(?:page|top|proposal)\s+)?[#№]?(\d{1,9})$/i.exec(text)?.[1];
  if (number) {
    throw new InputError(
      `/delegates takes no number: it lists the ${MAX_SHOWN} largest. To see who voted on proposal ${number}: /votes ${number}`,
    );
  }
  if (matchShape(ADDRESS, text))
    throw new InputError("/delegates takes no address: it lists the largest. To see one of them: /delegate ADDRESS");
}

export const delegates: ReadCommand = {
  name: "delegates",
  description: "List the largest delegates, and how often they vote",
  example: "",
  mayBePublic: true,
  options: [onlyDaoOption],

  async run(scope, args) {
    const { store, publicUrl } = scope.context;
    checkIsName(scope, args.dao);
    const dao = pickDao(scope, args.dao);
    const ranking = await rankDelegates(store, dao);
    const records = await withRecords(store, dao, ranking.delegates.slice(0, scope.caller && MAX_SHOWN));
    const gap = await participationGap(store, dao);
    return {
      message: await delegatesMessage(dao, { ranking, records: records.slice(0, MAX_SHOWN), gap, publicUrl }),
      json: records.map((record) => ({ ...delegateJson(dao, record), basis: ranking.basis })),
      gaps: [ranking.gap, gap],
    };
  },
};
