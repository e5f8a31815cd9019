import { InputError, mayStillRun } from "../../governance/model.ts";
import { ownPageUrl } from "../../messages/buttons.ts";
import { paragraphs } from "../../messages/lines.ts";
import { howToSign } from "../../messages/signing.ts";
import { statusLabel } from "../../messages/standing.ts";
import { about } from "../../messages/subject.ts";
import type { Command } from "../core/command.ts";
import { daoOption } from "../core/daos.ts";
import { findSubject, proposalOption } from "../core/references.ts";

export const cancel: Command = {
  name: "cancel",
  description: "Withdraw your own proposal",
  example: "5",
  personal: true,
  options: [proposalOption, daoOption],

  async run(scope, args) {
    const subject = await findSubject(scope, args);
    const { dao, proposal, number } = subject;
    if (!mayStillRun(proposal.status)) {
      throw new InputError(`It is too late to cancel #${number}. Its status is: ${statusLabel(proposal)}.`);
    }
    const call = dao.governor.intents?.cancel?.(proposal);
    if (!call) throw new InputError(`The bot cannot cancel this proposal of ${dao.name}.`);
    const url = ownPageUrl(subject, "cancel");
    const link = url ? { url, isOwnPage: true } : undefined;
    const { lines, buttons } = await howToSign(dao.chain, call, { label: "Review and sign", link, inChat: true });
    const caution = "This ends the proposal for good. Its proposer can do it, for as long as the DAO's rules allow.";
    return { message: about(subject, "Cancel", { lines: paragraphs([[caution]], lines), buttons }) };
  },
};
