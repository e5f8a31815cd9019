import { concat, type Hex, toFunctionSelector, toFunctionSignature } from "viem";
import { encodeValues, parameterName, parseSignature, valueText } from "../../../chain/evm/abi.ts";
import type { TransactionCall } from "../../../chain/types.ts";
import type { Action } from "../../../previews/evm/types.ts";

/** A call for a wallet to sign. `signature` names its arguments, since people may have to enter them by name. */
export function transactionCall(to: string, signature: string, values: readonly unknown[]): TransactionCall {
  const abi = parseSignature("function", signature);
  if (!abi) throw new TypeError(`${signature} is not a signature`);
  return {
    to,
    entrypoint: toFunctionSignature(abi),
    calldata: [concat([toFunctionSelector(abi), encodeValues(abi.inputs, values)])],
    args: Object.fromEntries(
      abi.inputs.map((input, index) => [parameterName(input, index), valueText(input, values[index])]),
    ),
  };
}

/** The `targets`, `values` and `calldatas` arguments of these calls. */
export function callLists(actions: Action[]): [string[], bigint[], Hex[]] {
  return [actions.map(({ target }) => target), actions.map(({ value }) => value), actions.map(({ data }) => data)];
}

/** A description in the form that most voting sites read: the title as a heading, and then the body. */
export function markdownOf({ title, body }: { title: string; body?: string }): string {
  return body ? `# ${title}\n\n${body}` : `# ${title}`;
}
