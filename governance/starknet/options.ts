import type { Logger } from "pino";
import type { StarknetChain } from "../../chain/starknet/types.ts";
import type { StarknetPreviewer } from "../preview/starknet/types.ts";
import type { PreviewSettings } from "../preview/types.ts";

export interface StarknetGovernorOptions {
  chain: StarknetChain;
  /** Canonical. */
  address: string;
  previewer: StarknetPreviewer;
  settings: PreviewSettings;
  log: Logger;
}
