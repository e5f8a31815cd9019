// Turns what a person typed into the calls of a proposal, for the governors that run a list of calls.
import { selectorOf } from "../../../chain/starknet/felt.ts";
import type { TransactionCall } from "../../../chain/types.ts";
import type { Draft, DraftPart } from "../../../governance/governor.ts";
import { InputError } from "../../../governance/model.ts";
import { readAddress } from "../../../governance/typed/address.ts";
import { bareValue, quote } from "../../../governance/typed/text.ts";
import type { PreviewContext, StarknetCall } from "../../../previews/starknet/types.ts";
import { encodeCalls } from "./calls.ts";
import { byteArray, invoke } from "./invoke.ts";
import type { StarknetGovernorOptions } from "./options.ts";
import { titleFromPreview } from "./titles.ts";

export const DRAFT_KINDS = [
  /** The function's own arguments follow by name. */
  { kind: "call", args: ["contract", "function", "title"] },
  { kind: "transfer", args: ["token", "to", "amount", "title"] },
];

/** The contract that an address, a name, a label or a known token's symbol stands for. */
async function contractNamed(
  options: StarknetGovernorOptions,
  typed: string,
  context: PreviewContext,
): Promise<string> {
  const { chain, previewer, settings, address } = options;
  const pasted = await readAddress(chain, typed);
  if (pasted) return pasted;
  const plain = (name: string): string => bareValue(name).toLowerCase().replace(/^the /, "");
  const labels = Object.entries({ [address]: "governor", ...context.labels, ...settings.labels });
  const labelled = labels.filter(([, label]) => plain(label) === plain(typed)).map(([target]) => target);
  const tokens =
    labelled.length > 0
      ? []
      : await Promise.all((await previewer.knownTokens()).map((token) => previewer.token(token, context)));
  const bySymbol = [context.votingToken, ...tokens].filter(({ symbol }) => plain(symbol) === plain(typed));
  const [found, other] = new Set([...labelled, ...bySymbol.map((token) => token.address)]);
  if (found && !other) return found;
  throw new InputError(
    `${quote(typed)} names ${found ? "more than one" : "no"} contract that the bot knows. Give its address.`,
  );
}

async function callOf(
  options: StarknetGovernorOptions,
  { kind, args }: DraftPart,
  context: PreviewContext,
): Promise<StarknetCall> {
  const needed = DRAFT_KINDS.find((one) => one.kind === kind)?.args.filter((name) => name !== "title");
  if (!needed) throw new InputError("There is no such kind of proposal. Use call or transfer.");
  if (needed.some((name) => !args[name])) {
    throw new InputError(`Name each argument: /propose ${kind} ${needed.map((name) => `${name}=…`).join(" ")}`);
  }
  const { previewer } = options;
  if (kind === "call") {
    const { contract = "", function: name = "", ...own } = args;
    const callee = { target: await contractNamed(options, contract, context), selector: selectorOf(bareValue(name)) };
    return { ...callee, calldata: await previewer.encode(callee, own, context) };
  }
  const { token = "", to = "", amount = "", ...unknown } = args;
  const callee = { target: await contractNamed(options, token, context), selector: selectorOf("transfer") };
  const [payee, sum] = (await previewer.signature(callee))?.args ?? [];
  if (!payee || !sum) throw new InputError(`${quote(token)} is not a token: it has no transfer function.`);
  return { ...callee, calldata: await previewer.encode(callee, { ...unknown, [payee]: to, [sum]: amount }, context) };
}

/**
 * Builds the call that proposes a list of calls. `entrypoint` takes the calls and a description. The first part's
 * arguments may hold a title and a description.
 */
export async function draftCalls(
  options: StarknetGovernorOptions,
  entrypoint: string,
  [
    {
      kind,
      args: { title, description, ...args },
    },
    ...more
  ]: [DraftPart, ...DraftPart[]],
  context: PreviewContext,
): Promise<Draft> {
  const calls = await Promise.all([{ kind, args }, ...more].map((part) => callOf(options, part, context)));
  const preview = await options.previewer.calls(calls, context);
  const text = [`# ${title ?? titleFromPreview(preview)}`, ...(description ? [description] : [])].join("\n\n");
  const felts = encodeCalls(calls);
  const call: TransactionCall = invoke(options.address, entrypoint, {
    calls: { felts, text: felts.join(", ") },
    description: byteArray(text),
  });
  return { call, preview };
}
