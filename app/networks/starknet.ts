import { createFailoverSource } from "../../chain/failover-source.ts";
import { createPollingSource } from "../../chain/polling-source.ts";
import { compileStarknetWatch } from "../../chain/starknet/abi/watch.ts";
import { createStarknetChain } from "../../chain/starknet/chain.ts";
import { findDeployment } from "../../chain/starknet/first-block.ts";
import { checkSqd, createSqdSource } from "../../chain/starknet/sqd-source.ts";
import { GOVERNORS } from "../../config/schema.ts";
import * as ekubo from "../../governors/starknet/ekubo/governor.ts";
import * as konoha from "../../governors/starknet/konoha/governor.ts";
import * as openzeppelin from "../../governors/starknet/openzeppelin/governor.ts";
import { createStarknetPreviewer } from "../../previews/starknet/previewer.ts";
import type { AdapterOptions, NetworkAdapter } from "./adapter.ts";

const IMPLEMENTATIONS = {
  konoha: { create: konoha.createKonoha, recognizes: konoha.recognizes },
  openzeppelin: { create: openzeppelin.createOpenZeppelinCairo, recognizes: openzeppelin.recognizes },
  ekubo: { create: ekubo.createEkubo, recognizes: ekubo.recognizes },
};

export function createStarknetAdapter({
  id,
  network,
  secrets,
  log,
  signal,
  onRequest,
}: AdapterOptions): NetworkAdapter {
  const { rpc, explorer, naming_contract: namingContract } = network;
  const chain = createStarknetChain({ rpc, explorer, namingContract, log, signal, onRequest });
  const stream = network.apibara ? { url: network.apibara, token: secrets.DNA_TOKEN } : undefined;
  const archive = network.sqd ? { url: network.sqd, apiKey: secrets.SQD_API_KEY, chain } : undefined;
  const apibara = () => import("../../chain/starknet/apibara-source.ts");

  return {
    id,
    chain,
    compileWatch: (spec) => compileStarknetWatch(chain, spec),
    async source(streaming) {
      let live = createPollingSource({ chain, pollMs: network.poll_ms, log });
      if (stream && streaming) {
        const primary = (await apibara()).createApibaraSource({ ...stream, chain, log });
        live = createFailoverSource({ primary, fallback: live, log });
      }
      return archive ? createSqdSource({ ...archive, live, log }) : live;
    },
    governor(dao) {
      const previewer = createStarknetPreviewer({ chain, settings: dao, log });
      const { create } = IMPLEMENTATIONS[dao.governor as keyof typeof IMPLEMENTATIONS];
      return create({ chain, address: dao.address, previewer, settings: dao, log });
    },
    async detect(address) {
      const code = await chain.contractClass(await chain.classHashAt(address, "latest"));
      return GOVERNORS.starknet.filter((name) => IMPLEMENTATIONS[name].recognizes(code));
    },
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
