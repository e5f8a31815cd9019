// An EVM chain, read through its JSON-RPC nodes.
import { type Hex, numberToHex, toHex, zeroAddress } from "viem";
import { createCache } from "../cache.ts";
import { type ChainOptions, connectNodes } from "../nodes.ts";
import type { RpcNode } from "../rpc/json-rpc.ts";
import type { BlockHeader, ExplorerPage } from "../types.ts";
import { parseAddress } from "./address.ts";
import * as answers from "./answers.ts";
import { type Block, readBlock } from "./blocks.ts";
import { dryRunAt, transactionStatus } from "./dry-run.ts";
import { ensNameOf, resolveEnsName } from "./ens.ts";
import { hasLogsAfter, logReader, logTopics } from "./logs.ts";
import { createAggregator } from "./multicall.ts";
import { currencyOf, EXPLORERS } from "./networks.ts";
import { transactionEvents } from "./receipt.ts";
import { createSimulator } from "./simulate.ts";
import { readState } from "./state.ts";
import type { At, EvmChain } from "./types.ts";

interface EvmChainOptions extends ChainOptions {
  /** The root of an explorer with Etherscan's paths, in place of the chain's usual one. */
  explorer?: string;
}

const NAME_LIFETIME_MS = 10 * 60_000;

export function createEvmChain({ explorer, ...options }: EvmChainOptions): EvmChain {
  const { rpc, cached, shared } = connectNodes(options, {
    chainIdMethod: "eth_chainId",
    readHead: async (node) => headerOf(await blockOn(node, "latest")),
    events: logReader,
    hasEventsAfter: hasLogsAfter,
    topics: logTopics,
    readAnyState: (block) => chain.balance(zeroAddress, block),
  });
  const simulate = createSimulator(rpc);
  const aggregated = createAggregator(rpc);
  const ids = createCache<Promise<number>>(1);
  const names = createCache<Promise<string | undefined>>(1_000, NAME_LIFETIME_MS);
  const id = (): Promise<number> => ids("", () => rpc.call("eth_chainId", [], { parse: answers.count.parse }));
  /** False once a header has shown that contracts see this chain's own block numbers. */
  let usesL1Numbers = true;

  async function blockOn(node: RpcNode, at: At): Promise<Block> {
    const block = await readBlock(node, at);
    if (block.number > 0) usesL1Numbers = typeof block.l1BlockNumber === "number";
    return block;
  }

  const blockAt = (number: number): Promise<Block> => rpc.withNode((node) => blockOn(node, number));
  const headerOf = ({ number, hash, parentHash, timestamp }: Block): BlockHeader => ({
    number,
    hash,
    parentHash,
    timestamp,
  });
  const state = <T>(method: string, params: unknown[], at: At, parse: (result: unknown) => T): Promise<T> =>
    cached([method, params, at], () => readState(rpc, method, params, at, parse));

  async function explorerUrl(page: ExplorerPage, subject: string): Promise<string | undefined> {
    const root = explorer?.replace(/\/+$/, "") ?? EXPLORERS[await id()];
    if (!root || page === "class") return undefined;
    return `${root}/${page === "transaction" ? "tx" : "address"}/${subject}${page === "write" ? "#writeContract" : ""}`;
  }

  const chain: EvmChain = {
    ...shared,
    kind: "evm",
    chainId: async () => numberToHex(await id()),
    syncingTo: () => rpc.call("eth_syncing", [], { parse: answers.syncTarget.parse }).catch(() => undefined),
    currency: async () => currencyOf(await id()),
    header: async (number) => headerOf(await blockAt(number)),
    numberSeenByContracts: async ({ number }) => (usesL1Numbers && (await blockAt(number)).l1BlockNumber) || number,

    call: (call, at) => cached(["call", call, at], () => aggregated(call, at)),
    code: (address, at) => state("eth_getCode", [address], at, answers.bytes.parse),
    storage: (address, slot, at) =>
      state("eth_getStorageAt", [address, slot], at, (result) =>
        toHex(result === "0x" ? 0n : answers.quantity.parse(result), { size: 32 }),
      ),
    balance: (address, at) => state("eth_getBalance", [address], at, answers.quantity.parse),
    nonce: (address, at) => state("eth_getTransactionCount", [address], at, answers.quantity.parse),

    simulate: (...question) => cached(["simulate", ...question], () => simulate(...question)),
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
