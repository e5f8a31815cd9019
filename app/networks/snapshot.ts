import { NO_EVM_NODES } from "../../chain/evm/no-node.ts";
import type { Chain } from "../../chain/types.ts";
import type { DaoConfig } from "../../config/schema.ts";
import type { VoterServices } from "../../governance/governor.ts";
import type { OffChainSource } from "../../governance/off-chain.ts";
import { voterDirectory } from "../../governors/snapshot/addresses.ts";
import { createSnapshotSpace } from "../../governors/snapshot/governor.ts";
import { createHub } from "../../governors/snapshot/hub.ts";
import { createSnapshotSource, findSpaces } from "../../governors/snapshot/source.ts";
import { createRemotePreviewer, type RemotePreviewer } from "../../previews/evm/remote.ts";
import type { AdapterOptions } from "./adapter.ts";

/** A network that is Snapshot's hub. It has spaces in place of contracts, and no blocks. */
export interface HubAdapter {
  id: string;
  /** It knows voters' addresses and names, and nothing else of a chain. */
  chain: Chain;
  source: OffChainSource;
  /** Also tells `source` the DAO's labels and ABIs, for its previews. */
  governor(dao: DaoConfig): VoterServices;
  /** The names of those spaces that the hub has, by id. */
  namesOf(spaces: string[]): Promise<Map<string, string>>;
}

export function createHubAdapter({
  id,
  network,
  secrets,
  log,
  signal,
  onRequest,
  evmNodes: nodes = NO_EVM_NODES,
}: AdapterOptions): HubAdapter {
  const hub = createHub({ url: network.hub ?? "", apiKey: secrets.SNAPSHOT_API_KEY, signal, onRequest });
  const previewers = new Map<string, RemotePreviewer>();
  const plain = createRemotePreviewer({ nodes, settings: { labels: {}, tokens: [] }, log });
  return {
    id,
    chain: voterDirectory(nodes),
    source: createSnapshotSource({ hub, previewerOf: (space) => previewers.get(space) ?? plain, log }),
    governor(dao) {
      const previewer = createRemotePreviewer({ nodes, settings: dao, log });
      // The config's DAOs come first, and their labels must outlast a chat's copy of the same space.
      if (!previewers.has(dao.address)) previewers.set(dao.address, previewer);
      return createSnapshotSpace({ hub, space: dao.address, previewer });
    },
    namesOf: (spaces) => findSpaces(hub, spaces),
  };
}
