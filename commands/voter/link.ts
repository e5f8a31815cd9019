import { shortHex } from "../../governance/format.ts";
import { InputError } from "../../governance/model.ts";
import { notAnAddress } from "../../governance/typed/address.ts";
import { bold, code, command, paragraphs } from "../../messages/lines.ts";
import type { Line, Message } from "../../messages/message.ts";
import { addLink, type Link, linksOf, wantsReminders } from "../../storage/people.ts";
import { ADDRESS, ADDRESS_FILLERS, accountWarning, personOf, resolveAddress } from "../core/addresses.ts";
import { type ChatScope, type Command, choices } from "../core/command.ts";
import { candidateDaos, daoOption } from "../core/daos.ts";
import { LIMITS } from "../core/limits.ts";
import { quote } from "../core/words.ts";

type Account = Omit<Link, "relation">;

/** The address on each network where it can be one, so that no one has to name a network. */
export async function accountsOf(scope: ChatScope, text: string, daoName?: string): Promise<Account[]> {
  const daos = daoName === undefined ? scope.context.daos : candidateDaos(scope, daoName);
  // A network with no DAO counts too, since a chat may add one to it later.
  const networks = daoName === undefined ? scope.context.networks.map(({ id, chain }) => ({ network: id, chain })) : [];
  const chains = [...new Map([...daos, ...networks].map(({ network, chain }) => [network, chain]))];
  const results = await Promise.allSettled(
    chains.map(async ([network, chain]) => ({ network, address: await resolveAddress(scope, chain, text) })),
  );
  const errors = results.flatMap((result): unknown[] => (result.status === "rejected" ? [result.reason] : []));
  const found = results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
  const failure = errors.find((error) => !(error instanceof InputError));
  if (failure) throw failure;
  if (found.length > 0) return found;
  // The chain that it was meant for knows best what is wrong with it.
  throw errors.find((error) => /checksum|does not point/.test(String(error))) ?? errors[0] ?? notAnAddress(text);
}

/** Warns if the address has an account on none of the networks where it is linked. */
async function unownedWarning(scope: ChatScope, accounts: Account[]): Promise<Line> {
  const warnings = await Promise.all(
    accounts.map(({ network, address }) => {
      const { daos, networks } = scope.context;
      const chain = (daos.find((dao) => dao.network === network) ?? networks.find(({ id }) => id === network))?.chain;
      return chain && accountWarning(scope, chain, address);
    }),
  );
  if (warnings.includes(undefined)) return [];
  return [`⚠️ ${scope.caller.unseenByOthers ? warnings[0] : "The bot finds no account at that address. Check it."}`];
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
  description: "Tell the bot your address, or follow a delegate's votes",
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
    if (!/^(own|follow)$/i.test(as))
      throw new InputError(`${quote(as)} is neither own nor follow. For example: /link follow ADDRESS`);
    if (address === undefined) {
      if (unseenByOthers) return { message: linksMessage(await linksOf(store, person)) };
      throw new InputError("Send /link in a private chat with the bot, where no one else sees your addresses.");
    }

    const relation = /^own$/i.test(as) ? "own" : "followed";
    const added = (await accountsOf(scope, address, dao)).map((account): Link => ({ ...account, relation }));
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
    const reminders = relation === "own" ? "reminders to vote" : "messages when it votes";
    const reminded = unseenByOthers && (await wantsReminders(store.db, person));
    return {
      message: {
        lines: paragraphs([
          done,
          await unownedWarning(scope, added),
          reminded ? [] : [command("remindme"), ` turns on private ${reminders}.`],
          unseenByOthers ? [] : ["Others here can read your message, so you may want to delete it."],
        ]),
        tone: "good",
      },
    };
  },
};
