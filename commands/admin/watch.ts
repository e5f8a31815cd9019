import { shortHex } from "../../governance/format.ts";
import { InputError } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { checkAddressForm } from "../../governance/typed/address.ts";
import { bareValue } from "../../governance/typed/text.ts";
import { compileRoot, type Network, type Watch } from "../../governance/watch.ts";
import { code, command, dotted, firstLines, inRows, paragraphs } from "../../messages/lines.ts";
import type { Line } from "../../messages/message.ts";
import type { ChatRef } from "../../storage/chats.ts";
import { addWatch, removeWatch, type StoredWatch, watchesOf } from "../../storage/watches.ts";
import { ADDRESS, resolveAddress } from "../core/addresses.ts";
import { type Args, type ChatScope, type Command, choices } from "../core/command.ts";
import { daoCalled, defaultDaos, listed } from "../core/daos.ts";
import { LIMITS } from "../core/limits.ts";
import { fromNode } from "../core/node.ts";
import { checkCanPost } from "../core/posting.ts";
import type { Reply } from "../core/types.ts";
import { keyword, namedValues, quote } from "../core/words.ts";

const EXAMPLE = "add 0x12…ab Transfer to=0x34…cd";
/** Fields that hold an address of the watched chain. Another may hold a hash, or an address across a bridge. */
const ACCOUNT_FIELD = /^_?(from|to|src|dst|owner|spender|sender|receiver|account|user|voter|delegat\w+)$/i;

function describe({ name, event, address, factory, where }: Watch): string {
  const brief = (value: string): string => (/^0x[0-9a-f]+$/i.test(value) ? shortHex(value) : value);
  const source = factory ? `each ${factory.event}.${factory.field} of ${shortHex(address)}` : shortHex(address);
  const filters = Object.entries(where).map(([field, values]) => ` ${field}=${values.map(brief).join(",")}`);
  return oneLine(`${name ? `${name}: ` : ""}${event.split("(")[0]} on ${source}${filters.join("")}`, 200);
}

async function list({ context, caller }: ChatScope, note: Line = []): Promise<Reply> {
  const watches = await watchesOf(context.store, caller.from);
  const line = ({ id, watch, network, standing }: StoredWatch): Line =>
    dotted(
      code(String(id)),
      describe(watch),
      context.networks.length > 1 ? network : "",
      standing ? "from the config" : "",
    );
  const none: Line = ["This chat watches nothing. For example: ", command("watch"), ` ${EXAMPLE}`];
  const buttons = watches
    .filter(({ standing }) => !standing)
    .map(({ id }) => ({ label: `Remove ${id}`, command: `watch remove ${id}` }));
  return {
    message: {
      lines: paragraphs(
        [note],
        watches.length > 0 ? [["This chat watches:"], ...firstLines(watches.map(line), 15)] : [none],
      ),
      buttons: inRows(buttons.slice(0, 15), 3),
    },
    replace: true,
  };
}

async function remove(scope: ChatScope, text = ""): Promise<Reply> {
  const { context, caller } = scope;
  const found = (await watchesOf(context.store, caller.from)).find(({ id }) => String(id) === text.replace(/^#/, ""));
  if (!found) throw new InputError("This chat has no such watch. /watch list gives their numbers.");
  if (found.standing)
    throw new InputError("That watch comes from the bot's config, so only its operator can remove it.");
  await removeWatch(context.store, caller.from, found.id);
  return list(scope, [`Removed watch ${found.id}.`]);
}

function pickNetwork(scope: ChatScope, name: string | undefined): Network {
  const { networks } = scope.context;
  const wanted =
    name === undefined
      ? defaultDaos(scope).map(({ network }) => network)
      : [networks.find(({ id }) => id.toLowerCase() === name.toLowerCase())?.id ?? daoCalled(scope, name)?.network];
  const [network, other] = wanted.length === 0 ? networks : networks.filter(({ id }) => wanted.includes(id));
  if (network && !other) return network;
  throw new InputError(`Which network? Add network= and one of: ${listed(networks.map(({ id }) => id))}.`);
}

function filterOf(text = ""): Watch["where"] {
  const { lead, values } = namedValues(text);
  if (keyword(lead))
    throw new InputError(`${quote(lead)} is not a filter. Write field=value, or field=a,b for any of several.`);
  const fields = [...values].map(([field, any]) => {
    const listed = any.split(",").flatMap((value) => bareValue(value) || []);
    if (listed.length === 0) throw new InputError(`${quote(field)} has no value. Write field=value.`);
    return [field, listed] as const;
  });
  if (fields.flatMap(([, listed]) => listed).length > LIMITS.valuesPerWatch) {
    throw new InputError(`The limit is ${LIMITS.valuesPerWatch} values in one watch.`);
  }
  return Object.fromEntries(fields);
}

function factoryOf(text: string | undefined): Watch["factory"] {
  if (text === undefined) return undefined;
  const [, event, field] = /^(.+)\.(\w+)$/.exec(text) ?? [];
  if (event && field) return { event, field };
  throw new InputError("Write the factory's event and the field that names the new contract: factory=PoolCreated.pool");
}

async function add(scope: ChatScope, args: Args): Promise<Reply> {
  const { context, caller } = scope;
  const isHere = ({ platform, chat }: ChatRef): boolean =>
    platform === caller.from.platform && chat === caller.from.chat;
  if (context.watchChats && !context.watchChats.some(isHere))
    throw new InputError("Watches cannot be added in this chat. Ask the person who runs this bot to add one for you.");
  if (!args.address || !args.event)
    throw new InputError(`Give a contract and an event. For example: /watch ${EXAMPLE}`);
  if (args.number !== undefined)
    throw new InputError(`${quote(args.number)} is not a filter. Write field=value, or field=a,b for any of several.`);
  const network = pickNetwork(scope, args.network);
  const watch: Watch = {
    address: await resolveAddress(scope, network.chain, args.address),
    event: args.event,
    where: filterOf(args.filter),
    name: args.label && oneLine(args.label),
    factory: factoryOf(args.factory),
  };
  for (const [field, values] of Object.entries(watch.where)) {
    if (ACCOUNT_FIELD.test(field)) await Promise.all(values.map((value) => checkAddressForm(network.chain, value)));
  }
  await fromNode(scope, compileRoot(network, watch));
  await checkCanPost(scope);
  const own = (await watchesOf(context.store, caller.from)).filter(({ standing }) => !standing);
  if (own.length >= LIMITS.watchesPerChat) {
    throw new InputError(`The limit is ${LIMITS.watchesPerChat} watches in a chat. See /watch list to remove one.`);
  }
  const id = await addWatch(context.store, caller.from, network.id, watch);
  const unchecked = "It covers contracts made from now on. Their event and filter are checked when the first appears.";
  return {
    message: {
      lines: paragraphs([
        [`Watching ${describe(watch)}`],
        watch.factory ? [unchecked] : [],
        ["To stop: ", command("watch"), ` remove ${id}`],
      ]),
      tone: "good",
    },
  };
}

export const watch: Command = {
  name: "watch",
  description: "Post any event of a contract in this chat",
  example: EXAMPLE,
  admin: true,
  personal: true,
  staysInThread: () => true,
  options: [
    {
      name: "action",
      description: "add, list or remove",
      takes: "aside",
      shape: "add|list|remove|delete|stop",
      fillers: "please|the|on|at|of|for|in|contract|events?|watch|number",
      suggest: () => choices("add", "list", "remove"),
    },
    { name: "address", description: "The contract, or the factory", shape: ADDRESS },
    {
      name: "event",
      description: "The event's name; on an EVM chain, or its signature",
      shape: String.raw`[a-z_]\w*(?:(?:::|\.)\w+)*(?:\s?\([^=]*\))?`,
    },
    {
      name: "filter",
      description: "Key fields to match: field=a,b other=c",
      takes: "list",
      maxLength: LIMITS.commandLength,
    },
    { name: "factory", description: "Watch the contracts that its event names: Event.field", takes: "aside" },
    { name: "label", description: "What its posts call it", takes: "aside", isText: true, maxLength: 60 },
    {
      name: "network",
      description: "The network, if there are several",
      takes: "aside",
      aliases: ["dao"],
      suggest: ({ context }) => choices(...context.networks.map(({ id }) => id)),
    },
    {
      name: "number",
      description: "The watch to remove",
      takes: "aside",
      shape: String.raw`#?\d{1,15}`,
      suggest: async ({ context, caller }) =>
        (await watchesOf(context.store, caller.from)).map(({ id, watch }) => ({
          label: describe(watch),
          value: String(id),
        })),
    },
  ],

  run(scope, args) {
    const action = args.action?.toLowerCase() ?? (args.address || args.event ? "add" : "list");
    if (action === "add") return add(scope, args);
    if (action === "list") return list(scope);
    if (/^(remove|delete|stop)$/.test(action)) {
      if (args.number !== undefined && /(?<!\w)\d+(?!\w)/.test(args.filter ?? ""))
        throw new InputError(`Nothing was removed. Remove one watch at a time: /watch remove ${args.number}`);
      return remove(scope, args.number ?? args.address);
    }
    throw new InputError(`${quote(action)} is not add, list or remove.`);
  },
};
