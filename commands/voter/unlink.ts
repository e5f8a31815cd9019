import { shortHex } from "../../governance/format.ts";
import { InputError } from "../../governance/model.ts";
import { say } from "../../messages/lines.ts";
import { forgetPerson, linksOf, removeLink } from "../../storage/people.ts";
import { ADDRESS, personOf } from "../core/addresses.ts";
import type { Command } from "../core/command.ts";
import { accountsOf } from "./link.ts";

export const unlink: Command = {
  name: "unlink",
  description: "Erase your linked addresses and reminders",
  example: "0x12…ab",
  personal: true,
  options: [
    {
      name: "address",
      description: "One address to drop; leave it out to erase everything",
      shape: `${ADDRESS}|all|everything`,
      async suggest(scope) {
        const addresses = (await linksOf(scope.context.store, personOf(scope))).map(({ address }) => address);
        return [...new Set(addresses)].map((value) => ({ label: shortHex(value), value }));
      },
    },
  ],

  async run(scope, { address }) {
    const { store } = scope.context;
    const person = personOf(scope);
    if (address === undefined || /^(all|everything)$/i.test(address)) {
      await forgetPerson(store, person);
      return { message: say("Erased: the bot has no addresses or reminders of yours.") };
    }
    // What is linked can be dropped as it is shown, even if it would now be refused.
    const exact = (await linksOf(store, person)).filter((link) => link.address === address.toLowerCase());
    let removed = false;
    for (const account of exact.length > 0 ? exact : await accountsOf(scope, address)) {
      for (const relation of ["own", "followed"] as const) {
        if (await removeLink(store, person, { ...account, relation })) removed = true;
      }
    }
    // Where others can read, the answer must not tell whether the address was theirs.
    if (!scope.caller.unseenByOthers) return { message: say("That address is not linked to you now.") };
    if (!removed) throw new InputError("That address is not linked to you. /link lists those that are.");
    return { message: say("Unlinked that address.") };
  },
};
