import { type Hex, toFunctionSignature, zeroAddress } from "viem";
import { plural } from "../../governance/format.ts";
import { warn } from "../effects/phrases.ts";
import type { KnownFunction } from "./functions.ts";
import type { Scene } from "./scene.ts";
import type { Wording, Words } from "./standard-wording.ts";

export const DIAMOND_CUT = "diamondCut((address,uint8,bytes4[])[],address,bytes)";

type Cut = [facet: string, action: number, selectors: Hex[]];

const VERBS = ["Add", "Replace", "Remove"];
const REMOVE = 2;
const MAX_CUTS = 30;
const MAX_SELECTORS = 40;

/** ERC-2535's upgrade. `lookUp` finds what a contract calls a selector. */
export function diamondWording(
  lookUp: (address: string, selector: Hex) => Promise<KnownFunction | undefined>,
): Wording {
  async function cutLine(scene: Scene, [address, action, selectors]: Cut): Promise<string> {
    const facet = address.toLowerCase();
    const names = await Promise.all(
      selectors.slice(0, MAX_SELECTORS).map(async (selector) => {
        const known =
          (action === REMOVE ? undefined : await lookUp(facet, selector)) ??
          (await lookUp(scene.call.target, selector));
        return known ? `${toFunctionSignature(known.abi)} ${selector}` : selector;
      }),
    );
    if (selectors.length > names.length) names.push(`and ${selectors.length - names.length} more`);
    const source = action === REMOVE ? "" : ` from facet ${facet}`;
    return `${VERBS[action] ?? `Action ${action}`}${source}: ${names.join(", ")}`;
  }

  async function say(scene: Scene, cuts: Cut[], init: string): Promise<Words> {
    const counts = VERBS.flatMap((verb, action) => {
      const count = cuts.reduce((sum, cut) => sum + (cut[1] === action ? cut[2].length : 0), 0);
      return count > 0 ? `${verb.toLowerCase()} ${plural(count, "function")}` : [];
    });
    const details = await Promise.all(cuts.slice(0, MAX_CUTS).map((cut) => cutLine(scene, cut)));
    if (cuts.length > MAX_CUTS) details.push(`and ${plural(cuts.length - MAX_CUTS, "more cut")}`);
    const warnings = cuts.length > 0 ? [warn.replacesCode(scene.target)] : [];
    if (cuts.some(([, action]) => action > REMOVE)) warnings.push("Would revert: a cut's action is not 0, 1 or 2.");
    if (init !== zeroAddress) details.push(`Then run the code at ${init}`);
    return { summary: `Upgrade ${scene.target}: ${counts.join(", ") || "no function changes"}`, details, warnings };
  }

  return { say: (scene, [cuts, init]) => say(scene, cuts.value as Cut[], String(init.value).toLowerCase()) };
}
