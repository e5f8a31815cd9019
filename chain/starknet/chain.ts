// A Starknet chain, read through its JSON-RPC nodes.
import { createCache } from "../cache.ts";
import { PrunedStateError } from "../errors.ts";
import { LOOK_BACK } from "../history.ts";
import { type ChainOptions, connectNodes } from "../nodes.ts";
import { BehindError } from "../rpc/http.ts";
import { RpcError, type RpcNode } from "../rpc/json-rpc.ts";
import type { Parse } from "../rpc/rpc-node.ts";
import type { ExplorerPage } from "../types.ts";
import * as answers from "./answers.ts";
import { blockId, heightOf, lacksBlock, readHeader } from "./blocks.ts";
import { dryRun } from "./dry-run.ts";
import { eventReader, eventTopics, hasEventsAfter } from "./events.ts";
import { ADDRESS_BOUND, selectorOf, storageSlot, toHex } from "./felt.ts";
import { createNames } from "./names.ts";
import { KNOWN_NETWORKS } from "./networks.ts";
import { asContractError, revertReason } from "./revert.ts";
import { simulate } from "./simulate.ts";
import type { At, ContractClass, StarknetChain } from "./types.ts";

interface StarknetChainOptions extends ChainOptions {
  /** The root of an explorer with Voyager's paths. Mainnet and Sepolia have a default. */
  explorer?: string;
  /** Starknet ID's naming contract. Mainnet and Sepolia have a default. */
  namingContract?: string;
}

const { CODES } = answers;

export function createStarknetChain(options: StarknetChainOptions): StarknetChain {
  const { rpc, cached, shared } = connectNodes(options, {
    chainIdMethod: "starknet_chainId",
    readHead: (node) => readHeader(node, "latest"),
    events: eventReader,
    hasEventsAfter,
    topics: eventTopics,
    readAnyState: (block) => chain.classHashAt("0x1", block),
  });
  const constants = createCache<Promise<string>>(1);
  const classes = createCache<Promise<ContractClass>>(200);

  const chainId = (): Promise<string> =>
    constants("chainId", () => rpc.call("starknet_chainId", [], { parse: answers.felt.parse }));

  function readState<T>(method: string, params: object, at: At, parse: Parse<T>, subject = ""): Promise<T> {
    async function readOn(node: RpcNode): Promise<T> {
      const ask = (): Promise<T> => node.call(method, { ...params, block_id: blockId(at) }, parse);
      try {
        return await (at === "latest" ? ask() : askAtBlock(node, at, ask));
      } catch (error) {
        throw (error instanceof RpcError && asContractError(error, subject)) || error;
      }
    }
    return cached([method, params, at], () => rpc.withNode(readOn));
  }

  const call: StarknetChain["call"] = (address, entrypoint, calldata, at) => {
    const request = {
      contract_address: address,
      entry_point_selector: selectorOf(entrypoint),
      calldata: calldata.map(toHex),
    };
    return readState("starknet_call", { request }, at, answers.feltValues.parse, entrypoint);
  };

  /** Undefined if the nodes do not know the transaction. */
  async function readTransaction<T>(method: string, hash: string, parse: Parse<T>): Promise<T | undefined> {
    try {
      return await rpc.call(method, { transaction_hash: hash }, { parse });
    } catch (error) {
      if (error instanceof RpcError && error.code === CODES.noTransaction) return undefined;
      throw error;
    }
  }

  const chain: StarknetChain = {
    ...shared,
    kind: "starknet",
    chainId,
    call,
    parseAddress,
    ...createNames(call, async () => options.namingContract ?? KNOWN_NETWORKS[await chainId()]?.namingContract),
    syncingTo: () => rpc.call("starknet_syncing", [], { parse: answers.syncTarget.parse }).catch(() => undefined),
    header: (number) => rpc.withNode((node) => readHeader(node, number)),
    simulate: (...question) => cached(["simulate", ...question], () => simulate(rpc, ...question)),
    dryRun: (transaction, from) => dryRun(rpc, transaction, from),

    storage(address, variable, keys, at) {
      const params = { contract_address: address, key: storageSlot(variable, keys) };
      return readState("starknet_getStorageAt", params, at, answers.storageValue.parse);
    },
    classHashAt: (address, at) =>
      readState("starknet_getClassHashAt", { contract_address: address }, at, answers.felt.parse),
    contractClass: (hash) =>
      classes(hash, () => readState("starknet_getClass", { class_hash: hash }, "latest", answers.contractClass.parse)),

    async senderOf(hash) {
      return (await readTransaction("starknet_getTransactionByHash", hash, answers.transaction.parse))?.sender_address;
    },
    async transactionStatus(hash) {
      const receipt = await readTransaction("starknet_getTransactionReceipt", hash, answers.receipt.parse);
      if (!receipt) return { state: "unknown" };
      if (receipt.execution_status === "REVERTED") {
        return { state: "reverted", reason: revertReason(receipt.revert_reason ?? "") };
      }
      return { state: receipt.finality_status.startsWith("ACCEPTED") ? "accepted" : "pending" };
    },
    async explorerUrl(page, id) {
      const root = options.explorer ?? KNOWN_NETWORKS[await chainId()]?.explorer;
      return root && `${root.replace(/\/+$/, "")}/${explorerPath(page, id)}`;
    },
  };
  return chain;
}

/**
 * Reads state at a block, and works out why if the node lacks it. Nodes give the same error for a block that they have
 * yet to get and for state that they have pruned.
 */
async function askAtBlock<T>(node: RpcNode, at: number, ask: () => Promise<T>): Promise<T> {
  try {
    return await ask();
  } catch (error) {
    if (!lacksBlock(error)) throw error;
  }
  const head = await heightOf(node);
  const behind = new BehindError(`${node.host} is at block ${head} and has yet to process ${at}`);
  if (head < at) throw behind;
  // The block may have arrived between the two questions.
  return ask().catch(async (error: unknown) => {
    if (!lacksBlock(error)) throw error;
    // The head may have come from another of the URL's servers. One that lags has older state, and a pruned one has not.
    const older = Math.max(1, head - LOOK_BACK);
    if (head === at || (older < at && (await holdsState(node, older)))) throw behind;
    throw new PrunedStateError(`${node.host} no longer has the state of block ${at}`);
  });
}

async function holdsState(node: RpcNode, at: number): Promise<boolean> {
  try {
    await node.call("starknet_getClassHashAt", { contract_address: "0x1", block_id: blockId(at) }, answers.felt.parse);
    return true;
  } catch (error) {
    if (lacksBlock(error)) return false;
    if (error instanceof RpcError && error.code === CODES.noContract) return true;
    throw error;
  }
}

function parseAddress(text: string): string | undefined {
  const pasted = text.trim().replace(/^<(.*)>$/, "$1");
  const inUrl = /^\S+\/(?:contract|address|account|token)\/(0x[0-9a-f]+)(?:[/?#]\S*)?$/i.exec(pasted)?.[1];
  // Without its 0x, only a full-length address is told from a number or a word.
  const digits = /^(?:0x([0-9a-f]{1,64})|([0-9a-f]{60,64}))$/i.exec(inUrl ?? pasted);
  if (!digits) return undefined;
  const address = BigInt(`0x${digits[1] ?? digits[2]}`);
  return address < ADDRESS_BOUND ? toHex(address) : undefined;
}

function explorerPath(page: ExplorerPage, id: string): string {
  if (page === "write") return `contract/${id}#writeContract`;
  return `${{ address: "contract", transaction: "tx", class: "class" }[page]}/${id}`;
}
