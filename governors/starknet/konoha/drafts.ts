// Builds the call that submits a proposal, from what a person typed.
import { z } from "zod";
import { encodeByteArray, encodeShortString, FIELD_PRIME, selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import type { TransactionCall } from "../../../chain/types.ts";
import type { Draft, DraftPart } from "../../../governance/governor.ts";
import { InputError } from "../../../governance/model.ts";
import { bareValue, straighten } from "../../../governance/typed/text.ts";
import type { PreviewContext, StarknetCall } from "../../../previews/starknet/types.ts";
import { encodeCalls } from "../common/calls.ts";
import { type Action, arbitraryCall, type CustomType, customTypes, previewAction, TYPES } from "./actions.ts";
import type { Deployment } from "./deployment.ts";
import { readOtherContracts } from "./treasury.ts";

type Args = Record<string, string>;
type CustomKind = { index: bigint; custom: CustomType };
type Kind = { kind: string; args: string[] } & ({ type: bigint } | CustomKind | { ownFunction: CustomType });

const BUILTIN = [
  { kind: "signal", args: ["text"], type: TYPES.signal },
  { kind: "upgrade", args: ["class_hash"], type: TYPES.upgrade },
  { kind: "airdrop", args: ["root"], type: TYPES.airdrop },
  { kind: "arbitrary", args: ["class_hash"], type: TYPES.arbitrary },
];

/** Kinds that only our contracts have. */
const WITH_CALLDATA = [
  { kind: "calls", args: ["calls"], type: TYPES.calls },
  { kind: "arbitrary_with_arguments", args: ["class_hash", "values"], type: TYPES.arbitrary },
];
/** Functions of our governance contract that have no custom type. Each is proposed as a list of one call. */
const OWN_FUNCTIONS = ["set_safeguards", "set_airdrop", "revoke_vesting", "cancel_proposal"];
/** The contract's limit. */
const MAX_CALLS = 50;

const typedArgs = z
  .record(z.string(), z.json())
  .transform((args): Args => Object.fromEntries(Object.entries(args).map(([name, value]) => [name, asText(value)])));
const typedCalls = z
  .array(z.strictObject({ to: z.string(), function: z.string().regex(/^\w+$/), args: typedArgs.default({}) }))
  .min(1)
  .max(MAX_CALLS);

function asText(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}

function parseJson<T>(schema: z.ZodType<T>, text: string | undefined, expected: string): T {
  const exact = (_: string, value: unknown): unknown => {
    if (typeof value === "number" && !Number.isSafeInteger(value)) throw new Error("JSON may have rounded it");
    return value;
  };
  try {
    return schema.parse(JSON.parse(text ?? "", exact));
  } catch {
    throw new InputError(`${expected} Put fractions and large numbers in quotes.`);
  }
}

async function ownFunctionKinds({ shape, address, previewer }: Deployment): Promise<Kind[]> {
  if (!shape.safeguards) return [];
  const kinds = OWN_FUNCTIONS.map(async (name) => {
    const ownFunction = { target: address, selector: selectorOf(name) };
    const signature = await previewer.signature(ownFunction);
    return signature ? [{ kind: name, args: signature.args, ownFunction }] : [];
  });
  return [...(await Promise.all(kinds)).flat(), ...WITH_CALLDATA];
}

export async function readKinds(dao: Deployment): Promise<Kind[]> {
  const named = await Promise.all(
    (await customTypes(dao)).map(async (custom, index) => {
      const signature = await dao.previewer.signature(custom);
      return signature ? [{ kind: signature.name, args: signature.args, index: BigInt(index), custom }] : [];
    }),
  );
  // Arbitrary proposals came with custom ones.
  const builtin = BUILTIN.filter(({ type }) => type !== TYPES.arbitrary || dao.shape.has("submit_custom_proposal"));
  const all = [...builtin, ...named.flat(), ...(await ownFunctionKinds(dao))];
  // Two types can call functions of the same name, as upgrades do. Their targets tell them apart, or else their numbers.
  const roles = new Map([
    [dao.token.address, "token"],
    [(await readOtherContracts(dao)).treasury, "treasury"],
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

function kindNamed(kinds: Kind[], name: string): Kind {
  const kind = kinds.find((one) => one.kind.toLowerCase() === name.toLowerCase());
  if (kind) return kind;
  throw new InputError(`There is no such kind of proposal. Use one of: ${kinds.map((one) => one.kind).join(", ")}.`);
}

/** Several actions as one list of calls, which only our contracts can hold. */
function joined({ shape }: Deployment, actions: Action[]): Action {
  if (!shape.safeguards)
    throw new InputError("This DAO's contract takes one call in a proposal. Propose each on its own.");
  const calls = actions.flatMap(({ type, call, calls: listed }) => {
    if (listed) return listed;
    if (type === TYPES.custom && call && !call.libraryCall) return [call];
    throw new InputError("A signal, an upgrade, an airdrop root or arbitrary code must be a proposal of its own.");
  });
  if (calls.length > MAX_CALLS) throw new InputError(`A proposal can make at most ${MAX_CALLS} calls.`);
  return { type: TYPES.calls, payload: 0n, calls };
}

export async function buildDraft(
  dao: Deployment,
  first: DraftPart,
  more: DraftPart[],
  context: PreviewContext,
): Promise<Draft> {
  const kinds = await readKinds(dao);
  const kind = kindNamed(kinds, first.kind);
  const args = { ...first.args };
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

  const own = await actionOf(dao, kind, args, context);
  const others = await Promise.all(more.map((part) => actionOf(dao, kindNamed(kinds, part.kind), part.args, context)));
  const action = others.length > 0 ? joined(dao, [own, ...others]) : own;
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

async function typedCall(
  dao: Deployment,
  call: z.infer<typeof typedCalls>[number],
  context: PreviewContext,
): Promise<StarknetCall> {
  const { treasury, floatingToken } = await readOtherContracts(dao);
  const names = new Map(Object.entries({ governance: dao.address, treasury, token: floatingToken }));
  const target = dao.chain.parseAddress(call.to) ?? names.get(call.to.toLowerCase());
  if (!target) throw new InputError(`A call's "to" must be an address, or one of: ${[...names.keys()].join(", ")}.`);
  const callee = { target, selector: selectorOf(call.function) };
  return { ...callee, calldata: await dao.previewer.encode(callee, call.args, context) };
}

async function actionOf(dao: Deployment, kind: Kind, args: Args, context: PreviewContext): Promise<Action> {
  const encoded = async (callee: CustomType, typed: Args): Promise<StarknetCall> => {
    return { ...callee, calldata: await dao.previewer.encode(callee, typed, context) };
  };
  // The contract works out the payload of a list of calls.
  const list = (calls: StarknetCall[]): Action => ({ type: TYPES.calls, payload: 0n, calls });
  if ("custom" in kind) return { type: TYPES.custom, payload: kind.index, call: await encoded(kind.custom, args) };
  if ("ownFunction" in kind) return list([await encoded(kind.ownFunction, args)]);
  if (kind.type === TYPES.calls) {
    const example = '[{"to": "treasury", "function": "add_guardian", "args": {"address": "0x…"}}]';
    const calls = parseJson(typedCalls, args.calls, `calls takes 1 to ${MAX_CALLS} calls in JSON, such as ${example}.`);
    return list(await Promise.all(calls.map((call) => typedCall(dao, call, context))));
  }
  if (!kind.args.includes("values")) return { type: kind.type, payload: builtinPayload(kind, args) };
  const payload = builtinPayload(kind, { class_hash: args.class_hash ?? "" });
  const typed = parseJson(typedArgs, args.values, 'values takes the arguments in JSON, such as {"token": "STRK"}.');
  return { type: kind.type, payload, call: await encoded(arbitraryCall(payload, []), typed) };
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

interface ProposalText {
  title: string;
  description: string;
}

/** The entry point that submits an action, and its arguments before the title. */
function entryOf({ type, payload, call, calls }: Action, described: boolean): Omit<TransactionCall, "to"> {
  if (calls) {
    const listed = calls.map(({ target, selector, calldata }) => ({
      to: target,
      selector,
      calldata: calldata.map(toHex),
    }));
    return {
      entrypoint: "submit_calls_proposal",
      calldata: encodeCalls(calls),
      args: { calls: JSON.stringify(listed) },
    };
  }
  const submit = described ? "submit_described" : "submit";
  if (!call) {
    const args = { payload: toHex(payload), to_upgrade: String(type) };
    return { entrypoint: `${submit}_proposal`, calldata: [payload, type].map(toHex), args };
  }
  const calldata = [payload, BigInt(call.calldata.length), ...call.calldata].map(toHex);
  const felts = call.calldata.map(toHex).join(", ");
  return type === TYPES.arbitrary
    ? { entrypoint: "submit_arbitrary_proposal", calldata, args: { class_hash: toHex(payload), calldata: felts } }
    : {
        entrypoint: `${submit}_custom_proposal`,
        calldata,
        args: { custom_proposal_type: String(payload), calldata: felts },
      };
}

function submission(to: string, action: Action, given?: ProposalText): TransactionCall {
  // The two newest entry points have no form without a title.
  const needsWords = action.calls !== undefined || (action.type === TYPES.arbitrary && action.call !== undefined);
  const words = given ?? (needsWords ? { title: "", description: "" } : undefined);
  const { entrypoint, calldata, args } = entryOf(action, words !== undefined);
  const text = words ? [...encodeByteArray(words.title), ...encodeByteArray(words.description)] : [];
  return { to, entrypoint, calldata: [...calldata, ...text.map(toHex)], args: { ...args, ...words } };
}
