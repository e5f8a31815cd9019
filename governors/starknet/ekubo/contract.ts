import { createCache } from "../../../chain/cache.ts";
import { ContractError, unlessRefused } from "../../../chain/errors.ts";
import type { At } from "../../../chain/starknet/types.ts";
import type { Tally, Token } from "../../../governance/model.ts";
import type { PreviewContext } from "../../../previews/starknet/types.ts";
import { type View, viewsOf } from "../common/contract.ts";
import type { FeltReader } from "../common/felt-reader.ts";
import type { StarknetGovernorOptions } from "../common/options.ts";

/** The governor's settings. Durations are seconds. */
interface GovernorConfig {
  startDelay: number;
  votingPeriod: number;
  /** A vote weighs the voter's average over this long before voting opens. */
  smoothing: number;
  quorum: bigint;
  proposalThreshold: bigint;
  executionDelay: number;
  /** Absent in the first classes, whose proposals never expire. */
  executionWindow?: number;
}

export interface Stored {
  proposer: string;
  created: number;
  executed: boolean;
  canceled: boolean;
  tally: Tally;
  config: GovernorConfig;
}

export interface EkuboContract extends StarknetGovernorOptions {
  view: View;
  /** Fixed when the governor is deployed. */
  staking(): Promise<{ staker: View; stakerAddress: string; token: Token }>;
  config(at: At): Promise<GovernorConfig>;
  proposal(id: bigint, at: At): Promise<Stored>;
  /** Undefined if there is no such proposal. */
  findProposal(id: bigint, at: At): Promise<Stored | undefined>;
  context(at: At): Promise<PreviewContext>;
}

function readConfig(felts: FeltReader): GovernorConfig {
  return {
    startDelay: felts.time(),
    votingPeriod: felts.time(),
    smoothing: felts.time(),
    quorum: felts.felt(),
    proposalThreshold: felts.felt(),
    executionDelay: felts.left() > 0 ? felts.time() : 0,
    executionWindow: felts.left() > 0 ? felts.time() : undefined,
  };
}

function readInfo(felts: FeltReader): Omit<Stored, "config"> {
  const [_callsHash, proposer, created] = [felts.felt(), felts.hex(), felts.time()];
  const [executed, canceled] = [felts.felt() !== 0n, felts.felt() !== 0n];
  return { proposer, created, executed, canceled, tally: { for: felts.felt(), against: felts.felt() } };
}

export function connect(options: StarknetGovernorOptions): EkuboContract {
  const { chain, address, previewer } = options;
  const view = viewsOf(chain, address);
  const constants = createCache<ReturnType<EkuboContract["staking"]>>(1);

  const staking: EkuboContract["staking"] = () =>
    constants("staking", async () => {
      const stakerAddress = (await view("get_staker", [], "latest")).hex();
      const staker = viewsOf(chain, stakerAddress);
      return { staker, stakerAddress, token: await previewer.token((await staker("get_token", [], "latest")).hex()) };
    });

  const config: EkuboContract["config"] = async (at) => readConfig(await view("get_config", [], at));

  async function proposal(id: bigint, at: At): Promise<Stored> {
    try {
      const answer = await view("get_proposal_with_config", [id], at);
      const [info, _version] = [readInfo(answer), answer.felt()];
      return { ...info, config: readConfig(answer) };
    } catch (error) {
      if (!(error instanceof ContractError && error.reason === "no-function")) throw error;
      // Before configs had versions, there was one for every proposal.
      const [answer, only] = await Promise.all([view("get_proposal", [id], at), config(at)]);
      return { ...readInfo(answer), config: only };
    }
  }

  async function findProposal(id: bigint, at: At): Promise<Stored | undefined> {
    const stored = await unlessRefused(proposal(id, at));
    return stored?.created ? stored : undefined;
  }

  async function context(at: At): Promise<PreviewContext> {
    return { at, executor: address, votingToken: (await staking()).token };
  }

  return { ...options, view, staking, config, proposal, findProposal, context };
}
