import type { Dao } from "../../governance/governor.ts";
import { pageUrl } from "../../governance/links.ts";
import { InputError } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { callParagraphs } from "../../messages/calls.ts";
import { code, command, firstLines, paragraphs } from "../../messages/lines.ts";
import type { Line, Message } from "../../messages/message.ts";
import { howToSign } from "../../messages/signing.ts";
import { saveDraft } from "../../storage/drafts.ts";
import { type Command, choices, type Scope } from "../core/command.ts";
import { daoOption, listed, pickDao } from "../core/daos.ts";
import { LIMITS } from "../core/limits.ts";
import { fromNode } from "../core/node.ts";
import { namedValues, quote } from "../core/words.ts";

/** Leaves room for the call to enter. */
const PREVIEW_BUDGET = 1500;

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
        25,
      ),
    ),
  };
}

function draftArguments(kind: Kind, text: string): Record<string, string> {
  const { lead, values } = namedValues(text);
  const [only, other] = kind.args;
  if (lead !== "") {
    if (only === undefined || other !== undefined || values.has(only)) {
      throw new InputError(`Name each argument: /propose ${pattern(kind)}`);
    }
    values.set(only, lead);
  }
  return Object.fromEntries(values);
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
      throw new InputError(`${quote(name)} is not a kind of proposal. Use one of: ${listed(names)}.`);
    }

    const input = { kind: kind.kind, args: draftArguments(kind, args.arguments ?? "") };
    const { call, preview } = await fromNode(scope, dao.governor.draft(input.kind, input.args));
    const url =
      publicUrl && pageUrl(publicUrl, { kind: "draft", dao: dao.id, draft: await saveDraft(store, dao.id, input) });
    const link = url ? { url, isOwnPage: true } : undefined;
    const { lines, buttons } = await howToSign(dao.chain, call, { label: "Review and sign", link, inChat: true });
    const signal: Line[] = [["A signal: it executes nothing on chain."]];
    const title = input.args.title ?? input.args.text;
    return {
      message: {
        title: `Draft for ${dao.name}${title ? `: ${oneLine(title)}` : ""}`,
        lines: paragraphs(...(preview.length > 0 ? callParagraphs(preview, PREVIEW_BUDGET) : [signal]), lines),
        buttons,
      },
    };
  },
};
