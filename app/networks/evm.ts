import { ContractError, PrunedStateError } from "../../chain/errors.ts";
import { createEvmChain } from "../../chain/evm/chain.ts";
import { findDeployment } from "../../chain/evm/first-block.ts";
import { compileEvmWatch } from "../../chain/evm/watch.ts";
import { NO_IPFS } from "../../chain/ipfs.ts";
import { WatchError } from "../../chain/watch.ts";
import type { Governor } from "../../governance/governor.ts";
import { detectGovernor } from "../../governors/evm/detect.ts";
import { createEvmGovernor } from "../../governors/evm/governor.ts";
import * as snapshotX from "../../governors/evm/snapshot-x/governor.ts";
import { createEvmPreviewer } from "../../previews/evm/previewer.ts";
import type { AdapterOptions, NetworkAdapter } from "./adapter.ts";
import { deferGovernor } from "./deferred-governor.ts";
import { chainOptionsOf, pollingSourceOf } from "./nodes.ts";

const SNAPSHOT_X = { supported: true, family: "snapshot-x", label: "a Snapshot X space" } as const;

export function createEvmAdapter(options: AdapterOptions): NetworkAdapter {
  const { id, network, daos, log, ipfs = NO_IPFS } = options;
  const chain = createEvmChain({ ...chainOptionsOf(options), explorer: network.explorer });
  const abis = new Map(daos.flatMap((dao) => Object.entries(dao.abiFiles ?? {})));
  const hasCode = async (address: string): Promise<boolean> => (await chain.code(address, "latest")) !== "0x";

  async function isSpace(address: string): Promise<boolean> {
    if (!(await hasCode(address))) throw new ContractError("no-contract", `There is no contract at ${address}`);
    return snapshotX.recognizes(chain, address);
  }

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
      const previewer = createEvmPreviewer({
        chain,
        settings: dao,
        sourcify: network.sourcify,
        evmNodes: options.evmNodes,
        log,
      });
      const own = { chain, address: dao.address, previewer, settings: dao, log };
      const create = (family: string): Governor =>
        family === SNAPSHOT_X.family ? snapshotX.createEvmSnapshotX({ ...own, ipfs }) : createEvmGovernor(own, family);
      if (dao.governor !== "auto") return create(dao.governor);
      return deferGovernor(async () => create((await isSpace(dao.address)) ? SNAPSHOT_X.family : "auto"));
    },
    // One reader serves every family but Snapshot X, and finds which it is from the chain.
    readsBoth: (configured, found) => ![configured, found].includes(SNAPSHOT_X.family),
    detect: async (address) => ((await isSpace(address)) ? SNAPSHOT_X : detectGovernor(chain, address)),
    deploymentOf: (address) =>
      findDeployment(chain, address).catch((error: unknown) => {
        if (error instanceof PrunedStateError) return undefined;
        throw error;
      }),
    services: {},
  };
}
