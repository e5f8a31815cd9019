import { encodeByteArray, encodeShortString, FIELD_PRIME, toHex } from "../../../chain/starknet/felt.ts";
import type { TransactionCall } from "../../../chain/types.ts";
import type { Draft } from "../../../governance/governor.ts";
import { InputError } from "../../../governance/model.ts";
import { bareValue, straighten } from "../../../governance/typed/text.ts";
import type { PreviewContext } from "../../../previews/starknet/types.ts";
import { type Action, type CustomType, customTypes, previewAction, TYPES } from "./actions.ts";
import type { Deployment } from "./deployment.ts";
import { readEstate } from "./treasury.ts";

type Args = Record<string, string>;
type CustomKind = { index: bigint; custom: CustomType };
type Kind = { kind: string; args: string[] } & ({ type: bigint } | CustomKind);

const BUILTIN = [
  { kind: "signal", args: ["text"], type: TYPES.signal },
  { kind: "upgrade", args: ["class_hash"], type: TYPES.upgrade },
  { kind: "airdrop", args: ["root"], type: TYPES.airdrop },
  { kind: "arbitrary", args: ["class_hash"], type: TYPES.arbitrary },
];

export async function readKinds(dao: Deployment): Promise<Kind[]> {
  const named = await Promise.all(
    (await customTypes(dao)).map(async (custom, index) => {
      const signature = await dao.previewer.signature(custom);
      return signature ? [{ kind: signature.name, args: signature.args, index: BigInt(index), custom }] : [];
    }),
  );
  // Arbitrary proposals came with custom ones.
  const builtin = BUILTIN.filter(({ type }) => type !== TYPES.arbitrary || dao.shape.has("submit_custom_proposal"));
  const all = [...builtin, ...named.flat()];
  // Two types can call functions of the same name, as upgrades do. Their targets tell them apart, or else their numbers.
  const roles = new Map([
    [dao.token.address, "token"],
    [(await readEstate(dao)).treasury, "treasury"],
  ]);
  const byTarget = toldApart(all, ({ custom }) => roles.get(custom.target));
  return toldApart(byTarget, ({ index }) => String(index));
}

function toldApart(kinds: Kind[], suffixOf: (kind: CustomKind) => string | undefined): Kind[] {
  return kinds.map((one) => {
    const suffix = "index" in one && kinds.some((other) => other !== one && other.kind === one.kind) && suffixOf(one);
    return suffix ? { ...one, kind: `${one.kind}-${suffix}` } : one;
  });
}

export async function buildDraft(dao: Deployment, name: string, given: Args, context: PreviewContext): Promise<Draft> {
  const kinds = await readKinds(dao);
  const kind = kinds.find((one) => one.kind.toLowerCase() === name.toLowerCase());
  if (!kind)
    throw new InputError(`There is no such kind of proposal. Use one of: ${kinds.map((one) => one.kind).join(", ")}.`);

  const args = { ...given };
  const take = (key: string): string => {
    // A custom function's own argument of that name comes first.
    if (kind.args.includes(key)) return "";
    const value = args[key] ?? "";
    delete args[key];
    return value;
  };
  const words = { title: take("title"), description: take("description") };
  const canDescribe = dao.shape.has("submit_described_proposal");
  if (kind.kind === "signal") fitSignal(args, words, canDescribe);
  const described = words.title !== "" || words.description !== "";
  if (described && !canDescribe) {
    throw new InputError(
      "This DAO's contract stores no title or description. Leave them out, and use /title afterwards.",
    );
  }

  const action: Action =
    "custom" in kind
      ? {
          type: TYPES.custom,
          payload: kind.index,
          call: { ...kind.custom, calldata: await dao.previewer.encode(kind.custom, args, context) },
        }
      : { type: kind.type, payload: builtinPayload(kind, args) };
  return {
    call: submission(dao.address, action, described ? words : undefined),
    preview: await previewAction(dao, action, context),
  };
}

/** A signal's words go in its payload where they fit, and in its title where the contract has one. */
function fitSignal(args: Args, words: { title: string }, canDescribe: boolean): void {
  if (args.text === undefined && words.title) [args.text, words.title] = [words.title, ""];
  if (canDescribe && args.text && signalPayload(args.text) === undefined && !words.title) {
    [args.text, words.title] = ["0x0", args.text];
  }
}

function parseHash(text: string): bigint | undefined {
  return /^0x[0-9a-f]{1,64}$/i.test(text) && BigInt(text) < FIELD_PRIME ? BigInt(text) : undefined;
}

function signalPayload(text: string): bigint | undefined {
  const plain = straighten(text);
  return parseHash(text) ?? (/^[ -~]{1,31}$/.test(plain) ? encodeShortString(plain) : undefined);
}

function signalFault(text: string): string {
  const foreign = /[^ -~]/u.exec(text)?.[0];
  const cause = foreign ? `Yours has “${foreign}”.` : `Yours has ${text.length}.`;
  return `This DAO's contract stores at most 31 plain ASCII characters of a signal. ${cause} You can add a longer title afterwards with /title.`;
}

function builtinPayload({ kind, args: [name = ""] }: Kind, args: Args): bigint {
  const text = args[name]?.trim();
  if (!text || Object.keys(args).length > 1) throw new InputError(`This kind takes one argument: ${kind} ${name}=…`);
  const payload = kind === "signal" ? signalPayload(text) : parseHash(bareValue(text));
  if (payload !== undefined) return payload;
  throw new InputError(
    kind === "signal" ? signalFault(straighten(text)) : `${name} must be a felt in hex, such as 0x4bc8…b507.`,
  );
}

function submission(
  to: string,
  { type, payload, call }: Action,
  words?: { title: string; description: string },
): TransactionCall {
  const head = call ? [payload, BigInt(call.calldata.length), ...call.calldata] : [payload, type];
  const text = words ? [...encodeByteArray(words.title), ...encodeByteArray(words.description)] : [];
  const args: Args = call
    ? { custom_proposal_type: String(payload), calldata: call.calldata.map((felt) => toHex(felt)).join(", ") }
    : { payload: toHex(payload), to_upgrade: String(type) };
  return {
    to,
    entrypoint: `submit_${words ? "described_" : ""}${call ? "custom_" : ""}proposal`,
    calldata: [...head, ...text].map((felt) => toHex(felt)),
    args: { ...args, ...words },
  };
}
