import type { At, EvmChain } from "../../chain/evm/types.ts";
import { type Spending, shareOfHolding, spendingWarnings } from "../effects/phrases.ts";
import type { Names } from "./names.ts";
import type { Scene } from "./scene.ts";
import { tokenBalance } from "./tokens.ts";

export interface Ledger {
  /** A `Scene.spend` for one call, which adds to that call's `warnings`. */
  spender(warnings: string[]): Scene["spend"];
  /** What the calls spend together, where that is large and none of them says so alone. */
  totalWarnings(): string[];
}

/** What the calls of one proposal spend, so that a large transfer cannot pass as many small ones. */
export function createLedger(chain: EvmChain, names: Names, at: At): Ledger {
  const totals = new Map<string, Spending & { told: Set<string> }>();
  const kindOf = (warning: string): string => warning.slice(0, "Moves more".length);

  function spender(warnings: string[]): Scene["spend"] {
    return async (from, amount, token) => {
      const [holder, balance] = await Promise.all([
        names.address(from),
        token.address ? tokenBalance(chain, token.address, from, at) : chain.balance(from, at),
      ]);
      const spending = { amount, token, holder, balance };
      const own = spendingWarnings(spending);
      warnings.push(...own);

      const key = `${from} ${token.address}`;
      const total = totals.get(key) ?? { ...spending, amount: 0n, told: new Set<string>() };
      totals.set(key, total);
      total.amount += amount;
      for (const warning of own) total.told.add(kindOf(warning));
      return shareOfHolding(spending);
    };
  }

  const totalWarnings = (): string[] =>
    [...totals.values()].flatMap((total) =>
      spendingWarnings(total)
        .filter((warning) => !total.told.has(kindOf(warning)))
        .map((warning) => `With the other calls: ${warning.replace(/^M/, "m")}`),
    );

  return { spender, totalWarnings };
}
