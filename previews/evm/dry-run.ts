import { size, slice } from "viem";
import { EMPTY_QUEUE, NO_REASON } from "../../chain/evm/reverts.ts";
import { LACKS_FUNDS } from "../../chain/evm/state.ts";
import type { EvmChain } from "../../chain/evm/types.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { warn } from "../effects/phrases.ts";
import type { Names } from "./names.ts";
import { routeOf } from "./proxies.ts";
import type { Action, EvmPreviewContext } from "./types.ts";

const REASON_LENGTH = 200;

/** For each action, why it would fail if the executor made the calls now. */
export async function dryRunWarnings(
  chain: EvmChain,
  actions: Action[],
  context: EvmPreviewContext,
  names: Names,
): Promise<string[][]> {
  const calls = actions.map(({ target, data, value }) => ({ to: target, data, value }));
  const { ordered, results } = await chain.simulate(calls, context.executor, context.at);

  async function warningsOf({ target, data }: Action, index: number): Promise<string[]> {
    const result = results[index];
    if (result?.outcome !== "reverts") return [];
    // OpenZeppelin's governor takes calls to itself only from a list that its own `execute` fills.
    if (target === context.governor && result.reason === EMPTY_QUEUE) return [];
    if (context.payer && result.reason === LACKS_FUNDS) return [];
    const reason = oneLine(await withNames(result.reason, names), REASON_LENGTH).replace(/\.$/, "");
    if (!ordered && index > 0) return [`Would fail if run alone now, though an earlier call may fix that: ${reason}.`];
    // A reason shows that some code ran, perhaps behind a kind of proxy that we do not know.
    const missing =
      result.reason === NO_REASON &&
      size(data) >= 4 &&
      !(await routeOf(chain, target, slice(data, 0, 4), context.at)).found;
    return [...(missing ? [warn.noFunction(await names.address(target))] : []), `Would fail if run now: ${reason}.`];
  }

  return Promise.all(actions.map(warningsOf));
}

async function withNames(reason: string, names: Names): Promise<string> {
  const parts = reason.split(/(0x[0-9a-f]{40}(?:[0-9a-f]{24})?)\b/).map(async (part, index) => {
    if (index % 2 === 0) return part;
    if (part.length === 42) return names.address(part);
    return BigInt(part) === 0n ? "DEFAULT_ADMIN_ROLE" : (names.hash(part) ?? part);
  });
  return (await Promise.all(parts)).join("");
}
