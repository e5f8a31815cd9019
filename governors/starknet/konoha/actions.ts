// What a proposal does: reading it from the contract, and saying it in words.
import { NodeError, unlessRefused } from "../../../chain/errors.ts";
import { selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import type { At } from "../../../chain/starknet/types.ts";
import { formatAmount, shortHex } from "../../../governance/format.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import { warn } from "../../../previews/effects/phrases.ts";
import type { PreviewContext, StarknetCall } from "../../../previews/starknet/types.ts";
import { supplyOf } from "../common/balances.ts";
import { readCall } from "../common/calls.ts";
import { readFelts } from "../common/felt-reader.ts";
import { type Deployment, defaultParams, safeguardSettings } from "./deployment.ts";

/** The values of `to_upgrade`. Only the oldest classes accept `amm` and `token`, and only ours accept `calls`. */
export const TYPES = {
  amm: 0n,
  upgrade: 1n,
  token: 2n,
  airdrop: 3n,
  signal: 4n,
  custom: 5n,
  arbitrary: 6n,
  calls: 7n,
} as const;

/** Far more than one transaction can store. */
const MAX_CALLDATA = 20_000n;
const MAX_CUSTOM_TYPES = 256;
const TYPES_PER_BATCH = 5;
/** Our contracts cap an airdrop root that comes with no cap at one part in this many of the voting supply. */
const DEFAULT_CAP_SHARE = 10n;
const EXECUTE_ARBITRARY = selectorOf("execute_arbitrary_proposal");
/** By the selector of a function of governance: the settings that it changes, as they stand. */
const CURRENT_SETTINGS = new Map([
  [selectorOf("set_default_proposal_params"), defaultParams],
  [selectorOf("set_safeguards"), safeguardSettings],
]);

export interface Action {
  type: bigint;
  payload: bigint;
  /** Of a custom proposal, or of an arbitrary one that has arguments. */
  call?: StarknetCall;
  /** Of a proposal that is a list of calls. */
  calls?: StarknetCall[];
}

export function callsOf({ call, calls }: Action): StarknetCall[] {
  return calls ?? (call ? [call] : []);
}

export type CustomType = Omit<StarknetCall, "calldata">;

async function customType({ view }: Deployment, index: bigint, at: At): Promise<CustomType> {
  const config = await view("get_custom_proposal_type", [index], at);
  return { target: config.hex(), selector: config.hex(), libraryCall: config.felt() !== 0n };
}

/** By index. The list ends at the first empty entry. */
export async function customTypes(dao: Deployment, at: At = "latest"): Promise<CustomType[]> {
  const types: CustomType[] = [];
  const read = (count: number): Promise<CustomType[]> =>
    Promise.all(Array.from({ length: count }, (_, i) => customType(dao, BigInt(types.length + i), at)));
  if (dao.shape.has("get_custom_proposal_type_count")) {
    const count = (await dao.view("get_custom_proposal_type_count", [], at)).felt();
    return read(Math.min(Number(count), MAX_CUSTOM_TYPES));
  }
  while (dao.shape.has("get_custom_proposal_type") && types.length < MAX_CUSTOM_TYPES) {
    for (const type of await read(TYPES_PER_BATCH)) {
      if (type.target === "0x0") return types;
      types.push(type);
    }
  }
  return types;
}

async function customCalldata({ shape, view, storage }: Deployment, id: bigint, at: At): Promise<bigint[]> {
  if (shape.has("get_custom_proposal_calldata")) {
    const calldata = await view("get_custom_proposal_calldata", [id], at);
    return calldata.list(calldata.felt);
  }
  const word = (index: number): Promise<bigint> => storage("custom_proposal_payload", [id, BigInt(index)], at);
  const length = await word(0);
  if (length > MAX_CALLDATA) throw new NodeError(`The node gave proposal ${id} a calldata length of ${length}`);
  return Promise.all(Array.from({ length: Number(length) }, (_, index) => word(index + 1)));
}

export function arbitraryCall(classHash: bigint, calldata: bigint[]): StarknetCall {
  return { target: toHex(classHash), selector: EXECUTE_ARBITRARY, calldata, libraryCall: true };
}

export async function readAction(
  dao: Deployment,
  { id, type, payload }: { id: bigint; type: bigint; payload: bigint },
  at: At,
): Promise<Action> {
  if (dao.shape.safeguards && type === TYPES.calls) {
    const felts = readFelts(await customCalldata(dao, id, at), `The calls of proposal ${id}`);
    return { type, payload, calls: felts.list(() => readCall(felts)) };
  }
  if (dao.shape.safeguards && type === TYPES.arbitrary) {
    const calldata = await customCalldata(dao, id, at);
    return calldata.length > 0 ? { type, payload, call: arbitraryCall(payload, calldata) } : { type, payload };
  }
  // `submit_proposal` also takes this type, with any payload; one that is no u32 names no custom type.
  const custom = type === TYPES.custom && payload < 2n ** 32n && dao.shape.has("get_custom_proposal_type");
  if (!custom) return { type, payload };
  const [target, calldata] = await Promise.all([customType(dao, payload, at), customCalldata(dao, id, at)]);
  return { type, payload, call: { ...target, calldata } };
}

export async function previewAction(dao: Deployment, action: Action, context: PreviewContext): Promise<CallPreview[]> {
  const { previewer, shape, view } = dao;
  const payload = toHex(action.payload);
  switch (action.type) {
    case TYPES.signal:
      return [];
    case TYPES.upgrade:
      return [await previewer.upgrade(dao.address, payload, context)];
    case TYPES.token:
      return [await previewer.upgrade(dao.token.address, payload, context)];
    case TYPES.amm:
      return shape.has("get_amm_address")
        ? [await previewer.upgrade((await view("get_amm_address", [], context.at)).hex(), payload, context)]
        : [
            builtin(
              `Upgrade the AMM to class ${shortHex(payload)}`,
              { class_hash: payload },
              warn.replacesCode("the AMM"),
            ),
          ];
    case TYPES.airdrop:
      return [await previewAirdrop(dao, payload, context)];
    case TYPES.arbitrary:
      return [await previewer.call(action.call ?? arbitraryCall(action.payload, []), context)];
  }
  const calls = callsOf(action);
  if (calls.length === 0 || action.call?.target === "0x0") {
    const args = { to_upgrade: String(action.type), payload };
    return [
      builtin("A proposal of an unknown type", args, "The contract knows no such type, so executing it would fail."),
    ];
  }
  return previewer.calls(calls, { ...context, current: await currentSettings(dao, calls, context.at) });
}

async function currentSettings(dao: Deployment, calls: StarknetCall[], at: At): Promise<PreviewContext["current"]> {
  const readers = new Set(
    calls.map(({ target, selector }) => target === dao.address && CURRENT_SETTINGS.get(selector)),
  );
  const settings = await Promise.all([...readers].map((read) => read && unlessRefused(read(dao, at))));
  return Object.assign({}, ...settings);
}

async function previewAirdrop(dao: Deployment, root: string, { at }: PreviewContext): Promise<CallPreview> {
  const { token, shape, chain } = dao;
  const preview = builtin(`Set the airdrop's Merkle root to ${shortHex(root)}`, { root });
  preview.details.push(`Everyone in this tree can claim ${token.symbol}. The list itself is not on chain.`);
  if (root === "0x0") return preview;
  if (!shape.safeguards) return { ...preview, warnings: [warn.uncappedAirdrop(token.symbol)] };
  const cap = formatAmount((await supplyOf(chain, token.address, at)) / DEFAULT_CAP_SHARE, token);
  const warning = `Lets a hidden list claim up to a tenth of the voting supply (${cap}), paid for by the treasury.`;
  return { ...preview, warnings: [warning] };
}

function builtin(summary: string, args: Record<string, string>, ...warnings: string[]): CallPreview {
  const details = Object.entries(args).map(([name, value]) => `${name}: ${value}`);
  return { target: null, function: null, args, details, summary, warnings };
}
