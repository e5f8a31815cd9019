import { ContractError, PrunedStateError } from "../../chain/errors.ts";
import { createEvmChain } from "../../chain/evm/chain.ts";
import { findDeployment } from "../../chain/evm/first-block.ts";
import { compileEvmWatch } from "../../chain/evm/watch.ts";
import { WatchError } from "../../chain/watch.ts";
import { detectGovernor } from "../../governors/evm/detect.ts";
import { createEvmGovernor } from "../../governors/evm/governor.ts";
import { createEvmPreviewer } from "../../previews/evm/previewer.ts";
import type { AdapterOptions, NetworkAdapter } from "./adapter.ts";
import { chainOptionsOf, pollingSourceOf } from "./nodes.ts";

export function createEvmAdapter(options: AdapterOptions): NetworkAdapter {
  const { id, network, daos, log } = options;
  const chain = createEvmChain({ ...chainOptionsOf(options), explorer: network.explorer });
  const abis = new Map(daos.flatMap((dao) => Object.entries(dao.abiFiles ?? {})));
  const hasCode = async (address: string): Promise<boolean> => (await chain.code(address, "latest")) !== "0x";

  return {
    id,
    chain,
    async compileWatch(spec) {
      const compiled = compileEvmWatch(spec, abis.get(spec.address));
      if (await hasCode(spec.address)) return compiled;
      throw new WatchError(`There is no contract at ${spec.address}.`);
    },
    source: async () => pollingSourceOf(options, chain),
    governor(dao) {
      const previewer = createEvmPreviewer({ chain, settings: dao, sourcify: network.sourcify, log });
      return createEvmGovernor({ chain, address: dao.address, previewer, settings: dao, log }, dao.governor);
    },
    alwaysDetects: true,
    async detect(address) {
      if (!(await hasCode(address))) throw new ContractError("no-contract", `There is no contract at ${address}`);
      return detectGovernor(chain, address);
    },
    deploymentOf: (address) =>
      findDeployment(chain, address).catch((error: unknown) => {
        if (error instanceof PrunedStateError) return undefined;
        throw error;
      }),
    services: {},
  };
}
