import { ContractError } from "../../chain/errors.ts";
import { createFailoverSource } from "../../chain/failover-source.ts";
import { NO_IPFS } from "../../chain/ipfs.ts";
import { compileStarknetWatch } from "../../chain/starknet/abi/watch.ts";
import { createStarknetChain } from "../../chain/starknet/chain.ts";
import { findDeployment } from "../../chain/starknet/first-block.ts";
import { checkSqd, createSqdSource } from "../../chain/starknet/sqd-source.ts";
import type { ContractClass } from "../../chain/starknet/types.ts";
import { type Detection, TOKEN_CONTRACT, UNKNOWN_CONTRACT } from "../../governance/detection.ts";
import type { Governor } from "../../governance/governor.ts";
import { classAt, functionsOf } from "../../governors/starknet/common/contract.ts";
import * as ekubo from "../../governors/starknet/ekubo/governor.ts";
import * as konoha from "../../governors/starknet/konoha/governor.ts";
import * as openzeppelin from "../../governors/starknet/openzeppelin/governor.ts";
import * as snapshotX from "../../governors/starknet/snapshot-x/governor.ts";
import { createStarknetPreviewer } from "../../previews/starknet/previewer.ts";
import type { AdapterOptions, NetworkAdapter } from "./adapter.ts";
import { deferGovernor } from "./deferred-governor.ts";
import { chainOptionsOf, pollingSourceOf } from "./nodes.ts";

interface Family {
  label: string;
  recognizes(code: ContractClass): boolean;
  create(options: snapshotX.SnapshotXOptions): Governor;
}

/** The families of governors, by their names in the config. Detection takes the first that recognizes a contract. */
const FAMILIES: Record<string, Family> = {
  konoha: { label: "a Konoha governor", recognizes: konoha.recognizes, create: konoha.createKonoha },
  openzeppelin: {
    label: "an OpenZeppelin governor",
    recognizes: openzeppelin.recognizes,
    create: openzeppelin.createOpenZeppelinCairo,
  },
  ekubo: { label: "an Ekubo governor", recognizes: ekubo.recognizes, create: ekubo.createEkubo },
  "snapshot-x": {
    label: "a Snapshot X space",
    recognizes: snapshotX.recognizes,
    create: snapshotX.createStarknetSnapshotX,
  },
};

export function createStarknetAdapter(settings: AdapterOptions): NetworkAdapter {
  const { id, network, secrets, log, ipfs = NO_IPFS, evmNodes } = settings;
  const { explorer, naming_contract: namingContract } = network;
  const chain = createStarknetChain({ ...chainOptionsOf(settings), explorer, namingContract });
  const stream = network.apibara ? { url: network.apibara, token: secrets.DNA_TOKEN } : undefined;
  const archive = network.sqd ? { url: network.sqd, apiKey: secrets.SQD_API_KEY, chain } : undefined;
  const apibara = () => import("../../chain/starknet/apibara-source.ts");

  async function detect(address: string): Promise<Detection> {
    const { contractClass } = await classAt(chain, address, "latest");
    for (const [family, { label, recognizes }] of Object.entries(FAMILIES)) {
      if (recognizes(contractClass)) return { supported: true, family, label };
    }
    return ["balance_of", "balanceOf"].some(functionsOf(contractClass)) ? TOKEN_CONTRACT : UNKNOWN_CONTRACT;
  }

  return {
    id,
    chain,
    compileWatch: (spec) => compileStarknetWatch(chain, spec),
    async source(streaming) {
      let live = pollingSourceOf(settings, chain);
      if (stream && streaming) {
        const primary = (await apibara()).createApibaraSource({ ...stream, chain, log });
        live = createFailoverSource({ primary, fallback: live, log });
      }
      return archive ? createSqdSource({ ...archive, live, log }) : live;
    },
    governor(dao) {
      const previewer = createStarknetPreviewer({ chain, settings: dao, evmNodes, log });
      const options = { chain, address: dao.address, previewer, settings: dao, log, ipfs, evmNodes };
      const create = (family: string): Governor => (FAMILIES[family] as Family).create(options);
      if (dao.governor !== "auto") return create(dao.governor);
      return deferGovernor(async () => {
        const found = await detect(dao.address);
        if (!found.supported) throw new ContractError("no-function", found.reason);
        return create(found.family);
      });
    },
    detect,
    deploymentOf: (address) => findDeployment(chain, address),
    services: {
      ...(stream && {
        async apibara() {
          const { head } = await (await apibara()).checkApibara(stream);
          return head === undefined ? "streams" : `streams, at block ${head}`;
        },
      }),
      ...(archive && { sqd: async () => `has history up to block ${(await checkSqd(archive)).height}` }),
    },
  };
}
