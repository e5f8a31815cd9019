import { delegatesMessage } from "../../messages/votes.ts";
import type { ReadCommand } from "../core/command.ts";
import { onlyDaoOption, pickDao } from "../core/daos.ts";
import { delegateJson, participationGap, rankDelegates, withRecords } from "../core/voting-record.ts";

const MAX_SHOWN = 10;

export const delegates: ReadCommand = {
  name: "delegates",
  description: "List the largest delegates, and how often they vote",
  example: "",
  mayBePublic: true,
  options: [onlyDaoOption],

  async run(scope, args) {
    const { store, publicUrl } = scope.context;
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
