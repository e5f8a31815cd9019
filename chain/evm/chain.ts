import type { Logger } from "pino";
import { type Hex, numberToHex, toHex } from "viem";
import type { z } from "zod";
import { createCache } from "../cache.ts";
import { createPastReader } from "../history.ts";
import { createPace } from "../pace.ts";
import { TransientError } from "../rpc/http.ts";
import { createJsonRpc, type RpcNode } from "../rpc/json-rpc.ts";
import type { BlockHeader, ExplorerPage } from "../types.ts";
import { parseAddress } from "./address.ts";
import * as answers from "./answers.ts";
import { callAt, dryRunAt, transactionStatus } from "./dry-run.ts";
import { ensNameOf, resolveEnsName } from "./ens.ts";
import { createLogReader } from "./logs.ts";
import { currencyOf, EXPLORERS } from "./networks.ts";
import { transactionEvents } from "./receipt.ts";
import { createSimulator } from "./simulate.ts";
import { blockTag, readState } from "./state.ts";
import type { At, EvmChain } from "./types.ts";

interface EvmChainOptions {
  /** Tried in order. */
  rpc: string[];
  log: Logger;
  /** The root of an explorer with Etherscan's paths, in place of the chain's usual one. */
  explorer?: string;
  signal?: AbortSignal;
  onRequest?(method: string): void;
}

type Block = NonNullable<z.output<typeof answers.block>>;

const NAME_LIFE_MS = 10 * 60_000;

export function createEvmChain({ rpc: urls, log, explorer, signal, onRequest }: EvmChainOptions): EvmChain {
  const rpc = createJsonRpc({ urls, log, signal, onRequest, chainIdMethod: "eth_chainId" });
  const ids = createCache<Promise<number>>(1);
  const names = createCache<Promise<string | undefined>>(1_000, NAME_LIFE_MS);
  const id = (): Promise<number> => ids("", () => rpc.call("eth_chainId", [], { parse: answers.count.parse }));
  /** False once a header has shown that contracts see this chain's own block numbers. */
  let borrowsNumbers = true;

  async function blockOn(node: RpcNode, at: At): Promise<Block> {
    const block = await node.call("eth_getBlockByNumber", [blockTag(at), false], answers.block.parse);
    if (!block || (at !== "latest" && block.number !== at)) throw new TransientError(`${node.host} lacks block ${at}`);
    if (block.number > 0) borrowsNumbers = typeof block.l1BlockNumber === "number";
    return block;
  }

  const blockAt = (number: number): Promise<Block> => rpc.withNode((node) => blockOn(node, number));
  const headerOf = ({ l1BlockNumber: _, ...header }: Block): BlockHeader => header;

  async function explorerUrl(page: ExplorerPage, subject: string): Promise<string | undefined> {
    const root = explorer?.replace(/\/+$/, "") ?? EXPLORERS[await id()];
    if (!root || page === "class") return undefined;
    return `${root}/${page === "transaction" ? "tx" : "address"}/${subject}${page === "write" ? "#writeContract" : ""}`;
  }

  const chain: EvmChain = {
    kind: "evm",
    chainId: async () => numberToHex(await id()),
    syncingTo: () => rpc.call("eth_syncing", [], { parse: answers.syncTarget.parse }).catch(() => undefined),
    currency: async () => currencyOf(await id()),
    head: async () => headerOf(await rpc.head((node) => blockOn(node, "latest"))),
    header: async (number) => headerOf(await blockAt(number)),
    numberSeenByContracts: async ({ number }) => (borrowsNumbers && (await blockAt(number)).l1BlockNumber) || number,
    events: createLogReader(rpc),
    pastEvents: (filters, from, to) => createPastReader(chain)(filters, from, to),
    pace: createPace(),
    onQuota: rpc.onQuota,

    call: (call, at) => callAt(rpc, call, at),
    code: (address, at) => readState(rpc, "eth_getCode", [address], at, answers.bytes.parse),
    storage: (address, slot, at) =>
      readState(rpc, "eth_getStorageAt", [address, slot], at, (result) =>
        toHex(result === "0x" ? 0n : answers.quantity.parse(result), { size: 32 }),
      ),
    balance: (address, at) => readState(rpc, "eth_getBalance", [address], at, answers.quantity.parse),

    simulate: createSimulator(rpc),
    dryRun: ({ to, calldata, value }, from) =>
      dryRunAt(rpc, { to, data: (calldata[0] ?? "0x") as Hex, value }, "latest", from),
    transactionEvents: (hash) => transactionEvents(rpc, hash),
    transactionStatus: (hash) => transactionStatus(rpc, hash),

    parseAddress,
    resolveName: (name) => resolveEnsName(chain, name),
    nameOf: (address) => names(address, () => ensNameOf(chain, address)),
    explorerUrl,
  };
  return chain;
}
