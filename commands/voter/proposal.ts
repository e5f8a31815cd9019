import { cardMessage } from "../../messages/card.ts";
import { timeLeft } from "../../messages/standing.ts";
import { trackCard } from "../../storage/cards.ts";
import type { ReadCommand } from "../core/command.ts";
import { daoOption, progressOf } from "../core/daos.ts";
import { previewJson, proposalJson } from "../core/json.ts";
import { findSubject, proposalOption } from "../core/references.ts";

export const proposal: ReadCommand = {
  name: "proposal",
  description: "Show a proposal with its tally and vote buttons",
  example: "5",
  mayBePublic: true,
  options: [proposalOption, daoOption],

  async run(scope, args) {
    const { context, caller } = scope;
    const subject = await findSubject(scope, args);
    const { dao, proposal } = subject;
    const left = timeLeft(proposal, (await progressOf(scope, dao)).now);
    return {
      // In a chat the card stays, where the time left would soon be wrong.
      message: await cardMessage(subject, { remark: caller ? undefined : left }),
      onPosted: caller && ((post) => trackCard(context.store, caller.from, dao.id, proposal, post)),
      json: {
        ...proposalJson(subject),
        description: proposal.description ?? null,
        calls: proposal.preview.map(previewJson),
      },
    };
  },
};
