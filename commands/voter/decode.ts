import { InputError } from "../../governance/model.ts";
import { allWarnings } from "../../governance/preview.ts";
import { callBudget, callParagraphs } from "../../messages/calls.ts";
import { paragraphs } from "../../messages/lines.ts";
import { ADDRESS, resolveAddress } from "../core/addresses.ts";
import type { ReadCommand } from "../core/command.ts";
import { daoOption, pickDao } from "../core/daos.ts";
import { previewJson } from "../core/json.ts";
import { LIMITS } from "../core/limits.ts";
import { fromNode } from "../core/node.ts";

/** A function's name, perhaps with its argument types; but not hex that has lost its 0x. */
const FUNCTION = String.raw`(?![0-9a-f]{8,}(?!\S))[a-z_]\w*(?:\(.*\))?`;

export const decode: ReadCommand = {
  name: "decode",
  description: "Say in words what any call does",
  example: "0x12…ab transfer 0x34…cd 1000 0",
  options: [
    { name: "to", description: "The address of the contract that is called", required: true, shape: ADDRESS },
    { name: "signature", description: "The function's name or signature", takes: "aside", shape: FUNCTION },
    { name: "selector", description: "The function's selector, in hex", takes: "aside" },
    { name: "calldata", description: "The arguments", takes: "list", maxLength: LIMITS.commandLength },
    daoOption,
  ],

  async run(scope, { signature, ...args }) {
    const dao = pickDao(scope, args.dao);
    if (args.to === undefined) throw new InputError("Give the address of the contract that is called.");
    const to = await resolveAddress(scope, dao.chain, args.to);
    const calldata = args.calldata?.match(/[^\s,[\]"'“”‘’`<>]+/g)?.map((word) => word.replace(/[.;!?]+$/, "")) ?? [];
    // A selector typed in the function's place looks like calldata. On an EVM chain that is what it is.
    const selectorFirst = typeof scope.caller?.args === "string" && dao.chain.kind === "starknet" && !signature;
    const selector = args.selector ?? (selectorFirst ? calldata.shift() : undefined);
    const call = await fromNode(scope, dao.governor.decodeCall({ to, selector, signature, calldata }));
    return {
      message: {
        lines: paragraphs(...callParagraphs([call], callBudget(scope.caller !== undefined))),
        tone: allWarnings([call]).length > 0 ? "warning" : "info",
      },
      json: previewJson(call),
    };
  },
};
