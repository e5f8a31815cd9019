import { mayBeCanceled } from "../../governance/intent.ts";
import { pageUrl } from "../../governance/links.ts";
import { InputError } from "../../governance/model.ts";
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
    const { dao, proposal, number, publicUrl } = subject;
    if (!mayBeCanceled(proposal)) {
      throw new InputError(`It is too late to cancel #${number}. Its status is: ${statusLabel(proposal)}.`);
    }
    const call = dao.governor.intents?.cancel?.(proposal);
    if (!call) throw new InputError(`The bot cannot cancel this proposal of ${dao.name}.`);
    const url =
      publicUrl &&
      pageUrl(publicUrl, {
        kind: "proposal",
        dao: dao.id,
        number: String(number),
        action: "cancel",
        key: proposal.key,
      });
    const link = url ? { url, isOwnPage: true } : undefined;
    const { lines, buttons } = await howToSign(dao.chain, call, { label: "Review and sign", link, inChat: true });
    const caution = "This ends the proposal for good. Its proposer can do it, for as long as the DAO's rules allow.";
    return { message: about(subject, "Cancel", { lines: paragraphs([[caution]], lines), buttons }) };
  },
};
