import type { ClassCode } from "../../chain/starknet/abi/code.ts";
import { decodeArguments, fieldsToJson } from "../../chain/starknet/abi/decode.ts";
import { type Abi, type AbiFunction, CodecError, type Field } from "../../chain/starknet/abi/types.ts";
import { toHex } from "../../chain/starknet/felt.ts";
import { plural, shortHex } from "../../governance/format.ts";
import type { CallPreview } from "../../governance/preview.ts";
import { warn } from "../effects/phrases.ts";
import { knownFunction } from "./known-names.ts";
import type { Lookups } from "./lookups.ts";
import { replaceCode } from "./rules/upgrades.ts";
import { type Effects, noEffects, type Scene } from "./scene.ts";
import type { StarknetCall } from "./types.ts";
import { inWords, warnByName } from "./wording.ts";

const MAX_NESTING = 3;
const MAX_NESTED_CALLS = 50;
const ARBITRARY = "execute_arbitrary_proposal";

const CALLDATA_FAULTS: Record<CodecError["reason"], string> = {
  "too-short": "The calldata is too short",
  "too-long": "The calldata is too long",
  "out-of-range": "The calldata does not fit the function",
  unreadable: "The calldata cannot be decoded",
};

/** Who makes a call, and after what. */
interface Origin {
  lookups: Lookups;
  caller: string;
  effects: Effects;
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

export async function previewCalls(lookups: Lookups, calls: StarknetCall[]): Promise<CallPreview[]> {
  return inOrder(fromExecutor(lookups), calls);
}

function fromExecutor(lookups: Lookups): Origin {
  return { lookups, caller: lookups.context.executor, effects: noEffects(), depth: 0 };
}

/**
 * Each call depends on the effects of those before it, so they are read one by one. A first reading of all at once,
 * whose words are thrown away, has by then fetched nearly every answer in parallel.
 */
async function inOrder(origin: Origin, calls: StarknetCall[]): Promise<CallPreview[]> {
  if (calls.length > 1) await Promise.all(calls.map((call) => previewCall({ ...origin, effects: noEffects() }, call)));
  const previews: CallPreview[] = [];
  for (const call of calls) previews.push(await previewCall(origin, call));
  return previews;
}

export async function previewUpgrade(lookups: Lookups, contract: string, classHash: string): Promise<CallPreview> {
  const { scene, warnings } = await stage(fromExecutor(lookups), contract, false);
  const { summary, details = [] } = await replaceCode(scene, classHash);
  const target = { target: contract, targetName: scene.contractName };
  return { ...target, function: null, args: { class_hash: classHash }, details, summary, warnings: [...warnings] };
}

/** A scene, and what it collects. */
async function stage(
  origin: Origin,
  contract: string,
  libraryCall: boolean,
): Promise<{ scene: Scene; warnings: Set<string>; nested: CallPreview[] }> {
  const { lookups, effects, caller, depth } = origin;
  const warnings = new Set<string>();
  const nested: CallPreview[] = [];
  const scene: Scene = {
    lookups,
    effects,
    caller,
    contract,
    contractName: await lookups.name(contract),
    libraryCall,
    warn(...sentences) {
      for (const sentence of sentences) warnings.add(sentence);
    },
    async nested(calls) {
      const shown = calls.slice(0, depth < MAX_NESTING ? MAX_NESTED_CALLS : 0);
      const previews = await inOrder({ ...origin, caller: contract, depth: depth + 1 }, shown);
      nested.push(...previews);
      const hidden = calls.length - shown.length;
      if (hidden > 0) warnings.add(`Leaves out ${plural(hidden, "call")}, nested too deep or too many to show.`);
      return previews;
    },
  };
  return { scene, warnings, nested };
}

async function previewCall(origin: Origin, call: StarknetCall): Promise<CallPreview> {
  const { lookups, effects, caller } = origin;
  const { target, libraryCall = false } = call;
  const upgraded = libraryCall ? undefined : effects.classes.get(target);
  const [found, { scene, warnings, nested }] = await Promise.all([
    findInUpgraded(lookups, call, upgraded),
    stage(origin, libraryCall ? caller : target, libraryCall),
  ]);
  const targetName = libraryCall ? `class ${shortHex(target)}` : scene.contractName;
  const authority = `Runs the code of ${targetName} with governance's authority.`;
  const common = { target, targetName, ...(libraryCall && { libraryCall }) };

  const fields = "entry" in found ? decoded(found.entry, call.calldata, scene) : undefined;
  if ("entry" in found && fields) {
    const { name } = found.entry;
    const { summary, details, recognised } = await inWords({ ...scene, abi: found.abi }, name, fields);
    // A function that a rule knows comes from a class that an earlier vote admitted as a proposal type.
    if (libraryCall && !recognised) scene.warn(authority);
    return {
      ...common,
      function: name,
      args: fieldsToJson(fields),
      details: libraryCall ? [...details, `Code that runs with governance's authority: class ${target}`] : details,
      summary: libraryCall && name === ARBITRARY ? `Run arbitrary code from ${targetName}` : summary,
      warnings: [...warnings],
      ...(nested.length > 0 && { nested }),
    };
  }

  const name = "entry" in found ? found.entry.name : knownFunction(BigInt(call.selector));
  const arbitrary = libraryCall && name === ARBITRARY;
  if (libraryCall) scene.warn(arbitrary ? warn.arbitraryCode() : authority);
  if ("problem" in found) scene.warn(problemInWords(found.problem, targetName, libraryCall || upgraded !== undefined));
  if (name && !libraryCall) warnByName(scene, name);
  const what = name ?? `function ${shortHex(call.selector)}`;
  const action = libraryCall ? `Run ${arbitrary ? "arbitrary code" : what} from` : `Call ${what} on`;
  return {
    ...common,
    function: name ?? null,
    args: {},
    details: [],
    summary: `${action} ${targetName} (not decoded)`,
    warnings: [...warnings],
    raw: { selector: call.selector, calldata: call.calldata.map((felt) => toHex(felt)) },
    ...(name && "problem" in found && { guessed: true }),
  };
}

/** A contract that an earlier call upgrades answers with its new class, unless it is a proxy with code of its own. */
async function findInUpgraded(lookups: Lookups, call: StarknetCall, classHash?: string): Promise<Found> {
  if (classHash === undefined) return findFunction(lookups, call);
  const [contract, next] = await Promise.all([lookups.code(call.target), lookups.declared(classHash)]);
  const code = next && (contract?.isProxy ? { ...contract, implementation: next } : { own: next, isProxy: false });
  return findFunction({ ...lookups, code: async () => code }, call);
}

function decoded({ inputs }: AbiFunction, calldata: bigint[], scene: Scene): Field[] | undefined {
  try {
    return decodeArguments(inputs, calldata);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    scene.warn(`${CALLDATA_FAULTS[error.reason]}: ${error.message}.`);
    return undefined;
  }
}

function problemInWords(problem: "no-code" | "no-function" | "no-abi", targetName: string, isClass: boolean): string {
  if (problem === "no-function") return warn.noFunction(targetName);
  if (problem === "no-abi") return `The ABI of ${targetName} does not describe this function, so it cannot be decoded.`;
  return isClass ? "The class is not declared, so its code cannot be checked." : warn.noContract(targetName);
}
