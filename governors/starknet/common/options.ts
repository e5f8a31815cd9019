import type { Logger } from "pino";
import type { StarknetChain } from "../../../chain/starknet/types.ts";
import type { PreviewSettings } from "../../../governance/preview.ts";
import type { StarknetPreviewer } from "../../../previews/starknet/types.ts";

export interface StarknetGovernorOptions {
  chain: StarknetChain;
  /** Canonical. */
  address: string;
  previewer: StarknetPreviewer;
  settings: PreviewSettings;
  log: Logger;
}
