// The commands by which people manage their own tokens. Each ends in a link to the page where they sign.
import type { Dao } from "../../governance/governor.ts";
import { type AccountIntentName, AccountNeeded, type Prepared } from "../../governance/intent.ts";
import { pageUrl } from "../../governance/links.ts";
import { InputError } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { halfWidth, quote, withoutInvisible } from "../../governance/typed/text.ts";
import { INTENT_WORDS } from "../../messages/intents.ts";
import { paragraphs } from "../../messages/lines.ts";
import type { Message } from "../../messages/message.ts";
import { howToSign } from "../../messages/signing.ts";
import { saveDraft } from "../../storage/drafts.ts";
import { ADDRESS, resolveAddress } from "../core/addresses.ts";
import type { Args, Command, Option, Scope } from "../core/command.ts";
import { daoOption, pickDao } from "../core/daos.ts";
import { LIMITS } from "../core/limits.ts";
import { fromNode } from "../core/node.ts";

/** Never taken from a bare word, which could as well be the delegate. */
const signerOption: Option = {
  name: "address",
  description: "Your own address. It is needed only if the bot has no signing page",
  takes: "aside",
  shape: () => undefined,
};

const NUMBER = String.raw`\d+(?:[.,_'’]\d+|\p{Zs}\d{3}(?! ?d(?:ays?)?\b(?!=)))*(?:[kmb]| (?:k|thousand|million|billion))?(?![.,_'’]?\w)`;
const DURATION_UNIT = String.raw` (?:d|days?|weeks?|months?|years?)\b(?!=)`;
const TOKEN_UNIT = String.raw` (?:base units|(?!(?:for|to|please|days?)\b)\$?[a-z]\w{1,10}(?![=\w]|\.\w))`;

const amountOption: Option = {
  name: "amount",
  description: "How many tokens, or all",
  shape: `all|max|${NUMBER}(?!${DURATION_UNIT})(?:${TOKEN_UNIT})?`,
};

/** Refuses the signs that change what a number means, since the reading of arguments drops them as punctuation. */
function checkAmountSigns(given: string | Args): void {
  const text = halfWidth(withoutInvisible(typeof given === "string" ? given : (given.amount ?? "")));
  const decimals = /(?<![\p{L}\d]),(\d{1,18})(?![\dx])/u.exec(text)?.[1];
  if (decimals)
    throw new InputError(`${quote(`,${decimals}`)} could mean two amounts. Write 0.${decimals} or ${decimals}.`);
  if (/(?<!\S)[%\p{Sc}]+(?![\p{L}\d])/u.test(text))
    throw new InputError("Give the amount as a number of tokens, and not as a percentage or in another currency.");
}

/** Refuses an address that the words send the other way, since the reading of arguments skips "to" and "from". */
function checkDirection(name: string, given: string | Args, { to, from }: Args): void {
  const address = to ?? from;
  if (typeof given !== "string" || address === undefined) return;
  const [before = "", after] = halfWidth(withoutInvisible(given)).split(address);
  if (after === undefined) return;
  const direction = before
    .match(/(?<![\w.-])(?:to|from)(?!\w)/gi)
    ?.at(-1)
    ?.toLowerCase();
  if (to === undefined && direction === "to") {
    throw new InputError(
      `/${name} takes back from a delegate, and sends nothing to an address. Write: /${name} from ADDRESS`,
    );
  }
  if (to !== undefined && (direction === "from" || /\bto\W+(?:me|myself)\b/i.test(after))) {
    throw new InputError(
      `The address must be the one that gets your votes: /${name} to ADDRESS. To take them back for yourself: /${name} me`,
    );
  }
}

const delegateOption = (name: string, description: string): Option => ({
  name,
  description,
  shape: ADDRESS,
  fillers: `${name}|me|myself|my|votes`,
});

async function intentMessage(
  scope: Scope,
  dao: Dao,
  name: AccountIntentName,
  { address, dao: _, ...given }: Args,
): Promise<Message> {
  const { store, publicUrl } = scope.context;
  const intent = dao.governor.intents?.[name];
  const { title } = INTENT_WORDS[name];
  if (!intent)
    throw new InputError(`The bot cannot help you ${title.toLowerCase()} in ${dao.name}. Use the DAO's own site.`);
  const fields = Object.fromEntries(Object.entries(given).flatMap(([key, value]) => (value ? [[key, value]] : [])));
  const unused = Object.keys(fields).find((key) => !intent.fields.some((field) => field.name === key));
  if (unused) throw new InputError(`${dao.name} takes no ${unused} here, so leave it out. ${intent.about[0]}`);

  const account = address === undefined ? undefined : await resolveAddress(scope, dao.chain, address);
  const isBlank = Object.keys(fields).length === 0;
  // The page asks for whatever is missing, and knows the account once a wallet is connected.
  let prepared: Prepared | undefined;
  if (!publicUrl || !isBlank || account) {
    prepared = await fromNode(scope, intent.prepare(fields, account)).catch((error: unknown) => {
      if (publicUrl && error instanceof AccountNeeded) return undefined;
      throw error;
    });
  }
  const draft = publicUrl && !isBlank ? await saveDraft(store, dao.id, { kind: name, args: fields }) : undefined;
  const url = publicUrl && pageUrl(publicUrl, { kind: "account", dao: dao.id, intent: name, draft });
  const label = "Review and sign";
  const { lines, buttons } =
    url || !prepared
      ? {
          lines: [["Open the page to check the details and confirm in your wallet."]],
          buttons: [[{ label, url: url ?? "" }]],
        }
      : await howToSign(dao.chain, prepared.call, { label, inChat: true });
  const sentences = (prepared?.says ?? intent.about).map((sentence) => [oneLine(sentence, 400)]);
  return { title: `${title} in ${dao.name}`, lines: paragraphs(sentences, lines), buttons };
}

function intentCommand(
  intent: AccountIntentName,
  spec: Pick<Command, "name" | "description" | "example" | "options">,
): Command {
  return {
    ...spec,
    personal: true,
    options: [...spec.options, signerOption, daoOption],
    async run(scope, args) {
      checkDirection(spec.name, scope.caller.args, args);
      if (args.amount !== undefined) checkAmountSigns(scope.caller.args);
      return { message: await intentMessage(scope, pickDao(scope, args.dao), intent, args) };
    },
  };
}

export const INTENT_COMMANDS = [
  intentCommand("delegate", {
    name: "delegateto",
    description: "Give your votes to a delegate, or to yourself",
    example: "0x12…ab",
    options: [
      delegateOption("to", "The delegate's address or name; by default, you"),
      { ...amountOption, takes: "aside" },
    ],
  }),
  intentCommand("undelegate", {
    name: "undelegate",
    description: "Take your votes back from a delegate",
    example: "0x12…ab",
    options: [delegateOption("from", "The delegate's address or name")],
  }),
  intentCommand("stake", {
    name: "stake",
    description: "Stake tokens to get votes",
    example: "100 for 90 days",
    options: [
      amountOption,
      { name: "days", description: "How many days to lock them", shape: String.raw`\d+ ?(?:d|days?)`, fillers: "for" },
    ],
  }),
  intentCommand("unstake", {
    name: "unstake",
    description: "Take back staked tokens",
    example: "",
    options: [{ ...delegateOption("from", "On Ekubo, the delegate that you staked to"), takes: "aside" }],
  }),
  intentCommand("claim", {
    name: "claim",
    description: "Claim vested tokens or an airdrop",
    example: "",
    options: [
      { ...amountOption, description: "An airdrop's amount, as its list has it", takes: "aside" },
      { name: "proof", description: "An airdrop's proof", takes: "list", maxLength: LIMITS.commandLength },
    ],
  }),
];
