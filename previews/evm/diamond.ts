// Describes ERC-2535's upgrade: which functions a diamond gains, replaces and loses.

import { type Hex, toFunctionSignature, zeroAddress } from "viem";
import { plural } from "../../governance/format.ts";
import { warn } from "../effects/phrases.ts";
import type { CallContext, Describer } from "./call.ts";
import { guessFunction } from "./functions.ts";

export const DIAMOND_CUT = "diamondCut((address,uint8,bytes4[])[],address,bytes)";

type Cut = [facet: string, action: number, selectors: Hex[]];

const VERBS = ["Add", "Replace", "Remove"];
const REMOVE = 2;
const MAX_CUTS = 30;
const MAX_SELECTORS = 40;

async function cutLine({ call, lookups }: CallContext, [facet, action, selectors]: Cut): Promise<string> {
  const names = await Promise.all(
    selectors.slice(0, MAX_SELECTORS).map(async (selector) => {
      const known =
        (action === REMOVE ? undefined : await lookups.findFunction(facet, selector)) ??
        (await lookups.findFunction(call.target, selector)) ??
        guessFunction(selector);
      return known ? `${toFunctionSignature(known.abi)} ${selector}` : selector;
    }),
  );
  if (selectors.length > names.length) names.push(`and ${selectors.length - names.length} more`);
  const source = action === REMOVE ? "" : ` from facet ${facet}`;
  return `${VERBS[action] ?? `Action ${action}`}${source}: ${names.join(", ")}`;
}

export const diamondCut: Describer = {
  async describe(context, [list, init]) {
    const cuts = list.value as Cut[];
    const counts = VERBS.flatMap((verb, action) => {
      const count = cuts.reduce((sum, cut) => sum + (cut[1] === action ? cut[2].length : 0), 0);
      return count > 0 ? `${verb.toLowerCase()} ${plural(count, "function")}` : [];
    });
    const details = await Promise.all(cuts.slice(0, MAX_CUTS).map((cut) => cutLine(context, cut)));
    if (cuts.length > MAX_CUTS) details.push(`and ${plural(cuts.length - MAX_CUTS, "more cut")}`);
    if (cuts.length > 0) context.warn(warn.replacesCode(context.target));
    if (cuts.some(([, action]) => action > REMOVE)) context.warn("Would revert: a cut's action is not 0, 1 or 2.");
    if (init.value !== zeroAddress) details.push(`Then run the code at ${init.value}`);
    return { summary: `Upgrade ${context.target}: ${counts.join(", ") || "no function changes"}`, details };
  },
};
