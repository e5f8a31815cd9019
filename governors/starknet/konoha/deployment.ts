import { createCache } from "../../../chain/cache.ts";
import { toHex } from "../../../chain/starknet/felt.ts";
import type { At } from "../../../chain/starknet/types.ts";
import type { BlockHeader } from "../../../chain/types.ts";
import type { Token } from "../../../governance/model.ts";
import { supplyOf } from "../common/balances.ts";
import { classAt, type View, viewsOf } from "../common/contract.ts";
import type { StarknetGovernorOptions } from "../common/options.ts";
import { type ClassTraits, shapeOf } from "./shape.ts";

const DEFAULT_QUORUM_PERCENT = 10n;
const DEFAULT_VOTING_SECONDS = 604_800n;
const MAX_CLASSES = 64;
const MAX_BLOCKS = 256;
/** Short, because a devnet can give a replaced block's hash to its replacement. */
const BLOCK_LIFETIME_MS = 1000;

/** The governance contract as it is between two upgrades. */
export interface Deployment extends StarknetGovernorOptions {
  classHash: string;
  shape: ClassTraits;
  token: Token;
  view: View;
  storage(variable: string, keys: bigint[], at: At): Promise<bigint>;
  /** What every proposal is measured against at a block. Read once for all of them. `later` may save a call. */
  electorate(block: { number: number; hash: string }, later?: Electorate): Promise<Electorate>;
}

export interface Electorate {
  supply: bigint;
  quorumPercent: bigint;
  /** No quorum has been stored by this block, so none had been at an earlier one. */
  defaultQuorum: boolean;
}

/** Runs `use`, which must only read, on the contract as it is at a block. */
export type WithDeployment = <T>(at: BlockHeader | "latest", use: (dao: Deployment) => Promise<T>) => Promise<T>;

export interface DeploymentTracker {
  withDeployment: WithDeployment;
  /** As it was when "latest" was last asked for. It asks no node. */
  newest(): Deployment | undefined;
}

/** Follows the contract's class and voting token, which upgrades change. */
export function trackDeployment(options: StarknetGovernorOptions): DeploymentTracker {
  const { chain, address, previewer } = options;
  const view = viewsOf(chain, address);
  const storage: Deployment["storage"] = (variable, keys, at) => chain.storage(address, variable, keys, at);
  const shapes = createCache<ClassTraits>(MAX_CLASSES);
  const deployments = createCache<Promise<Deployment>>(MAX_CLASSES);
  const byBlock = createCache<Promise<Deployment>>(MAX_BLOCKS, BLOCK_LIFETIME_MS);
  let last: Deployment | undefined;
  let newest: Deployment | undefined;

  async function tokenAddress({ has }: ClassTraits, at: At): Promise<string> {
    return has("get_governance_token_address")
      ? (await view("get_governance_token_address", [], at)).hex()
      : toHex(await storage("governance_token_address", [], at));
  }

  async function describe(classHash: string, shape: ClassTraits, tokenAddress: string): Promise<Deployment> {
    const electorates = createCache<Promise<Electorate>>(MAX_BLOCKS, BLOCK_LIFETIME_MS);
    const token = await previewer.token(tokenAddress);
    const electorate: Deployment["electorate"] = ({ number, hash }, later) =>
      electorates(hash, async () => {
        const [supply, quorum] = await Promise.all([
          supplyOf(chain, tokenAddress, number),
          shape.storedQuorum && !later?.defaultQuorum ? storage("quorum", [], number) : 0n,
        ]);
        return { supply, quorumPercent: quorum || DEFAULT_QUORUM_PERCENT, defaultQuorum: quorum === 0n };
      });
    return { ...options, classHash, shape, token, view, storage, electorate };
  }

  async function detect(at: At): Promise<Deployment> {
    const guess = last && { shape: last.shape, token: quietly(tokenAddress(last.shape, at)) };
    const { hash, contractClass } = await classAt(chain, address, at);
    const shape = shapes(hash, () => shapeOf(contractClass));
    const token = await (guess?.shape === shape ? guess.token : tokenAddress(shape, at));
    last = await deployments(`${hash}:${token}`, () => describe(hash, shape, token));
    if (at === "latest") newest = last;
    return last;
  }

  // An upgrade may emit nothing, so the class is checked at every block. To save a round trip the work starts at once
  // on the last deployment seen, and is done again in the rare case that this was the wrong one.
  const withDeployment: WithDeployment = async (at, use) => {
    const guess = last;
    const attempt = guess && quietly(use(guess));
    const actual = await (at === "latest" ? detect(at) : byBlock(at.hash, () => detect(at.number)));
    return attempt && actual === guess ? attempt : use(actual);
  };
  return { withDeployment, newest: () => newest };
}

/** Keeps the failure of a promise that may never be awaited from ending the process. */
function quietly<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/** The settings that `set_default_proposal_params` changes, by the names of its arguments. */
export async function defaultParams({ shape, view, storage }: Deployment, at: At): Promise<Record<string, bigint>> {
  if (shape.has("get_default_proposal_params")) {
    const params = await view("get_default_proposal_params", [], at);
    return { quorum: params.felt(), proposal_voting_seconds: params.felt() };
  }
  const [quorum, seconds] = await Promise.all([storage("quorum", [], at), storage("proposal_voting_seconds", [], at)]);
  return { quorum: quorum || DEFAULT_QUORUM_PERCENT, proposal_voting_seconds: seconds || DEFAULT_VOTING_SECONDS };
}

/** The settings that `set_safeguards` changes, by the names of its arguments. */
export async function safeguardSettings({ view }: Deployment, at: At): Promise<Record<string, bigint>> {
  const settings = await view("get_safeguards", [], at);
  const names = ["execution_delay", "execution_window", "min_quorum", "max_open_proposals"];
  return Object.fromEntries(names.map((name) => [name, settings.felt()]));
}
