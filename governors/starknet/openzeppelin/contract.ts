import { createCache } from "../../../chain/cache.ts";
import { unlessRefused } from "../../../chain/errors.ts";
import { toHex } from "../../../chain/starknet/felt.ts";
import type { At } from "../../../chain/starknet/types.ts";
import type { BlockHeader } from "../../../chain/types.ts";
import type { Token } from "../../../governance/model.ts";
import type { PreviewContext } from "../../../previews/starknet/types.ts";
import { supplyOf } from "../common/balances.ts";
import { type Clock, now } from "../common/clock.ts";
import { type View, viewsOf } from "../common/contract.ts";
import type { StarknetGovernorOptions } from "../common/options.ts";

export interface OpenZeppelinContract extends StarknetGovernorOptions {
  view: View;
  /** Fixed when the governor is deployed. */
  voting(): Promise<{ token: Token; tokenView: View; clock: Clock }>;
  timelock(at: At): Promise<string | undefined>;
  context(at: At): Promise<PreviewContext>;
  /** What the quorum would be if the snapshot were now. The contract refuses to say until it has passed. */
  expectedQuorum(at: BlockHeader): Promise<bigint>;
}

// Which views exist depends on the extensions that the host contract embeds, so a refusal means "not here".
export function connect(options: StarknetGovernorOptions): OpenZeppelinContract {
  const { chain, address, previewer } = options;
  const view = viewsOf(chain, address);
  const constants = createCache<ReturnType<OpenZeppelinContract["voting"]>>(1);

  const voting: OpenZeppelinContract["voting"] = () =>
    constants("voting", async () => {
      const answer = await unlessRefused(view("token", [], "latest"));
      const tokenAddress = answer?.hex() ?? toHex(await chain.storage(address, "Governor_token", [], "latest"));
      const tokenView = viewsOf(chain, tokenAddress);
      const [token, mode] = await Promise.all([
        previewer.token(tokenAddress),
        // Before version 3 there is no such view, and the clock is the timestamp.
        unlessRefused(tokenView("CLOCK_MODE", [], "latest")),
      ]);
      return { token, tokenView, clock: mode?.text().includes("mode=blocknumber") ? "block" : "timestamp" };
    });

  const timelock: OpenZeppelinContract["timelock"] = async (at) =>
    (await unlessRefused(view("timelock", [], at)))?.hex();

  async function context(at: At): Promise<PreviewContext> {
    const [{ token }, executor] = await Promise.all([voting(), timelock(at)]);
    const labels = executor ? { [address]: "the governor", [executor]: "the timelock" } : undefined;
    return { at, executor: executor ?? address, votingToken: token, labels };
  }

  async function expectedQuorum(at: BlockHeader): Promise<bigint> {
    const { token, clock } = await voting();
    const [numerator, denominator, supply] = await Promise.all([
      unlessRefused(view("current_quorum_numerator", [], at.number)),
      unlessRefused(view("quorum_denominator", [], at.number)),
      unlessRefused(supplyOf(chain, token.address, at.number)),
    ]);
    if (numerator && denominator && supply !== undefined)
      return (supply * numerator.u256()) / (denominator.u256() || 1n);
    return (await unlessRefused(view("quorum", [BigInt(Math.max(0, now(clock, at) - 1))], at.number)))?.u256() ?? 0n;
  }

  return { ...options, view, voting, timelock, context, expectedQuorum };
}
