import type { Logger } from "pino";
import type { EvmNodes } from "../../chain/evm/no-node.ts";
import type { Ipfs } from "../../chain/ipfs.ts";
import { RpcError } from "../../chain/rpc/json-rpc.ts";
import type { BlockSource } from "../../chain/types.ts";
import type { DaoConfig, NetworkConfig } from "../../config/schema.ts";
import type { Secrets } from "../../config/secrets.ts";
import type { Detection } from "../../governance/detection.ts";
import type { Governor } from "../../governance/governor.ts";
import type { Problems } from "../../governance/problems.ts";
import type { Network } from "../../governance/watch.ts";

export interface AdapterOptions {
  id: string;
  network: NetworkConfig;
  /** The DAOs on it. */
  daos: DaoConfig[];
  secrets: Secrets;
  log: Logger;
  /** Ends all node calls. */
  signal?: AbortSignal;
  onRequest?(method: string): void;
  /** Absent outside `govcrier start`. */
  problems?: Problems;
  /** Absent where no proposal is read, as in `init`. */
  ipfs?: Ipfs;
  /** The nodes of all the configured EVM networks, for calls that run on another chain. */
  evmNodes?: EvmNodes;
}

/** One network, with all that depends on its kind of chain. */
export interface NetworkAdapter extends Network {
  /**
   * The network's source of blocks. With `streaming` it uses the live stream, if one is configured. A single sync is
   * quicker without it.
   */
  source(streaming: boolean): Promise<BlockSource>;
  governor(dao: DaoConfig): Governor;
  /** Which family of governor a contract is, or why it cannot be followed. Throws `ContractError` if there is none. */
  detect(address: string): Promise<Detection>;
  /** Whether the reader for the family that the config names also reads the family that was found. */
  readsBoth?(configured: string, found: string): boolean;
  /** The block in which a contract was deployed; undefined where the node no longer has the state to tell. */
  deploymentOf(address: string): Promise<number | undefined>;
  /** The network's other services, for `govcrier doctor`: each says how it is, or throws. */
  services: Record<string, () => Promise<string>>;
}

const NO_SUCH_METHOD = -32601;

/** Whether a node's failure to tell its chain id shows that it serves the other kind of chain. */
export function isOtherKind(error: unknown): boolean {
  return error instanceof RpcError && error.code === NO_SUCH_METHOD;
}
