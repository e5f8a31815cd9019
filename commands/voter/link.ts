import { shortHex } from "../../governance/format.ts";
import { InputError } from "../../governance/model.ts";
import { bold, code, command, paragraphs } from "../../messages/lines.ts";
import type { Line, Message } from "../../messages/message.ts";
import { addLink, type Link, linksOf, wantsReminders } from "../../storage/people.ts";
import { ADDRESS, ADDRESS_FILLERS, findAddress, notAnAddress, personOf } from "../core/addresses.ts";
import { type ChatScope, type Command, choices } from "../core/command.ts";
import { candidateDaos, daoOption } from "../core/daos.ts";
import { LIMITS } from "../core/limits.ts";
import { quote } from "../core/words.ts";

/** The address on each network where it can be one, so that no one has to name a network. */
export async function placesOf(scope: ChatScope, text: string, daoName?: string): Promise<Omit<Link, "relation">[]> {
  const daos = daoName === undefined ? scope.context.daos : candidateDaos(scope, daoName);
  const chains = [...new Map(daos.map((dao) => [dao.network, dao.chain]))];
  const found = await Promise.all(
    chains.map(async ([network, chain]) => {
      const address = await findAddress(scope, chain, text);
      return address === undefined ? [] : [{ network, address, kind: chain.kind }];
    }),
  );
  // Twenty bytes also make a felt, but no Starknet account is that short.
  const onEvm = found.flat().filter(({ kind }) => kind === "evm");
  const places = onEvm.length > 0 ? onEvm : found.flat();
  if (places.length === 0) throw notAnAddress(text);
  return places.map(({ network, address }) => ({ network, address }));
}

function addressesOf(links: Link[], relation: Link["relation"]): string[] {
  return [...new Set(links.filter((link) => link.relation === relation).map(({ address }) => address))];
}

function linksMessage(links: Link[]): Message {
  const section = (heading: string, relation: Link["relation"]): Line[] => {
    const lines = addressesOf(links, relation).map((address) => [code(address)]);
    return lines.length > 0 ? [[bold(heading)], ...lines] : [];
  };
  return {
    lines: paragraphs(section("Your addresses", "own"), section("You follow", "followed"), [
      [command("link"), " ADDRESS adds one of yours."],
      [command("link"), " follow ADDRESS adds a delegate whose votes you want to hear of."],
      links.length > 0 ? [command("unlink"), " erases them."] : [],
    ]),
  };
}

export const link: Command = {
  name: "link",
  description: "Tie your address to you, or follow a delegate's votes",
  example: "0x12…ab",
  personal: true,
  options: [
    {
      name: "address",
      description: "An address or a name; leave it out to list yours",
      shape: ADDRESS,
      fillers: ADDRESS_FILLERS,
    },
    {
      name: "as",
      description: "own (the default), or follow for a delegate",
      takes: "aside",
      shape: "own|follow",
      suggest: () => choices("own", "follow"),
    },
    daoOption,
  ],

  async run(scope, { address, as = "own", dao }) {
    const { store } = scope.context;
    const { unseenByOthers } = scope.caller;
    const person = personOf(scope);
    if (!/^(own|follow)$/i.test(as)) throw new InputError(`${quote(as)} is neither own nor follow.`);
    if (address === undefined) {
      if (unseenByOthers) return { message: linksMessage(await linksOf(store, person)) };
      throw new InputError("Send /link in a private chat with the bot, where no one else sees your addresses.");
    }

    const relation = /^own$/i.test(as) ? "own" : "followed";
    const added = (await placesOf(scope, address, dao)).map((place): Link => ({ ...place, relation }));
    const all = [...(await linksOf(store, person)), ...added];
    if (addressesOf(all, "own").length + addressesOf(all, "followed").length > LIMITS.linksPerPerson) {
      throw new InputError(`The limit is ${LIMITS.linksPerPerson} addresses. Drop one with /unlink ADDRESS.`);
    }
    for (const one of added) await addLink(store, person, one);

    const shown = unseenByOthers ? addressesOf(added, relation).map(shortHex).join(", ") : "that address";
    const done: Line =
      relation === "own"
        ? [`Linked ${shown}. ${unseenByOthers ? "" : "In private, "}`, command("votingpower"), " now needs no address."]
        : [`You now follow ${shown}.`];
    const reminders = relation === "own" ? "reminders to vote" : "word of its votes";
    const reminded = unseenByOthers && (await wantsReminders(store.db, person));
    return {
      message: {
        lines: paragraphs([
          done,
          reminded ? [] : [command("remindme"), ` turns on private ${reminders}.`],
          unseenByOthers ? [] : ["Others here can read your message, so you may want to delete it."],
        ]),
        tone: "good",
      },
    };
  },
};
