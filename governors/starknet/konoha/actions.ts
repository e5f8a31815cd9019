import { NodeError } from "../../../chain/errors.ts";
import { selectorOf, toHex } from "../../../chain/starknet/felt.ts";
import type { At } from "../../../chain/starknet/types.ts";
import { shortHex } from "../../../governance/format.ts";
import type { CallPreview } from "../../../governance/preview.ts";
import { warn } from "../../../previews/effects/phrases.ts";
import type { PreviewContext, StarknetCall } from "../../../previews/starknet/types.ts";
import { type Deployment, defaultParams } from "./deployment.ts";

/** The values of `to_upgrade`. Only the oldest classes accept `amm` and `token`. */
export const TYPES = { amm: 0n, upgrade: 1n, token: 2n, airdrop: 3n, signal: 4n, custom: 5n, arbitrary: 6n } as const;

/** Far more than one transaction can store. */
const MAX_CALLDATA = 20_000n;
const MAX_CUSTOM_TYPES = 256;
const TYPES_PER_BATCH = 5;
const SET_PARAMS = selectorOf("set_default_proposal_params");

/** What a proposal does. `call` is there for a custom one. */
export interface Action {
  type: bigint;
  payload: bigint;
  call?: StarknetCall;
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

export async function readAction(
  dao: Deployment,
  { id, type, payload }: { id: bigint; type: bigint; payload: bigint },
  at: At,
): Promise<Action> {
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
    case TYPES.airdrop: {
      const preview = builtin(`Set the airdrop's Merkle root to ${shortHex(payload)}`, { root: payload });
      preview.details.push(`Everyone in this tree can claim ${dao.token.symbol}. The list itself is not on chain.`);
      return [preview];
    }
    case TYPES.arbitrary: {
      const call = { target: payload, selector: selectorOf("execute_arbitrary_proposal"), calldata: [] };
      return [await previewer.call({ ...call, libraryCall: true }, context)];
    }
  }
  if (!action.call || action.call.target === "0x0") {
    const args = { to_upgrade: String(action.type), payload };
    return [
      builtin("A proposal of an unknown type", args, "The contract knows no such type, so executing it would fail."),
    ];
  }
  const changesParams = action.call.selector === SET_PARAMS && action.call.target === dao.address;
  const current = changesParams ? await defaultParams(dao, context.at) : undefined;
  return [await previewer.call(action.call, { ...context, current })];
}

function builtin(summary: string, args: Record<string, string>, ...warnings: string[]): CallPreview {
  const details = Object.entries(args).map(([name, value]) => `${name}: ${value}`);
  return { target: null, function: null, args, details, summary, warnings };
}
