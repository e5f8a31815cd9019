// Previews one Starknet call: finds its function in the ABI, decodes its arguments, and has them worded.

import type { ClassCode } from "../../chain/starknet/abi/code.ts";
import { decodeArguments, fieldsToJson } from "../../chain/starknet/abi/decode.ts";
import { type Abi, type AbiFunction, CodecError, type Field } from "../../chain/starknet/abi/types.ts";
import { toHex } from "../../chain/starknet/felt.ts";
import { shortHex } from "../../governance/format.ts";
import type { CallPreview } from "../../governance/preview.ts";
import { warningsByName } from "../effects/argument-names.ts";
import { warn } from "../effects/phrases.ts";
import { createWarnings, isTooDeep, previewInOrder, previewNested, type Run, TOO_DEEP } from "../effects/run.ts";
import type { CallContext, EvmCall } from "./call-context.ts";
import { inWords } from "./describe.ts";
import { knownFunction } from "./known-names.ts";
import type { Lookups } from "./lookups.ts";
import { replaceCode } from "./rules/upgrades.ts";
import type { StarknetCall } from "./types.ts";

const ARBITRARY = "execute_arbitrary_proposal";
const TREASURY_PAYMENTS = ["add_transfer", "send_tokens_to_address"];

const CALLDATA_FAULTS: Record<CodecError["reason"], string> = {
  "too-short": "The calldata is too short",
  "too-long": "The calldata is too long",
  "out-of-range": "The calldata does not fit the function",
  unreadable: "The calldata cannot be decoded",
};

/** What the calls of one proposal are read with. */
export interface Readers {
  lookups: Lookups;
  previewOnEvm(arriving: { chainId: number; call: EvmCall; depth: number }, run: Run): Promise<CallPreview>;
}

/** Where a call stands among those of a proposal. */
interface Position extends Readers {
  caller: string;
  run: Run;
  /** How many calls it is inside. */
  depth: number;
}

type Found = { abi: Abi; entry: AbiFunction } | { problem: "no-code" | "no-function" | "no-abi" };

/** Looks a selector up in the code that will answer it: a class, a contract, or the code behind a proxy. */
export async function findFunction(
  source: { code: Lookups["code"]; declared: Lookups["declared"] },
  { target, selector, libraryCall }: Omit<StarknetCall, "calldata">,
): Promise<Found> {
  const contract = libraryCall ? undefined : await source.code(target);
  const own: ClassCode | undefined = libraryCall ? await source.declared(target) : contract?.own;
  if (!own) return { problem: "no-code" };
  const code = [own, contract?.implementation].find((candidate) => candidate?.selectors.includes(selector));
  if (!code) return { problem: contract?.isProxy && !contract.implementation ? "no-abi" : "no-function" };
  const entry = code.abi.functions.get(selector);
  return entry ? { abi: code.abi, entry } : { problem: "no-abi" };
}

export function previewCalls(readers: Readers, calls: StarknetCall[]): Promise<CallPreview[]> {
  const caller = readers.lookups.dao.executor;
  return previewInOrder(calls, (call, run) => previewCall({ ...readers, caller, run, depth: 0 }, call));
}

export function previewUpgrade(readers: Readers, contract: string, classHash: string): Promise<CallPreview[]> {
  return previewInOrder([contract], async (target, run) => {
    const position = { ...readers, caller: readers.lookups.dao.executor, run, depth: 0 };
    const { context, collected } = await createContext(position, target, false);
    const { summary, details = [] } = await replaceCode(context, classHash);
    const args = { class_hash: classHash };
    return { target, targetName: context.contractName, function: null, args, details, summary, ...collected() };
  });
}

/** A call's context, and the warnings and inner calls that its wording has added to it. */
async function createContext(
  position: Position,
  contract: string,
  libraryCall: boolean,
): Promise<{ context: CallContext; collected(): Pick<CallPreview, "warnings" | "nested"> }> {
  const { lookups, run, caller } = position;
  const depth = position.depth + 1;
  const { warn, list } = createWarnings();
  const nested: CallPreview[] = [];

  async function open<Call>(calls: Call[], preview: (call: Call) => Promise<CallPreview>): Promise<CallPreview[]> {
    const previews = await previewNested({ run, warn }, calls, preview);
    nested.push(...previews);
    return previews;
  }

  const context: CallContext = {
    lookups,
    run,
    caller,
    contract,
    contractName: await lookups.name(contract),
    libraryCall,
    warn,
    nested: (calls) => open(calls, (call) => previewCall({ ...position, caller: contract, depth }, call)),
    nestedOnEvm: (chainId, call) => open([call], () => position.previewOnEvm({ chainId, call, depth }, run)),
  };
  return { context, collected: () => ({ warnings: list(), ...(nested.length > 0 && { nested }) }) };
}

type Body = Omit<CallPreview, "target" | "warnings">;

async function previewCall(position: Position, call: StarknetCall): Promise<CallPreview> {
  const { lookups, run, caller } = position;
  const { target, libraryCall = false } = call;
  const upgraded = libraryCall ? undefined : run.upgrades.get(target);
  const [found, { context, collected }] = await Promise.all([
    findInUpgraded(lookups, call, upgraded),
    createContext(position, libraryCall ? caller : target, libraryCall),
  ]);
  const targetName = libraryCall ? `class ${shortHex(target)}` : context.contractName;
  const name = "entry" in found ? found.entry.name : knownFunction(BigInt(call.selector));
  const isArbitrary = libraryCall && name === ARBITRARY;
  if (isArbitrary) context.warn(warn.arbitraryCode());

  const tooDeep = isTooDeep(position.depth);
  const fields = "entry" in found && !tooDeep ? decoded(found.entry, call.calldata, context) : undefined;
  const described =
    "entry" in found && fields ? await inWords({ ...context, abi: found.abi }, found.entry.name, fields) : undefined;
  // A function that a rule knows comes from a class that an earlier vote admitted as a proposal type.
  if (libraryCall && !isArbitrary && !described?.recognised) {
    context.warn(`Runs the code of ${targetName} with governance's authority.`);
  }
  if (tooDeep) context.warn(TOO_DEEP);
  if ("problem" in found)
    context.warn(problemInWords(found.problem, targetName, libraryCall || upgraded !== undefined));
  if (name && !described && !libraryCall) context.warn(...warningsByName(name, targetName));

  const body: Body = described
    ? {
        function: name ?? null,
        args: fieldsToJson(fields ?? []),
        details: [
          ...described.details,
          ...(libraryCall ? [`Code that runs with governance's authority: class ${target}`] : []),
        ],
        summary: described.summary,
      }
    : { ...rawBody(call, name, targetName), ...(name && "problem" in found && { guessed: true }) };
  if ("entry" in found && !fields && !libraryCall && TREASURY_PAYMENTS.includes(found.entry.name)) {
    body.summary = `A payment by ${targetName} that the bot cannot read`;
  }
  if (isArbitrary) {
    const isDeclared = !("problem" in found && found.problem === "no-code");
    body.summary = `Run ${isDeclared ? "new" : "unpublished"} code with full control of the DAO (${targetName})`;
  }
  return { target, targetName, ...(libraryCall && { libraryCall }), ...body, ...collected() };
}

function rawBody(
  { selector, calldata, libraryCall }: StarknetCall,
  name: string | undefined,
  targetName: string,
): Body {
  const what = name ?? `function ${shortHex(selector)}`;
  const action = libraryCall ? `Run ${what} from` : `Call ${what} on`;
  return {
    function: name ?? null,
    args: {},
    details: [],
    summary: `${action} ${targetName} (not decoded)`,
    raw: { selector, calldata: calldata.map((felt) => toHex(felt)) },
  };
}

/** A contract that an earlier call upgrades answers with its new class, unless it is a proxy with code of its own. */
async function findInUpgraded(lookups: Lookups, call: StarknetCall, classHash?: string): Promise<Found> {
  if (classHash === undefined) return findFunction(lookups, call);
  const [contract, next] = await Promise.all([lookups.code(call.target), lookups.declared(classHash)]);
  const code = next && (contract?.isProxy ? { ...contract, implementation: next } : { own: next, isProxy: false });
  return findFunction({ ...lookups, code: async () => code }, call);
}

function decoded({ inputs }: AbiFunction, calldata: bigint[], context: CallContext): Field[] | undefined {
  try {
    return decodeArguments(inputs, calldata);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    context.warn(`${CALLDATA_FAULTS[error.reason]}: ${error.message}.`);
    return undefined;
  }
}

function problemInWords(problem: "no-code" | "no-function" | "no-abi", targetName: string, isClass: boolean): string {
  if (problem === "no-function") return warn.noFunction(targetName);
  if (problem === "no-abi") return `The ABI of ${targetName} does not describe this function, so it cannot be decoded.`;
  return isClass ? "The code is not published, so it cannot be checked." : warn.noContract(targetName);
}
