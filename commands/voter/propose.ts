import type { Dao } from "../../governance/governor.ts";
import { pageUrl } from "../../governance/links.ts";
import { InputError } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { bareValue } from "../../governance/typed/text.ts";
import { callParagraphs } from "../../messages/calls.ts";
import { code, command, firstLines, paragraphs } from "../../messages/lines.ts";
import type { Line, Message } from "../../messages/message.ts";
import { howToSign } from "../../messages/signing.ts";
import { type DraftInput, saveDraft } from "../../storage/drafts.ts";
import { accountWarning } from "../core/addresses.ts";
import { type Command, choices, type Scope } from "../core/command.ts";
import { daoOption, listed, pickDao } from "../core/daos.ts";
import { LIMITS } from "../core/limits.ts";
import { fromNode } from "../core/node.ts";
import { didYouMean } from "../core/spelling.ts";
import { keyword, namedValues, quote } from "../core/words.ts";

/** Leaves room for the call to enter. */
const MAX_PREVIEW_LENGTH = 1500;
/** Bravo takes no more. */
const MAX_CALLS = 10;
const MAX_KINDS_LISTED = 40;
const TEXT_ARGUMENTS = ["title", "description", "text"];
const PAYEE = /^_?(to|dst|receiver|recipient|payee|beneficiary|grantee|account|spender|new_?owner)$/i;

interface Kind {
  kind: string;
  args: string[];
}

async function kindsOf(scope: Scope, { governor }: Dao): Promise<Kind[]> {
  return governor.draftKinds ? fromNode(scope, governor.draftKinds()) : [];
}

const pattern = ({ kind, args }: Kind): string => oneLine([kind, ...args.map((name) => `${name}=…`)].join(" "), 200);

function kindsMessage(dao: Dao, kinds: Kind[]): Message {
  return {
    title: `Propose in ${dao.name}`,
    lines: paragraphs(
      [["Send ", command("propose"), " with one of these. You see a preview before anything is signed."]],
      firstLines(
        kinds.map((kind) => [code(pattern(kind))]),
        MAX_KINDS_LISTED,
      ),
      [["For several calls in one proposal, write them one after another, joined by ", code("and"), "."]],
    ),
  };
}

/** A name that the kind does not take is only text inside a title or a description, as in "a fee=5 applies". */
function draftArguments(kind: Kind, text: string): Record<string, string> {
  const known = [...kind.args, ...TEXT_ARGUMENTS];
  const spelling = (name: string): string | undefined =>
    known.find((one) => one === name) ?? known.find((one) => one.toLowerCase() === name.toLowerCase());
  const [only, other] = kind.args;
  const leadsWithText = only === "text" && other === undefined;
  const takesAnyName = kind.args.includes("function");
  const typed = text.replace(/(?<!\S)(\w+) += */g, (whole, name: string) => (spelling(name) ? `${name}=` : whole));
  const { lead, values } = namedValues(typed, (name, current) => {
    const inText = current === undefined ? leadsWithText : TEXT_ARGUMENTS.includes(spelling(current) ?? "");
    return !inText || spelling(name) !== undefined || (takesAnyName && isParameter(name, typed));
  });
  const args = Object.fromEntries(
    [...values].map(([name, value]) => [
      takesAnyName && isParameter(name, typed) ? name : (spelling(name) ?? name),
      value,
    ]),
  );
  if (Object.keys(args).length < values.size) throw new InputError("An argument is given twice. Keep one of them.");
  if (keyword(lead) === "") return args;
  if (only === undefined || other !== undefined || only in args) {
    throw new InputError(`Name each argument: /propose ${pattern(kind)}`);
  }
  return { ...args, [only]: lead };
}

/** Whether a name may be a parameter of the function that a call is to. A bare function's name hides its parameters. */
function isParameter(name: string, text: string): boolean {
  const signature = /\bfunction=\W?\w+ ?\(([^=]*)\)/i.exec(text)?.[1];
  return (
    /^(eth|arg\d+|to|amount|value)$/.test(name) ||
    (signature?.split(/\W+/) ?? []).some((word) => word.replace(/^_+/, "") === name.replace(/^_+/, ""))
  );
}

/**
 * Splits typed text into the calls of one proposal. A call begins at a kind's name that follows "and", "then", "+", ";"
 * or a line break, and is followed by one of its own arguments. The title and the description may stand in any call.
 */
function draftInput(kinds: Kind[], first: Kind, text: string): DraftInput {
  const parts = [{ kind: first, start: 0, end: text.length }];
  for (const match of text.matchAll(
    /(?:,?[ \t](?:and then|and|then|\+)[ \t]|[;\n])[ \t]*([\w-]+)[ \t]+(?=(\w+) *=)/gi,
  )) {
    const [separator, name = "", argument = ""] = match.map((word) => word.toLowerCase());
    const kind = kinds.find((one) => one.kind.toLowerCase() === name);
    const last = parts.at(-1);
    if (!last || !kind?.args.some((own) => own.toLowerCase() === argument)) continue;
    last.end = match.index;
    parts.push({ kind, start: match.index + (separator?.length ?? 0), end: text.length });
  }
  if (parts.length > MAX_CALLS) throw new InputError(`One command can build at most ${MAX_CALLS} calls.`);
  const [head, ...more] = parts.map(({ kind, start, end }) => ({
    kind: kind.kind,
    args: draftArguments(kind, text.slice(start, end)),
  }));
  const input = { kind: first.kind, args: head?.args ?? {} };
  for (const { args } of more) {
    for (const name of ["title", "description"]) {
      const words = args[name];
      if (words === undefined) continue;
      if (name in input.args) throw new InputError(`A proposal has one ${name}. Keep one of them.`);
      input.args[name] = words;
      delete args[name];
    }
  }
  return more.length > 0 ? { ...input, more } : input;
}

/** Warnings of the payees that no one seems to own. */
async function payeeWarnings(scope: Scope, { chain }: Dao, input: DraftInput): Promise<Line[]> {
  const payees = [input, ...(input.more ?? [])]
    .flatMap(({ args }) => Object.entries(args))
    .flatMap(([name, value]) => (PAYEE.test(name) && chain.parseAddress(bareValue(value))) || []);
  const warnings = await Promise.all([...new Set(payees)].map((address) => accountWarning(scope, chain, address)));
  return warnings.map((warning) => (warning ? [`⚠️ ${warning}`] : []));
}

export const propose: Command = {
  name: "propose",
  description: "Build a proposal, preview it, and sign it with your own wallet",
  example: "",
  personal: true,
  options: [
    {
      name: "kind",
      description: "The kind of proposal; leave it out to list this DAO's",
      suggest: async (scope, { dao }) =>
        choices(...(await kindsOf(scope, pickDao(scope, dao))).map(({ kind }) => kind)),
    },
    { name: "arguments", description: "name=value pairs", takes: "prose", maxLength: LIMITS.commandLength },
    daoOption,
  ],

  async run(scope, args) {
    const { store, publicUrl } = scope.context;
    const dao = pickDao(scope, args.dao);
    const kinds = await kindsOf(scope, dao);
    if (!dao.governor.draft || kinds.length === 0)
      throw new InputError(`The bot cannot build proposals for ${dao.name}.`);
    const name = args.kind?.toLowerCase();
    if (name === undefined) return { message: kindsMessage(dao, kinds) };
    const kind = kinds.find((one) => one.kind.toLowerCase() === name);
    if (!kind) {
      const names = kinds.map((one) => one.kind);
      throw new InputError(
        `${quote(name)} is not a kind of proposal.${didYouMean(name, names)} Use one of: ${listed(names)}.`,
      );
    }

    const input = draftInput(kinds, kind, args.arguments ?? "");
    const { call, preview } = await fromNode(scope, dao.governor.draft(input.kind, input.args, input.more));
    const url =
      publicUrl && pageUrl(publicUrl, { kind: "draft", dao: dao.id, draft: await saveDraft(store, dao.id, input) });
    const link = url ? { url, isOwnPage: true } : undefined;
    const { lines, buttons } = await howToSign(dao.chain, call, { label: "Review and sign", link, inChat: true });
    const signal: Line[] = [["It only asks for an opinion, and changes nothing on chain."]];
    const title = input.args.title ?? input.args.text;
    return {
      message: {
        title: `Draft for ${dao.name}${title ? `: ${oneLine(title)}` : ""}`,
        lines: paragraphs(
          await payeeWarnings(scope, dao, input),
          ...(preview.length > 0 ? callParagraphs(preview, MAX_PREVIEW_LENGTH) : [signal]),
          lines,
        ),
        buttons,
      },
    };
  },
};
